//! Verdicts and marks, where there are dead ends and budgets.

use crate::{ask, subject};
use unfold_view::check::{Check, Satisfying, ShowModel};
use unfold_view::{Marks, Session, Subject};

/// `on` loops, and `off` is apart from it and leads to the dead end `end`.
const FORK: &str = "[[on, [on]], [off, [end]], [end, []]]. [[on, [p]], [off, [p]], [end, []]].";

/// The marks for the subformula that is the `nth` to start in the formula's echo.
fn marks(model: &str, formula: &str, nth: usize) -> Marks {
    let mut session = Session::with_model(model);
    let subformula = ask(&mut session, Check(subject(formula))).occurrences[nth].subformula;
    ask(&mut session, Satisfying { subject: subject(formula), subformula })
}

fn satisfying(marks: &Marks) -> Vec<u32> {
    (0..3).filter(|&state| marks.satisfying.as_ref().unwrap().0.contains(state)).collect()
}

fn badged(marks: &Marks) -> Vec<u32> {
    marks.badges.iter().map(|(state, _)| *state).collect()
}

#[test]
fn an_ltl_subformula_is_unknown_and_not_false_where_a_dead_end_is_reached() {
    let whole = marks(FORK, "F p", 0);
    assert_eq!((satisfying(&whole), badged(&whole)), (vec![0], vec![1, 2]));
    let unknown = whole.unknown.unwrap();
    assert!(unknown.count == 2 && unknown.reason.contains("no successor"), "{unknown:?}");

    let atom = marks(FORK, "F p", 1);
    assert_eq!((satisfying(&atom), badged(&atom), atom.unknown), (vec![0, 1], vec![], None));
}

#[test]
fn an_ltl_subformula_is_unknown_and_not_false_where_its_check_is_over_budget() {
    let choices: Vec<_> = (0..40).map(|n| format!("(X a{n} | X b{n})")).collect();
    let model = "[[on, [on]], [off, [off]]]. [[on, [p]], [off, []]].";
    let marks = marks(model, &format!("p | !({})", choices.join(" & ")), 0);
    assert_eq!((satisfying(&marks), badged(&marks)), (vec![0], vec![1]));
    assert!(marks.unknown.unwrap().reason.contains("budget"));
}

#[test]
fn the_page_and_a_file_have_one_rule_for_dead_ends() {
    let mut session = Session::with_model(FORK);
    for (state, formula, is_error) in [
        ("on", "G p", None),
        ("off", "AG p", Some(false)),
        ("off", "G p", Some(true)),
        ("off", "G (", Some(false)),
    ] {
        let subject = Subject { scope: unfold_view::Scope::at(state), formula: formula.into() };
        let shown = ask(&mut session, ShowModel(subject.clone())).problems;
        assert_eq!(shown.first().map(|problem| problem.is_error), is_error, "{formula} at {state}");

        let document = unfold::Document::read(&format!("{FORK} {state}. {formula}."));
        let in_file =
            document.problems().iter().find(|it| it.diagnostic.message.contains("dead end"));
        assert_eq!(in_file.map(|problem| problem.diagnostic.is_error()), is_error);
        assert_eq!(ask(&mut session, Check(subject)).verdict.is_err(), document.has_errors());
    }
}
