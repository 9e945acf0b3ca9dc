//! What the user has typed and selected in the panes about paths, words and other formulas.

use crate::{Cursor, is_default};
use serde::{Deserialize, Serialize};

/// The cell of a timeline that is explained, and how far its reason is unfolded.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(default)]
pub struct Focus {
    /// Row and position. Without one, the whole formula is explained.
    pub cell: Option<(u32, u32)>,
    pub cursor: Cursor,
}

/// A way to eliminate past operators.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Route {
    Automata,
    Separation,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct LtlWork {
    /// The names of the states picked for a path, the start state first.
    #[serde(skip_serializing_if = "is_default")]
    pub path: Vec<String>,
    /// In CTL*, the way in to the quantifier that is shown: a subformula and a state for each level.
    #[serde(skip_serializing_if = "is_default")]
    pub trail: Vec<(u32, String)>,
    /// The position that the last of them repeats, if it is not the latest one possible.
    #[serde(skip_serializing_if = "is_default")]
    pub loop_start: Option<u32>,
    #[serde(skip_serializing_if = "is_default")]
    pub word: String,
    /// The formula that this one is compared with.
    #[serde(skip_serializing_if = "is_default")]
    pub other: String,
    /// Whether satisfiability shows the word or the model that violates the formula, and equivalence
    /// the second of its two models.
    #[serde(skip_serializing_if = "is_default")]
    pub violating: bool,
    /// Whether the automaton is that of the negation.
    #[serde(skip_serializing_if = "is_default")]
    pub negated: bool,
    /// The selected step of past elimination.
    #[serde(skip_serializing_if = "is_default")]
    pub rewrite: u32,
    /// The route of past elimination that is shown. Without one, it is that of the smaller result,
    /// or separation if a later step than the first is selected.
    #[serde(skip_serializing_if = "is_default")]
    pub route: Option<Route>,
    /// The selected step of the argument through the product.
    #[serde(skip_serializing_if = "is_default")]
    pub product_step: u32,
    /// The tab that `focus` belongs to.
    #[serde(skip_serializing_if = "is_default")]
    pub focused: String,
    #[serde(skip_serializing_if = "is_default")]
    pub focus: Focus,
}

impl LtlWork {
    /// Without what was picked for one formula: the path, and the cell of its timeline.
    pub(crate) fn for_another_formula(&self) -> Self {
        let (path, trail, loop_start, focus) = Default::default();
        Self { path, trail, loop_start, focus, ..self.clone() }
    }
}
