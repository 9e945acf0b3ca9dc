//! Self-loops and stubs, each put where the drawing is emptiest.
//!
//! The method is our own, and greedy: each tries a fixed set of positions against all that has been
//! drawn, takes the best, and is then in the way of the later ones.

use super::clip;
use crate::graph::{Arrow, Cubic, Outline, Point};

// A position for a self-loop or stub scores its clearance in pixels, plus bonuses.
/// More clearance than this is worth nothing.
const AMPLE: f32 = 17.0;
/// The bonuses for pointing the preferred way, and for full size.
const DIRECTION_BONUS: f32 = 2.0;
const SIZE_BONUS: f32 = 12.0;
/// Clearance from another node counts from this margin and with this weight, so that touching a
/// node is much worse than touching a line.
const NODE_MARGIN: f32 = 4.0;
const NODE_WEIGHT: f32 = 8.0;
/// What is further than this from a node is ignored in decorating it.
const REACH: f32 = 55.0;
/// The sizes that are tried. The smallest fits any lane between nodes.
const SIZES: [f32; 2] = [1.0, 0.6];
/// The directions that are tried, in one quadrant.
const DIRECTIONS: [(f32, f32); 4] = [(1.0, 0.0), (1.0, 0.45), (1.0, 1.0), (0.45, 1.0)];

// The distances between the points that stand for a line.
const EDGE_STEP: f32 = 10.0;
const CANDIDATE_STEP: f32 = 12.0;
const DECORATION_STEP: f32 = 8.0;

// The shapes, at full size.
const START_LENGTH: f32 = 34.0;
const PARTIAL_LENGTH: f32 = 30.0;
const DEAD_END_LENGTH: f32 = 13.0;
const DEAD_END_HALF_BAR: f32 = 8.0;
/// How far out and aside the control points of a self-loop stand.
const LOOP_HEIGHT: f32 = 44.0;
const LOOP_SIDE: f32 = 34.0;
/// How far in and aside its ends stand, before it is clipped to the outline.
const LOOP_FOOT: f32 = 5.0;

/// What has been drawn so far.
pub(super) struct Canvas<'a> {
    outlines: &'a [Outline],
    /// Points along every line and arrowhead.
    line_points: Vec<Point>,
}

impl<'a> Canvas<'a> {
    pub fn new(outlines: &'a [Outline], arrows: &[Arrow]) -> Self {
        let mut canvas = Self { outlines, line_points: Vec::new() };
        arrows.iter().for_each(|arrow| canvas.draw(arrow));
        canvas
    }

    fn draw(&mut self, arrow: &Arrow) {
        self.line_points.extend(arrow.curves.iter().flat_map(|curve| curve.samples(EDGE_STEP)));
        self.line_points.extend(arrow.head.into_iter().flatten());
    }

    /// The best of what `shape` makes of a point on the node's border, an outward direction and a
    /// size. It is added to the canvas.
    fn attach(
        &mut self,
        node: usize,
        preferred: Point,
        shape: impl Fn(Point, Point, f32) -> Vec<Cubic>,
    ) -> Vec<Cubic> {
        let own = &self.outlines[node];
        let line_points: Vec<Point> =
            self.line_points.iter().copied().filter(|&at| own.is_near(at, REACH)).collect();
        let is_close = |other: &&Outline| other.centre != own.centre && other.gap(own) < REACH;
        let others: Vec<&Outline> = self.outlines.iter().filter(is_close).collect();
        let mut best = (f32::MIN, Vec::new());
        let turned = |(x, y): (f32, f32)| [(x, y), (-y, x), (-x, -y), (y, -x)];
        for size in SIZES {
            for (x, y) in DIRECTIONS.into_iter().flat_map(turned) {
                let foot = own.border(Point::new(x * own.half.x, y * own.half.y));
                // The border's normal points away from the nearest point of the box without its
                // rounding.
                let core = own.half - Point::new(Outline::RADIUS, Outline::RADIUS);
                let outwards = (foot - foot.max(own.centre - core).min(own.centre + core)).unit();
                let bonus = DIRECTION_BONUS * outwards.dot(preferred) + SIZE_BONUS * size;
                if AMPLE + bonus <= best.0 {
                    continue;
                }
                let curves = shape(foot, outwards, size);
                let mut clearance = AMPLE;
                for point in curves.iter().flat_map(|curve| curve.samples(CANDIDATE_STEP)) {
                    clearance = line_points
                        .iter()
                        .fold(clearance, |clearance, &at| clearance.min((at - point).length()));
                    for other in &others {
                        clearance =
                            clearance.min((other.distance(point) - NODE_MARGIN) * NODE_WEIGHT);
                    }
                }
                if clearance + bonus > best.0 {
                    best = (clearance + bonus, curves);
                }
            }
        }
        self.line_points.extend(best.1.iter().flat_map(|curve| curve.samples(DECORATION_STEP)));
        best.1
    }

    pub fn start(&mut self, node: usize) -> Arrow {
        let shape = |foot, out: Point, size| {
            vec![Cubic::line(foot + out * START_LENGTH * size, foot + out)]
        };
        Arrow::pointed(self.attach(node, Point::new(-1.0, 0.0), shape))
    }

    pub fn self_loop(&mut self, node: usize) -> Arrow {
        let own = self.outlines[node];
        let shape = |foot: Point, out: Point, size: f32| {
            let at = |height: f32, side: f32| foot + out * height + out.left() * side;
            let height = LOOP_HEIGHT * size;
            let side = LOOP_SIDE * size;
            let curve = [
                at(-LOOP_FOOT, LOOP_FOOT),
                at(height, side),
                at(height, -side),
                at(-LOOP_FOOT, -LOOP_FOOT),
            ];
            clip(vec![Cubic(curve)], &own, &own)
        };
        Arrow::pointed(self.attach(node, Point::new(0.0, -1.0), shape))
    }

    pub fn dead_end(&mut self, node: usize) -> Arrow {
        let shape = |foot, out: Point, _| {
            let end = foot + out * DEAD_END_LENGTH;
            let side = out.left() * DEAD_END_HALF_BAR;
            vec![Cubic::line(foot, end), Cubic::line(end + side, end - side)]
        };
        Arrow { curves: self.attach(node, Point::new(1.0, 0.0), shape), ..Arrow::default() }
    }

    pub fn partial(&mut self, node: usize) -> Arrow {
        let shape =
            |foot, out: Point, size| vec![Cubic::line(foot, foot + out * PARTIAL_LENGTH * size)];
        Arrow::pointed(self.attach(node, Point::new(0.0, 1.0), shape))
    }

    /// The corners of all that is drawn, and of the boxes of the `labels`.
    pub fn bounds(&self, labels: &[Outline]) -> [Point; 2] {
        let boxes = self.outlines.iter().chain(labels);
        let corners = boxes
            .flat_map(|outline| [outline.centre - outline.half, outline.centre + outline.half]);
        let points = corners.chain(self.line_points.iter().copied()).map(|point| [point, point]);
        points.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
    }
}
