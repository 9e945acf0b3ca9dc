//! Where small marks stand on a node's outline, clear of arrowheads and of each other.

use super::{Arrow, Drawing, Point};
use std::f32::consts::TAU;

/// Half the height of a tag, which is a pill.
pub const TAG_RADIUS: f32 = 10.0;

/// How many directions from the node's centre are tried.
const DIRECTIONS: usize = 24;

/// The least room that is wanted around a tag.
const CLEARANCE: f32 = 2.0;

/// How far outside the outline a tag's middle may stand, nearest first.
const OUTSETS: [f32; 2] = [3.0, 14.0];

/// The tags of one node.
pub struct Tags<'a> {
    drawing: &'a Drawing,
    node: usize,
    /// Discs that a tag should not touch: a centre and a radius.
    obstacles: Vec<(Point, f32)>,
}

impl<'a> Tags<'a> {
    pub fn new(drawing: &'a Drawing, node: usize) -> Self {
        let stubs =
            drawing.figures.iter().flat_map(|figure| [&figure.start, &figure.partial]).flatten();
        let heads = drawing.arrows.iter().chain(stubs).filter_map(|arrow: &Arrow| arrow.head);
        Self { drawing, node, obstacles: heads.flatten().map(|corner| (corner, 0.0)).collect() }
    }

    /// The middle of a further tag, from the node's centre: in the `wanted` direction, or as near to
    /// that as there is room. The tag's straight part reaches `reach` to each side.
    pub fn place(&mut self, wanted: Point, reach: f32) -> Point {
        let outline = self.drawing.figures[self.node].outline;
        let at = |(outset, turn): (f32, usize)| {
            // 0, 1, -1, 2, -2 and so on.
            let steps = turn.div_ceil(2) as f32 * if turn.is_multiple_of(2) { -1.0 } else { 1.0 };
            let angle = wanted.y.atan2(wanted.x) + steps * TAU / DIRECTIONS as f32;
            let direction = Point::new(angle.cos(), angle.sin());
            // A long tag moves aside, so that it does not lie over the node's text.
            outline.border(direction) + direction * outset + Point::new(direction.x * reach, 0.0)
        };
        let room = |middle: Point| {
            let room_to = |&(centre, radius): &(Point, f32)| {
                let apart = (centre - middle).abs() - Point::new(reach, 0.0);
                apart.max(Point::default()).length() - radius - TAG_RADIUS
            };
            self.obstacles.iter().map(room_to).fold(CLEARANCE, f32::min)
        };
        let spots =
            OUTSETS.into_iter().flat_map(|outset| (0..DIRECTIONS).map(move |turn| (outset, turn)));
        // Of equally good spots, `min_by` keeps the first.
        let best =
            spots.map(at).min_by(|a, b| room(*b).total_cmp(&room(*a))).unwrap_or(outline.centre);
        self.obstacles
            .extend([-reach, 0.0, reach].map(|x| (best + Point::new(x, 0.0), TAG_RADIUS)));
        best - outline.centre
    }
}
