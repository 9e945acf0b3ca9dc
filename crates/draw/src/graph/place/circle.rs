//! Rings, stars and nearly complete graphs, which read best with their nodes on an ellipse.

use super::cost::Cost;
use crate::graph::Point;

/// The nodes in the order in which they should stand, if the graph is of such a kind. A star's
/// hub is left out.
fn order(cost: &Cost, count: usize, first: usize) -> Option<Vec<usize>> {
    if 5 * cost.links.len() >= 2 * count * (count - 1) {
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

/// Positions in cells, clockwise from `first`, in a room with `aspect` columns to a row.
pub(super) fn arrange(cost: &Cost, count: usize, first: usize, aspect: f32) -> Option<Vec<Point>> {
    if !(5..=16).contains(&count) {
        return None;
    }
    let order = order(cost, count, first)?;
    let turn = std::f32::consts::TAU / order.len() as f32;
    let radius = (1.15 / turn).min(0.95 / turn + 0.25);
    let stretch = aspect.clamp(0.55, 1.0).sqrt();
    // The first node stands on the left, or in a narrow room at the top.
    let quarter = if aspect < 0.9 { std::f32::consts::FRAC_PI_2 } else { 0.0 };
    let mut cells = vec![Point::default(); count];
    for (place, &node) in order.iter().enumerate() {
        let (sin, cos) = (quarter + turn * place as f32).sin_cos();
        cells[node] = Point::new(-cos * stretch, -sin / stretch) * radius;
    }
    for _ in 0..2 {
        for (place, &a) in order.iter().enumerate().skip(1) {
            for &b in &order[place + 1..] {
                let before = cost.of(a, &cells) + cost.of(b, &cells);
                cells.swap(a, b);
                if cost.of(a, &cells) + cost.of(b, &cells) > before - 1.0 {
                    cells.swap(a, b);
                }
            }
        }
    }
    Some(cells)
}
