use super::*;
use crate::marks::{Marks, Walk};
use unfold::internal::syntax::{Family, File, edit::Change, generate};

const DOOR: &str = "% A door\n[[shut, [ajar]], % å\n [ajar, [shut, wide]],\n [wide, [ajar]]].\n\
                    [[shut, []], [ajar, []], [wide, [light]]].";

fn show(text: &str, question: ShowGraph) -> GraphView {
    question.answer(&mut Session::with_model(text)).unwrap()
}

fn after(view: &GraphView) -> ShowGraph {
    let mut previous = PreviousLayout::default();
    previous.update(&view.drawing, &view.drawing.centres());
    ShowGraph { previous, ..ShowGraph::default() }
}

fn tree(text: &str, depth: u32) -> GraphView {
    ShowTree { scope: Scope::default(), root: None, depth, variables: None, formula: String::new() }
        .answer(&mut Session::with_model(text))
        .unwrap()
}

fn large(family: Family, states: usize) -> String {
    File::new(generate(family, states, 1)).model().to_string()
}

#[test]
fn a_state_stays_where_it_was_dragged_also_when_it_is_renamed() {
    let pins = Pins::from([("ajar".to_owned(), (300, -200))]);
    let dragged = show(DOOR, ShowGraph { pins, ..ShowGraph::default() });
    assert_eq!(dragged.drawing.centres()[1], graph::Point::new(300.0, -200.0));
    let renamed = show(&DOOR.replace("ajar", "half"), after(&dragged));
    assert_eq!(renamed.drawing.centres(), dragged.drawing.centres());
}

#[test]
fn a_link_cannot_put_states_out_of_reach() {
    let pins = ["shut", "ajar"].map(|name| (name.to_owned(), (i32::MAX, i32::MIN))).into();
    let [low, high] = show(DOOR, ShowGraph { pins, ..ShowGraph::default() }).drawing.bounds;
    assert!((high - low).length() < 1000.0);
}

#[test]
fn a_large_model_is_shown_around_the_chosen_state_and_says_so() {
    let around = |name: &str| ShowGraph { centre: Some(name.into()), ..ShowGraph::default() };
    let ring = large(Family::Ring, 500);
    let note = "Showing the neighbourhood of s250: 16 of 500 states.";
    assert_eq!(show(&ring, around("s250")).note, note);
    assert!(show(&ring, around("x")).note.starts_with("There is no state x. Showing"));
    assert!(show(DOOR, around("wide")).is_whole());
}

#[test]
fn the_tree_has_every_path_and_stops_at_the_last_level_that_fits() {
    assert_eq!(tree(DOOR, 3).states, [0, 1, 0, 2, 1, 1]);
    let complete = tree(&large(Family::Complete, 10), 5);
    assert_eq!(complete.states.len(), 111);
    assert_eq!(complete.note, "Shown to depth 2: the next level has 1000 nodes.");
    assert_eq!(tree(&large(Family::Complete, 160), 2).states.len(), 25);
}

#[test]
fn a_lasso_goes_round_in_the_graph_and_down_one_branch_of_the_tree() {
    let model = Session::with_model(DOOR).kripke(&Scope::default(), &[]).unwrap();
    let marks = Marks { walk: Some(Walk::new("", &model, &[0], &[1, 2])), ..Marks::default() };
    let summary = |view: &GraphView, steps| {
        let highlights = Highlights::new(view, &marks, Some(steps));
        let letter =
            |it: &EdgeHighlight| if it.stem { 's' } else { ['-', 'c'][usize::from(it.cycle)] };
        let here: Vec<usize> =
            (0..highlights.nodes.len()).filter(|&node| highlights.nodes[node].here).collect();
        (highlights.edges.iter().map(letter).collect::<String>(), here)
    };
    assert_eq!(summary(&show(DOOR, ShowGraph::default()), 4), ("s-cc".into(), vec![2]));
    assert_eq!(summary(&tree(DOOR, 3), 3), ("s-c-c".into(), vec![5]));
}

#[test]
fn a_state_drawn_at_the_end_of_an_edge_keeps_comments() {
    for (from, row) in [("shut", "[shut, [ajar, s0]], % å"), ("wide", "[wide, [ajar, s0]]")] {
        let name = fresh_name(DOOR);
        let changes = [
            Change::AddState { name: name.clone() },
            Change::AddEdge { from: from.into(), to: name },
        ];
        let text =
            changes.iter().fold(File::new(DOOR), |file, it| file.drawn(it).unwrap()).text().clone();
        assert!(text.starts_with("% A door\n") && text.contains(row), "{text}");
        assert_eq!(text.matches("[s0, []]").count(), 2);
        assert_eq!(fresh_name(&text), "s1");
    }
}

#[test]
fn the_start_follows_a_rename_and_gives_way_when_deleted() {
    let file = File::new(format!("{DOOR} shut."));
    let start = |change| file.drawn(&change).unwrap().state().map(String::from);
    let rename = |from: &str| Change::RenameState { from: from.into(), to: "50%".into() };
    assert_eq!(start(rename("shut")).as_deref(), Some("'50%'"));
    assert_eq!(start(rename("wide")).as_deref(), Some("shut"));
    assert_eq!(start(Change::DeleteState { name: "shut".into() }).as_deref(), Some("ajar"));
}

#[test]
fn nusmv_input_is_refused_rather_than_left_without_a_mistaken_formula() {
    let formulas = vec!["ef(light)".into(), String::new(), "ef(".into()];
    let export = Export { graph: ShowGraph::default(), formulas, format: Format::Smv, walk: None };
    let refusal = export.answer(&mut Session::with_model(DOOR)).unwrap_err();
    assert!(refusal.starts_with("Formula 3 has a mistake."), "{refusal}");
}

#[test]
fn an_export_draws_the_path_thick_and_says_so() {
    let session = &mut Session::with_model(DOOR);
    let walk = Walk::new(
        "Counterexample",
        &session.kripke(&Scope::default(), &[]).unwrap(),
        &[0],
        &[1, 2],
    );
    for (format, thick) in [
        (Format::Svg, "stroke-width=\"3.6\""),
        (Format::Tikz, "ultra thick"),
        (Format::Dot, "penwidth"),
    ] {
        let mut export = |walk| {
            let (graph, mut text) = (ShowGraph::default(), String::new());
            Export { graph, formulas: Vec::new(), format, walk }.write(session, &mut text).unwrap();
            text
        };
        let with_path = export(Some(walk.clone()));
        assert_eq!((with_path.matches(thick).count(), export(None).matches(thick).count()), (3, 0));
        assert_eq!(with_path.contains("Thick: counterexample."), format != Format::Dot);
    }
}

#[test]
fn examples_stand_where_they_are_pinned_and_no_tag_covers_an_arrowhead() {
    for example in
        [crate::gallery::CTL, crate::gallery::FAIRNESS, crate::gallery::LTL, crate::gallery::COURSE]
            .concat()
    {
        let book = example.workbook();
        let view =
            show(book.model(), ShowGraph { pins: book.positions.clone(), ..ShowGraph::default() });
        // Otherwise the page would pin them anew, and so make a draft of an example that nobody changed.
        assert!(
            book.positions.is_empty() || after(&view).previous.pins() == book.positions,
            "{}",
            example.name
        );
        let heads: Vec<Point> =
            view.drawing.arrows.iter().flat_map(|arrow| arrow.head).flatten().collect();
        for (node, figure) in view.drawing.figures.iter().enumerate() {
            let mut tags = Tags::new(&view.drawing, node);
            for (x, y, reach) in [(1.0, -1.0, 0.0), (-1.0, -1.0, 0.0), (0.0, 1.0, 32.0)] {
                let middle = figure.outline.centre + tags.place(Point::new(x, y), reach);
                let covers = |head: &Point| {
                    Point::new(((head.x - middle.x).abs() - reach).max(0.0), head.y - middle.y)
                        .length()
                        < TAG_RADIUS
                };
                assert!(!heads.iter().any(covers), "{} at {}", example.name, view.name(node));
            }
        }
    }
}
