//! The values behind the states of a model that was written with variables.

use crate::{Model, StateId};
use fixedbitset::FixedBitSet;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// One way to take an edge.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Move {
    /// A value for each of [`Variables::input_names`]; `None` where any will do.
    pub inputs: Vec<Option<String>>,
    /// A number for each fairness constraint on inputs that it meets.
    pub meets: Vec<usize>,
}

/// One of the processes that take turns.
#[derive(Clone, Debug)]
pub struct Process {
    /// As the user has called it.
    pub name: String,
    /// The condition, as a user writes it, that it takes the step.
    pub running: String,
    /// The edges that it can take, numbered as in [`Model::edges`].
    pub edges: FixedBitSet,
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

    /// The processes of `model`, whose variables these are; none unless they take turns. It takes
    /// about as long as listing the states did, and gives none past the budget.
    fn processes(&self, model: &Model) -> Vec<Process>;

    /// The state of the file's own model that `state` is a copy of. A formula that speaks of steps
    /// is checked on a model with a copy of a state for each kind of step that leaves it.
    fn origin(&self, state: StateId) -> StateId {
        state
    }
}
