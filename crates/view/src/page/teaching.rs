//! What a teacher can set, and where a student stands in the course.

use super::{Drafts, Origin};
use crate::check::FormulaKind;
use crate::gallery::COURSE;
use unfold::internal::Sheet;
use unfold::internal::syntax::read_formula;
use unfold::internal::workbook::{Entry, Mode, Task, Workbook};

/// The tasks that a teacher can set on a formula. Marking and proving are for CTL. A task that is set
/// already stays on offer.
pub fn offered_tasks(entry: &Entry) -> Vec<Task> {
    let formula = read_formula(&entry.text, None).value;
    let has_proofs = formula.is_none_or(|formula| FormulaKind::of(&formula).has_proofs());
    let is_offered = |task: &Task| match task {
        _ if *task == entry.task => true,
        Task::Mark | Task::Prove => has_proofs,
        Task::Decide | Task::Write | Task::Refute | Task::Hold | Task::Fail => true,
    };
    Task::ALL.into_iter().filter(is_offered).collect()
}

/// The sheet to mark against, unless another is given. A student's copy must not pass for it.
pub fn own_sheet(book: &Workbook) -> Option<Workbook> {
    (!book.is_received).then(|| book.as_exercise())
}

/// The number of the course's exercise that `book` is, from 0.
pub fn place_in_course(book: &Workbook) -> Option<usize> {
    COURSE.iter().position(|example| book.is_exercise() && example.title() == book.title)
}

/// For each exercise of the course, the user's answers, with their key. Those to an earlier wording
/// count too, if it has just the same tasks.
pub fn course_drafts(drafts: Drafts) -> Vec<Option<(String, Workbook)>> {
    let noted = |sheet: Workbook| {
        let key = drafts.progress(&sheet)?;
        drafts.own_copy(&key, &sheet).map(|book| (key, book))
    };
    let mut found = Vec::from_iter(COURSE.iter().map(|example| noted(example.exercise())));
    for key in drafts.keys() {
        if let Some(book) = drafts.open(&key).filter(|book| !book.is_received)
            && let Some(place) = place_in_course(&book).filter(|&place| found[place].is_none())
            && Sheet::new(&COURSE[place].exercise()).is_set_in(&book)
        {
            found[place] = Some((key, book));
        }
    }
    found
}

/// An exercise of the course, with the answers that it was left with.
pub fn resumed(drafts: Drafts, place: usize) -> (Workbook, Origin) {
    match course_drafts(drafts).swap_remove(place) {
        Some((key, book)) => (Workbook { mode: Mode::Edit, ..book }, Origin::Draft(key)),
        None => (COURSE[place].exercise(), Origin::Example),
    }
}
