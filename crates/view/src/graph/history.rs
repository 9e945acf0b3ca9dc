//! What is remembered of a picture, so that the next one resembles it.

use super::Pins;
use serde::{Deserialize, Serialize};
use unfold::internal::draw::graph::{Drawing, Graph, Hints, Point};

/// How many deleted states keep their places, for an undo.
const REMEMBERED: usize = 20;
/// The farthest that a state is put from the origin, since a link may hold any position.
const FARTHEST: i32 = 5000;
/// A deleted state's position is forgotten once a node comes this near to it.
const CLEARANCE: f32 = 30.0;
/// With this many edges added or removed, a model is still taken for the one before.
const FEW_CHANGES: usize = 4;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PreviousLayout {
    /// The nodes in their order, and then states that are gone.
    positions: Vec<(String, Point)>,
    /// How many of those are nodes.
    count: usize,
    edges: Vec<(usize, usize)>,
}

impl PreviousLayout {
    /// Takes over `drawing`'s nodes and edges, with the nodes at `centres`.
    pub fn update(&mut self, drawing: &Drawing, centres: &[Point]) {
        let Graph { nodes, edges } = &drawing.graph;
        let before = std::mem::take(&mut self.positions);
        self.positions
            .extend(nodes.iter().map(|node| node.title.clone()).zip(centres.iter().copied()));
        let is_gone = |(name, at): &(String, Point)| {
            let is_free =
                drawing.figures.iter().all(|figure| !figure.outline.is_near(*at, CLEARANCE));
            is_free && nodes.iter().all(|node| node.title != *name)
        };
        self.positions.extend(before.into_iter().filter(is_gone).take(REMEMBERED));
        self.count = nodes.len();
        self.edges = edges.iter().map(|edge| (edge.from, edge.to)).collect();
    }

    /// The position of each node.
    pub fn pins(&self) -> Pins {
        let mut pins = Pins::new();
        for (name, at) in &self.positions[..self.count] {
            pins.insert(name.clone(), (at.x.round() as i32, at.y.round() as i32));
        }
        pins
    }

    /// The place of the same name, or else of the state that seems to have been renamed.
    fn find(&self, graph: &Graph, node: usize) -> Option<usize> {
        let was_renamed = self.count == graph.nodes.len()
            && graph.nodes.iter().all(|other| other.title != self.positions[node].0);
        let named = self.positions.iter().position(|(name, _)| *name == graph.nodes[node].title);
        named.filter(|&at| at < self.count).or(was_renamed.then_some(node)).or(named)
    }

    pub(super) fn hints(&self, graph: &Graph, pins: &Pins, aspect: f32) -> Hints {
        let found: Vec<_> = (0..graph.nodes.len()).map(|node| self.find(graph, node)).collect();
        let was_there = |edge: &&unfold::internal::draw::graph::Edge| {
            found[edge.from].zip(found[edge.to]).is_some_and(|edge| self.edges.contains(&edge))
        };
        let kept = graph.edges.iter().filter(was_there).count();
        let changed = graph.edges.len() + self.edges.len() - 2 * kept;
        let is_same = changed == 0 && self.count == found.len() && !found.contains(&None);
        let is_pinned = graph.nodes.iter().any(|node| pins.contains_key(&node.title));
        // Another model may use the same names.
        let is_related = is_pinned || changed <= FEW_CHANGES.max(kept);
        let position = |(node, found): (&unfold::internal::draw::graph::Node, &Option<usize>)| {
            let near = |length: i32| length.clamp(-FARTHEST, FARTHEST) as f32;
            let pin = pins.get(&node.title).map(|&(x, y)| Point::new(near(x), near(y)));
            pin.or(found.filter(|_| is_related).map(|at| self.positions[at].1))
        };
        let positions = graph.nodes.iter().zip(&found).map(position).collect();
        Hints { positions, pinned: is_pinned || is_same, aspect }
    }
}
