//! Layouts are held to geometry, and exports to the programs that read them.

mod programs;
mod tree_exports;
mod tree_layout;
mod trees;
