//! Layouts are held to geometry, and exports to the programs that read them.

mod charts;
mod graph_exports;
mod graph_layout;
mod models;
mod programs;
mod short_exports;
mod smv;
mod tree_exports;
mod tree_layout;
mod trees;
