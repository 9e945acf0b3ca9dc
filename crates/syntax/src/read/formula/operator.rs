//! What each operator's spelling means, and how tightly it binds.

use crate::read::token::Rule;
use crate::{Binary, Id, Node, Quantifier, Unary};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Prefix {
    Not,
    Quantifier(Quantifier),
    Temporal(Option<Quantifier>, Unary),
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Infix {
    And,
    Or,
    Implies,
    Iff,
    Temporal(Option<Quantifier>, Binary),
}

/// An operator in its term spelling.
#[derive(Clone, Copy)]
pub(super) enum Functor {
    Prefix(Prefix),
    Infix(Infix),
}

impl Prefix {
    pub fn of_letter(letter: u8) -> Option<Self> {
        let unary = match letter {
            b'A' => return Some(Self::Quantifier(Quantifier::All)),
            b'E' => return Some(Self::Quantifier(Quantifier::Exists)),
            b'X' => Unary::Next,
            b'F' => Unary::Finally,
            b'G' => Unary::Globally,
            b'Y' => Unary::Previously,
            b'Z' => Unary::WeakPreviously,
            b'O' => Unary::Once,
            b'H' => Unary::Historically,
            _ => return None,
        };
        Some(Self::Temporal(None, unary))
    }

    pub fn of_symbol(kind: Rule) -> Option<Self> {
        Self::of_letter(match kind {
            Rule::not => return Some(Self::Not),
            Rule::next => b'X',
            Rule::finally => b'F',
            Rule::globally => b'G',
            Rule::previously => b'Y',
            Rule::once => b'O',
            Rule::historically => b'H',
            _ => return None,
        })
    }

    /// The operator that `⁻¹` makes of this one.
    pub fn inverse(self) -> Option<Self> {
        Self::of_letter(match self {
            Self::Temporal(None, Unary::Next) => b'Y',
            Self::Temporal(None, Unary::Finally) => b'O',
            Self::Temporal(None, Unary::Globally) => b'H',
            _ => return None,
        })
    }
}

impl Infix {
    pub fn of(kind: Rule, spelling: &str) -> Option<Self> {
        match kind {
            Rule::and => Some(Self::And),
            Rule::or => Some(Self::Or),
            Rule::implies => Some(Self::Implies),
            Rule::iff => Some(Self::Iff),
            Rule::infix => Some(Self::Temporal(None, binary(spelling.as_bytes()[0])?)),
            _ => None,
        }
    }

    /// Higher is tighter. In `A[…]` and `E[…]` an until splits the whole bracket.
    pub fn precedence(self, quantified: bool) -> u8 {
        match self {
            Self::Temporal(_, op) if op.is_past() => 6,
            Self::Temporal(..) if quantified => 0,
            Self::Temporal(..) => 5,
            Self::And => 4,
            Self::Or => 3,
            Self::Implies => 2,
            Self::Iff => 1,
        }
    }

    pub fn groups_left(self) -> bool {
        matches!(self, Self::And | Self::Or | Self::Iff)
    }

    pub fn node(self, left: Id, right: Id) -> Node {
        match self {
            Self::And => Node::And(left, right),
            Self::Or => Node::Or(left, right),
            Self::Implies => Node::Implies(left, right),
            Self::Iff => Node::Iff(left, right),
            Self::Temporal(quantifier, op) => Node::Binary(quantifier, op, left, right),
        }
    }
}

fn binary(letter: u8) -> Option<Binary> {
    match letter {
        b'U' => Some(Binary::Until),
        b'W' => Some(Binary::WeakUntil),
        b'R' | b'V' => Some(Binary::Release),
        b'S' => Some(Binary::Since),
        b'T' => Some(Binary::Trigger),
        _ => None,
    }
}

impl Functor {
    /// The meaning of one of the grammar's `functor`s.
    pub fn of(spelling: &str) -> Option<Self> {
        Some(match spelling.as_bytes() {
            b"neg" | b"not" => Self::Prefix(Prefix::Not),
            b"and" => Self::Infix(Infix::And),
            b"or" => Self::Infix(Infix::Or),
            b"imp" => Self::Infix(Infix::Implies),
            b"iff" => Self::Infix(Infix::Iff),
            &[first, second] => {
                let q = Some(if first == b'a' { Quantifier::All } else { Quantifier::Exists });
                let letter = second.to_ascii_uppercase();
                match Prefix::of_letter(letter) {
                    Some(Prefix::Temporal(_, op)) => Self::Prefix(Prefix::Temporal(q, op)),
                    _ => Self::Infix(Infix::Temporal(q, binary(letter)?)),
                }
            }
            _ => return None,
        })
    }

    pub fn takes(self, arguments: usize) -> bool {
        match self {
            Self::Prefix(_) => arguments == 1,
            Self::Infix(Infix::And | Infix::Or) => arguments >= 2,
            Self::Infix(_) => arguments == 2,
        }
    }
}
