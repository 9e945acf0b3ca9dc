//! What the page is told of a model in arrows.

use crate::{DOOR, ask, subject, try_ask};
use unfold_view::check::{AtState, Check, Evidence, ShowInitial, ShowModel, Why};
use unfold_view::graph::ShowGraph;
use unfold_view::problem::replaced;
use unfold_view::rewrite::Rewrite;
use unfold_view::{Language, Scope, Session, Subject, protocol};

const MODEL: &str = "-> a, b, trap\na -> a, b\nb -> a, trap\ntrap -> trap\nfair b";

#[test]
fn a_constraint_that_is_switched_off_counts_in_neither_verdict_nor_graph() {
    let session = &mut Session::with_model(MODEL);
    let off = Scope { ignored_constraints: vec!["b".into()], ..Scope::default() };
    for (scope, holds, marks) in [
        (Scope::default(), true, [(0, false), (1, false), (0, true)]),
        (off, false, [(0, false); 3]),
    ] {
        let subject = Subject { scope: scope.clone(), formula: "AF b".into() };
        assert_eq!(ask(session, ShowModel(subject.clone())).constraints.len(), 1);
        assert_eq!(ask(session, Check(subject)).verdict, Ok(holds));
        let graph = ask(session, ShowGraph { scope, ..ShowGraph::default() }).drawing.graph.clone();
        assert_eq!(Vec::from_iter(graph.nodes.iter().map(|it| (it.meets.len(), it.unfair))), marks);
        assert!(graph.nodes.iter().all(|node| node.start));
    }
    let walk = ask(session, Evidence(subject("EG true"))).walk.unwrap();
    assert_eq!(walk.states[walk.meetings[0].unwrap() as usize].1, "b");
}

#[test]
fn each_initial_state_has_its_verdict_whichever_is_picked() {
    let session = &mut Session::with_model(MODEL);
    for formula in ["a", "a & X true"] {
        let picked = Subject { scope: Scope::at("a"), formula: formula.into() };
        let view = ask(session, ShowInitial(picked.clone()));
        assert_eq!(
            Vec::from_iter(view.states.iter().map(|it| it.1)),
            [AtState::Holds, AtState::Fails, AtState::Unfair]
        );
        assert_eq!((view.holds, ask(session, Check(picked)).verdict), (false, Ok(true)));
        let checked = ask(session, Check(subject(formula)));
        assert_eq!((&*checked.state, &*checked.failing), ("a, b, trap", "b"));
    }
}

#[test]
fn the_constraint_that_is_offered_for_a_lab_file_comes_with_its_model_in_arrows() {
    let session = &mut Session::with_model(DOOR);
    let at_ajar = Subject { scope: Scope::at("ajar"), formula: "AF light".into() };
    let constraints =
        ask(session, Why(at_ajar.clone())).constraints.into_iter().map(|it| it.0).collect();
    let (revision, losses) = ask(
        session,
        Rewrite {
            scope: at_ajar.scope,
            formulas: Vec::new(),
            language: Language::Arrows,
            constraints,
        },
    );
    let text = replaced(DOOR, &revision.replacements);
    assert!(
        text.starts_with("-> ajar\n") && text.ends_with("\nfair light") && losses.is_empty(),
        "{text}"
    );
    assert_eq!(revision.start.as_deref(), Some(""));
    assert_eq!(ask(&mut Session::with_model(&text), Check(subject("AF light"))).verdict, Ok(true));
}

#[test]
fn every_comment_of_an_opened_lab_file_is_saved_once_after_rewriting_it() {
    let file = format!("% 1\n{DOOR} % 2\n% 3\nshut. % 4\n% 5\nef(light). % 6\n% 7");
    for formulas in [vec![], vec!["ef(light)".to_owned()]] {
        let mut book = unfold_workbook::Workbook::from_file(&file);
        book.model = format!("{}\n% 8", book.model).into();
        for language in [Language::Arrows, Language::Lab, Language::Arrows] {
            let (scope, formulas) = (Scope::default(), formulas.clone());
            let rewrite = Rewrite { scope, formulas, language, constraints: Vec::new() };
            let (revision, _) = ask(&mut Session::with_model(&book.model), rewrite);
            book.model = replaced(&book.model, &revision.replacements).into();
            book.state.text = revision.start.unwrap();
            let saved = book.to_file();
            let is_saved_once = |number| saved.matches(&format!("% {number}")).count() == 1;
            assert!((1..=8).all(is_saved_once), "{saved}");
        }
    }
}

#[test]
fn formulas_in_the_models_editor_are_not_lost_by_rewriting_it() {
    let rewrite = Rewrite {
        scope: Scope::default(),
        formulas: Vec::new(),
        language: Language::Lab,
        constraints: Vec::new(),
    };
    assert!(try_ask(&mut Session::with_model("a -> a\ncheck p"), rewrite).is_err());
}

#[test]
fn a_states_name_in_a_lab_files_formula_is_repaired_in_the_model() {
    let problem =
        ask(&mut Session::with_model(DOOR), Check(subject("AG EF ajar"))).problems.remove(0);
    let text = replaced(DOOR, &problem.model_fix.unwrap().1);
    let checked = ask(&mut Session::with_model(&text), Check(subject("AG EF ajar")));
    assert_eq!((checked.verdict, checked.problems), (Ok(true), Vec::new()));
}

#[test]
fn an_opened_file_is_placed_by_its_model_also_where_formulas_stood_within_it() {
    let mut session = Session::default();
    let reply =
        protocol::respond(&mut session, [&protocol::open(), &b"check EF b\na -> b"[..]].concat());
    let model = unfold_view::files::opened(&reply).unwrap().model;
    let problem = ask(&mut session, ShowModel(subject("EF b"))).problems.remove(0);
    assert_eq!(
        (session.text(), &model[problem.from as usize..problem.to as usize]),
        (&*model, "b")
    );
}
