//! Chooses for each edge the gentlest curve that misses the nodes and keeps apart from other edges.

use super::{clip, detour::detour};
use crate::graph::geometry::cross;
use crate::graph::{Arrow, Cubic, Edge, Outline, Point};

/// How near a curve may come to a node.
const CLEARANCE: f32 = 9.0;
/// How far apart edges should meet a node, or run side by side.
const SPACING: f32 = 14.0;
/// How far the control points are moved aside, for an edge of ordinary length.
const BENDS: [f32; 9] = [9.0, 18.0, 32.0, 50.0, 72.0, 100.0, 135.0, 180.0, 240.0];
/// With more edges than this, bending to spare a crossing only adds to the tangle.
const FEW_EDGES: usize = 50;

struct Router<'a> {
    edges: &'a [Edge],
    outlines: &'a [Outline],
    /// Where edges meet each node.
    ports: Vec<Vec<Point>>,
    /// The middle of each edge so far, with its two nodes.
    middles: Vec<([usize; 2], Point)>,
}

fn pair(edge: &Edge) -> [usize; 2] {
    [edge.from.min(edge.to), edge.from.max(edge.to)]
}

fn crowding(point: Point, others: impl Iterator<Item = Point>) -> f32 {
    others.map(|other| (SPACING - (other - point).length()).max(0.0)).sum()
}

impl Router<'_> {
    fn is_clear(&self, edge: &Edge, curve: Cubic) -> bool {
        curve.samples(16.0).all(|point| {
            let is_hit = |(node, outline): (usize, &Outline)| {
                outline.is_near(point, CLEARANCE) && node != edge.from && node != edge.to
            };
            !self.outlines.iter().enumerate().any(is_hit)
        })
    }

    fn crossings(&self, edge: &Edge, curve: Cubic) -> usize {
        let corners = [0.0, 0.26, 0.51, 0.76, 1.0].map(|t| curve.at(t));
        let crosses = |other: &&Edge| {
            let chord = pair(other).map(|node| self.outlines[node].centre);
            pair(other) != pair(edge) && corners.windows(2).any(|it| cross([it[0], it[1]], chord))
        };
        self.edges.iter().filter(crosses).count()
    }

    fn best_curve(&self, edge: &Edge) -> Option<Cubic> {
        let (from, to) = (&self.outlines[edge.from], &self.outlines[edge.to]);
        let along = to.centre - from.centre;
        let aside = along.unit().left() * (0.55 + along.length().clamp(130.0, 700.0) / 330.0);
        // Two-way edges each keep to their left, and so form a lens.
        let is_two_way = self.edges.iter().any(|it| (it.from, it.to) == (edge.to, edge.from));
        let mut best = (f32::MAX, None);
        let mut consider = |first: f32, second: f32| {
            let bend = (first.abs() + second.abs()) / 2.0;
            let mut cost = bend + bend * bend / 60.0 + 0.7 * (first - second).abs();
            if is_two_way && first.min(second) < BENDS[1] {
                cost += 45.0;
            }
            if cost >= best.0 {
                return;
            }
            let controls = [along * 0.28 + aside * first, along * 0.72 + aside * second];
            let [b, c] = controls.map(|control| from.centre + control);
            let whole = Cubic([from.centre, b, c, to.centre]);
            if !self.is_clear(edge, whole) {
                return;
            }
            let curve = clip(vec![whole], from, to)[0];
            let twins = self.middles.iter().filter(|(nodes, _)| *nodes == pair(edge));
            cost += 20.0 * crowding(curve.at(0.5), twins.map(|&(_, middle)| middle));
            cost += 3.0 * crowding(curve.0[0], self.ports[edge.from].iter().copied());
            cost += 4.0 * crowding(curve.0[3], self.ports[edge.to].iter().copied());
            if self.edges.len() <= FEW_EDGES && cost < best.0 {
                cost += 12.0 * self.crossings(edge, curve) as f32;
            }
            if cost < best.0 {
                best = (cost, Some(curve));
            }
        };
        consider(0.0, 0.0);
        for bend in BENDS.into_iter().flat_map(|bend| [bend, -bend]) {
            for (first, second) in [(bend, bend), (bend, 0.0), (0.0, bend), (bend, -bend)] {
                consider(first, second);
            }
        }
        best.1
    }
}

/// An arrow for each edge; those of self-loops are left empty.
pub(super) fn arrows(edges: &[Edge], outlines: &[Outline]) -> Vec<Arrow> {
    let ports = vec![Vec::new(); outlines.len()];
    let mut router = Router { edges, outlines, ports, middles: Vec::new() };
    let mut arrows = vec![Arrow::default(); edges.len()];
    // Short edges have least room to give way, so they choose first.
    let mut queue = std::collections::BinaryHeap::new();
    for (index, edge) in edges.iter().enumerate().filter(|(_, edge)| edge.from != edge.to) {
        let length = (outlines[edge.to].centre - outlines[edge.from].centre).length();
        queue.push(std::cmp::Reverse((length as u32, index)));
    }
    while let Some(std::cmp::Reverse((_, index))) = queue.pop() {
        let edge = &edges[index];
        let curves = match router.best_curve(edge) {
            Some(curve) => vec![curve],
            None => {
                // Detours round the same corner take different lanes.
                let lane = 9.0 + 3.0 * (index % 4) as f32;
                clip(detour(edge, outlines, lane), &outlines[edge.from], &outlines[edge.to])
            }
        };
        router.ports[edge.from].push(curves[0].0[0]);
        router.ports[edge.to].push(curves[curves.len() - 1].0[3]);
        router.middles.push((pair(edge), curves[curves.len() / 2].at(0.5)));
        arrows[index] = Arrow::pointed(curves);
    }
    arrows
}
