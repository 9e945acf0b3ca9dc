use super::{door, opened};
use crate::DOOR;
use unfold_view::page::{
    Action, State, TextChange, WhatIf, comment_out_prose, first_prose, offered_tasks, saved_file,
};
use unfold_view::workbook::{Attempt, Cursor, Mode, Task, Workbook};

fn texts(state: &State) -> Vec<&str> {
    state.book.formulas.iter().map(|entry| entry.text.as_str()).collect()
}

fn change(text: &str, pasted: bool) -> TextChange {
    TextChange { text: text.into(), pasted }
}

#[test]
fn a_removed_formula_comes_back_where_it_was_with_the_work_on_it() {
    let mut state = opened(door("dark. light. ef(light)."));
    state.reduce(Action::Select(1));
    state.reduce(Action::Entry(Box::new(|entry| entry.stage = 7)));
    state.reduce(Action::Select(2));
    state.reduce(Action::RemoveFormula(1));
    assert_eq!(
        (texts(&state), state.entry().text.as_str()),
        (vec!["dark", "ef(light)"], "ef(light)")
    );
    state.reduce(Action::RestoreFormula);
    assert_eq!((texts(&state), state.entry().stage), (vec!["dark", "light", "ef(light)"], 7));
}

#[test]
fn there_is_always_a_selected_formula() {
    let mut state = opened(Workbook { selected: 9, ..door("dark.") });
    assert_eq!(state.entry().text, "dark");
    state.reduce(Action::RemoveFormula(0));
    state.reduce(Action::RemoveFormula(5));
    assert_eq!(texts(&state), [""]);
    state.reduce(Action::RestoreFormula);
    assert_eq!(texts(&state), ["dark"]);
}

#[test]
fn a_changed_formula_starts_its_proof_afresh() {
    let mut state = opened(door("ef(light)."));
    state.reduce(Action::Cursor(Cursor { open: vec![(0, 0)], step: 1, ..Cursor::default() }));
    state.reduce(Action::formula_changed(change("af(light)", false)));
    assert_eq!((texts(&state), &state.entry().cursor), (vec!["af(light)"], &Cursor::default()));
}

#[test]
fn a_whole_file_in_an_editor_is_taken_apart_when_pasted_or_typed_to_its_end() {
    let after = |action| {
        let mut state = opened(door("dark."));
        state.reduce(action);
        (state.book.model.to_string(), state.book.state.text.clone(), texts(&state).concat())
    };
    let with_start = format!("{DOOR} wide.");
    let whole = format!("{with_start} light.");
    let taken = |formula: &str| (DOOR.to_owned(), "wide".to_owned(), formula.to_owned());
    assert_eq!(after(Action::model_changed("", change(&whole, false))), taken("light"));
    assert_eq!(after(Action::formula_changed(change(&whole, true))), taken("light"));
    assert_eq!(after(Action::model_changed("", change(&with_start, true))), taken("dark"));
    assert_eq!(
        after(Action::model_changed("", change(&with_start, false))),
        (with_start, "shut".into(), "dark".into())
    );
}

#[test]
fn a_saved_file_names_its_start_state_once() {
    let mut book = door("dark.");
    book.state = Default::default();
    assert_eq!(saved_file(&book, Some("shut")), format!("{DOOR}\nshut.\ndark."));
    book.model = format!("{DOOR} wide.").into();
    assert_eq!(saved_file(&book, Some("shut")), format!("{DOOR} wide."));
}

#[test]
fn prose_among_the_formulas_is_found_and_made_a_comment() {
    let mut book = door("dark.\nThat is all\n");
    assert_eq!(first_prose(&book).as_deref(), Some("That is all"));
    comment_out_prose(&mut book);
    assert_eq!((first_prose(&book), book.tail.as_str()), (None, "\n% That is all\n"));
}

#[test]
fn an_exercise_keeps_the_tasks_and_drops_the_teachers_answers() {
    let mut book = door("ef(light). G dark.");
    book.formulas[0].task = Task::Prove;
    book.formulas[0].attempt = Some(Attempt::default());
    book.formulas[1].answer.holds = Some(false);
    let exercise = book.as_exercise();
    let [ctl, ltl] = &exercise.formulas[..] else { panic!("{exercise:?}") };
    assert_eq!((ctl.task, &ctl.attempt, ltl.answer.holds), (Task::Prove, &None, None));
    assert_eq!(offered_tasks(&exercise, ctl).len(), 6);
    assert_eq!(offered_tasks(&exercise, ltl), [Task::Decide, Task::Write, Task::Hold, Task::Fail]);
}

#[test]
fn an_exercise_opens_on_the_selected_formula() {
    let mut book = Workbook { selected: 2, ..door("dark. light. ef(light).") };
    book.formulas[0].text.clear();
    let exercise = book.as_exercise();
    assert_eq!(exercise.formulas[exercise.selected].text, "ef(light)");
}

#[test]
fn a_caption_is_shown_only_beside_the_formula_that_it_was_written_for() {
    let mut state = opened(door("\n% It can be light.\nef(light)."));
    let mut caption_after = |text: &str| {
        state.reduce(Action::Formula(text.into()));
        (state.entry().caption(), state.book.to_file())
    };
    assert_eq!(caption_after(" ef( light )").0, "It can be light.");
    let (caption, file) = caption_after("ef(dark)");
    assert!(
        caption.is_empty() && file.ends_with("ef(dark).\n% About ef( light ): It can be light."),
        "{file}"
    );
    assert_eq!(Workbook::from_file(&file).formulas[0].caption(), "");
    assert_eq!(caption_after("EF light").0, "It can be light.");

    state.reduce(Action::Entry(Box::new(|entry| entry.set_caption("Light\nis near. "))));
    assert_eq!(Workbook::from_file(&state.book.to_file()).formulas[0].caption(), "Light is near.");
}

#[test]
fn what_is_tried_in_a_lecture_is_put_back_unless_it_is_kept() {
    for (end, expected) in [
        (Action::WhatIf(WhatIf::PutBack), "dark"),
        (Action::Mode(Mode::Edit), "dark"),
        (Action::WhatIf(WhatIf::Keep), "light"),
    ] {
        let mut state = opened(Workbook { mode: Mode::Present, ..door("dark.") });
        assert!(!state.is_editable());
        state.reduce(Action::WhatIf(WhatIf::Begin));
        assert!(state.is_editable());
        state.reduce(Action::Formula("light".into()));
        state.reduce(end);
        assert_eq!((texts(&state), state.what_if.is_none()), (vec![expected], true));
    }
}

#[test]
fn past_the_last_step_the_clicker_reveals_and_then_goes_on() {
    let mut state = opened(Workbook { mode: Mode::Present, hidden: true, ..door("dark. light.") });
    let mut seen = Vec::new();
    while let Some(action) = state.beyond_last_step(true) {
        state.reduce(action);
        seen.push((state.book.selected, state.revealed));
    }
    assert_eq!(seen, [(0, true), (1, false), (1, true)]);
}

#[test]
fn check_lines_join_the_formulas_and_a_pasted_file_in_arrows_replaces_them() {
    let mut state = opened(door("dark."));
    let mut edit = |text: &str, pasted| {
        state.reduce(Action::model_changed(&state.book.model.clone(), change(text, pasted)));
        (state.book.model.to_string(), state.book.state.text.clone(), texts(&state).join("; "))
    };
    let is = |model: &str, formulas: &str| (model.to_owned(), String::new(), formulas.to_owned());
    assert_eq!(edit("shut -> b\ncheck EF b", false), is("shut -> b\ncheck EF b", "dark"));
    assert_eq!(edit("shut -> b\ncheck EF b\n", false), is("shut -> b\n", "dark; EF b"));
    assert_eq!(edit("shut -> b\ncheck AF b", true), is("shut -> b", "dark; EF b; AF b"));
    assert_eq!(edit("check p\nx -> x", true).2, "p");
}
