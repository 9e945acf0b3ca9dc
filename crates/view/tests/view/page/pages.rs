//! Several models in one workbook, and exercises that hide a formula or hand over the model.

use super::{Acting, door, opened, pasted};
use unfold_view::page::{Action, State, own_sheet};
use unfold_view::workbook::{Mode, Workbook};

fn lecture() -> State {
    let pages = vec![door("dark. light."), door("ef(light)."), door("ax(dark). ex(dark).")];
    opened(Workbook { mode: Mode::Present, ..Workbook::from_pages(pages, 0) })
}

#[test]
fn a_pasted_file_replaces_one_page_and_a_removed_page_leaves_the_others() {
    let firsts = |state: &State| {
        Vec::from_iter(state.book.pages().iter().map(|it| it.formulas[0].text.clone()))
    };
    let mut state = lecture();
    state.act(Action::Turn(1, None));
    state.act(Action::Text(pasted("a -> a\ncheck AG a")));
    assert_eq!(firsts(&state), ["dark", "AG a", "ax(dark)"]);
    state.act(Action::RemovePage(0));
    assert_eq!((firsts(&state), state.book.page()), (vec!["AG a".into(), "ax(dark)".into()], 0));
}

const SHEET: &str = "a -> a\n% Write: It is so.\ncheck AG secret\n% Make true:\ncheck EF p\n";

#[test]
fn the_formula_to_write_is_in_nothing_that_the_page_shows_or_saves() {
    let mut state = opened(Workbook::exercise_from_file(SHEET));
    state.act(Action::Formula(pasted("EG p")));
    assert_eq!((&*state.subject().formula, state.entry().caption()), ("EG p", "It is so."));
    assert!(!state.book.to_file().contains("secret"));
    assert!(!state.book.without_tasks().to_draft().unwrap().contains("secret"));
    assert_eq!(state.book.as_exercise(), Workbook::exercise_from_file(SHEET));
}

#[test]
fn only_a_model_to_build_can_be_changed_and_its_formulas_cannot() {
    let mut state = opened(Workbook::exercise_from_file(SHEET));
    assert!(!state.is_editable() && own_sheet(&state.book).is_some());
    state.act(Action::Turn(1, None));
    assert!(state.is_editable() && own_sheet(&state.book).is_some());
    state.act(Action::Text(pasted("b -> b\ncheck true")));
    assert!(state.reduce(Action::RemoveFormula(0)).is_err());
    assert_eq!((&**state.book.model(), state.formulas()), ("b -> b", vec!["EF p"]));
    assert_eq!(state.book.as_exercise(), Workbook::exercise_from_file(SHEET));
}

#[test]
fn a_model_to_build_starts_at_its_own_initial_state() {
    let mut book = Workbook::exercise_from_file(SHEET).pages().remove(1).without_tasks();
    book.picked = "picked".into();
    assert_eq!(book.as_exercise().start(), "");
}

#[test]
fn in_a_sheet_a_removed_model_returns_and_a_file_takes_the_place_of_one_model_alone() {
    let titled = |title: &str| Workbook { title: title.into(), ..door("dark.") };
    let mut state = opened(Workbook::from_pages(["One", "Two", "Three"].map(titled).into(), 1));
    let first = state.book.clone();
    let titles = |state: &State| Vec::from_iter(state.book.each_page().map(|it| it.title.clone()));
    state.act(Action::RemovePage(1));
    assert_eq!(titles(&state), ["One", "Three"]);
    state.act(Action::Undo);
    assert_eq!(state.book, first);

    state.act(Action::Text(pasted("a -> a\ncheck AG a")));
    state.open_file("b -> b\ncheck EG b");
    assert_eq!(
        (titles(&state).join(" "), state.formulas()),
        ("One Two Three".into(), vec!["EG b"])
    );
    state.act(Action::Undo);
    assert_eq!((&*state.book.title, state.formulas()), ("Two", vec!["AG a"]));
}

#[test]
fn a_file_with_tasks_opens_as_the_exercise_that_its_link_holds_and_is_saved_whole() {
    for task in ["Write: It is so.", "Mark:", "Make true:"] {
        let text = format!("% Sheet\n% Do it.\n\na -> a\na: p\n% {task}\ncheck AG p\n");
        let mut state = State::default();
        state.open_file(&text);
        assert!(state.book.is_exercise());
        assert_eq!(state.book.to_link("").unwrap(), unfold::link::exercise(&[&text], "").unwrap());
        assert_eq!(
            (&*state.book.to_file(), &*state.book.without_tasks().to_file()),
            (&*text, &*text)
        );
    }
}
