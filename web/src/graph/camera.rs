//! Which part of a drawing is in view, and how large.

use unfold_view::graph::Point;

/// Room around a fitted drawing for halos and badges, in its own units.
const MARGIN: f32 = 17.0;

/// The least scale that fitting gives, and the range of zooming by hand.
const SMALLEST_FIT: f32 = 0.01;
const LEAST_ZOOM: f32 = 0.1;
const MOST_ZOOM: f32 = 5.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Camera {
    /// Where the drawing's origin is on the canvas.
    pub origin: Point,
    pub scale: f32,
}

impl Camera {
    /// The whole of `bounds` in the middle of a canvas of `size`, enlarged by `largest` at most.
    pub fn fitting([low, high]: [Point; 2], size: Point, largest: f32) -> Self {
        let extent = high - low + Point::new(2.0 * MARGIN, 2.0 * MARGIN);
        let scale = (size.x / extent.x).min(size.y / extent.y).clamp(SMALLEST_FIT, largest);
        Self { origin: size * 0.5 - low.towards(high, 0.5) * scale, scale }
    }

    /// The same with a scale of `least` or more. Along a side where `bounds` then stick out, the camera
    /// looks at `focus`, as far as that leaves no part of the canvas empty.
    pub fn at_least(self, least: f32, [low, high]: [Point; 2], size: Point, focus: Point) -> Self {
        if self.scale >= least {
            return self;
        }
        let (reach, middle) =
            (size * (0.5 / least) - Point::new(MARGIN, MARGIN), low.towards(high, 0.5));
        let centre = focus.max((low + reach).min(middle)).min((high - reach).max(middle));
        Self { origin: size * 0.5 - centre * least, scale: least }
    }

    pub fn in_drawing(self, on_canvas: Point) -> Point {
        (on_canvas - self.origin) * (1.0 / self.scale)
    }

    pub fn panned(self, by: Point) -> Self {
        Self { origin: self.origin + by, ..self }
    }

    /// Zooms, with the point `fixed` of the canvas staying where it is.
    pub fn zoomed(self, factor: f32, fixed: Point) -> Self {
        let scale = (self.scale * factor).clamp(self.scale.min(LEAST_ZOOM), MOST_ZOOM);
        Self { origin: fixed - self.in_drawing(fixed) * scale, scale }
    }

    /// The least pan that brings `bounds` into view; none if they are.
    pub fn pan_to_show(self, [low, high]: [Point; 2], size: Point) -> Point {
        let (low, high) = (low * self.scale + self.origin, high * self.scale + self.origin);
        let none = Point::default();
        (none - low).max(none) + (size - high).min(none)
    }
}
