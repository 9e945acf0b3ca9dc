//! Labels on a few states of a model that is too large to list.
//!
//! Those states cannot decide a temporal subformula, so its set is given. They can still show that an `E`
//! holds, once they have a path that does. So witnesses and reasons are read off them as off any model, and
//! all that they tell of a path has been found again here.

use crate::fixpoint::{complement, states_where};
use crate::{Error, Labelling};
use unfold_logic::{Ctl, Formula, Id, Kripke, Quantifier, StateId};

impl Labelling {
    /// `given` has the values of the normal form's subformulas that start with `E`.
    pub fn of_excerpt(
        kripke: &Kripke,
        formula: &Formula,
        given: &dyn Fn(Id, StateId) -> bool,
    ) -> Result<Self, Error> {
        Self::build(kripke, formula, &mut |labelling, id| {
            let id = match labelling.form.table().ctl(id).and_then(Ctl::quantifier) {
                Some(Quantifier::Exists) => id,
                Some(Quantifier::All) => labelling.form.dual(id),
                None => return,
            };
            let set = states_where(labelling.model(), |state| given(id, state));
            labelling.sets[labelling.form.dual(id).index()] = complement(set.clone());
            labelling.shown.insert(id, std::mem::replace(&mut labelling.sets[id.index()], set));
        })
    }

    /// Whether the model has the path for a true subformula that starts with `E`. A whole one always has.
    pub fn shows(&self, state: StateId, id: Id) -> bool {
        self.shown.get(&id).is_none_or(|shown| shown.contains(state as usize))
    }

    /// Follows the proof at `start` along its first path. Gives the state and the subformula for which the
    /// model lacks a path, if there is one, and otherwise the state where the proof's path ends, unless it loops.
    pub fn follow_excerpt(&self, start: StateId) -> Result<Option<StateId>, (StateId, Id)> {
        let (table, mut state) = (self.form.table(), start);
        let mut stack =
            Vec::from_iter(self.kripke().is_fair(start).then(|| self.root(start).formula));
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(id) = stack.pop() {
            let rule = self
                .first_rule(state, id)
                .filter(|_| self.is_temporal(id) && seen.insert((state, id)));
            let Some(instance) = rule.and_then(|rule| rule.instance(table, id)) else { continue };
            let Some(onward) = instance.onward else {
                stack.extend(instance.here.into_iter().rev());
                continue;
            };
            if onward.quantifier == Quantifier::All {
                break;
            } else if !self.shows(state, id) {
                return Err((state, id));
            }
            let path = match table.ctl(id) {
                Some(Ctl::Next(..)) => {
                    Vec::from_iter(self.first_step(state, id).and_then(|own| own.successor))
                }
                _ if self.kept(id).is_some() => self.walk(id, state).to_vec(),
                _ => self.shortest_path(id, state),
            };
            (state, stack) = (path[path.len() - 1], vec![onward.formula]);
            if self.kept(id).is_some() && !self.is_released(id, state) {
                return Ok(None);
            }
        }
        Ok(Some(state))
    }
}
