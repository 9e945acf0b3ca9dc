//! What every other crate speaks of: Kripke structures, formulas and words.
//!
//! There is no parser here, so the kernel and the engines depend on no model language. Front ends
//! make these values from text.

#![warn(missing_docs)]

pub mod bidi;
pub mod budget;
mod components;
mod count;
mod ctl;
mod ctl_star;
mod fairness;
mod formula;
mod kripke;
mod labels;
pub mod letters;
mod math;
mod model;
pub mod names;
pub mod operator;
mod print;
pub mod quote;
mod rows;
mod search;
mod shorthand;
mod source;
mod valuation;
mod variables;
mod word;

pub use components::strong_components;
pub use count::Count;
pub use ctl::Ctl;
pub use fairness::{
    Assumption, Constraint, FairComponents, Fairness, Flaw, Meeting, Part, Steps, Strength,
    Subgraph,
};
pub use formula::{Formula, Id, Logic, Node, Subformulas, Symbol};
pub use kripke::Kripke;
pub use labels::Reads;
pub use math::{Math, Piece, Style, counted, grouped};
pub use model::{AtomId, Model, ModelParts};
pub use operator::{Binary, Operator, Quantifier, Unary};
pub use print::{Notation, Printed};
pub use quote::{quote_name, shown};
pub use rows::Rows;
pub use search::{breadth_first, breadth_first_up_to};
pub use shorthand::{Shorthand, numbered};
pub use source::{Cause, Effect, Ending, Executed, Obstacle, Transition, Wait};
pub use valuation::Valuation;
pub use variables::{ABSENT, Arrival, Move, Process, Variables, equation};
pub use word::Word;

/// A state's number. States are numbered from 0, in the order of the file.
pub type StateId = u32;
