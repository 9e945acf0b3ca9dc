//! Fairness constraints, and the cycles and states that they leave.
//!
//! A path is fair when it is infinite and takes an edge of every constraint infinitely often. Such a
//! path ends up within one strongly connected component. So a state has one exactly if it reaches a
//! *fair component*: one with an inner edge of every constraint (Clarke, Emerson and Sistla, 1986).

use crate::{Formula, Math, Model, Node, StateId, Subformulas, numbered, strong_components};
use fixedbitset::FixedBitSet;
use std::sync::{Arc, OnceLock};

/// A set of a model's edges, since a constraint may speak of a step, such as "this process moves".
/// A constraint on states is the edges that leave them.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint {
    formula: Formula,
    edges: FixedBitSet,
}

impl Constraint {
    /// The edges whose ends, from and to, pass `test`. `formula` is how it was written.
    pub fn new(model: &Model, formula: Formula, test: impl Fn(StateId, StateId) -> bool) -> Self {
        let mut edges = FixedBitSet::with_capacity(model.edge_count());
        for from in model.states() {
            for (edge, &to) in model.edges_from(from).zip(model.successors(from)) {
                edges.set(edge, test(from, to));
            }
        }
        Self { formula, edges }
    }

    /// The edges that leave the states that pass `test`.
    pub fn of_states(model: &Model, formula: Formula, test: impl Fn(StateId) -> bool) -> Self {
        let mut edges = FixedBitSet::with_capacity(model.edge_count());
        model
            .states()
            .filter(|&from| test(from))
            .for_each(|from| edges.insert_range(model.edges_from(from)));
        Self { formula, edges }
    }

    /// The edges with these numbers. Edges are numbered state by state, in the order of successors.
    pub fn of_edges(model: &Model, formula: Formula, mut edges: FixedBitSet) -> Self {
        edges.grow(model.edge_count());
        Self { formula, edges }
    }

    /// Every edge. Under this constraint alone, the fair paths are the infinite ones.
    pub fn trivial(model: &Model) -> Self {
        let mut table = Subformulas::default();
        let root = table.add(Node::True);
        Self::of_states(model, table.formula(root), |_| true)
    }

    /// How it was written.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Whether it has the edge from `from` to its successor number `nth`.
    #[inline]
    pub fn has(&self, model: &Model, from: StateId, nth: usize) -> bool {
        self.edges.contains(model.edges_from(from).start + nth)
    }

    /// The successors of `from` along its edges.
    pub fn successors(&self, model: &Model, from: StateId) -> impl Iterator<Item = StateId> {
        let edges = model.edges_from(from).zip(model.successors(from));
        edges.filter(|&(edge, _)| self.edges.contains(edge)).map(|(_, &to)| to)
    }

    /// Whether it has the edge from `from` to `to`.
    pub fn has_edge(&self, model: &Model, from: StateId, to: StateId) -> bool {
        self.successors(model, from).any(|successor| successor == to)
    }

    /// Whether one of its edges leaves `state`.
    pub fn is_met_at(&self, model: &Model, state: StateId) -> bool {
        self.successors(model, state).next().is_some()
    }

    /// The first state of `cycle`, which goes on from its last state to its first, that is left by
    /// one of its edges.
    pub fn met_on(&self, model: &Model, cycle: &[StateId]) -> Option<usize> {
        let next = |at: usize| cycle[(at + 1) % cycle.len()];
        (0..cycle.len()).find(|&at| self.has_edge(model, cycle[at], next(at)))
    }

    /// `C₁`, `C₂`, …: what proofs and pictures call the constraint with this index.
    pub fn name(index: usize) -> Math {
        Math::default().operator(&numbered("C", index + 1))
    }
}

/// The constraints on one model, in the order written. With none, every path counts.
#[derive(Clone, Debug, Default)]
pub struct Fairness(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    constraints: Vec<Constraint>,
    fair_states: OnceLock<FixedBitSet>,
}

impl FromIterator<Constraint> for Fairness {
    fn from_iter<I: IntoIterator<Item = Constraint>>(constraints: I) -> Self {
        let constraints = constraints.into_iter().collect();
        Self(Arc::new(Shared { constraints, fair_states: OnceLock::new() }))
    }
}

impl PartialEq for Fairness {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl std::ops::Deref for Fairness {
    type Target = [Constraint];

    fn deref(&self) -> &[Constraint] {
        &self.0.constraints
    }
}

impl Fairness {
    /// The fair components among the states that pass `includes`.
    pub fn components(&self, model: &Model, includes: impl Fn(StateId) -> bool) -> FairComponents {
        let meets = |from, nth, constraint: usize| self[constraint].has(model, from, nth);
        let edges = |state| model.successors(state);
        FairComponents::new(model.state_count(), edges, includes, self.len(), meets, |_| false)
    }

    /// The states from which a fair path starts.
    pub(crate) fn fair_states(&self, model: &Model) -> &FixedBitSet {
        self.0.fair_states.get_or_init(|| self.components(model, |_| true).reaching)
    }

    /// How many constraints have been met, in order, after the edge from `from` to its successor
    /// number `nth`, if `met` had been before it.
    pub fn met_after(&self, model: &Model, from: StateId, nth: usize, met: u32) -> u32 {
        let awaited = self.iter().skip(met as usize);
        met + awaited.take_while(|constraint| constraint.has(model, from, nth)).count() as u32
    }
}

const NOT_FAIR: u32 = u32::MAX;

/// The fair components of a graph whose nodes are numbered from 0, and the nodes that reach them.
#[derive(Clone, Debug)]
pub struct FairComponents {
    /// For each node of a fair component, one node that stands for that component.
    components: Vec<u32>,
    reaching: FixedBitSet,
}

impl FairComponents {
    /// Takes time linear in the graph for each of the `constraints`, of which there must be some.
    /// `meets` is asked of a node, the number of one of its edges, and a constraint. Nodes that fail
    /// `includes` are left out. To reach a node that passes `is_end` counts as reaching a fair
    /// component.
    pub fn new<'a>(
        count: usize,
        edges: impl Fn(u32) -> &'a [u32],
        includes: impl Fn(u32) -> bool,
        constraints: usize,
        meets: impl Fn(u32, usize, usize) -> bool,
        is_end: impl Fn(u32) -> bool,
    ) -> Self {
        let mut components = vec![NOT_FAIR; count];
        let mut reaching = FixedBitSet::with_capacity(count);
        strong_components(count, &edges, includes, |members| {
            let id = members[0];
            members.iter().for_each(|&node| components[node as usize] = id);
            let is_met = |constraint: usize| {
                members.iter().any(|&node| {
                    let mut targets = edges(node).iter().enumerate();
                    targets.any(|(nth, &to)| {
                        meets(node, nth, constraint) && components[to as usize] == id
                    })
                })
            };
            let is_fair = (0..constraints).all(is_met);
            if !is_fair {
                members.iter().for_each(|&node| components[node as usize] = NOT_FAIR);
            }
            // The components that this one leads to have been visited.
            let leads_on =
                |&node: &u32| is_end(node) || edges(node).iter().any(|&to| reaching[to as usize]);
            if is_fair || members.iter().any(leads_on) {
                reaching.extend(members.iter().map(|&node| node as usize));
            }
        });
        Self { components, reaching }
    }

    /// A number for the fair component that `node` lies in, if it does.
    #[inline]
    pub fn component(&self, node: u32) -> Option<u32> {
        Some(self.components[node as usize]).filter(|&id| id != NOT_FAIR)
    }

    /// Whether `node` lies in a fair component or leads to one.
    pub fn is_reaching(&self, node: u32) -> bool {
        self.reaching[node as usize]
    }
}
