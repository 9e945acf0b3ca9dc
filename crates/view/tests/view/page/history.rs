//! The one undo history.

use super::{Acting, changed, door, editing, opened, pasted, typed};
use crate::ask;
use unfold_view::graph::Change;
use unfold_view::learn::attempt::{MakePlay, Play, ShowAttempt};
use unfold_view::page::{Action, State, WhatIf};
use unfold_view::workbook::{Attempt, LtlWork, Mode, Workbook};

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

fn with_picked_path() -> State {
    let mut state = editing("a -> a, b\nb -> a\ncheck G F b\n");
    let path = ["a", "b", "a"].map(String::from).into();
    let work = LtlWork { path, loop_start: Some(0), word: "({b})^w".into(), ..LtlWork::default() };
    state.act(Action::Ltl(work));
    state
}

#[test]
fn a_picked_path_goes_with_its_formula_and_an_undo_brings_it_back() {
    let in_text = Action::Text(changed("a -> a, b\nb -> a\ncheck F G b\n"));
    for edit in [Action::Formula(changed("F G b")), in_text] {
        let mut state = with_picked_path();
        let picked = state.entry().ltl.clone();
        state.act(edit);
        assert_eq!(state.entry().ltl, LtlWork { word: picked.word.clone(), ..LtlWork::default() });
        state.act(Action::Undo);
        assert_eq!(state.entry().ltl, picked);
    }
}

#[test]
fn a_picked_path_stays_while_the_formula_is_the_same() {
    let mut state = with_picked_path();
    let picked = state.entry().ltl.clone();
    for (text, is_same) in [("G (F b)", true), ("G (F b) &", false), ("G (F b) ", true)] {
        state.act(Action::Formula(typed(text)));
        assert_eq!(state.entry().ltl == picked, is_same, "{text}");
    }
    let link = state.book.to_link("").unwrap();
    assert_eq!(Workbook::from_link(&link).unwrap().formulas[0].ltl, picked);
    state.act(Action::Draw(vec![Change::RenameState { from: "b".into(), to: "c".into() }]));
    assert_eq!(state.entry().ltl.path, ["a", "c", "a"]);
}
