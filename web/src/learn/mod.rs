//! Learning by doing: proving, watching the labelling algorithm, and exercises.

mod exercise;
mod labelling;
mod palette;
mod prove;

pub use exercise::{Brief, TaskPane};
pub use labelling::LabellingPane;
pub use prove::ProvePane;
