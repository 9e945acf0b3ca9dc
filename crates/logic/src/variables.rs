//! The values behind the states of a model that was written with variables.

use crate::StateId;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// One way to take an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// A value for each of [`Variables::input_names`]; `None` where any will do.
    pub inputs: Vec<Option<String>>,
    /// A number for each fairness constraint on inputs that it meets.
    pub meets: Vec<usize>,
}

/// What is shown of a state in place of its labels. No engine looks at it.
pub trait Variables: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The state variables, in the order of their declarations.
    fn names(&self) -> Vec<&str>;

    /// A value for each of [`Variables::names`].
    fn values(&self, state: StateId) -> Vec<String>;

    /// What is chosen at each step and is no part of a state. The running process comes first.
    fn input_names(&self) -> Vec<&str>;

    /// Some ways to take an edge, with one for each set of constraints that it can meet.
    fn moves(&self, from: StateId, to: StateId) -> Vec<Move>;

    /// The state of the file's own model that `state` is a copy of. A formula that speaks of steps
    /// is checked on a model with a copy of a state for each kind of step that leaves it.
    fn origin(&self, state: StateId) -> StateId {
        state
    }
}
