use super::{Acting, door, opened, typed};
use unfold_view::page::{Action, Notice, WhatIf, offered_tasks};
use unfold_view::workbook::{Attempt, Cursor, Mode, Task, Workbook};

#[test]
fn there_is_always_a_selected_formula() {
    let mut state = opened(Workbook { selected: 9, ..door("dark.") });
    assert_eq!(state.entry().text, "dark");
    state.act(Action::RemoveFormula(0));
    state.act(Action::RemoveFormula(5));
    assert_eq!(state.formulas(), [""]);
    state.act(Action::Undo);
    assert_eq!(state.formulas(), ["dark"]);
}

#[test]
fn a_changed_formula_starts_its_proof_afresh() {
    let mut state = opened(door("ef(light)."));
    state.act(Action::Cursor(Cursor { open: vec![(0, 0)], step: 1, ..Cursor::default() }));
    state.act(Action::Formula(typed("af(light)")));
    assert_eq!((state.formulas(), &state.entry().cursor), (vec!["af(light)"], &Cursor::default()));
}

#[test]
fn an_exercise_keeps_the_tasks_and_drops_the_teachers_answers() {
    let mut book = door("% Prove:\nef(light). G dark.");
    book.formulas[0].attempt = Some(Attempt::default());
    book.formulas[1].answer.holds = Some(false);
    let exercise = book.as_exercise();
    let [ctl, ltl] = &exercise.formulas[..] else { panic!("{exercise:?}") };
    assert_eq!((ctl.task, &ctl.attempt, ltl.answer.holds), (Task::Prove, &None, None));
    assert_eq!(offered_tasks(ctl).len(), 7);
    assert_eq!(
        offered_tasks(ltl),
        [Task::Decide, Task::Write, Task::Hold, Task::Fail, Task::Refute]
    );
}

#[test]
fn an_exercise_opens_on_the_selected_formula() {
    let mut state = opened(door("dark. light. ef(light)."));
    state.act(Action::Formula(typed("")));
    state.act(Action::Select(2));
    let exercise = state.book.as_exercise();
    assert_eq!(exercise.formulas[exercise.selected].text, "ef(light)");
}

#[test]
fn a_caption_is_shown_only_beside_the_formula_that_it_was_written_for() {
    let mut state = opened(door("\n% It can be light.\nef(light)."));
    let mut caption_after = |text: &str| {
        state.act(Action::Formula(typed(text)));
        assert!(state.text().contains("\n% It can be light.\n"));
        state.entry().caption().to_owned()
    };
    assert_eq!(caption_after(" ef( light )"), "It can be light.");
    assert_eq!(caption_after("ef(dark)"), "");
    assert_eq!(caption_after("EF light"), "It can be light.");

    state.act(Action::Caption(0, "Light\nis near. ".into()));
    assert!(state.text().ends_with("shut.\n\n% Light is near.\nEF light."));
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
        state.act(Action::WhatIf(WhatIf::Begin));
        assert!(state.is_editable());
        state.act(Action::Formula(typed("light")));
        state.act(end);
        assert_eq!((state.formulas(), state.what_if.is_none()), (vec![expected], true));
    }
}

#[test]
fn the_notice_of_a_copied_link_goes_when_the_work_changes() {
    let mut state = opened(door("dark. light."));
    state.act(Action::Notice(Some(Notice::Shared { link: "a link".into(), copied: true })));
    state.act(Action::Select(1));
    assert!(state.notice.is_some());
    state.act(Action::Formula(typed("ef(light)")));
    assert_eq!(state.notice, None);
}

#[test]
fn the_file_to_hand_in_says_that_it_has_only_the_selected_formula() {
    for (formulas, losses) in [("dark.", 0), ("dark. light.", 1)] {
        let state = opened(door(formulas));
        let (file, said) = crate::save(&mut state.session(), state.hand_in());
        assert!(
            file.ends_with("dark.\n") && said.iter().all(|it| it.contains("only the selected"))
        );
        assert_eq!(said.len(), losses);
    }
}
