//! A graph for reports. Each format takes a `note` to print under it, which may be empty.

mod dot;
mod svg;
mod tikz;

pub use dot::{dot_named, write_dot};
pub use svg::{svg, svg_titled};
pub use tikz::tikz;

use super::{Arrow, Drawing, Graph, Node};

/// The lines under a picture: the caller's note, and what the less usual marks mean.
fn legend<'a>(graph: &Graph, note: &'a str) -> Vec<&'a str> {
    let any = |has: fn(&Node) -> bool| graph.nodes.iter().any(has);
    let lines = [
        (any(|node| node.dead_end), "Stub with a bar: a dead end."),
        (any(|node| node.unreachable), "Dashed: unreachable from the start."),
        (any(|node| node.partial), "Dotted arrow: edges that are left out."),
    ];
    let marks = lines.into_iter().filter_map(|(applies, line)| applies.then_some(line));
    note.lines().chain(marks).collect()
}

#[derive(Clone, Copy)]
enum Stroke {
    Plain,
    Dotted,
    Thick,
}

/// Every edge and stub, and how it is drawn.
fn strokes(drawing: &Drawing) -> impl Iterator<Item = (&Arrow, Stroke)> {
    let stubs = drawing.figures.iter().flat_map(|figure| {
        [
            (&figure.start, Stroke::Plain),
            (&figure.dead_end, Stroke::Plain),
            (&figure.partial, Stroke::Dotted),
        ]
    });
    let stubs = stubs.filter_map(|(stub, stroke)| Some((stub.as_ref()?, stroke)));
    let strokes = drawing
        .graph
        .edges
        .iter()
        .map(|edge| if edge.on_path { Stroke::Thick } else { Stroke::Plain });
    drawing.arrows.iter().zip(strokes).chain(stubs)
}
