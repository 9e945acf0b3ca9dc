//! The rules for strong fairness, which deal with a set W of states at once.
//!
//! - `AF` and `AU`: no fair path stays in W. So each one from s leaves W, at an exit, where the
//!   formula has a premise of its own. The side condition is checked by refining W's components, and
//!   the parts with their flaws are its certificate.
//! - `EG` and `ER`: W is strongly connected, so a path from s can take each of its edges again and
//!   again, and no other. That path is fair if the edges have no flaw.
//!
//! Neither rule closes a branch by a sequent lower in the tree, so induction on the tree shows them sound.

use crate::{Condition, Instance, Kernel, Refusal, Sequent};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use unfold_logic::{Model, StateId, Subgraph, breadth_first};

/// The states outside `region` that an edge leads to from inside, once each.
pub fn exits(model: &Model, region: &[StateId]) -> Vec<StateId> {
    let mut seen = FxHashSet::from_iter(region.iter().copied());
    let successors = region.iter().flat_map(|&state| model.successors(state)).copied();
    successors.filter(|&state| seen.insert(state)).collect()
}

impl Kernel<'_> {
    /// The premises from which `instance` concludes `goal` on `region`.
    pub(crate) fn apply_to_region(
        self,
        goal: &Sequent,
        instance: &Instance,
        region: &[StateId],
    ) -> Result<Vec<Sequent>, Refusal> {
        let wants_fair = instance.condition == Condition::FairRegion;
        if !region.contains(&goal.state) {
            return Err(Refusal::OutsideRegion);
        } else if wants_fair && goal.visited.contains(goal.state) {
            return Err(Refusal::Condition(Condition::Unvisited));
        }
        let parts = Subgraph::among(self.model(), region).refinement(self.kripke().fairness());
        match parts.into_iter().find(|part| part.flaw.is_none()) {
            Some(fair) if !wants_fair => return Err(Refusal::FairCycle(fair.states)),
            Some(fair) if fair.states.len() == region.len() => {}
            _ if wants_fair => return Err(Refusal::NoFairCycle(region.into())),
            _ => {}
        }
        let at = |states: Vec<StateId>, formula| {
            states.into_iter().map(move |state| Sequent::new(state, formula))
        };
        let inside = instance.throughout.map(|formula| at(region.into(), formula));
        let outside = instance.at_exits.map(|formula| at(exits(self.model(), region), formula));
        Ok(inside.into_iter().chain(outside).flatten().collect())
    }

    /// The region that a written step means. It is the states of its premises, or for a rule with exits
    /// all that the conclusion's state reaches before those.
    pub(crate) fn region_of(
        self,
        goal: &Sequent,
        instance: &Instance,
        premises: &[Sequent],
    ) -> Arc<[StateId]> {
        let Some(formula) = instance.at_exits else {
            let mut seen = FxHashSet::default();
            return premises.iter().map(|own| own.state).filter(|&at| seen.insert(at)).collect();
        };
        let exits = premises.iter().filter(|premise| premise.formula == formula);
        let exits = FxHashSet::from_iter(exits.map(|exit| exit.state));
        let onward = |at| self.model().successors(at).iter().filter(|to| !exits.contains(to));
        breadth_first(goal.state, onward).into()
    }
}
