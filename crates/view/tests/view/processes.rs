//! The page on a Promela file: its rows, its steps, its pictures and its tasks.

use crate::page::{Acting, opened, pasted};
use crate::{ask, try_ask};
use unfold::internal::logic::budget::Budget;
use unfold_view::check::{Check, FormulaKind, ShowModel, Why};
use unfold_view::graph::ShowDiagram;
use unfold_view::learn::exercise::Correctness;
use unfold_view::lookup::LookUp;
use unfold_view::ltl::Source;
use unfold_view::ltl::timeline::{ShowTimeline, TimelineView};
use unfold_view::ltl::words::{Change, EditWord, ReadWord};
use unfold_view::page::{Action, Asked, State, Tab, VisibilityMemory};
use unfold_view::rewrite::Switch;
use unfold_view::variables::chart::{Charted, Role, ShowChart};
use unfold_view::variables::{Mark, ShowTrace, Simulate};
use unfold_view::workbook::{Answer, File, Workbook};
use unfold_view::{Scope, Session, Subject};

const POST: &str = "chan box = [2] of { byte };
ltl never_two { [] (got != 2) }
byte got;
active proctype Writer() {
  box ! 1; box ! 2;
  printf(\"sent %d\\n\", len(box))
}
active proctype Reader() {
  box ?? 2;
  box ? got;
  box ? got
}
";

fn subject(formula: &str) -> Subject {
    Subject { scope: Scope::default(), formula: formula.into() }
}

fn path_of(session: &mut Session, formula: &str) -> TimelineView {
    let source = Source::path(subject(formula), &Default::default());
    ask(
        session,
        ShowTimeline { source, focus: Default::default(), action: None, counts_steps: false },
    )
}

fn editing(text: &str) -> State {
    opened(Workbook::from_file(text))
}

#[test]
fn assertions_and_end_states_have_rows_that_follow_the_language() {
    let mut state = editing("");
    state.act(Action::Text(pasted("init { false }")));
    assert_eq!(
        (state.formulas(), state.verdicts()),
        (vec!["assertions", "end states"], vec![Some(true), Some(false)])
    );
    let checked = ask(&mut state.session(), Check(state.subject()));
    assert_eq!(
        (checked.echo.to_string(), checked.kind),
        ("assertions".into(), Some(FormulaKind::Run))
    );
    assert!(checked.other_failure.unwrap().contains("deadlock"));

    state.act(Action::Select(1));
    state.act(Action::RemoveFormula(1));
    state.act(Action::Text(pasted("init { false; skip }")));
    state.act(Action::Formula(pasted("<> true")));
    assert_eq!(
        (state.formulas(), state.book.selected),
        (vec!["ltl { <> true }", "assertions", "end states"], 0)
    );
    state.act(Action::AddFormula("end states".into()));
    assert_eq!(
        (state.formulas(), state.book.selected),
        (vec!["ltl { <> true }", "end states", "assertions"], 1)
    );
    assert_eq!(Workbook::from_draft(&state.book.to_draft().unwrap()).as_ref(), Ok(&state.book));

    state.act(Action::Text(pasted("a -> a")));
    assert_eq!(state.formulas(), [""]);
    state.act(Action::Undo);
    assert_eq!(state.formulas().len(), 3);
}

#[test]
fn a_step_marks_its_statement_and_where_each_process_is() {
    let (file, session) = (File::new(POST), &mut editing(POST).session());
    let table = ask(session, ShowTrace(subject("end states"))).table;
    let last = table.columns.len() - 1;
    let (account, annotations) = (table.account(last, &file), table.marks(last).in_file(&file));
    assert_eq!(account.ending, "No process can move. `Reader` waits on line 11 for `box ? got`.");
    assert_eq!(account.output, "sent 2\n");
    assert_eq!(table.account(2, &file).statements, ["Line 5: `box ! 2` sends `2` on `box`"]);
    let quoted = |wanted| {
        Vec::from_iter(
            annotations
                .places
                .iter()
                .filter(|own| own.0 == wanted)
                .map(|own| &POST[own.1 as usize..own.2 as usize]),
        )
    };
    assert_eq!([quoted(Mark::Blocking), quoted(Mark::Taken)], [["box ? got"]; 2]);
    let line = |text: &str| {
        let (end, _) =
            annotations.values.iter().find(|own| own.1.iter().any(|value| value.0 == text))?;
        Some(POST[..*end as usize].lines().count())
    };
    assert_eq!(["box = []", "got = 1", "Reader is here"].map(line), [Some(1), Some(3), Some(11)]);
}

#[test]
fn the_chart_joins_each_send_to_the_receive_that_takes_its_message() {
    let session = &mut editing(POST).session();
    let chart =
        ask(session, ShowChart { run: Charted::Verdict(subject("end states")), is_whole: false })
            .chart;
    let at = |y: f32| {
        &*chart
            .labels
            .iter()
            .find(|own| own.centre.y == y && own.role == Role::Message)
            .unwrap()
            .text
    };
    let links = Vec::from_iter(chart.links.iter().map(|own| (at(own.from.y), at(own.head[0].y))));
    assert_eq!(links, [("box!2", "box?2"), ("box!1", "box?1")]);
}

#[test]
fn the_chart_has_the_statement_by_which_a_formula_is_lost() {
    let text = "chan c = [1] of { bit }; byte n; init { c!1; n = 1; n = 2; c?1; false }";
    let texts = |formula| {
        let question = ShowChart { run: Charted::Verdict(subject(formula)), is_whole: false };
        let chart = ask(&mut editing(text).session(), question).chart;
        Vec::from_iter(chart.labels.into_iter().map(|own| own.text))
    };
    assert_eq!(texts("[] (n < 2)"), ["init", "c!1", "n = 2", "formula lost", "c?1"]);
    assert_eq!(texts("end states"), ["init", "c!1", "c?1"]);
}

#[test]
fn the_simulator_offers_statements_also_in_a_model_that_is_too_large() {
    let texts = [
        "byte x; active [2] proctype P() { x++ }",
        "byte x, a[1]; active [2] proctype P() { x++; a[x] = 1 }",
    ];
    for (text, ending) in texts.into_iter().zip(["Every process has ended.", "is outside `a`"]) {
        let (session, mut path) = (&mut Session::with_model(text), Vec::new());
        let mut view = loop {
            let view = ask(
                session,
                Simulate {
                    scope: Scope::default(),
                    path,
                    moves: Vec::new(),
                    filter: String::new(),
                },
            );
            let Some(first) = view.choices.first() else { break view };
            assert!(
                view.path.len() > 1
                    || first.statements == Some((1, "x++".into())) && first.changes == "x = 1"
            );
            path = [view.path.concat(), first.key.clone()].concat();
        };
        assert_eq!(view.choice_count.take(), Some(0));
        assert!(view.table.ending.as_ref().unwrap().0.contains(ending), "{text}");
    }
}

#[test]
fn the_simulator_goes_on_from_a_trace_of_a_model_that_is_not_whole() {
    let session = &mut Session::with_model(
        "byte x, y, a[2]; active proctype A() { do :: x++ :: y++ :: x = x; a[y] = 1 od }",
    );
    let table = ask(session, ShowTrace(subject("assertions"))).table;
    let (path, moves) = table.path_to(table.columns.len() - 1).unwrap();
    let simulated =
        ask(session, Simulate { scope: Scope::default(), path, moves, filter: String::new() })
            .table;
    assert!(table.is_apart && table.columns.len() == 4);
    assert_eq!((&simulated.rows, &simulated.ending), (&table.rows, &table.ending));
}

#[test]
fn a_model_that_is_not_whole_keeps_the_tabs_that_ignore_it() {
    use Tab::*;
    for (formula, own) in [
        ("AG (x < 9)", &[Equivalence, Satisfiability][..]),
        ("[] (x -> O y)", &[Automaton, Word, Equivalence, Satisfiability, WithoutPast]),
        ("assertions", &[]),
    ] {
        let state =
            editing(&format!("byte x, y; init {{ x = 1 / y }}\n// Unfold checks: {formula}\n"));
        let checked = ask(&mut state.session(), Check(state.subject()));
        let checked = Asked { last: Some(Ok(checked.into())), current: true };
        let seen = VisibilityMemory::default().update(
            &state,
            &checked,
            &Asked { last: None, current: false },
        );
        assert_eq!(seen.tabs, [&[Trace, Simulate, Graph, Chart], own].concat());
        assert!(matches!(seen.tab, Trace | Simulate));
    }
}

#[test]
fn a_program_graph_has_a_place_for_each_statement() {
    let view = ask(
        &mut editing(POST).session(),
        ShowDiagram { subject: subject("assertions"), wanted: vec!["Reader".into()] },
    );
    assert_eq!(view.offered, ["Writer", "Reader"]);
    let places = Vec::from_iter(view.drawing.graph.nodes.iter().map(|node| &*node.title));
    assert_eq!(places, ["line 9", "line 10", "line 11", "(ended)"]);
}

#[test]
fn the_switch_for_weak_fairness_is_a_comment_in_the_file() {
    let text = "bit x, y;\nactive proctype A() { x = 1 }\nactive proctype B() { do :: y = !y od }\nltl { <> x }\n";
    let mut state = editing(text);
    for (on, holds) in [(true, true), (false, false)] {
        let edits = ask(&mut state.session(), Switch { printed: "weak fairness".into(), on });
        state.act(Action::Edit(state.book.file.edits_in_text(&edits)));
        assert_eq!(state.verdicts()[0], Some(holds));
        assert_eq!(
            ask(&mut state.session(), ShowModel(state.subject())).constraints[0].number.is_some(),
            on
        );
        assert_eq!(
            unfold::Document::read(state.text()).claims()[2].check().unwrap().holds(),
            holds
        );
    }
    assert_eq!(state.text(), text);
}

#[test]
fn a_name_leads_to_the_declaration_in_its_own_process() {
    let text = "#define N 2\nmtype = { go };\ntypedef T { byte k };\nT t;\nproctype A(byte k) { again: k = N; goto again }
proctype B() { short j, k = go; again: t.k = k }\nltl { B:k > 0 U B[1]@again }";
    let file = File::new(text);
    for (place, signature, line) in [
        ("k = N", "byte k", 5),
        ("N; goto", "#define N 2", 1),
        ("again }", "again:", 5),
        ("go; ", "mtype = { go }", 2),
        ("k = k", "byte k", 3),
        ("k }\nltl", "short k = go", 6),
        ("k > 0", "short k = go", 6),
        ("t.k", "T t", 4),
        ("B:k", "proctype B()", 6),
    ] {
        let question = LookUp::at(&file, text.find(place).unwrap() as u32).unwrap();
        let view = question.view(
            &file,
            ask(&mut Session::with_model(file.model()), question.clone()).expect(place),
        );
        assert_eq!(
            (&*view.signature, text[..view.declared.unwrap().to as usize].lines().count()),
            (signature, line),
            "{place}"
        );
    }
}

#[test]
fn a_counterexample_is_a_word_of_values_that_can_be_changed() {
    let session = &mut Session::with_model(
        "byte n; chan c = [1] of { bit }; active proctype P() { a: n = 7; c ! 1; b: false }",
    );
    let formula = "[] (P@b -> n < 3 || empty(c))";
    let word = path_of(session, formula).word.unwrap();
    assert_eq!(
        word,
        "{n == 0, len(c) == 0, P@a} {n == 7, len(c) == 0} ({n == 7, len(c) == 1, P@b})^w"
    );
    let change = Change::Toggle("n < 3".into(), 2);
    let changed = ask(session, EditWord { word, formula: formula.into(), change });
    assert!(changed.ends_with("({n == 0, len(c) == 1, P@b})^w"), "{changed}");

    for (word, problem) in [
        ("({n > 2 && !P@a || n = 1, full(c)})^w", None),
        ("({P@a, P@b})^w", Some("`P@b` cannot be true together with `P@a`")),
        ("({n > 255})^w", Some("the declared types have no values")),
        ("({c?[1]})^w", Some("It cannot be told what makes `c?[1]` true")),
        ("({<> n})^w", Some("no temporal operator")),
    ] {
        let problems = ask(session, ReadWord { word: word.into(), formula: formula.into() });
        assert_eq!(problems.len(), usize::from(problem.is_some()), "{problems:?}");
        assert!(
            problems.iter().zip(problem).all(|(own, text)| own.message.contains(text)),
            "{problems:?}"
        );
    }
}

#[test]
fn on_a_long_path_only_the_positions_that_matter_are_wide() {
    let session = &mut Session::with_model("byte n; init { do :: n < 9 -> n++ od }");
    let mut wide = |formula| {
        let columns = path_of(session, formula).columns;
        (columns.len(), Vec::from_iter((0..columns.len()).filter(|&at| !columns[at].is_thin)))
    };
    assert_eq!(wide("[] (n != 4)"), (19, vec![0, 8, 10, 18]));
    assert_eq!(wide("[] (n > 2 -> n < 7)"), (19, vec![0, 6, 14, 18]));
}

#[test]
fn a_written_formula_is_judged_by_the_types_of_its_atoms() {
    let model = "byte n; int big; chan c = [2] of { bit }; active proctype P() { a: n++; b: n++ }";
    for (solution, answer, expected) in [
        ("[] (n <= 2)", "!<> (n > 2)", Correctness::Right),
        ("[] (n <= 2)", "[] (n == 0 || n == 1 || n == 2)", Correctness::Right),
        ("[] (big <= 2)", "[] (big == 0 || big == 1 || big == 2)", Correctness::Wrong),
        ("[] (n <= 2)", "true", Correctness::Wrong),
        ("<> P@b", "<> (P[0]@b && !P@a)", Correctness::Right),
        ("AG EF (len(c) > 1)", "AG EF full(c)", Correctness::Right),
        ("AG EF (len(c) > 0)", "AG EF full(c)", Correctness::Wrong),
        ("[] c?[1]", "!<> !c?[1]", Correctness::Right),
        ("[] c?[1]", "[] (c?[1] && nempty(c))", Correctness::Undecided),
    ] {
        let mut state = opened(Workbook::exercise_from_file(&format!(
            "{model}\n// Write: It is so.\n// Unfold checks: {solution}\n"
        )));
        state.act(Action::Formula(pasted(answer)));
        state.act(Action::Answer(Answer { checked: true, ..Answer::default() }));
        assert_eq!(
            ask(&mut state.session(), state.grade(0).unwrap()).correctness,
            expected,
            "{answer}"
        );
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn every_pane_can_show_every_public_file() {
    let folder =
        std::path::PathBuf::from(std::env::var_os("UNFOLD_CASES").unwrap()).join("promela");
    let (budget, mut traces) = (Budget { states: 500, work: 2_000_000, ..Budget::NATIVE }, 0);
    for path in std::fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.extension().unwrap() == "pml")
    {
        let state = editing(&String::from_utf8_lossy(&std::fs::read(&path).unwrap()));
        let (file, session) = (&state.book.file, &mut budget.run(|| state.session()));
        assert!(state.language().has_statements(), "{path:?}");
        ask(session, ShowModel(state.subject()));
        _ = try_ask(session, ShowDiagram { subject: state.subject(), wanted: Vec::new() });
        _ = try_ask(
            session,
            Simulate {
                scope: Scope::default(),
                path: vec![0, 1],
                moves: Vec::new(),
                filter: String::new(),
            },
        );
        for subject in (0..state.book.formulas.len()).map(|row| state.subject_of(row)) {
            if !try_ask(session, Check(subject.clone()))
                .is_ok_and(|checked| checked.verdict == Ok(false))
            {
                continue;
            }
            let table = ask(session, ShowTrace(subject.clone())).table;
            for (at, column) in table.columns.iter().enumerate().take(20) {
                table.account(at, file);
                table.marks(at).in_file(file);
                for own in &column.executed {
                    assert_eq!(
                        file.text()[..file.place_of(&own.span).start].matches('\n').count() + 1,
                        own.line,
                        "{path:?}"
                    );
                }
            }
            ask(session, Why(subject.clone()));
            ask(session, ShowChart { run: Charted::Verdict(subject), is_whole: true });
            traces += 1;
        }
    }
    assert!(traces > 80, "{traces}");
}
