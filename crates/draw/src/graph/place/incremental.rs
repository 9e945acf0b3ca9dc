//! Adding nodes to a picture whose other nodes stay where they are.

use super::{GAP, Hints, WIDE_GAP, cost::Cost, scaled};
use crate::graph::{Graph, Outline, Point};

/// What a gap may lack, for the error of floating point.
const ROUNDING: f32 = 0.01;
/// The cell of a node that is not placed yet, where it is in nobody's way.
const FAR_AWAY: Point = Point::new(1e4, 1e4);
/// How far to either side of a neighbour a new node is tried.
const COLUMNS: i32 = 4;
const HALF_ROWS: i32 = 6;
/// The weight of a new node's squared distance from the middle, and how much more a row counts.
const CENTRING: f32 = 0.1;
const VERTICAL_WEIGHT: f32 = 3.0;

/// The position nearest to `wanted`'s that keeps [`GAP`] from all `others`.
pub fn free_spot(wanted: Outline, others: &[Outline]) -> Point {
    let is_free = |centre| {
        others.iter().all(|other| other.gap(&Outline { centre, ..wanted }) > GAP - ROUNDING)
    };
    if is_free(wanted.centre) {
        return wanted.centre;
    }
    // The nearest free spot touches a neighbour's lane on one axis or on both.
    let mut xs = vec![wanted.centre.x];
    let mut ys = vec![wanted.centre.y];
    for other in others {
        let reach = other.half + wanted.half + Point::new(GAP, GAP);
        xs.extend([other.centre.x + reach.x, other.centre.x - reach.x]);
        ys.extend([other.centre.y + reach.y, other.centre.y - reach.y]);
    }
    let mut best = (f32::MAX, wanted.centre);
    for spot in xs.iter().flat_map(|&x| ys.iter().map(move |&y| Point::new(x, y))) {
        let distance = (spot - wanted.centre).length();
        if distance < best.0 && is_free(spot) {
            best = (distance, spot);
        }
    }
    best.1
}

/// The known positions, moved only where they overlap, and a good spot for each new node.
/// At least one position must be known.
pub(super) fn extend(graph: &Graph, hints: &Hints, halves: &[Point], pitch: Point) -> Vec<Point> {
    let per_pixel = Point::new(1.0 / pitch.x, 1.0 / pitch.y);
    let mut centres: Vec<Option<Point>> = vec![None; halves.len()];
    let mut taken: Vec<Outline> = Vec::new();
    for (node, &half) in halves.iter().enumerate() {
        if let Some(&Some(centre)) = hints.positions.get(node) {
            let centre = free_spot(Outline { centre, half }, &taken);
            centres[node] = Some(centre);
            taken.push(Outline { centre, half });
        }
    }
    let all = Cost::new(graph);
    for (node, &half) in halves.iter().enumerate() {
        if centres[node].is_some() {
            continue;
        }
        let cost = all.among(|other| other == node || centres[other].is_some());
        let middle = taken.iter().fold(Point::default(), |sum, outline| sum + outline.centre)
            * (1.0 / taken.len() as f32);
        let anchor = cost.neighbours(node).find_map(|other| centres[other]);
        let anchor = anchor.unwrap_or(taken[0].centre);
        let mut cells: Vec<Point> =
            centres.iter().map(|at| at.map_or(FAR_AWAY, |at| scaled(at, per_pixel))).collect();
        let mut best = (f32::MAX, anchor);
        let half_rows =
            |x| (-HALF_ROWS..=HALF_ROWS).map(move |y| Point::new(x as f32, y as f32 / 2.0));
        for step in (-COLUMNS..=COLUMNS).flat_map(half_rows) {
            let centre = anchor + scaled(step, pitch);
            if taken.iter().all(|other| other.gap(&Outline { centre, half }) >= WIDE_GAP) {
                cells[node] = scaled(centre, per_pixel);
                let off = scaled(centre - middle, per_pixel);
                // Near the middle, and rather to the right, as one writes.
                let off_centre = off.x * (off.x - 1.0) + VERTICAL_WEIGHT * off.y * off.y;
                let total = cost.of_node(node, &cells) + CENTRING * off_centre;
                if total < best.0 {
                    best = (total, centre);
                }
            }
        }
        let centre = free_spot(Outline { centre: best.1, half }, &taken);
        centres[node] = Some(centre);
        taken.push(Outline { centre, half });
    }
    centres.into_iter().flatten().collect()
}
