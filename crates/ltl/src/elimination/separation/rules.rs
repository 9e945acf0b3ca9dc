//! The rewrite rules of separation, as text: what is applied is what is shown and what is proved.
//!
//! Each is written for pulling the past out of the future. Its mirror image, with the directions
//! of time exchanged, pulls the future out of the past.

use crate::circuit::Time;
use crate::decide::Positions;
use unfold_logic::Formula;
use unfold_syntax::read_formula;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    StepOverStep,
    StepOverSince,
    Split,
    ShiftGoal,
    Shift,
    Since,
    NotSince,
    Hold,
    NotHold,
    Dual,
    Blocks,
    Invariant,
    StepAtOrigin,
    SinceAtOrigin,
}

/// The letters that stand for formulas, in the order in which a rule is given them.
pub const PLACEHOLDERS: [&str; 6] = ["φ", "ψ", "α", "β", "γ", "δ"];

/// Each future operator of the rules with its past counterpart.
const MIRROR_IMAGES: [(char, char); 4] = [('X', 'Y'), ('U', 'S'), ('F', 'O'), ('G', 'H')];

/// A rule in one direction of time.
#[derive(Clone, Debug)]
pub struct Schema {
    pub name: &'static str,
    /// Why the rule is sound, in a sentence.
    pub idea: &'static str,
    pub left: Formula,
    pub right: Formula,
    /// Where the two sides agree.
    pub positions: Positions,
}

impl Rule {
    /// The rule's name, its idea, its left side and its right side.
    fn text(self) -> [&'static str; 4] {
        match self {
            Self::StepOverStep => [
                "Cancel two steps",
                "A step one way and a step back lead to the present.",
                "X (Y φ & α | !Y φ & β)",
                "φ & X α | !φ & X β",
            ],
            Self::StepOverSince => [
                "Unfold under a step",
                "Unfolded once, the inner operator speaks of the present position again.",
                "X ((φ S ψ) & α | !(φ S ψ) & β)",
                "(X ψ | X φ & (φ S ψ)) & X α | !(X ψ | X φ & (φ S ψ)) & X β",
            ],
            Self::Split => [
                "Split the goal",
                "The goal is met in one way or in the other.",
                "α U (β | γ)",
                "(α U β) | (α U γ)",
            ],
            Self::ShiftGoal => [
                "Shift the goal",
                "The goal is met now, or it is seen from the position next to it.",
                "α U β",
                "β | (α U (α & X β))",
            ],
            Self::Shift => [
                "Shift both operands",
                "After the present, each position is seen from the one next to it.",
                "α U β",
                "β | α & (X α U X β)",
            ],
            Self::Since => [
                "Pull out of the goal",
                "The inner operator reaches across the present, or meets its goal on the way.",
                "α U (β & (φ S ψ))",
                "((α & (φ | ψ)) U (β & (φ | ψ))) & (φ S ψ)
                 | (α U (ψ & ((α & (φ | ψ)) U (β & (φ | ψ)))))",
            ],
            Self::NotSince => [
                "Pull a negation out of the goal",
                "The inner operator fails across the present, or is broken off on the way.",
                "α U (β & !(φ S ψ))",
                "((α & !ψ) U (β & !ψ)) & !(φ S ψ) | (α U (!φ & ((α & !ψ) U (β & !ψ))))",
            ],
            Self::Hold => [
                "Pull out of the condition",
                "The inner operator is true now, and stays so as long as one of its operands is.",
                "(α & (φ S ψ)) U β",
                "β | (φ S ψ) & ((α & (φ | ψ)) U β)",
            ],
            Self::NotHold => [
                "Pull a negation out of the condition",
                "The inner operator is false now, and stays so as long as its goal is.",
                "(α & !(φ S ψ)) U β",
                "β | !(φ S ψ) & ((α & !ψ) U β)",
            ],
            Self::Dual => [
                "Turn the condition into a goal",
                "The goal is met, and the condition does not fail first.",
                "α U β",
                "F β & !(!β U (!α & !β))",
            ],
            Self::Blocks => [
                "Pull out of both operands",
                "Time falls into blocks in which the inner operator keeps its value, and each \
                 block is judged where it starts.",
                "((φ S ψ) & α | !(φ S ψ) & β) U ((φ S ψ) & γ | !(φ S ψ) & δ)",
                "(φ S ψ) & ((α & (φ | ψ)) U (γ & (φ | ψ))) | !(φ S ψ) & ((β & !ψ) U (δ & !ψ))
                 | !((φ S ψ) & ((φ | ψ) U (!α & (φ | ψ))) | !(φ S ψ) & (!ψ U (!β & !ψ)))
                   & (!(ψ & ((φ | ψ) U (!α & (φ | ψ))) | !φ & !ψ & (!ψ U (!β & !ψ)))
                      U (ψ & ((α & (φ | ψ)) U (γ & (φ | ψ))) | !φ & !ψ & ((β & !ψ) U (δ & !ψ))))",
            ],
            Self::Invariant => [
                "Pull out an invariant",
                "The inner formula has the same value at every position.",
                "(O H φ & α | !O H φ & β) U (O H φ & γ | !O H φ & δ)",
                "O H φ & (α U γ) | !O H φ & (β U δ)",
            ],
            Self::StepAtOrigin => {
                ["At position 0", "No position comes before the first one.", "Y φ", "⊥"]
            }
            Self::SinceAtOrigin => [
                "At position 0",
                "At the first position, all the past is the present.",
                "φ S ψ",
                "ψ",
            ],
        }
    }

    /// The rule for an outer operator that looks towards `time`.
    pub fn schema(self, time: Time) -> Schema {
        let [name, idea, left, right] = self.text();
        let mirror = |letter| {
            let mut swaps = MIRROR_IMAGES.into_iter().flat_map(|(a, b)| [(a, b), (b, a)]);
            swaps
                .find(|&(from, _)| time == Time::Past && from == letter)
                .map_or(letter, |(_, to)| to)
        };
        let read = |side: &str| {
            let text: String = side.chars().map(mirror).collect();
            read_formula(&text, None).value.expect("the tests read every rule")
        };
        let at_origin = matches!(self, Self::StepAtOrigin | Self::SinceAtOrigin);
        let positions = if at_origin { Positions::First } else { Positions::All };
        Schema { name, idea, left: read(left), right: read(right), positions }
    }
}

/// Every rule that past elimination applies, mirror images included.
pub fn schemas() -> Vec<Schema> {
    use Rule::*;
    let both = [
        StepOverStep,
        StepOverSince,
        Split,
        ShiftGoal,
        Shift,
        Since,
        NotSince,
        Hold,
        NotHold,
        Dual,
        Blocks,
        Invariant,
    ];
    let both =
        both.iter().flat_map(|rule| [Time::Future, Time::Past].map(|time| rule.schema(time)));
    both.chain([StepAtOrigin, SinceAtOrigin].map(|rule| rule.schema(Time::Future))).collect()
}
