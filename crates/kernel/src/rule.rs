//! The rules: the lab's fifteen, and the additions for `⊤`, until and release.

use std::fmt;
use unfold_syntax::Quantifier::{self, All, Exists};
use unfold_syntax::{Binary, Id, Math, Node, Subformulas, Symbol, Unary};

/// A proof rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Rule {
    Atom,
    Neg,
    And,
    Or1,
    Or2,
    Next(Quantifier),
    Globally1(Quantifier),
    Globally2(Quantifier),
    Finally1(Quantifier),
    Finally2(Quantifier),
    True,
    Until1(Quantifier),
    Until2(Quantifier),
    Release1(Quantifier),
    Release2(Quantifier),
    Release3(Quantifier),
}

/// A side condition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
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
    pub quantifier: Quantifier,
    pub formula: Id,
    /// Whether they carry U,s; otherwise their U is empty.
    pub unfolds: bool,
}

/// What a rule asks for to conclude one formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The premises at the same state, with U empty.
    pub here: Vec<Id>,
    pub onward: Option<Onward>,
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

    pub fn all() -> impl Iterator<Item = Self> {
        Self::LAB.into_iter().chain(Self::ADDED)
    }

    /// The rule for `formula`, or `None` if it concludes formulas of another form.
    pub fn instance(self, table: &Subformulas, formula: Id) -> Option<Instance> {
        use Binary::{Release, Until};
        use Condition::{Labelled, Unlabelled, Unvisited, Visited};
        use Unary::{Finally, Globally, Next};
        let node = table.node(formula);
        if let Node::Unary(quantifier, ..) | Node::Binary(quantifier, ..) = node
            && quantifier != self.parts().0
        {
            return None;
        }
        let again = |quantifier| Some(Onward { quantifier, formula, unfolds: true });
        let (here, onward, condition) = match (self, node) {
            (Self::Atom, Node::Atom(p)) => (vec![], None, Labelled(p)),
            (Self::Neg, Node::Not(a)) => match table.node(a) {
                Node::Atom(p) => (vec![], None, Unlabelled(p)),
                _ => return None,
            },
            (Self::True, Node::True) => (vec![], None, Condition::None),
            (Self::And, Node::And(a, b)) => (vec![a, b], None, Condition::None),
            (Self::Or1, Node::Or(a, _)) => (vec![a], None, Condition::None),
            (Self::Or2, Node::Or(_, b)) => (vec![b], None, Condition::None),
            (Self::Next(quantifier), Node::Unary(_, Next, formula)) => {
                (vec![], Some(Onward { quantifier, formula, unfolds: false }), Condition::None)
            }
            (Self::Globally1(_), Node::Unary(_, Globally, _)) => (vec![], None, Visited),
            (Self::Globally2(q), Node::Unary(_, Globally, a)) => (vec![a], again(q), Unvisited),
            (Self::Finally1(_), Node::Unary(_, Finally, a)) => (vec![a], None, Unvisited),
            (Self::Finally2(q), Node::Unary(_, Finally, _)) => (vec![], again(q), Unvisited),
            (Self::Until1(_), Node::Binary(_, Until, _, b)) => (vec![b], None, Unvisited),
            (Self::Until2(q), Node::Binary(_, Until, a, _)) => (vec![a], again(q), Unvisited),
            (Self::Release1(_), Node::Binary(_, Release, ..)) => (vec![], None, Visited),
            (Self::Release2(_), Node::Binary(_, Release, a, b)) => (vec![a, b], None, Unvisited),
            (Self::Release3(q), Node::Binary(_, Release, _, b)) => (vec![b], again(q), Unvisited),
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
        quantifier.map(Quantifier::letter).into_iter().collect::<String>() + stem + number
    }

    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|rule| rule.name() == name)
    }

    pub fn is_added(self) -> bool {
        Self::ADDED.contains(&self)
    }

    /// Its name for people: p, ¬p, ∨₁, AG₂. An addition to the lab's rules has a dagger.
    pub fn math(self) -> Math {
        let (math, (quantifier, stem, number)) = (Math::default(), self.parts());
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
