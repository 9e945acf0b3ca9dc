//! A drawing as TikZ.

use super::{Stroke, legend, strokes};
use crate::graph::{Cubic, Drawing, Line, Outline, Point};
use crate::latex::{PACKAGES, escape};

/// TeX's points to a pixel: titles come out at 10 pt.
const SCALE: f32 = 0.56;
/// The room on A4 with ordinary margins, in points.
const PAGE: Point = Point::new(440.0, 620.0);

/// The least room between a line of text and the side of its node.
const TEXT_PADDING: f32 = 7.0;
/// From the picture to the legend's first baseline, and from each to the next.
const LEGEND_GAP: usize = 32;
const LEGEND_LEADING: usize = 18;

/// `\statetext` shrinks a line that is wider than its state.
const PREAMBLE: &str = r"\usepackage{tikz}
\usetikzlibrary{arrows.meta}
\newcommand\statetext[2]{\resizebox{\ifdim\width>#1 #1\else\width\fi}{!}{\strut#2}}
\begin{document}
";

fn text(line: &Line) -> String {
    format!("{} {}", if line.is_title { "\\itshape" } else { "\\footnotesize" }, escape(&line.text))
}

/// The drawing as a document for pdflatex, cropped to the picture, which fits A4.
pub fn tikz(drawing: &Drawing, note: &str) -> String {
    let [low, high] = drawing.bounds;
    let size = (high - low) * SCALE;
    let fit = (PAGE.x / size.x).min(PAGE.y / size.y).min(1.0);
    let at = |point: Point| format!("({:.1},{:.1})", point.x - low.x, high.y - point.y);
    let radius = Outline::RADIUS * SCALE * fit - 0.1;
    let mut out = format!(
        "\\documentclass[border=6pt]{{standalone}}\n{PACKAGES}{PREAMBLE}\
         \\begin{{tikzpicture}}[x={SCALE}pt, y={SCALE}pt, scale={fit:.3}, transform shape, \
         >=Stealth, semithick,\n  state/.style={{draw, rounded corners={radius:.1}pt}}, \
         every node/.style={{anchor=base, inner sep=0pt}}]\n"
    );
    for (node, figure) in drawing.graph.nodes.iter().zip(&drawing.figures) {
        let Outline { centre, half } = figure.outline;
        let dashed = if node.unreachable { ", dashed" } else { "" };
        let double = if node.accepting { ", double" } else { "" };
        let from = at(centre - half);
        let to = at(centre + half);
        out += &format!("\\path[state{dashed}{double}] {from} rectangle {to};\n");
        for line in &figure.lines {
            let base = at(centre + Point::new(0.0, line.baseline));
            let room = 2.0 * (half.x - TEXT_PADDING) * SCALE;
            out += &format!("\\node at {base} {{\\statetext{{{room:.0}pt}}{{{}}}}};\n", text(line));
        }
    }
    for (arrow, stroke) in strokes(drawing) {
        let head = if arrow.head.is_some() { "->" } else { "-" };
        let style = match stroke {
            Stroke::Plain => "",
            Stroke::Dotted => ", densely dotted",
            Stroke::Thick => ", ultra thick",
        };
        out += &format!("\\draw[{head}{style}]");
        let mut pen = None;
        for &Cubic([a, b, c, d]) in &arrow.curves {
            if pen != Some(a) {
                out += &format!(" {}", at(a));
            }
            out += &format!(" .. controls {} and {} .. {}", at(b), at(c), at(d));
            pen = Some(d);
        }
        out += &arrow.head.map_or(";\n".to_owned(), |[tip, ..]| format!(" -- {};\n", at(tip)));
        for line in &arrow.label {
            let base = at(arrow.label_at + Point::new(0.0, line.baseline));
            out += &format!("\\node at {base} {{{}}};\n", text(line));
        }
    }
    for (index, line) in legend(&drawing.graph, note).into_iter().enumerate() {
        let y = LEGEND_GAP + LEGEND_LEADING * index;
        let line = escape(line);
        out += &format!("\\node[anchor=base west] at (0,-{y}) {{\\footnotesize {line}}};\n");
    }
    out + "\\end{tikzpicture}\n\\end{document}\n"
}
