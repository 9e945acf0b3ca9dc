//! Learning by doing: proving, watching the labelling algorithm, and exercises.

pub mod attempt;
pub mod exercise;
pub mod labelling;

crate::questions![
    attempt::ShowAttempt,
    attempt::MakePlay,
    exercise::Grade,
    exercise::MarkClass,
    exercise::Score,
    labelling::ShowStage,
    labelling::ExportTable
];
