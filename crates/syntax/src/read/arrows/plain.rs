//! A fast path for plain lines, which are nearly all of a large model.
//!
//! A line is plain if it is `name -> name, …` or `name: name, …`, with braces or without, and perhaps
//! a comment to its end.
//!
//! Invariant: whatever it accepts, the grammar reads the same way. At anything else it stops, with
//! the outline as it was before that line, and leaves the line to the grammar.

use super::relation::Relation;
use crate::read::fast_path;
use crate::read::tables::CompactSpan;

/// Reads lines from `at` until one is not plain or `until` is passed.
pub(super) fn read_lines(
    text: &str,
    at: usize,
    until: usize,
    [edges, labels]: [&mut Relation; 2],
) -> usize {
    fast_path::read_rows(at, until, |at| Cursor { text, at }.line(edges, labels))
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Cursor<'_> {
    /// Reads a line with its line break, and returns their end.
    #[inline(always)]
    fn line(mut self, edges: &mut Relation, labels: &mut Relation) -> Option<usize> {
        if let Some(end) = self.line_break() {
            return Some(end);
        }
        let state = self.name()?;
        let (relation, is_edges) = match self.take(":") {
            true => (labels, false),
            false if self.take("->") || self.take("→") || self.take("-->") => (edges, true),
            false => return None,
        };
        let before = relation.items.len();
        let end = self.items(relation, is_edges);
        match end {
            Some(_) => relation.end_row(state),
            None => relation.items.truncate(before),
        }
        end
    }

    #[inline(always)]
    fn items(&mut self, relation: &mut Relation, is_edges: bool) -> Option<usize> {
        let has_braces = self.take("{");
        let is_empty = if has_braces {
            self.take("}")
        } else {
            !is_edges && matches!(self.peek(), b'\n' | b'%')
        };
        if is_empty {
            return self.line_break();
        }
        loop {
            relation.items.push(self.name()?);
            if !self.take(",") {
                break;
            }
        }
        (!has_braces || self.take("}")).then(|| self.line_break())?
    }

    #[inline(always)]
    fn byte(&self) -> u8 {
        fast_path::byte(self.text, self.at)
    }

    /// The next byte that is not a space.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        while matches!(self.byte(), b' ' | b'\t') {
            self.at += 1;
        }
        self.byte()
    }

    #[inline(always)]
    fn take(&mut self, sign: &str) -> bool {
        let is_next = self.peek() == sign.as_bytes()[0]
            && self.text.as_bytes()[self.at..].starts_with(sign.as_bytes());
        self.at += if is_next { sign.len() } else { 0 };
        is_next
    }

    /// Where the next line starts, if this one has nothing more but a comment.
    #[inline(always)]
    fn line_break(&mut self) -> Option<usize> {
        match self.peek() {
            b'\n' | b'\r' => Some(self.at + 1),
            b'%' => self.text[self.at..].find(['\n', '\r']).map(|length| self.at + length + 1),
            _ => None,
        }
    }

    #[inline(always)]
    fn name(&mut self) -> Option<CompactSpan> {
        self.peek();
        let start = self.at;
        self.at = fast_path::name_end(self.text, start, |byte| {
            matches!(byte, b',' | b' ' | b'\n' | b':' | b'}')
        });
        (self.at > start).then(|| CompactSpan::new(start..self.at))
    }
}
