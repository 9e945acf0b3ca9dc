//! The panes' marks, which speak of states, carried over to the nodes and edges of a picture.

use super::GraphView;
use crate::marks::{Marks, Walk};
use unfold::internal::logic::{Constraint, StateId};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct NodeHighlight {
    pub satisfies: bool,
    pub chosen: bool,
    pub current: bool,
    pub visited: bool,
    pub pickable: bool,
    /// Where the user stands who steps through the walk.
    pub here: bool,
    pub badge: String,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct EdgeHighlight {
    /// Used by the selected step.
    pub step: bool,
    /// Used somewhere in the proof.
    pub used: bool,
    pub stem: bool,
    pub cycle: bool,
    /// Of a weak constraint that the walk's loop enables here, and never takes.
    pub passed_by: bool,
    /// One of several that the user has selected.
    pub selected: bool,
}

/// How each node and edge of a picture is highlighted.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Highlights {
    pub nodes: Vec<NodeHighlight>,
    pub edges: Vec<EdgeHighlight>,
}

impl Walk {
    /// The index in [`Walk::states`] after this many steps, round the loop if need be.
    pub fn index(&self, steps: usize) -> Option<usize> {
        let (count, start) = (self.states.len(), self.loop_start.map(|start| start as usize));
        if steps < count {
            return Some(steps);
        }
        start.map(|start| start + (steps - start) % (count - start))
    }

    pub fn state(&self, steps: usize) -> Option<StateId> {
        self.index(steps).map(|index| self.states[index].0)
    }
}

impl Highlights {
    /// `steps` is how far the user has stepped along the walk, if at all.
    pub fn new(view: &GraphView, marks: &Marks, steps: Option<usize>) -> Self {
        let merged = view.is_merged().then(|| view.merged(marks));
        let (graph, marks) = (&view.drawing.graph, merged.as_ref().unwrap_or(marks));
        let node = |state: &StateId| NodeHighlight {
            satisfies: marks.satisfying.as_ref().is_some_and(|(set, _)| set.contains(*state)),
            chosen: marks.chosen.contains(state),
            current: marks.current == Some(*state),
            visited: marks.visited.contains(state),
            pickable: marks.pickable.contains(state),
            here: false,
            badge: (marks.badges.iter().find(|badge| badge.0 == *state))
                .map_or(String::new(), |badge| badge.1.clone()),
        };
        let ends: Vec<_> =
            graph.edges.iter().map(|edge| (view.states[edge.from], view.states[edge.to])).collect();
        let edge = |ends| EdgeHighlight {
            step: marks.edges.contains(ends),
            used: marks.used.contains(ends),
            ..EdgeHighlight::default()
        };
        let mut highlights = Self {
            nodes: view.states.iter().map(node).collect(),
            edges: ends.iter().map(edge).collect(),
        };
        let Some(walk) = &marks.walk else { return highlights };

        // In a tree the walk is one branch, on which a loop is unrolled.
        let length = if view.is_tree { view.states.len() } else { walk.states.len() };
        let mut node = view.states.iter().position(|&state| Some(state) == walk.state(0));
        node = node.filter(|&node| node == 0 || !view.is_tree);
        for step in 0..length {
            if let Some(node) = node.filter(|_| steps == Some(step)) {
                highlights.nodes[node].here = true;
            }
            let Some(next) = walk.state(step + 1) else { break };
            let is_taken =
                |&edge: &usize| Some(graph.edges[edge].from) == node && ends[edge].1 == next;
            let taken = (0..ends.len()).find(is_taken);
            if let Some(edge) = taken {
                let highlight = &mut highlights.edges[edge];
                let is_cycle = walk.loop_start.is_some_and(|start| step >= start as usize);
                *(if is_cycle { &mut highlight.cycle } else { &mut highlight.stem }) = true;
            }
            node = match view.is_tree {
                true => taken.map(|edge| graph.edges[edge].to),
                false => view.states.iter().position(|&state| state == next),
            };
        }
        if !view.is_tree && marks.badges.is_empty() {
            highlights.show_passed_by(view, walk);
        }
        if let Some(here) = steps.and_then(|steps| walk.state(steps)).filter(|_| !view.is_tree) {
            highlights
                .nodes
                .iter_mut()
                .zip(&view.states)
                .for_each(|(node, &state)| node.here = state == here);
        }
        highlights
    }

    /// The picture of why weak fairness is not enough: where the loop enables the action, where it does
    /// not, and the edges that it never takes.
    fn show_passed_by(&mut self, view: &GraphView, walk: &Walk) {
        let (Some((index, enabling)), Some(start)) = (&walk.passed_by, walk.loop_start) else {
            return;
        };
        for (node, state) in self.nodes.iter_mut().zip(&view.states) {
            if walk.states[start as usize..].iter().any(|own| own.0 == *state) {
                let word = if enabling.contains(state) { "on" } else { "off" };
                node.badge = format!("{} {word}", Constraint::name(*index));
            }
        }
        for (highlight, edge) in self.edges.iter_mut().zip(&view.drawing.graph.edges) {
            highlight.passed_by =
                edge.takes.contains(index) && enabling.contains(&view.states[edge.from]);
        }
    }
}
