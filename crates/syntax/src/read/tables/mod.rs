//! The two tables of a lab file, as spans of the text.
//!
//! A row is read by the first of three readers that can: the fast path in [`plain`], the grammar,
//! and [`recovery`], which reports what is wrong and keeps the row as it was probably meant.

mod errors;
mod plain;
mod recovery;
mod repair;
mod splice;
mod title;
mod window;

use super::report::Report;
use super::token::{Rule, Token, TokenKind, parse, span_of};
use crate::{Diagnostic, Span};

pub(crate) use splice::remove;
pub(crate) use title::{comment_out, has_table};

/// How often progress is reported, in bytes.
pub(crate) const PROGRESS_INTERVAL: usize = 1 << 20;

/// A [`Span`] in half the room, since a large model has millions. The limit on a text's size keeps
/// offsets within 32 bits.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct CompactSpan(u32, u32);

impl CompactSpan {
    #[inline]
    pub fn new(span: Span) -> Self {
        Self(span.start as u32, span.end as u32)
    }

    #[inline]
    pub fn span(self) -> Span {
        self.0 as usize..self.1 as usize
    }
}

/// `[state, [items]]`
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Row {
    pub whole: CompactSpan,
    pub state: CompactSpan,
    /// Where its items end in [`Table::items`].
    items_end: u32,
}

/// An item such as `neg(p)`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Negated {
    pub row: usize,
    pub whole: Span,
    pub atom: CompactSpan,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Successors,
    Labels,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Successors => "the table of successors",
            Self::Labels => "the table of labels",
        }
    }
}

#[derive(Debug, Default, PartialEq)]
pub(crate) struct Table {
    /// Just after its opening bracket.
    pub inside: usize,
    pub rows: Vec<Row>,
    /// The items of all rows, one row after another, without the negated ones.
    pub items: Vec<CompactSpan>,
    pub negated: Vec<Negated>,
}

impl Table {
    #[inline]
    pub fn item_range(&self, row: usize) -> Span {
        let start = row.checked_sub(1).map_or(0, |before| self.rows[before].items_end);
        start as usize..self.rows[row].items_end as usize
    }

    #[inline]
    pub fn items(&self, row: usize) -> &[CompactSpan] {
        &self.items[self.item_range(row)]
    }

    /// The first row for the state with this name.
    pub fn row_of(&self, text: &str, name: &str) -> Option<usize> {
        self.rows.iter().position(|row| crate::name::unquote(&text[row.state.span()]) == name)
    }

    /// Ends a row whose items have been pushed.
    #[inline]
    fn end_row(&mut self, whole: Span, state: CompactSpan) {
        self.rows.push(Row {
            whole: CompactSpan::new(whole),
            state,
            items_end: self.items.len() as u32,
        });
    }

    /// Keeps the first `rows` rows and their items.
    fn truncate(&mut self, rows: usize) {
        self.rows.truncate(rows);
        self.items.truncate(self.rows.last().map_or(0, |row| row.items_end as usize));
        self.negated.truncate(self.negated.partition_point(|negated| negated.row < rows));
    }

    /// Reads the row at `at` by the grammar, and returns its end.
    fn read_row(&mut self, text: &str, at: usize) -> Option<usize> {
        let row = parse(Rule::maybe_row, &text[at..])?;
        let whole = span_of(&row, at);
        let mut parts = row.into_inner();
        let state = CompactSpan::new(span_of(&parts.next()?, at));
        for item in parts.next()?.into_inner() {
            let whole = span_of(&item, at);
            // Only a negated item has parts, and its atom is the last.
            match item.into_inner().next_back().map(|atom| CompactSpan::new(span_of(&atom, at))) {
                Some(atom) => self.negated.push(Negated { row: self.rows.len(), whole, atom }),
                None => self.items.push(CompactSpan::new(whole)),
            }
        }
        self.end_row(whole.clone(), state);
        Some(whole.end)
    }
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Options {
    /// Leaves every row to pest, for tests to compare with.
    pub grammar_only: bool,
    /// Finds where the tables end without keeping their rows.
    pub skim: bool,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Tables {
    pub successors: Table,
    pub labels: Table,
    /// Just after the second full stop, if reading got that far.
    pub end: Option<usize>,
    /// Whether every name was made out, so that one which is missing is a mistake of its own.
    pub reliable: bool,
}

struct Scanner<'a> {
    text: &'a str,
    options: Options,
    report: &'a mut Report,
    progress: &'a mut dyn FnMut(usize),
    last_progress: usize,
    reliable: bool,
}

/// What is due where recovery starts.
#[derive(Clone, Copy, PartialEq)]
enum Expected {
    /// The table's opening bracket.
    Table,
    Row,
}

/// Where reading goes on after a row.
enum Next {
    Row(usize),
    AfterTable(usize),
}

impl Tables {
    pub fn read(
        text: &str,
        options: Options,
        report: &mut Report,
        progress: &mut dyn FnMut(usize),
    ) -> Self {
        let mut scanner =
            Scanner { text, options, report, progress, last_progress: 0, reliable: true };
        let mut successors = Table::default();
        let mut labels = Table::default();
        let end = scanner.table(Kind::Successors, 0, &mut successors);
        let end = end.and_then(|end| scanner.table(Kind::Labels, end, &mut labels));
        Self { successors, labels, end, reliable: scanner.reliable && end.is_some() }
    }

    /// The tables of a text, or the first error in their brackets and commas.
    pub fn of(text: &str, options: Options) -> Result<Self, Diagnostic> {
        crate::decode::check_size(text.len())?;
        let mut report = Report::default();
        let tables = Self::read(text, options, &mut report, &mut |_| {});
        report.finish().into_iter().find(Diagnostic::is_error).map_or(Ok(tables), Err)
    }
}

impl Scanner<'_> {
    /// Reads the table at or after `from`, and returns its end.
    fn table(&mut self, kind: Kind, from: usize, table: &mut Table) -> Option<usize> {
        let first = title::skip(self.text, kind, from, self.report)?;
        table.inside = first.end;
        let first_row = (first.kind == TokenKind::OpenSquare).then(|| self.row(first.end, table));
        let mut next = match first_row.flatten() {
            Some(next) => next,
            None => self.recover(kind, first.start, Expected::Table, table)?,
        };
        loop {
            let mut at = match next {
                Next::Row(at) => at,
                Next::AfterTable(end) => return Some(end),
            };
            if !self.options.grammar_only {
                at = plain::read_rows(self.text, at, self.last_progress + PROGRESS_INTERVAL, table);
            }
            if at >= self.last_progress + PROGRESS_INTERVAL {
                self.last_progress = at;
                (self.progress)(at);
                if self.options.skim {
                    table.truncate(0);
                }
            }
            next = match self.row(at, table) {
                Some(next) => next,
                None => self.recover(kind, at, Expected::Row, table)?,
            };
        }
    }

    /// Reads a row and its comma, or the end of the table, if they are well formed.
    fn row(&self, at: usize, table: &mut Table) -> Option<Next> {
        let text = self.text;
        let rows = table.rows.len();
        let mut token = Token::at(text, at);
        if token.kind != TokenKind::CloseSquare {
            token = Token::at(text, table.read_row(text, token.start)?);
            if token.kind == TokenKind::Comma {
                return Some(Next::Row(token.end));
            }
        }
        let stop = token.next(text);
        if token.kind == TokenKind::CloseSquare && stop.ends_term() {
            let last = if stop.kind == TokenKind::Stop { stop } else { token };
            return Some(Next::AfterTable(last.end));
        }
        table.truncate(rows);
        None
    }
}
