//! Exercises: what is asked about a formula, and the student's answer.

use serde::{Deserialize, Serialize};

/// What an exercise asks about a formula.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Task {
    /// Does it hold at the start state?
    #[default]
    Decide,
    /// Mark the states that satisfy it.
    Mark,
    /// Prove or refute it; the answer is the entry's [`Attempt`](crate::Attempt).
    Prove,
}

/// A student's answer to [`Task::Decide`] or [`Task::Mark`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Answer {
    pub holds: Option<bool>,
    pub marked: Vec<String>,
    /// Whether the marked states have been handed in for feedback.
    pub checked: bool,
}
