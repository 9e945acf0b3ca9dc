//! The part of a large tree that is near the screen. Typesetting hundreds of steps at once
//! would freeze the page, so the others are plain text, or in a huge tree left out.

use std::ops::Range;
use web_sys::Element;

/// What is near the screen spans this many halves of it: two for the screen, one on each side, and
/// one since it starts at a multiple of a half.
const HALVES: i32 = 5;

/// Up to this many steps, all are typeset.
pub const ALWAYS_TYPESET: usize = 48;

/// The steps that are in the document even when out of sight, for screen readers and for searching.
pub fn kept(count: usize, selected: usize) -> Range<usize> {
    const MOST: usize = 600;
    let start = (selected / (MOST / 2) * (MOST / 2)).saturating_sub(MOST / 4);
    let start = start.min(count.saturating_sub(MOST));
    start..start + MOST
}

/// In the tree's own em, from its top left corner.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Area {
    pub x: (f32, f32),
    pub y: (f32, f32),
}

impl Area {
    pub fn meets(self, other: Self) -> bool {
        let overlap = |a: (f32, f32), b: (f32, f32)| a.0 < b.1 && b.0 < a.1;
        overlap(self.x, other.x) && overlap(self.y, other.y)
    }

    /// What `viewport` shows of a tree whose em is so many pixels, and a margin. It moves by leaps,
    /// so that scrolling seldom changes it.
    pub fn around(viewport: &Element, em: f32) -> Self {
        let span = |start: i32, length: i32| {
            let leap = (length / 2).max(1);
            let first = start / leap - 1;
            ((first * leap) as f32 / em, ((first + HALVES) * leap) as f32 / em)
        };
        Self {
            x: span(viewport.scroll_left(), viewport.client_width()),
            y: span(viewport.scroll_top(), viewport.client_height()),
        }
    }
}
