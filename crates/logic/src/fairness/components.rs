//! The *fair components* of a graph: its largest strongly connected sets in which a path can stay and
//! be fair. A node has a fair path exactly if it reaches one.
//!
//! They are found by refinement (Emerson and Lei, 1987). A strongly connected component without a
//! [`Flaw`] is fair, since a path can take each of its edges again and again. One that misses a
//! constraint has no fair part. One that neglects a strong constraint loses the nodes that enable it,
//! since a fair path that stays in it passes those only finitely often, and the rest is split again.
//!
//! Invariant: every fair cycle lies within a fair component that has been found, or among the nodes
//! that are left. What is left of a component never enables that constraint again. So there is at
//! most one round for each strong constraint, and one more.

use super::{Fairness, Flaw};
use crate::{Model, Rows, StateId, strong_components};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;

/// A graph, with nodes numbered from 0, each of whose edges follows one of a model.
pub trait Steps {
    /// The number of nodes.
    fn node_count(&self) -> usize;

    /// Where the edges of `node` lead.
    fn targets(&self, node: u32) -> &[u32];

    /// For the edge with this number among those of `node`: the state that it leaves, and the number
    /// of the successor that it goes to.
    fn step(&self, node: u32, edge: usize) -> (StateId, usize);
}

impl Steps for Model {
    fn node_count(&self) -> usize {
        self.state_count()
    }

    #[inline]
    fn targets(&self, state: u32) -> &[u32] {
        self.successors(state)
    }

    #[inline]
    fn step(&self, state: u32, edge: usize) -> (StateId, usize) {
        (state, edge)
    }
}

const NOT_FAIR: u32 = u32::MAX;

/// The fair components of a graph, and the nodes that reach them.
#[derive(Clone, Debug)]
pub struct FairComponents {
    /// For each node of a fair component, one node that stands for that component.
    components: Vec<u32>,
    reaching: FixedBitSet,
}

/// Is told each component with a cycle, and its flaw, in the order of the refinement.
type Observer<'a> = &'a mut dyn FnMut(&[u32], Option<Flaw>);

impl FairComponents {
    /// Nodes that fail `includes` are left out. To reach a node that passes `is_end` counts as
    /// reaching a fair component.
    pub fn new(
        model: &Model,
        fairness: &Fairness,
        graph: &impl Steps,
        includes: impl Fn(u32) -> bool,
        is_end: impl Fn(u32) -> bool,
    ) -> Self {
        Self::observed(model, fairness, graph, includes, is_end, &mut |_, _| {})
    }

    fn observed(
        model: &Model,
        fairness: &Fairness,
        graph: &impl Steps,
        includes: impl Fn(u32) -> bool,
        is_end: impl Fn(u32) -> bool,
        observer: Observer,
    ) -> Self {
        let (count, targets) = (graph.node_count(), |node| graph.targets(node));
        let nothing = || FixedBitSet::with_capacity(count);
        let (mut found, mut left) =
            (Self { components: vec![NOT_FAIR; count], reaching: nothing() }, nothing());
        strong_components(count, targets, &includes, |members| {
            found.judge(model, fairness, graph, members, &mut left, observer);
            found.spread(graph, members, &is_end);
        });
        if !left.is_clear() {
            while !left.is_clear() {
                let nodes = std::mem::replace(&mut left, nothing());
                let is_left = |node| nodes[node as usize];
                strong_components(count, targets, is_left, |members| {
                    found.judge(model, fairness, graph, members, &mut left, observer);
                });
            }
            strong_components(count, targets, &includes, |all| found.spread(graph, all, &is_end));
        }
        found
    }

    /// Notes a component that is fair, or adds to `left` what may still be.
    fn judge(
        &mut self,
        model: &Model,
        fairness: &Fairness,
        graph: &impl Steps,
        members: &[u32],
        left: &mut FixedBitSet,
        observer: Observer,
    ) {
        let id = members[0];
        if members.len() == 1 && !graph.targets(id).contains(&id) {
            return;
        }
        members.iter().for_each(|&node| self.components[node as usize] = id);
        let components = &self.components;
        let steps = members.iter().flat_map(|&node| {
            let edges = graph.targets(node).iter().enumerate();
            let inner = edges.filter(move |&(_, &to)| components[to as usize] == id);
            inner.map(move |(edge, _)| graph.step(node, edge))
        });
        let flaw = fairness.flaw(model, steps);
        if let Some(Flaw::Neglects(neglected)) = &flaw {
            let stays = |&&node: &&u32| !fairness.enables_any(graph.step(node, 0).0, neglected);
            left.extend(members.iter().filter(stays).map(|&node| node as usize));
        }
        if flaw.is_some() {
            members.iter().for_each(|&node| self.components[node as usize] = NOT_FAIR);
        }
        observer(members, flaw);
    }

    /// Notes whether a component is reaching. Those that it leads to have had their turn.
    fn spread(&mut self, graph: &impl Steps, members: &[u32], is_end: impl Fn(u32) -> bool) {
        let leads_on = |&node: &u32| {
            self.component(node).is_some()
                || is_end(node)
                || graph.targets(node).iter().any(|&to| self.is_reaching(to))
        };
        if members.iter().any(leads_on) {
            self.reaching.extend(members.iter().map(|&node| node as usize));
        }
    }

    /// A number for the fair component that `node` lies in, if it does.
    #[inline]
    pub fn component(&self, node: u32) -> Option<u32> {
        Some(self.components[node as usize]).filter(|&id| id != NOT_FAIR)
    }

    /// Whether `node` lies in a fair component or leads to one.
    #[inline]
    pub fn is_reaching(&self, node: u32) -> bool {
        self.reaching[node as usize]
    }

    pub(super) fn into_reaching(self) -> FixedBitSet {
        self.reaching
    }
}

/// Some edges of a model. Work on it takes time in proportion to those, however large the model is.
pub struct Subgraph<'a> {
    model: &'a Model,
    states: Vec<StateId>,
    targets: Rows,
    /// For each edge, the number of its successor in the model.
    nths: Rows,
}

/// A strongly connected set of states with a cycle, as the refinement meets it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Part {
    /// In the order in which the subgraph was given them.
    pub states: Vec<StateId>,
    /// `None` for a fair component.
    pub flaw: Option<Flaw>,
}

impl<'a> Subgraph<'a> {
    /// The edges among `states` whose ends, from and to, pass `test`.
    pub fn new(
        model: &'a Model,
        states: &[StateId],
        test: impl Fn(StateId, StateId) -> bool,
    ) -> Self {
        let nodes: FxHashMap<StateId, u32> = states.iter().copied().zip(0..).collect();
        let (mut targets, mut nths) = (Rows::default(), Rows::default());
        for &from in states {
            let kept = model.successors(from).iter().zip(0u32..).filter(|(to, _)| test(from, **to));
            let (row, numbers): (Vec<u32>, Vec<u32>) =
                kept.filter_map(|(to, nth)| Some((*nodes.get(to)?, nth))).unzip();
            targets.push(&row);
            nths.push(&numbers);
        }
        Self { model, states: states.into(), targets, nths }
    }

    /// All edges among `states`.
    pub fn among(model: &'a Model, states: &[StateId]) -> Self {
        Self::new(model, states, |_, _| true)
    }

    /// Each part that the refinement meets, after the one that it is cut from. If all have a flaw, they
    /// are a certificate that no fair path stays in the subgraph.
    pub fn refinement(&self, fairness: &Fairness) -> Vec<Part> {
        let mut parts = Vec::new();
        let observer = &mut |members: &[u32], flaw| {
            let mut members = members.to_vec();
            members.sort_unstable();
            parts.push((members, flaw));
        };
        FairComponents::observed(self.model, fairness, self, |_| true, |_| false, observer);
        let state = |node: u32| self.states[node as usize];
        let part = |(members, flaw): (Vec<u32>, _)| Part {
            states: members.into_iter().map(state).collect(),
            flaw,
        };
        parts.into_iter().map(part).collect()
    }
}

impl Steps for Subgraph<'_> {
    fn node_count(&self) -> usize {
        self.states.len()
    }

    fn targets(&self, node: u32) -> &[u32] {
        self.targets.row(node)
    }

    fn step(&self, node: u32, edge: usize) -> (StateId, usize) {
        (self.states[node as usize], self.nths.row(node)[edge] as usize)
    }
}
