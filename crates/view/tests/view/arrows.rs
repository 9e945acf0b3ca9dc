//! What the page is told of a model in arrows.

use crate::{DOOR, ask, subject};
use unfold_view::check::{AtState, Check, ShowEvidence, ShowInitial, ShowModel, Why};
use unfold_view::graph::ShowGraph;
use unfold_view::problem::Edit;
use unfold_view::rewrite::{Rewrite, Switch};
use unfold_view::workbook::File;
use unfold_view::{Language, Scope, Session, Subject, protocol};

const MODEL: &str = "-> a, b, trap\na -> a, b\nb -> a, trap\ntrap -> trap\nfair b";

#[test]
fn a_constraint_that_is_switched_off_counts_in_neither_verdict_nor_graph() {
    let session = &mut Session::with_model(MODEL);
    let off = Edit::apply(&ask(session, Switch { printed: "b".into(), on: false }), MODEL);
    for (model, holds, marks) in
        [(MODEL, true, [(0, false), (1, false), (0, true)]), (&*off, false, [(0, false); 3])]
    {
        let (session, subject) = (&mut Session::with_model(model), subject("AF b"));
        assert_eq!(ask(session, ShowModel(subject.clone())).constraints.len(), 1);
        assert_eq!(ask(session, Check(subject)).verdict, Ok(holds));
        let graph = ask(session, ShowGraph::default()).drawing.graph.clone();
        assert_eq!(Vec::from_iter(graph.nodes.iter().map(|it| (it.meets.len(), it.unfair))), marks);
        assert!(graph.nodes.iter().all(|node| node.start));
    }
    let walk = ask(session, ShowEvidence(subject("EG true"))).walk.unwrap();
    let Some(unfold_view::marks::Meeting::Taken(place)) = walk.meetings[0] else {
        panic!("{walk:?}")
    };
    assert_eq!(walk.states[walk.loop_start.unwrap() as usize + place].1, "b");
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
    let constraints = ask(session, Why(at_ajar.clone())).constraints;
    let file = File::new(format!("{DOOR}\najar.\nAF light."));
    let (text, losses) = ask(
        session,
        Rewrite {
            file,
            scope: at_ajar.scope,
            tasks: Vec::new(),
            language: Language::Arrows,
            constraints,
        },
    );
    let file = File::new(text);
    let model = file.model();
    assert!(
        model.starts_with("-> ajar\n")
            && model.ends_with("\nfair strong ajar -> wide")
            && losses.is_empty(),
        "{model}"
    );
    assert_eq!(
        ask(&mut Session::with_model(model), Check(subject(file.formula(0)))).verdict,
        Ok(true)
    );
}

#[test]
fn every_comment_and_formula_of_a_lab_file_is_there_once_after_rewriting_it() {
    let mut file =
        File::new(format!("% 1\n{DOOR} % 2\n% 3\nshut. % 4\n% 5\nef(light). % 6\nag(. % 7\n% 8"));
    for language in [Language::Arrows, Language::Lab, Language::Arrows] {
        let (session, scope) =
            (&mut Session::with_model(file.model()), Scope::at(file.state().unwrap_or_default()));
        let (text, _) = ask(
            session,
            Rewrite { file, scope, tasks: Vec::new(), language, constraints: Vec::new() },
        );
        assert!((1..=8).all(|number| text.matches(&format!("% {number}")).count() == 1), "{text}");
        file = File::new(text);
        assert_eq!((file.language(), file.formula_count(), file.formula(1)), (language, 2, "ag("));
    }
}

#[test]
fn a_states_name_in_a_lab_files_formula_is_repaired_in_the_model() {
    let problem =
        ask(&mut Session::with_model(DOOR), Check(subject("AG EF ajar"))).problems.remove(0);
    let text = Edit::apply(&problem.model_fix.unwrap().1, DOOR);
    let checked = ask(&mut Session::with_model(&text), Check(subject("AG EF ajar")));
    assert_eq!((checked.verdict, checked.problems), (Ok(true), Vec::new()));
}

#[test]
fn an_opened_file_is_placed_by_its_model_also_where_formulas_stood_within_it() {
    let mut session = Session::default();
    let reply =
        protocol::respond(&mut session, [&protocol::open(), &b"check EF b\na -> b"[..]].concat());
    let model = unfold_view::files::opened(&reply).unwrap().file.model().clone();
    let problem = ask(&mut session, ShowModel(subject("EF b"))).problems.remove(0);
    assert_eq!((session.text(), &model[problem.span]), (&*model, "b"));
}

#[test]
fn an_actions_edges_are_marked_and_a_loop_shows_where_a_weak_one_is_enabled() {
    use unfold_view::graph::{Highlights, Strength};
    let session = &mut Session::with_model(
        "try -> lost, done\nlost -> try\ndone -> done\nfair weak try -> done",
    );
    let (view, marks) =
        (ask(session, ShowGraph::default()), ask(session, ShowEvidence(subject("AF done"))));
    let labels = Vec::from_iter(view.drawing.graph.edges.iter().map(|edge| edge.label.as_str()));
    assert_eq!(labels, ["", "C₁", "", ""]);
    assert_eq!(
        [&[1][..], &[0], &[0, 1]].map(|edges| view.strength_of(edges)),
        [Some(Strength::Weak), None, None]
    );
    let Highlights { nodes, edges } = Highlights::new(&view, &marks, None);
    assert_eq!(
        Vec::from_iter(nodes.iter().map(|node| node.badge.as_str())),
        ["C₁ on", "C₁ off", ""]
    );
    assert_eq!(
        Vec::from_iter(edges.iter().map(|edge| edge.passed_by)),
        [false, true, false, false]
    );
}
