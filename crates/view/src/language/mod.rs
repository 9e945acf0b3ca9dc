//! What the page tells of the languages: their help, completions and colours.

mod operators;
mod table;

pub use operators::{
    Completion, HelpRow, Vocabulary, formula_completions, help_rows, precedence_levels, vocabulary,
};
pub use table::{EMPTY_MODEL, LANGUAGES, PLAIN_FORMULAS, Presentation, gallery, presentation};
