//! A graph in Graphviz's DOT language.

use crate::graph::Graph;
use crate::graph::text::block;

/// A title of this many bytes or more is not used as its node's identifier.
const LONG_TITLE: usize = 100;

/// A label in quotes. Graphviz reads backslashes and entities even there.
fn label(title: &str, caption: &str) -> String {
    let escape = |text: &str| text.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    let lines: Vec<String> =
        block(title, caption).lines.iter().map(|it| escape(&it.text)).collect();
    format!("\"{}\"", lines.join("\\n"))
}

/// The graph for Graphviz to lay out. Its nodes must have different titles.
pub fn dot(graph: &Graph) -> String {
    let id = |node: usize| {
        let title = &graph.nodes[node].title;
        let is_plain =
            title.len() < LONG_TITLE && title.chars().all(|c| c.is_alphanumeric() || c == '_');
        if is_plain { format!("\"{title}\"") } else { format!("\"state {node}\"") }
    };
    let mut out = "digraph model {\n  rankdir=LR;\n  node [shape=box, style=rounded];\n".to_owned();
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
            out += &format!(" [label={}]", label("", &edge.label));
        }
        out += if edge.on_path { " [penwidth=3];\n" } else { ";\n" };
    }
    out + "}\n"
}
