//! Self-loops, stubs and labels, each put where the paper is emptiest.

use super::clip;
use crate::graph::text::block;
use crate::graph::{Arrow, Cubic, Outline, Point};

/// More room than this is worth nothing.
const AMPLE: f32 = 17.0;

/// What has been drawn so far.
pub(super) struct Paper<'a> {
    outlines: &'a [Outline],
    labels: Vec<Outline>,
    ink: Vec<Point>,
}

impl<'a> Paper<'a> {
    pub fn new(outlines: &'a [Outline], arrows: &[Arrow]) -> Self {
        let mut paper = Self { outlines, labels: Vec::new(), ink: Vec::new() };
        arrows.iter().for_each(|arrow| paper.draw(arrow));
        paper
    }

    fn draw(&mut self, arrow: &Arrow) {
        self.ink.extend(arrow.curves.iter().flat_map(|curve| curve.samples(10.0)));
        self.ink.extend(arrow.head.into_iter().flatten());
    }

    /// The best of what `shape` makes of a point on the node's border, an outward direction and a
    /// size. The smallest size fits any lane between nodes.
    fn attach(
        &mut self,
        node: usize,
        preferred: Point,
        shape: &dyn Fn(Point, Point, f32) -> Vec<Cubic>,
    ) -> Vec<Cubic> {
        let own = &self.outlines[node];
        let ink: Vec<Point> =
            self.ink.iter().copied().filter(|&at| own.is_near(at, 55.0)).collect();
        let is_close = |other: &&Outline| other.centre != own.centre && other.gap(own) < 55.0;
        let others: Vec<&Outline> = self.outlines.iter().filter(is_close).collect();
        let mut best = (f32::MIN, Vec::new());
        let quadrant = [(1.0, 0.0), (1.0, 0.45), (1.0, 1.0), (0.45, 1.0)];
        let turned = |(x, y): (f32, f32)| [(x, y), (-y, x), (-x, -y), (y, -x)];
        for size in [1.0, 0.6] {
            for (x, y) in quadrant.into_iter().flat_map(turned) {
                let foot = own.border(Point::new(x * own.half.x, y * own.half.y));
                let core = own.half - Point::new(Outline::RADIUS, Outline::RADIUS);
                let outwards = (foot - foot.max(own.centre - core).min(own.centre + core)).unit();
                let bonus = 2.0 * outwards.dot(preferred) + 12.0 * size;
                if AMPLE + bonus <= best.0 {
                    continue;
                }
                let curves = shape(foot, outwards, size);
                let mut room = AMPLE;
                for point in curves.iter().flat_map(|curve| curve.samples(12.0)) {
                    room = ink.iter().fold(room, |room, &at| room.min((at - point).length()));
                    for other in &others {
                        room = room.min((other.distance(point) - 4.0) * 8.0);
                    }
                }
                if room + bonus > best.0 {
                    best = (room + bonus, curves);
                }
            }
        }
        self.ink.extend(best.1.iter().flat_map(|curve| curve.samples(8.0)));
        best.1
    }

    pub fn start(&mut self, node: usize) -> Arrow {
        let shape =
            |foot, out: Point, size| vec![Cubic::line(foot + out * 34.0 * size, foot + out)];
        Arrow::pointed(self.attach(node, Point::new(-1.0, 0.0), &shape))
    }

    pub fn self_loop(&mut self, node: usize) -> Arrow {
        let own = self.outlines[node];
        let shape = |foot: Point, out: Point, size: f32| {
            let at = |height: f32, side: f32| foot + out * height + out.left() * side;
            let (height, side) = (44.0 * size, 34.0 * size);
            let curve = [at(-5.0, 5.0), at(height, side), at(height, -side), at(-5.0, -5.0)];
            clip(vec![Cubic(curve)], &own, &own)
        };
        Arrow::pointed(self.attach(node, Point::new(0.0, -1.0), &shape))
    }

    pub fn dead_end(&mut self, node: usize) -> Arrow {
        let shape = |foot, out: Point, _| {
            let (end, side) = (foot + out * 13.0, out.left() * 8.0);
            vec![Cubic::line(foot, end), Cubic::line(end + side, end - side)]
        };
        Arrow { curves: self.attach(node, Point::new(1.0, 0.0), &shape), ..Arrow::default() }
    }

    pub fn partial(&mut self, node: usize) -> Arrow {
        let shape = |foot, out: Point, size| vec![Cubic::line(foot, foot + out * 30.0 * size)];
        Arrow::pointed(self.attach(node, Point::new(0.0, 1.0), &shape))
    }

    /// Sets `text` beside `arrow`, near its middle.
    pub fn label(&mut self, arrow: &mut Arrow, text: &str) {
        if text.is_empty() {
            return;
        }
        let (lines, half) = block("", text);
        let curve = arrow.curves[arrow.curves.len() / 2];
        let mut best = (f32::MAX, Outline::default());
        for (rank, t) in [0.5, 0.38, 0.62, 0.25, 0.75].into_iter().enumerate() {
            let left = (curve.at(t + 0.02) - curve.at(t - 0.02)).unit().left();
            for side in [left, left * -1.0] {
                let reach = side.x.abs() * half.x + side.y.abs() * half.y + 3.0;
                let label = Outline { centre: curve.at(t) + side * reach, half };
                let covered = self.ink.iter().filter(|&&at| label.is_near(at, 1.5)).count();
                let boxes = self.outlines.iter().chain(&self.labels);
                let overlap: f32 = boxes.map(|other| (2.0 - other.gap(&label)).max(0.0)).sum();
                let cost = rank as f32 + 4.0 * covered as f32 + 3.0 * overlap;
                if cost < best.0 {
                    best = (cost, label);
                }
            }
        }
        self.labels.push(best.1);
        (arrow.label, arrow.label_at) = (lines, best.1.centre);
    }

    pub fn bounds(&self) -> [Point; 2] {
        let boxes = self.outlines.iter().chain(&self.labels);
        let corners = boxes.flat_map(|it| [it.centre - it.half, it.centre + it.half]);
        let points = corners.chain(self.ink.iter().copied()).map(|point| [point, point]);
        points.reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]).unwrap_or_default()
    }
}
