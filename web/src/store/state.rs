//! All that the page knows, and the one reducer that changes it.

use std::rc::Rc;
use unfold_syntax::Parts;
use unfold_view::Subject;
use unfold_workbook::{Cursor, Entry, Mode, STORED_BYTES, Workbook};

#[derive(Clone, Copy, PartialEq)]
pub enum Dialog {
    Help,
    Share,
    Drafts,
    Generate,
}

/// A message that stays until it is dismissed or replaced.
#[derive(Clone, PartialEq)]
pub enum Notice {
    Error(String),
    /// A link, and whether it reached the clipboard.
    Shared(String, bool),
    /// Something was opened over the user's work.
    DraftKept,
    /// A formula was removed from this place, with the work done on it.
    Removed(usize, Rc<Entry>),
}

#[derive(Clone, Default)]
pub struct State {
    pub book: Workbook,
    /// Counts the workbooks opened, so that editors and late answers can tell that theirs is gone.
    pub opened: u32,
    /// Whether a file is being read, so that no answer on the screen passes for that file's.
    pub opening: bool,
    /// Counts the user's requests to ask the worker everything again.
    pub retries: u32,
    /// Whether the selected formula's verdict is shown although the workbook hides verdicts.
    pub revealed: bool,
    /// The model was replaced whole, so a start state that it lacks may give way to its first.
    pub new_model: bool,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
}

pub enum Action {
    Opening(bool),
    Open(Box<Workbook>),
    /// The model editor's text; `true` if it was pasted.
    Model(Rc<str>, bool),
    /// Takes the start state and formulas of a whole file that landed in an editor.
    Absorb(Parts),
    Start(String),
    Formula(String),
    /// How far the proof is unfolded. Only its pane shows that, so that pane renders itself, from
    /// [`Store::latest`](super::Store::latest), and the rest of the page is left alone.
    Cursor(Cursor),
    AddFormula,
    RemoveFormula(usize),
    /// Takes back the removal that the notice tells of.
    RestoreFormula,
    Select(usize),
    Tab(&'static str),
    Mode(Mode),
    Hide,
    Reveal,
    Retry,
    Dialog(Option<Dialog>),
    Notice(Option<Notice>),
    /// Any other change of the workbook.
    Book(Box<dyn FnOnce(&mut Workbook)>),
    /// Any other change of the selected formula's entry.
    Entry(Box<dyn FnOnce(&mut Entry)>),
}

impl State {
    /// The selected formula. There always is one, though it may be empty.
    pub fn entry(&self) -> &Entry {
        &self.book.formulas[self.book.selected]
    }

    fn entry_mut(&mut self) -> &mut Entry {
        &mut self.book.formulas[self.book.selected]
    }

    pub fn subject_of(&self, entry: &Entry) -> Subject {
        Subject { state: self.book.state.text.clone(), formula: entry.text.clone() }
    }

    pub fn subject(&self) -> Subject {
        self.subject_of(self.entry())
    }

    /// Whether the model is too large for the editor, a draft or a link.
    pub fn is_large(&self) -> bool {
        self.book.model.len() > STORED_BYTES
    }

    /// Whether the model may be changed, in its editor or by drawing.
    pub fn is_editable(&self) -> bool {
        self.book.mode == Mode::Edit && !self.book.exercise && !self.is_large()
    }

    pub fn reduce(&mut self, action: Action) {
        match action {
            Action::Opening(opening) => self.opening = opening,
            Action::Open(book) => {
                *self = Self { book: *book, opened: self.opened + 1, ..Self::default() }
            }
            Action::Model(text, pasted) => (self.book.model, self.new_model) = (text, pasted),
            Action::Absorb(parts) => {
                let mut book = Workbook::from(parts);
                if book.formulas.is_empty() {
                    book.formulas =
                        self.book.formulas.iter().map(|entry| entry.term().into()).collect();
                    book.selected = self.book.selected;
                }
                self.reduce(Action::Open(Box::new(book)));
            }
            Action::Start(name) => (self.book.state.text, self.new_model) = (name, false),
            Action::Formula(text) => {
                let entry = self.entry_mut();
                (entry.text, entry.cursor, entry.stage) = (text, Cursor::default(), 0);
            }
            Action::Cursor(cursor) => self.entry_mut().cursor = cursor,
            Action::AddFormula => {
                self.book.formulas.push(Entry::default());
                self.reduce(Action::Select(self.book.formulas.len() - 1));
            }
            Action::RemoveFormula(index) if index < self.book.formulas.len() => {
                let entry = self.book.formulas.remove(index);
                self.notice =
                    (entry != Entry::default()).then(|| Notice::Removed(index, Rc::new(entry)));
                self.book.selected -= usize::from(index < self.book.selected);
                self.revealed = false;
            }
            Action::RemoveFormula(_) => {}
            Action::RestoreFormula => {
                if let Some(Notice::Removed(index, entry)) = self.notice.take() {
                    self.book.formulas.retain(|other| *other != Entry::default());
                    self.book.selected = index.min(self.book.formulas.len());
                    self.book.formulas.insert(self.book.selected, Entry::clone(&entry));
                }
            }
            Action::Select(index) => (self.book.selected, self.revealed) = (index, false),
            Action::Tab(tab) => self.book.tab = tab.into(),
            Action::Mode(mode) => (self.book.mode, self.notice) = (mode, None),
            Action::Hide => (self.book.hidden, self.revealed) = (true, false),
            Action::Reveal => {
                // In a lecture, the next formula's verdict is hidden again.
                self.book.hidden &= self.book.mode != Mode::Edit;
                self.revealed = true;
                if let Some(attempt) = &mut self.entry_mut().attempt {
                    attempt.revealed = true;
                }
            }
            Action::Retry => self.retries += 1,
            Action::Dialog(dialog) => self.dialog = dialog,
            Action::Notice(notice) => self.notice = notice,
            Action::Book(change) => change(&mut self.book),
            Action::Entry(change) => change(self.entry_mut()),
        }
        if self.book.formulas.is_empty() {
            self.book.formulas.push(Entry::default());
        }
        self.book.selected = self.book.selected.min(self.book.formulas.len() - 1);
    }
}
