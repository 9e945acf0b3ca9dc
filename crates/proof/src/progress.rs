//! How far a reader has come with a proof. States and rules go by name, so that what still applies
//! survives an edit of the model.
//!
//! Links and drafts store these as JSON, so a field may be added, with a default, but never renamed
//! or given a new meaning.

use serde::{Deserialize, Serialize};

/// Which steps of a proof are unfolded, and which is selected.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Cursor {
    /// Depth and number among its siblings of each unfolded step, conclusions before premises.
    pub open: Vec<(u32, u32)>,
    /// The selected step's number among those shown, in the same order.
    pub step: u32,
    /// How far stepping has come, counted likewise. Finished branches before it show as one line.
    pub reached: u32,
    /// Whether the reader wants the root alone. With nothing open, the first steps show otherwise.
    pub folded: bool,
}

impl Cursor {
    /// The root alone.
    pub const FOLDED: Self = Self { open: Vec::new(), step: 0, reached: 0, folded: true };

    /// Whether the reader has not moved in the proof yet.
    pub fn is_untouched(&self) -> bool {
        self.open.is_empty() && !self.folded
    }
}

/// Where a reader is in a short proof. A claim is the lines of one subformula.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct ShortCursor {
    /// The claims whose lines are shown.
    pub open: Vec<u32>,
    pub claim: u32,
    /// A line of that claim, if one is selected.
    pub line: Option<u32>,
}

/// A premise of a rule.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Premise {
    /// The first or second one at the conclusion's own state. The root is `Here(0)`.
    Here(u32),
    /// The one at this successor.
    At(String),
}

/// A rule that a student applied.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Applied {
    pub depth: u32,
    pub to: Premise,
    pub rule: String,
    pub successor: Option<String>,
}

/// A student's proof, finished or not. It is checked again whenever it is shown.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Attempt {
    /// Whether it sets out to prove the formula, or to refute it.
    pub holds: bool,
    /// Conclusions before premises.
    pub steps: Vec<Applied>,
    /// The selected step, counted as in [`Cursor::step`].
    pub step: u32,
    /// Whether the verdict may be shown: the proof was finished, or the student asked.
    pub revealed: bool,
}
