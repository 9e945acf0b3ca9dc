//! The state graph and the computation tree.

mod diagram;
mod edit;
mod highlights;
mod history;
mod program;
#[cfg(test)]
mod tests;
mod tree;

pub use diagram::{DiagramView, ExportDiagram, ShowDiagram};
pub use edit::{fresh_name, typed_name, typed_names, with_node_moved};
pub use highlights::{EdgeHighlight, Highlights, NodeHighlight};
pub use history::PreviousLayout;
pub use tree::{MAX_DEPTH, ShowTree};
pub use unfold::export::Format;
pub use unfold::internal::draw::graph::{
    Arrow, Drawing, Line, Node, Outline, Point, TAG_RADIUS, Tags, constraint_names,
};
pub use unfold::internal::logic::{Assumption, Notation, Strength};
pub use unfold::internal::syntax::edit::Change;

use crate::marks::Walk;
use crate::problem::as_sentence;
use crate::{Outcome, Question, Scope, SentFile, Session};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use std::rc::Rc;
use unfold::export::Target;
use unfold::internal::draw::graph::{self, Excerpt};
use unfold::internal::logic::{Constraint, Kripke, Math, StateId};
use unfold::internal::proof::prose;

/// How many of a model's atoms are offered for toggling.
const OFFERED_ATOMS: usize = 40;

/// How many labels of the states in view are looked through for further atoms to offer.
const SCANNED_LABELS: usize = 400;

/// The width of a picture over its height. It is the same in every window, so that the editor, a
/// lecture and a link all show the same picture.
const ASPECT: f32 = 1.0;

/// Where states have been dragged to, by name.
pub type Pins = BTreeMap<String, (i32, i32)>;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct GraphView {
    pub drawing: Rc<Drawing>,
    /// The state of each node.
    pub states: Vec<StateId>,
    /// If nodes stand for several states each: the node of each state. `states` then has their first.
    #[serde(with = "serde_bytes")]
    pub nodes: Vec<u8>,
    pub is_tree: bool,
    /// What is left out; empty if nothing is.
    pub note: String,
    /// What is true of every node, and so is not drawn; it may be empty.
    pub remark: String,
    /// The model's atoms, each with the nodes that it labels.
    pub atoms: Vec<(String, Vec<usize>)>,
    /// The fairness constraints that are switched on.
    pub constraints: Vec<ShownConstraint>,
    /// Each variable with whether the nodes show it.
    pub variables: Vec<(String, bool)>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ShownConstraint {
    /// With its name.
    pub written: Math,
    pub strength: Strength,
    /// Whether it is marked on edges, and not on states.
    pub is_on_edges: bool,
    /// How many edges it lists, if it is written as a list.
    pub listed: Option<usize>,
}

fn constraints(kripke: &Kripke) -> Vec<ShownConstraint> {
    let shown = |(index, own): (usize, &Constraint)| ShownConstraint {
        written: prose::constraint(kripke, index),
        strength: own.strength(),
        is_on_edges: own.names_edges(),
        listed: own.written().action().map(<[_]>::len),
    };
    kripke.fairness().iter().enumerate().map(shown).collect()
}

impl GraphView {
    pub fn name(&self, node: usize) -> &str {
        &self.drawing.graph.nodes[node].title
    }

    pub fn node(&self, name: &str) -> Option<usize> {
        self.drawing.graph.nodes.iter().position(|node| node.title == name)
    }

    /// The strength of the constraint that lists just the edges with these indices, if there is one.
    pub fn strength_of(&self, edges: &[usize]) -> Option<Strength> {
        let takes = |edge: &usize| &self.drawing.graph.edges[*edge].takes;
        let is_own = |index: &&usize| {
            self.constraints[**index].listed == Some(edges.len())
                && edges.iter().all(|edge| takes(edge).contains(index))
        };
        takes(edges.first()?).iter().find(is_own).map(|&index| self.constraints[index].strength)
    }

    /// Whether this is the graph of all the model's states.
    pub fn is_whole(&self) -> bool {
        !self.is_tree && self.note.is_empty()
    }

    /// For a model that is undecided. A refusal would leave the picture of the model before.
    fn unlisted() -> Self {
        let note = "There is no graph, since the states are not listed. The diagram and Simulate work without them.";
        Self { note: note.into(), ..Self::default() }
    }
}

/// The model's graph, laid out.
#[derive(Clone, Default, Serialize, Deserialize)]
pub struct ShowGraph {
    pub scope: Scope,
    /// The name of the state that a large model is shown around. It goes before `focus`.
    pub centre: Option<String>,
    pub focus: Vec<StateId>,
    pub pins: Pins,
    /// The variables to show, if the user has chosen.
    pub variables: Option<Vec<String>>,
    /// Until then, they are those of this formula.
    pub formula: String,
    /// The picture on the screen, which the new one should resemble.
    pub previous: PreviousLayout,
}

impl Question for ShowGraph {
    const NAME: &str = "graph";
    type Answer = GraphView;

    fn answer(self, session: &mut Session) -> Outcome<GraphView> {
        if session.text().trim().is_empty() {
            return Ok(GraphView::default());
        } else if session.checker().undecided().is_some() {
            return Ok(GraphView::unlisted());
        }
        let model = session.model()?;
        if model.variables().is_some() {
            return self.of_program(session, &model);
        }
        let centre = self.centre.as_ref().and_then(|name| model.state(name));
        let focus = self.focus.iter().copied().filter(|state| model.states().contains(state));
        let focus: Vec<StateId> = centre.map_or_else(|| focus.collect(), |centre| vec![centre]);
        let scope = session.as_written(&self.scope);
        let mut excerpt = Excerpt::around(&model, session.reach(&scope).ok(), &focus, &[]);
        let kripke = session.kripke(&scope, &[]).ok();
        kripke.iter().for_each(|kripke| excerpt.graph.mark_fairness(kripke, &excerpt.states));
        let constraints = kripke.as_ref().map(constraints).unwrap_or_default();

        let mut atoms: Vec<(String, Vec<usize>)> = Vec::new();
        let shown = excerpt.states.iter().flat_map(|&state| model.labels(state)).copied();
        for atom in model.atoms().take(OFFERED_ATOMS).chain(shown.take(SCANNED_LABELS)) {
            let name = model.atom_name(atom);
            if atoms.iter().all(|(known, _)| known != name) {
                let has = |&node: &usize| model.labels(excerpt.states[node]).contains(&atom);
                atoms.push((name.to_owned(), (0..excerpt.states.len()).filter(has).collect()));
            }
        }
        let mut note = excerpt.note(&model);
        if let Some(name) = self.centre.filter(|_| centre.is_none() && !excerpt.is_whole) {
            note = format!("There is no state {name}. {note}");
        }
        let pins = if excerpt.is_whole { self.pins } else { Pins::new() };
        let hints = self.previous.hints(&excerpt.graph, &pins, ASPECT);
        let drawing = Rc::new(graph::layout(excerpt.graph, &hints));
        Ok(GraphView {
            drawing,
            states: excerpt.states,
            note,
            atoms,
            constraints,
            ..GraphView::default()
        })
    }
}

/// The model in another format. Pictures are of the graph as the page shows it.
#[derive(Serialize, Deserialize)]
pub struct Export {
    pub graph: ShowGraph,
    pub formulas: Vec<String>,
    pub format: Format,
    /// A path to draw thick.
    pub walk: Option<Walk>,
}

impl Export {
    fn write(self, session: &mut Session, out: &mut dyn std::fmt::Write) -> Outcome<()> {
        let (scope, walk) = (session.as_written(&self.graph.scope), self.walk.as_ref());
        let steps = walk.into_iter().flat_map(|walk| {
            (0..walk.states.len()).filter_map(|at| walk.state(at).zip(walk.state(at + 1)))
        });
        let mut path = Vec::from_iter(steps);
        path.sort();
        let kripke = session.kripke(&scope, &[])?;
        let picture = match self.format {
            Format::Svg => graph::svg,
            Format::Tikz => graph::tikz,
            Format::Dot => {
                return unfold::internal::write_dot(
                    out,
                    &kripke,
                    self.graph.variables.as_deref(),
                    &path,
                )
                .map_err(as_sentence);
            }
            format => {
                let written =
                    || self.formulas.iter().zip(1..).filter(|(text, _)| !text.trim().is_empty());
                for (text, number) in written() {
                    session
                        .formula(text)
                        .map_err(|why| format!("Formula {number} has a mistake. {why}"))?;
                }
                return session
                    .write(
                        &scope,
                        written().map(|(text, _)| text.clone()).collect(),
                        Target::Format(format),
                        out,
                    )
                    .map(drop);
            }
        };
        let view = self.graph.answer(session)?;
        let merged = |&(from, to): &_| (view.representative(from), view.representative(to));
        let mut path = Vec::from_iter(path.iter().map(merged));
        path.sort();
        let (mut drawing, mut note) = (
            Drawing::clone(&view.drawing),
            format!("{} {}", view.note, view.remark).trim().to_owned(),
        );
        for edge in &mut drawing.graph.edges {
            edge.on_path =
                path.binary_search(&(view.states[edge.from], view.states[edge.to])).is_ok();
        }
        if let Some(walk) = walk {
            note = format!("{note}\nThick: {}.", walk.label.to_ascii_lowercase());
        }
        if !view.constraints.is_empty() {
            note = format!("{note}\n{}", graph::constraint_legend(&kripke));
        }
        out.write_str(&picture(&drawing, note.trim())).map_err(as_sentence)
    }
}

impl Question for Export {
    const NAME: &str = "export";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<SentFile> {
        session.send_file(|session, out| self.write(session, out).map(|()| Vec::new()))
    }
}
