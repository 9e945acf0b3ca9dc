//! Learning by doing: proving, watching the labelling algorithm, and exercises.

mod brief;
mod exercise;
mod labelling;
mod palette;
mod path;
mod prove;

pub use brief::{Brief, resume};
pub use exercise::{TaskPane, TaskProps};
pub use labelling::LabellingPane;
pub use prove::ProvePane;
