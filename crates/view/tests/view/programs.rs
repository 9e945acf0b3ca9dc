//! The panes of a program: its trace in the editor, its simulator and its pictures.

use crate::ask;
use unfold_view::check::Satisfying;
use unfold_view::graph::{GraphView, Highlights, ShowGraph};
use unfold_view::variables::{Mark, ShowTrace, Simulate, SourceMarks};
use unfold_view::workbook::File;
use unfold_view::{Marks, Scope, Session, Subject};

/// Its specification stands first, so the worker's text has other lines than the file.
const PUMP: &str = "MODULE main
LTLSPEC G F level = 0 -- på nytt
IVAR rain : boolean; hail : boolean;
VAR level : 0..2; on : boolean;
ASSIGN init(level) := 0; init(on) := FALSE;
  next(level) := case
    on : 0;
    (rain | hail) & level < 2 : level + 1;
    TRUE : level;
  esac;
  next(on) := level = 2;
";

fn subject(formula: &str) -> Subject {
    Subject { scope: Scope::default(), formula: formula.into() }
}

fn open(text: &str) -> (File, Session) {
    let file = File::default().with_text(text);
    let session = Session::with_model(file.model());
    (file, session)
}

fn marked(file: &File, marks: &SourceMarks) -> Vec<(Mark, String)> {
    let text = Vec::from_iter(file.text().encode_utf16());
    let quoted =
        |(mark, from, to)| (mark, String::from_utf16(&text[from as usize..to as usize]).unwrap());
    marks.in_file(file).places.into_iter().map(quoted).collect()
}

#[test]
fn a_step_marks_its_arms_and_values_in_the_whole_file() {
    let (file, mut session) = open(PUMP);
    let view = ask(&mut session, ShowTrace(subject("AG !on")));
    assert_eq!(
        (view.summary.as_str(), view.table.lost),
        ("A counterexample: the formula is lost at step 3.", Some(3))
    );
    let marks = view.table.marks(2);
    assert_eq!(
        marked(&file, &marks),
        [(Mark::Taken, "(rain | hail) & level < 2 : level + 1".into())]
    );
    let values = marks.in_file(&file).values;
    assert_eq!(values[1].1, [("level = 2".into(), true), ("on = FALSE".into(), false)]);
    let setting = &view.table.account(2, &file).settings[0];
    assert_eq!(
        (&*setting.value, setting.line, &*setting.reason),
        ("1 → 2", Some(8), ", as `(rain | hail) & level < 2`")
    );

    let (text, marks) = view.table.provenance(0, 3, &file, SourceMarks::default());
    assert_eq!(
        text,
        "`level = 2` was set at step 2 by line 8, as `(rain | hail) & level < 2`. Step 3 keeps it by line 9, as no earlier arm applies."
    );
    assert_eq!(marked(&file, &marks)[0].0, Mark::Pointed);
}

#[test]
fn a_loop_is_closed_by_a_step_of_its_own_and_a_bad_prefix_is_marked() {
    let (file, mut session) = open(PUMP);
    let table = &ask(&mut session, ShowTrace(subject("G F level = 0"))).table;
    assert_eq!((table.columns.len(), table.loop_start, table.lost), (3, Some(1), None));
    assert!(table.account(2, &file).heading.ends_with("Nothing changes. This is step 1 again."));
    assert_eq!(ask(&mut session, ShowTrace(subject("G level < 2"))).table.lost, Some(2));
}

#[test]
fn the_simulator_lists_each_move_to_a_state_and_keeps_the_one_taken() {
    let (file, mut session) = open(PUMP);
    let mut simulate = |path, moves| {
        ask(&mut session, Simulate { scope: Scope::default(), path, moves, filter: String::new() })
    };
    let start = simulate(vec![], vec![]);
    let rising = Vec::from_iter(start.choices.iter().filter(|own| own.changes == "level = 1"));
    assert!(
        start.is_complete && rising.len() == 2 && start.choices.len() == 3,
        "{:?}",
        start.choices
    );
    for choice in rising {
        let after = simulate([vec![0], choice.key.clone()].concat(), vec![choice.moved.clone()]);
        assert_eq!(
            after.table.account(1, &file).heading.replace('`', ""),
            format!("Step 1, with {}.", choice.inputs)
        );
    }
}

#[test]
fn going_on_from_a_step_keeps_the_processes_that_ran() {
    let text = "MODULE idle FAIRNESS running\nMODULE main VAR x : boolean; a : process idle; b : process idle; ASSIGN init(x) := TRUE; next(x) := x;";
    let (file, mut session) = open(text);
    let table = &ask(&mut session, ShowTrace(subject("F !x"))).table;
    let (path, moves) = table.path_to(2).unwrap();
    let simulated =
        ask(&mut session, Simulate { scope: Scope::default(), path, moves, filter: String::new() });
    let ran =
        |table: &unfold_view::variables::Table| [1, 2].map(|at| marked(&file, &table.marks(at)));
    assert_eq!(ran(&simulated.table), ran(table));
    assert_eq!(ran(table).map(|own| own[0].1.clone()), ["a : process idle", "b : process idle"]);
    assert_eq!(
        Vec::from_iter(simulated.choices.iter().flat_map(|own| own.process.clone())),
        ["main", "a", "b"]
    );
}

#[test]
fn a_deadlock_marks_the_constraints_that_allow_no_step() {
    let (file, mut session) = open("MODULE main VAR x : 0..1; INIT x = 0 TRANS next(x) > x");
    let table = &ask(&mut session, ShowTrace(subject("INVARSPEC x = 0"))).table;
    assert_eq!(marked(&file, &table.marks(1))[0], (Mark::Blocking, "next(x) > x".into()));
    assert!(table.account(1, &file).ending.contains("This is a deadlock. No step meets"));
}

fn captions(view: &GraphView) -> Vec<String> {
    view.drawing.graph.nodes.iter().map(|node| node.caption.replace('\u{a0}', " ")).collect()
}

#[test]
fn the_graph_is_projected_on_the_variables_of_the_formula() {
    let (_, mut session) = open(PUMP);
    let view = ask(&mut session, ShowGraph { formula: "AG !on".into(), ..ShowGraph::default() });
    assert_eq!(captions(&view), ["¬on (3 states)", "on (2 states)"]);
    assert_eq!(
        Vec::from_iter(view.drawing.graph.edges.iter().map(|own| (own.from, own.to))),
        [(0, 0), (0, 1), (1, 0), (1, 1)]
    );
    assert!(view.note.contains("need not be one of the model"));

    let marks = ask(
        &mut session,
        Satisfying { subject: subject("level < 3 & on | level = 1"), subformula: 4 },
    );
    let nodes = Highlights::new(&view, &Marks { current: Some(2), ..marks }, None).nodes;
    assert_eq!(
        Vec::from_iter(nodes.iter().map(|own| (own.satisfies, &*own.badge, own.current))),
        [(false, "some", true), (true, "", false)]
    );

    let variables = Some(vec!["level".into(), "on".into()]);
    let whole = ask(&mut session, ShowGraph { variables, ..ShowGraph::default() });
    assert!(whole.is_whole() && !whole.is_merged() && whole.states.len() == 5);
}

#[test]
fn a_graph_that_does_not_fit_is_cut_down_to_around_the_step() {
    let (_, mut session) = open(
        "MODULE main VAR x : 0..99; y : boolean; ASSIGN init(x) := 0; next(x) := (x + 1) mod 100;",
    );
    let view = ask(
        &mut session,
        ShowGraph { formula: "x = 1".into(), focus: vec![101], ..ShowGraph::default() },
    );
    let extent = view.drawing.bounds[1] - view.drawing.bounds[0];
    assert!(
        extent.x <= 900.0 && extent.y <= 400.0 && view.note.contains("of 100 nodes"),
        "{}",
        view.note
    );
    assert_eq!(captions(&view)[0], "x=50 (2 states)");
}
