//! Mathematics and prose in SVG, for pictures of proofs.

use crate::metrics::{SUBSCRIPT, advance, math_width};
use crate::svg::{document, escape};
use unfold_logic::{Math, Piece, Style};

/// The size of the type, in pixels. All other lengths are in em.
pub(crate) const EM: f32 = 18.0;

/// The width of the text: with the margins, 900 pixels.
pub(crate) const TEXT_WIDTH: f32 = 48.0;
const MARGIN: f32 = 1.0;

/// From one baseline of a paragraph to the next, against its size.
pub(crate) const LEADING: f32 = 1.4;

/// How far a subscript is lowered, against the size of its line.
const SUBSCRIPT_DROP: f32 = 0.22;

/// A picture that is being written.
#[derive(Default)]
pub(crate) struct Sheet {
    pub body: String,
    pub width: f32,
    pub height: f32,
}

impl Sheet {
    /// The reader's fonts are unknown, so the line is told how long to be.
    pub fn line(&mut self, math: &Math, left: f32, baseline: f32, size: f32) {
        self.width = self.width.max(left + math_width(&math.0) * size);
        let [x, y, size] = [left, baseline, size].map(|length| length * EM);
        let length = math_width(&math.0) * size;
        self.body += &format!(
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
                let drop = if lowered { -SUBSCRIPT_DROP } else { SUBSCRIPT_DROP };
                style += &format!(" dy=\"{:.1}\"", size * drop);
            }
            lowered = piece.lowered;
            let text = escape(&piece.text);
            self.body +=
                &if style.is_empty() { text } else { format!("<tspan{style}>{text}</tspan>") };
        }
        self.body += "</text>\n";
    }

    /// Adds a paragraph at the bottom, broken into lines.
    pub fn paragraph(&mut self, math: &Math, left: f32, size: f32) {
        for line in wrap(math, (TEXT_WIDTH - left) / size) {
            self.height += LEADING * size;
            self.line(&line, left, self.height, size);
        }
    }

    pub fn finish(self, title: &str) -> String {
        let view = [-MARGIN, -MARGIN, self.width + 2.0 * MARGIN, self.height + 2.0 * MARGIN];
        document(title, view.map(|length| length * EM), &self.body)
    }
}

/// Breaks a line after a space if it can, and else anywhere.
fn wrap(math: &Math, room: f32) -> Vec<Math> {
    let letters = math.0.iter().flat_map(|piece| piece.text.chars().map(move |c| (c, piece)));
    let letters: Vec<(char, &Piece)> = letters.collect();
    let (mut lines, mut rest) = (Vec::new(), &letters[..]);
    while !rest.is_empty() {
        let mut used = 0.0;
        let overflow = rest.iter().position(|(c, piece)| {
            used += advance(*c) * if piece.lowered { SUBSCRIPT } else { 1.0 };
            used > room
        });
        let after_space =
            |end: usize| rest[..end].iter().rposition(|&(c, _)| c == ' ').map(|at| at + 1);
        let end = overflow.map_or(rest.len(), |end| after_space(end).unwrap_or(end.max(1)));
        let pieces = rest[..end].chunk_by(|a, b| std::ptr::eq(a.1, b.1));
        let piece = |run: &[(char, &Piece)]| Piece {
            text: run.iter().map(|glyph| glyph.0).collect(),
            ..*run[0].1
        };
        lines.push(Math(pieces.map(piece).collect()));
        rest = &rest[end..];
    }
    lines
}
