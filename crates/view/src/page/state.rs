//! All that the page knows.

use super::history::History;
use super::moves::Clicker;
use super::{Action, Dialog, Notice};
use crate::files::HandIn;
use crate::learn::exercise::Grade;
use crate::{Scope, Subject};
use std::rc::Rc;
use unfold::internal::syntax::Language;
use unfold::internal::workbook::{Cursor, Detached, Entry, File, Mode, STORED_BYTES, Workbook};

#[derive(Clone, Default)]
pub struct State {
    pub book: Workbook,
    /// Counts the workbooks opened and the pages turned to, so that editors and late answers can tell
    /// that theirs is gone.
    pub opened: u32,
    /// Counts the workbooks alone.
    pub books: u32,
    /// Counts the times that the graph is to be laid out anew.
    pub layouts: u32,
    /// Counts the undos and redos, after which a reply to the last move means nothing.
    pub travels: u32,
    /// Counts the times that an exercise's answers were cleared.
    pub(super) restarts: u32,
    /// The number of the read under way. Meanwhile no answer on the screen passes for its file's.
    pub reading: Option<u32>,
    pub(super) reads: u32,
    /// Counts the user's requests to ask the worker everything again.
    pub retries: u32,
    /// Whether the selected formula's verdict is shown although the workbook hides verdicts.
    pub revealed: bool,
    /// Whether the page says that the browser may erase drafts.
    pub has_storage_note: bool,
    pub what_if: Option<Rc<Tried>>,
    /// Whether the tabs fill the window.
    pub is_filled: bool,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
    pub(super) history: History,
    pub(super) clicker: Clicker,
    pub(super) detached: Detached,
    pub(super) typing: Option<Typing>,
}

/// In a lecture, while a change is being tried: what to come back to.
#[derive(Debug)]
pub struct Tried {
    pub book: Workbook,
    pub(super) history: History,
}

/// The selected formula as it stands in its field. The file may have it with a keyword, or without
/// the space that was typed last.
#[derive(Clone, Debug)]
pub(super) struct Typing {
    /// The file before the first key, and after the last.
    pub before: File,
    pub after: File,
    pub row: usize,
    /// The row before the first key, whose picked path returns if its formula does.
    pub entry: Entry,
    pub text: Rc<str>,
}

impl State {
    /// The selected formula. There always is one, though it may be empty.
    pub fn entry(&self) -> &Entry {
        &self.book.formulas[self.book.selected]
    }

    pub(super) fn entry_mut(&mut self) -> &mut Entry {
        &mut self.book.formulas[self.book.selected]
    }

    pub fn scope(&self) -> Scope {
        // The worker then has the whole text, and says what is wrong with its start.
        Scope::at(if self.book.file.index().lacks_start { "" } else { self.book.start() })
    }

    /// The selected formula, for its field.
    pub fn formula(&self) -> &str {
        self.typing.as_ref().map_or(&self.entry().text, |typing| &typing.text)
    }

    /// That of the row with this number, which must exist.
    pub fn subject_of(&self, row: usize) -> Subject {
        let is_selected = row == self.book.selected;
        let formula = if is_selected { self.formula() } else { &self.book.formulas[row].text };
        Subject { scope: self.scope(), formula: formula.into() }
    }

    pub fn subject(&self) -> Subject {
        self.subject_of(self.book.selected)
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    /// Tells the selected formula apart from every other that this tab has shown.
    pub fn selection(&self) -> (u32, usize) {
        (self.opened, self.book.selected)
    }

    /// The question for a row's feedback, if the workbook is an exercise.
    pub fn grade(&self, row: usize) -> Option<Grade> {
        let entry = self.book.formulas.get(row)?;
        self.book.is_exercise().then(|| Grade {
            subject: self.subject_of(row),
            task: entry.task,
            answer: entry.answer.clone(),
            attempt: entry.attempt.clone(),
            solution: entry.solution.clone(),
            requirements: self.book.requirements(),
        })
    }

    /// The question for the file that is handed in.
    pub fn hand_in(&self) -> HandIn {
        let written = self.book.formulas.iter().filter(|row| !row.text.is_empty());
        HandIn { subject: self.subject(), has_others: written.count() > 1 }
    }

    /// Whether only the proof's pane shows what `action` changes, so that it can render itself and
    /// the rest of the page be left alone. An iframe's link to the whole page holds the cursor too.
    pub fn concerns_one_pane(&self, action: &Action) -> bool {
        matches!(action, Action::Cursor(_)) && self.book.mode != Mode::Embed
    }

    pub fn language(&self) -> Language {
        self.book.file.language()
    }

    /// Whether the file is too large for the editor, a draft or a link.
    pub fn is_large(&self) -> bool {
        self.book.file.text().len() > STORED_BYTES
    }

    /// Whether the model may be changed, in its editor or by drawing.
    pub fn is_editable(&self) -> bool {
        (self.book.mode == Mode::Edit || self.what_if.is_some()) && self.can_be_changed()
    }

    /// Whether the list and its fields may change the formulas.
    pub fn can_change_formulas(&self) -> bool {
        self.formulas_file().is_ok()
    }

    pub fn can_be_changed(&self) -> bool {
        self.owns_file() && !self.is_large()
    }

    /// The cursor to show a proof at. A lecture starts at the root, and all else at the first steps.
    pub fn opening(&self, cursor: &Cursor) -> Cursor {
        let is_stepped = self.book.mode == Mode::Present && self.what_if.is_none();
        if cursor.is_untouched() && is_stepped { Cursor::FOLDED } else { cursor.clone() }
    }
}
