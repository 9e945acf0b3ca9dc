//! Models and formulas: reading, diagnostics and printing.

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod decode;
mod diagnostic;
pub mod edit;
mod formula;
mod generate;
mod lab;
pub mod limits;
mod math;
mod model;
mod name;
mod names;
mod nearest;
mod print;
mod read;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Edit, Fix, Severity, Span};
pub use formula::{Binary, Formula, Id, Logic, Node, Quantifier, Subformulas, Symbol, Unary};
pub use generate::{Family, generate};
pub use lab::lab_file;
pub use math::{Math, Piece, Style};
pub use model::{AtomId, Model, StateId};
pub use name::quote_name;
pub use nearest::nearest;
pub use print::{Notation, Printed};
pub use read::{
    LabFile, Parts, Reading, Replaced, Term, Word, dead_ends, prose, read_file,
    read_file_by_grammar, read_file_with, read_formula, read_model, read_state, read_word,
};
