//! From text to models, formulas and words, with a diagnostic for each mistake; and back to text.
//!
//! A model language is a [`FrontEnd`]. There are two: [`LabFile`] and [`ArrowFile`].

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod convert;
mod decode;
mod diagnostic;
pub mod edit;
mod front_end;
mod generate;
mod lab;
mod language;
pub mod limits;
mod name;
mod nearest;
mod read;

pub use convert::{Conversion, convert};
pub use decode::{decode, decode_up_to};
pub use diagnostic::{Diagnostic, Edit, Fix, Severity, Span};
pub use front_end::{Contents, FrontEnd, Missing, Replaced, dead_ends, kripke_for, unfair_starts};
pub use generate::{Family, generate};
pub use lab::lab_file;
pub use language::{Language, front_end};
pub use nearest::nearest;
pub use read::{
    ArrowFile, LabFile, Parsed, Parts, Term, Vocabulary, other_spellings, prose, read_formula,
    read_formula_in, read_state, read_word, state_constraint,
};
