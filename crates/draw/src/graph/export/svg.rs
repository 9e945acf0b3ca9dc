use super::{legend, strokes};
use crate::graph::{CAPTION_SIZE, Drawing, Line, Outline, Point};
use crate::metrics::width;
use crate::svg::{INK, document, escape};

const MARGIN: f32 = 14.0;

fn texts(lines: &[Line], at: Point) -> String {
    let text = |line: &Line| {
        let mut look = String::from(if line.is_title { " font-style=\"italic\"" } else { "" });
        let length = 1.04 * width(&line.text) * line.size();
        // In a wide font, a long line would cross its outline.
        if length > 40.0 {
            look += &format!(" textLength=\"{length:.0}\" lengthAdjust=\"spacingAndGlyphs\"");
        }
        format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"{}\" text-anchor=\"middle\"{look}>{}</text>\n",
            at.x,
            at.y + line.baseline,
            line.size(),
            escape(&line.text)
        )
    };
    lines.iter().map(text).collect()
}

fn rectangle(outline: Outline, inset: f32, look: &str) -> String {
    let half = outline.half - Point::new(inset, inset);
    let (corner, size) = (outline.centre - half, half * 2.0);
    format!(
        "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{}\" height=\"{}\" rx=\"{}\"{look}/>\n",
        corner.x,
        corner.y,
        size.x,
        size.y,
        Outline::RADIUS - inset
    )
}

/// The drawing as a picture that stands alone.
pub fn svg(drawing: &Drawing, note: &str) -> String {
    let mut lines = format!("<g fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.2\">\n");
    let mut filled = String::new();
    for (arrow, dotted) in strokes(drawing) {
        let look = if dotted { " stroke-dasharray=\"1.5 3\"" } else { "" };
        lines += &format!("<path d=\"{}\"{look}/>\n", arrow.path());
        if arrow.head.is_some() {
            filled += &format!("<path d=\"{}\"/>\n", arrow.head_path());
        }
        filled += &texts(&arrow.label, arrow.label_at);
    }
    for (node, figure) in drawing.graph.nodes.iter().zip(&drawing.figures) {
        let look = if node.unreachable { " stroke-dasharray=\"5 4\"" } else { "" };
        lines += &rectangle(figure.outline, 0.0, look);
        if node.accepting {
            lines += &rectangle(figure.outline, 3.5, look);
        }
        filled += &texts(&figure.lines, figure.outline.centre);
    }
    let [low, mut high] = drawing.bounds;
    for (index, line) in legend(&drawing.graph, note).into_iter().enumerate() {
        high.x = high.x.max(low.x + 1.2 * width(line) * CAPTION_SIZE);
        high.y += CAPTION_SIZE * if index == 0 { 2.2 } else { 1.3 };
        filled += &format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" font-size=\"{CAPTION_SIZE}\">{}</text>\n",
            low.x,
            high.y,
            escape(line)
        );
    }
    let size = high - low;
    let view = [low.x - MARGIN, low.y - MARGIN, size.x + 2.0 * MARGIN, size.y + 2.0 * MARGIN];
    document("State graph", view, &format!("{lines}</g>\n{filled}"))
}
