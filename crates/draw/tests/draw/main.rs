//! Layouts are held to geometry, and exports to the programs that read them.

mod tree_layout;
mod trees;
