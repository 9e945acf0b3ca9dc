//! The panes of an LTL formula.

pub mod automaton;
pub mod elimination;
mod path;
mod reasons;
mod sentence;
mod study;
#[cfg(test)]
mod tests;
pub mod timeline;
pub mod words;

pub use path::PathView;
pub use study::Source;
pub(crate) use study::Study;

use unfold_syntax::{Formula, Math};

crate::questions![
    automaton::ShowAutomaton,
    elimination::ShowElimination,
    timeline::ShowTimeline,
    words::Classify,
    words::Compare,
    words::EditWord,
    words::ReadWord,
];

/// The whole formula, cut short after about `limit` bytes.
fn math(formula: &Formula, limit: usize) -> Math {
    formula.table().math(formula.root(), limit)
}

/// `count` with a noun whose plural ends in s.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
