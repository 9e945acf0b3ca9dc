//! Several models in one workbook, a *page* each.
//!
//! The open page is the workbook itself, with the others in [`Workbook::earlier`] and
//! [`Workbook::later`]. So whatever works on one model works on the open page.

use crate::Workbook;
use std::rc::Rc;

impl Workbook {
    /// The number of the open page, from 0.
    pub fn page(&self) -> usize {
        self.earlier.len()
    }

    pub fn page_count(&self) -> usize {
        self.earlier.len() + 1 + self.later.len()
    }

    /// The open page without the others.
    #[must_use]
    pub fn alone(&self) -> Self {
        Self { earlier: Vec::new(), later: Vec::new(), ..self.clone() }
    }

    /// Each page by itself, with what the whole workbook has in common: how it is shown, and whose it is.
    pub fn pages(&self) -> Vec<Self> {
        self.each_page().map(|page| page.alone().shown_as(self)).collect()
    }

    /// Each page as it is held. Only the open one has what all have in common.
    pub fn each_page(&self) -> impl Iterator<Item = &Self> {
        let earlier = self.earlier.iter().map(|page| &**page);
        earlier.chain([self]).chain(self.later.iter().map(|page| &**page))
    }

    pub(crate) fn map_pages(&self, change: impl Fn(&mut Self)) -> Self {
        let mut pages = self.pages();
        pages.iter_mut().for_each(change);
        Self::from_pages(pages, self.page())
    }

    /// The same page, with what all pages of `book` have in common.
    #[must_use]
    pub fn shown_as(self, book: &Self) -> Self {
        let Self { mode, hidden, is_received, .. } = *book;
        Self { mode, hidden, is_received, student: Rc::clone(&book.student), ..self }
    }

    /// Opens on the page with this number, or else the last.
    pub fn from_pages(mut pages: Vec<Self>, open: usize) -> Self {
        let later = pages.split_off(pages.len().min(open.saturating_add(1)));
        let book = pages.pop().unwrap_or_default();
        let plain = Self::default();
        let stored = |pages: Vec<Self>| {
            pages.into_iter().map(|page| Rc::new(page.shown_as(&plain))).collect()
        };
        Self { earlier: stored(pages), later: stored(later), ..book }
    }
}
