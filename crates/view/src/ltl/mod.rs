//! The panes of a formula of LTL or CTL*.

pub mod automaton;
pub mod elimination;
mod evaluation;
mod path;
pub mod product;
mod quantifier;
mod reading;
#[cfg(test)]
mod tests;
pub mod timeline;
pub mod words;

pub(crate) use evaluation::Evaluation;
pub use evaluation::Source;
pub use path::PathView;
pub use quantifier::{Level, QuantifierView};
pub use reading::{ReadingNotes, types_note};

use unfold::internal::logic::{Formula, Math, counted};

/// The whole formula, cut short after about `limit` bytes.
fn math(formula: &Formula, limit: usize) -> Math {
    formula.table().math(formula.root(), limit)
}
