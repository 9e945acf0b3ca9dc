//! What lies over the page: a dialog, and a notice.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialog {
    Help,
    Share,
    Drafts,
    Generate,
    Marking,
}

/// A message that stays until it is dismissed or replaced.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Error(String),
    /// What a conversion could not keep, a sentence each.
    Losses(Vec<String>),
    /// A link, and whether it reached the clipboard.
    Shared {
        link: String,
        copied: bool,
    },
    /// Something was opened over the user's work.
    DraftKept,
    /// The last step of the history has removed a formula or a model.
    Removed,
    /// The last step of the history has cleared an exercise's answers.
    StartedAgain,
    /// A sheet has opened with the answers that the user had given.
    OwnAnswers,
    /// Why some tasks of the sheet that was to be copied cannot be done.
    FaultyTasks(Vec<String>),
}
