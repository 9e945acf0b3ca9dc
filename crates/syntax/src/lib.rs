//! Models and formulas: reading, diagnostics and printing.

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod decode;
mod diagnostic;
mod formula;
pub mod limits;
mod math;
mod model;
mod name;
mod names;
mod print;
mod read;

pub use decode::decode;
pub use diagnostic::{Diagnostic, Edit, Fix, Severity, Span};
pub use formula::{Binary, Formula, Id, Logic, Node, Quantifier, Subformulas, Symbol, Unary};
pub use math::{Math, Piece, Style};
pub use model::{AtomId, Model, StateId};
pub use name::{nearest, quote_name};
pub use print::{Notation, Printed};
pub use read::{
    LabFile, Parts, Reading, Replaced, Term, Word, dead_ends, read_file, read_file_with,
    read_formula, read_model, read_state, read_word,
};
