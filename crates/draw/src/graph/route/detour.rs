//! The shortest way round the nodes' corners, for an edge that no single curve can carry.
//!
//! A shortest path among boxes turns only at their corners, so this is A* (Hart, Nilsson and
//! Raphael, 1968) on the visibility graph of the corners, with the straight distance to the goal as
//! its estimate. Whether two corners see each other is tested only if that would shorten a path.
//! The turns are then rounded.

use crate::graph::{Cubic, Edge, Outline, Point};

/// How near a straight stretch may come to a node's box.
const CLEARANCE: f32 = 6.0;
/// How far before a corner the turn begins. Each turn is also charged this much length.
const TURN: f32 = 10.0;
/// How far towards the corner the control points of a turn stand.
const TURN_TENSION: f32 = 0.7;

// The indices of the two ends among the points.
const START: usize = 0;
const GOAL: usize = 1;

/// Whether the segment meets the node's box, widened by [`CLEARANCE`]. It does unless one of three
/// axes separates them: x, y or the segment's normal.
fn is_hit(outline: &Outline, a: Point, b: Point) -> bool {
    let reach = outline.half + Point::new(CLEARANCE, CLEARANCE);
    let middle = a.towards(b, 0.5) - outline.centre;
    let half = (b - a) * 0.5;
    middle.x.abs() < reach.x + half.x.abs()
        && middle.y.abs() < reach.y + half.y.abs()
        && middle.dot(half.left()).abs() < reach.x * half.y.abs() + reach.y * half.x.abs()
}

/// From centre to centre, passing corners at the distance `lane`. Straight if there is no way.
pub(super) fn detour(edge: &Edge, outlines: &[Outline], lane: f32) -> Vec<Cubic> {
    let start = outlines[edge.from].centre;
    let goal = outlines[edge.to].centre;
    let mut points = vec![start, goal];
    for (node, outline) in outlines.iter().enumerate() {
        if node != edge.from && node != edge.to {
            let Point { x, y } = outline.half + Point::new(lane, lane);
            let corners = [(x, y), (x, -y), (-x, y), (-x, -y)];
            points.extend(corners.map(|(x, y)| outline.centre + Point::new(x, y)));
        }
    }
    let is_visible = |a: usize, b: usize| {
        let is_own = |node| (a == START && node == edge.from) || (b == GOAL && node == edge.to);
        let blocks = |(node, outline)| is_hit(outline, points[a], points[b]) && !is_own(node);
        !outlines.iter().enumerate().any(blocks)
    };

    // A* over the corners.
    let mut distances = vec![f32::MAX; points.len()];
    let mut previous = vec![START; points.len()];
    let mut open: Vec<usize> = (START + 1..points.len()).collect();
    let mut at = START;
    distances[START] = 0.0;
    while at != GOAL && distances[at] < f32::MAX {
        let mut nearest = (f32::MAX, 0);
        for (index, &next) in open.iter().enumerate() {
            let distance = distances[at] + (points[next] - points[at]).length() + TURN;
            if distance < distances[next] && is_visible(at, next) {
                distances[next] = distance;
                previous[next] = at;
            }
            let estimate = distances[next] + (goal - points[next]).length();
            if estimate < nearest.0 {
                nearest = (estimate, index);
            }
        }
        at = open.swap_remove(nearest.1);
    }

    let mut curves = Vec::new();
    // The path is drawn backwards from the goal. `after` is the point that follows `corner`.
    let mut pen = goal;
    let mut after = goal;
    let mut corner = previous[GOAL];
    while corner != START {
        let here = points[corner];
        let cut = |to: Point| here + (to - here).unit() * TURN.min((to - here).length() / 2.0);
        let enter = cut(points[previous[corner]]);
        let leave = cut(after);
        curves.push(Cubic::line(leave, pen));
        curves.push(Cubic([
            enter,
            enter.towards(here, TURN_TENSION),
            leave.towards(here, TURN_TENSION),
            leave,
        ]));
        pen = enter;
        after = here;
        corner = previous[corner];
    }
    curves.push(Cubic::line(start, pen));
    curves.reverse();
    curves
}
