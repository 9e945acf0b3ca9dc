//! A file as an exercise. Its comments say what is asked, so it stays a file that can be checked.

use crate::head::Head;
use crate::{Bounds, Entry, File, Posed, Task, Workbook};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_syntax::Term;

/// All that a model to be built must meet.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Requirements {
    pub given: File,
    /// Each with the verdict that it must have.
    pub formulas: Vec<(String, bool)>,
    pub bounds: Bounds,
}

impl Posed {
    /// The formulas of the source that are tasks here.
    fn tasks(&self) -> impl Iterator<Item = Entry> {
        Entry::all_in(&self.source).into_iter().filter(|entry| {
            !entry.text.is_empty() && entry.task.wanted_verdict().is_some() == self.is_building
        })
    }
}

impl Workbook {
    pub fn is_exercise(&self) -> bool {
        self.posed.is_some()
    }

    /// Whether it is an exercise in building a model, so that `file` is the student's.
    pub fn is_building(&self) -> bool {
        self.posed.as_ref().is_some_and(|posed| posed.is_building)
    }

    /// The file that has the formulas.
    pub fn source(&self) -> &File {
        self.posed.as_ref().map_or(&self.file, |posed| &posed.source)
    }

    /// What this page asks of the student's model, if it is an exercise in building one.
    pub fn requirements(&self) -> Option<Requirements> {
        let posed = self.posed.as_ref().filter(|posed| posed.is_building)?;
        let wanted = |entry: &Entry| Some((entry.text.clone(), entry.task.wanted_verdict()?));
        let formulas = self.formulas.iter().filter_map(wanted).collect();
        Some(Requirements {
            given: posed.given.clone(),
            formulas,
            bounds: Bounds::of(&posed.source),
        })
    }

    /// Makes the model and the rows those of `posed`. Any answers stay in their places.
    pub(crate) fn pose(&mut self, mut posed: Posed) {
        let model = posed.source.without_formulas();
        posed.given = File::new(Head::left_out(model.text(), &self.title, &self.note));
        if !posed.is_building {
            self.file = posed.given.clone();
        }
        if !posed.source.index().is_broken {
            let mut rows = std::mem::take(&mut self.formulas).into_iter();
            let row = |Entry { text, comment, task, .. }| {
                let row =
                    Entry { comment, task, instance: None, ..rows.next().unwrap_or_default() };
                match task {
                    Task::Write => Entry { solution: text, ..row },
                    _ => Entry { text, solution: String::new(), ..row },
                }
            };
            self.formulas = posed.tasks().map(row).collect();
        }
        self.posed = Some(posed);
        self.select_some_row();
    }

    /// This page with only the formulas that ask for a model, or only the others, as blank tasks.
    fn with_tasks(&self, is_building: bool) -> Self {
        let (source, is_own) =
            (self.source(), self.posed.as_ref().is_some_and(|posed| posed.is_own));
        let posed = Posed { source: source.clone(), is_building, is_own, given: File::default() };
        let is_kept = |row: &&Entry| {
            !row.posed_formula().is_empty()
                && row.instance.is_none()
                && row.task.wanted_verdict().is_some() == is_building
        };
        let blank = |row: &Entry| {
            let (Entry { comment, task, former, .. }, posed) = (row.clone(), row.posed_formula());
            let (text, solution) = if task == Task::Write { ("", posed) } else { (posed, "") };
            let (text, solution) = (text.into(), solution.into());
            Entry { text, solution, comment, task, former, ..Entry::default() }
        };
        let mut page = Self {
            formulas: self.formulas.iter().filter(is_kept).map(blank).collect(),
            selected: self.formulas.iter().take(self.selected).filter(is_kept).count(),
            tab: String::new(),
            hidden: false,
            student: Rc::default(),
            is_received: false,
            ..self.clone()
        };
        if page.title.is_empty() && !self.is_exercise() {
            let (title, note) = Head::of(source.without_formulas().text()).title_and_note();
            page.title = title;
            page.note = if page.note.is_empty() { note } else { page.note };
        }
        page.pose(posed);
        if let Some(posed) = page.posed.as_ref().filter(|_| is_building) {
            // A model is judged at its own initial states, not at one that was picked to look at.
            (page.file, page.picked) = (posed.given.clone(), String::new());
        }
        page
    }

    /// Whether some row is a task.
    pub fn has_tasks(&self) -> bool {
        self.is_exercise() && self.formulas.iter().any(|row| !row.posed_formula().is_empty())
    }

    /// The workbook as an exercise, without anyone's answers. A student may change a model that is to
    /// be built, so other tasks about it get a page of their own. One page opens on its selected
    /// formula, and several on the very first.
    #[must_use]
    pub fn as_exercise(&self) -> Self {
        let mut pages = Vec::new();
        for page in self.pages() {
            let has = |is_building| {
                let mut rows = page.formulas.iter().filter(|row| !row.posed_formula().is_empty());
                rows.any(|row| row.task.wanted_verdict().is_some() == is_building)
            };
            pages.extend(
                [false, true]
                    .into_iter()
                    .filter(|&builds| has(builds))
                    .map(|builds| page.with_tasks(builds)),
            );
        }
        match pages.len() {
            0 => pages.push(self.alone().with_tasks(false)),
            1 => {}
            _ => pages.iter_mut().for_each(|page| page.selected = 0),
        }
        Self::from_pages(pages, 0)
    }

    /// Whether it is an exercise as it is handed out, without an answer or a name.
    pub fn is_blank_sheet(&self) -> bool {
        let is_blank = |row: &Entry| {
            let text = if row.task == Task::Write { "" } else { &row.text }.into();
            row.has_same_work(&Entry { text, former: row.former.clone(), ..Entry::default() })
        };
        let is_as_given = |page: &Self| {
            page.posed.as_ref().is_some_and(|posed| posed.given == page.file)
                && page.formulas.iter().all(is_blank)
        };
        self.student.is_empty() && self.each_page().all(is_as_given)
    }

    /// The sheet as its teacher wrote it, free to edit. It shows the formulas that are to be written.
    #[must_use]
    pub fn editable_sheet(&self) -> Self {
        self.as_exercise().owned(true).without_tasks()
    }

    pub fn exercise_from_file(text: &str) -> Self {
        Self::from_file(text).as_exercise()
    }

    /// What the page makes of a file that the user opens: an exercise, if a caption sets a task.
    pub fn opened(file: File, has_crlf: bool) -> Self {
        let has_task = (0..file.formula_count()).any(|number| file.task_word(number).is_some());
        let is_small = file.text().len() <= crate::STORED_BYTES;
        let book = Self { has_crlf, ..file.into() };
        if has_task && is_small { book.as_exercise().owned(true) } else { book }
    }

    /// The same, with each exercise's [`Posed::is_own`] set so.
    #[must_use]
    pub fn owned(&self, is_own: bool) -> Self {
        self.map_pages(|page| page.posed.iter_mut().for_each(|posed| posed.is_own = is_own))
    }

    /// The teacher's file, if that is the user's own and they have built nothing of their own here.
    fn own_source(&self) -> Option<&File> {
        let posed = self.posed.as_ref().filter(|posed| posed.is_own && posed.given == self.file);
        posed.map(|posed| &posed.source)
    }

    /// The student's model, with the formula that `text` gives for each task.
    pub fn file_with(&self, text: impl Fn(&Entry) -> &str, with_tasks: bool) -> File {
        let Some(posed) = &self.posed else { return self.file.clone() };
        let source = &posed.source;
        let rows = self.formulas.iter().filter(|row| !text(row).trim().is_empty());
        let mut terms = Vec::new();
        for row in rows {
            let word = row.task.word().filter(|_| with_tasks && row.task != Task::Write);
            let words = format!("{} {}", word.unwrap_or_default(), row.caption());
            let mut before = if terms.is_empty() { "\n\n" } else { "\n" }.to_owned();
            if !words.trim().is_empty() {
                before += &(unfold_syntax::remark(source.language(), &words) + "\n");
            }
            terms.push(Term { before, text: text(row).into(), after: String::new() });
        }
        File::assemble(self.file.text(), None, &terms, "")
    }

    /// The file that the user may take with them: without the formulas that they were to find.
    pub(crate) fn own_file(&self, with_tasks: bool) -> File {
        self.own_source().cloned().unwrap_or_else(|| self.file_with(|row| &row.text, with_tasks))
    }

    /// The user's own work, free to edit. A file that they opened comes back as it was.
    #[must_use]
    pub fn without_tasks(&self) -> Self {
        let (mut pages, mut open) = (Vec::<Self>::new(), 0);
        for (number, mut page) in self.pages().into_iter().enumerate() {
            let (file, is_source) = (page.own_file(true), page.own_source().is_some());
            let head = Head::of(file.without_formulas().text()).title_and_note();
            if is_source && (&page.title, &page.note) == (&head.0, &head.1) {
                (page.title, page.note) = Default::default();
            }
            if !is_source || pages.last().is_none_or(|last| last.file != file) {
                page.formulas.iter_mut().for_each(|row| row.solution.clear());
                (page.file, page.posed, page.is_received) = (file, None, false);
                page.read_rows();
                pages.push(page);
            }
            open = if number == self.page() { pages.len() - 1 } else { open };
        }
        Self::from_pages(pages, open)
    }
}
