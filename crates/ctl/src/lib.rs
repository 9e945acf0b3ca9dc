//! CTL by labelling, with proofs on demand and witnesses.
//!
//! [`Labelling`] decides every subformula at every state in linear time. A proof is then read off
//! the labels one step at a time, so it costs nothing until someone looks at it.

mod excerpt;
mod fair;
mod fixpoint;
mod labelling;
mod memo;
mod prover;
pub mod rounds;
mod short;
mod walk;
mod witness;

pub use labelling::{Error, Labelling};
pub use witness::Witness;

/// A set of states.
pub type States = fixedbitset::FixedBitSet;
