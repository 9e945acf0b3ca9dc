//! Chooses for each edge the gentlest curve that misses the nodes and keeps apart from other edges.
//!
//! The method is our own, and greedy. Each edge in turn tries a fixed family of Bézier curves,
//! whose two control points are moved aside from the straight line. A curve that comes near another
//! node is out. Of the rest it takes the cheapest, by its bend and by how it crowds the edges
//! routed before it. If none is left, it takes a [`detour()`].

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
/// Where the control points stand along the edge.
const CONTROLS: [f32; 2] = [0.28, 0.72];
/// Bends are scaled by a base and by the edge's length, held to a range, over a unit.
const SCALE_BASE: f32 = 0.55;
const SCALE_UNIT: f32 = 330.0;
const SHORT_EDGE: f32 = 130.0;
const LONG_EDGE: f32 = 700.0;
/// The distance between the points at which a curve is tested against the nodes.
const SAMPLE_STEP: f32 = 16.0;
/// The polyline that stands for a curve in counting crossings. Its corners are a little off the
/// quarters, where symmetric edges would meet exactly, which does not count as crossing.
const POLYLINE: [f32; 5] = [0.0, 0.26, 0.51, 0.76, 1.0];

// Costs, in units of bend.
/// The bend at which the quadratic part of its cost equals the linear part.
const STEEP_BEND: f32 = 60.0;
/// For each unit by which the two control points' bends differ.
const ASYMMETRY: f32 = 0.7;
/// For a two-way edge that does not keep to its left.
const WRONG_SIDE: f32 = 45.0;
/// For each pixel short of [`SPACING`]: from an edge between the same nodes, at the tail, at the
/// head.
const CROWDED_MIDDLE: f32 = 20.0;
const CROWDED_TAIL: f32 = 3.0;
const CROWDED_HEAD: f32 = 4.0;
const CROSSING: f32 = 12.0;

/// Detours take one of several lanes round a corner, so that they seldom coincide.
const LANES: usize = 4;
const FIRST_LANE: f32 = 9.0;
const LANE_WIDTH: f32 = 3.0;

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

/// By how much `others` are nearer to `point` than [`SPACING`], in all.
fn crowding(point: Point, others: impl Iterator<Item = Point>) -> f32 {
    others.map(|other| (SPACING - (other - point).length()).max(0.0)).sum()
}

impl Router<'_> {
    fn is_clear(&self, edge: &Edge, curve: Cubic) -> bool {
        curve.samples(SAMPLE_STEP).all(|point| {
            let is_hit = |(node, outline): (usize, &Outline)| {
                outline.is_near(point, CLEARANCE) && node != edge.from && node != edge.to
            };
            !self.outlines.iter().enumerate().any(is_hit)
        })
    }

    /// How many other edges `curve` crosses, taking those as straight.
    fn crossings(&self, edge: &Edge, curve: Cubic) -> usize {
        let corners = POLYLINE.map(|t| curve.at(t));
        let crosses = |other: &&Edge| {
            let chord = pair(other).map(|node| self.outlines[node].centre);
            pair(other) != pair(edge)
                && corners.windows(2).any(|ends| cross([ends[0], ends[1]], chord))
        };
        self.edges.iter().filter(crosses).count()
    }

    fn best_curve(&self, edge: &Edge) -> Option<Cubic> {
        let from = &self.outlines[edge.from];
        let to = &self.outlines[edge.to];
        let along = to.centre - from.centre;
        let aside = along.unit().left()
            * (SCALE_BASE + along.length().clamp(SHORT_EDGE, LONG_EDGE) / SCALE_UNIT);
        // Two-way edges each keep to their left, and so form a lens.
        let is_two_way = self.edges.iter().any(|back| (back.from, back.to) == (edge.to, edge.from));
        let mut best = (f32::MAX, None);
        let mut consider = |first: f32, second: f32| {
            let bend = (first.abs() + second.abs()) / 2.0;
            let mut cost = bend + bend * bend / STEEP_BEND + ASYMMETRY * (first - second).abs();
            if is_two_way && first.min(second) < BENDS[1] {
                cost += WRONG_SIDE;
            }
            // The remaining terms only add, and are costly to compute.
            if cost >= best.0 {
                return;
            }
            let controls =
                [along * CONTROLS[0] + aside * first, along * CONTROLS[1] + aside * second];
            let [b, c] = controls.map(|control| from.centre + control);
            let whole = Cubic([from.centre, b, c, to.centre]);
            if !self.is_clear(edge, whole) {
                return;
            }
            let curve = clip(vec![whole], from, to)[0];
            let parallel = self.middles.iter().filter(|(nodes, _)| *nodes == pair(edge));
            cost += CROWDED_MIDDLE * crowding(curve.at(0.5), parallel.map(|&(_, middle)| middle));
            cost += CROWDED_TAIL * crowding(curve.0[0], self.ports[edge.from].iter().copied());
            cost += CROWDED_HEAD * crowding(curve.0[3], self.ports[edge.to].iter().copied());
            if self.edges.len() <= FEW_EDGES && cost < best.0 {
                cost += CROSSING * self.crossings(edge, curve) as f32;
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
    let length = |edge: &Edge| (outlines[edge.to].centre - outlines[edge.from].centre).length();
    let mut order: Vec<usize> =
        (0..edges.len()).filter(|&at| edges[at].from != edges[at].to).collect();
    order.sort_by_key(|&at| length(&edges[at]) as u32);
    for index in order {
        let edge = &edges[index];
        let curves = match router.best_curve(edge) {
            Some(curve) => vec![curve],
            None => {
                let lane = FIRST_LANE + LANE_WIDTH * (index % LANES) as f32;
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
