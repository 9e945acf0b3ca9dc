//! Layout of graphs and proof trees, and their SVG, LaTeX, TikZ and DOT.

pub mod graph;
pub mod latex;
mod metrics;
mod smv;
mod svg;
pub mod tree;

pub use smv::smv;
