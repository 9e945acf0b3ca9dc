//! What each action does to the state.

use super::history::Effect;
use super::state::Tried;
use super::{Action, Notice, State, Tab, WhatIf};
use crate::Outcome;
use crate::files::Opened;
use std::rc::Rc;
use unfold::internal::workbook::{Mode, Workbook};

impl State {
    /// Does what `action` says, as a step of the history if it changes the user's work. The error is
    /// a sentence on why it is refused, and the workbook is then as it was.
    pub fn reduce(&mut self, action: Action) -> Outcome<()> {
        let (effect, books) = (Effect::of(&action), self.books);
        let mut before = self.book.clone();
        let removes =
            matches!(action, Action::RemoveFormula(_) | Action::RemovePage(_) | Action::StartAgain);
        let moved_from = match &action {
            Action::Arrange { before, .. } => Some(before.clone()),
            _ => None,
        };
        let is_in_place = matches!(action, Action::Read(..)) && self.opens_in_place();
        if let Err(refusal) = self.apply(action) {
            self.book = before;
            return Err(refusal);
        }
        self.book.select_some_row();
        if self.clicker.has_moves() && !before.has_same_rows(&self.book) {
            self.clicker.forget();
        }
        let (file, selected) = (&self.book.file, self.book.selected);
        self.typing.take_if(|typing| {
            !Rc::ptr_eq(typing.after.text(), file.text()) || typing.row != selected
        });
        if let Some(effect) = effect.filter(|_| self.books == books || is_in_place) {
            before.positions = moved_from.unwrap_or(before.positions);
            self.layouts += u32::from(effect.resets_layout);
            if self.history.record(effect, before, &self.book) && !removes {
                self.drop_outdated_notice();
            }
        }
        Ok(())
    }

    /// A link, a list of faults or the offer to put something back is about the work as it was.
    fn drop_outdated_notice(&mut self) {
        self.notice.take_if(|notice| !matches!(notice, Notice::Error(_) | Notice::DraftKept));
    }

    fn apply(&mut self, action: Action) -> Outcome<()> {
        match action {
            Action::Open(book) => self.open(*book),
            Action::BeginReading => {
                self.reads += 1;
                self.reading = Some(self.reads);
            }
            Action::Read(number, _) if self.reading != Some(number) => {}
            Action::Read(_, read) => {
                self.reading = None;
                self.open_file(read?);
            }
            Action::Undo => self.travel(false),
            Action::Redo => self.travel(true),

            Action::Text(change) => self.change_text(change),
            Action::Edit(edits) if self.book.file.fits(&edits) => {
                self.set_file(self.book.file.edited(&edits));
            }
            Action::Edit(_) => return Err("The text has changed meanwhile. Try again.".into()),
            Action::Rewrite(text) => {
                self.book.picked.clear();
                self.set_file_in_place(self.book.file.with_text(&text));
            }
            Action::FirstModel(model) if self.book.model().is_empty() => {
                self.set_file_in_place(self.book.file.with_first_model(&model));
            }
            Action::FirstModel(_) => {}
            Action::Draw(changes) => self.draw(&changes)?,
            Action::Start(name) => self.set_start(name),
            Action::Formula(change) => self.change_formula(change)?,
            Action::AddFormula(text) => self.add_formula(&text)?,
            Action::RemoveFormula(number) => self.remove_formula(number)?,
            Action::Caption(number, caption) => {
                self.annotate(number, |file| file.with_caption(number, &caption))?;
                self.book.formulas.get_mut(number).into_iter().for_each(|row| row.former = None);
            }
            Action::KeepCaption => self.entry_mut().former = None,
            Action::Task(number, task) => {
                self.annotate(number, |file| file.with_task_word(number, task.word()))?;
            }
            Action::Bounds(bounds) => self.set_file(bounds.written_in(self.formulas_file()?)),
            Action::OpenEmbedded(embedded) => self.open_embedded(embedded)?,
            Action::KeepEmbedded(all) => self.keep_embedded(&all),

            Action::Arrange { after: pins, .. } | Action::Settle(pins) => {
                self.book.positions = pins
            }
            Action::Attempt { opponent: true, attempt } => self.entry_mut().game = attempt,
            Action::Attempt { attempt, .. } => {
                let row = self.entry_mut();
                row.answer.checked &= row.attempt.as_ref().map(|attempt| &attempt.steps)
                    == attempt.as_ref().map(|attempt| &attempt.steps);
                row.attempt = attempt;
            }
            Action::Answer(answer) => self.entry_mut().answer = answer,
            Action::Ltl(work) => self.entry_mut().ltl = work,
            Action::Title(title) => self.book.title = title,
            Action::Note(note) => self.book.note = note,
            Action::Student(name) => self.book.student = name.into(),
            Action::Adopt => self.book.is_received = false,
            Action::StartAgain if self.book.is_exercise() => self.start_again(),
            Action::StartAgain => {}
            Action::AddPages(added) => {
                self.set_pages([self.book.pages(), added].concat(), self.book.page_count());
            }
            Action::MovePageUp(page) if (1..self.book.page_count()).contains(&page) => {
                let mut pages = self.book.pages();
                pages.swap(page - 1, page);
                self.set_pages(pages, page - 1);
            }
            Action::RemovePage(page)
                if page < self.book.page_count() && self.book.page_count() > 1 =>
            {
                let (mut pages, open) = (self.book.pages(), self.book.page());
                pages.remove(page);
                self.set_pages(pages, open - usize::from(page < open));
                self.notice = Some(Notice::Removed);
            }
            Action::MovePageUp(_) | Action::RemovePage(_) => {}

            Action::Select(number) => self.select(number),
            Action::Turn(page, formula) => {
                let own = self.book.each_page().nth(page).map_or(0, |page| page.selected);
                self.turn(page, formula.unwrap_or(own));
            }
            Action::Tab(tab) => self.book.tab = tab.map_or("", Tab::id).into(),
            Action::Cursor(cursor) => self.entry_mut().cursor = cursor,
            Action::ShortCursor(cursor) => self.entry_mut().short = cursor,
            Action::Stage(stage) => self.entry_mut().stage = stage,
            Action::Column(column) => self.entry_mut().column = column,
            Action::Step(forward) => self.press(forward),
            Action::Stepped(number, tab, answer) => self.finish_step(number, tab, answer)?,
            Action::Rewind => {
                self.put_back();
                self.clicker.forget();
                self.turn(0, 0);
                self.book = self.book.rewound();
            }
            Action::Form { short, outline } => {
                (self.book.short, self.book.outline) = (short, outline)
            }
            Action::Variables(names) => self.book.variables = names,
            Action::Simulation(path, moves) => {
                (self.book.simulation, self.book.moves) = (path, moves)
            }
            Action::Mode(mode) => {
                self.put_back();
                self.history.lock(mode != Mode::Edit);
                self.clicker.forget();
                (self.book.mode, self.notice) = (mode, None);
            }
            Action::WhatIf(WhatIf::Begin) => {
                self.history.lock(true);
                let (book, history) = (self.book.clone(), self.history.clone());
                self.what_if.get_or_insert(Rc::new(Tried { book, history }));
            }
            Action::WhatIf(WhatIf::Keep) => self.what_if = None,
            Action::WhatIf(WhatIf::PutBack) => self.put_back(),
            Action::Fill(is_filled) => self.is_filled = is_filled,
            Action::Hide(is_hidden) => (self.book.hidden, self.revealed) = (is_hidden, false),
            Action::Reveal => {
                // In a lecture, the next formula's verdict is hidden again.
                self.book.hidden &= self.book.mode != Mode::Edit;
                self.revealed = true;
                self.entry_mut().attempt.iter_mut().for_each(|attempt| attempt.revealed = true);
            }
            Action::Retry => self.retries += 1,
            Action::StorageNote(is_shown) => self.has_storage_note = is_shown,
            Action::Dialog(dialog) => self.dialog = dialog,
            Action::Notice(notice) => self.notice = notice,
        }
        Ok(())
    }

    fn open(&mut self, book: Workbook) {
        let Self { has_storage_note, reads, .. } = *self;
        let (opened, books) = (self.opened + 1, self.books + 1);
        *self = Self { book, opened, books, reads, has_storage_note, ..Self::default() };
    }

    /// Whether a file takes the place of the open model alone, as it does among several.
    fn opens_in_place(&self) -> bool {
        self.book.page_count() > 1 && !self.book.is_exercise()
    }

    fn open_file(&mut self, Opened { file, has_crlf }: Opened) {
        if !self.opens_in_place() {
            return self.open(Workbook::opened(file, has_crlf));
        }
        self.put_back();
        self.replace_file(file);
        self.book.has_crlf = has_crlf;
        (self.books, self.layouts) = (self.books + 1, self.layouts + 1);
    }

    pub(super) fn select(&mut self, number: usize) {
        (self.book.selected, self.revealed) = (number, false);
    }

    /// Selects a formula of some page, or else its last.
    pub(super) fn turn(&mut self, page: usize, formula: usize) {
        if page != self.book.page() {
            self.put_back();
            self.set_pages(self.book.pages(), page);
        }
        self.select(formula);
        self.book.select_some_row();
    }

    /// The user's name stays.
    fn start_again(&mut self) {
        let student = if self.book.is_received { Rc::default() } else { self.book.student.clone() };
        let blank = Workbook { student, ..self.book.as_exercise() };
        if !blank.has_same_work(&self.book) {
            self.book = blank;
            self.set_pages(self.book.pages(), 0);
            self.select(0);
            (self.restarts, self.notice) = (self.restarts + 1, Some(Notice::StartedAgain));
        }
    }

    fn set_pages(&mut self, pages: Vec<Workbook>, open: usize) {
        self.book = Workbook::from_pages(pages, open).shown_as(&self.book);
        (self.revealed, self.typing, self.detached) = Default::default();
        self.opened += 1;
        self.history.end_typing();
    }

    fn travel(&mut self, forward: bool) {
        let Some(step) = self.history.travel(forward, &self.book) else { return };
        let book = step.restore(forward, &self.book);
        let place = |book: &Workbook| (book.page(), book.page_count());
        self.opened += u32::from(place(&book) != place(&self.book));
        self.layouts += u32::from(forward && step.effect.resets_layout);
        self.travels += 1;
        self.revealed &= book.selected == self.book.selected;
        (self.book, self.typing) = (book, None);
        self.drop_outdated_notice();
    }

    /// Takes back what has been tried, and stays where the lecture is.
    fn put_back(&mut self) {
        if let Some(tried) = self.what_if.take() {
            let Workbook { file, picked, formulas, positions, .. } = tried.book.clone();
            self.book = Workbook { file, picked, formulas, positions, ..self.book.clone() };
            self.book.select_some_row();
            self.history = tried.history.clone();
        }
    }
}
