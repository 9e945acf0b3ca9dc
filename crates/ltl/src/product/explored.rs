//! Accepting cycles in the part of a product that has been explored.
//!
//! Under fairness a component must also have an inner edge of each constraint, which takes one more
//! pass for each. For strong constraints it is refined, as in [`unfold_logic::FairComponents`].

use super::{ABSENT, EDGES_PER_NODE, Node, Product};
use crate::automaton::Edge;
use crate::automaton::pending::{Pending, PendingSets};
use crate::components::{Components, Cursor, Graph};
use crate::error::{Result, spend};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use unfold_logic::{Constraint, StateId, Strength};

/// The expanded part of the product, without what cannot be on an accepting cycle.
pub struct Explored<'a> {
    pub product: &'a Product<'a>,
    /// An accepting cycle of the product projects to one of the automaton, and so stays within one
    /// of these.
    automaton_components: Components,
    /// The nodes that refinement has ruled out.
    removed: FixedBitSet,
}

impl Graph for Explored<'_> {
    fn node_count(&self) -> usize {
        self.product.nodes.len()
    }

    #[inline]
    fn may_accept(&self, node: u32) -> bool {
        (node as usize) < self.product.expanded
            && !self.removed.contains(node as usize)
            && self
                .automaton_components
                .accepting(self.product.nodes[node as usize].automaton_state)
                .is_some()
    }

    #[inline]
    fn next_edge(&self, node: u32, Cursor { edge, successor }: &mut Cursor) -> Option<Edge> {
        let Product { model, automaton, index, nodes, .. } = self.product;
        let Node { state, automaton_state, ref edges, .. } = nodes[node as usize];
        while edges.start + *edge < edges.end {
            let Edge { target, pending } = automaton.edges[(edges.start + *edge) as usize];
            if let Some(&state) = model.successors(state).get(*successor as usize)
                && self.automaton_components.accepting(target)
                    == self.automaton_components.accepting(automaton_state)
            {
                *successor += 1;
                return Some(Edge { target: index.get(target, state), pending });
            }
            *edge += 1;
            *successor = 0;
        }
        None
    }
}

/// An edge of the product, with the state of the model that it leaves, and the number of the
/// successor that it goes to.
#[derive(Clone, Copy)]
struct Step {
    node: u32,
    edge: Edge,
    state: StateId,
    nth: usize,
}

impl<'a> Explored<'a> {
    pub fn new(product: &'a Product<'a>, automaton_components: Components) -> Self {
        Self { product, automaton_components, removed: FixedBitSet::new() }
    }

    /// The components that are both accepting and fair. An edge that refinement goes over again costs
    /// `unit` work.
    pub fn fair_components(&mut self, sets: &mut PendingSets, unit: u64) -> Result<Components> {
        let (fairness, mut components) = (self.product.fairness, Components::new(self, sets));
        while fairness.strong_count() > 0 && self.refine(&components, unit)? {
            components = Components::new(self, sets);
        }
        let ordinary = fairness.iter().filter(|own| own.strength() != Strength::Strong);
        ordinary.for_each(|constraint| self.keep_meeting(constraint, &mut components));
        Ok(components)
    }

    /// Removes the nodes that enable a strong constraint which their component never takes, and tells
    /// whether there were any. Those outside the accepting components go too, to spare the next search.
    fn refine(&mut self, components: &Components, unit: u64) -> Result<bool> {
        let Product { model, fairness, nodes, .. } = self.product;
        let member = |node| Some((components.accepting(node)?, node));
        let mut members = Vec::from_iter((0..nodes.len() as u32).filter_map(member));
        members.sort_unstable();
        let (mut removed, mut is_refined) = (FixedBitSet::with_capacity(nodes.len()), false);
        removed.insert_range(..);
        for component in members.chunk_by(|a, b| a.0 == b.0) {
            let mut edges = 0;
            let steps = component.iter().flat_map(|&(_, node)| self.inner_steps(node, components));
            let steps = steps.inspect(|_| edges += 1).map(|step| (step.state, step.nth));
            let neglected = fairness.neglected(model, steps);
            spend(EDGES_PER_NODE * component.len() + edges, unit)?;
            is_refined |= !neglected.is_empty();
            for &(_, node) in component {
                let state = nodes[node as usize].state;
                removed.set(node as usize, fairness.enables_any(state, &neglected));
            }
        }
        self.removed = removed;
        Ok(is_refined)
    }

    /// The edges of `node` that stay within its accepting component.
    fn inner_steps(&self, node: u32, components: &Components) -> impl Iterator<Item = Step> {
        let (state, mut cursor) = (self.product.nodes[node as usize].state, Cursor::default());
        let steps = std::iter::from_fn(move || {
            let edge = self.next_edge(node, &mut cursor)?;
            Some(Step { node, edge, state, nth: cursor.successor as usize - 1 })
        });
        steps.filter(move |step| {
            components.accepting(step.edge.target) == components.accepting(node)
        })
    }

    fn meets(&self, step: Step, constraint: &Constraint) -> bool {
        constraint.has(self.product.model, step.state, step.nth)
    }

    /// Rejects the components without an inner edge of `constraint`.
    fn keep_meeting(&self, constraint: &Constraint, components: &mut Components) {
        let mut meeting = FxHashSet::default();
        for node in 0..self.node_count() as u32 {
            // Most states have no such edge, which the model shows sooner than the product.
            let state = self.product.nodes[node as usize].state;
            if let Some(component) =
                components.accepting(node).filter(|found| !meeting.contains(found))
                && constraint.is_met_at(self.product.model, state)
                && self.inner_steps(node, components).any(|step| self.meets(step, constraint))
            {
                meeting.insert(component);
            }
        }
        components.retain(|component| meeting.contains(&component));
    }

    /// An accepting, fair cycle from `entry`, within its component. Each leg is a shortest path to an
    /// edge that shrinks the set of untils pending on all edges so far, or that meets a constraint
    /// which they have missed or neglected. The last leg leads back.
    pub fn cycle(&self, entry: u32, components: &Components, sets: &mut PendingSets) -> Vec<u32> {
        let mut steps: Vec<Step> = Vec::new();
        let end = |steps: &[Step]| steps.last().map_or(entry, |step| step.edge.target);
        let mut parents = vec![ABSENT; self.node_count()];
        let mut add_leg = |steps: &mut Vec<Step>, arrives: &mut dyn FnMut(Step) -> bool| {
            steps.extend(self.leg(end(steps), components, &mut parents, arrives));
        };
        let mut pending = Pending::ALL;
        while pending != Pending::NONE {
            add_leg(&mut steps, &mut |step| sets.meet(pending, step.edge.pending) != pending);
            pending = sets.meet(pending, steps[steps.len() - 1].edge.pending);
        }
        let Product { model, fairness, .. } = self.product;
        for constraint in fairness.iter().filter(|own| own.strength() != Strength::Strong) {
            if !steps.iter().any(|&step| self.meets(step, constraint)) {
                add_leg(&mut steps, &mut |step| self.meets(step, constraint));
            }
        }
        loop {
            let taken = steps.iter().map(|step| (step.state, step.nth));
            match fairness.neglected(model, taken).first() {
                Some(&index) => add_leg(&mut steps, &mut |step| self.meets(step, &fairness[index])),
                None if end(&steps) == entry => break,
                None => add_leg(&mut steps, &mut |step| step.edge.target == entry),
            }
        }
        steps.into_iter().map(|step| step.node).collect()
    }

    /// A shortest path from `start` whose last edge passes `arrives`. Its component must have such an
    /// edge. `parents` is all `ABSENT` before and after.
    fn leg(
        &self,
        start: u32,
        components: &Components,
        parents: &mut [u32],
        arrives: &mut dyn FnMut(Step) -> bool,
    ) -> Vec<Step> {
        let (mut queue, mut next) = (vec![start], 0);
        parents[start as usize] = start;
        let last = 'search: loop {
            for step in self.inner_steps(queue[next], components) {
                if arrives(step) {
                    break 'search step;
                } else if parents[step.edge.target as usize] == ABSENT {
                    parents[step.edge.target as usize] = step.node;
                    queue.push(step.edge.target);
                }
            }
            next += 1;
        };
        let before = |step: &Step| {
            let parent = (step.node != start).then(|| parents[step.node as usize])?;
            self.inner_steps(parent, components).find(|into| into.edge.target == step.node)
        };
        let mut leg: Vec<Step> = std::iter::successors(Some(last), before).collect();
        leg.reverse();
        queue.iter().for_each(|&node| parents[node as usize] = ABSENT);
        leg
    }
}
