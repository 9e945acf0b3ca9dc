//! Several models in one workbook, and exercises that hide a formula or hand over the model.

use super::{door, opened};
use unfold_view::page::{Action, State, TextChange, own_sheet, saved_file};
use unfold_view::workbook::{Mode, Workbook};

fn lecture() -> State {
    let pages = vec![door("dark. light."), door("ef(light)."), door("ax(dark). ex(dark).")];
    opened(Workbook { mode: Mode::Present, ..Workbook::from_pages(pages, 0) })
}

fn pasted(text: &str) -> TextChange {
    TextChange { text: text.into(), pasted: true }
}

#[test]
fn the_clicker_walks_through_every_model_and_back() {
    let mut state = lecture();
    let mut walk = |forward| {
        let mut seen = vec![state.entry().text.clone()];
        while let Some(action) = state.beyond_last_step(forward) {
            state.reduce(action);
            assert_eq!(state.book.mode, Mode::Present);
            seen.push(state.entry().text.clone());
        }
        seen.join(" ")
    };
    assert_eq!(walk(true), "dark light ef(light) ax(dark) ex(dark)");
    assert_eq!(walk(false), "ex(dark) ax(dark) ef(light) light dark");
}

#[test]
fn a_pasted_file_replaces_one_page_and_a_removed_page_leaves_the_others() {
    let firsts = |state: &State| {
        Vec::from_iter(state.book.pages().iter().map(|it| it.formulas[0].text.clone()))
    };
    let mut state = lecture();
    state.reduce(Action::Turn(1, None));
    state.reduce(state.model_changed(pasted("a -> a\ncheck AG a")));
    assert_eq!(firsts(&state), ["dark", "AG a", "ax(dark)"]);
    state.reduce(Action::RemovePage(0));
    assert_eq!((firsts(&state), state.book.page()), (vec!["AG a".into(), "ax(dark)".into()], 0));
}

const SHEET: &str = "a -> a\n% Write: It is so.\ncheck AG secret\n% Make true:\ncheck EF p\n";

#[test]
fn the_formula_to_write_is_in_nothing_that_the_page_shows_or_saves() {
    let mut state = opened(Workbook::exercise_from_file(SHEET));
    state.reduce(state.formula_changed(pasted("EG p")));
    assert_eq!((&*state.subject().formula, &*state.entry().caption()), ("EG p", "It is so."));
    assert!(!saved_file(&state.book, None).contains("secret"));
    assert!(!state.book.without_tasks().to_draft().unwrap().contains("secret"));
    assert_eq!(state.book.as_exercise(), Workbook::exercise_from_file(SHEET));
}

#[test]
fn only_a_model_to_build_can_be_changed_and_its_formulas_cannot() {
    let mut state = opened(Workbook::exercise_from_file(SHEET));
    assert!(!state.is_editable() && own_sheet(&state.book).is_some());
    state.reduce(Action::Turn(1, None));
    assert!(state.is_editable() && own_sheet(&state.book).is_some());
    state.reduce(state.model_changed(pasted("b -> b\ncheck true")));
    state.reduce(Action::take_stray_terms(&state.book.model));
    assert_eq!((state.book.model.trim(), state.book.formulas.len()), ("b -> b", 1));
    assert_eq!(own_sheet(&state.book), None);
    assert_eq!(state.book.as_exercise(), Workbook::exercise_from_file(SHEET));
}

#[test]
fn a_model_to_build_starts_at_its_own_initial_state() {
    let mut book = Workbook::exercise_from_file(SHEET).pages().remove(1).without_tasks();
    book.state.text = "picked".into();
    assert_eq!(book.as_exercise().state.text, "");
}
