//! The shortest way round the nodes' corners, for an edge that no single curve can carry.

use crate::graph::{Cubic, Edge, Outline, Point};

/// How near a straight stretch may come to a node's box.
const CLEARANCE: f32 = 6.0;
/// How far before a corner the turn begins.
const TURN: f32 = 10.0;

fn is_hit(outline: &Outline, a: Point, b: Point) -> bool {
    let reach = outline.half + Point::new(CLEARANCE, CLEARANCE);
    let (middle, half) = (a.towards(b, 0.5) - outline.centre, (b - a) * 0.5);
    middle.x.abs() < reach.x + half.x.abs()
        && middle.y.abs() < reach.y + half.y.abs()
        && middle.dot(half.left()).abs() < reach.x * half.y.abs() + reach.y * half.x.abs()
}

/// From centre to centre, passing corners at the distance `lane`. Straight if there is no way.
pub(super) fn detour(edge: &Edge, outlines: &[Outline], lane: f32) -> Vec<Cubic> {
    let (start, goal) = (outlines[edge.from].centre, outlines[edge.to].centre);
    let mut points = vec![start, goal];
    for (node, outline) in outlines.iter().enumerate() {
        if node != edge.from && node != edge.to {
            let Point { x, y } = outline.half + Point::new(lane, lane);
            let corners = [(x, y), (x, -y), (-x, y), (-x, -y)];
            points.extend(corners.map(|(x, y)| outline.centre + Point::new(x, y)));
        }
    }
    let is_open = |a: usize, b: usize| {
        let is_own = |node| (a == 0 && node == edge.from) || (b == 1 && node == edge.to);
        let blocks = |(node, outline)| is_hit(outline, points[a], points[b]) && !is_own(node);
        !outlines.iter().enumerate().any(blocks)
    };

    // A* over the corners.
    let mut distances = vec![f32::MAX; points.len()];
    let mut before = vec![0; points.len()];
    let mut waiting: Vec<usize> = (1..points.len()).collect();
    let mut at = 0;
    distances[0] = 0.0;
    while at != 1 && distances[at] < f32::MAX {
        let mut nearest = (f32::MAX, 0);
        for (place, &next) in waiting.iter().enumerate() {
            let distance = distances[at] + (points[next] - points[at]).length() + TURN;
            if distance < distances[next] && is_open(at, next) {
                (distances[next], before[next]) = (distance, at);
            }
            let estimate = distances[next] + (goal - points[next]).length();
            if estimate < nearest.0 {
                nearest = (estimate, place);
            }
        }
        at = waiting.swap_remove(nearest.1);
    }

    let mut curves = Vec::new();
    let (mut pen, mut after, mut corner) = (goal, goal, before[1]);
    while corner != 0 {
        let here = points[corner];
        let cut = |to: Point| here + (to - here).unit() * TURN.min((to - here).length() / 2.0);
        let (enter, leave) = (cut(points[before[corner]]), cut(after));
        curves.push(Cubic::line(leave, pen));
        curves.push(Cubic([enter, enter.towards(here, 0.7), leave.towards(here, 0.7), leave]));
        (pen, after, corner) = (enter, here, before[corner]);
    }
    curves.push(Cubic::line(start, pen));
    curves.reverse();
    curves
}
