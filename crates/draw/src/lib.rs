//! Layout of graphs and proof trees, and their SVG, LaTeX, TikZ and DOT.

pub mod tree;
