//! A placement for a small, dense graph with labels on its edges, such as an automaton.
//!
//! Labels need open faces more than they need short edges. So nodes are not held to a grid: within a
//! frame, annealing (Davidson and Harel, 1996) undoes crossings and keeps each node far from the
//! other nodes and edges. The seed and the number of moves are fixed.

use crate::graph::geometry::cross;
use crate::graph::text::edge_label;
use crate::graph::{Graph, Point};

const RUNS: usize = 5;
/// How many of their results are worth trying.
const KEPT: usize = 2;
const MOVES: usize = 1800;
const FIRST_TEMPERATURE: f32 = 6.0;

/// The frame's area for each edge: this many square pixels, and this many times its label's area.
const AREA_PER_EDGE: f32 = 3200.0;
const AREA_PER_LABEL: f32 = 3.0;

/// The cost of a crossing, for each pair of edges.
const CROSSING: f32 = 1.2;
/// The distances at which a node costs 1 for being near another node, and near an edge.
const NODE_DISTANCE: f32 = 180.0;
const EDGE_DISTANCE: f32 = 65.0;
/// The cost of a start node at the right of the frame.
const LEFTWARD_PULL: f32 = 8.0;

fn nearness(distance: f32, unit: f32) -> f32 {
    (unit / distance.max(1.0)).powi(2)
}

fn distance_to_segment(point: Point, [a, b]: [Point; 2]) -> f32 {
    let share = (point - a).dot(b - a) / (b - a).dot(b - a).max(1.0);
    (point - a.towards(b, share.clamp(0.0, 1.0))).length()
}

/// The part of the cost that changes when `node` moves.
fn cost_of(node: usize, links: &[[usize; 2]], centres: &[Point]) -> f32 {
    let others = || (0..centres.len()).filter(|&other| other != node);
    let mut cost: f32 = others()
        .map(|other| nearness((centres[other] - centres[node]).length(), NODE_DISTANCE))
        .sum();
    for link in links {
        let segment = link.map(|end| centres[end]);
        let near =
            |other: usize| nearness(distance_to_segment(centres[other], segment), EDGE_DISTANCE);
        if link.contains(&node) {
            cost += others().filter(|other| !link.contains(other)).map(near).sum::<f32>();
            let crossed = links.iter().filter(|other| !other.iter().any(|end| link.contains(end)));
            cost += CROSSING
                * crossed.filter(|other| cross(segment, other.map(|end| centres[end]))).count()
                    as f32;
        } else {
            cost += near(node);
        }
    }
    cost
}

/// Some placements, best first: the centre of each node, in a frame whose width is `aspect` times its
/// height. The nodes must be small, and few: the work grows with the square of the number of edges.
pub fn untangle(graph: &Graph, aspect: f32) -> Vec<Vec<Point>> {
    let halves = graph.edges.iter().map(|edge| edge_label(edge).half);
    let area: f32 = halves.map(|half| AREA_PER_EDGE + AREA_PER_LABEL * 4.0 * half.x * half.y).sum();
    let frame = Point::new((area * aspect).sqrt(), (area / aspect).sqrt());
    let links =
        graph.edges.iter().filter(|edge| edge.from != edge.to).map(|edge| [edge.from, edge.to]);
    let links: Vec<_> = links.collect();
    let cost = |node: usize, centres: &[Point]| {
        let pull =
            if graph.nodes[node].start { LEFTWARD_PULL * centres[node].x / frame.x } else { 0.0 };
        cost_of(node, &links, centres) + pull
    };
    let mut random = fastrand::Rng::with_seed(0);
    let mut placements = Vec::new();
    for _ in 0..RUNS {
        let anywhere = |_| Point::new(random.f32() * frame.x, random.f32() * frame.y);
        let mut centres: Vec<Point> = graph.nodes.iter().map(anywhere).collect();
        for step in 0..MOVES {
            let (node, heat) = (step % centres.len(), 1.0 - step as f32 / MOVES as f32);
            let (from, before) = (centres[node], cost(node, &centres));
            let by = Point::new(random.f32() - 0.5, random.f32() - 0.5)
                * (2.0 * frame.x * heat * random.f32());
            centres[node] = (from + by).max(Point::default()).min(frame);
            if cost(node, &centres) > before + FIRST_TEMPERATURE * heat * heat * random.f32() {
                centres[node] = from;
            }
        }
        let total: f32 = (0..centres.len()).map(|node| cost(node, &centres)).sum();
        placements.push((total, centres));
    }
    placements.sort_by(|a, b| a.0.total_cmp(&b.0));
    placements.into_iter().take(KEPT).map(|(_, centres)| centres).collect()
}
