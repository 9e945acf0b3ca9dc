//! Learning by doing: proving, watching the labelling algorithm, and exercises.

pub mod attempt;
pub mod exercise;
pub mod labelling;

crate::questions![
    attempt::ShowAttempt,
    attempt::MakePlay,
    exercise::Grade,
    labelling::ShowStage,
    labelling::ExportTable
];
