//! The edges or the labels of an arrow file, as spans of the text.

use crate::Span;
use crate::read::tables::CompactSpan;

/// Rows of a state and its successors, or of a state and its atoms. A state may have several.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Relation {
    /// Each row's state, and where its items end.
    pub rows: Vec<(CompactSpan, u32)>,
    pub items: Vec<CompactSpan>,
}

impl Relation {
    #[inline]
    pub fn item_range(&self, row: usize) -> Span {
        row.checked_sub(1).map_or(0, |before| self.rows[before].1) as usize
            ..self.rows[row].1 as usize
    }

    /// Ends a row whose items have been pushed.
    #[inline]
    pub fn end_row(&mut self, state: CompactSpan) {
        self.rows.push((state, self.items.len() as u32));
    }

    pub fn push(&mut self, state: &Span, items: &[Span]) {
        self.items.extend(items.iter().cloned().map(CompactSpan::new));
        self.end_row(CompactSpan::new(state.clone()));
    }

    /// Every name in it.
    pub fn spans(&self) -> impl Iterator<Item = Span> {
        self.rows.iter().map(|row| &row.0).chain(&self.items).map(|name| name.span())
    }
}
