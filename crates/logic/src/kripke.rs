//! Kripke structures: all that an engine is told about a system.

use crate::{Formula, Model, StateId, Valuation};
use fixedbitset::FixedBitSet;
use std::sync::Arc;

/// A model with its initial states, its fairness constraints, and the meaning of some atoms.
///
/// The parts are shared, so one with other initial states or constraints costs no copy of the
/// model. A formula holds in the structure when it holds at every initial state.
#[derive(Clone, Debug)]
pub struct Kripke {
    model: Arc<Model>,
    initial: Arc<[StateId]>,
    fairness: Arc<[EdgeSet]>,
    valuation: Arc<Valuation>,
}

impl Kripke {
    /// A structure without fairness constraints.
    ///
    /// # Panics
    /// If there is no initial state.
    pub fn new(model: Arc<Model>, initial: &[StateId], valuation: Valuation) -> Self {
        assert!(!initial.is_empty(), "a Kripke structure needs an initial state");
        Self { model, initial: initial.into(), fairness: [].into(), valuation: valuation.into() }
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

    /// The same structure with these fairness constraints.
    #[must_use]
    pub fn with_fairness(&self, constraints: Vec<EdgeSet>) -> Self {
        Self { fairness: constraints.into(), ..self.clone() }
    }

    /// The states and edges.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// The initial states: at least one.
    pub fn initial(&self) -> &[StateId] {
        &self.initial
    }

    /// A path is fair when it takes an edge of each of these sets infinitely often. An engine that
    /// cannot restrict itself to fair paths must refuse a structure that has any.
    pub fn fairness(&self) -> &[EdgeSet] {
        &self.fairness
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

/// A set of a model's edges. A fairness constraint is one, since it may speak of a step, such as
/// "this process moves", and not only of a state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct EdgeSet(FixedBitSet);

impl EdgeSet {
    /// The edges whose ends, from and to, pass `test`. For a constraint on states, it looks at the
    /// first only.
    pub fn new(model: &Model, test: impl Fn(StateId, StateId) -> bool) -> Self {
        let mut edges = FixedBitSet::with_capacity(model.edge_count());
        for from in model.states() {
            for (edge, &to) in model.edges_from(from).zip(model.successors(from)) {
                edges.set(edge, test(from, to));
            }
        }
        Self(edges)
    }

    /// The successors of `from` along the edges of this set, which was made for `model`.
    pub fn successors(&self, model: &Model, from: StateId) -> impl Iterator<Item = StateId> {
        let edges = model.edges_from(from).zip(model.successors(from));
        edges.filter(|&(edge, _)| self.0.contains(edge)).map(|(_, &to)| to)
    }
}
