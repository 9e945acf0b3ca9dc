//! The text in nodes and on edges, broken into lines, and the room that it takes.

use super::{Edge, Node, Outline, Point};
use crate::metrics::{advance, width};
use serde::{Deserialize, Serialize};

pub const TITLE_SIZE: f32 = 18.0;
pub const CAPTION_SIZE: f32 = 16.0;

const WIDEST_LINE: f32 = 115.0;
/// A word is broken only if it is wider than this.
const WIDEST_WORD: f32 = 180.0;
const MOST_LINES: usize = 12;
const LEADING: f32 = 1.1;
/// The reader's font may be wider than the estimate.
const SLACK: f32 = 1.08;
/// From the top of a line to its baseline, in em.
const ASCENT: f32 = 0.78;
/// The room round a node's text. An accepting node needs more, for its second outline.
const PADDING: Point = Point::new(11.0, 7.0);
const ACCEPTING_PADDING: Point = Point::new(15.0, 8.0);

/// A centred line of text.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Line {
    pub text: String,
    pub is_title: bool,
    /// How far below the middle of the whole text its baseline is.
    pub baseline: f32,
}

impl Line {
    pub fn size(&self) -> f32 {
        if self.is_title { TITLE_SIZE } else { CAPTION_SIZE }
    }
}

/// Lines of text, and the box that they stand in.
pub(super) struct TextBox {
    pub lines: Vec<Line>,
    /// Half its width and half its height.
    pub half: Point,
}

/// Chooses the character after which a line breaks, from the start of the text that fits a line, the
/// start that fits the widest word, and the whole. Without one, the line is the second of these.
type Break = fn(line: &str, word: &str, text: &str) -> Option<usize>;

/// At a space if it can, else after `_` or `-`, and sooner after `=` or `.` than inside a name.
fn break_names(line: &str, word: &str, text: &str) -> Option<usize> {
    let forced = word.rfind('=').or(word.rfind('.')).filter(|_| word != text);
    line.rfind(' ').or(line.rfind(['_', '-'])).or(word.find([' ', '_', '-'])).or(forced)
}

/// Half an atom reads as another atom, so even a no-break space gives way before an atom does.
fn break_formula(line: &str, word: &str, text: &str) -> Option<usize> {
    let forced = word.rfind('\u{a0}').or(word.rfind(['_', '-'])).filter(|_| word != text);
    line.rfind(' ').or(word.find(' ')).or(forced)
}

fn wrap(mut text: &str, size: f32, choose: Break) -> Vec<String> {
    let mut lines = Vec::new();
    while !text.is_empty() {
        if lines.len() == MOST_LINES {
            lines[MOST_LINES - 1] += "…";
            break;
        }
        let fitting = |room: f32| {
            let mut used = 0.0;
            let overflow = text.char_indices().find(|&(_, c)| {
                used += advance(c) * size;
                used > room
            });
            overflow.map_or(text, |(end, _)| &text[..end])
        };
        let line = fitting(WIDEST_LINE);
        let word = fitting(WIDEST_WORD);
        let at = choose(line, word, text).filter(|_| line != text);
        let after = |at: usize| at + text[at..].chars().next().map_or(0, char::len_utf8);
        let end = at.map_or(word.len(), after);
        let kept = text[..end].trim_end_matches([' ', '\u{a0}']);
        lines.push(kept.replace(char::is_control, "\u{fffd}"));
        text = &text[end..];
    }
    lines
}

/// The lines of a title over a caption.
pub(super) fn block(title: &str, caption: &str) -> TextBox {
    stack(title, caption, break_names)
}

/// The lines of an edge's label, which is a formula.
pub(super) fn edge_label(edge: &Edge) -> TextBox {
    stack("", &edge.label, break_formula)
}

fn stack(title: &str, caption: &str, choose: Break) -> TextBox {
    let mut lines = Vec::new();
    let mut extent = Point::default();
    for (text, is_title, size) in [(title, true, TITLE_SIZE), (caption, false, CAPTION_SIZE)] {
        for text in wrap(text, size, choose) {
            extent.x = extent.x.max(width(&text) * size * SLACK);
            lines.push(Line { text, is_title, baseline: extent.y + ASCENT * size });
            extent.y += size * LEADING;
        }
    }
    lines.iter_mut().for_each(|line| line.baseline -= extent.y / 2.0);
    TextBox { lines, half: extent * 0.5 }
}

/// A node's lines, in a box the size of its outline.
pub(super) fn measure(node: &Node) -> TextBox {
    let TextBox { lines, half } =
        block(if node.hides_title { "" } else { &node.title }, &node.caption);
    let half = half + if node.accepting { ACCEPTING_PADDING } else { PADDING };
    let half = Point::new(half.x.ceil(), half.y.ceil());
    TextBox { lines, half: half.max(Point::new(Outline::RADIUS, Outline::RADIUS)) }
}
