//! The computation tree. Each subtree gets a strip of its own, as wide as its root or its children.

use super::{GAP, half_sizes};
use crate::graph::{Graph, Point};

/// The least room between two rows.
const ROW_GAP: f32 = 36.0;
/// How far above an inner child an edge to an outer one should pass.
const FAN_CLEARANCE: f32 = 16.0;

/// The centres of a tree that grows downwards, each parent over the middle of its children. The
/// nodes must be numbered level by level from the root, and the edges be in order of their heads.
pub fn place_tree(tree: &Graph) -> Vec<Point> {
    let halves = half_sizes(tree);
    let tallest = halves.iter().fold(0.0, |a, half| half.y.max(a));
    // The width that each node's children need together.
    let mut below = vec![0.0; halves.len()];
    let room = |node: usize, below: &[f32]| below[node].max(2.0 * halves[node].x + GAP);
    for edge in tree.edges.iter().rev() {
        below[edge.from] += room(edge.to, &below);
    }
    let mut centres = vec![Point::default(); halves.len()];
    let mut used = vec![0.0; halves.len()];
    let mut levels = vec![0; halves.len()];
    let mut rows = vec![2.0 * tallest + ROW_GAP; halves.len()];
    for edge in &tree.edges {
        let width = room(edge.to, &below);
        let offset = used[edge.from] + (width - below[edge.from]) / 2.0;
        centres[edge.to].x = centres[edge.from].x + offset;
        used[edge.from] += width;
        // A wide fan needs height, for its outer edges to pass over the inner children.
        let row = &mut rows[levels[edge.from]];
        *row = f32::max(*row, (tallest + FAN_CLEARANCE) * offset.abs() / width);
        levels[edge.to] = levels[edge.from] + 1;
    }
    for edge in &tree.edges {
        centres[edge.to].y = centres[edge.from].y + rows[levels[edge.from]];
    }
    centres
}
