//! A model that is too large to list keeps its names, its formulas and its simulator.

use crate::{ask, subject};
use unfold_logic::budget::Budget;
use unfold_view::check::{Check, FindProblems, FormulaKind, ShowComputations, ShowModel, Why};
use unfold_view::graph::ShowGraph;
use unfold_view::variables::{ShowTrace, Simulate, Simulation};
use unfold_view::{Scope, Session};

const HUGE: &str = "MODULE main VAR x : 0..999999; y : 0..999999; turn : {left, right};
    ASSIGN init(turn) := left; next(turn) := turn = left ? right : left;";

fn simulate(session: &mut Session, path: Vec<u32>, filter: &str) -> Simulation {
    ask(
        session,
        Simulate { scope: Scope::default(), path, moves: Vec::new(), filter: filter.into() },
    )
}

#[test]
fn it_has_its_verdicts_from_the_symbolic_engine() {
    let session = &mut Session::with_model(&format!(
        "{HUGE} FAIRNESS x = 7 COMPUTE MIN [turn = left, turn = right]"
    ));
    let checked = ask(session, Check(subject("AG (turn = right -> x != 5)")));
    assert_eq!(checked.verdict, Ok(false));
    assert_eq!(checked.kind, Some(FormulaKind::OnRuns { is_ltl: false, has_past: false }));
    let view = ask(session, ShowModel(subject("AG x >= 0")));
    let engine = view.engine.unwrap();
    assert_eq!(
        (&*engine.name, engine.states.as_deref()),
        ("symbolic engine", Some("2,000,000,000,000 states"))
    );
    assert!(view.problems.is_empty() && view.constraints.len() == 1 && view.has_computations);
    assert_eq!(ask(session, ShowComputations)[0].value, Ok("1".into()));
    assert!(
        ask(session, Why(subject("AG x >= 0"))).basis.unwrap().contains("no proof has certified")
    );
}

#[test]
fn the_simulator_goes_on_from_a_symbolic_trace() {
    let session = &mut Session::with_model(HUGE);
    let table = ask(session, ShowTrace(subject("AG (turn = right -> x != 5)"))).table;
    let path = Vec::from_iter(table.columns.iter().flat_map(|column| column.key.clone().unwrap()));
    let simulated = simulate(session, path, "");
    assert_eq!((table.columns.len(), simulated.path.len()), (2, 2));
    assert_eq!(simulated.table.rows[0].cells[1].text, "5");
}

#[test]
fn past_every_budget_it_is_undecided_and_has_no_mistake() {
    let session = &mut Budget { nodes: 16, ..Budget::NATIVE }.run(|| Session::with_model(HUGE));
    let checked = ask(session, Check(subject("AG x >= 0")));
    assert!(checked.is_undecided && checked.verdict.unwrap_err().contains("BDD nodes"));
    assert_eq!(checked.echo.to_string(), "AG (x >= 0)");
    let view = ask(session, ShowModel(subject("AG x >= 0")));
    assert!(
        view.problems.iter().all(|problem| !problem.is_error)
            && view.atoms.contains(&"turn".into())
    );
    assert!(ask(session, ShowGraph::default()).states.is_empty());
    assert!(!ask(session, Check(subject("AG trun = left"))).is_undecided);
    assert!(ask(session, FindProblems(vec!["AG trun = left".into()]))[0][0].fix.is_some());
    assert!(
        !ask(&mut Session::with_model("MODULE main VAR x : 0..1;"), Check(subject("x = 2")))
            .is_undecided
    );
}

#[test]
fn the_filter_reaches_any_of_a_million_million_states() {
    let session = &mut Session::with_model(HUGE);
    assert_eq!(simulate(session, Vec::new(), "").choice_count, None);
    let start = simulate(session, Vec::new(), "x = 765432 & y = x + 1").choices.remove(0).key;
    let next = simulate(session, start, "x = 5 & y in {8, 9}");
    let changes = Vec::from_iter(next.choices.iter().map(|choice| &*choice.changes));
    assert_eq!(changes, ["x = 5, y = 8, turn = right", "x = 5, y = 9, turn = right"]);
    assert_eq!(next.table.rows[1].cells[0].text, "765433");
    assert!(simulate(session, Vec::new(), "AF x = 1").filter_mistake.is_some());
}

#[test]
fn the_simulator_offers_what_it_would_on_the_listed_model() {
    let programs = unfold_view::language::presentation(unfold_view::Language::Smv)
        .examples
        .iter()
        .map(|example| example.workbook().model().to_string());
    for (seed, text) in programs.enumerate() {
        let unlisted = Budget { states: 2, ..Budget::NATIVE }.run(|| Session::with_model(&text));
        let (mut sessions, mut paths) =
            ([Session::with_model(&text), unlisted], [Vec::new(), Vec::new()]);
        assert!(sessions[1].model().is_err());
        let mut random = fastrand::Rng::with_seed(seed as u64);
        for _ in 0..25 {
            let views = [0, 1].map(|at| simulate(&mut sessions[at], paths[at].clone(), ""));
            let offered = |view: &Simulation| {
                Vec::from_iter(
                    view.choices.iter().map(|it| (it.changes.clone(), it.inputs.clone())),
                )
            };
            assert_eq!(
                (offered(&views[0]), &views[0].table.rows),
                (offered(&views[1]), &views[1].table.rows)
            );
            let chosen = random.usize(..views[0].choices.len());
            paths =
                views.map(|view| [view.path.concat(), view.choices[chosen].key.clone()].concat());
        }
    }
}
