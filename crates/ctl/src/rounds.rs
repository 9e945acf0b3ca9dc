//! The labelling algorithm as the textbook tells it, for watching: the formula as it was written,
//! one subformula and one round at a time. It is quadratic, and meant for small models.

use crate::States;
use crate::fixpoint::{complement, everything, nothing, pre, states_where};
use unfold_logic::{Ctl, Formula, Id, Kripke, Logic, Quantifier};

/// The set that a subformula has after one step of the algorithm.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    pub subformula: Id,
    /// Its outermost operator.
    pub operator: Ctl,
    /// For a fixpoint: 0 for its first guess, then each round. The last round changes nothing.
    pub round: Option<u32>,
    pub states: States,
    /// Whether this is the subformula's final set.
    pub settled: bool,
}

/// The part of Z = sure ∪ (may ∩ pre(Z)) that makes it a fixpoint.
struct Recursion {
    quantifier: Quantifier,
    may: States,
    is_greatest: bool,
}

/// Every stage in order; or `None` for a formula that is not CTL, and under fairness constraints.
pub fn stages(kripke: &Kripke, formula: &Formula) -> Option<Vec<Stage>> {
    let is_ctl = matches!(formula.logic(), Logic::Propositional | Logic::Ctl);
    if !is_ctl || !kripke.fairness().is_empty() {
        return None;
    }
    let (model, table) = (kripke.model(), formula.table());
    let mut stages = Vec::new();
    let mut sets = vec![States::new(); table.len()];
    for (subformula, ctl) in table.ctl_subformulas() {
        let set = |id: Id| sets[id.index()].clone();
        let both = |a: Id, b: Id, test: fn(bool, bool) -> bool| {
            states_where(model, |s| test(sets[a.index()][s as usize], sets[b.index()][s as usize]))
        };
        let least = |quantifier, may| Some(Recursion { quantifier, may, is_greatest: false });
        let greatest = |quantifier, may| Some(Recursion { quantifier, may, is_greatest: true });
        let (sure, recursion) = match ctl {
            Ctl::True => (everything(model), None),
            Ctl::False => (nothing(model), None),
            Ctl::Atom(p) => {
                (states_where(model, |s| kripke.valuation().is_true(table.name(p), s)), None)
            }
            Ctl::Not(a) => (complement(set(a)), None),
            Ctl::And(a, b) => (both(a, b, |a, b| a && b), None),
            Ctl::Or(a, b) => (both(a, b, |a, b| a || b), None),
            Ctl::Implies(a, b) => (both(a, b, |a, b| !a || b), None),
            Ctl::Iff(a, b) => (both(a, b, |a, b| a == b), None),
            Ctl::Next(q, a) => (pre(model, q, &set(a)), None),
            Ctl::Finally(q, a) => (set(a), least(q, everything(model))),
            Ctl::Globally(q, a) => (nothing(model), greatest(q, set(a))),
            Ctl::Until(q, a, b) => (set(b), least(q, set(a))),
            Ctl::WeakUntil(q, a, b) => (set(b), greatest(q, set(a))),
            Ctl::Release(q, a, b) => (both(a, b, |a, b| a && b), greatest(q, set(b))),
        };
        let mut states = sure.clone();
        let mut round = None;
        if let Some(Recursion { quantifier, may, is_greatest }) = recursion {
            if is_greatest {
                states.union_with(&may);
            }
            for number in 0.. {
                let mut next = pre(model, quantifier, &states);
                next.intersect_with(&may);
                next.union_with(&sure);
                stages.push(Stage {
                    subformula,
                    operator: ctl,
                    round: Some(number),
                    states: states.clone(),
                    settled: false,
                });
                if next == states {
                    round = Some(number + 1);
                    break;
                }
                states = next;
            }
        }
        stages.push(Stage {
            subformula,
            operator: ctl,
            round,
            states: states.clone(),
            settled: true,
        });
        sets[subformula.index()] = states;
    }
    Some(stages)
}
