//! Layout of graphs and proof trees, and their SVG, LaTeX, TikZ and DOT.

pub mod latex;
mod metrics;
mod svg;
pub mod tree;
