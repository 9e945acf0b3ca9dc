//! From text to models, formulas and words, with a diagnostic for each mistake.

mod dead_ends;
mod file;
mod formula;
mod model;
mod parts;
mod prolog;
mod report;
mod state;
pub(crate) mod tables;
mod terms;
pub(crate) mod token;
mod word;

pub use dead_ends::dead_ends;
pub use file::{LabFile, Replaced, read_file, read_file_by_grammar, read_file_with, read_model};
pub use formula::read_formula;
pub use parts::{Parts, Term, prose};
pub use report::Reading;
pub use state::read_state;
pub use word::{Word, read_word};
