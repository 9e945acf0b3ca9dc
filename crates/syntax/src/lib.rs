//! From text to models, formulas and words, with a diagnostic for each mistake; and back to text.
//!
//! A model language is a [`FrontEnd`]. The lab file's is [`LabFile`].

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod decode;
mod diagnostic;
pub mod edit;
mod front_end;
mod generate;
mod lab;
pub mod limits;
mod name;
mod nearest;
mod read;

pub use decode::{decode, decode_up_to};
pub use diagnostic::{Diagnostic, Edit, Fix, Severity, Span};
pub use front_end::{Contents, FrontEnd, Missing, Replaced, dead_ends};
pub use generate::{Family, generate};
pub use lab::lab_file;
pub use nearest::nearest;
pub use read::{
    LabFile, Parsed, Parts, Term, Vocabulary, prose, read_formula, read_formula_in, read_state,
    read_word,
};
