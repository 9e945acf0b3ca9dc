//! The state diagram of one variable, with its guards on the edges.

use super::program::{ROOM, variables};
use super::{
    Drawing, EdgeHighlight, Format, Highlights, Node, NodeHighlight, Pins, PreviousLayout,
};
use crate::check::LISTED;
use crate::{Outcome, Question, SentFile, Session, Subject};
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use unfold::internal::Diagram;
use unfold::internal::draw::graph::{self, Edge, Graph};
use unfold::internal::logic::Transition;

#[derive(Clone, Serialize, Deserialize)]
pub struct ShowDiagram {
    pub subject: Subject,
    /// The diagram is of one of these variables if possible, or else of one with more than two values,
    /// and of those one of the formula's.
    pub wanted: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct DiagramView {
    pub variable: String,
    /// The variables that have a diagram.
    pub offered: Vec<String>,
    pub drawing: Rc<Drawing>,
}

/// How far apart the nodes are put, in turn, until each label has room.
const SPREADS: [f32; 4] = [1.0, 1.25, 1.5, 1.8];

/// The label of an edge: each guard, with the processes that have it unless those are `all`.
fn label(transitions: &[&Transition], all: usize) -> String {
    let mut guards = Vec::<(&str, Vec<&str>)>::new();
    for own in transitions {
        let at = guards.iter().position(|known| known.0 == own.guard).unwrap_or(guards.len());
        guards.extend((at == guards.len()).then(|| (own.guard.as_str(), Vec::new())));
        let processes = &mut guards[at].1;
        processes.extend(own.process.as_deref().filter(|process| !processes.contains(process)));
    }
    let labels = Vec::from_iter(guards.into_iter().map(|(guard, processes)| match guard {
        _ if processes.len() == all => guard.to_owned(),
        "" => processes.join(", "),
        _ => format!("{}: {guard}", processes.join(", ")),
    }));
    // An edge that needs no guard is not held up by one that does.
    if labels.contains(&String::new()) { String::new() } else { kept_together(&labels.join("; ")) }
}

/// The label of an edge of a program graph: its statements, as the options of an `if`.
fn options(transitions: &[&Transition]) -> String {
    let together = |own: &&Transition| {
        own.guard.replace(' ', "\u{a0}").replace("&&\u{a0}", "&& ").replace("||\u{a0}", "|| ")
    };
    Vec::from_iter(transitions.iter().map(together)).join(" ::\u{a0}")
}

/// With no-break spaces, so that a line ends between two conditions and not inside one.
fn kept_together(label: &str) -> String {
    let word = |word: &str| match word.strip_suffix(' ') {
        Some("&" | "|" | "->" | "<->" | "xor" | "else" | "if") | None => word.to_owned(),
        Some(own) if own.ends_with([';', ',', ':']) => word.to_owned(),
        Some(own) => format!("{own}\u{a0}"),
    };
    label.split_inclusive(' ').map(word).collect()
}

fn graph(Diagram { values, transitions }: Diagram, has_statements: bool) -> Graph {
    let processes = BTreeSet::from_iter(transitions.iter().flat_map(|own| &own.process)).len();
    let mut edges = BTreeMap::<_, Vec<_>>::new();
    for own in &transitions {
        edges.entry((own.from as usize, own.to as usize)).or_default().push(own);
    }
    let edge = |((from, to), own): (_, Vec<_>)| Edge {
        from,
        to,
        label: if has_statements { options(&own) } else { label(&own, processes) },
        ..Edge::default()
    };
    let nodes = values.into_iter().map(|value| Node {
        title: value.text,
        start: value.is_initial,
        unreachable: !value.is_reached,
        ..Node::default()
    });
    Graph { nodes: nodes.collect(), edges: edges.into_iter().map(edge).collect() }
}

impl Question for ShowDiagram {
    const NAME: &str = "diagram";
    type Answer = DiagramView;

    fn answer(self, session: &mut Session) -> Outcome<DiagramView> {
        session.check_names()?;
        let has_statements = session.language().has_statements();
        let mut offered = session.checker().diagram_variables();
        let model = session.model().ok();
        let read =
            model.map(|model| variables(session, &model, None, &self.subject)).unwrap_or_default();
        let is_read = |name: &String| read.iter().any(|own| own.1 && own.0 == *name);
        offered.sort_by_key(|own| own.1);
        let rank = |(name, is_binary): &&(String, bool)| {
            (!self.wanted.contains(name), *is_binary, !is_read(name))
        };
        let variable = offered.iter().min_by_key(rank).map(|own| own.0.clone());
        let diagram = variable.and_then(|name| Some((session.checker().diagram(&name)?, name)));
        let (diagram, variable) = diagram.ok_or(if has_statements {
            "No process is small enough for a picture."
        } else {
            "No variable has few enough values for a diagram."
        })?;
        let graph = graph(diagram, has_statements);
        let hints = PreviousLayout::default().hints(&graph, &Pins::new(), ROOM.x / ROOM.y);
        let centres = graph::place(&graph, &hints);
        let spread = |by: f32| {
            graph::route(
                graph.clone(),
                &Vec::from_iter(centres.iter().map(|&at| (at * by).round())),
            )
        };
        let roomy = SPREADS.into_iter().map(spread).find(|drawing| drawing.crowded_labels == 0);
        let drawing = roomy.unwrap_or_else(|| spread(SPREADS[1])).into();
        let offered = offered.into_iter().take(LISTED).map(|own| own.0).collect();
        Ok(DiagramView { variable, offered, drawing })
    }
}

#[derive(Serialize, Deserialize)]
pub struct ExportDiagram(pub ShowDiagram, pub Format);

impl Question for ExportDiagram {
    const NAME: &str = "export diagram";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<SentFile> {
        let DiagramView { variable, drawing, .. } = self.0.answer(session)?;
        session.send_text(&match self.1 {
            Format::Tikz => graph::tikz(&drawing, &variable),
            _ => graph::svg_titled("Diagram", &drawing, &variable),
        })
    }
}

impl DiagramView {
    /// Marks the value that the variable has `now`, and the edge from the one that it had `before`.
    pub fn highlights(&self, before: Option<&str>, now: Option<&str>) -> Highlights {
        let Graph { nodes, edges } = &self.drawing.graph;
        let is = |node: usize, value| Some(nodes[node].title.as_str()) == value;
        let node = |node| NodeHighlight { current: is(node, now), ..NodeHighlight::default() };
        let edge = |edge: &Edge| EdgeHighlight {
            step: is(edge.from, before) && is(edge.to, now),
            ..EdgeHighlight::default()
        };
        Highlights {
            nodes: (0..nodes.len()).map(node).collect(),
            edges: edges.iter().map(edge).collect(),
        }
    }
}
