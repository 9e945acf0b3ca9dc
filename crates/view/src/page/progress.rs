//! A student's own answers to a sheet. They are a draft like any other, which is found again by what
//! the sheet says, whichever link brings it.

use super::{Drafts, Origin};
use unfold::internal::workbook::{Mode, Workbook};

/// Followed by a hash of a sheet. Its value is the key of the draft that was last answered in.
const PROGRESS: &str = "unfold.sheet.";

/// What makes a sheet the one it is: the teacher's files, titles and texts.
fn content(book: &Workbook) -> impl Iterator<Item = &str> {
    book.each_page().flat_map(|page| [&**page.source().text(), &page.title, &page.note])
}

/// The hash is FNV-1a, since it has to be the same in every release.
fn progress_key(book: &Workbook) -> String {
    let bytes = content(book).flat_map(|text| text.bytes().chain([0]));
    let mix = |hash: u64, byte| (hash ^ u64::from(byte)).wrapping_mul(0x0100_0000_01b3);
    format!("{PROGRESS}{:016x}", bytes.fold(0xcbf2_9ce4_8422_2325, mix))
}

/// Whether `book` has the user's own answers to `sheet`, or room for them.
fn is_own_copy(book: &Workbook, sheet: &Workbook) -> bool {
    book.is_exercise() && !book.is_received && content(book).eq(content(sheet))
}

impl Drafts<'_> {
    /// Makes the draft with this key the user's answers to its sheet, if it is their own.
    pub(super) fn note_progress(self, key: &str, book: &Workbook) {
        if book.is_exercise() && !book.is_received {
            self.0.local_storage().set(&progress_key(book), key);
        }
    }

    /// The key of the draft in which `sheet` was last answered.
    pub(super) fn progress(self, sheet: &Workbook) -> Option<String> {
        self.0.local_storage().get(&progress_key(sheet))
    }

    /// The draft with this key, if it has the user's own answers to `sheet`.
    pub(super) fn own_copy(self, key: &str, sheet: &Workbook) -> Option<Workbook> {
        let book = self.open(key).filter(|book| is_own_copy(book, sheet))?;
        Some(Workbook { mode: Mode::Edit, ..book })
    }

    /// The user's own answers to `sheet`, with their key. Where none are noted, as by earlier
    /// releases, they are the newest draft that has any.
    pub(super) fn own_answers(self, sheet: &Workbook) -> Option<(String, Workbook)> {
        let opened = |key: String| self.own_copy(&key, sheet).map(|book| (key, book));
        let newest =
            || self.keys().into_iter().filter_map(opened).find(|(_, book)| !book.is_blank_sheet());
        self.progress(sheet).and_then(opened).or_else(newest)
    }

    /// What a link opens. A blank sheet comes with the user's answers. Answers in the link are
    /// someone else's, unless they are just the user's.
    pub(super) fn for_link(self, book: Workbook) -> (Workbook, Origin) {
        if !book.is_exercise() || book.mode == Mode::Embed {
            return (book, Origin::Entry(None));
        }
        let is_blank = book.is_blank_sheet();
        let own = (book.mode == Mode::Edit).then(|| self.own_answers(&book)).flatten();
        match own.filter(|own| is_blank || own.1.has_same_work(&book)) {
            Some((key, own)) => (own, Origin::Progress(key)),
            None => (Workbook { is_received: !is_blank, ..book }, Origin::Entry(None)),
        }
    }

    /// The sheet of `book` with the user's own answers, in place of those that it has.
    pub fn with_own_answers(self, book: &Workbook) -> (Workbook, Origin) {
        match self.own_answers(book) {
            Some((key, own)) => (own, Origin::Draft(key)),
            None => (book.as_exercise(), Origin::Example),
        }
    }

    /// What leaving an exercise opens. Whoever wrote the sheet in this browser gets all of it back.
    pub fn after_leaving(self, book: &Workbook) -> Workbook {
        let drafts = self.keys().into_iter().filter_map(|key| self.open(&key));
        let is_source = |page: &Workbook| !page.is_exercise() && page.file == *book.source();
        let is_author = drafts.into_iter().any(|draft| draft.each_page().any(is_source));
        if is_author { book.owned(true).without_tasks() } else { book.without_tasks() }
    }
}
