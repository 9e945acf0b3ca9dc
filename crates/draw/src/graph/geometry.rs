//! Points, curves and rounded boxes.

use serde::{Deserialize, Serialize};
use std::ops::{Add, Mul, Sub};

/// A vector this short has no reliable direction.
const EPSILON: f32 = 1e-4;
/// The most pieces that a curve is sampled in, however long it is.
const MAX_SAMPLES: f32 = 2000.0;
/// A curve is scanned in this many steps for where it leaves a region.
const SCAN_STEPS: u32 = 16;
/// The step in which it leaves is then halved this many times.
const BISECTIONS: u32 = 10;

/// A point or a vector; y grows downwards.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Point {
    pub x: f32,
    pub y: f32,
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self { x: self.x + other.x, y: self.y + other.y }
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self { x: self.x - other.x, y: self.y - other.y }
    }
}

impl Mul<f32> for Point {
    type Output = Self;
    fn mul(self, factor: f32) -> Self {
        Self { x: self.x * factor, y: self.y * factor }
    }
}

impl Point {
    pub const fn new(x: f32, y: f32) -> Self {
        Self { x, y }
    }

    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }

    pub fn min(self, other: Self) -> Self {
        Self::new(self.x.min(other.x), self.y.min(other.y))
    }

    pub fn max(self, other: Self) -> Self {
        Self::new(self.x.max(other.x), self.y.max(other.y))
    }

    pub fn round(self) -> Self {
        Self::new(self.x.round(), self.y.round())
    }

    /// The point that is this `share` of the way to `other`.
    pub fn towards(self, other: Self, share: f32) -> Self {
        self + (other - self) * share
    }

    pub(super) fn unit(self) -> Self {
        let length = self.length();
        if length > EPSILON { self * (1.0 / length) } else { Self::new(1.0, 0.0) }
    }

    /// A quarter turn to the left, as seen on the page.
    pub(super) fn left(self) -> Self {
        Self::new(self.y, -self.x)
    }

    pub(super) fn abs(self) -> Self {
        Self::new(self.x.abs(), self.y.abs())
    }
}

/// Whether two segments cross at a point inside both.
pub(super) fn cross([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    let side = |from: Point, to: Point, point: Point| {
        (to.x - from.x) * (point.y - from.y) - (to.y - from.y) * (point.x - from.x)
    };
    side(a, b, c) * side(a, b, d) < 0.0 && side(c, d, a) * side(c, d, b) < 0.0
}

/// A Bézier curve: its start, two control points and its end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cubic(pub [Point; 4]);

impl Cubic {
    pub(super) fn line(from: Point, to: Point) -> Self {
        Self([from, from.towards(to, 1.0 / 3.0), from.towards(to, 2.0 / 3.0), to])
    }

    pub fn at(&self, t: f32) -> Point {
        let [a, b, c, d] = self.0;
        let s = 1.0 - t;
        // The Bernstein weights of the four points.
        let (p, q, r, u) = (s * s * s, 3.0 * s * s * t, 3.0 * s * t * t, t * t * t);
        Point::new(a.x * p + b.x * q + c.x * r + d.x * u, a.y * p + b.y * q + c.y * r + d.y * u)
    }

    pub(super) fn reversed(mut self) -> Self {
        self.0.reverse();
        self
    }

    /// Points along it, about `step` apart.
    pub(super) fn samples(self, step: f32) -> impl Iterator<Item = Point> {
        let length: f32 = self.0.windows(2).map(|pair| (pair[1] - pair[0]).length()).sum();
        let count = (length / step).clamp(2.0, MAX_SAMPLES) as u32;
        (0..=count).map(move |index| self.at(index as f32 / count as f32))
    }

    /// What is left of it from the first point that is not `inside`, or else its end.
    pub(super) fn leaving(self, inside: impl Fn(Point) -> bool) -> Self {
        let parameter = |step: u32| step as f32 / SCAN_STEPS as f32;
        let Some(step) = (1..=SCAN_STEPS).find(|&step| !inside(self.at(parameter(step)))) else {
            return Self([self.0[3]; 4]);
        };
        let mut low = parameter(step - 1);
        let mut t = parameter(step);
        for _ in 0..BISECTIONS {
            let middle = (low + t) / 2.0;
            if inside(self.at(middle)) {
                low = middle;
            } else {
                t = middle;
            }
        }
        // The part after `t`, by de Casteljau's subdivision.
        let [_, b, c, d] = self.0;
        let last = c.towards(d, t);
        Self([self.at(t), b.towards(c, t).towards(last, t), last, d])
    }
}

/// A box with round corners. A small one is a circle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Outline {
    pub centre: Point,
    /// Half its width and half its height.
    pub half: Point,
}

impl Outline {
    /// The radius of the corners, and so half the least width and height.
    pub const RADIUS: f32 = 26.0;

    /// How far outside it `point` is; negative inside.
    pub fn distance(&self, point: Point) -> f32 {
        let radius = Self::RADIUS.min(self.half.x).min(self.half.y);
        // The shape is all that lies within `radius` of a smaller, sharp box.
        let beyond = (point - self.centre).abs() - self.half + Point::new(radius, radius);
        beyond.max(Point::default()).length() + beyond.x.max(beyond.y).min(0.0) - radius
    }

    /// Whether `point` is inside it or nearer than `margin`.
    pub fn is_near(&self, point: Point, margin: f32) -> bool {
        (point.x - self.centre.x).abs() < self.half.x + margin
            && (point.y - self.centre.y).abs() < self.half.y + margin
            && self.distance(point) < margin
    }

    /// The width of the lane between the two boxes; negative if they overlap.
    pub fn gap(&self, other: &Self) -> f32 {
        let apart = (self.centre - other.centre).abs() - self.half - other.half;
        apart.x.max(apart.y)
    }

    /// Where a ray from the centre leaves it.
    pub fn border(&self, direction: Point) -> Point {
        let far = self.centre + direction.unit() * (self.half.length() + 1.0);
        Cubic::line(self.centre, far).leaving(|point| self.distance(point) < 0.0).0[0]
    }
}
