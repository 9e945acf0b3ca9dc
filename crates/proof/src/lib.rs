//! Proofs as trees and as short proofs: unfolding, explaining, attempting, printing and verifying.
//!
//! A [`Tree`] holds the part of a proof that someone looks at. Only the kernel adds steps to it.

pub mod attempt;
pub mod browser;
pub mod explain;
pub mod json;
mod loops;
pub mod plain;
mod progress;
pub mod prose;
pub mod schema;
pub mod short;
mod step;
mod tree;
pub mod verify;

pub use progress::{Applied, Attempt, Cursor, Premise, ShortCursor};
pub use step::{DEFINITIONS, Derivation, Shape, Step};
pub use tree::{Fault, Inference, Line, PAGE, Tree};
