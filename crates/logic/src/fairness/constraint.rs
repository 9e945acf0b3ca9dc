//! One fairness constraint on one model.

use super::{Assumption, Strength};
use crate::{Formula, Math, Model, Node, StateId, Subformulas, Valuation, numbered};
use fixedbitset::FixedBitSet;
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// The edges that *take* a constraint, and unless it is unconditional the states that *enable* it.
///
/// It has edges since it may speak of a step, such as "this process moves". A constraint on states
/// is taken by the edges that leave them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    written: Arc<Assumption>,
    strength: Strength,
    taking: FixedBitSet,
    enabling: FixedBitSet,
}

/// How a cycle satisfies a constraint. A place is an index into the cycle.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Meeting {
    /// The edge from this place takes it.
    Taken(usize),
    /// It is weak and never taken. It is enabled at some places, but not at this one.
    Disabled(usize),
    /// It is weak or strong, and is enabled at no place.
    NeverEnabled,
}

fn leaving(model: &Model, test: impl Fn(StateId) -> bool) -> FixedBitSet {
    let mut edges = FixedBitSet::with_capacity(model.edge_count());
    let sources = model.states().filter(|&from| test(from));
    sources.for_each(|from| edges.insert_range(model.edges_from(from)));
    edges
}

impl Constraint {
    /// Unconditional, of the edges whose ends, from and to, pass `test`. `formula` is how it was written.
    pub fn new(model: &Model, formula: Formula, test: impl Fn(StateId, StateId) -> bool) -> Self {
        let edges = model.edges().enumerate().filter(|&(_, (from, to))| test(from, to));
        Self::of_edges(model, formula, edges.map(|(edge, _)| edge).collect())
    }

    /// Unconditional, of the edges that leave the states that pass `test`.
    pub fn of_states(model: &Model, formula: Formula, test: impl Fn(StateId) -> bool) -> Self {
        Self::of_edges(model, formula, leaving(model, test))
    }

    /// Unconditional, of the edges with these numbers, as [`Model::edges`] has them.
    pub fn of_edges(model: &Model, formula: Formula, mut taking: FixedBitSet) -> Self {
        taking.grow(model.edge_count());
        let (written, enabling) = (Arc::new(formula.into()), FixedBitSet::new());
        Self { written, strength: Strength::Unconditional, taking, enabling }
    }

    /// Every edge. Under this constraint alone, the fair paths are the infinite ones.
    pub fn trivial(model: &Model) -> Self {
        let mut table = Subformulas::default();
        let root = table.add(Node::True);
        Self::of_states(model, table.formula(root), |_| true)
    }

    /// What `ψ`, `G F ψ`, `F G φ → G F ψ` or `G F φ → G F ψ` means, and `None` for any other form. Both
    /// φ and ψ are propositional, but after `G F` ψ may look one step ahead, and so speak of edges.
    pub fn of_formula(model: &Model, valuation: &Valuation, formula: Formula) -> Option<Self> {
        let written = Assumption::from(formula);
        let (strength, enabled, taken) = written.parts()?;
        let part = |id| written.formula().table().formula(id);
        let taking = match valuation.satisfying(&part(taken)) {
            Some(states) => leaving(model, |state| states[state as usize]),
            None => valuation.satisfying_edges(model, &part(taken))?,
        };
        let enabling = match enabled {
            Some(enabled) => valuation.satisfying(&part(enabled))?,
            None => FixedBitSet::new(),
        };
        Some(Self { written: Arc::new(written), strength, taking, enabling })
    }

    /// Fairness of an action, which is enabled where one of its `edges` starts. There must be one.
    pub fn of_action(model: &Model, strength: Strength, edges: &[(StateId, StateId)]) -> Self {
        let names = |&(from, to): &_| [from, to].map(|state| model.name(state).to_owned());
        let written = Arc::new(Assumption::of_action(strength, edges.iter().map(names).collect()));
        let mut taking = FixedBitSet::with_capacity(model.edge_count());
        let mut enabling = FixedBitSet::with_capacity(model.state_count());
        let mut sorted = edges.to_vec();
        sorted.sort_unstable();
        for row in sorted.chunk_by(|a, b| a.0 == b.0) {
            let from = row[0].0;
            enabling.insert(from as usize);
            for (edge, &to) in model.edges_from(from).zip(model.successors(from)) {
                taking.set(edge, row.binary_search(&(from, to)).is_ok());
            }
        }
        Self { written, strength, taking, enabling }
    }

    /// The same on `model`, which is `old` with a self-loop at each dead end. Those loops take it.
    pub(crate) fn with_self_loops(&self, old: &Model, model: &Model) -> Self {
        let mut taking = leaving(model, |state| old.successors(state).is_empty());
        for state in old.states() {
            let edges = old.edges_from(state).zip(model.edges_from(state));
            edges.for_each(|(before, now)| taking.set(now, self.taking[before]));
        }
        Self { taking, ..self.clone() }
    }

    /// How it was written.
    pub fn written(&self) -> &Assumption {
        &self.written
    }

    /// See [`Assumption::formula`].
    pub fn formula(&self) -> &Formula {
        self.written.formula()
    }

    /// When it must be taken.
    pub fn strength(&self) -> Strength {
        self.strength
    }

    /// Whether it was written as one on edges, and not on states.
    pub fn names_edges(&self) -> bool {
        let mut nodes = self.formula().table().iter();
        nodes.any(|(_, node)| matches!(node, Node::Unary(crate::Unary::Next, _)))
    }

    /// Whether `state` enables it. Every state enables an unconditional one.
    #[inline]
    pub fn is_enabled(&self, state: StateId) -> bool {
        self.strength == Strength::Unconditional || self.enabling[state as usize]
    }

    /// Whether the edge from `from` to its successor number `nth` takes it.
    #[inline]
    pub fn takes(&self, model: &Model, from: StateId, nth: usize) -> bool {
        self.taking.contains(model.edges_from(from).start + nth)
    }

    /// Whether the edge from `from` to `to` takes it.
    pub fn is_taken_by(&self, model: &Model, from: StateId, to: StateId) -> bool {
        model.nth_successor(from, to).is_some_and(|nth| self.takes(model, from, nth))
    }

    /// Whether some edge from `state` takes it.
    pub fn is_taken_at(&self, model: &Model, state: StateId) -> bool {
        self.taking.contains_any_in_range(model.edges_from(state))
    }

    /// Whether that edge *meets* it: it takes it, or the constraint is weak and not enabled there. A
    /// path that meets a constraint infinitely often satisfies it. Only a strong one can be satisfied
    /// in another way.
    #[inline]
    pub fn has(&self, model: &Model, from: StateId, nth: usize) -> bool {
        self.takes(model, from, nth) || self.strength == Strength::Weak && !self.is_enabled(from)
    }

    /// The successors of `from` along the edges that meet it.
    pub fn successors(&self, model: &Model, from: StateId) -> impl Iterator<Item = StateId> {
        let successors = model.successors(from).iter().enumerate();
        successors.filter(move |&(nth, _)| self.has(model, from, nth)).map(|(_, &to)| to)
    }

    /// Whether the edge from `from` to `to` meets it.
    pub fn has_edge(&self, model: &Model, from: StateId, to: StateId) -> bool {
        model.nth_successor(from, to).is_some_and(|nth| self.has(model, from, nth))
    }

    /// Whether some edge from `state` meets it.
    pub fn is_met_at(&self, model: &Model, state: StateId) -> bool {
        self.successors(model, state).next().is_some()
    }

    /// How `cycle`, which goes on from its last state to its first, satisfies it, if it does.
    pub fn met_on(&self, model: &Model, cycle: &[StateId]) -> Option<Meeting> {
        let next = |at: usize| cycle[(at + 1) % cycle.len()];
        match (0..cycle.len()).find(|&at| self.is_taken_by(model, cycle[at], next(at))) {
            Some(at) => Some(Meeting::Taken(at)),
            None if cycle.is_empty() => None,
            None if cycle.iter().all(|&state| !self.is_enabled(state)) => {
                Some(Meeting::NeverEnabled)
            }
            None if self.strength == Strength::Strong => None,
            None => cycle.iter().position(|&state| !self.is_enabled(state)).map(Meeting::Disabled),
        }
    }

    /// `C₁`, `C₂`, …: what proofs and pictures call the constraint with this index.
    pub fn name(index: usize) -> Math {
        Math::default().operator(&numbered("C", index + 1))
    }
}
