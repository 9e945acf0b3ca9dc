//! Learning by doing: proving, watching the labelling algorithm, and exercises.

pub mod attempt;
pub mod class;
pub mod exercise;
pub mod labelling;

crate::questions![
    attempt::ShowAttempt,
    attempt::MakePlay,
    class::CheckSheet,
    class::MarkClass,
    exercise::Grade,
    exercise::Score,
    labelling::ShowStage,
    labelling::ExportTable
];
