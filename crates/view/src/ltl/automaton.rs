//! A small formula's Büchi automaton.

use super::{counted, math};
use crate::problem::as_sentence;
use crate::{Outcome, Question, Session, say};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_draw::graph::{Drawing, Edge, Graph, Hints, MAX_EDGES, Node, layout};
use unfold_logic::Math;
use unfold_ltl::{Buchi, BuchiState, negation};

/// How many bytes of a condition stand on its edge, and of any formula in the table.
const SHOWN: (usize, usize) = (36, 200);

#[derive(Serialize, Deserialize)]
pub struct ShowAutomaton {
    pub formula: String,
    pub negated: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct StateView {
    pub name: String,
    pub accepting: bool,
    /// What must hold from here on, and what is remembered.
    pub meaning: Math,
    pub edges: Vec<Math>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct AutomatonView {
    pub summary: String,
    /// `None` if there are no states, or too many edges.
    pub drawing: Option<Rc<Drawing>>,
    pub states: Vec<StateView>,
}

fn name(state: usize) -> String {
    format!("q{state}")
}

fn state_view((index, state): (usize, &BuchiState)) -> StateView {
    let memory = state.memory.as_ref().map(|memory| say!(", given ", math(memory, SHOWN.1)));
    let edge = |(target, condition): &(usize, _)| {
        say!("to ", Math::default().name(&name(*target)), " on ", math(condition, SHOWN.1))
    };
    StateView {
        name: name(index),
        accepting: state.accepting,
        meaning: math(&state.obligation, SHOWN.1).then(memory.unwrap_or_default()),
        edges: state.edges.iter().map(edge).collect(),
    }
}

impl Question for ShowAutomaton {
    const NAME: &str = "automaton";
    type Answer = AutomatonView;

    fn answer(self, session: &mut Session) -> Outcome<AutomatonView> {
        let formula = session.formula(&self.formula)?;
        let formula = if self.negated { negation(&formula) } else { formula };
        let states = Buchi::new(&formula).map_err(as_sentence)?.states;
        let mut graph = Graph::default();
        for (from, &BuchiState { accepting, ref edges, .. }) in states.iter().enumerate() {
            graph.nodes.push(Node {
                title: name(from),
                start: from == 0,
                accepting,
                ..Node::default()
            });
            for (to, condition) in edges {
                graph.edges.push(Edge {
                    from,
                    to: *to,
                    label: math(condition, SHOWN.0).to_string(),
                    ..Edge::default()
                });
            }
        }
        let verb = if self.negated { "violate" } else { "satisfy" };
        let summary = match (states.len(), graph.edges.len()) {
            (0, _) => format!("No words {verb} the formula, so this automaton has no states."),
            (states, edges) => format!(
                "{} and {}{}. It accepts the words that {verb} the formula: those with a run that \
                 passes a double ring again and again.",
                counted(states, "state"),
                counted(edges, "edge"),
                if edges > MAX_EDGES { ", too many to draw" } else { "" },
            ),
        };
        let is_drawn = (1..=MAX_EDGES).contains(&graph.edges.len());
        Ok(AutomatonView {
            summary,
            drawing: is_drawn.then(|| Rc::new(layout(graph, &Hints::default()))),
            states: states.iter().enumerate().map(state_view).collect(),
        })
    }
}
