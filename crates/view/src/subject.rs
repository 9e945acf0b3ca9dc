//! What most questions are about.

use serde::{Deserialize, Serialize};

/// Where formulas are checked.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Scope {
    /// The start state as the user typed it. If it is empty: a lab file's first state, or the initial
    /// states of any other model.
    pub state: String,
}

impl Scope {
    pub fn at(state: &str) -> Self {
        Self { state: state.into() }
    }
}

/// A formula as the user typed it, and where it is checked.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subject {
    pub scope: Scope,
    pub formula: String,
}
