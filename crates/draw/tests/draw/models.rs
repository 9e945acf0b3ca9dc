//! Models to draw.

use unfold_draw::graph::{Excerpt, Graph};
use unfold_logic::Model;

/// States `s0`, `s1`, … with these successors, and p at every other one.
pub fn model(rows: impl IntoIterator<Item = Vec<u32>>) -> Model {
    let row = |(index, successors): (usize, Vec<u32>)| {
        (format!("s{index}"), successors, vec!["p".to_owned(); index % 2])
    };
    Model::from_rows(rows.into_iter().enumerate().map(row))
}

pub fn graph(model: &Model) -> Graph {
    let excerpt =
        Excerpt::around(model, Some(&unfold_draw::graph::Start::new(model, &[0])), &[], &[]);
    assert!(excerpt.is_whole);
    excerpt.graph
}

/// Up to `degree` edges a state, with self-loops, dead ends and some long names.
pub fn random_graph(rng: &mut fastrand::Rng, states: u32, degree: u32) -> Graph {
    let rows = (0..states).map(|_| (0..rng.u32(..=degree)).map(|_| rng.u32(..states)).collect());
    let mut graph = graph(&model(rows));
    for node in &mut graph.nodes {
        if rng.u32(..8) == 0 {
            node.title += &"_waiting".repeat(rng.usize(1..5));
            node.caption = vec!["ready"; rng.usize(..9)].join(", ");
        }
    }
    graph
}
