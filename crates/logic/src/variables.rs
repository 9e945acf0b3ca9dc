//! The values behind the states of a model that was written with variables.

use crate::{Cause, Ending, Executed, Model, StateId, Wait};
use fixedbitset::FixedBitSet;
use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

/// One way to take an edge.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Move {
    /// A value for each of [`Variables::input_names`]; `None` where any will do.
    pub inputs: Vec<Option<String>>,
    /// The index of a value for each input, also where any will do. It is what is stored of a move.
    pub indices: Vec<u32>,
    /// A number for each fairness constraint on inputs that it meets.
    pub meets: Vec<usize>,
    /// In a language of statements, those that it executes.
    pub executed: Vec<Executed>,
}

/// The value of a variable whose process does not exist.
pub const ABSENT: &str = "–";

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

/// A variable with its value, in short: `x=1`, and for a Boolean `b` or `¬b`.
pub fn equation(name: &str, value: &str) -> String {
    match value {
        "TRUE" => name.into(),
        "FALSE" => format!("¬{name}"),
        _ => format!("{name}={value}"),
    }
}

/// A state, after the one before it and the [`Move::indices`] between them. An initial one has neither.
pub type Arrival<'a> = (Option<(StateId, &'a [u32])>, StateId);

/// What is shown of a state in place of its labels. No engine looks at it.
pub trait Variables: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The number of state variables. They are counted in the order of their declarations.
    fn count(&self) -> usize;

    /// With the path of its instance.
    fn name(&self, nth: usize) -> &str;

    /// As the user would write it.
    fn value(&self, state: StateId, nth: usize) -> String;

    /// The index of that value among the variable's.
    fn index(&self, state: StateId, nth: usize) -> u32;

    /// Every [`Variables::name`].
    fn names(&self) -> Vec<&str> {
        (0..self.count()).map(|nth| self.name(nth)).collect()
    }

    /// A value for each of [`Variables::names`].
    fn values(&self, state: StateId) -> Vec<String> {
        (0..self.count()).map(|nth| self.value(state, nth)).collect()
    }

    /// Where each state variable is declared, and then each input.
    fn declarations(&self) -> Vec<Range<usize>>;

    /// What is chosen at each step and is no part of a state. The running process comes first.
    fn input_names(&self) -> Vec<&str>;

    /// Whether the first input is the running process.
    fn has_processes(&self) -> bool;

    /// Whether its processes execute statements, which a [`Move`] then has.
    fn has_statements(&self) -> bool {
        false
    }

    /// Where the process that takes a move is declared.
    fn process_span(&self, taken: &Move) -> Option<Range<usize>>;

    /// Some ways to take an edge, with one for each set of constraints that it can meet.
    fn moves(&self, from: StateId, to: StateId) -> Vec<Move>;

    /// Every way to take an edge, or the first `most`.
    fn all_moves(&self, from: StateId, to: StateId, most: usize) -> Vec<Move>;

    /// For each state of `path`, what gives its variables their values. A variable has no cause if
    /// nothing in that step speaks of it.
    fn causes(&self, path: &[Arrival]) -> Vec<Vec<Cause>>;

    /// Why a state without successors has none.
    fn waits(&self, state: StateId) -> Vec<Wait>;

    /// In a language of statements: why no process can move at `state`, or else the fault that one meets.
    fn ending(&self, _state: StateId) -> Option<Ending> {
        None
    }

    /// If a variable tells where a process is: the statement that it has come to.
    fn statement_at(&self, _state: StateId, _nth: usize) -> Option<Range<usize>> {
        None
    }

    /// The processes of `model`, whose variables these are; none unless they take turns. It takes
    /// about as long as listing the states did, and gives none past the budget.
    fn processes(&self, model: &Model) -> Vec<Process>;

    /// The state of the file's own model that `state` is a copy of. A formula that speaks of steps
    /// is checked on a model with a copy of a state for each kind of step that leaves it.
    fn origin(&self, state: StateId) -> StateId {
        state
    }

    /// In such a model: each atom about steps, with its value on those that leave this copy.
    fn step_atoms(&self, state: StateId) -> Vec<(&str, bool)>;
}
