//! How hard a placement is to read. Positions are in cells of the grid.

use crate::graph::geometry::cross;
use crate::graph::{Graph, Point};

const CROSSING: f32 = 4.0;
/// For a node in the way of a straight edge, and for one that it only grazes.
const BLOCKED: f32 = 9.0;
const GRAZED: f32 = 1.0;

/// The pairs of nodes that have an edge either way.
pub(super) struct Cost {
    pub links: Vec<[usize; 2]>,
}

fn obstruction([a, b]: [Point; 2], node: Point) -> f32 {
    let (dx, dy, x, y) = (b.x - a.x, b.y - a.y, node.x - a.x, node.y - a.y);
    let (along, square) = (dx * x + dy * y, dx * dx + dy * dy);
    if along <= 0.0 || along >= square {
        return 0.0;
    }
    let across = dx * y - dy * x;
    match across * across / square {
        ..0.16 => BLOCKED,
        ..0.3 => GRAZED,
        _ => 0.0,
    }
}

/// Level and upright edges are the shortest, so they are preferred.
fn length([a, b]: [Point; 2]) -> f32 {
    let square = (b - a).dot(b - a);
    0.4 * square + square.sqrt()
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

    pub fn among(&self, nodes: &dyn Fn(usize) -> bool) -> Self {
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
    pub fn of(&self, node: usize, cells: &[Point]) -> f32 {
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

    pub fn total(&self, cells: &[Point]) -> f32 {
        self.links.iter().map(|&link| self.of_link(link, cells, CROSSING / 2.0)).sum()
    }
}
