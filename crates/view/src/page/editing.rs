//! The actions that change the file. Each makes a small edit of its text, and the rows follow.

use super::state::Typing;
use super::{Input, Notice, State, TextChange};
use crate::Outcome;
use crate::check::Embedded;
use crate::graph::Change;
use std::rc::Rc;
use unfold::internal::logic::quote_name;
use unfold::internal::syntax::without_colour_codes;
use unfold::internal::workbook::{Entry, File, Task};

const OUTDATED: &str = "Mend the text first: its mistake hides where the formulas stand.";

/// Whether a text that was pasted as a formula is a model with what goes with it.
fn is_whole_file(file: &File) -> bool {
    let has_more = file.formula_count() > 0 || file.state().is_some();
    let has_model = !file.model().is_empty() && !file.index().is_broken;
    has_model && (has_more || file.language().has_variables())
}

impl State {
    /// Whether the file is the user's own, or their answer.
    pub(super) fn owns_file(&self) -> bool {
        !self.book.is_exercise() || self.book.is_building()
    }

    pub(super) fn set_file(&mut self, file: File) {
        if self.owns_file() {
            self.book.set_file(file, &mut self.detached);
        }
    }

    pub(super) fn set_file_in_place(&mut self, file: File) {
        if self.owns_file() {
            self.book.set_file_in_place(file);
        }
    }

    pub(super) fn change_text(&mut self, TextChange { text, input }: TextChange) {
        let file = self.book.file.with_text(&without_colour_codes(&text));
        if input == Input::PastedOver { self.replace_file(file) } else { self.set_file(file) }
    }

    /// What was chosen for the model before would only mislead in another.
    pub(super) fn replace_file(&mut self, file: File) {
        if !self.owns_file() {
            return;
        }
        if self.book.model() != file.model() {
            let book = &mut self.book;
            (book.picked, book.positions, book.variables, book.simulation) = Default::default();
            book.moves.clear();
        }
        self.set_file(file);
        if !self.book.is_exercise() {
            self.select(0);
        }
    }

    pub(super) fn draw(&mut self, changes: &[Change]) -> Outcome<()> {
        if !self.owns_file() {
            return Ok(());
        }
        for change in changes {
            let file = self.book.file.drawn(change)?;
            match change {
                Change::RenameState { from, to } => self.book.rename_state(file, from, to),
                _ => self.book.set_file_in_place(file),
            }
            if matches!(change, Change::DeleteState { name } if self.book.picked == quote_name(name))
            {
                self.book.picked.clear();
            }
        }
        Ok(())
    }

    pub(super) fn set_start(&mut self, name: String) {
        match self.language().has_start_state() {
            true => self.set_file_in_place(self.book.file.with_state(&name)),
            false => self.book.picked = name,
        }
    }

    /// The file, if its formulas may be changed.
    pub(super) fn formulas_file(&self) -> Outcome<&File> {
        match self.book.is_exercise() {
            true => Err("The formulas of an exercise are the teacher's.".into()),
            false if self.book.is_outdated() => Err(OUTDATED.into()),
            false => Ok(&self.book.file),
        }
    }

    /// Changes what the file says of the formula with this number, if it has one.
    pub(super) fn annotate(
        &mut self,
        number: usize,
        change: impl Fn(&File) -> File,
    ) -> Outcome<()> {
        let file = self.formulas_file()?;
        if number < file.formula_count() {
            self.book.set_file_in_place(change(file));
        }
        Ok(())
    }

    pub(super) fn change_formula(&mut self, TextChange { text, input }: TextChange) -> Outcome<()> {
        let text: Rc<str> = without_colour_codes(&text).into();
        if self.book.is_exercise() {
            let row = self.entry_mut();
            if row.task == Task::Write {
                row.set_text(text.to_string());
                row.answer.checked = false;
            }
            return Ok(());
        }
        let pasted = (input != Input::Continued).then(|| File::new(&*text));
        if let Some(file) = pasted.filter(is_whole_file) {
            self.replace_file(file);
            return Ok(());
        }
        // Each key is applied to the file as it was before the first, so that the forms which a
        // half-typed formula passes through leave no trace.
        let file = self.formulas_file()?;
        let (before, row) = match &self.typing {
            Some(typing) => (typing.before.clone(), typing.row),
            None => (file.clone(), self.book.selected.min(file.formula_count())),
        };
        let (after, current) = (before.with_formula(row, &text), self.entry().clone());
        // The path may have been picked between two keys.
        let earlier = self.typing.take().filter(|_| current.ltl.path.is_empty());
        let entry = earlier.map_or(current, |typing| typing.entry);
        self.book.set_file_in_place(after.clone());
        self.book.selected = row;
        self.book.formulas.get_mut(row).into_iter().for_each(|row| row.restore_path(&entry));
        self.typing = Some(Typing { before, after, row, entry, text });
        Ok(())
    }

    pub(super) fn add_formula(&mut self, text: &str) -> Outcome<()> {
        let file = self.formulas_file()?;
        let count = file.formula_count();
        // A blank one at the end is used first.
        let is_blank = |&last: &usize| file.formula(last).is_empty();
        let row = count.checked_sub(1).filter(is_blank).unwrap_or(count);
        self.book.set_file_in_place(file.with_formula(row, text));
        self.select(row);
        Ok(())
    }

    pub(super) fn remove_formula(&mut self, number: usize) -> Outcome<()> {
        let count = self.formulas_file()?.formula_count();
        if let Some(row) = self.book.formulas.get(number).filter(|row| !row.is_standing()) {
            let is_told = number < count && !row.text.is_empty();
            self.book.remove_row(number, &mut self.detached);
            (self.notice, self.revealed) = (is_told.then_some(Notice::Removed), false);
        }
        Ok(())
    }

    pub(super) fn open_embedded(&mut self, Embedded { instance, text }: Embedded) -> Outcome<()> {
        let count = self.formulas_file()?.formula_count();
        let rows = &mut self.book.formulas;
        if count == 0 {
            rows.retain(|row| row.instance.is_some());
        }
        rows.push(Entry { text, instance: Some(instance), ..Entry::default() });
        self.select(usize::MAX);
        Ok(())
    }

    /// Whether a row was opened from a specification that is not among `all` any more.
    pub fn has_lost_embedded(&self, all: &[Embedded]) -> bool {
        self.book.formulas.iter().any(|row| is_lost(row, all))
    }

    pub(super) fn keep_embedded(&mut self, all: &[Embedded]) {
        self.book.formulas.retain(|row| !is_lost(row, all));
    }
}

fn is_lost(row: &Entry, all: &[Embedded]) -> bool {
    row.instance.is_some()
        && !row.is_standing()
        && all.iter().all(|embedded| embedded.text != row.text)
}
