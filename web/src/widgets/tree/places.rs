//! Where each step stands: on the paper, and among its siblings.
//!
//! Lengths go straight into each element's style. Custom properties are inherited, so with them
//! every change would restyle all the mathematics below.

use crate::widgets::measure;
use unfold_draw::tree::{Extent, Step, layout};
use yew::AttrValue;

/// In em, as in the stylesheet.
const ROW: f32 = 1.9;
const MARKER: f32 = 1.3;
const LABEL_SIZE: f32 = 0.78;
const INDENT: f32 = 1.1;
/// The room beside a tree, and under it.
const MARGIN: (f32, f32) = (1.0, 0.6);

#[derive(Default)]
pub struct Place {
    /// The same as long as the way to the step from the root is, so that its element is kept.
    pub key: u64,
    /// Its number among its siblings, from 1, and how many they are.
    pub position: u32,
    pub siblings: u32,
    pub style: AttrValue,
    pub bar_style: AttrValue,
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

/// Each step's place, and unless it is an outline, the size of the whole in em.
pub fn arrange(steps: &[Step], outline: bool) -> (Vec<Place>, Option<(f32, f32)>) {
    let mut places = unstyled(steps);
    if outline {
        for (place, step) in places.iter_mut().zip(steps) {
            place.style = format!("margin-left:{}em", css(step.depth as f32 * INDENT)).into();
        }
        return (places, None);
    }
    let layout = layout(steps, &steps.iter().map(extent).collect::<Vec<_>>());
    for ((place, step), at) in places.iter_mut().zip(steps).zip(&layout.places) {
        let (left, bottom) = (css(at.left + MARGIN.0), css(step.depth as f32 * ROW + MARGIN.1));
        place.style = format!("left:{left}em;bottom:{bottom}em").into();
        let (left, width) = (css(at.bar_left - at.left), css(at.bar_right - at.bar_left));
        place.bar_style = format!("left:{left}em;width:{width}em").into();
    }
    (places, Some((layout.width + 2.0 * MARGIN.0, (layout.rows as f32 + 0.4) * ROW + MARGIN.1)))
}
