//! Rings, stars and nearly complete graphs, which read best with their nodes on an ellipse.

use super::cost::Cost;
use crate::graph::Point;

/// The numbers of nodes for which an ellipse is considered.
const NODE_COUNTS: std::ops::RangeInclusive<usize> = 5..=16;
/// A graph with this percentage of all possible links is nearly complete.
const DENSE_PERCENT: usize = 80;
/// A star with fewer nodes is left to the layers.
const SMALLEST_STAR: usize = 8;
/// The arc between neighbours, in cells. A large ring has the tight one, on a slightly larger
/// radius.
const ARC: f32 = 1.15;
const TIGHT_ARC: f32 = 0.95;
const TIGHT_EXTRA_RADIUS: f32 = 0.25;
/// The least width of the ellipse, over its height.
const NARROWEST: f32 = 0.55;
/// A room whose aspect is below this is upright.
const UPRIGHT: f32 = 0.9;
/// How often every pair of nodes is tried the other way round, and the cost that this must save.
const SWAP_ROUNDS: usize = 2;
const MIN_SWAP_GAIN: f32 = 1.0;

/// The nodes in the order in which they should stand, if the graph is of such a kind. A star's
/// hub is left out.
fn order(cost: &Cost, count: usize, first: usize) -> Option<Vec<usize>> {
    if 100 * cost.links.len() >= DENSE_PERCENT * (count * (count - 1) / 2) {
        return Some((first..count).chain(0..first).collect());
    }
    if let Some(hub) = (0..count).find(|&node| cost.neighbours(node).count() == cost.links.len()) {
        let is_star = count >= SMALLEST_STAR && cost.links.len() == count - 1;
        return is_star.then(|| cost.neighbours(hub).collect());
    }
    let mut ring = vec![first];
    while let Some(next) = cost.neighbours(ring[ring.len() - 1]).find(|node| !ring.contains(node)) {
        ring.push(next);
    }
    let is_ring = (0..count).all(|node| cost.neighbours(node).count() == 2);
    (is_ring && ring.len() == count).then_some(ring)
}

/// Positions in cells, clockwise from `first`, in a room with `aspect` columns to a row.
pub(super) fn arrange(cost: &Cost, count: usize, first: usize, aspect: f32) -> Option<Vec<Point>> {
    if !NODE_COUNTS.contains(&count) {
        return None;
    }
    let order = order(cost, count, first)?;
    let angle = std::f32::consts::TAU / order.len() as f32;
    let radius = (ARC / angle).min(TIGHT_ARC / angle + TIGHT_EXTRA_RADIUS);
    let stretch = aspect.clamp(NARROWEST, 1.0).sqrt();
    // The first node stands on the left, or in a narrow room at the top.
    let quarter = if aspect < UPRIGHT { std::f32::consts::FRAC_PI_2 } else { 0.0 };
    let mut cells = vec![Point::default(); count];
    for (index, &node) in order.iter().enumerate() {
        let (sin, cos) = (quarter + angle * index as f32).sin_cos();
        cells[node] = Point::new(-cos * stretch, -sin / stretch) * radius;
    }
    for _ in 0..SWAP_ROUNDS {
        for (index, &a) in order.iter().enumerate().skip(1) {
            for &b in &order[index + 1..] {
                let before = cost.of_node(a, &cells) + cost.of_node(b, &cells);
                cells.swap(a, b);
                if cost.of_node(a, &cells) + cost.of_node(b, &cells) > before - MIN_SWAP_GAIN {
                    cells.swap(a, b);
                }
            }
        }
    }
    Some(cells)
}
