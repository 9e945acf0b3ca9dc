//! The set equation of a stage.

use super::Run;
use crate::{prose, say};
use unfold_ctl::States;
use unfold_ctl::rounds::{Phase, Stage};
use unfold_logic::{Ctl, Id, Math, Quantifier, StateId};

pub(super) fn symbol(text: &str) -> Math {
    Math::default().symbol(text)
}

/// The set of a fixpoint after a round.
pub(super) fn z(round: u32) -> Math {
    Math::default().name("Z").subscript(say!(round.to_string()))
}

/// The same for an inner fixpoint.
pub(super) fn y(round: u32) -> Math {
    Math::default().name("Y").subscript(say!(round.to_string()))
}

/// The round of a fixpoint that is not nested.
pub(super) fn round(stage: &Stage) -> Option<u32> {
    if let Phase::Round(round) = stage.phase { Some(round) } else { None }
}

pub(super) fn group(inner: Math) -> Math {
    say!(symbol("("), inner, symbol(")"))
}

/// `S ∖ set`
pub(super) fn outside(set: Math) -> Math {
    say!(Math::default().name("S"), symbol(" ∖ "), set)
}

pub(super) fn pre(quantifier: Quantifier, set: Math) -> Math {
    say!(say!("pre").subscript(say!(quantifier.letter())), group(set))
}

impl Run {
    /// ⟦φ⟧
    pub(super) fn extension(&self, id: Id) -> Math {
        say!(symbol("⟦"), self.math(id), symbol("⟧"))
    }

    /// The successors that will do for `QX a`.
    pub(super) fn next_targets(&self, quantifier: Quantifier, a: Id) -> Math {
        self.fairly(quantifier, self.extension(a))
    }

    /// `set`, and under fairness without the states that have no fair path (`E`), or with them (`A`).
    fn fairly(&self, quantifier: Quantifier, set: Math) -> Math {
        match (self.fair, quantifier) {
            (None, _) => set,
            (Some(_), Quantifier::Exists) => say!(set, symbol(" ∩ "), "Fair"),
            (Some(_), Quantifier::All) => say!(set, symbol(" ∪ "), group(outside(say!("Fair")))),
        }
    }

    pub(super) fn set(&self, states: &States) -> Math {
        let names = states.ones().map(|state| prose::state(self.model(), state as StateId));
        let names = names.reduce(|list, name| say!(list, symbol(", "), name));
        names.map_or(symbol("∅"), |names| say!(symbol("{"), names, symbol("}")))
    }

    /// How a stage's set is computed, and its value.
    pub fn equation(&self, stage: &Stage) -> Math {
        if let Some(equation) = self.nested_equation(stage) {
            return say!(equation, symbol(" = "), self.set(&stage.states));
        }
        let set = |id| self.extension(id);
        let (cup, cap) = (symbol(" ∪ "), symbol(" ∩ "));
        let all = || Math::default().name("S");
        let without = |id| outside(set(id));
        let before = |q| pre(q, z(round(stage).unwrap_or(1).saturating_sub(1)));
        let first = round(stage) == Some(0);
        let right = match stage.operator {
            Ctl::True => all(),
            Ctl::False => symbol("∅"),
            Ctl::Atom(_) => {
                let s = Math::default().name("s");
                let labelled =
                    say!(self.math(stage.subformula), symbol(" ∈ "), "L", group(s.clone()));
                say!(symbol("{"), s, symbol(" | "), labelled, symbol("}"))
            }
            Ctl::Not(a) => without(a),
            Ctl::And(a, b) => say!(set(a), cap, set(b)),
            Ctl::Or(a, b) => say!(set(a), cup, set(b)),
            Ctl::Implies(a, b) => say!(group(without(a)), cup, set(b)),
            Ctl::Iff(a, b) => say!(
                group(say!(set(a), cap, set(b))),
                cup,
                group(say!(group(without(a)), cap, group(without(b))))
            ),
            Ctl::Next(q, a) => pre(q, self.next_targets(q, a)),
            Ctl::WeakUntil(_, a, b) if first => say!(set(a), cup, set(b)),
            Ctl::Finally(_, a) | Ctl::Globally(_, a) if first => set(a),
            Ctl::Until(_, _, b) | Ctl::Release(_, _, b) if first => set(b),
            Ctl::Finally(q, a) => say!(set(a), cup, before(q)),
            Ctl::Globally(q, a) => say!(set(a), cap, before(q)),
            Ctl::Until(q, a, b) | Ctl::WeakUntil(q, a, b) => {
                say!(set(b), cup, group(say!(set(a), cap, before(q))))
            }
            Ctl::Release(q, a, b) => say!(set(b), cap, group(say!(set(a), cup, before(q)))),
        };
        let right = match (stage.operator, stage.operator.quantifier()) {
            (Ctl::Next(..), _) | (_, None) => right,
            (_, Some(_)) if self.fair.is_none() => right,
            (_, Some(q)) if first => self.fairly(q, right),
            (_, Some(q)) => self.fairly(q, group(right)),
        };
        let left = round(stage).map_or_else(|| set(stage.subformula), z);
        say!(left, symbol(" = "), right, symbol(" = "), self.set(&stage.states))
    }
}
