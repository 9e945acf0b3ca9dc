//! A tree of inferences as it is shown: a flat list of [`Step`]s, each conclusion before its
//! premises, so that nothing recurses on its depth.

use serde::{Deserialize, Serialize};
use unfold_logic::Math;

/// How much of a step's justification is shown.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Shape {
    /// A rule without premises: a bar with nothing above it.
    Axiom,
    /// A bar, and the premises follow in the list.
    Unfolded,
    /// It has a proof, which is left out: no bar.
    Folded,
    /// It is still to be proved: no bar.
    Goal,
    /// Not a judgement: it stands for further premises that are left out.
    More,
}

/// One judgement of a tree, with the rule that concludes it.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Step {
    /// 0 for the root; a premise is one deeper than its conclusion.
    pub depth: u32,
    /// Equal for equal judgements, and for no others: two that differ can be abbreviated alike.
    pub fact: u32,
    pub judgement: Math,
    pub shape: Shape,
    /// The rule's name, beside the bar. That of a rule beyond the lab's ends in `†`.
    pub rule: Math,
    /// The side condition, after the rule's name. It may be empty.
    pub condition: Math,
}

/// A tree, and what the letters in it stand for.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Derivation {
    pub steps: Vec<Step>,
    /// Such as `φ = ¬c1 ∨ ¬c2`.
    pub definitions: Vec<Math>,
}

/// The most definitions of a [`Derivation`].
pub const DEFINITIONS: usize = 400;

impl Derivation {
    pub fn has_folded(&self) -> bool {
        self.steps.iter().any(|step| step.shape == Shape::Folded)
    }
}

impl Step {
    /// Whether a bar is drawn over it.
    pub fn has_bar(&self) -> bool {
        matches!(self.shape, Shape::Axiom | Shape::Unfolded)
    }
}
