//! Proof trees: unfolding, explaining, attempting, printing and verifying.
//!
//! A [`Tree`] holds the part of a proof that someone looks at. Only the kernel adds steps to it.

pub mod attempt;
pub mod explain;
pub mod json;
pub mod prose;
pub mod reading;
pub mod schema;
mod tree;
pub mod verify;

pub use tree::{Fault, Inference, Line, PAGE, Tree};
