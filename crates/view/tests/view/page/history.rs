//! The one undo history.

use super::{Acting, changed, door, editing, opened, pasted, typed};
use crate::ask;
use unfold_view::graph::Change;
use unfold_view::learn::attempt::{MakePlay, Play, ShowAttempt};
use unfold_view::page::{Action, State, WhatIf};
use unfold_view::workbook::{Attempt, Mode};

#[test]
fn two_undos_take_back_a_repair_and_the_paste_before_it() {
    let mut state = editing("% Mine\na -> a\n% Why\ncheck AG a\ncheck EF !a\n");
    state.act(Action::Select(1));
    let mine = state.book.clone();
    let broken = "[[a, [b]] [b, [b]]].\n[[a, []], [b, [p]]].\na.\nef(p).";
    state.act(Action::Text(pasted(broken)));
    state.act(Action::Text(typed(&broken.replace("]] [", "]], ["))));
    assert_eq!(state.verdicts(), [Some(true)]);
    state.act(Action::Undo);
    assert_eq!(state.text(), broken);
    state.act(Action::Undo);
    assert_eq!((&state.book, state.can_undo()), (&mine, false));
}

#[test]
fn a_removed_formula_comes_back_where_it_was_with_the_work_on_it() {
    let mut state = opened(door("dark. light. ef(light)."));
    for action in [Action::Select(1), Action::Stage(7), Action::Select(2), Action::RemoveFormula(1)]
    {
        state.act(action);
    }
    assert_eq!((state.formulas(), state.formula()), (vec!["dark", "ef(light)"], "ef(light)"));
    state.act(Action::Undo);
    assert_eq!(
        (state.formulas(), state.book.formulas[1].stage),
        (vec!["dark", "light", "ef(light)"], 7)
    );
}

#[test]
fn taking_back_the_root_of_ones_own_proof_can_be_undone() {
    let mut state = opened(door("ag(ef(light))."));
    let play = |state: &mut State, attempt, play| {
        let of = ShowAttempt { subject: state.subject(), attempt, opponent: false };
        let attempt = ask(&mut state.session(), MakePlay { of, play }).0;
        state.act(Action::Attempt { opponent: false, attempt: Some(attempt.clone()) });
        attempt
    };
    let whole = play(&mut state, Attempt { holds: true, ..Attempt::default() }, Play::Finish);
    assert!(whole.steps.len() > 5);
    assert!(
        play(&mut state, Attempt { step: 0, ..whole.clone() }, Play::TakeBack).steps.is_empty()
    );
    state.act(Action::Undo);
    assert_eq!(state.entry().attempt, Some(whole));
}

#[test]
fn a_run_of_keys_is_one_step_and_text_drawing_and_the_list_share_the_history() {
    let mut state = editing("a -> a\ncheck p\n");
    let steps = [
        vec![
            Action::Text(changed("a -> a,\ncheck p\n")),
            Action::Text(typed("a -> a, b\ncheck p\n")),
        ],
        vec![Action::Draw(vec![Change::AddEdge { from: "b".into(), to: "a".into() }])],
        vec![
            Action::Formula(changed("E")),
            Action::Formula(typed("EF")),
            Action::Formula(typed("EF b")),
        ],
        vec![Action::Caption(0, "W".into()), Action::Caption(0, "Why".into())],
    ];
    let mut texts = Vec::new();
    for step in steps {
        texts.push(state.text().to_owned());
        step.into_iter().for_each(|action| state.act(action));
    }
    for text in texts.iter().rev() {
        state.act(Action::Undo);
        assert_eq!(state.text(), text);
    }
}

#[test]
fn a_lecture_undoes_only_what_was_done_in_it() {
    let mut state = opened(door("dark."));
    for action in [
        Action::Formula(typed("light")),
        Action::Mode(Mode::Present),
        Action::WhatIf(WhatIf::Begin),
        Action::Formula(typed("tried")),
        Action::Undo,
        Action::Undo,
    ] {
        state.act(action);
    }
    assert_eq!(state.formulas(), ["light"]);
    state.act(Action::Mode(Mode::Edit));
    state.act(Action::Undo);
    assert_eq!(state.formulas(), ["dark"]);
}
