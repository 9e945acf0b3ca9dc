//! A graph in Graphviz's DOT language.

use crate::graph::text::block;
use crate::graph::{Edge, Graph, Node};
use std::fmt::{self, Write};

/// A title of this many bytes or more is not used as its node's identifier.
const LONG_TITLE: usize = 100;

/// Graphviz reads backslashes and entities even between quotes.
fn escape(text: &str) -> String {
    let text = text.replace(char::is_control, "\u{fffd}").replace('\u{a0}', " ");
    text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

/// A node's label, in quotes.
fn label(title: &str, caption: &str) -> String {
    let lines: Vec<String> =
        block(title, caption).lines.iter().map(|line| escape(&line.text)).collect();
    format!("\"{}\"", lines.join("\\n"))
}

/// Writes a graph for Graphviz to lay out, a line at a time. Its nodes must have different titles.
pub fn write_dot(
    out: &mut dyn Write,
    name: &str,
    note: &str,
    nodes: impl IntoIterator<Item = Node>,
    edges: impl IntoIterator<Item = Edge>,
) -> fmt::Result {
    writeln!(out, "digraph {name} {{\n  rankdir=LR;\n  node [shape=box, style=rounded];")?;
    if !note.is_empty() {
        writeln!(out, "  label=\"{}\";", Vec::from_iter(note.lines().map(escape)).join("\\n"))?;
    }
    let mut ids = Vec::new();
    for (index, node) in nodes.into_iter().enumerate() {
        let title = &node.title;
        let is_plain =
            title.len() < LONG_TITLE && title.chars().all(|c| c.is_alphanumeric() || c == '_');
        let id = if is_plain { format!("\"{title}\"") } else { format!("\"state {index}\"") };
        let attributes = [
            (node.unreachable, ", style=\"rounded,dashed\""),
            (node.dead_end, ", xlabel=\"dead end\""),
            (node.accepting, ", peripheries=2"),
        ];
        let style: String =
            attributes.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
        writeln!(out, "  {id} [label={}{style}];", label(title, &node.caption))?;
        if node.start {
            writeln!(
                out,
                "  \"start {index}\" [shape=none, label=\"\", width=0];\n  \"start {index}\" -> {id};"
            )?;
        }
        ids.push(id);
    }
    let mut line = String::new();
    for edge in edges {
        line.clear();
        line.extend(["  ", &ids[edge.from], " -> ", &ids[edge.to]]);
        if !edge.label.is_empty() {
            line += &format!(" [label=\"{}\"]", escape(&edge.label));
        }
        line += if edge.on_path { " [penwidth=3];\n" } else { ";\n" };
        out.write_str(&line)?;
    }
    out.write_str("}\n")
}

/// The same for a graph that is in memory.
pub fn dot_named(name: &str, graph: &Graph) -> String {
    let mut out = String::new();
    write_dot(&mut out, name, "", graph.nodes.clone(), graph.edges.clone())
        .expect("a string takes any text");
    out
}
