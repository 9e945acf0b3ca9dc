//! The part of a large tree that is near the screen. Typesetting hundreds of steps at once
//! would freeze the page, so the others are plain text, or in a huge tree left out.

use std::ops::Range;
use web_sys::Element;

/// What is near the screen spans this many halves of it: two for the screen, one on each side, and
/// one since it starts at a multiple of a half.
const HALVES: i32 = 5;

/// Up to this many steps, all are typeset.
pub const ALWAYS_TYPESET: usize = 64;

/// The steps that are in the document even when out of sight, for screen readers and for searching.
pub fn kept(count: usize, selected: usize) -> Range<usize> {
    const MOST: usize = 600;
    let start = (selected / (MOST / 2) * (MOST / 2)).saturating_sub(MOST / 4);
    let start = start.min(count.saturating_sub(MOST));
    start..start + MOST
}

/// The heights, in em from the tree's top, that `viewport` shows, and a margin. They move by leaps,
/// so that scrolling seldom changes them.
pub fn near(viewport: &Element, em: f32) -> Range<f32> {
    let leap = (viewport.client_height() / 2).max(1);
    let first = viewport.scroll_top() / leap - 1;
    (first * leap) as f32 / em..((first + HALVES) * leap) as f32 / em
}
