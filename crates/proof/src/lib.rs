//! Why a verdict is right: proofs as trees and as short proofs, to unfold, attempt, print and verify;
//! the reasons of a timeline; and the words for all of these.
//!
//! A [`ProofTree`] holds the part of a proof that someone looks at. Only the kernel adds steps to it.

pub mod assertion;
pub mod attempt;
pub mod browser;
pub mod cells;
pub mod explain;
pub mod json;
mod loops;
pub mod plain;
mod progress;
pub mod prose;
pub mod schema;
mod sequents;
pub mod short;
pub mod stages;
mod step;
mod tree;
pub mod verify;

pub use progress::{Applied, Attempt, Cursor, Premise, ShortCursor};
pub use sequents::{ProofLine, ProofTree};
pub use step::{DEFINITIONS, Derivation, Shape, Step};
pub use tree::{Calculus, Fact, Fault, Line, PAGE, Tree};
