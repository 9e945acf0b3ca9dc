//! What only a model with variables has: traces that are stepped through its text, and the simulator.

mod account;
pub mod chart;
mod simulation;
mod source;
mod table;
mod trace;

pub use account::{Account, Setting};
pub use simulation::{Choice, Simulate, Simulation};
pub(crate) use simulation::{process_and_inputs, statements};
pub use source::{Annotations, Mark, SourceMarks};
pub use table::{Cell, Column, Row, Table};
pub use trace::{ShowTrace, TraceView};

use crate::{Outcome, Question, Session};
use serde::{Deserialize, Serialize};
use source::Value;
use unfold::internal::logic::StateId;

const NO_VARIABLES: &str = "This is for models with variables.";

/// Each variable with its value at a state.
#[derive(Serialize, Deserialize)]
pub struct ShowValues(pub StateId);

impl Question for ShowValues {
    const NAME: &str = "values";
    type Answer = SourceMarks;

    fn answer(self, session: &mut Session) -> Outcome<SourceMarks> {
        let model = session.model()?;
        let variables = model.variables().ok_or(NO_VARIABLES)?;
        if !model.states().contains(&self.0) {
            return Err("There is no such state.".into());
        }
        let values =
            model.values(self.0).into_iter().zip(variables.declarations()).take(table::ROWS);
        let value = |((name, value), declared)| Value {
            declared,
            text: format!("{name} = {value}"),
            is_changed: false,
        };
        Ok(SourceMarks { values: values.map(value).collect(), ..SourceMarks::default() })
    }
}
