use crate::models::{graph, model, random_graph};
use crate::programs::save;
use fastrand::Rng;
use unfold_draw::graph::{
    Arrow, Drawing, Edge, Excerpt, GAP, Graph, Hints, MAX_EDGES, Point, Start, layout, place_tree,
    route, svg,
};
use unfold_syntax::{Replaced, listed_model};

fn points(arrow: &Arrow) -> impl Iterator<Item = Point> {
    let along = arrow.curves.iter().flat_map(|curve| (0..=60).map(|t| curve.at(t as f32 / 60.0)));
    along.chain(arrow.head.into_iter().flatten())
}

/// No two states overlap, each edge joins its states, and no line enters a state.
fn assert_legible(name: &str, drawing: &Drawing) {
    save(&format!("graph-{name}.svg"), &svg(drawing, ""));
    let outlines: Vec<_> = drawing.figures.iter().map(|figure| figure.outline).collect();
    for (index, outline) in outlines.iter().enumerate() {
        assert!(outlines[..index].iter().all(|other| other.gap(outline) > GAP - 0.1), "{name}");
    }
    for (edge, arrow) in drawing.graph.edges.iter().zip(&drawing.arrows) {
        assert!(outlines[edge.from].distance(arrow.curves[0].0[0]).abs() < 1.0, "{name} {edge:?}");
        assert!(outlines[edge.to].distance(arrow.head.unwrap()[0]).abs() < 2.0, "{name} {edge:?}");
    }
    let stubs = drawing.figures.iter().flat_map(|it| [&it.start, &it.dead_end, &it.partial]);
    let [low, high] = drawing.bounds;
    for point in drawing.arrows.iter().chain(stubs.flatten()).flat_map(points) {
        assert!(outlines.iter().all(|outline| !outline.is_near(point, -1.0)), "{name} {point:?}");
        assert!((point.max(low).min(high) - point).length() < 3.0, "{name} {point:?}");
    }
}

fn fresh(graph: Graph) -> Drawing {
    layout(graph, &Hints::default())
}

fn hints(drawing: &Drawing, pinned: bool) -> Hints {
    Hints { positions: drawing.centres().into_iter().map(Some).collect(), pinned, aspect: 1.7 }
}

#[test]
fn random_models_are_legible() {
    for states in 1..=30 {
        let graph = random_graph(&mut Rng::with_seed(states.into()), states, 3 + states % 3);
        assert_legible(&format!("random-{states:02}"), &fresh(graph));
    }
}

#[test]
fn every_example_is_legible_in_any_room() {
    let examples = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples");
    let files = examples.read_dir().unwrap().map(|entry| entry.unwrap().path());
    let files: Vec<_> = files.filter(|path| path.is_file()).collect();
    assert!(files.len() >= 8);
    for path in files {
        let file = listed_model(std::fs::read_to_string(&path).unwrap(), &mut |_| {});
        let start = file.contents(Replaced::default()).initial;
        let graph = {
            let model = file.listed().unwrap();
            Excerpt::around(&model, Some(&Start::new(&model, &start)), &[], &[]).graph
        };
        for aspect in [0.7, 1.0, 1.9, 2.8] {
            let name = format!("{}-{aspect}", path.file_stem().unwrap().display());
            assert_legible(&name, &layout(graph.clone(), &Hints { aspect, ..Hints::default() }));
        }
    }
}

#[test]
fn regular_models_are_legible() {
    type Successors = fn(u32) -> Vec<u32>;
    let families: [(&str, u32, Successors); 8] = [
        ("circle", 7, |s| vec![(s + 1) % 7]),
        ("ring", 30, |s| vec![(s + 1) % 30]),
        ("sparse", 30, |s| vec![(s + 1) % 30, (s * 7 + 3) % 30, s * s % 30, (s * 11 + 5) % 30]),
        ("complete", 10, |_| (0..10).collect()),
        ("star", 25, |s| if s == 0 { (0..25).collect() } else { vec![0] }),
        ("tree", 15, |s| if s < 7 { vec![2 * s + 1, 2 * s + 2] } else { vec![s] }),
        ("apart", 60, |_| Vec::new()),
        ("largest", 60, |s| vec![(s + 1) % 60, (s * 7 + 3) % 60, s * s % 60, (s * 11 + 5) % 60]),
    ];
    for (name, states, successors) in families {
        assert_legible(name, &fresh(graph(&model((0..states).map(successors)))));
    }
}

#[test]
fn edges_find_a_way_between_states_dragged_into_a_heap() {
    for seed in 0..12 {
        let mut rng = Rng::with_seed(seed);
        let graph = random_graph(&mut rng, 20, 3);
        let spread = seed as f32 * 60.0;
        let positions = (0..20).map(|_| Some(Point::new(rng.f32(), rng.f32()) * spread)).collect();
        let drawing = layout(graph, &Hints { positions, pinned: true, aspect: 1.7 });
        assert_legible(&format!("heap-{seed:02}"), &drawing);
        assert_eq!(layout(drawing.graph.clone(), &hints(&drawing, true)), drawing);
    }
}

#[test]
fn a_new_state_or_atom_moves_no_other_state() {
    for seed in 0..10 {
        let mut rng = Rng::with_seed(seed);
        let before = fresh(random_graph(&mut rng, 7, 3));
        let mut graph = before.graph.clone();
        graph.nodes[3].caption += "q";
        graph.nodes.push(Default::default());
        graph.edges.push(Edge { from: rng.usize(..7), to: 7, ..Edge::default() });
        let after = layout(graph, &hints(&before, false));
        assert_eq!(after.centres()[..7], before.centres(), "seed {seed}");
        assert_legible("grown", &after);
    }
}

#[test]
fn a_tangle_is_given_up_unless_it_is_pinned() {
    let ring = |step: u32| graph(&model((0..11).map(|s| vec![(s + step) % 11])));
    let before = fresh(ring(1));
    assert_eq!(layout(ring(5), &hints(&before, false)), fresh(ring(5)));
    assert_eq!(layout(ring(5), &hints(&before, true)).centres(), before.centres());
}

#[test]
fn two_way_edges_keep_apart_and_labels_stay_off_the_states() {
    let mut graph = graph(&model([vec![0, 1], vec![0, 1, 2], vec![2, 0]]));
    graph.nodes[2].accepting = true;
    graph.edges.iter_mut().for_each(|edge| edge.label = "request ∧ ¬grant".to_owned());
    let drawing = fresh(graph);
    assert_legible("automaton", &drawing);
    let middle = |edge: usize| drawing.arrows[edge].curves[0].at(0.5);
    assert!((middle(1) - middle(2)).length() > 12.0);
    for arrow in &drawing.arrows {
        assert!(drawing.figures.iter().all(|it| it.outline.distance(arrow.label_at) > 8.0));
    }
}

#[test]
fn a_label_breaks_inside_an_atom_only_if_the_atom_fits_no_line() {
    // A tilde stands for a no-break space.
    let lines = |label: &str| {
        let mut graph = graph(&model([vec![0]]));
        graph.edges[0].label = label.replace('~', "\u{a0}");
        let lines = fresh(graph).arrows.remove(0).label;
        Vec::from_iter(lines.iter().map(|line| line.text.replace('\u{a0}', " ")))
    };
    assert_eq!(lines("(¬req_1~∨~ack_1)~∧ s"), ["(¬req_1 ∨ ack_1) ∧", "s"]);
    assert_eq!(lines("¬request_is_granted"), ["¬request_is_granted"]);
    assert_eq!(lines("(¬requested~∨~acknowledgement)"), ["(¬requested ∨", "acknowledgement)"]);
    assert_eq!(
        lines("the_request_was_acknowledged_twice"),
        ["the_request_was_", "acknowledged_twice"]
    );
}

#[test]
fn a_tree_has_each_level_in_a_row() {
    let rows = (0..13).map(|s| if s < 4 { (3 * s + 1..3 * s + 4).collect() } else { Vec::new() });
    let tree = graph(&model(rows));
    let centres = place_tree(&tree);
    assert!(centres[1].x < centres[0].x && centres[0].x < centres[3].x);
    assert!(centres[4..].windows(2).all(|pair| pair[0].y == pair[1].y && pair[0].x < pair[1].x));
    assert_legible("levels", &route(tree, &centres));
}

#[test]
fn a_large_model_is_shown_around_its_focus() {
    let ring = model((0..10_000).map(|s| vec![(s + 1) % 10_000]));
    let near = Excerpt::around(&ring, Some(&Start::new(&ring, &[0])), &[500, 7000], &[]);
    assert!(!near.is_whole);
    assert_eq!(near.states[..4], [500, 7000, 501, 499]);
    assert_eq!(near.graph.nodes.iter().filter(|node| node.partial).count(), 2);

    let complete = model((0..30).map(|_| (0..30).collect()));
    let complete = Excerpt::around(&complete, Some(&Start::new(&complete, &[0])), &[], &[]);
    assert!(complete.graph.edges.len() < MAX_EDGES);
    assert!(complete.graph.nodes.iter().all(|node| node.partial));
    assert_legible("near", &fresh(complete.graph));
}

#[test]
fn the_start_dead_ends_and_unreachable_states_are_marked() {
    let graph = graph(&model([vec![1], vec![], vec![0]]));
    let marks: Vec<_> = graph.nodes.iter().map(|n| [n.start, n.dead_end, n.unreachable]).collect();
    assert_eq!(marks, [[true, false, false], [false, true, false], [false, false, true]]);
}

#[test]
fn the_labels_of_a_complete_graph_find_room_once_it_is_untangled() {
    use unfold_draw::graph::{Edge, Graph, Node, route, untangle};
    let node = |at: usize| Node { title: format!("q{at}"), start: at == 0, ..Node::default() };
    let edge = |at: usize| Edge {
        from: at / 4,
        to: at % 4,
        label: format!("p ∧ ¬q{at}"),
        ..Edge::default()
    };
    let graph = Graph { nodes: (0..4).map(node).collect(), edges: (0..16).map(edge).collect() };
    let centres = untangle(&graph, 1.7).remove(0);
    let spread = |by: f32| route(graph.clone(), &Vec::from_iter(centres.iter().map(|&at| at * by)));
    assert!(spread(0.45).crowded_labels > 0);
    let drawing = spread(1.5);
    assert_eq!(drawing.crowded_labels, 0);
    for (at, arrow) in drawing.arrows.iter().enumerate() {
        let others = drawing.arrows.iter().enumerate().filter(|other| other.0 != at);
        let mut points = others
            .flat_map(|(_, it)| &it.curves)
            .flat_map(|it| (0..=50).map(|t| it.at(t as f32 / 50.0)));
        assert!(points.all(|point| (point - arrow.label_at).length() > 8.0), "label {at}");
    }
}
