//! Where each step stands: on the paper, and among its siblings.
//!
//! Lengths go straight into each element's style. Custom properties are inherited, so with them
//! every change would restyle all the mathematics below.

use super::sight::Area;
use crate::widgets::measure;
use unfold_draw::tree::{Extent, Step, layout};

/// In em, as in the stylesheet.
const ROW: f32 = 1.9;
const MARKER: f32 = 1.3;
const LABEL_SIZE: f32 = 0.78;
const INDENT: f32 = 1.1;
const OUTLINE_ROW: f32 = 1.6;
/// The room beside a tree, and under it.
const MARGIN: (f32, f32) = (1.0, 0.6);

#[derive(Default)]
pub struct Place {
    /// The same as long as the way to the step from the root is, so that its element is kept.
    pub key: u64,
    /// Its number among its siblings, from 1, and how many they are.
    pub position: u32,
    pub siblings: u32,
    /// What it covers, with its bar and its label.
    pub area: Area,
    /// From the left, and from the bottom of a textbook's tree or the top of an outline.
    corner: (f32, f32),
    /// Where its bar starts, from its own left, and how long that is.
    bar: (f32, f32),
}

impl Place {
    pub fn style(&self, outline: bool) -> String {
        let side = if outline { "top" } else { "bottom" };
        format!("left:{}em;{side}:{}em", css(self.corner.0), css(self.corner.1))
    }

    pub fn bar_style(&self) -> String {
        format!("left:{}em;width:{}em", css(self.bar.0), css(self.bar.1))
    }
}

/// A number for CSS, to two decimals; formatting floats would add much to the download.
pub fn css(number: f32) -> String {
    format!("{}e-2", (number * 100.0).round() as i32)
}

fn unstyled(steps: &[Step]) -> Vec<Place> {
    let (mut counts, mut branch) = (vec![0; steps.len() + 1], Vec::new());
    let (mut places, mut parents) = (Vec::<Place>::new(), Vec::new());
    for (index, step) in steps.iter().enumerate() {
        branch.truncate(step.depth as usize);
        let parent = branch.last().copied().unwrap_or(steps.len());
        counts[parent] += 1;
        let (below, position) = (places.get(parent).map_or(0, |place| place.key), counts[parent]);
        let key = (below.rotate_left(29) ^ u64::from(position)).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        places.push(Place { key, position, ..Place::default() });
        parents.push(parent);
        branch.push(index);
    }
    places.iter_mut().zip(parents).for_each(|(place, parent)| place.siblings = counts[parent]);
    places
}

fn extent(step: &Step) -> Extent {
    let label = match step.has_bar() {
        true => LABEL_SIZE * (measure::width(&step.rule) + 0.8 + measure::width(&step.condition)),
        false => MARKER,
    };
    Extent { judgement: measure::width(&step.judgement), label }
}

/// Each step's place, and the size of the whole in em. An outline is as wide as its text makes it.
pub fn arrange(steps: &[Step], outline: bool) -> (Vec<Place>, (f32, f32)) {
    let mut places = unstyled(steps);
    if outline {
        for ((place, step), row) in places.iter_mut().zip(steps).zip(0..) {
            let top = row as f32 * OUTLINE_ROW;
            place.area = Area { x: (f32::MIN, f32::MAX), y: (top, top + OUTLINE_ROW) };
            place.corner = (step.depth as f32 * INDENT, top);
        }
        return (places, (0.0, steps.len() as f32 * OUTLINE_ROW));
    }
    let extents: Vec<_> = steps.iter().map(extent).collect();
    let layout = layout(steps, &extents);
    let height = (layout.rows as f32 + 0.4) * ROW + MARGIN.1;
    for (index, (place, at)) in places.iter_mut().zip(&layout.places).enumerate() {
        let bottom = steps[index].depth as f32 * ROW + MARGIN.1;
        let x = (at.bar_left, at.bar_right + extents[index].label + 2.0 * MARGIN.0);
        place.area = Area { x, y: (height - bottom - 2.0 * ROW, height - bottom) };
        place.corner = (at.left + MARGIN.0, bottom);
        place.bar = (at.bar_left - at.left, at.bar_right - at.bar_left);
    }
    (places, (layout.width + 2.0 * MARGIN.0, height))
}
