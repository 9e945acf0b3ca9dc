//! How hard a placement is to read. Positions are in cells of the grid.
//!
//! As in Davidson and Harel (1996), the cost is a weighted sum over the straight edges: their
//! lengths, their crossings, and the nodes that come near them. The terms and weights are our own.
//! For scale, an edge between neighbouring cells costs 1.4.

use crate::graph::geometry::cross;
use crate::graph::{Graph, Point};

/// For two edges that cross.
const CROSSING: f32 = 4.0;
/// For a node in the way of a straight edge, and for one that it only grazes.
const BLOCKED: f32 = 9.0;
const GRAZED: f32 = 1.0;
/// The squares of the distances from an edge within which a node blocks it, and is grazed by it.
const BLOCKING_SQUARE: f32 = 0.16;
const GRAZING_SQUARE: f32 = 0.3;
/// The weight of an edge's squared length, which makes one long edge worse than two short ones.
const SQUARED_LENGTH: f32 = 0.4;

/// The cost function of one graph.
pub(super) struct Cost {
    /// The pairs of different nodes that have an edge either way, each pair once.
    pub links: Vec<[usize; 2]>,
}

/// The cost of `node` for lying beside the segment. Its own ends, and nodes past them, are free.
fn obstruction([a, b]: [Point; 2], node: Point) -> f32 {
    let Point { x: dx, y: dy } = b - a;
    let Point { x, y } = node - a;
    let along = dx * x + dy * y;
    let square = dx * dx + dy * dy;
    if along <= 0.0 || along >= square {
        return 0.0;
    }
    let across = dx * y - dy * x;
    match across * across / square {
        ..BLOCKING_SQUARE => BLOCKED,
        ..GRAZING_SQUARE => GRAZED,
        _ => 0.0,
    }
}

/// Level and upright edges are the shortest, so they are preferred.
fn length([a, b]: [Point; 2]) -> f32 {
    let square = (b - a).dot(b - a);
    SQUARED_LENGTH * square + square.sqrt()
}

impl Cost {
    pub fn new(graph: &Graph) -> Self {
        let mut links = Vec::new();
        for edge in graph.edges.iter().filter(|edge| edge.from != edge.to) {
            let link = [edge.from.min(edge.to), edge.from.max(edge.to)];
            if !links.contains(&link) {
                links.push(link);
            }
        }
        Self { links }
    }

    /// The cost function of the subgraph on these nodes.
    pub fn among(&self, nodes: impl Fn(usize) -> bool) -> Self {
        Self { links: self.links.iter().copied().filter(|&[a, b]| nodes(a) && nodes(b)).collect() }
    }

    pub fn neighbours(&self, node: usize) -> impl Iterator<Item = usize> {
        self.links.iter().filter(move |link| link.contains(&node)).map(move |[a, b]| a + b - node)
    }

    fn of_link(&self, [a, b]: [usize; 2], cells: &[Point], crossing: f32) -> f32 {
        let segment = [cells[a], cells[b]];
        let mut cost = length(segment);
        for &cell in cells {
            cost += obstruction(segment, cell);
        }
        for &[c, d] in &self.links {
            if cross(segment, [cells[c], cells[d]]) {
                cost += crossing;
            }
        }
        cost
    }

    /// The part of the total that changes when `node` moves.
    pub fn of_node(&self, node: usize, cells: &[Point]) -> f32 {
        let mut cost = 0.0;
        for &[a, b] in &self.links {
            cost += if a == node || b == node {
                self.of_link([a, b], cells, CROSSING)
            } else {
                obstruction([cells[a], cells[b]], cells[node])
            };
        }
        cost
    }

    /// Each crossing is met from both its links, so each pays half.
    pub fn total(&self, cells: &[Point]) -> f32 {
        self.links.iter().map(|&link| self.of_link(link, cells, CROSSING / 2.0)).sum()
    }
}
