//! The problems of a whole file, from what the worker says of its model and of its formulas.

use crate::check::ModelView;
use crate::problem::{Problem, problems};
use unfold::internal::syntax::Diagnostic;
use unfold::internal::workbook::File;

/// Those that are listed under the editor, with their places in the file.
pub fn listed_problems(file: &File, model: &ModelView) -> Vec<Problem> {
    let placed = |problem: &Problem| {
        let mut problem = problem.clone();
        let span = file.place_of(&problem.span);
        if span != problem.span {
            let (line, column) = Diagnostic::error(span.clone(), "").position(file.text());
            (problem.line, problem.column) = (line as u32, column as u32);
        }
        for (_, edits) in problem.fix.iter_mut().chain(&mut problem.other_fix) {
            *edits = file.edits_in_text(edits);
        }
        Problem { span, ..problem }
    };
    let mut all = Vec::from_iter(model.problems.iter().map(placed));
    // Where the worker has the whole text, it would only be said twice.
    if !file.index().lacks_start {
        all.extend(problems(file.text(), &file.index().diagnostics));
    }
    all.sort_by_key(|problem| !problem.is_error);
    all
}

/// Those of the start state and of each formula, which are only underlined there: they are listed
/// at their own fields.
pub fn underlined_problems(
    file: &File,
    model: &ModelView,
    formulas: &[Vec<Problem>],
) -> Vec<Problem> {
    let state = file.index().state.iter().map(|item| (item, &model.start_problems));
    let mut all = Vec::new();
    for (item, problems) in state.chain(file.index().formulas.iter().zip(formulas)) {
        let place = |at: usize| item.text.end.min(item.text.start + at);
        let placed = |problem: &Problem| Problem {
            span: place(problem.span.start)..place(problem.span.end),
            ..problem.clone()
        };
        all.extend(problems.iter().map(placed));
    }
    all
}
