//! The panes' marks, which speak of states, carried over to the nodes and edges of a picture.

use super::GraphView;
use crate::marks::{Marks, Walk};
use unfold_syntax::StateId;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NodeLight {
    pub satisfies: bool,
    pub current: bool,
    pub visited: bool,
    pub pickable: bool,
    /// Where the user stands who steps through the walk.
    pub here: bool,
    pub badge: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EdgeLight {
    /// Used by the selected step.
    pub step: bool,
    /// Used somewhere in the proof.
    pub used: bool,
    pub stem: bool,
    pub cycle: bool,
}

/// A light for each node and edge of a picture.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Lit {
    pub nodes: Vec<NodeLight>,
    pub edges: Vec<EdgeLight>,
}

impl Walk {
    /// The place in [`Walk::states`] after this many steps, round the loop if need be.
    pub fn place(&self, steps: usize) -> Option<usize> {
        let (count, start) = (self.states.len(), self.loop_start.map(|start| start as usize));
        if steps < count {
            return Some(steps);
        }
        start.map(|start| start + (steps - start) % (count - start))
    }

    pub fn state(&self, steps: usize) -> Option<StateId> {
        self.place(steps).map(|place| self.states[place].0)
    }
}

impl Lit {
    /// `steps` is how far the user has stepped along the walk, if at all.
    pub fn new(view: &GraphView, marks: &Marks, steps: Option<usize>) -> Self {
        let graph = &view.drawing.graph;
        let node = |state: &StateId| NodeLight {
            satisfies: marks.satisfying.as_ref().is_some_and(|(set, _)| set.contains(*state)),
            current: marks.current == Some(*state),
            visited: marks.visited.contains(state),
            pickable: marks.pickable.contains(state),
            here: false,
            badge: (marks.badges.iter().find(|badge| badge.0 == *state))
                .map_or(String::new(), |badge| badge.1.clone()),
        };
        let ends: Vec<_> =
            graph.edges.iter().map(|edge| (view.states[edge.from], view.states[edge.to])).collect();
        let edge = |ends| EdgeLight {
            step: marks.edges.contains(ends),
            used: marks.used.contains(ends),
            ..EdgeLight::default()
        };
        let mut lit = Self {
            nodes: view.states.iter().map(node).collect(),
            edges: ends.iter().map(edge).collect(),
        };
        let Some(walk) = &marks.walk else { return lit };

        // In a tree the walk is one branch, on which a loop is unrolled.
        let length = if view.is_tree { view.states.len() } else { walk.states.len() };
        let mut node = view.states.iter().position(|&state| Some(state) == walk.state(0));
        node = node.filter(|&node| node == 0 || !view.is_tree);
        for step in 0..length {
            if let Some(node) = node.filter(|_| steps == Some(step)) {
                lit.nodes[node].here = true;
            }
            let Some(next) = walk.state(step + 1) else { break };
            let is_taken =
                |&edge: &usize| Some(graph.edges[edge].from) == node && ends[edge].1 == next;
            let taken = (0..ends.len()).find(is_taken);
            if let Some(edge) = taken {
                let light = &mut lit.edges[edge];
                let is_cycle = walk.loop_start.is_some_and(|start| step >= start as usize);
                *(if is_cycle { &mut light.cycle } else { &mut light.stem }) = true;
            }
            node = match view.is_tree {
                true => taken.map(|edge| graph.edges[edge].to),
                false => view.states.iter().position(|&state| state == next),
            };
        }
        if let Some(here) = steps.and_then(|steps| walk.state(steps)).filter(|_| !view.is_tree) {
            lit.nodes.iter_mut().zip(&view.states).for_each(|(it, &state)| it.here = state == here);
        }
        lit
    }
}
