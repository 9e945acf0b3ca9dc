//! Learning by doing: proving, watching the labelling algorithm, and exercises.

pub mod attempt;
pub mod exercise;
pub mod labelling;
mod table;

crate::questions![
    attempt::ShowAttempt,
    attempt::MakePlay,
    exercise::Grade,
    labelling::ShowStage,
    table::ExportTable
];

pub use table::{ExportTable, TableFormat};
