//! The file is the document: the list follows its text, and changes it by small edits.

use super::{Acting, changed, door, editing, opened, pasted, typed};
use crate::{DOOR, ask};
use std::rc::Rc;
use unfold_view::check::ShowModel;
use unfold_view::graph::{Change, typed_names};
use unfold_view::page::{Action, State, listed_problems};
use unfold_view::rewrite::Switch;
use unfold_view::workbook::Workbook;

const FAN: &str = "cold -> warm\nwarm -> cold\n% It warms.\ncheck AF warm\ncheck EG cold\n";

const CELLS: &str = "MODULE cell\nVAR on : boolean;\nFAIRNESS on\nCTLSPEC EF on\n\n\
    MODULE main\nVAR a : cell; b : cell;\n-- Both\nCTLSPEC AF b.on\nLTLSPEC G a.on\n";

/// After Save and Open.
fn reopened(state: &State) -> State {
    let mut again = State::default();
    again.open_file(&state.book.to_file());
    assert_eq!(again.text(), state.text());
    again
}

#[test]
fn a_paste_at_the_end_of_a_model_adds_its_formula() {
    let mut state = editing(FAN);
    state.act(Action::Text(changed(&format!("{FAN}warm: hum\ncheck EF hum"))));
    assert_eq!(state.formulas(), ["AF warm", "EG cold", "EF hum"]);
    assert_eq!(
        (state.verdicts(), state.book.selected),
        (vec![Some(true), Some(false), Some(true)], 2)
    );
}

#[test]
fn a_file_that_is_typed_key_by_key_has_the_rows_of_one_that_is_opened() {
    for text in [FAN, CELLS, &format!("{DOOR}\nwide.\n% One\nag(light).\n% Mark: Two\nef(dark).\n")]
    {
        let mut state = editing("");
        (1..=text.len()).for_each(|end| state.act(Action::Text(typed(&text[..end]))));
        assert_eq!(state.book.formulas, editing(text).book.formulas);
    }
}

#[test]
fn cutting_all_of_an_smv_file_and_pasting_it_back_leaves_all_as_before() {
    let mut state = editing(CELLS);
    for action in [
        Action::Select(1),
        Action::Stage(2),
        Action::Simulation(vec![0, 1], vec![vec![1]]),
        Action::Variables(Some(vec!["a.on".into()])),
    ] {
        state.act(action);
    }
    let before = state.book.clone();
    state.act(Action::Text(changed("")));
    assert_eq!(state.formulas(), [""]);
    state.act(Action::Text(changed(CELLS)));
    assert_eq!(state.book, before);
}

#[test]
fn a_second_formula_after_a_lab_file_keeps_the_first_and_the_start_state() {
    let mut state = editing(&format!("{DOOR}\nwide.\nlight."));
    state.act(Action::Text(changed(&format!("{}\nex(dark).", state.text()))));
    assert_eq!((state.book.start(), state.formulas()), ("wide", vec!["light", "ex(dark)"]));
    assert_eq!(state.verdicts(), [Some(true), Some(false)]);
}

#[test]
fn a_broken_file_keeps_the_rows_without_verdicts_and_has_its_own_once_it_is_repaired() {
    let mut state = editing(FAN);
    state.act(Action::Text(pasted(
        "[[a, [b]] [b, [b]]].\n[[a, []], [b, [p]]].\na.\nag(p).\n% The end",
    )));
    assert_eq!((state.book.is_outdated(), state.formulas()), (true, vec!["AF warm", "EG cold"]));
    assert_eq!(state.verdicts(), [None, None]);
    assert!(state.reduce(Action::Formula(typed("p"))).is_err());

    let view = ask(&mut state.session(), ShowModel(state.subject()));
    state.act(Action::Edit(listed_problems(&state.book.file, &view).remove(0).fix.unwrap().1));
    assert_eq!((state.formulas(), state.verdicts()), (vec!["ag(p)"], vec![Some(false)]));
    assert!(state.text().ends_with("ag(p).\n% The end"));
}

#[test]
fn a_formula_of_ctl_star_is_saved_in_an_smv_file() {
    let mut state = editing(CELLS);
    state.act(Action::AddFormula("E G F a.on & EX b.on".into()));
    assert_eq!(state.text(), format!("{CELLS}-- CTLSTARSPEC E G F a.on & EX b.on\n"));
    assert_eq!(reopened(&state).verdicts(), [Some(true), Some(false), Some(true)]);
}

#[test]
fn opening_the_specification_of_a_module_leaves_the_file_alone() {
    let mut state = editing(CELLS);
    let embedded = ask(&mut state.session(), ShowModel(state.subject())).embedded.remove(0);
    state.act(Action::OpenEmbedded(embedded));
    assert_eq!((state.book.selected, state.verdicts()[2]), (2, Some(true)));
    assert_eq!((reopened(&state).text(), state.can_undo()), (CELLS, false));
}

#[test]
fn a_file_from_windows_is_saved_with_its_own_line_ends() {
    let (mut state, text) = (State::default(), FAN.replace('\n', "\r\n"));
    state.open_file(&text);
    assert_eq!(*state.book.to_file(), text);
    state.act(Action::AddFormula("EF cold".into()));
    assert_eq!(*state.book.to_file(), text + "check EF cold\r\n");
}

#[test]
fn formulas_without_a_model_are_saved() {
    let mut state = opened(Workbook::default());
    state.act(Action::Formula(typed("G p")));
    state.act(Action::Caption(0, "Always.".into()));
    state.act(Action::AddFormula("F q".into()));
    let again = reopened(&state);
    assert_eq!(
        (again.formulas(), again.book.formulas[0].caption()),
        (vec!["G p", "F q"], "Always.")
    );
}

#[test]
fn a_constraint_that_is_switched_off_is_off_in_the_saved_file() {
    for (text, printed) in
        [("a -> a, b\nb -> b\nfair b % soon\ncheck AF b\n", "b"), (CELLS, "b.on")]
    {
        let mut state = editing(text);
        let switch = |state: &mut State, on| {
            let edits = ask(&mut state.session(), Switch { printed: printed.into(), on });
            state.act(Action::Edit(state.book.file.edits_in_text(&edits)));
        };
        assert_eq!(state.verdicts()[0], Some(true));
        switch(&mut state, false);
        let mut again = reopened(&state);
        assert_eq!(again.verdicts()[0], Some(false), "{}", again.text());
        let all = ask(&mut again.session(), ShowModel(again.subject())).constraints;
        assert!(all.iter().all(|it| it.number.is_none() == (it.printed == printed)), "{all:?}");
        switch(&mut again, true);
        assert_eq!(again.text(), text);
    }
}

#[test]
fn formulas_and_constraints_follow_a_state_to_its_new_name() {
    let mut state = editing(&format!("{FAN}% Switched off: fair warm\n"));
    state
        .act(Action::Draw(vec![Change::RenameState { from: "warm".into(), to: "too hot".into() }]));
    assert_eq!(state.formulas(), ["AF 'too hot'", "EG cold"]);
    assert_eq!(
        (state.verdicts(), state.entry().caption()),
        (vec![Some(true), Some(false)], "It warms.")
    );
    assert!(state.text().ends_with("fair 'too hot'\n"));
}

#[test]
fn a_new_atom_is_quoted_if_it_needs_to_be() {
    for mut state in [editing(FAN), editing("[[cold, [cold]]]. [[cold, []]]. cold. p.")] {
        let atom = |atom| Change::SetAtom { state: "cold".into(), atom, on: true };
        let names = typed_names("door open, 'a, b', AG, Up");
        state.act(Action::Draw(names.into_iter().map(atom).collect()));
        state.act(Action::Formula(typed("'door open' & 'a, b' & 'AG' & 'Up'")));
        assert_eq!(state.verdicts()[0], Some(true), "{}", state.text());
    }
}

#[test]
fn an_edit_of_a_formula_or_its_caption_leaves_the_model_unread() {
    for mut state in [editing(FAN), editing(CELLS), opened(door("dark."))] {
        let model = Rc::clone(state.book.model());
        let in_editor = changed(&state.text().replace("AF", "EF").replace("dark.", "light."));
        for action in [
            Action::Text(in_editor),
            Action::Formula(typed("AG (")),
            Action::Formula(typed("")),
            Action::Formula(typed("TRUE")),
            Action::Caption(0, "Why".into()),
            Action::AddFormula("G F TRUE".into()),
            Action::RemoveFormula(0),
            Action::Undo,
        ] {
            state.act(action);
            assert!(Rc::ptr_eq(&model, state.book.model()), "{}", state.text());
        }
    }
}

#[test]
fn a_whole_file_that_is_pasted_as_a_formula_is_the_file() {
    let mut state = opened(door("dark."));
    state.act(Action::Formula(pasted(FAN)));
    assert_eq!(state.text(), FAN);
}

#[test]
fn what_is_pasted_from_a_terminal_loses_its_colour_codes() {
    let mut state = editing("");
    state.act(Action::Text(pasted("\x1b[32m% A loop\x1b[0m\na -> a\n\x1b[1mcheck\x1b[m a\n")));
    state.act(Action::Formula(pasted("\x1b[31mAG\x1b[0m a")));
    assert_eq!((state.text(), state.formula()), ("% A loop\na -> a\ncheck AG a\n", "AG a"));
}
