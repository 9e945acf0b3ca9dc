//! A tree as a picture that stands alone.

use super::{Extent, LABEL_GAP, Shape, Step, footnote, layout};
use crate::metrics::{SUBSCRIPT, math_width};
use crate::svg::{INK, document, escape};
use unfold_logic::{Math, Style};

const EM: f32 = 18.0;
const ROW: f32 = 1.85 * EM;
const MARGIN: f32 = EM;
const LABEL_SIZE: f32 = 0.78;
/// How far below the bar the baselines of a judgement and of a label lie.
const JUDGEMENT_BASELINE: f32 = 1.18 * EM;
const LABEL_BASELINE: f32 = 0.2 * EM;
/// How far above the bottom of its row the footnote's baseline lies.
const NOTE_RISE: f32 = 0.4 * EM;
/// How far a subscript is lowered, against the size of its line.
const SUBSCRIPT_DROP: f32 = 0.22;

/// The reader's fonts are unknown, so the line is told how long to be.
fn line(math: &Math, x: f32, y: f32, size: f32) -> String {
    let length = math_width(&math.0) * size;
    let mut out = format!(
        "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size:.1}\" textLength=\"{length:.1}\" \
         lengthAdjust=\"spacingAndGlyphs\" xml:space=\"preserve\">"
    );
    let mut lowered = false;
    for piece in math.0.iter().filter(|piece| !piece.text.is_empty()) {
        let mut style = String::new();
        if piece.style == Style::Name {
            style += " font-style=\"italic\"";
        }
        if piece.lowered {
            style += &format!(" font-size=\"{:.1}\"", size * SUBSCRIPT);
        }
        if piece.lowered != lowered {
            style += &format!(
                " dy=\"{:.1}\"",
                size * if lowered { -SUBSCRIPT_DROP } else { SUBSCRIPT_DROP }
            );
        }
        lowered = piece.lowered;
        let text = escape(&piece.text);
        out += &if style.is_empty() { text } else { format!("<tspan{style}>{text}</tspan>") };
    }
    out + "</text>\n"
}

fn label(step: &Step) -> Math {
    match (step.has_bar(), step.condition.is_empty()) {
        (false, _) => Math::default(),
        (true, true) => step.rule.clone(),
        (true, false) => step.rule.clone().symbol("  ").then(step.condition.clone()),
    }
}

/// The tree as SVG. Dots stand over a step whose proof is left out, and `?` over an open goal.
pub fn svg(steps: &[Step]) -> String {
    let extent = |step: &Step| Extent {
        judgement: math_width(&step.judgement.0),
        label: math_width(&label(step).0) * LABEL_SIZE,
    };
    let extents: Vec<Extent> = steps.iter().map(extent).collect();
    let layout = layout(steps, &extents);
    let mut body = String::new();
    let mut bars = String::new();
    for (step, position) in steps.iter().zip(&layout.positions) {
        let top = (layout.rows as f32 - 1.0 - step.depth as f32) * ROW;
        let left = position.bar_left * EM;
        let right = position.bar_right * EM;
        body += &line(&step.judgement, position.left * EM, top + JUDGEMENT_BASELINE, EM);
        if step.has_bar() {
            bars += &format!("M{left:.1} {top:.1}H{right:.1}");
            body +=
                &line(&label(step), right + LABEL_GAP * EM, top + LABEL_BASELINE, LABEL_SIZE * EM);
        } else if step.shape != Shape::More {
            let mark = if step.shape == Shape::Goal { '?' } else { '⋮' };
            body += &format!(
                "<text x=\"{:.1}\" y=\"{top:.1}\" font-size=\"{EM}\" \
                 text-anchor=\"middle\">{mark}</text>\n",
                (left + right) / 2.0
            );
        }
    }
    body += &format!("<path d=\"{bars}\" stroke=\"{INK}\"/>\n");
    let mut width = layout.width * EM;
    let mut height = layout.rows as f32 * ROW;
    if let Some(note) = footnote(steps) {
        let note = Math::default().symbol("† ").operator(note);
        height += ROW;
        width = width.max(math_width(&note.0) * LABEL_SIZE * EM);
        body += &line(&note, 0.0, height - NOTE_RISE, LABEL_SIZE * EM);
    }
    document("Proof", [-MARGIN, -MARGIN, width + 2.0 * MARGIN, height + 1.5 * MARGIN], &body)
}
