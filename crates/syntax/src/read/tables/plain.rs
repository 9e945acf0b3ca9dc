//! A fast path for plain rows, which are nearly all of a large model.
//!
//! It is a scanner over bytes that allocates nothing for a row and builds no parse tree. A row is
//! plain if it is `[name, [name, …]],` with any white space and comments between the tokens.
//!
//! Invariant: whatever it accepts, the grammar's `row` reads the same way. At anything else it
//! stops, with the table as it was before that row, and leaves the row to the grammar. So it
//! reports no errors, and need not know the whole language.

use super::{CompactSpan, Table};
use unfold_logic::quote::is_letter;

/// The ASCII bytes that continue a name.
pub(crate) const IS_LETTER: [bool; 256] = {
    let mut table = [false; 256];
    let mut byte = 0u8;
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// How many bytes one call of [`read_chunk`] reads. A browser first runs WebAssembly as unoptimised
/// code, and changes to a function's optimised code only at its next call. One long call would stay
/// slow to its end.
const CHUNK_BYTES: usize = 1 << 14;

/// Calls `read` with the start and the end of one chunk after another, until it stops short of an end
/// or `until` is passed. Both give the place that they came to.
pub(crate) fn in_chunks(
    mut at: usize,
    until: usize,
    mut read: impl FnMut(usize, usize) -> usize,
) -> usize {
    loop {
        let end = until.min(at + CHUNK_BYTES);
        at = read(at, end);
        if at < end || at >= until {
            return at;
        }
    }
}

/// Reads rows, each with its comma, from `at` until one is not plain or `until` is passed.
pub(super) fn read_rows(text: &str, at: usize, until: usize, table: &mut Table) -> usize {
    in_chunks(at, until, |at, end| read_chunk(text, at, end, table))
}

#[inline(never)]
fn read_chunk(text: &str, mut at: usize, until: usize, table: &mut Table) -> usize {
    while at < until {
        match (Cursor { text, at }).row(table) {
            Some(end) => at = end,
            None => break,
        }
    }
    // Drops the items of a row that was given up halfway.
    table.truncate(table.rows.len());
    at
}

/// The first byte of a no-break space in UTF-8.
const NO_BREAK_SPACE_LEAD: u8 = 0xC2;

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Cursor<'_> {
    /// Reads a row and the comma after it, and returns their end.
    #[inline(always)]
    fn row(mut self, table: &mut Table) -> Option<usize> {
        self.take(b'[')?;
        let start = self.at - 1;
        let state = self.name()?;
        self.take(b',')?;
        self.take(b'[')?;
        while self.take(b']').is_none() {
            table.items.push(self.name()?);
            if self.take(b',').is_none() {
                self.take(b']')?;
                break;
            }
        }
        self.take(b']')?;
        let end = self.at;
        self.take(b',')?;
        table.end_row(start..end, state);
        Some(self.at)
    }

    /// 0 past the end, which nothing accepts.
    #[inline(always)]
    fn byte(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    /// The next byte that is not white space or a comment.
    #[inline(always)]
    fn peek(&mut self) -> u8 {
        loop {
            match self.byte() {
                b' ' | b'\t' | b'\n' | b'\r' => self.at += 1,
                byte @ (b'%' | b'/' | NO_BREAK_SPACE_LEAD) => {
                    match gap_length(&self.text[self.at..]) {
                        Some(length) => self.at += length,
                        None => return byte,
                    }
                }
                byte => return byte,
            }
        }
    }

    #[inline(always)]
    fn take(&mut self, byte: u8) -> Option<()> {
        (self.byte() == byte || self.peek() == byte).then(|| self.at += 1)
    }

    #[inline(always)]
    fn name(&mut self) -> Option<CompactSpan> {
        self.peek();
        let start = self.at;
        while IS_LETTER[usize::from(self.byte())] {
            self.at += 1;
        }
        // Unless the name has plainly ended, measure it again by the slower rule.
        if !matches!(self.byte(), b',' | b']') {
            self.at = start + name_length(&self.text[start..]);
        }
        (self.at > start).then(|| CompactSpan::new(start..self.at))
    }
}

/// The length of the comment or no-break space that `rest` starts with.
#[cold]
fn gap_length(rest: &str) -> Option<usize> {
    if rest.starts_with('%') || rest.starts_with("//") {
        rest.bytes().position(|byte| matches!(byte, b'\n' | b'\r'))
    } else if let Some(comment) = rest.strip_prefix("/*") {
        comment.find("*/").map(|length| length + "/**/".len())
    } else {
        rest.starts_with('\u{A0}').then_some('\u{A0}'.len_utf8())
    }
}

/// The length of a name in simple quotes, or with hyphens or letters beyond ASCII; else 0.
pub(crate) fn name_length(rest: &str) -> usize {
    if let Some(quote @ (b'\'' | b'"')) = rest.bytes().next() {
        let ends = |byte: &u8| *byte == quote || matches!(byte, b'\\' | b'\n' | b'\r');
        let end = rest.bytes().enumerate().skip(1).find(|(_, byte)| ends(byte));
        return end.filter(|&(_, byte)| byte == quote).map_or(0, |(at, _)| at + 1);
    }
    let is_hyphen = |at: usize, c| c == '-' && at > 0 && rest[at + 1..].starts_with(is_letter);
    let end = rest.char_indices().find(|&(at, c)| !is_letter(c) && !is_hyphen(at, c));
    end.map_or(0, |(at, _)| at)
}
