//! Layout of graphs, sequence charts and proof trees, and their SVG, LaTeX, TikZ and DOT.

pub mod chart;
pub mod graph;
pub mod latex;
mod metrics;
pub mod short;
mod smv;
mod spelling;
mod svg;
pub mod tree;
mod typeset;

pub use smv::{smv_formula, write_smv};
pub use spelling::promela_formula;
