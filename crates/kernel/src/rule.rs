//! The rules: the lab's fifteen, and the additions for `⊤`, until, release and fairness.
//!
//! Under fairness a sequent says nothing of a state without a fair path, so the rules for `A` stay
//! sound, and those for `E` must go to a state that has one. What is new is how loops close. A
//! sequent awaits one constraint at a time, in order:
//!
//! - For `EG` and `ER`, U has only states from before the first constraint was met. So once all are
//!   met, a loop back into U is fair.
//! - For `AF` and `AU`, U is emptied whenever the awaited constraint is met. So a loop back into U
//!   misses that constraint, and all loops that a path could join miss the same one. A fair path
//!   leaves them, for a sequent higher in the tree; since the tree is finite, it reaches its goal.
//!
//! A strong constraint is also satisfied by a path that stops enabling it, which no single step can
//! show. So with one, no constraint is awaited, and a rule deals with a whole *region* W of states:
//! see [`crate::region`].

use std::fmt;
use unfold_logic::Quantifier::{self, All, Exists};
use unfold_logic::{Ctl, Fairness, Id, Math, Node, Subformulas, Symbol};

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
    /// Anything, at a state from which no fair path starts.
    Unfair,
    /// [`Rule::Next`] for `E`, at a fair successor.
    FairNext,
    /// [`Rule::Finally2`]: for `E` at a fair successor, and for `A` awaiting a constraint.
    FairFinally(Quantifier),
    /// [`Rule::Until2`], likewise.
    FairUntil(Quantifier),
    /// `EG φ` from φ, and itself at a fair successor.
    FairGlobally,
    /// `E[φ R ψ]` from ψ, and itself at a fair successor.
    FairRelease,
    /// `EG` or `ER` at a state in U, once every constraint is met.
    FairLoop,
    /// `AF` or `AU` at a state in U.
    UnfairLoop,
    /// `EG` or `ER` from itself, with U empty and no constraint met.
    Restart,
    /// `AF φ` from itself at each exit of a region without a fair cycle.
    StrongFinally,
    /// `A[φ U ψ]` likewise, and from φ throughout the region.
    StrongUntil,
    /// [`Rule::Globally2`] for `E`, at a fair successor.
    StrongGlobally,
    /// [`Rule::Release3`] for `E`, at a fair successor.
    StrongRelease,
    /// `EG φ` or `E[ψ R φ]` from φ throughout a region that a fair path can go round.
    StrongLoop,
}

/// The rules that a proof may use.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleSet {
    /// Without fairness constraints.
    Plain,
    /// With constraints that are all unconditional or weak; and for a short proof, with any.
    Fair,
    /// For a tree, with a strong constraint.
    Strong,
}

impl RuleSet {
    /// The one for a tree under these constraints.
    pub fn of(fairness: &Fairness) -> Self {
        match fairness.strong_count() {
            _ if fairness.is_empty() => Self::Plain,
            0 => Self::Fair,
            _ => Self::Strong,
        }
    }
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
    /// s ∈ U, and every constraint is met.
    FairlyVisited,
    /// s ∉ Fair
    Unfair,
    /// s ∈ W, and no fair path stays in W.
    UnfairRegion,
    /// s ∈ W and s ∉ U; W is strongly connected, and a path that keeps taking all its edges is fair.
    FairRegion,
}

/// What a premise at a successor takes over from its conclusion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Carry {
    /// Its U is empty.
    Nothing,
    /// It has U,s.
    Visited,
    /// The same, unless the edge meets the awaited constraint. Then U is empty, and it awaits the
    /// next that the edge does not meet, or else the first.
    UntilMet,
    /// It has U,s while no constraint is met, and U afterwards. It awaits the next constraint that
    /// the edge does not meet, if any is left.
    BeforeMet,
}

/// The premises at every successor, or at some successor.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Onward {
    /// Which of the two.
    pub quantifier: Quantifier,
    /// What must hold there.
    pub formula: Id,
    /// Their U, and the constraint that they await.
    pub carry: Carry,
}

/// What a rule asks for to conclude one formula.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Instance {
    /// The premises at the same state, with U empty.
    pub here: Vec<Id>,
    /// The premises at successors, if there are any.
    pub onward: Option<Onward>,
    /// The premise at each state of the region, with U empty.
    pub throughout: Option<Id>,
    /// The premise at each *exit*: a state outside the region with an edge to it from inside.
    pub at_exits: Option<Id>,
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

    /// The rules that apply only under fairness.
    pub const FAIR: [Self; 11] = [
        Self::Unfair,
        Self::FairNext,
        Self::FairFinally(Exists),
        Self::FairUntil(Exists),
        Self::FairFinally(All),
        Self::FairUntil(All),
        Self::UnfairLoop,
        Self::FairGlobally,
        Self::FairRelease,
        Self::FairLoop,
        Self::Restart,
    ];

    /// The rules that apply only under strong fairness.
    pub const STRONG: [Self; 5] = [
        Self::StrongFinally,
        Self::StrongUntil,
        Self::StrongGlobally,
        Self::StrongRelease,
        Self::StrongLoop,
    ];

    /// Every rule, the lab's first.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::LAB.into_iter().chain(Self::ADDED).chain(Self::FAIR).chain(Self::STRONG)
    }

    /// The rule that takes its place under fairness, which may be itself.
    pub fn under_fairness(self) -> Self {
        match self {
            Self::Next(Exists) => Self::FairNext,
            Self::Finally2(q) => Self::FairFinally(q),
            Self::Until2(q) => Self::FairUntil(q),
            Self::Globally2(Exists) => Self::FairGlobally,
            Self::Release3(Exists) => Self::FairRelease,
            Self::Globally1(Exists) | Self::Release1(Exists) => Self::FairLoop,
            _ => self,
        }
    }

    /// The rule of `set` that takes its place, which may be itself, if there is one.
    pub fn in_set(self, set: RuleSet) -> Option<Self> {
        match (set, self.under_fairness()) {
            (RuleSet::Plain | RuleSet::Fair, _) if Self::STRONG.contains(&self) => None,
            (RuleSet::Plain, _) => Some(self).filter(|rule| !Self::FAIR.contains(rule)),
            (RuleSet::Strong, Self::FairFinally(All)) => Some(Self::StrongFinally),
            (RuleSet::Strong, Self::FairUntil(All)) => Some(Self::StrongUntil),
            (RuleSet::Strong, Self::FairGlobally) => Some(Self::StrongGlobally),
            (RuleSet::Strong, Self::FairRelease) => Some(Self::StrongRelease),
            (RuleSet::Strong, Self::FairLoop) => Some(Self::StrongLoop),
            (RuleSet::Strong, Self::UnfairLoop | Self::Restart) => None,
            (_, rule) => Some(rule),
        }
    }

    /// Whether it is applied to a region.
    pub fn takes_region(self) -> bool {
        matches!(self, Self::StrongFinally | Self::StrongUntil | Self::StrongLoop)
    }

    /// Whether it unfolds `AF` or `AU` under fairness.
    pub fn waits_fairly(self) -> bool {
        matches!(self, Self::FairFinally(All) | Self::FairUntil(All))
    }

    /// Whether it unfolds `EG` or `ER` under fairness.
    pub fn circles_fairly(self) -> bool {
        matches!(self, Self::FairGlobally | Self::FairRelease)
    }

    /// Whether it belongs to `set`.
    pub fn is_in(self, set: RuleSet) -> bool {
        self.in_set(set) == Some(self)
    }

    /// The rule for `formula`, or `None` if it concludes formulas of another form.
    pub fn instance(self, table: &Subformulas, formula: Id) -> Option<Instance> {
        use Carry::{BeforeMet, Nothing, UntilMet};
        use Condition::{FairlyVisited, Labelled, Unlabelled, Unvisited, Visited};
        let fits = |ctl: &Ctl| self == Self::Unfair || ctl.quantifier() == self.parts().0;
        let ctl = table.ctl(formula).filter(fits)?;
        let onward = |quantifier, formula, carry| Some(Onward { quantifier, formula, carry });
        let again = |q| onward(q, formula, Carry::Visited);
        let fairly = |q| if q == All { onward(q, formula, UntilMet) } else { again(q) };
        let circling = onward(Exists, formula, BeforeMet);
        let region = |throughout, at_exits, condition| {
            Some(Instance { here: vec![], onward: None, throughout, at_exits, condition })
        };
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
            (Self::Next(q), Ctl::Next(_, a)) => (vec![], onward(q, a, Nothing), Condition::None),
            (Self::Globally1(_), Ctl::Globally(_, _)) => (vec![], None, Visited),
            (Self::Globally2(q), Ctl::Globally(_, a)) => (vec![a], again(q), Unvisited),
            (Self::Finally1(_), Ctl::Finally(_, a)) => (vec![a], None, Unvisited),
            (Self::Finally2(q), Ctl::Finally(_, _)) => (vec![], again(q), Unvisited),
            (Self::Until1(_), Ctl::Until(_, _, b)) => (vec![b], None, Unvisited),
            (Self::Until2(q), Ctl::Until(_, a, _)) => (vec![a], again(q), Unvisited),
            (Self::Release1(_), Ctl::Release(..)) => (vec![], None, Visited),
            (Self::Release2(_), Ctl::Release(_, a, b)) => (vec![a, b], None, Unvisited),
            (Self::Release3(q), Ctl::Release(_, _, b)) => (vec![b], again(q), Unvisited),
            (Self::Unfair, _) => (vec![], None, Condition::Unfair),
            (Self::FairNext, Ctl::Next(_, a)) => {
                (vec![], onward(Exists, a, Nothing), Condition::None)
            }
            (Self::FairFinally(q), Ctl::Finally(..)) => (vec![], fairly(q), Unvisited),
            (Self::FairUntil(q), Ctl::Until(_, a, _)) => (vec![a], fairly(q), Unvisited),
            (Self::UnfairLoop, Ctl::Finally(..) | Ctl::Until(..)) => (vec![], None, Visited),
            (Self::FairGlobally, Ctl::Globally(_, a)) => (vec![a], circling, Condition::None),
            (Self::FairRelease, Ctl::Release(_, _, b)) => (vec![b], circling, Condition::None),
            (Self::FairLoop, Ctl::Globally(..) | Ctl::Release(..)) => (vec![], None, FairlyVisited),
            (Self::Restart, Ctl::Globally(..) | Ctl::Release(..)) => {
                (vec![formula], None, Condition::None)
            }
            (Self::StrongGlobally, Ctl::Globally(_, a))
            | (Self::StrongRelease, Ctl::Release(_, _, a)) => (vec![a], again(Exists), Unvisited),
            (Self::StrongFinally, Ctl::Finally(..)) => {
                return region(None, Some(formula), Condition::UnfairRegion);
            }
            (Self::StrongUntil, Ctl::Until(_, a, _)) => {
                return region(Some(a), Some(formula), Condition::UnfairRegion);
            }
            (Self::StrongLoop, Ctl::Globally(_, a) | Ctl::Release(_, _, a)) => {
                return region(Some(a), None, Condition::FairRegion);
            }
            _ => return None,
        };
        Some(Instance { here, onward, throughout: None, at_exits: None, condition })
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
            Self::FairNext => (Some(Exists), "X", ""),
            Self::FairFinally(q) => (Some(q), "F", ""),
            Self::FairUntil(q) => (Some(q), "U", ""),
            Self::FairGlobally => (Some(Exists), "G", ""),
            Self::FairRelease => (Some(Exists), "R", ""),
            Self::Unfair => (None, "unfair", ""),
            Self::FairLoop => (Some(Exists), "fair loop", ""),
            Self::UnfairLoop => (Some(All), "unfair loop", ""),
            Self::Restart => (Some(Exists), "restart", ""),
            Self::StrongFinally => (Some(All), "F", ""),
            Self::StrongUntil => (Some(All), "U", ""),
            Self::StrongGlobally => (Some(Exists), "G", ""),
            Self::StrongRelease => (Some(Exists), "R", ""),
            Self::StrongLoop => (Some(Exists), "strong loop", ""),
        }
    }

    /// Its name without its number.
    fn stem(self) -> String {
        match (self, self.parts()) {
            (
                Self::FairLoop | Self::UnfairLoop | Self::Restart | Self::StrongLoop,
                (_, stem, _),
            )
            | (_, (None, stem, _)) => stem.into(),
            (_, (Some(q), stem, _)) if self.is_in(RuleSet::Plain) => [q.letter(), stem].concat(),
            (_, (Some(q), stem, _)) if Self::STRONG.contains(&self) => {
                ["strong ", q.letter(), stem].concat()
            }
            (_, (Some(q), stem, _)) => ["fair ", q.letter(), stem].concat(),
        }
    }

    /// Its name in JSON: `p`, `neg`, `or1`, `AG2`, `fair-EG`.
    pub fn name(self) -> String {
        self.stem().replace(' ', "-") + self.parts().2
    }

    /// The rule with this [`Rule::name`].
    pub fn from_name(name: &str) -> Option<Self> {
        Self::all().find(|rule| rule.name() == name)
    }

    /// Whether it is beyond the lab's.
    pub fn is_added(self) -> bool {
        !Self::LAB.contains(&self)
    }

    /// Its name for people: p, ¬p, ∨₁, AG₂. An addition to the lab's rules has a dagger.
    pub fn math(self) -> Math {
        let (math, number) = (Math::default(), self.parts().2);
        let mut math = match self {
            Self::Atom => math.name("p"),
            Self::Neg => math.symbol("¬").name("p"),
            Self::True => math.symbol("⊤"),
            Self::And => math.symbol("∧"),
            Self::Or1 | Self::Or2 => math.symbol("∨"),
            _ => math.operator(&self.stem()),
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
