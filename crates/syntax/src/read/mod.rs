//! From text to models, formulas and words, with a diagnostic for each mistake.

pub(crate) mod arrows;
pub(crate) mod comments;
mod dead_ends;
pub(crate) mod dots;
mod fast_path;
mod file;
pub(crate) mod formula;
pub(crate) mod lines;
mod model;
mod prolog;
pub(crate) mod report;
pub(crate) mod rest;
mod state;
pub(crate) mod tables;
pub(crate) mod terms;
pub(crate) mod token;
mod word;

pub use arrows::ArrowFile;
pub use file::LabFile;
pub use formula::{Vocabulary, other_spellings, read_formula, read_formula_in};
pub use report::{Parsed, Report};
pub use state::{read_state, read_state_of};
pub use word::{read_word, read_word_for};
