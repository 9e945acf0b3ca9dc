//! Where the nodes stand.
//!
//! The `layout-rs` library arranges them in columns by their distance from the start. Columns suit
//! acyclic graphs, and state graphs are all cycles, so a search on a grid then undoes crossings and
//! long edges. After a small edit the old positions are kept, unless they have become much worse.

mod circle;
mod cost;
mod incremental;
mod layers;
mod search;
mod tree;
mod untangle;

pub use incremental::free_spot;
pub use tree::place_tree;
pub use untangle::untangle;

use super::text::{edge_label, measure};
use super::{Graph, Point};
use cost::Cost;
use incremental::extend;
use serde::{Deserialize, Serialize};

/// The narrowest lane between two nodes. An edge can always pass through it.
pub const GAP: f32 = 28.0;

/// A lane with some room to spare, which is what placement aims for.
const WIDE_GAP: f32 = 1.3 * GAP;
/// The room for edges between columns and between rows.
const SPACING: Point = Point::new(56.0, 38.0);
/// Each edge a node has on average beyond [`SPARSE`], up to [`DENSE`], adds this much to it.
const SPACING_PER_EDGE: Point = Point::new(12.0, 12.0);
const SPARSE: f32 = 2.0;
const DENSE: f32 = 8.0;
/// The range to which [`Hints::aspect`] is held.
const MIN_ASPECT: f32 = 0.5;
const MAX_ASPECT: f32 = 3.0;
/// How much larger a picture must become by it, to be turned.
const TURNING_GAIN: f32 = 1.2;
/// Old positions are kept while they cost no more than this factor times a new layout, plus this
/// margin.
const TOLERATED_FACTOR: f32 = 1.4;
const TOLERATED_MARGIN: f32 = 20.0;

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

/// Half the width and height of each node.
fn half_sizes(graph: &Graph) -> Vec<Point> {
    graph.nodes.iter().map(|node| measure(node).half).collect()
}

/// The distance between columns and between rows.
fn pitch(graph: &Graph, halves: &[Point]) -> Point {
    let largest = halves.iter().fold(Point::default(), |a, &b| a.max(b));
    let mean = halves.iter().fold(Point::default(), |a, &b| a + b) * (1.0 / halves.len() as f32);
    let label = graph.edges.iter().fold(Point::default(), |a, e| a.max(edge_label(e).half));
    let density = (graph.edges.len() as f32 / halves.len() as f32).clamp(SPARSE, DENSE) - SPARSE;
    let spacing = SPACING + SPACING_PER_EDGE * density + label * 2.0;
    let pitch = (largest + mean + spacing).max(largest * 2.0 + Point::new(WIDE_GAP, WIDE_GAP));
    // An even height keeps half rows on whole pixels.
    Point::new(pitch.x.ceil(), (pitch.y / 2.0).ceil() * 2.0)
}

fn scaled(point: Point, by: Point) -> Point {
    Point::new(point.x * by.x, point.y * by.y)
}

/// Swaps rows and columns if the picture can then be shown much larger. `aspect` is in cells.
fn turned_to_fit(cells: Vec<Point>, aspect: f32) -> Vec<Point> {
    let span = |along: fn(&Point) -> f32| {
        let (low, high) =
            cells.iter().map(along).fold((f32::MAX, f32::MIN), |(a, b), at| (a.min(at), b.max(at)));
        high - low + 1.0
    };
    let (columns, rows) = (span(|cell| cell.x), span(|cell| cell.y));
    let height_needed = |columns: f32, rows: f32| (columns / aspect).max(rows);
    match height_needed(columns, rows) > TURNING_GAIN * height_needed(rows, columns) {
        true => cells.iter().map(|cell| Point::new(cell.y, cell.x)).collect(),
        false => cells,
    }
}

/// The centre of each node. No two nodes come closer than [`GAP`].
pub fn place(graph: &Graph, hints: &Hints) -> Vec<Point> {
    if graph.nodes.is_empty() {
        return Vec::new();
    }
    let halves = half_sizes(graph);
    let pitch = pitch(graph, &halves);
    let is_known = hints.positions.iter().take(halves.len()).any(Option::is_some);
    let kept = is_known.then(|| extend(graph, hints, &halves, pitch));
    if hints.pinned
        && let Some(kept) = kept
    {
        return kept;
    }
    let cost = Cost::new(graph);
    let first = graph.nodes.iter().position(|node| node.start).unwrap_or(0);
    let aspect = hints.aspect.clamp(MIN_ASPECT, MAX_ASPECT) * pitch.y / pitch.x;
    let fresh = circle::arrange(&cost, halves.len(), first, aspect).unwrap_or_else(|| {
        let layers = layers::arrange(graph, &cost);
        if layers.is_small_tree(&cost) {
            layers.cells
        } else {
            search::improve(&cost, layers, aspect)
        }
    });
    let fresh = turned_to_fit(fresh, aspect);
    let per_pixel = Point::new(1.0 / pitch.x, 1.0 / pitch.y);
    let is_tolerable = |kept: &Vec<Point>| {
        let cells: Vec<Point> = kept.iter().map(|&at| scaled(at, per_pixel)).collect();
        cost.total(&cells) <= TOLERATED_FACTOR * cost.total(&fresh) + TOLERATED_MARGIN
    };
    kept.filter(is_tolerable).unwrap_or_else(|| {
        let pixels = |&cell| Some(scaled(cell, pitch).round());
        let hints = Hints { positions: fresh.iter().map(pixels).collect(), ..*hints };
        extend(graph, &hints, &halves, pitch)
    })
}
