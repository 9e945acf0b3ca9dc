//! The width of mathematics as the page sets it, without laying anything out.

use crate::host::document;
use std::{cell::RefCell, collections::BTreeMap};
use unfold_view::{Math, Style};
use wasm_bindgen::JsCast;
use web_sys::{CanvasRenderingContext2d, HtmlCanvasElement};

/// These two match `.math` in the stylesheet.
const FONT: &str = r#"100px "Unfold Text", "Unfold Math", serif"#;
const SUBSCRIPT: f32 = 0.8;

/// A character's width in em, where there is no canvas to measure on.
const AVERAGE_WIDTH: f32 = 0.6;

/// How many pieces' widths are kept.
const REMEMBERED: usize = 5000;

fn context() -> Option<CanvasRenderingContext2d> {
    let canvas: HtmlCanvasElement = document().create_element("canvas").ok()?.unchecked_into();
    Some(canvas.get_context("2d").ok()??.unchecked_into())
}

thread_local! {
    static CONTEXT: Option<CanvasRenderingContext2d> = context();
    /// Upright, then italic.
    static WIDTHS: RefCell<[BTreeMap<String, f32>; 2]> = RefCell::default();
}

fn measure(text: &str, italic: bool) -> Option<f32> {
    CONTEXT.with(|context| {
        let context = context.as_ref()?;
        context.set_font(&format!("{}{FONT}", if italic { "italic " } else { "" }));
        Some(context.measure_text(text).ok()?.width() as f32 / 100.0)
    })
}

/// In em.
pub fn width(math: &Math) -> f32 {
    WIDTHS.with_borrow_mut(|widths| {
        let mut total = 0.0;
        for piece in &math.0 {
            let italic = piece.style == Style::Name;
            let known = &mut widths[usize::from(italic)];
            if known.len() > REMEMBERED {
                known.clear();
            }
            let width = known.get(&piece.text).copied().unwrap_or_else(|| {
                let width = measure(&piece.text, italic)
                    .unwrap_or(AVERAGE_WIDTH * piece.text.chars().count() as f32);
                known.insert(piece.text.clone(), width);
                width
            });
            total += if piece.lowered { width * SUBSCRIPT } else { width };
        }
        total
    })
}
