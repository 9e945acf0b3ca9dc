//! A fast path for plain rows, which are nearly all of a large model.
//!
//! It is a scanner over bytes that allocates nothing for a row and builds no parse tree. A row is
//! plain if it is `[name, [name, …]],` with any white space and comments between the tokens.
//!
//! Invariant: whatever it accepts, the grammar's `row` reads the same way. At anything else it
//! stops, with the table as it was before that row, and leaves the row to the grammar. So it
//! reports no errors, and need not know the whole language.

use super::{CompactSpan, Table};
use crate::read::{comments::comment_length, fast_path};

/// Reads rows, each with its comma, from `at` until one is not plain or `until` is passed.
pub(super) fn read_rows(text: &str, at: usize, until: usize, table: &mut Table) -> usize {
    let end = fast_path::read_rows(at, until, |at| Cursor { text, at }.row(table));
    // Drops the items of a row that was given up halfway.
    table.truncate(table.rows.len());
    end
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

    #[inline(always)]
    fn byte(&self) -> u8 {
        fast_path::byte(self.text, self.at)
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
        self.at = fast_path::name_end(self.text, start, |byte| matches!(byte, b',' | b']'));
        (self.at > start).then(|| CompactSpan::new(start..self.at))
    }
}

/// The length of the comment or no-break space that `rest` starts with.
#[cold]
fn gap_length(rest: &str) -> Option<usize> {
    comment_length(rest).or(rest.starts_with('\u{A0}').then_some('\u{A0}'.len_utf8()))
}
