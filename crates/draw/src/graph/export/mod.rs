//! A graph for reports. Each format takes a `note` to print under it, which may be empty.

mod dot;
mod svg;
mod tikz;

pub use dot::dot;
pub use svg::svg;
pub use tikz::tikz;

use super::{Arrow, Drawing, Graph, Node};

/// The lines under a picture: the caller's note, and what the less usual marks mean.
fn legend<'a>(graph: &Graph, note: &'a str) -> Vec<&'a str> {
    let any = |has: fn(&Node) -> bool| graph.nodes.iter().any(has);
    let lines = [
        (!note.is_empty(), note),
        (any(|node| node.dead_end), "Stub with a bar: a dead end."),
        (any(|node| node.unreachable), "Dashed: unreachable from the start."),
        (any(|node| node.partial), "Dotted arrow: edges that are left out."),
    ];
    lines.into_iter().filter_map(|(applies, line)| applies.then_some(line)).collect()
}

/// Every edge and stub, and whether it is dotted.
fn strokes(drawing: &Drawing) -> impl Iterator<Item = (&Arrow, bool)> {
    let stubs = drawing.figures.iter().flat_map(|figure| {
        [(&figure.start, false), (&figure.dead_end, false), (&figure.partial, true)]
    });
    let stubs = stubs.filter_map(|(stub, dotted)| Some((stub.as_ref()?, dotted)));
    drawing.arrows.iter().map(|arrow| (arrow, false)).chain(stubs)
}
