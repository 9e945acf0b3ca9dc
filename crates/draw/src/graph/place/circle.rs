//! Rings, stars and nearly complete graphs, which read best with their nodes on an ellipse.

use super::cost::Cost;
use crate::graph::Point;

/// The nodes in the order in which they should stand, if the graph is of such a kind. A star's
/// hub is left out.
fn order(cost: &Cost, count: usize, first: usize) -> Option<Vec<usize>> {
    if 3 * cost.links.len() > count * (count - 1) + count {
        return Some((first..count).chain(0..first).collect());
    }
    if let Some(hub) = (0..count).find(|&node| cost.neighbours(node).count() == cost.links.len()) {
        let is_star = count > 7 && cost.links.len() == count - 1;
        return is_star.then(|| cost.neighbours(hub).collect());
    }
    let mut ring = vec![first];
    while let Some(next) = cost.neighbours(ring[ring.len() - 1]).find(|it| !ring.contains(it)) {
        ring.push(next);
    }
    let is_ring = (0..count).all(|node| cost.neighbours(node).count() == 2);
    (is_ring && ring.len() == count).then_some(ring)
}

/// Positions in cells, clockwise from `first` on the left.
pub(super) fn arrange(cost: &Cost, count: usize, first: usize) -> Option<Vec<Point>> {
    if !(5..=16).contains(&count) {
        return None;
    }
    let mut cells = vec![Point::default(); count];
    let order = order(cost, count, first)?;
    let turn = std::f32::consts::TAU / order.len() as f32;
    for (place, node) in order.into_iter().enumerate() {
        let (sin, cos) = (turn * place as f32).sin_cos();
        cells[node] = Point::new(-1.25 * cos, -sin) * (1.1 / turn).min(0.9 / turn + 0.25);
    }
    Some(cells)
}
