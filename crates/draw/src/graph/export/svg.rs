//! A drawing as SVG.

use super::{Stroke, legend, strokes};
use crate::graph::{CAPTION_SIZE, Drawing, Line, Outline, Point};
use crate::metrics::width;
use crate::svg::{INK, document, escape};

const MARGIN: f32 = 14.0;
/// A line longer than this is told how long to be: in a wide font it would cross its outline.
const LONG_LINE: f32 = 40.0;
/// That length, against the estimate of its width.
const LINE_STRETCH: f32 = 1.04;
/// How far inside its outline an accepting node has a second one.
const ACCEPTING_INSET: f32 = 3.5;
/// The room for a line of the legend, against the estimate of its width.
const LEGEND_SLACK: f32 = 1.2;
/// From the picture to the legend's first baseline, and from each to the next, in em.
const LEGEND_GAP: f32 = 2.2;
const LEGEND_LEADING: f32 = 1.3;

fn texts(lines: &[Line], at: Point) -> String {
    let text = |line: &Line| {
        let mut style = String::from(if line.is_title { " font-style=\"italic\"" } else { "" });
        let length = LINE_STRETCH * width(&line.text) * line.size();
        if length > LONG_LINE {
            style += &format!(" textLength=\"{length:.0}\" lengthAdjust=\"spacingAndGlyphs\"");
        }
        format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"{}\" text-anchor=\"middle\"{style}>{}</text>\n",
            at.x,
            at.y + line.baseline,
            line.size(),
            escape(&line.text)
        )
    };
    lines.iter().map(text).collect()
}

fn rectangle(outline: Outline, inset: f32, style: &str) -> String {
    let half = outline.half - Point::new(inset, inset);
    let corner = outline.centre - half;
    let size = half * 2.0;
    format!(
        "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{}\" height=\"{}\" rx=\"{}\"{style}/>\n",
        corner.x,
        corner.y,
        size.x,
        size.y,
        Outline::RADIUS - inset
    )
}

/// A model's drawing as a picture that stands alone.
pub fn svg(drawing: &Drawing, note: &str) -> String {
    svg_titled("State graph", drawing, note)
}

/// Any drawing as a picture that stands alone.
pub fn svg_titled(title: &str, drawing: &Drawing, note: &str) -> String {
    let mut lines = format!("<g fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.2\">\n");
    let mut filled = String::new();
    for (arrow, stroke) in strokes(drawing) {
        let style = match stroke {
            Stroke::Plain => "",
            Stroke::Dotted => " stroke-dasharray=\"1.5 3\"",
            Stroke::Thick => " stroke-width=\"3.6\"",
        };
        lines += &format!("<path d=\"{}\"{style}/>\n", arrow.path());
        if arrow.head.is_some() {
            filled += &format!("<path d=\"{}\"/>\n", arrow.head_path());
        }
        filled += &texts(&arrow.label, arrow.label_at);
    }
    for (node, figure) in drawing.graph.nodes.iter().zip(&drawing.figures) {
        let style = if node.unreachable { " stroke-dasharray=\"5 4\"" } else { "" };
        lines += &rectangle(figure.outline, 0.0, style);
        if node.accepting {
            lines += &rectangle(figure.outline, ACCEPTING_INSET, style);
        }
        filled += &texts(&figure.lines, figure.outline.centre);
    }
    let [low, mut high] = drawing.bounds;
    for (index, line) in legend(&drawing.graph, note).into_iter().enumerate() {
        high.x = high.x.max(low.x + LEGEND_SLACK * width(line) * CAPTION_SIZE);
        high.y += CAPTION_SIZE * if index == 0 { LEGEND_GAP } else { LEGEND_LEADING };
        filled += &format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"{CAPTION_SIZE}\">{}</text>\n",
            low.x,
            high.y,
            escape(line)
        );
    }
    let size = high - low;
    let view = [low.x - MARGIN, low.y - MARGIN, size.x + 2.0 * MARGIN, size.y + 2.0 * MARGIN];
    document(title, view, &format!("{lines}</g>\n{filled}"))
}
