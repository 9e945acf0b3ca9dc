//! Opening version 1, which held a model, a start state and formulas apart. Its other fields are
//! read as they are today.

use crate::{Bounds, File, Posed, Task, Workbook, fairness};
use serde::Deserialize;
use std::rc::Rc;
use unfold_syntax::{Compile, Language, Term, comment_words};

/// The languages that version 1 had.
pub const COMPILE: Compile = |text, progress| match Language::of(&text) {
    Language::Smv => Box::new(unfold_smv::SmvFile::read(text)),
    _ => unfold_syntax::listed_model(text, progress),
};

/// A caption that was not shown, since its formula had been replaced.
#[derive(Default, Deserialize)]
#[serde(default)]
struct FormerCaption {
    formula: String,
    before: String,
}

#[derive(Default, Deserialize)]
#[serde(default)]
struct Formula {
    before: String,
    after: String,
    former_caption: Option<FormerCaption>,
}

/// The model that a student started building from.
#[derive(Default, Deserialize)]
#[serde(default)]
struct Given {
    model: String,
    state: String,
}

/// The fields that only version 1 has.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(crate) struct Page {
    model: String,
    state: Term,
    formulas: Vec<Formula>,
    tail: String,
    ignored_constraints: Vec<String>,
    exercise: bool,
    given: Option<Given>,
    bounds: Bounds,
    earlier: Vec<Page>,
    later: Vec<Page>,
}

/// All comments above a formula were its caption, and now a blank line ends one.
fn as_one_caption(before: &str) -> String {
    let comments = before.trim_start();
    let lines = comments
        .split_inclusive('\n')
        .filter(|line| !line.ends_with('\n') || !line.trim().is_empty());
    before[..before.len() - comments.len()].to_owned() + &String::from_iter(lines)
}

impl Page {
    /// `model` with a start state and the constraints as they were switched.
    fn file(&self, compile: Compile, model: &str, state: &str, terms: &[Term]) -> File {
        let mut file = File::new(model);
        if !self.ignored_constraints.is_empty() {
            let edits = fairness::switch(file.model(), compile, &self.ignored_constraints, false);
            file = file.edited(&file.edits_in_text(&edits));
        }
        let (state, mut tail) =
            (Term { text: state.trim().into(), ..self.state.clone() }, String::new());
        // Only a lab file has a line for the start state, but the comments at it are the user's.
        let comments = format!("{}{}", state.before, state.after);
        if file.language() != Language::Lab && !comments.trim().is_empty() {
            tail = format!("\n{}", comments.trim());
        }
        File::assemble(file.text(), Some(&state), terms, &(tail + &self.tail))
    }

    fn upgrade_page(&self, book: &mut Workbook, is_exercise: bool, compile: Compile) {
        let mut terms = Vec::new();
        let is_alone = book.formulas.len() == 1;
        for (row, old) in book.formulas.iter_mut().zip(&self.formulas) {
            let former = old.former_caption.as_ref();
            let before = as_one_caption(former.map_or(&old.before, |former| &former.before));
            (row.former, row.comment) =
                (former.map(|former| former.formula.clone()), comment_words(&before));
            if !is_exercise || row.task != Task::Write {
                row.text = row.posed_formula().into();
                row.solution.clear();
            }
            // The list always had a row.
            if !is_alone || !row.posed_formula().trim().is_empty() || !row.comment.is_empty() {
                terms.push(Term {
                    before,
                    text: row.posed_formula().into(),
                    after: old.after.clone(),
                });
            }
        }
        let given = self.given.as_ref().filter(|_| is_exercise);
        let (model, state) =
            given.map_or((&self.model, &self.state.text), |given| (&given.model, &given.state));
        let mut source = self.file(compile, model, state, &terms);
        // Formulas that stood in the model's own text come first.
        let first = source.formula_count().checked_sub(terms.len());
        for (number, row) in
            first.into_iter().flat_map(|first| first..).zip(&mut book.formulas).take(terms.len())
        {
            if row.task != Task::Decide {
                source = source.with_task_word(number, row.task.word());
            }
            if row.solution.is_empty() {
                row.text = source.formula(number).into();
            }
            row.comment = source.caption(number);
        }
        if self.bounds != Bounds::default() {
            source = self.bounds.written_in(&source);
        }
        if source.language() != Language::Lab {
            book.picked = self.state.text.clone();
        }
        if !is_exercise {
            book.file = source;
            return book.read_rows();
        }
        for _ in 0..first.unwrap_or(0) {
            source = source.without_formula(0);
        }
        book.pose(Posed { source, is_building: given.is_some(), ..Posed::default() });
        if let Some((given, posed)) = given.zip(book.posed.as_ref()) {
            book.file = match (&given.model, &given.state) == (&self.model, &self.state.text) {
                true => posed.given.clone(),
                false => self.file(compile, &self.model, &self.state.text, &[]),
            };
        }
    }

    /// Whether [`Page::upgrade`] has to compile a program, to find its constraints in its text.
    pub fn needs_compiler(&self) -> bool {
        let mut pages = [self].into_iter().chain(&self.earlier).chain(&self.later);
        pages.any(|page| {
            !page.ignored_constraints.is_empty() && Language::of(&page.model).has_variables()
        })
    }

    /// Completes `book`, which was read from the same JSON.
    pub fn upgrade(&self, book: &mut Workbook, compile: Compile) {
        let others = book.earlier.iter_mut().zip(&self.earlier);
        for (page, old) in others.chain(book.later.iter_mut().zip(&self.later)) {
            old.upgrade_page(Rc::make_mut(page), self.exercise, compile);
        }
        self.upgrade_page(book, self.exercise, compile);
    }
}
