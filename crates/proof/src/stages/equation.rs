//! The set equation of a stage.

use super::Run;
use crate::say;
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

/// The same for the fixpoint that follows the nested one.
pub(super) fn x(round: u32) -> Math {
    Math::default().name("X").subscript(say!(round.to_string()))
}

/// The round of a fixpoint that is not nested.
pub(super) fn round(stage: &Stage) -> Option<u32> {
    if let Phase::Round(round) = stage.phase { Some(round) } else { None }
}

pub(super) fn group(inner: Math) -> Math {
    say!(symbol("("), inner, symbol(")"))
}

pub(super) fn pre(quantifier: Quantifier, set: Math) -> Math {
    say!(say!("pre").subscript(say!(quantifier.letter())), group(set))
}

impl Run {
    /// ⟦φ⟧
    pub(super) fn extension(&self, id: Id) -> Math {
        say!(symbol("⟦"), self.math(id), symbol("⟧"))
    }

    /// The states that count when a subformula has its turn: `S`, or `Fair` once that has been found.
    pub(super) fn all(&self, id: Id) -> Math {
        if self.is_after_fair(id) { say!("Fair") } else { Math::default().name("S") }
    }

    /// `S ∖ set`, within the work on a subformula.
    pub(super) fn outside(&self, id: Id, set: Math) -> Math {
        say!(self.all(id), symbol(" ∖ "), set)
    }

    pub(super) fn set(&self, states: &States) -> Math {
        let names = states.ones().map(|state| self.model().short_label(state as StateId));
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
        let all = || self.all(stage.subformula);
        let without = |id| self.outside(stage.subformula, set(id));
        let before = |q| pre(q, z(round(stage).unwrap_or(1).saturating_sub(1)));
        let first = round(stage) == Some(0);
        let right = match stage.operator {
            Ctl::True => all(),
            Ctl::False => symbol("∅"),
            Ctl::Atom(_) => {
                let s = Math::default().name("s");
                let labelled =
                    say!(self.math(stage.subformula), symbol(" ∈ "), "L", group(s.clone()));
                let s = if self.fair.is_some() { say!(s, symbol(" ∈ "), all()) } else { s };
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
            Ctl::Next(q, a) => pre(q, set(a)),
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
        let left = round(stage).map_or_else(|| set(stage.subformula), z);
        say!(left, symbol(" = "), right, symbol(" = "), self.set(&stage.states))
    }
}
