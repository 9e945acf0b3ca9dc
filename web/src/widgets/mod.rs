//! Parts that several panes use.

mod controls;
mod dialog;
mod editor;
mod field;
mod math;
mod measure;
mod menu;
mod scroll;
mod splitter;
mod tooltip;
mod tree;

pub use controls::{button, fallback, problem_list, step_buttons, toggle};
pub use dialog::Modal;
pub use editor::{Editor, FormulaInput, completions, set_up_editors};
pub use field::{Choice, Field};
pub use math::{
    definitions, explained, math, rule_name, schema, sign, term, with_code, with_names,
};
pub use menu::{Menu, heading, item};
pub use scroll::{keep_in_view, reveal_cell, reveal_match};
pub use splitter::Splitter;
pub use tooltip::Tooltip;
pub use tree::{Steps, TreeView};
