use crate::programs::{NASTY, pdflatex, run, save, svg_texts};
use unfold_draw::graph::{Graph, Hints, dot_named, layout, svg, tikz};
use unfold_logic::Model;

/// Each nasty name as a state and as an atom, with a dead end and an unreachable state.
fn nasty_graph() -> Graph {
    let row = |(name, state): (&&str, u32)| {
        let successors = if state == 10 { Vec::new() } else { vec![(state + 1) % 11, state / 2] };
        (name.to_string(), successors, vec![name.to_string()])
    };
    crate::models::graph(&Model::from_rows(NASTY.iter().zip(0..).map(row)))
}

fn assert_each_name_twice(svg: &str) {
    let texts = svg_texts(svg);
    for name in NASTY {
        let shown = name.replace(char::is_control, "\u{fffd}");
        assert_eq!(texts.iter().filter(|&text| *text == shown).count(), 2, "{name} in {texts:?}");
    }
}

#[test]
fn names_stay_text_in_svg() {
    let picture = svg(&layout(nasty_graph(), &Hints::default()), "a <note>");
    save("graph-names.svg", &picture);
    assert_each_name_twice(&picture);
    assert!(svg_texts(&picture).ends_with(&[
        "a <note>".into(),
        "Stub with a bar: a dead end.".into(),
        "Dashed: unreachable from the start.".into()
    ]));
}

#[test]
#[ignore = "needs dot"]
fn graphviz_reads_every_name_and_edge() {
    let graph = nasty_graph();
    save("graph.dot", &dot_named("model", &graph));
    let picture = run("dot", &["-Tsvg", "graph.dot"]);
    assert_each_name_twice(&picture);
    assert_eq!(picture.matches("class=\"edge\"").count(), graph.edges.len() + 1);
}

#[test]
#[ignore = "needs pdflatex"]
fn tikz_compiles_with_any_name() {
    pdflatex("graph-tikz", &tikz(&layout(nasty_graph(), &Hints::default()), "50% of a_b"));
}
