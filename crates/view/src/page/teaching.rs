//! Making an exercise of a workbook.

use crate::check::FormulaKind;
use unfold_syntax::read_formula;
use unfold_workbook::{Entry, Task, Workbook};

/// The workbook as an exercise, without the teacher's own answers. It opens on the selected formula.
pub fn as_exercise(book: &Workbook) -> Workbook {
    let is_written = |entry: &&Entry| !entry.text.trim().is_empty();
    let written = book.formulas.iter().filter(is_written);
    let before = book.formulas.iter().take(book.selected).filter(is_written).count();
    let selected = before.min(written.clone().count().saturating_sub(1));
    let formulas = written.map(|entry| Entry { task: entry.task, ..entry.term().into() }).collect();
    Workbook {
        formulas,
        exercise: true,
        selected,
        tab: String::new(),
        hidden: false,
        ..book.clone()
    }
}

/// The tasks that a teacher can set on a formula. Marking and proving are for CTL, but a task that
/// is set already stays on offer.
pub fn offered_tasks(entry: &Entry) -> &'static [Task] {
    let kind = read_formula(&entry.text, None).value.as_ref().map(FormulaKind::of);
    if kind == Some(FormulaKind::Ltl) && entry.task == Task::Decide {
        &[Task::Decide]
    } else {
        &[Task::Decide, Task::Mark, Task::Prove]
    }
}
