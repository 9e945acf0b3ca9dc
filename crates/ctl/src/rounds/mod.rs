//! The labelling algorithm as the textbook tells it, for watching: the formula as it was written,
//! one subformula and one round at a time. It is quadratic or worse, and meant for small models.

mod nested;

use crate::States;
use crate::fixpoint::{complement, everything, nothing, pre, states_where};
use unfold_logic::Quantifier::{self, All, Exists};
use unfold_logic::{Ctl, Formula, Id, Kripke, Logic, Subformulas};

/// Where in the work on a subformula a stage is. Round 0 of a fixpoint is its first guess, and the
/// last round changes nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Phase {
    /// The subformula takes no fixpoint.
    Direct,
    Round(u32),
    /// A round of the outer one of the nested fixpoints for fair paths.
    Outer(u32),
    /// After that outer round: a round of the inner fixpoint for one constraint. Its last round is
    /// left out.
    Inner {
        outer: u32,
        constraint: usize,
        round: u32,
        is_last: bool,
    },
    /// `AF` and `AU` under fairness: the states outside the nested fixpoint of their dual.
    Complement,
}

/// The set that the algorithm has after one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stage {
    pub subformula: Id,
    /// Its outermost operator.
    pub operator: Ctl,
    pub phase: Phase,
    pub states: States,
    /// The set of the round before, in the same fixpoint.
    pub previous: Option<States>,
    /// Whether this is the subformula's final set.
    pub settled: bool,
}

/// A whole run.
pub struct Stages {
    /// The formula's subformulas, after `fair`.
    pub table: Subformulas,
    /// Under fairness: `EG ⊤`, which holds where a fair path starts.
    pub fair: Option<Id>,
    pub stages: Vec<Stage>,
}

/// Z = sure ∪ (may ∩ pre(Z)), least or greatest.
struct Fixpoint {
    quantifier: Quantifier,
    sure: States,
    may: States,
    is_greatest: bool,
}

/// The sets of one subformula's stages. The last is its final set.
#[derive(Default)]
struct Trace(Vec<(Phase, States, Option<States>)>);

impl Trace {
    fn direct(states: States) -> Self {
        Self(vec![(Phase::Direct, states, None)])
    }
}

impl Fixpoint {
    fn trace(&self, kripke: &Kripke) -> Trace {
        let mut states = if self.is_greatest { &self.sure | &self.may } else { self.sure.clone() };
        let mut trace = Trace(vec![(Phase::Round(0), states.clone(), None)]);
        for round in 1.. {
            let next = &self.sure | &(&self.may & &pre(kripke.model(), self.quantifier, &states));
            trace.0.push((Phase::Round(round), next.clone(), Some(states.clone())));
            if std::mem::replace(&mut states, next) == states {
                break;
            }
        }
        trace
    }

    /// The same over fair paths, which start at the states `fair`.
    fn fair_trace(mut self, kripke: &Kripke, fair: &States) -> Trace {
        match (self.quantifier, self.is_greatest) {
            (Exists, false) => self.sure &= fair,
            (All, true) => self.sure |= complement(fair.clone()),
            (Exists, true) => return nested::trace(kripke, &(&self.sure & fair), &self.may),
            (All, false) => {
                // A path fails if it avoids the goal for ever, or until it may not go on.
                let avoiding = complement(self.sure);
                let stuck = &(&avoiding & &complement(self.may)) & fair;
                let mut trace = nested::trace(kripke, &stuck, &avoiding);
                let failing = trace.0[trace.0.len() - 1].1.clone();
                trace.0.push((Phase::Complement, complement(failing), None));
                return trace;
            }
        }
        self.trace(kripke)
    }
}

/// `None` for a formula that is not CTL.
pub fn stages(kripke: &Kripke, formula: &Formula) -> Option<Stages> {
    if !matches!(formula.logic(), Logic::Propositional | Logic::Ctl) {
        return None;
    }
    let mut table = Subformulas::default();
    let fair = (!kripke.fairness().is_empty()).then(|| {
        let top = table.add_ctl(Ctl::True);
        table.add_ctl(Ctl::Globally(Exists, top))
    });
    table.import(formula.table(), formula.root());
    let mut stages = Vec::new();
    let mut sets = vec![nothing(kripke.model()); table.len()];
    for (subformula, operator) in table.ctl_subformulas() {
        let fair = fair.map(|fair| &sets[fair.index()]);
        let Trace(trace) = label(kripke, &table, operator, &sets, fair);
        let last = trace.len() - 1;
        sets[subformula.index()] = trace[last].1.clone();
        stages.extend(trace.into_iter().enumerate().map(|(at, (phase, states, previous))| Stage {
            subformula,
            operator,
            phase,
            states,
            previous,
            settled: at == last,
        }));
    }
    Some(Stages { table, fair, stages })
}

fn label(
    kripke: &Kripke,
    table: &Subformulas,
    ctl: Ctl,
    sets: &[States],
    fair: Option<&States>,
) -> Trace {
    let model = kripke.model();
    let set = |id: Id| sets[id.index()].clone();
    let fixpoint = |is_greatest, quantifier, sure, may| {
        let fixpoint = Fixpoint { quantifier, sure, may, is_greatest };
        match fair {
            Some(fair) => fixpoint.fair_trace(kripke, fair),
            None => fixpoint.trace(kripke),
        }
    };
    Trace::direct(match ctl {
        Ctl::True => everything(model),
        Ctl::False => nothing(model),
        Ctl::Atom(p) => states_where(model, |s| kripke.valuation().is_true(table.name(p), s)),
        Ctl::Not(a) => complement(set(a)),
        Ctl::And(a, b) => &set(a) & &set(b),
        Ctl::Or(a, b) => &set(a) | &set(b),
        Ctl::Implies(a, b) => &complement(set(a)) | &set(b),
        Ctl::Iff(a, b) => complement(&set(a) ^ &set(b)),
        Ctl::Next(q, a) => pre(model, q, &next_targets(q, set(a), fair)),
        Ctl::Finally(q, a) => return fixpoint(false, q, set(a), everything(model)),
        Ctl::Until(q, a, b) => return fixpoint(false, q, set(b), set(a)),
        Ctl::Globally(q, a) => return fixpoint(true, q, nothing(model), set(a)),
        Ctl::WeakUntil(q, a, b) => return fixpoint(true, q, set(b), set(a)),
        Ctl::Release(q, a, b) => return fixpoint(true, q, &set(a) & &set(b), set(b)),
    })
}

/// The successors that will do for `QX φ`, given the states with φ and those with a fair path.
pub fn next_targets(quantifier: Quantifier, states: States, fair: Option<&States>) -> States {
    match (quantifier, fair) {
        (_, None) => states,
        (Exists, Some(fair)) => &states & fair,
        (All, Some(fair)) => &states | &complement(fair.clone()),
    }
}
