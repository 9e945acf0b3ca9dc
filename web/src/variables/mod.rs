//! The panes of a model with variables.

mod chart;
mod chooser;
mod debugger;
mod notes;
mod simulator;
mod table;
mod trace;

pub use chart::{ChartTab, drawn_chart};
pub use chooser::variable_chooser;
pub use notes::SourceNotes;
pub use simulator::SimulatorPane;
pub use trace::{GraphTab, TracePane};
