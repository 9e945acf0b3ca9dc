//! CTL under fairness (Clarke, Emerson and Sistla, 1986).
//!
//! Only the `E` formulas are labelled; the others are their complements. Each is a least fixpoint
//! without fairness, towards a goal from which a fair path goes on: for `EF φ` the fair states with φ,
//! and for `EG φ` the fair components of the states with φ.

mod cycle;
mod prover;
mod strong;

pub(crate) use cycle::Cycles;

use crate::fixpoint::{LeastFixpoint, pre, states_where};
use crate::{Labelling, States};
use unfold_logic::Quantifier::Exists;
use unfold_logic::{Ctl, FairComponents, Id, StateId};

impl Labelling {
    /// The set of a temporal subformula with `E`, and `None` for one with `A`.
    pub(crate) fn label_fairly(&mut self, id: Id, ctl: Ctl) -> Option<States> {
        let (kripke, model) = (self.kripke(), self.model());
        let fair =
            |a| states_where(model, |state| self.satisfies(state, a) && kripke.is_fair(state));
        let goal = match ctl {
            Ctl::Next(Exists, a) => return Some(pre(model, Exists, &fair(a))),
            Ctl::Finally(Exists, goal) | Ctl::Until(Exists, _, goal) => fair(goal),
            _ => {
                let components = self.fair_components(id)?;
                states_where(model, |state| {
                    components.component(state).is_some()
                        || self.is_released(id, state) && kripke.is_fair(state)
                })
            }
        };
        self.fair_goals.insert(id, goal);
        Some(self.fair_fixpoint(id, &[])?.solve(self.model(), |_, _| {}))
    }

    /// For `EG φ` and `E[ψ R φ]`: φ.
    pub(crate) fn kept(&self, id: Id) -> Option<Id> {
        match self.form.table().ctl(id)? {
            Ctl::Globally(Exists, kept) | Ctl::Release(Exists, _, kept) => Some(kept),
            _ => None,
        }
    }

    /// For `EG` and `ER`: the fair components in which a path that satisfies it can stay.
    pub(crate) fn fair_components(&self, id: Id) -> Option<FairComponents> {
        let kept = self.kept(id)?;
        // A branch that awaits constraints ends at a release, while a region may have one.
        let may_pass = |state| self.is_strong() || !self.is_released(id, state);
        let stays = |state: StateId| self.satisfies(state, kept) && may_pass(state);
        Some(self.kripke().fairness().components(self.model(), stays))
    }

    pub(crate) fn fair_fixpoint<'a>(
        &'a self,
        id: Id,
        excluded: &'a [StateId],
    ) -> Option<LeastFixpoint<'a>> {
        let goal = self.fair_goals.get(&id)?;
        let hold = match self.form.table().ctl(id)? {
            Ctl::Until(_, hold, _) => Some(hold),
            _ => self.kept(id),
        };
        Some(LeastFixpoint {
            quantifier: Exists,
            hold: hold.map(|a| self.states(a)),
            goal,
            excluded,
        })
    }
}
