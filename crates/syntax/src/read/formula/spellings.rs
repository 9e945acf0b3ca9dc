//! The words and signs of other tools, each with the spelling that it stands for.
//!
//! They are not in the table of operators, since they are operators only inside a formula, and a
//! word only where an atom could not stand.

use crate::read::token::prefix_letter;
use unfold_logic::operator::{Functor, Precedence};
use unfold_logic::{Binary, Operator, Quantifier};

/// What a spelling stands for: an operator of the table, or one that is expanded into those.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Meaning {
    Plain(Operator),
    Xor,
    /// `M`
    StrongRelease,
    /// `~>`, as in TLA+.
    LeadsTo,
    /// `-->`, which is leads-to in UPPAAL and implies in Spot.
    LongArrow,
}

impl Meaning {
    pub fn arity(self) -> usize {
        match self {
            Self::Plain(operator) => operator.arity(),
            _ => 2,
        }
    }

    /// The level of the table that it has, or is next to.
    pub fn precedence(self) -> Precedence {
        match self {
            Self::Plain(operator) => operator.precedence(),
            Self::Xor => Precedence::Or,
            Self::StrongRelease => Precedence::Until,
            Self::LeadsTo => Precedence::Implies,
            Self::LongArrow => Precedence::Iff,
        }
    }

    /// Higher for an operator that binds more tightly. Each leads-to binds as in its own language.
    pub fn rank(self) -> i8 {
        let offset = i8::from(self == Self::LeadsTo) - i8::from(self == Self::LongArrow);
        2 * self.precedence() as i8 + offset
    }

    pub fn groups_left(self) -> bool {
        matches!(self, Self::Plain(operator) if operator.groups_left()) || self == Self::Xor
    }
}

/// The spelling whose list, of entries between spaces, has one that `matches`.
pub(super) fn find(
    table: &[(&'static str, &'static str)],
    matches: impl Fn(&str) -> bool,
) -> Option<&'static str> {
    table.iter().find(|(_, entries)| entries.split(' ').any(&matches)).map(|row| row.0)
}

/// Each spelling is a run of prefix operators.
const PREFIX_WORDS: &[(&str, &str)] = &[
    ("!", "not neg"),
    ("A", "forall"),
    ("E", "exists"),
    ("X", "next nexttime s_nexttime"),
    ("F", "eventually finally sometime sometimes s_eventually"),
    ("G", "always globally henceforth forever"),
    ("G!", "never"),
    ("Y", "previously previous prev yesterday"),
    ("O", "once"),
    ("H", "historically"),
];

const INFIX_WORDS: &[(&str, &str)] = &[
    ("&", "and"),
    ("|", "or"),
    ("->", "implies imply imp"),
    ("<->", "iff equiv equivalent xnor"),
    ("⊕", "xor"),
    ("U", "until stronguntil strong_until s_until"),
    ("W", "weakuntil weak_until weak-until unless"),
    ("R", "release releases"),
    ("M", "strongrelease strong_release"),
    ("S", "since"),
    ("T", "trigger triggers triggered"),
    ("~>", "leadsto leads_to leads-to"),
];

/// Operators of several words, each with its one word.
pub(super) const PHRASES: &[(&str, &str)] = &[
    ("weak until", "weakuntil"),
    ("strong until", "until"),
    ("strong release", "strongrelease"),
    ("leads to", "leadsto"),
    ("if and only if", "iff"),
];

const SIGNS: &[(&str, &str)] = &[
    ("!", "￢"),
    ("&", "* · ⋅ ⋀ ＆"),
    ("|", "+ ∣ ⋁"),
    ("->", "==> ⊃ ➔ ➝ ⇾"),
    ("<->", "<==> <--> ≡"),
    ("⊕", "⊕ ⊻ ↮ ⇎"),
    ("~>", "~> ∼> ↝ ⇝ ⤳ ⟿"),
    ("-->", "--> −−>"),
    ("○", "◦ ∘ ⚪ 〇 \u{20DD}"),
    ("◇", "⬦ ⟡ 〈〉 ⟨⟩"),
    ("□", "▢ ⬜ ◽ ▫"),
];

/// The words and the signs here, for an editor to colour. Words are read in any case of letters.
pub fn other_spellings() -> impl Iterator<Item = &'static str> {
    let tables = [PREFIX_WORDS, INFIX_WORDS, SIGNS].into_iter().flatten();
    tables.flat_map(|(_, entries)| entries.split(' '))
}

/// The longest sign of [`SIGNS`] that `text` starts with: its spelling, and its length.
pub(super) fn sign(text: &str) -> Option<(&'static str, usize)> {
    let signs = SIGNS.iter().flat_map(|&(to, signs)| signs.split(' ').map(move |sign| (to, sign)));
    let found = signs.filter(|(_, sign)| text.starts_with(sign));
    found.map(|(to, sign)| (to, sign.len())).max_by_key(|&(_, length)| length)
}

/// The run of prefix operators that a word such as `always` stands for, in any case of letters.
pub(super) fn prefix_word(word: &str) -> Option<&'static str> {
    find(PREFIX_WORDS, |known| known.eq_ignore_ascii_case(word))
}

/// The spelling that a word such as `until` stands for, in any case of letters.
pub(super) fn infix_word(word: &str) -> Option<&'static str> {
    find(INFIX_WORDS, |known| known.eq_ignore_ascii_case(word))
}

pub(in crate::read) fn is_infix_word(word: &str) -> bool {
    infix_word(word).is_some()
}

pub(in crate::read) fn is_operator_word(word: &str) -> bool {
    is_infix_word(word) || prefix_word(word).is_some()
}

/// What a sign, a letter or a word means between two formulas.
pub(super) fn infix(spelling: &str) -> Option<Meaning> {
    match infix_word(spelling).unwrap_or(spelling) {
        "⊕" => Some(Meaning::Xor),
        "M" => Some(Meaning::StrongRelease),
        "~>" => Some(Meaning::LeadsTo),
        "-->" => Some(Meaning::LongArrow),
        spelling => {
            Operator::spelled(spelling).filter(|operator| operator.arity() == 2).map(Meaning::Plain)
        }
    }
}

/// What a word means before its arguments in brackets: `ef`, `AU`, `xor`.
pub(super) fn functor(word: &str) -> Option<(Option<Quantifier>, Meaning)> {
    if let Some(Functor { quantifier, operator }) = Functor::named(word) {
        return Some((quantifier, Meaning::Plain(operator)));
    }
    let mut letters = word.chars();
    match (letters.next().and_then(prefix_letter), letters.as_str()) {
        (Some(Operator::Quantifier(quantifier)), letter @ ("U" | "W" | "R" | "V")) => {
            Some((Some(quantifier), infix(letter)?))
        }
        _ if word == "U" => Some((None, Meaning::Plain(Operator::Binary(Binary::Until)))),
        _ => Some((None, infix(infix_word(word)?)?)),
    }
}
