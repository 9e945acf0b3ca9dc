//! Keeping the list of formulas in step with the file, and each formula's work with that formula.

use crate::{Entry, File, Workbook};
use std::rc::Rc;
use unfold_logic::quote_name;
use unfold_syntax::{Kind, Language};

/// How many rows that have left the file are remembered.
const REMEMBERED: usize = 200;

/// Rows whose formulas have left the file. After a cut, or while a line is half typed, those come
/// back, and then find their work again.
#[derive(Clone, Debug, Default)]
pub struct Detached {
    rows: Vec<Rc<Entry>>,
    /// The formula that was selected when it left.
    selected: Option<String>,
}

/// For each of `new`, the number of the row in `old` that has the same formula.
fn same_formulas(old: &[Entry], new: &[Entry]) -> Vec<Option<usize>> {
    let is_same = |(a, b): &(&Entry, &Entry)| a.text == b.text;
    let head = old.iter().zip(new).take_while(is_same).count();
    let tail = old[head..].iter().rev().zip(new[head..].iter().rev()).take_while(is_same).count();
    let mut free = Vec::from_iter(head..old.len() - tail);
    let moved = new[head..new.len() - tail]
        .iter()
        .map(|row| free.iter().position(|&at| old[at].text == row.text).map(|at| free.remove(at)));
    (0..head).map(Some).chain(moved).chain((old.len() - tail..old.len()).map(Some)).collect()
}

impl Workbook {
    /// Whether the rows are those of an earlier text, since a mistake hides this one's.
    pub fn is_outdated(&self) -> bool {
        self.posed.is_none() && self.file.index().is_broken
    }

    /// Makes the rows agree with the file, whatever they were.
    pub(crate) fn read_rows(&mut self) {
        match self.posed.clone() {
            Some(posed) => self.pose(posed),
            None => self.set_file(self.file.clone(), &mut Detached::default()),
        }
    }

    /// Makes sure that there is a row, and that the selected one exists.
    pub fn select_some_row(&mut self) {
        if self.formulas.is_empty() {
            self.formulas.push(Entry::default());
        }
        self.selected = self.selected.min(self.formulas.len() - 1);
    }

    /// Gives a row to each question that is asked of every program in the file's language, unless the file
    /// has it among its formulas. They take the place of the blank row.
    fn add_standing_rows(&mut self) {
        let (count, selected) = (
            self.file.formula_count(),
            self.formulas.get(self.selected).map(|row| row.text.clone()),
        );
        let is_written = |text: &str| (0..count).any(|number| self.file.formula(number) == text);
        let mut wanted = Vec::from(Kind::STANDING.map(Kind::keyword));
        wanted.retain(|text| self.file.language().has_statements() && !is_written(text));
        let mut others = self.formulas.split_off(count.min(self.formulas.len()));
        others.retain(|row| match row.instance {
            _ if row.is_standing() => wanted.contains(&&*row.text),
            None => wanted.is_empty(),
            Some(_) => true,
        });
        wanted.retain(|&text| others.iter().all(|row| row.text != text));
        let row = |text: &str| Entry {
            text: text.into(),
            instance: Some(String::new()),
            ..Entry::default()
        };
        self.formulas.extend(others.into_iter().chain(wanted.into_iter().map(row)));
        if self.formulas.get(self.selected).map(|row| &row.text) != selected.as_ref() {
            let found = self.formulas.iter().rposition(|row| Some(&row.text) == selected.as_ref());
            self.selected = found.unwrap_or(self.selected);
        }
        self.select_some_row();
    }

    /// Takes the rows out, but for those opened from other modules.
    fn take_own_rows(&mut self) -> Vec<Entry> {
        let (own, opened) = self.formulas.drain(..).partition(|row| row.instance.is_none());
        self.formulas = opened;
        own
    }

    /// Puts `file` in place, after an edit of any kind. A formula keeps its work wherever it has moved
    /// to, and so does the only one that has changed. The only one that is new or changed is selected.
    pub fn set_file(&mut self, file: File, detached: &mut Detached) {
        let has_same_model = self.model() == file.model();
        if self.file.language() != file.language() && !file.model().is_empty() {
            self.picked.clear();
        }
        self.file = file;
        if self.posed.is_some() || self.file.index().is_broken {
            return self.select_some_row();
        }
        let (old, mut new) = (self.take_own_rows(), Entry::all_in(&self.file));
        // The blank row of a file without formulas can have work too, such as a word.
        if new.is_empty() && self.formulas.is_empty() && old.iter().any(|row| row.text.is_empty()) {
            new.push(Entry::default());
        }
        let mut sources = same_formulas(&old, &new);
        let mut is_taken = vec![false; old.len()];
        sources.iter().flatten().for_each(|&at| is_taken[at] = true);
        let gone = Vec::from_iter((0..old.len()).filter(|&at| !is_taken[at]));
        let added = Vec::from_iter((0..new.len()).filter(|&at| sources[at].is_none()));
        if let ([gone], [added], true) = (&gone[..], &added[..], has_same_model) {
            sources[*added] = Some(*gone);
        }

        let kept = sources.iter().position(|&source| source == Some(self.selected));
        let returned = added.iter().find(|&&at| Some(&new[at].text) == detached.selected.as_ref());
        let opened = self.selected.checked_sub(old.len()).filter(|&at| at < self.formulas.len());
        let selected = match (returned, &added[..], opened) {
            (Some(&at), ..) | (_, &[at], _) => Some(at),
            (.., Some(opened)) => Some(new.len() + opened),
            _ => kept,
        };
        if let Some(row) =
            old.get(self.selected).filter(|row| kept.is_none() && !row.text.is_empty())
        {
            detached.selected = Some(row.text.clone());
        }
        self.selected = selected.unwrap_or(if added.is_empty() { self.selected } else { 0 });

        let mut old = Vec::from_iter(old.into_iter().map(Some));
        let row = |(read, source): (Entry, Option<usize>)| {
            let known = source.and_then(|at| old[at].take()).or_else(|| {
                let at = detached.rows.iter().rposition(|row| row.text == read.text)?;
                Some(Rc::unwrap_or_clone(detached.rows.remove(at)))
            });
            let mut row = known.unwrap_or_else(|| read.clone());
            // Whoever changes a formula in the text has its comment before their eyes.
            let was_aside = row.former.is_some();
            row.follow(read);
            row.former.take_if(|_| !was_aside);
            row
        };
        let rows = Vec::from_iter(new.into_iter().zip(sources).map(row));
        self.formulas.splice(..0, rows);
        detached
            .rows
            .extend(old.into_iter().flatten().filter(|row| !row.text.is_empty()).map(Rc::new));
        detached.rows.drain(..detached.rows.len().saturating_sub(REMEMBERED));
        self.add_standing_rows();
    }

    /// [`Workbook::set_file`] after an edit that is known to leave the formulas in their places, or
    /// to add one at their end. Even equal formulas then keep their own work.
    pub fn set_file_in_place(&mut self, file: File) {
        let (new, count) = (Entry::all_in(&file), self.file.formula_count());
        if self.posed.is_some() || file.index().is_broken || new.len() < count {
            return self.set_file(file, &mut Detached::default());
        }
        let mut rows = self.take_own_rows();
        if self.selected >= rows.len() {
            self.selected = self.selected - rows.len() + new.len();
        }
        rows.resize_with(new.len().max(rows.len()), Entry::default);
        rows.iter_mut().zip(new).for_each(|(row, read)| row.follow(read));
        self.formulas.splice(..0, rows);
        self.file = file;
        self.add_standing_rows();
    }

    /// Removes a row, and its formula from the file.
    pub fn remove_row(&mut self, number: usize, detached: &mut Detached) {
        let is_written = number < self.file.formula_count();
        let file = if is_written { self.file.without_formula(number) } else { self.file.clone() };
        self.formulas.remove(number);
        let selected = self.selected - usize::from(number < self.selected);
        self.set_file(file, detached);
        self.selected = selected;
        self.select_some_row();
    }

    /// Puts in place a `file` in which a state has another name, and lets all the work follow.
    pub fn rename_state(&mut self, file: File, from: &str, to: &str) {
        // A formula that names the state changes its text, and is still the same.
        let kept =
            Vec::from_iter(self.formulas.iter().map(|row| (row.former.clone(), row.ltl.clone())));
        self.set_file_in_place(file);
        for (row, kept) in self.formulas.iter_mut().zip(kept) {
            (row.former, row.ltl) = kept;
            row.rename_state(from, to);
        }
        if let Some(position) = self.positions.remove(from) {
            self.positions.insert(to.into(), position);
        }
        if self.file.language() != Language::Lab && self.picked == quote_name(from) {
            self.picked = quote_name(to).into();
        }
    }
}
