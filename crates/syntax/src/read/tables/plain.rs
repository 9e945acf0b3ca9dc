//! A fast path for plain rows. Whatever it accepts, the grammar's `row` reads the same way; at
//! anything else it stops and leaves the row to the grammar.

use super::{CompactSpan, Table};
use unfold_logic::quote::is_letter;

/// The ASCII bytes that continue a name.
const IS_LETTER: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_';
        byte += 1;
    }
    table
};

/// How many bytes are read in one call. A browser starts a function in slow code, and changes to the
/// fast only at its next call.
const STRETCH: usize = 1 << 14;

/// Reads rows, each with its comma, from `at` until one is not plain or `until` is passed.
pub(super) fn read_rows(text: &str, mut at: usize, until: usize, table: &mut Table) -> usize {
    loop {
        let end = until.min(at + STRETCH);
        at = read_stretch(text, at, end, table);
        if at < end || at >= until {
            return at;
        }
    }
}

#[inline(never)]
fn read_stretch(text: &str, mut at: usize, until: usize, table: &mut Table) -> usize {
    while at < until {
        match (Cursor { text, at }).row(table) {
            Some(end) => at = end,
            None => break,
        }
    }
    table.truncate(table.rows.len());
    at
}

struct Cursor<'a> {
    text: &'a str,
    at: usize,
}

impl Cursor<'_> {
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
                byte @ (b'%' | b'/' | 0xC2) => match gap_length(&self.text[self.at..]) {
                    Some(length) => self.at += length,
                    None => return byte,
                },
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
        comment.find("*/").map(|length| length + 4)
    } else {
        rest.starts_with('\u{A0}').then_some(2)
    }
}

/// The length of a name in simple quotes, or with hyphens or letters beyond ASCII; else 0.
fn name_length(rest: &str) -> usize {
    if let Some(quote @ (b'\'' | b'"')) = rest.bytes().next() {
        let ends = |byte: &u8| *byte == quote || matches!(byte, b'\\' | b'\n' | b'\r');
        let end = rest.bytes().enumerate().skip(1).find(|(_, byte)| ends(byte));
        return end.filter(|&(_, byte)| byte == quote).map_or(0, |(at, _)| at + 1);
    }
    let is_hyphen = |at: usize, c| c == '-' && at > 0 && rest[at + 1..].starts_with(is_letter);
    let end = rest.char_indices().find(|&(at, c)| !is_letter(c) && !is_hyphen(at, c));
    end.map_or(0, |(at, _)| at)
}
