//! Learning by doing: proving, watching the labelling algorithm, and exercises.

pub mod attempt;
pub mod class;
pub mod exercise;
pub mod labelling;
pub mod path;
