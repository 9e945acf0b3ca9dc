//! Models and formulas: reading, diagnostics and printing.

mod diagnostic;
mod formula;
mod math;
mod model;
mod print;

pub use diagnostic::{Diagnostic, Edit, Fix, Severity, Span};
pub use formula::{Binary, Formula, Id, Logic, Node, Quantifier, Subformulas, Symbol, Unary};
pub use math::{Math, Piece, Style};
pub use model::{AtomId, Model, StateId};
pub use print::{Notation, Printed, quote_name};
