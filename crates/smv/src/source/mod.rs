//! The way back from steps to the text.
//!
//! Terms are shared and folded, so they no longer tell which arm they came from. The first question
//! therefore compiles the text again, and keeps each statement as a [`Tree`] of its arms. A check
//! that shows no trace pays nothing for it.

mod causes;
mod statements;
mod transitions;
mod waits;

use statements::{Statements, Tree};
use std::sync::OnceLock;
use unfold_logic::{Cause, Transition, Wait};
use unfold_system::{Indices, Source, Span};

pub struct SmvSource {
    text: String,
    statements: OnceLock<Option<Statements>>,
}

impl SmvSource {
    pub fn new(text: String) -> Self {
        Self { text, statements: OnceLock::new() }
    }

    fn statements(&self) -> Option<&Statements> {
        self.statements.get_or_init(|| Statements::read(&self.text)).as_ref()
    }
}

impl Source for SmvSource {
    fn causes(&self, steps: &[(Option<Indices>, Indices)]) -> Vec<Vec<Cause>> {
        self.statements().map_or_else(|| vec![Vec::new(); steps.len()], |all| all.causes(steps))
    }

    fn waits(&self, state: &Indices) -> Vec<Wait> {
        self.statements().map(|all| all.waits(state)).unwrap_or_default()
    }

    fn transitions(&self, variable: usize) -> Vec<Transition> {
        self.statements().map(|all| all.transitions(variable)).unwrap_or_default()
    }

    fn process(&self, index: u32) -> Option<Span> {
        self.statements()?.processes.get(index as usize)?.clone()
    }
}
