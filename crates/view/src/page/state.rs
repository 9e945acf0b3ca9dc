//! All that the page knows, and the one reducer that changes it.

use super::{Asked, Tab, TextChange};
use crate::check::ModelView;
use crate::learn::exercise::Grade;
use crate::{Scope, Subject};
use std::rc::Rc;
use unfold_syntax::{Language, Parts};
use unfold_workbook::{Cursor, Entry, Mode, STORED_BYTES, ShortCursor, Workbook};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Dialog {
    Help,
    Share,
    Drafts,
    Generate,
    Marking,
}

/// A message that stays until it is dismissed or replaced.
#[derive(Clone, Debug, PartialEq)]
pub enum Notice {
    Error(String),
    /// What a conversion could not keep, a sentence each.
    Losses(Vec<String>),
    /// A link, and whether it reached the clipboard.
    Shared {
        link: String,
        copied: bool,
    },
    /// Something was opened over the user's work.
    DraftKept,
    /// A formula was removed from this index, with the work done on it.
    Removed(usize, Rc<Entry>),
}

#[derive(Clone, Default)]
pub struct State {
    pub book: Workbook,
    /// Counts the workbooks opened and the pages turned to, so that editors and late answers can tell
    /// that theirs is gone.
    pub opened: u32,
    /// Counts the workbooks alone.
    pub books: u32,
    /// Whether a file is being read, so that no answer on the screen passes for that file's.
    pub opening: bool,
    /// Counts the user's requests to ask the worker everything again.
    pub retries: u32,
    /// Whether the selected formula's verdict is shown although the workbook hides verdicts.
    pub revealed: bool,
    /// The model was replaced whole, so a start state that it lacks may give way to its first.
    pub new_model: bool,
    /// Whether the browser has declined to keep drafts until the user deletes them.
    pub drafts_may_expire: bool,
    /// In a lecture, while a change is being tried: the workbook to come back to.
    pub what_if: Option<Rc<Workbook>>,
    /// Whether the tabs fill the window.
    pub is_filled: bool,
    pub dialog: Option<Dialog>,
    pub notice: Option<Notice>,
}

/// Trying a change of the model or of a formula during a lecture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum WhatIf {
    Begin,
    Keep,
    PutBack,
}

/// Something that the user did, or that happened.
pub enum Action {
    /// A file is being read, or no longer is.
    Opening(bool),
    Open(Box<Workbook>),
    Model(TextChange),
    /// Takes the start state and formulas of a whole file that landed in an editor.
    TakeFile(Parts),
    /// The same for `check` lines in the model's editor, which join the formulas that are there.
    TakeChecks(Parts),
    /// Switches a fairness constraint, as it is printed, on or off.
    Constraint(String, bool),
    /// The start state's text.
    Start(String),
    /// The selected formula's text.
    Formula(String),
    /// How far the proof is unfolded. See [`State::concerns_one_pane`].
    Cursor(Cursor),
    AddFormula,
    /// Adds a formula with this text, in place of a blank one.
    AddText(String),
    RemoveFormula(usize),
    /// Takes back the removal that the notice tells of.
    RestoreFormula,
    Select(usize),
    /// Turns to a page, and selects a formula there if one is given.
    Turn(usize, Option<usize>),
    /// Puts these in place of the workbook's pages, and turns to one of them.
    Pages(Vec<Workbook>, usize),
    RemovePage(usize),
    /// `None` is the first tab that the formula has.
    Tab(Option<Tab>),
    Mode(Mode),
    WhatIf(WhatIf),
    Fill(bool),
    Hide,
    Reveal,
    /// Asks the worker everything again.
    Retry,
    PersistenceDeclined,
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

    pub fn scope(&self) -> Scope {
        Scope {
            state: self.book.state.text.clone(),
            ignored_constraints: self.book.ignored_constraints.clone(),
        }
    }

    pub fn subject_of(&self, entry: &Entry) -> Subject {
        Subject { scope: self.scope(), formula: entry.text.clone() }
    }

    pub fn subject(&self) -> Subject {
        self.subject_of(self.entry())
    }

    /// Tells the selected formula apart from every other that this tab has shown.
    pub fn selection(&self) -> (u32, usize) {
        (self.opened, self.book.selected)
    }

    /// The question for an entry's feedback, if the workbook is an exercise.
    pub fn grade(&self, entry: &Entry) -> Option<Grade> {
        self.book.exercise.then(|| Grade {
            subject: self.subject_of(entry),
            task: entry.task,
            answer: entry.answer.clone(),
            attempt: entry.attempt.clone(),
            solution: entry.solution.clone(),
            requirements: self.book.requirements(),
        })
    }

    /// Whether the start state should give way to the model's first: a model was pasted that lacks
    /// it. One that is merely being typed may get the state back with the next key.
    pub fn should_reset_start(&self, model: &Asked<ModelView>) -> bool {
        self.new_model && model.fresh().is_some_and(|view| !view.start_problems.is_empty())
    }

    /// Whether only the proof's pane shows what `action` changes, so that it can render itself and
    /// the rest of the page be left alone. An iframe's link to the whole page holds the cursor too.
    pub fn concerns_one_pane(&self, action: &Action) -> bool {
        matches!(action, Action::Cursor(_)) && self.book.mode != Mode::Embed
    }

    pub fn is_smv(&self) -> bool {
        Language::is_smv(&self.book.model)
    }

    /// Whether the model is too large for the editor, a draft or a link.
    pub fn is_large(&self) -> bool {
        self.book.model.len() > STORED_BYTES
    }

    /// Whether the model may be changed, in its editor or by drawing.
    pub fn is_editable(&self) -> bool {
        (self.book.mode == Mode::Edit || self.what_if.is_some()) && self.can_be_changed()
    }

    pub fn can_be_changed(&self) -> bool {
        (!self.book.exercise || self.is_building()) && !self.is_large()
    }

    /// Whether it is an exercise in building a model.
    pub fn is_building(&self) -> bool {
        self.book.exercise && self.book.given.is_some()
    }

    /// The cursor to show a proof at. A lecture starts at the root, and all else at the first steps.
    pub fn opening(&self, cursor: &Cursor) -> Cursor {
        let is_stepped = self.book.mode == Mode::Present && self.what_if.is_none();
        if cursor.is_untouched() && is_stepped { Cursor::FOLDED } else { cursor.clone() }
    }

    /// What a lecture's clicker does when the open tab has no step left in that direction.
    pub fn beyond_last_step(&self, forward: bool) -> Option<Action> {
        if forward && self.book.hidden && !self.revealed && !self.book.exercise {
            return Some(Action::Reveal);
        }
        let next = |at: usize, count| {
            at.checked_add_signed(if forward { 1 } else { -1 }).filter(|&it| it < count)
        };
        let turn = |page| Action::Turn(page, Some(if forward { 0 } else { usize::MAX }));
        let formula = next(self.book.selected, self.book.formulas.len()).map(Action::Select);
        formula.or_else(|| next(self.book.page(), self.book.page_count()).map(turn))
    }

    /// Takes back what has been tried, and stays where the lecture is.
    fn put_back(&mut self) {
        if let Some(before) = self.what_if.take() {
            let Workbook { model, state, formulas, positions, ignored_constraints, .. } =
                Workbook::clone(&before);
            self.book = Workbook {
                model,
                state,
                formulas,
                positions,
                ignored_constraints,
                ..self.book.clone()
            };
        }
    }

    pub fn reduce(&mut self, action: Action) {
        match action {
            Action::Opening(opening) => self.opening = opening,
            Action::Open(book) => {
                let Self { drafts_may_expire, .. } = *self;
                let (opened, books) = (self.opened + 1, self.books + 1);
                *self = Self { book: *book, opened, books, drafts_may_expire, ..Self::default() };
            }
            Action::Model(TextChange { text, pasted }) => {
                // Only a lab file leaves its start open. An old choice must not hide another's own.
                let is_new = || pasted || Language::of(&self.book.model) == Language::Lab;
                if !self.book.state.text.is_empty()
                    && Language::of(&text) != Language::Lab
                    && is_new()
                {
                    self.book.state.text.clear();
                }
                if pasted && !self.book.exercise {
                    self.book.ignored_constraints.clear();
                    self.book.variables = None;
                }
                self.book.model = text;
                self.new_model = pasted;
            }
            // The formulas of an exercise are the teacher's.
            Action::TakeFile(parts) | Action::TakeChecks(parts) if self.book.exercise => {
                self.book.state.text = parts.state.map(|state| state.text).unwrap_or_default();
                self.book.model = parts.model.into();
            }
            Action::TakeFile(parts) => {
                let (earlier, later) = (self.book.earlier.clone(), self.book.later.clone());
                let mut book = Workbook { earlier, later, ..parts.into() };
                // The formulas of another language, or another SMV model, name what it does not have.
                if book.formulas.is_empty() && !Language::is_smv(&book.model) {
                    book.formulas =
                        self.book.formulas.iter().map(|entry| entry.term().into()).collect();
                    book.selected = self.book.selected;
                }
                self.reduce(Action::Open(Box::new(book)));
            }
            Action::TakeChecks(Parts { model, formulas, tail, .. }) => {
                self.book.model = (model + &tail).into();
                self.book.formulas.retain(|entry| *entry != Entry::default());
                self.book.formulas.extend(formulas.into_iter().map(Entry::from));
                self.reduce(Action::Select(usize::MAX));
            }
            Action::Constraint(printed, is_on) => {
                self.book.ignored_constraints.retain(|other| *other != printed);
                self.book.ignored_constraints.extend((!is_on).then_some(printed));
            }
            Action::Start(name) => {
                self.book.state.text = name;
                self.new_model = false;
            }
            Action::Formula(text) => {
                let (is_answer, entry) = (self.book.exercise, self.entry_mut());
                if is_answer {
                    (entry.text, entry.answer.checked) = (text, false);
                } else {
                    entry.retype(text);
                }
                if !entry.ltl.trail.is_empty() {
                    (entry.ltl.trail, entry.ltl.path) = Default::default();
                }
                entry.cursor = Cursor::default();
                entry.short = ShortCursor::default();
                entry.stage = 0;
            }
            Action::Cursor(cursor) => self.entry_mut().cursor = cursor,
            Action::AddFormula => {
                self.book.formulas.push(Entry::default());
                self.reduce(Action::Select(self.book.formulas.len() - 1));
            }
            Action::AddText(text) => {
                self.book.formulas.retain(|entry| *entry != Entry::default());
                self.book.formulas.push(Entry { text, ..Entry::default() });
                self.reduce(Action::Select(usize::MAX));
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
            Action::Select(index) => {
                self.book.selected = index;
                self.revealed = false;
            }
            Action::Turn(page, formula) => {
                if page != self.book.page() {
                    self.put_back();
                    self.reduce(Action::Pages(self.book.pages(), page));
                }
                self.reduce(Action::Select(formula.unwrap_or(self.book.selected)));
            }
            Action::Pages(pages, page) => {
                self.book = Workbook::from_pages(pages, page).shown_as(&self.book);
                (self.revealed, self.new_model) = (false, false);
                self.opened += 1;
            }
            Action::RemovePage(page) => {
                let (mut pages, open) = (self.book.pages(), self.book.page());
                if pages.len() > 1 && page < pages.len() {
                    pages.remove(page);
                    // It is a draft of its own, so the one with that page is kept.
                    let book = Workbook::from_pages(pages, open - usize::from(page < open));
                    let dialog = self.dialog;
                    self.reduce(Action::Open(Box::new(book)));
                    self.dialog = dialog;
                }
            }
            Action::Tab(tab) => self.book.tab = tab.map_or("", Tab::id).into(),
            Action::Mode(mode) => {
                self.put_back();
                self.book.mode = mode;
                self.notice = None;
            }
            Action::WhatIf(WhatIf::Begin) => self.what_if = Some(Rc::new(self.book.clone())),
            Action::WhatIf(WhatIf::Keep) => self.what_if = None,
            Action::WhatIf(WhatIf::PutBack) => self.put_back(),
            Action::Fill(is_filled) => self.is_filled = is_filled,
            Action::Hide => {
                self.book.hidden = true;
                self.revealed = false;
            }
            Action::Reveal => {
                // In a lecture, the next formula's verdict is hidden again.
                self.book.hidden &= self.book.mode != Mode::Edit;
                self.revealed = true;
                if let Some(attempt) = &mut self.entry_mut().attempt {
                    attempt.revealed = true;
                }
            }
            Action::Retry => self.retries += 1,
            Action::PersistenceDeclined => self.drafts_may_expire = true,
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
