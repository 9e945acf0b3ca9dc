//! The labelling algorithm as the textbook tells it, for watching: the formula as it was written,
//! one subformula and one round at a time. It is quadratic or worse, and meant for small models.
//!
//! Under fairness it first finds Fair, the states with a fair path. It then goes on as if the others
//! were not there, so no later set has one.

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
    /// Under strong fairness, after the outer rounds: a round of the least fixpoint that adds the states
    /// on the way to those that are left.
    Approach(u32),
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

/// pre∀ or pre∃ in the model that has only the states `all`.
fn pre_among(kripke: &Kripke, all: &States, quantifier: Quantifier, set: &States) -> States {
    let targets = if quantifier == All { set | &complement(all.clone()) } else { set.clone() };
    all & &pre(kripke.model(), quantifier, &targets)
}

impl Fixpoint {
    /// Its rounds on the states `all`, each as the `phase` with its number.
    fn rounds(&self, kripke: &Kripke, all: &States, phase: fn(u32) -> Phase) -> Trace {
        let mut states = if self.is_greatest { &self.sure | &self.may } else { self.sure.clone() };
        let mut trace = Trace(vec![(phase(0), states.clone(), None)]);
        for round in 1.. {
            let before = pre_among(kripke, all, self.quantifier, &states);
            let next = &self.sure | &(&self.may & &before);
            trace.0.push((phase(round), next.clone(), Some(states.clone())));
            if std::mem::replace(&mut states, next) == states {
                break;
            }
        }
        trace
    }

    /// Where a fair path starts at each of `all`, only what a path does for ever needs more.
    fn trace(self, kripke: &Kripke, all: &States) -> Trace {
        let without = |states: &States| all & &complement(states.clone());
        match (self.quantifier, self.is_greatest) {
            _ if kripke.fairness().is_empty() => self.rounds(kripke, all, Phase::Round),
            (Exists, false) | (All, true) => self.rounds(kripke, all, Phase::Round),
            (Exists, true) => nested::trace(kripke, &self.sure, &self.may),
            (All, false) => {
                // A path fails if it avoids the goal for ever, or until it may not go on.
                let avoiding = without(&self.sure);
                let mut trace =
                    nested::trace(kripke, &(&avoiding & &without(&self.may)), &avoiding);
                let holding = without(&trace.0[trace.0.len() - 1].1);
                trace.0.push((Phase::Complement, holding, None));
                trace
            }
        }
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
    let mut all = everything(kripke.model());
    for (subformula, operator) in table.ctl_subformulas() {
        let Trace(trace) = label(kripke, &table, operator, &sets, &all);
        let last = trace.len() - 1;
        sets[subformula.index()] = trace[last].1.clone();
        if Some(subformula) == fair {
            all = trace[last].1.clone();
        }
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

/// `all` are the states that count.
fn label(kripke: &Kripke, table: &Subformulas, ctl: Ctl, sets: &[States], all: &States) -> Trace {
    let model = kripke.model();
    let (set, not) = (|id: Id| all & &sets[id.index()], |states| all & &complement(states));
    let fixpoint = |is_greatest, quantifier, sure, may| {
        Fixpoint { quantifier, sure, may, is_greatest }.trace(kripke, all)
    };
    Trace::direct(match ctl {
        Ctl::True => all.clone(),
        Ctl::False => nothing(model),
        Ctl::Atom(p) => {
            all & &states_where(model, |s| kripke.valuation().is_true(table.name(p), s))
        }
        Ctl::Not(a) => not(set(a)),
        Ctl::And(a, b) => &set(a) & &set(b),
        Ctl::Or(a, b) => &set(a) | &set(b),
        Ctl::Implies(a, b) => &not(set(a)) | &set(b),
        Ctl::Iff(a, b) => not(&set(a) ^ &set(b)),
        Ctl::Next(q, a) => pre_among(kripke, all, q, &set(a)),
        Ctl::Finally(q, a) => return fixpoint(false, q, set(a), all.clone()),
        Ctl::Until(q, a, b) => return fixpoint(false, q, set(b), set(a)),
        Ctl::Globally(q, a) => return fixpoint(true, q, nothing(model), set(a)),
        Ctl::WeakUntil(q, a, b) => return fixpoint(true, q, set(b), set(a)),
        Ctl::Release(q, a, b) => return fixpoint(true, q, &set(a) & &set(b), set(b)),
    })
}
