//! Parts that several panes use.

mod controls;
mod dialog;
mod editor;
mod field;
mod glossary;
mod math;
mod measure;
mod menu;
mod scroll;
mod splitter;
mod tree;

pub use controls::{button, fallback, problem_list, step_buttons, toggle};
pub use dialog::Modal;
pub use editor::{Editor, FormulaInput, completions, set_up_editors};
pub use field::{Choice, Field};
pub use glossary::{Tooltip, rule_name, sign, term};
pub use math::{definitions, explained, math, schema, with_code, with_names};
pub use menu::{Menu, heading, item};
pub use scroll::{keep_in_view, reveal_cell, reveal_match};
pub use splitter::Splitter;
pub use tree::{Steps, TreeView};
