//! The way back from a program's steps to its text.

use crate::Span;
use std::panic::{RefUnwindSafe, UnwindSafe};
use unfold_logic::{Cause, Transition, Wait};

/// The index of a value for each of [`Program::variables`](crate::Program::variables), inputs included.
pub type Indices = Vec<u32>;

/// What a front end can say of a program's steps in terms of the text. Here a [`Cause::variable`] is
/// counted among all variables, inputs included. Each answer takes a bounded amount of work.
pub trait Source: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The causes of each step: from the first values, inputs included, to the second. Without the
    /// first, those of an initial state.
    fn causes(&self, steps: &[(Option<Indices>, Indices)]) -> Vec<Vec<Cause>>;

    /// Why a state without successors has none. It is empty if that takes too long to find.
    fn waits(&self, state: &Indices) -> Vec<Wait>;

    /// How one variable can change, whatever the values of the others.
    fn transitions(&self, variable: usize) -> Vec<Transition>;

    /// Where the process with this index is declared.
    fn process(&self, index: u32) -> Option<Span>;
}
