//! The states that satisfy each subformula.

use crate::States;
use crate::fixpoint::{LeastFixpoint, complement, everything, nothing, pre};
use crate::memo::Memo;
use rustc_hash::FxHashMap;
use std::fmt;
use unfold_kernel::{Kernel, NormalForm};
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{Ctl, Formula, Id, Kripke, Model, StateId};

/// The work of a pass over the model, for each state. An edge is one unit.
const STATE_WORK: u64 = 12;

/// The work of any subformula, beside a unit for every 16 states.
const SUBFORMULA_WORK: u64 = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Error {
    NotCtl,
    Budget(Exceeded),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotCtl => f.write_str("this is not a CTL formula"),
            Self::Budget(limit) => {
                write!(f, "no answer within the budget of {limit}; try a smaller formula")
            }
        }
    }
}

impl std::error::Error for Error {}

/// The work of one temporal operator. Under fairness it may need the components too, and those a
/// round of refinement for each strong constraint.
pub(crate) fn pass_work(kripke: &Kripke) -> u64 {
    let model = kripke.model();
    let once = STATE_WORK * model.state_count() as u64 + model.edge_count() as u64;
    if kripke.fairness().is_empty() {
        once
    } else {
        (2 + kripke.fairness().strong_count() as u64) * once
    }
}

/// A model labelled with the subformulas of a formula's normal form, and of its dual.
pub struct Labelling {
    kripke: Kripke,
    pub(crate) form: NormalForm,
    /// By subformula. Those of path formulas, such as the `G p` in `AG p`, stay empty.
    pub(crate) sets: Vec<States>,
    /// On an [excerpt](Self::of_excerpt), by subformula with `E`: the states whose path it has.
    pub(crate) shown: FxHashMap<Id, States>,
    /// Under fairness, by subformula: where the witnesses of an `E` fixpoint lead.
    pub(crate) fair_goals: FxHashMap<Id, States>,
    /// How deeply temporal operators nest in each subformula.
    pub(crate) depths: Vec<u32>,
    pub(crate) memo: Memo,
}

impl Labelling {
    /// Takes time linear in the model, in the formula and in the number of constraints. `progress`
    /// gets the fraction done.
    pub fn new(
        kripke: &Kripke,
        formula: &Formula,
        progress: &mut dyn FnMut(f32),
    ) -> Result<Self, Error> {
        Self::build(kripke, formula, &mut |own, id| {
            progress(id.index() as f32 / own.sets.len() as f32)
        })
    }

    /// `labelled` is called once for each pair of duals, when it has its sets.
    pub(crate) fn build(
        kripke: &Kripke,
        formula: &Formula,
        labelled: &mut dyn FnMut(&mut Self, Id),
    ) -> Result<Self, Error> {
        let form = NormalForm::new(formula).ok_or(Error::NotCtl)?;
        let subformulas: Vec<(Id, Ctl)> = form.table().ctl_subformulas().collect();
        budget::metered(|| {
            let states = kripke.model().state_count();
            budget::hold(subformulas.len().saturating_mul(states / 8))?;
            // Of two duals, only one is computed.
            let passes =
                subformulas.iter().filter(|(_, ctl)| ctl.quantifier().is_some()).count() / 2;
            let sets = subformulas.len() as u64 * (SUBFORMULA_WORK + states as u64 / 16);
            budget::spend(sets + passes as u64 * pass_work(kripke))
        })
        .map_err(Error::Budget)?;
        let count = form.table().len();
        let mut depths = vec![0; count];
        for (id, ctl) in &subformulas {
            let below = ctl.operands().map(|operand| depths[operand.index()]).max().unwrap_or(0);
            depths[id.index()] = below + u32::from(ctl.quantifier().is_some());
        }
        let (sets, fair_goals, memo) =
            (vec![States::new(); count], FxHashMap::default(), Memo::default());
        let mut labelling = Self {
            kripke: kripke.clone(),
            form,
            sets,
            shown: FxHashMap::default(),
            fair_goals,
            depths,
            memo,
        };
        for (id, ctl) in subformulas {
            let set = match ctl.quantifier() {
                Some(_) if labelling.has_constraints() => labelling.label_fairly(id, ctl),
                _ => labelling.label(id, ctl),
            };
            if let Some(set) = set {
                labelling.sets[labelling.form.dual(id).index()] = complement(set.clone());
                labelling.sets[id.index()] = set;
                labelled(&mut labelling, id);
            }
        }
        Ok(labelling)
    }

    /// The set for one of each pair of duals, and `None` for the other.
    fn label(&self, id: Id, ctl: Ctl) -> Option<States> {
        let model = self.model();
        Some(match ctl {
            Ctl::True => everything(model),
            Ctl::Atom(symbol) => {
                let states = self.kripke.valuation().states(self.form.table().name(symbol));
                let mut set = nothing(model);
                set.extend(states.iter().map(|&state| state as usize));
                set
            }
            Ctl::And(a, b) => {
                let mut set = self.states(a).clone();
                set.intersect_with(self.states(b));
                set
            }
            Ctl::Next(q, a) if id < self.form.dual(id) => pre(model, q, self.states(a)),
            Ctl::Finally(..) | Ctl::Until(..) => {
                self.least_fixpoint(id, &[])?.solve(model, |_, _| {})
            }
            Ctl::False
            | Ctl::Not(_)
            | Ctl::Or(..)
            | Ctl::Next(..)
            | Ctl::Globally(..)
            | Ctl::Release(..) => return None,
            Ctl::Implies(..) | Ctl::Iff(..) | Ctl::WeakUntil(..) => {
                unreachable!("{ctl:?} is not in normal form")
            }
        })
    }

    /// The fixpoint of an `F` or `U` subformula, and `None` for any other. Under fairness, it is
    /// the `E` fixpoints that have one.
    pub(crate) fn least_fixpoint<'a>(
        &'a self,
        id: Id,
        excluded: &'a [StateId],
    ) -> Option<LeastFixpoint<'a>> {
        if self.has_constraints() {
            return self.fair_fixpoint(id, excluded);
        }
        let (quantifier, hold, goal) = match self.form.table().ctl(id)? {
            Ctl::Finally(q, a) => (q, None, a),
            Ctl::Until(q, a, b) => (q, Some(self.states(a)), b),
            _ => return None,
        };
        Some(LeastFixpoint { quantifier, hold, goal: self.states(goal), excluded })
    }

    pub fn kripke(&self) -> &Kripke {
        &self.kripke
    }

    pub fn has_constraints(&self) -> bool {
        !self.kripke.fairness().is_empty()
    }

    pub fn model(&self) -> &Model {
        self.kripke.model()
    }

    pub fn form(&self) -> &NormalForm {
        &self.form
    }

    pub fn kernel(&self) -> Kernel<'_> {
        Kernel::new(&self.kripke, self.form.table())
    }

    /// The states that satisfy a subformula of the normal form. Where no fair path starts, every `A`
    /// formula holds and no `E` formula does.
    pub fn states(&self, id: Id) -> &States {
        &self.sets[id.index()]
    }

    pub fn satisfies(&self, state: StateId, id: Id) -> bool {
        self.states(id).contains(state as usize)
    }

    /// Whether a subformula of the normal form has a temporal operator.
    pub fn is_temporal(&self, id: Id) -> bool {
        self.form.is_temporal(id)
    }

    /// Whether the formula holds at `state`, as any does where no fair path starts.
    pub fn holds(&self, state: StateId) -> bool {
        self.satisfies(state, self.form.goal(true)) || !self.kripke.is_fair(state)
    }
}
