//! The state diagram of one variable, with its guards on the edges.

use super::program::{ROOM, variables};
use super::{Drawing, EdgeHighlight, Highlights, Node, NodeHighlight, Pins, PreviousLayout};
use crate::check::LISTED;
use crate::{Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::rc::Rc;
use unfold::internal::Diagram;
use unfold::internal::draw::graph::{self, Edge, Graph};
use unfold::internal::logic::Transition;

#[derive(Serialize, Deserialize)]
pub struct ShowDiagram {
    pub subject: Subject,
    /// The diagram is of one of these variables if possible, or else of one of the formula's.
    pub wanted: Vec<String>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct DiagramView {
    pub variable: String,
    /// The variables that have a diagram.
    pub offered: Vec<String>,
    pub drawing: Rc<Drawing>,
}

fn label(Transition { process, guard, .. }: &Transition) -> String {
    match process {
        Some(process) if guard.is_empty() => process.clone(),
        Some(process) => format!("{process}: {guard}"),
        None => guard.clone(),
    }
}

fn graph(Diagram { values, transitions }: Diagram) -> Graph {
    let mut labels = BTreeMap::<_, Vec<String>>::new();
    for transition in &transitions {
        let own = labels.entry((transition.from as usize, transition.to as usize)).or_default();
        own.extend(Some(label(transition)).filter(|label| !own.contains(label)));
    }
    let edge = |((from, to), own): ((usize, usize), Vec<String>)| {
        // An edge that needs no guard is not held up by one that does.
        let label = if own.contains(&String::new()) { String::new() } else { own.join("; ") };
        Edge { from, to, label, ..Edge::default() }
    };
    let nodes = values.into_iter().map(|value| Node {
        title: value.text,
        start: value.is_initial,
        unreachable: !value.is_reached,
        ..Node::default()
    });
    Graph { nodes: nodes.collect(), edges: labels.into_iter().map(edge).collect() }
}

impl Question for ShowDiagram {
    const NAME: &str = "diagram";
    type Answer = DiagramView;

    fn answer(self, session: &mut Session) -> Outcome<DiagramView> {
        session.check_names()?;
        let mut offered = session.checker().diagram_variables();
        let model = session.model().ok();
        let read =
            model.map(|model| variables(session, &model, None, &self.subject)).unwrap_or_default();
        let is_read = |name: &&String| read.iter().any(|own| own.1 && own.0 == **name);
        let chosen = offered.iter().find(|name| self.wanted.contains(name));
        let variable = chosen.or(offered.iter().find(is_read)).or(offered.first()).cloned();
        let diagram = variable.and_then(|name| Some((session.checker().diagram(&name)?, name)));
        let (diagram, variable) =
            diagram.ok_or("No variable has few enough values for a diagram.")?;
        let graph = graph(diagram);
        let hints = PreviousLayout::default().hints(&graph, &Pins::new(), ROOM.x / ROOM.y);
        offered.truncate(LISTED);
        Ok(DiagramView { variable, offered, drawing: graph::layout(graph, &hints).into() })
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
