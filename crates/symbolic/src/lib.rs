//! The engine that keeps a program's states as sets, in decision diagrams (Burch, Clarke, McMillan, Dill
//! and Hwang, 1990), and so needs no list of them.
//!
//! A [`Machine`] is made of a [`Relation`](unfold_system::Relation), and finds the reachable states.
//! [`Labels`] has those that satisfy each subformula. Whatever either has to show is an
//! [`Excerpt`](unfold_system::Excerpt): a few concrete steps, for the caller to replay.

mod compile;
mod cone;
mod encoding;
mod fixpoint;
mod labels;
mod machine;
mod order;
mod partition;
mod path;
mod saturation;
mod schedule;
mod tableau;
mod terms;
mod transitions;
mod vector;

pub use labels::{Assumed, Labels};
pub use machine::Machine;
pub use unfold_bdd::{BigUint, Handle};

type Result<T> = std::result::Result<T, unfold_logic::budget::Exceeded>;
