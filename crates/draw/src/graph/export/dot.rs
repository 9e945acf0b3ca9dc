//! A graph in Graphviz's DOT language.

use crate::graph::Graph;
use crate::graph::text::block;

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
        block(title, caption).lines.iter().map(|it| escape(&it.text)).collect();
    format!("\"{}\"", lines.join("\\n"))
}

/// A model's graph for Graphviz to lay out.
pub fn dot(graph: &Graph) -> String {
    dot_named("model", graph)
}

/// The graph for Graphviz to lay out. Its nodes must have different titles.
pub fn dot_named(name: &str, graph: &Graph) -> String {
    let id = |node: usize| {
        let title = &graph.nodes[node].title;
        let is_plain =
            title.len() < LONG_TITLE && title.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_plain { format!("\"{title}\"") } else { format!("\"state {node}\"") }
    };
    let mut out = format!("digraph {name} {{\n  rankdir=LR;\n  node [shape=box, style=rounded];\n");
    for (index, node) in graph.nodes.iter().enumerate() {
        let attributes = [
            (node.unreachable, ", style=\"rounded,dashed\""),
            (node.dead_end, ", xlabel=\"dead end\""),
            (node.accepting, ", peripheries=2"),
        ];
        let style: String =
            attributes.into_iter().filter_map(|(applies, text)| applies.then_some(text)).collect();
        out += &format!("  {} [label={}{style}];\n", id(index), label(&node.title, &node.caption));
        if node.start {
            out += &format!("  \"start {index}\" [shape=none, label=\"\", width=0];\n");
            out += &format!("  \"start {index}\" -> {};\n", id(index));
        }
    }
    for edge in &graph.edges {
        out += &format!("  {} -> {}", id(edge.from), id(edge.to));
        if !edge.label.is_empty() {
            out += &format!(" [label=\"{}\"]", escape(&edge.label));
        }
        out += if edge.on_path { " [penwidth=3];\n" } else { ";\n" };
    }
    out + "}\n"
}
