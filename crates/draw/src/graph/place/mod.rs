//! Where the nodes stand.
//!
//! The `layout-rs` library arranges them in columns by their distance from the start. Columns suit
//! acyclic graphs, and state graphs are all cycles, so a search on a grid then undoes crossings and
//! long edges. After a small edit the old positions are kept, unless they have become much worse.

mod circle;
mod cost;
mod layers;
mod search;

use super::text::{block, measure};
use super::{Graph, Outline, Point};
use cost::Cost;
use serde::{Deserialize, Serialize};

/// The narrowest lane between two nodes. An edge can always pass through it.
pub const GAP: f32 = 28.0;

/// What is known of the picture beforehand.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Hints {
    /// For each node, where it stood before, if anywhere. The list may be short.
    pub positions: Vec<Option<Point>>,
    /// Keep those positions, however tangled the picture.
    pub pinned: bool,
    /// The width of the room for the picture, over its height.
    pub aspect: f32,
}

impl Default for Hints {
    fn default() -> Self {
        Self { positions: Vec::new(), pinned: false, aspect: 1.7 }
    }
}

fn halves(graph: &Graph) -> Vec<Point> {
    graph.nodes.iter().map(|node| measure(node).1).collect()
}

/// The distance between columns and between rows.
fn pitch(graph: &Graph, halves: &[Point]) -> Point {
    let largest = halves.iter().fold(Point::default(), |a, &b| a.max(b));
    let mean = halves.iter().fold(Point::default(), |a, &b| a + b) * (1.0 / halves.len() as f32);
    let label = graph.edges.iter().fold(Point::default(), |a, e| a.max(block("", &e.label).1));
    let density = (graph.edges.len() as f32 / halves.len() as f32).clamp(2.0, 8.0) - 2.0;
    let air = Point::new(56.0, 38.0) + Point::new(12.0, 12.0) * density + label * 2.0;
    let pitch = (largest + mean + air).max(largest * 2.0 + Point::new(GAP, GAP) * 1.3);
    Point::new(pitch.x.ceil(), (pitch.y / 2.0).ceil() * 2.0)
}

/// The position nearest to `wanted`'s that keeps [`GAP`] from all `others`.
pub fn free_spot(wanted: Outline, others: &[Outline]) -> Point {
    let is_free =
        |centre| others.iter().all(|it| it.gap(&Outline { centre, ..wanted }) > GAP - 0.01);
    if is_free(wanted.centre) {
        return wanted.centre;
    }
    // The nearest free spot touches a neighbour's lane on one axis or on both.
    let (mut xs, mut ys) = (vec![wanted.centre.x], vec![wanted.centre.y]);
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

fn scaled(point: Point, by: Point) -> Point {
    Point::new(point.x * by.x, point.y * by.y)
}

/// The known positions, moved only where they overlap, and a good spot for each new node.
fn extended(graph: &Graph, hints: &Hints, halves: &[Point], pitch: Point) -> Vec<Point> {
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
        let cost = all.among(&|other| other == node || centres[other].is_some());
        let middle = taken.iter().fold(Point::default(), |sum, it| sum + it.centre)
            * (1.0 / taken.len() as f32);
        let anchor = cost.neighbours(node).find_map(|other| centres[other]);
        let anchor = anchor.unwrap_or(taken[0].centre);
        let far = Point::new(1e4, 1e4);
        let mut cells: Vec<Point> =
            centres.iter().map(|at| at.map_or(far, |at| scaled(at, per_pixel))).collect();
        let mut best = (f32::MAX, anchor);
        for step in (-4..=4).flat_map(|x| (-6..=6).map(move |y| (x as f32, y as f32 / 2.0))) {
            let centre = anchor + scaled(Point::new(step.0, step.1), pitch);
            if taken.iter().all(|other| other.gap(&Outline { centre, half }) >= 1.3 * GAP) {
                cells[node] = scaled(centre, per_pixel);
                let off = scaled(centre - middle, per_pixel);
                // Near the middle, and rather to the right, as one writes.
                let stray = off.x * (off.x - 1.0) + 3.0 * off.y * off.y;
                let price = cost.of(node, &cells) + 0.1 * stray;
                if price < best.0 {
                    best = (price, centre);
                }
            }
        }
        let centre = free_spot(Outline { centre: best.1, half }, &taken);
        centres[node] = Some(centre);
        taken.push(Outline { centre, half });
    }
    centres.into_iter().flatten().collect()
}

/// The centre of each node. No two nodes come closer than [`GAP`].
pub fn place(graph: &Graph, hints: &Hints) -> Vec<Point> {
    if graph.nodes.is_empty() {
        return Vec::new();
    }
    let halves = halves(graph);
    let pitch = pitch(graph, &halves);
    let is_known = hints.positions.iter().take(halves.len()).any(Option::is_some);
    let kept = is_known.then(|| extended(graph, hints, &halves, pitch));
    if hints.pinned
        && let Some(kept) = kept
    {
        return kept;
    }
    let cost = Cost::new(graph);
    let first = graph.nodes.iter().position(|node| node.start).unwrap_or(0);
    let aspect = hints.aspect.clamp(0.5, 3.0) * pitch.y / pitch.x;
    let fresh = circle::arrange(&cost, halves.len(), first, aspect).unwrap_or_else(|| {
        let layers = layers::arrange(graph, &cost);
        if layers.is_small_tree(&cost) {
            layers.cells
        } else {
            search::improve(&cost, layers, aspect)
        }
    });
    let per_pixel = Point::new(1.0 / pitch.x, 1.0 / pitch.y);
    let is_tolerable = |kept: &Vec<Point>| {
        let cells: Vec<Point> = kept.iter().map(|&at| scaled(at, per_pixel)).collect();
        cost.total(&cells) <= 1.4 * cost.total(&fresh) + 20.0
    };
    kept.filter(is_tolerable).unwrap_or_else(|| {
        let pixels = |&cell| Some(scaled(cell, pitch).round());
        let hints = Hints { positions: fresh.iter().map(pixels).collect(), ..*hints };
        extended(graph, &hints, &halves, pitch)
    })
}

/// The centres of a tree that grows downwards, each parent over the middle of its children. The
/// nodes must be numbered level by level from the root, and the edges be in order of their heads.
pub fn place_tree(tree: &Graph) -> Vec<Point> {
    let halves = halves(tree);
    let tallest = halves.iter().fold(0.0, |a, half| half.y.max(a));
    let mut below = vec![0.0; halves.len()];
    let room = |node: usize, below: &[f32]| below[node].max(2.0 * halves[node].x + GAP);
    for edge in tree.edges.iter().rev() {
        below[edge.from] += room(edge.to, &below);
    }
    let mut centres = vec![Point::default(); halves.len()];
    let mut used = vec![0.0; halves.len()];
    let mut levels = vec![0; halves.len()];
    let mut rows = vec![2.0 * tallest + 36.0; halves.len()];
    for edge in &tree.edges {
        let width = room(edge.to, &below);
        let offset = used[edge.from] + (width - below[edge.from]) / 2.0;
        centres[edge.to].x = centres[edge.from].x + offset;
        used[edge.from] += width;
        // A wide fan needs height, for its outer edges to pass over the inner children.
        let row = &mut rows[levels[edge.from]];
        *row = f32::max(*row, (tallest + 16.0) * offset.abs() / width);
        levels[edge.to] = levels[edge.from] + 1;
    }
    for edge in &tree.edges {
        centres[edge.to].y = centres[edge.from].y + rows[levels[edge.from]];
    }
    centres
}
