//! A chart as SVG and as TikZ.

use super::{Chart, Label, Link, Role, TYPE_SIZE};
use crate::graph::Point;
use crate::latex::{self, PACKAGES};
use crate::svg::{INK, document, escape};

const MARGIN: f32 = 10.0;
/// From the middle of a line of text to its baseline.
const DROP: f32 = 0.35 * TYPE_SIZE;
/// TeX's points to a pixel: the type comes out at 8 pt.
const SCALE: f32 = 0.56;

const LOOP: &str = "loop";

pub fn svg(chart: &Chart) -> String {
    let line = |a: Point, b: Point, style: &str| {
        format!(
            "<path d=\"M{:.1} {:.1}L{:.1} {:.1}\" stroke=\"{INK}\"{style}/>\n",
            a.x, a.y, b.x, b.y
        )
    };
    let text = |at: Point, anchor: &str, text: &str| {
        format!(
            "<text x=\"{:.1}\" y=\"{:.1}\" text-anchor=\"{anchor}\">{}</text>\n",
            at.x,
            at.y + DROP,
            escape(text)
        )
    };
    let mut body = format!(
        "<g font-family=\"'DejaVu Sans Mono', Menlo, Consolas, monospace\" font-size=\"{TYPE_SIZE}\">\n"
    );
    for Label { centre, .. } in chart.processes() {
        body += &line(*centre, Point::new(centre.x, chart.size.y), " stroke-opacity=\"0.4\"");
    }
    if let Some(y) = chart.loop_top {
        body += &line(Point::new(0.0, y), Point::new(chart.size.x, y), " stroke-dasharray=\"6 4\"");
        body += &text(Point::new(0.0, y - TYPE_SIZE / 1.5), "start", LOOP);
    }
    for &(step, top, _) in &chart.steps {
        body += &text(Chart::number_at(top), "end", &step.to_string());
    }
    for Link { from, head: [a, b, c], is_dashed } in &chart.links {
        body += &line(*from, *a, if *is_dashed { " stroke-dasharray=\"3 3\"" } else { "" });
        body += &format!(
            "<path d=\"M{:.1} {:.1}L{:.1} {:.1}L{:.1} {:.1}Z\"/>\n",
            a.x, a.y, b.x, b.y, c.x, c.y
        );
    }
    for Label { role, text: words, centre, half, .. } in &chart.labels {
        let (corner, size) = (*centre - *half, *half * 2.0);
        let stroke = match role {
            Role::Process | Role::Failure => 2,
            Role::Message => 1,
            Role::Statement | Role::Output => 0,
        };
        body += &format!(
            "<rect x=\"{:.1}\" y=\"{:.1}\" width=\"{}\" height=\"{}\" rx=\"3\" fill=\"#fff\" stroke=\"{INK}\" stroke-width=\"{stroke}\"/>\n",
            corner.x, corner.y, size.x, size.y
        );
        body += &text(*centre, "middle", words);
    }
    let view = [-MARGIN, -MARGIN, chart.size.x + 2.0 * MARGIN, chart.size.y + 2.0 * MARGIN];
    document("Message sequence chart", view, &(body + "</g>\n"))
}

/// A document for pdflatex, cropped to the picture.
pub fn tikz(chart: &Chart) -> String {
    let at = |point: Point| format!("({:.1},{:.1})", point.x, -point.y);
    let mut out = format!(
        "\\documentclass[border=6pt]{{standalone}}\n{PACKAGES}\\usepackage{{tikz}}\n\\usetikzlibrary{{arrows.meta}}\n\\begin{{document}}\n\
         \\begin{{tikzpicture}}[x={SCALE}pt, y={SCALE}pt, >=Stealth, every node/.style={{inner sep=0pt, font=\\footnotesize\\ttfamily}}]\n"
    );
    for Label { centre, .. } in chart.processes() {
        out += &format!(
            "\\draw[gray] {} -- {};\n",
            at(*centre),
            at(Point::new(centre.x, chart.size.y))
        );
    }
    if let Some(y) = chart.loop_top {
        out += &format!(
            "\\draw[dashed] {} node[above right=1pt] {{{LOOP}}} -- {};\n",
            at(Point::new(0.0, y)),
            at(Point::new(chart.size.x, y))
        );
    }
    for &(step, top, _) in &chart.steps {
        out += &format!("\\node[anchor=east] at {} {{{step}}};\n", at(Chart::number_at(top)));
    }
    for Link { from, head, is_dashed } in &chart.links {
        out += &format!(
            "\\draw[->{}] {} -- {};\n",
            if *is_dashed { ", densely dashed" } else { "" },
            at(*from),
            at(head[0])
        );
    }
    for Label { role, text, centre, half, .. } in &chart.labels {
        let stroke = match role {
            Role::Process | Role::Failure => ", draw, thick",
            Role::Message => ", draw",
            Role::Statement | Role::Output => "",
        };
        out += &format!(
            "\\path[fill=white, rounded corners=1.5pt{stroke}] {} rectangle {};\n",
            at(*centre - *half),
            at(*centre + *half)
        );
        out += &format!("\\node at {} {{\\strut {}}};\n", at(*centre), latex::escape(text));
    }
    out + "\\end{tikzpicture}\n\\end{document}\n"
}
