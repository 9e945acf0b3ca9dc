//! Kripke structures: all that an engine is told about a system.

use crate::{Fairness, Formula, Model, Reads, StateId, Valuation};
use std::sync::Arc;

/// A model with its initial states, its fairness constraints, and the meaning of some atoms.
///
/// The parts are shared, so one with other initial states or constraints costs no copy of the
/// model. A formula holds in the structure when it holds at every initial state from which a
/// fair path starts.
#[derive(Clone, Debug)]
pub struct Kripke {
    model: Arc<Model>,
    initial: Arc<[StateId]>,
    fairness: Fairness,
    valuation: Arc<Valuation>,
}

impl Kripke {
    /// A structure without fairness constraints.
    ///
    /// # Panics
    /// If there is no initial state.
    pub fn new(model: Arc<Model>, initial: &[StateId], valuation: Valuation) -> Self {
        assert!(!initial.is_empty(), "a Kripke structure needs an initial state");
        Self {
            model,
            initial: initial.into(),
            fairness: Fairness::default(),
            valuation: valuation.into(),
        }
    }

    /// The structure with one initial state in which the atoms of `formula` are the model's labels.
    pub fn labelled(model: Arc<Model>, start: StateId, formula: &Formula) -> Self {
        let valuation = Valuation::of_labels(&model, formula.table().names());
        Self::new(model, &[start], valuation)
    }

    /// The same structure with `state` as its only initial state.
    #[must_use]
    pub fn starting_at(&self, state: StateId) -> Self {
        Self { initial: [state].into(), ..self.clone() }
    }

    /// The same model and constraints, with other initial states and other atoms.
    #[must_use]
    pub fn relabelled(&self, initial: &[StateId], valuation: Valuation) -> Self {
        Self::new(Arc::clone(&self.model), initial, valuation).with_fairness(self.fairness.clone())
    }

    /// The same structure with these fairness constraints, which were made for its model.
    #[must_use]
    pub fn with_fairness(&self, fairness: Fairness) -> Self {
        Self { fairness, ..self.clone() }
    }

    /// The same structure as a part of a larger one, in which those that pass `test` have a fair path.
    #[must_use]
    pub fn with_fair_states(&self, test: impl Fn(StateId) -> bool) -> Self {
        let mut states = fixedbitset::FixedBitSet::with_capacity(self.model.state_count());
        states.extend(self.model.states().filter(|&state| test(state)).map(|state| state as usize));
        self.with_fairness(self.fairness.with_fair_states(states))
    }

    /// The same structure, whose states are [labelled](Model::showing) by the variables that these atoms read.
    #[must_use]
    pub fn showing(&self, reads: Reads) -> Self {
        Self { model: self.model.showing(reads).into(), ..self.clone() }
    }

    /// The same structure with a self-loop at each dead end, which meets every constraint.
    #[must_use]
    pub fn without_dead_ends(&self) -> Self {
        let (old, model) = (&self.model, Arc::new(self.model.without_dead_ends()));
        let extended =
            self.fairness.iter().map(|constraint| constraint.with_self_loops(old, &model));
        Self { fairness: extended.collect(), model, ..self.clone() }
    }

    /// The states and edges.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// The initial states: at least one.
    pub fn initial(&self) -> &[StateId] {
        &self.initial
    }

    /// The constraints. If there are any, only fair paths count.
    pub fn fairness(&self) -> &Fairness {
        &self.fairness
    }

    /// Whether `state` counts: there are no constraints, or a fair path starts there. With
    /// constraints, the first call takes a pass over the model for each.
    #[inline]
    pub fn is_fair(&self, state: StateId) -> bool {
        self.fairness.is_empty() || self.fairness.fair_states(&self.model)[state as usize]
    }

    /// The states that count and that can be reached from `starts`, nearest first.
    pub fn fairly_reachable(&self, starts: &[StateId]) -> Vec<StateId> {
        let mut reached = self.model.reachable(starts);
        reached.retain(|&state| self.is_fair(state));
        reached
    }

    /// Where each atom is true.
    pub fn valuation(&self) -> &Valuation {
        &self.valuation
    }

    /// The states without a successor that an initial state reaches, nearest first.
    pub fn dead_ends(&self) -> Vec<StateId> {
        let is_dead_end = |&state: &StateId| self.model.successors(state).is_empty();
        // Most models have none at all, which one pass in order shows sooner than a search.
        if !self.model.states().any(|state| is_dead_end(&state)) {
            return Vec::new();
        }
        self.model.reachable(&self.initial).into_iter().filter(is_dead_end).collect()
    }
}
