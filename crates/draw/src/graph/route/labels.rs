//! Where the labels of edges stand: beside their line where that is plain to see, and in a crowded
//! picture in a gap of the line itself, so that there is no doubt which edge a label belongs to.
//!
//! The method is our own. Each label has a fixed set of places, priced by the lines and nodes near
//! them. The labels then take turns at moving to their cheapest place, given the others.

use crate::graph::text::{TextBox, edge_label};
use crate::graph::{Arrow, Edge, Figure, Outline, Point};

/// Places are tried at this many steps to either side of the middle of an edge, each this long as a
/// share of it. A step costs 1.
const STEPS: i32 = 10;
const STEP: f32 = 0.035;
/// The edge's direction is taken between the points this far to either side.
const TANGENT_STEP: f32 = 0.02;
/// The distance between the points that stand for a line.
const LINE_STEP: f32 = 6.0;

/// The room between a label and its edge, other lines, and nodes or other labels.
const OFFSET: f32 = 3.0;
const LINE_MARGIN: f32 = 2.5;
const BOX_MARGIN: f32 = 7.0;
/// A label beside its line could be taken for that of another line that is nearer than this.
const AMBIGUOUS: f32 = 20.0;
/// Nearer than this, it will be.
const MISLEADING: f32 = 9.0;
/// A line that is broken for its label keeps this much at each end.
const STUB: f32 = 9.0;

// Costs.
const IN_LINE: f32 = 12.0;
const AMBIGUITY: f32 = 30.0;
/// For touching a line, and for each point of one that is covered.
const CROSSED: f32 = 60.0;
const COVERED_POINT: f32 = 3.0;
/// For touching a node or a label, and for each pixel of overlap.
const COLLISION: f32 = 300.0;
const OVERLAP: f32 = 10.0;

/// How often each label moves.
const ROUNDS: usize = 4;

#[derive(Clone, Copy)]
struct Place {
    outline: Outline,
    /// Whether it is in the line, and not beside it.
    is_inline: bool,
    /// What it costs whatever the other labels do.
    cost: f32,
    /// Whether a line or a node is in it.
    is_crowded: bool,
}

fn collision(a: &Outline, b: &Outline) -> f32 {
    let overlap = BOX_MARGIN - a.gap(b);
    if overlap > 0.0 { COLLISION + OVERLAP * overlap } else { 0.0 }
}

fn points(arrow: &Arrow) -> impl Iterator<Item = Point> {
    let line = arrow.curves.iter().flat_map(|curve| curve.samples(LINE_STEP));
    line.chain(arrow.head.into_iter().flatten())
}

/// The places for a label of this `half` size on `arrow`, among the points of the `other` lines.
fn places(
    arrow: &Arrow,
    is_loop: bool,
    half: Point,
    other: &[Point],
    figures: &[Figure],
) -> Vec<Place> {
    let curve = arrow.curves[arrow.curves.len() / 2];
    let own: Vec<Point> = points(arrow).collect();
    let mut places = Vec::new();
    for step in -STEPS..=STEPS {
        let t = 0.5 + STEP * step as f32;
        let left = (curve.at(t + TANGENT_STEP) - curve.at(t - TANGENT_STEP)).unit().left();
        let reach = left.x.abs() * half.x + left.y.abs() * half.y + OFFSET;
        // The outside of a loop is to the left of its line.
        for side in [1.0, -1.0, 0.0].into_iter().take(if is_loop { 1 } else { 3 }) {
            let outline = Outline { centre: curve.at(t) + left * (side * reach), half };
            let near = |points: &[Point], margin| {
                points.iter().filter(|&&at| outline.is_near(at, margin)).count()
            };
            let is_inline = side == 0.0;
            if is_inline && near(&[curve.0[0], curve.0[3]], STUB) > 0 {
                continue;
            }
            let covered = if is_inline {
                near(other, LINE_MARGIN)
            } else {
                near(other, MISLEADING) + near(&own, 0.0)
            };
            let nodes: f32 =
                figures.iter().map(|figure| collision(&figure.outline, &outline)).sum();
            let mut cost = step.abs() as f32 + nodes;
            if covered > 0 {
                cost += CROSSED + COVERED_POINT * covered as f32;
            }
            if is_inline {
                cost += IN_LINE;
            } else if near(other, AMBIGUOUS) > 0 {
                cost += AMBIGUITY;
            }
            places.push(Place { outline, is_inline, cost, is_crowded: covered > 0 || nodes > 0.0 });
        }
    }
    places
}

/// Takes out of the line what lies under `label`.
fn break_line(arrow: &mut Arrow, label: &Outline) {
    let at = arrow.curves.len() / 2;
    let (curve, is_under) = (arrow.curves[at], |point| label.is_near(point, OFFSET));
    let after = curve.leaving(|point| !is_under(point)).leaving(is_under);
    let before = curve.reversed().leaving(|point| !is_under(point)).leaving(is_under).reversed();
    arrow.curves[at] = after;
    arrow.curves.insert(at, before);
}

/// Sets each edge's label on its arrow. Gives the labels' boxes, and how many of them are crowded.
pub(super) fn set(
    edges: &[Edge],
    arrows: &mut [Arrow],
    figures: &[Figure],
) -> (Vec<Outline>, usize) {
    let labelled: Vec<usize> = (0..edges.len()).filter(|&at| !edges[at].label.is_empty()).collect();
    if labelled.is_empty() {
        return (Vec::new(), 0);
    }
    let stubs = figures
        .iter()
        .flat_map(|figure| [&figure.start, &figure.dead_end, &figure.partial])
        .flatten();
    let lines: Vec<Vec<Point>> =
        arrows.iter().chain(stubs).map(|arrow| points(arrow).collect()).collect();
    let mut options = Vec::new();
    for &at in &labelled {
        let TextBox { lines: text, half } = edge_label(&edges[at]);
        arrows[at].label = text;
        // Only what is near the edge can be near its label.
        let [low, high] = lines[at]
            .iter()
            .fold([lines[at][0]; 2], |[low, high], &point| [low.min(point), high.max(point)]);
        let around =
            Outline { centre: low.towards(high, 0.5), half: (high - low) * 0.5 + half * 2.0 };
        let other = lines.iter().enumerate().filter(|line| line.0 != at).flat_map(|line| line.1);
        let other: Vec<Point> =
            other.copied().filter(|&point| around.is_near(point, Outline::RADIUS)).collect();
        options.push(places(&arrows[at], edges[at].from == edges[at].to, half, &other, figures));
    }
    let mut chosen: Vec<Place> = Vec::new();
    let collisions = |chosen: &[Place], own: usize, place: &Place| -> f32 {
        let others = chosen.iter().enumerate().filter(|other| other.0 != own);
        others.map(|other| collision(&other.1.outline, &place.outline)).sum()
    };
    for _ in 0..ROUNDS {
        for (own, places) in options.iter().enumerate() {
            let priced =
                places.iter().map(|place| (place.cost + collisions(&chosen, own, place), *place));
            let (_, best) =
                priced.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a line has two sides");
            match chosen.get_mut(own) {
                Some(place) => *place = best,
                None => chosen.push(best),
            }
        }
    }
    let mut crowded = 0;
    for (own, (&at, place)) in labelled.iter().zip(&chosen).enumerate() {
        arrows[at].label_at = place.outline.centre;
        if place.is_inline {
            break_line(&mut arrows[at], &place.outline);
        }
        crowded += usize::from(place.is_crowded || collisions(&chosen, own, place) > 0.0);
    }
    (chosen.iter().map(|place| place.outline).collect(), crowded)
}
