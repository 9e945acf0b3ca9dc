//! From text to models, formulas and words, with a diagnostic for each mistake; and back to text.
//!
//! A model language is a [`FrontEnd`]. Two are here: [`LabFile`] and [`ArrowFile`]. SMV and Promela have
//! crates of their own, and only their outlines ([`smv`], [`promela`]) are here. A [`File`] is a text as the page edits it.

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod convert;
mod decode;
mod diagnostic;
pub mod edit;
mod file;
mod front_end;
mod generate;
mod lab;
mod language;
pub mod limits;
mod name;
mod nearest;
pub mod promela;
mod read;
pub mod smv;
mod specification;

pub use convert::{Conversion, Flat, convert};
pub use decode::{decode, decode_any, decode_up_to, without_colour_codes};
pub use diagnostic::{Diagnostic, Edit, Fix, Severity, Span, sentence};
pub use file::{File, Index, Item, Marker, TASK_WORDS, Term, comment_words, line_removal, remark};
pub use front_end::{
    Compile, Computation, Contents, Environment, Exploration, FrontEnd, Includes, Lookup, Missing,
    Property, Replaced, UnfairStarts, WrittenConstraint, dead_ends,
};
pub use generate::{Family, generate};
pub use lab::{lab_file, write_lab_file};
pub use language::Language;
pub use name::shown;
pub use nearest::nearest;
pub use read::{
    ArrowFile, LabFile, Parsed, Report, Vocabulary, other_spellings, read_formula, read_formula_in,
    read_state, read_state_of, read_word, read_word_for,
};
pub use specification::{Kind, Specification};

/// Reads a model that lists its states: in arrows, or else as a lab file. `progress` is told the bytes
/// read.
pub fn listed_model(text: String, progress: &mut dyn FnMut(usize)) -> Box<dyn FrontEnd> {
    match Language::of(&text) {
        Language::Arrows => Box::new(ArrowFile::read(text, progress)),
        _ => Box::new(LabFile::read(text, progress)),
    }
}
