//! Edges, routed around the nodes: straight where they can be, else bent, else by a detour.

mod bend;
mod decorations;
mod detour;
mod labels;

use super::text::{TextBox, measure};
use super::{Arrow, Cubic, Drawing, Figure, Graph, Outline, Point};
use decorations::Canvas;
use std::fmt::Write;

const HEAD_LENGTH: f32 = 10.0;
const HEAD_WIDTH: f32 = 7.5;
/// How far the line runs on under its arrowhead, so that no gap shows.
const HEAD_OVERLAP: f32 = 1.0;
/// How far short of its node an arrow ends.
const TIP_GAP: f32 = 1.0;

impl Arrow {
    /// Ends `curves` in an arrowhead.
    fn pointed(mut curves: Vec<Cubic>) -> Self {
        let head = curves.last_mut().map(|last| {
            let tip = last.0[3];
            let rest =
                last.reversed().leaving(|at| (at - tip).length() < HEAD_LENGTH - HEAD_OVERLAP);
            *last = rest.reversed();
            let back = (last.0[3] - tip).unit();
            let base = tip + back * HEAD_LENGTH;
            let side = back.left() * (HEAD_WIDTH / 2.0);
            [tip, base + side, base - side]
        });
        Self { curves, head, ..Self::default() }
    }

    /// The line as SVG path data.
    pub fn path(&self) -> String {
        let mut out = String::new();
        let mut pen = None;
        for &Cubic([a, b, c, d]) in &self.curves {
            if pen != Some(a) {
                out += &commands("M", &[a]);
            }
            out += &commands("C", &[b, c, d]);
            pen = Some(d);
        }
        out
    }

    /// The arrowhead as SVG path data.
    pub fn head_path(&self) -> String {
        self.head.map_or(String::new(), |head| commands("M", &head) + "Z")
    }
}

fn commands(letter: &str, points: &[Point]) -> String {
    let mut out = letter.to_owned();
    for point in points {
        _ = write!(out, "{:.1} {:.1} ", point.x, point.y);
    }
    out
}

/// Cuts off what lies inside the two ends.
fn clip(mut curves: Vec<Cubic>, from: &Outline, to: &Outline) -> Vec<Cubic> {
    let last = curves.len() - 1;
    curves[0] = curves[0].leaving(|point| from.distance(point) < 0.0);
    curves[last] = curves[last].reversed().leaving(|point| to.distance(point) < TIP_GAP).reversed();
    curves
}

/// Draws `graph` with its nodes at `centres`. No edge passes through a node, provided that the
/// nodes keep [`super::GAP`] apart.
pub fn route(graph: Graph, centres: &[Point]) -> Drawing {
    let figure = |(node, &centre)| {
        let TextBox { lines, half } = measure(node);
        Figure { outline: Outline { centre, half }, lines, ..Figure::default() }
    };
    let mut figures: Vec<Figure> = graph.nodes.iter().zip(centres).map(figure).collect();
    let outlines: Vec<Outline> = figures.iter().map(|figure| figure.outline).collect();
    let mut arrows = bend::arrows(&graph.edges, &outlines);

    let mut canvas = Canvas::new(&outlines, &arrows);
    for (index, _) in graph.nodes.iter().enumerate().filter(|(_, node)| node.start) {
        figures[index].start = Some(canvas.start(index));
    }
    for (edge, arrow) in graph.edges.iter().zip(&mut arrows) {
        if edge.from == edge.to {
            *arrow = canvas.self_loop(edge.from);
        }
    }
    for (index, (node, figure)) in graph.nodes.iter().zip(&mut figures).enumerate() {
        figure.dead_end = node.dead_end.then(|| canvas.dead_end(index));
        figure.partial = node.partial.then(|| canvas.partial(index));
    }
    let (labels, crowded_labels) = labels::set(&graph.edges, &mut arrows, &figures);
    Drawing { bounds: canvas.bounds(&labels), crowded_labels, graph, figures, arrows }
}
