//! The rules: the lab's fifteen, and the additions for `⊤`, until and release.

use std::fmt;
use unfold_logic::Quantifier::{self, All, Exists};
use unfold_logic::{Ctl, Id, Math, Node, Subformulas, Symbol};

/// A proof rule. `Q` is its quantifier; "onward" is at every successor for `A`, at some for `E`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    /// `p`, where it is true.
    Atom,
    /// `¬p`, where `p` is false.
    Neg,
    /// `φ ∧ ψ` from both.
    And,
    /// `φ ∨ ψ` from φ.
    Or1,
    /// `φ ∨ ψ` from ψ.
    Or2,
    /// `QX φ` from φ onward.
    Next(Quantifier),
    /// `QG φ` at a state in U.
    Globally1(Quantifier),
    /// `QG φ` from φ, and itself onward.
    Globally2(Quantifier),
    /// `QF φ` from φ.
    Finally1(Quantifier),
    /// `QF φ` from itself onward.
    Finally2(Quantifier),
    /// `⊤`
    True,
    /// `Q[φ U ψ]` from ψ.
    Until1(Quantifier),
    /// `Q[φ U ψ]` from φ, and itself onward.
    Until2(Quantifier),
    /// `Q[φ R ψ]` at a state in U.
    Release1(Quantifier),
    /// `Q[φ R ψ]` from φ and ψ.
    Release2(Quantifier),
    /// `Q[φ R ψ]` from ψ, and itself onward.
    Release3(Quantifier),
}

/// A side condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// The rule has none.
    None,
    /// p ∈ L(s)
    Labelled(Symbol),
    /// p ∉ L(s)
    Unlabelled(Symbol),
    /// s ∈ U
    Visited,
    /// s ∉ U
    Unvisited,
}

/// The premises at every successor, or at some successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Onward {
    /// Which of the two.
    pub quantifier: Quantifier,
    /// What must hold there.
    pub formula: Id,
    /// Whether they carry U,s; otherwise their U is empty.
    pub unfolds: bool,
}

/// What a rule asks for to conclude one formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The premises at the same state, with U empty.
    pub here: Vec<Id>,
    /// The premises at successors, if there are any.
    pub onward: Option<Onward>,
    /// The side condition.
    pub condition: Condition,
}

impl Rule {
    /// The lab's rules.
    pub const LAB: [Self; 15] = [
        Self::Atom,
        Self::Neg,
        Self::And,
        Self::Or1,
        Self::Or2,
        Self::Next(All),
        Self::Next(Exists),
        Self::Globally1(All),
        Self::Globally2(All),
        Self::Globally1(Exists),
        Self::Globally2(Exists),
        Self::Finally1(All),
        Self::Finally2(All),
        Self::Finally1(Exists),
        Self::Finally2(Exists),
    ];

    /// The rules beyond the lab's.
    pub const ADDED: [Self; 11] = [
        Self::True,
        Self::Until1(All),
        Self::Until2(All),
        Self::Until1(Exists),
        Self::Until2(Exists),
        Self::Release1(All),
        Self::Release2(All),
        Self::Release3(All),
        Self::Release1(Exists),
        Self::Release2(Exists),
        Self::Release3(Exists),
    ];

    /// Every rule, the lab's first.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::LAB.into_iter().chain(Self::ADDED)
    }

    /// The rule for `formula`, or `None` if it concludes formulas of another form.
    pub fn instance(self, table: &Subformulas, formula: Id) -> Option<Instance> {
        use Condition::{Labelled, Unlabelled, Unvisited, Visited};
        let ctl = table.ctl(formula).filter(|ctl| ctl.quantifier() == self.parts().0)?;
        let again = |quantifier| Some(Onward { quantifier, formula, unfolds: true });
        let (here, onward, condition) = match (self, ctl) {
            (Self::Atom, Ctl::Atom(p)) => (vec![], None, Labelled(p)),
            (Self::Neg, Ctl::Not(a)) => match table.node(a) {
                Node::Atom(p) => (vec![], None, Unlabelled(p)),
                _ => return None,
            },
            (Self::True, Ctl::True) => (vec![], None, Condition::None),
            (Self::And, Ctl::And(a, b)) => (vec![a, b], None, Condition::None),
            (Self::Or1, Ctl::Or(a, _)) => (vec![a], None, Condition::None),
            (Self::Or2, Ctl::Or(_, b)) => (vec![b], None, Condition::None),
            (Self::Next(quantifier), Ctl::Next(_, formula)) => {
                (vec![], Some(Onward { quantifier, formula, unfolds: false }), Condition::None)
            }
            (Self::Globally1(_), Ctl::Globally(_, _)) => (vec![], None, Visited),
            (Self::Globally2(q), Ctl::Globally(_, a)) => (vec![a], again(q), Unvisited),
            (Self::Finally1(_), Ctl::Finally(_, a)) => (vec![a], None, Unvisited),
            (Self::Finally2(q), Ctl::Finally(_, _)) => (vec![], again(q), Unvisited),
            (Self::Until1(_), Ctl::Until(_, _, b)) => (vec![b], None, Unvisited),
            (Self::Until2(q), Ctl::Until(_, a, _)) => (vec![a], again(q), Unvisited),
            (Self::Release1(_), Ctl::Release(..)) => (vec![], None, Visited),
            (Self::Release2(_), Ctl::Release(_, a, b)) => (vec![a, b], None, Unvisited),
            (Self::Release3(q), Ctl::Release(_, _, b)) => (vec![b], again(q), Unvisited),
            _ => return None,
        };
        Some(Instance { here, onward, condition })
    }

    /// The parts of its name: quantifier, stem and number.
    fn parts(self) -> (Option<Quantifier>, &'static str, &'static str) {
        match self {
            Self::Atom => (None, "p", ""),
            Self::Neg => (None, "neg", ""),
            Self::True => (None, "true", ""),
            Self::And => (None, "and", ""),
            Self::Or1 => (None, "or", "1"),
            Self::Or2 => (None, "or", "2"),
            Self::Next(q) => (Some(q), "X", ""),
            Self::Globally1(q) => (Some(q), "G", "1"),
            Self::Globally2(q) => (Some(q), "G", "2"),
            Self::Finally1(q) => (Some(q), "F", "1"),
            Self::Finally2(q) => (Some(q), "F", "2"),
            Self::Until1(q) => (Some(q), "U", "1"),
            Self::Until2(q) => (Some(q), "U", "2"),
            Self::Release1(q) => (Some(q), "R", "1"),
            Self::Release2(q) => (Some(q), "R", "2"),
            Self::Release3(q) => (Some(q), "R", "3"),
        }
    }

    /// Its name in JSON: `p`, `neg`, `or1`, `AG2`.
    pub fn name(self) -> String {
        let (quantifier, stem, number) = self.parts();
        [quantifier.map_or("", Quantifier::letter), stem, number].concat()
    }

    /// The rule with this [`Rule::name`].
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|rule| rule.name() == name)
    }

    /// Whether it is beyond the lab's.
    pub fn is_added(self) -> bool {
        Self::ADDED.contains(&self)
    }

    /// Its name for people: p, ¬p, ∨₁, AG₂. An addition to the lab's rules has a dagger.
    pub fn math(self) -> Math {
        let (quantifier, stem, number) = self.parts();
        let math = Math::default();
        let mut math = match (self, quantifier) {
            (_, Some(q)) => math.operator(&format!("{}{stem}", q.letter())),
            (Self::Atom, _) => math.name("p"),
            (Self::Neg, _) => math.symbol("¬").name("p"),
            (Self::True, _) => math.symbol("⊤"),
            (Self::And, _) => math.symbol("∧"),
            _ => math.symbol("∨"),
        };
        if !number.is_empty() {
            math = math.subscript(Math::default().operator(number));
        }
        if self.is_added() { math.symbol("†") } else { math }
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.math().fmt(f)
    }
}
