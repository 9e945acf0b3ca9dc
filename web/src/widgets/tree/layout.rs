//! Where each step stands: on the paper, and among its siblings.
//!
//! Lengths go straight into each element's style. Custom properties are inherited, so with them
//! every change would restyle all the mathematics below.

use super::viewport::Area;
use crate::widgets::measure;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use unfold_view::tree::{Extent, Step, layout};

/// In em, as in the stylesheet.
const ROW: f32 = 1.9;
const MARKER: f32 = 1.3;
const LABEL_SIZE: f32 = 0.78;
const INDENT: f32 = 1.1;
const OUTLINE_ROW: f32 = 1.6;
/// Around a rule's name, in the label's own em.
const LABEL_SPACE: f32 = 0.8;
/// The room above the topmost bars, in rows.
const ROWS_ABOVE: f32 = 0.4;
/// The room beside a tree, and under it.
const MARGIN: (f32, f32) = (1.0, 0.6);

#[derive(Default)]
pub struct StepBox {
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

impl StepBox {
    pub fn style(&self, outline: bool) -> String {
        let side = if outline { "top" } else { "bottom" };
        format!("left:{:.2}em;{side}:{:.2}em", self.corner.0, self.corner.1)
    }

    pub fn bar_style(&self) -> String {
        format!("left:{:.2}em;width:{:.2}em", self.bar.0, self.bar.1)
    }
}

/// Each step's key, and its position among its siblings.
fn unstyled(steps: &[Step]) -> Vec<StepBox> {
    // The root's parent is taken to be `steps.len()`.
    let mut counts = vec![0; steps.len() + 1];
    let mut branch = Vec::new();
    let mut boxes = Vec::<StepBox>::new();
    let mut parents = Vec::new();
    for (index, step) in steps.iter().enumerate() {
        branch.truncate(step.depth as usize);
        let parent = branch.last().copied().unwrap_or(steps.len());
        counts[parent] += 1;
        let (below, position) =
            (boxes.get(parent).map_or(0, |step_box| step_box.key), counts[parent]);
        let key = BuildHasherDefault::<DefaultHasher>::default().hash_one((below, position));
        boxes.push(StepBox { key, position, ..StepBox::default() });
        parents.push(parent);
        branch.push(index);
    }
    boxes.iter_mut().zip(parents).for_each(|(step_box, parent)| step_box.siblings = counts[parent]);
    boxes
}

fn extent(step: &Step) -> Extent {
    let label = match step.has_bar() {
        true => {
            LABEL_SIZE
                * (measure::width(&step.rule) + LABEL_SPACE + measure::width(&step.condition))
        }
        false => MARKER,
    };
    Extent { judgement: measure::width(&step.judgement), label }
}

/// Each step's step_box, and the size of the whole in em. An outline is as wide as its text makes it.
pub fn arrange(steps: &[Step], outline: bool) -> (Vec<StepBox>, (f32, f32)) {
    let mut boxes = unstyled(steps);
    if outline {
        for ((step_box, step), row) in boxes.iter_mut().zip(steps).zip(0..) {
            let top = row as f32 * OUTLINE_ROW;
            step_box.area = Area { x: (f32::MIN, f32::MAX), y: (top, top + OUTLINE_ROW) };
            step_box.corner = (step.depth as f32 * INDENT, top);
        }
        return (boxes, (0.0, steps.len() as f32 * OUTLINE_ROW));
    }
    let extents: Vec<_> = steps.iter().map(extent).collect();
    let layout = layout(steps, &extents);
    let height = (layout.rows as f32 + ROWS_ABOVE) * ROW + MARGIN.1;
    for (index, (step_box, at)) in boxes.iter_mut().zip(&layout.positions).enumerate() {
        let bottom = steps[index].depth as f32 * ROW + MARGIN.1;
        let x = (at.bar_left, at.bar_right + extents[index].label + 2.0 * MARGIN.0);
        step_box.area = Area { x, y: (height - bottom - 2.0 * ROW, height - bottom) };
        step_box.corner = (at.left + MARGIN.0, bottom);
        step_box.bar = (at.bar_left - at.left, at.bar_right - at.bar_left);
    }
    (boxes, (layout.width + 2.0 * MARGIN.0, height))
}
