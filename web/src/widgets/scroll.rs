//! Keeping an element in view. Only its viewport scrolls, so the page around it stays put.

use crate::host;
use web_sys::Element;

/// In pixels: the least room around an element that is revealed, and the room beside a step.
const LEAST_MARGIN: f64 = 8.0;
const STEP_MARGIN: f64 = 220.0;

/// The room above and below a step, in its own heights.
const STEP_ROWS: f64 = 2.4;

/// Brings `element` into `viewport`, with up to `margin` pixels beside it and above and below it.
fn reveal(viewport: &Element, element: &Element, margin: (f64, f64)) {
    let (outer, inner) = (viewport.get_bounding_client_rect(), element.get_bounding_client_rect());
    let shift = |start: f64, end: f64, low: f64, high: f64, most: f64| {
        let margin = most.min(((high - low - (end - start)) / 2.0).max(LEAST_MARGIN));
        (start - margin - low).min((end + margin - high).max(0.0)).trunc()
    };
    viewport.scroll_by_with_x_and_y(
        shift(inner.left(), inner.right(), outer.left(), outer.right(), margin.0),
        shift(inner.top(), inner.bottom(), outer.top(), outer.bottom(), margin.1),
    );
}

/// Reveals a step with its neighbours.
pub fn keep_in_view(viewport: &Element, step: &Element) {
    reveal(viewport, step, (STEP_MARGIN, STEP_ROWS * step.get_bounding_client_rect().height()));
}

/// Reveals a cell of a table whose headings stay put, and so must not cover it. `corner` is where
/// those of the rows and of the columns meet.
pub fn reveal_cell(viewport: &Element, cell: &Element, corner: &str) {
    keep_in_view(viewport, cell);
    if let Ok(Some(corner)) = viewport.query_selector(corner) {
        let (corner, cell) = (corner.get_bounding_client_rect(), cell.get_bounding_client_rect());
        viewport.scroll_by_with_x_and_y(
            (cell.left() - corner.right()).min(0.0),
            (cell.top() - corner.bottom()).min(0.0),
        );
    }
}

/// [`reveal`] for the first matches of two selectors, if there are any.
pub fn reveal_match(viewport: &str, element: &str, margin: (f64, f64)) {
    if let Some((viewport, element)) = host::find(viewport).zip(host::find(element)) {
        reveal(&viewport, &element, margin);
    }
}
