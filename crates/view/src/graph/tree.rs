//! The computation tree: every path from the start state, to some depth.

use super::GraphView;
use crate::{Outcome, Question, Scope, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::internal::draw::graph::{Edge, Graph, Node, place_tree, route};
use unfold::internal::logic::StateId;

pub const MAX_DEPTH: u32 = 20;
const MAX_NODES: usize = 150;
/// How many successors are shown of a start state whose first level does not fit.
const WIDEST_FAN: usize = 24;

#[derive(Serialize, Deserialize)]
pub struct ShowTree {
    pub scope: Scope,
    /// The state of the root, if it is one of several initial ones. Otherwise it is the first.
    pub root: Option<StateId>,
    pub depth: u32,
    /// As in [`ShowGraph`](super::ShowGraph).
    pub variables: Option<Vec<String>>,
    pub formula: String,
}

impl Question for ShowTree {
    const NAME: &str = "computation-tree";
    type Answer = GraphView;

    fn answer(self, session: &mut Session) -> Outcome<GraphView> {
        if session.checker().undecided().is_some() {
            return Ok(GraphView::unlisted());
        }
        let model = session.model()?;
        let kripke = session.kripke(&self.scope, &[])?;
        let mut states = vec![
            self.root.filter(|root| kripke.initial().contains(root)).unwrap_or(kripke.initial()[0]),
        ];
        let mut edges = Vec::new();
        let mut note = String::new();
        let mut level = 0..1;
        for depth in 0..self.depth.min(MAX_DEPTH) {
            let width: usize = level.clone().map(|node| model.successors(states[node]).len()).sum();
            let fits = states.len() + width <= MAX_NODES;
            if !fits && depth > 0 {
                note = format!("Shown to depth {depth}: the next level has {width} nodes.");
                break;
            }
            for from in level.clone() {
                let shown = if fits { width } else { WIDEST_FAN };
                for &state in model.successors(states[from]).iter().take(shown) {
                    edges.push(Edge { from, to: states.len(), ..Edge::default() });
                    states.push(state);
                }
            }
            if !fits {
                note = format!("Showing {WIDEST_FAN} of the start state's {width} successors.");
                break;
            }
            level = level.end..states.len();
        }
        let subject = Subject { scope: self.scope, formula: self.formula };
        let variables = super::program::variables(session, &model, self.variables, &subject);
        let node = |(index, &state)| Node {
            start: index == 0,
            hides_title: !variables.is_empty(),
            partial: edges.iter().filter(|edge| edge.from == index).count()
                < model.successors(state).len(),
            ..Node::of(&model, state, None, &variables)
        };
        let mut tree = Graph { nodes: states.iter().enumerate().map(node).collect(), edges };
        tree.mark_fairness(&kripke, &states);
        let centres = place_tree(&tree);
        let drawing = Rc::new(route(tree, &centres));
        Ok(GraphView {
            drawing,
            states,
            is_tree: true,
            note,
            atoms: Vec::new(),
            nodes: Vec::new(),
            remark: String::new(),
            variables,
            constraints: super::constraints(&kripke),
        })
    }
}
