//! Laying out an automaton so that each guard can be read.

use crate::Formula;
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold_draw::graph::{self, Drawing, Edge, Graph, Hints, MAX_EDGES, MAX_STATES, Node};
use unfold_logic::{Math, numbered};
use unfold_ltl::Buchi;

/// A guard of more characters has a name on its edge, and stands under the picture. Each bound is
/// tried in turn, until the labels find room.
const LONGEST_LABELS: [usize; 4] = [48, 24, 14, 4];

/// How much the picture may be spread for its labels, before the next bound is tried.
const SPREADS: [f32; 6] = [1.0, 1.08, 1.16, 1.25, 1.35, 1.5];

/// With more edges than this, only one layout is tried: with this bound and this spread.
const MANY_EDGES: usize = 36;
const LONGEST_AMONG_MANY: [usize; 1] = [14];
const SPREAD_AMONG_MANY: [f32; 1] = [1.35];

/// How many bytes of a guard stand under the picture.
const LONGEST_DEFINITION: usize = 2000;

/// An automaton that is to be drawn.
pub struct Picture<'a> {
    /// The states.
    pub nodes: Vec<Node>,
    /// Each source, target and guard.
    pub edges: Vec<(usize, usize, &'a Formula)>,
}

/// An automaton, laid out.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Figure {
    /// Its states and edges, with their places.
    pub drawing: Rc<Drawing>,
    /// What each name of a long guard stands for.
    pub definitions: Vec<Math>,
}

/// What a state of an automaton is called, by its number.
pub fn state_name(state: usize) -> String {
    format!("q{state}")
}

/// A guard whose lines may break only between its outermost members.
fn label(guard: &str) -> String {
    let (mut depth, mut previous) = (0, ' ');
    let bind = |c| {
        depth += i32::from(c == '(') - i32::from(c == ')');
        let may_break = depth == 0 && matches!(std::mem::replace(&mut previous, c), '∧' | '∨');
        if c == ' ' && !may_break { '\u{a0}' } else { c }
    };
    guard.chars().map(bind).collect()
}

impl<'a> Picture<'a> {
    /// For the targets and guards of each state. State 0 is initial.
    pub fn new(states: &[&'a [(usize, Formula)]]) -> Self {
        let mut picture = Self { nodes: Vec::new(), edges: Vec::new() };
        for (from, edges) in states.iter().enumerate() {
            picture.nodes.push(Node {
                title: state_name(from),
                start: from == 0,
                ..Node::default()
            });
            picture.edges.extend(edges.iter().map(|(to, guard)| (from, *to, guard)));
        }
        picture
    }

    /// With the states' acceptance marked.
    pub fn of_buchi(Buchi { states }: &'a Buchi) -> Self {
        let mut picture = Self::new(&Vec::from_iter(states.iter().map(|state| &state.edges[..])));
        picture
            .nodes
            .iter_mut()
            .zip(states)
            .for_each(|(node, state)| node.accepting = state.accepting);
        picture
    }

    /// The graph, and the guards that have more than `longest` characters and so are named in it.
    pub(super) fn labelled(&self, longest: usize) -> (Graph, Vec<&Formula>) {
        let mut graph = Graph { nodes: self.nodes.clone(), edges: Vec::new() };
        let mut named = Vec::new();
        for &(from, to, guard) in &self.edges {
            let text = guard.to_string();
            let label = if text.chars().count() <= longest {
                label(&text)
            } else {
                named.extend((!named.contains(&guard)).then_some(guard));
                numbered("γ", named.iter().take_while(|other| **other != guard).count() + 1)
            };
            graph.edges.push(Edge { from, to, label, ..Edge::default() });
        }
        (graph, named)
    }

    /// The first layout in which every label has room, or else the least crowded. `None` if there is
    /// nothing to draw, or too much. `aspect` is the room's width over its height.
    pub fn figure(&self, aspect: f32) -> Option<Figure> {
        if !(1..=MAX_EDGES).contains(&self.edges.len()) || self.nodes.len() > MAX_STATES {
            return None;
        }
        let is_large = self.edges.len() > MANY_EDGES;
        let (bounds, spreads): (&[usize], &[f32]) = if is_large {
            (&LONGEST_AMONG_MANY, &SPREAD_AMONG_MANY)
        } else {
            (&LONGEST_LABELS, &SPREADS)
        };
        let links = self.edges.iter().filter(|edge| edge.0 != edge.1).count();
        let is_dense = !is_large && self.nodes.len() > 3 && links >= 2 * self.nodes.len();
        let mut best: Option<(Drawing, Vec<&Formula>)> = None;
        let mut labellings = Vec::from_iter(bounds.iter().map(|&longest| self.labelled(longest)));
        labellings.dedup();
        'bounds: for (graph, named) in labellings {
            let placements = if is_dense {
                graph::untangle(&graph, aspect)
            } else {
                vec![graph::place(&graph, &Hints { aspect, ..Hints::default() })]
            };
            for &spread in spreads {
                for centres in &placements {
                    let centres: Vec<_> = centres.iter().map(|&at| (at * spread).round()).collect();
                    let drawing = graph::route(graph.clone(), &centres);
                    let crowded = drawing.crowded_labels;
                    if best.as_ref().is_none_or(|best| crowded < best.0.crowded_labels) {
                        best = Some((drawing, named.clone()));
                    }
                    if crowded == 0 {
                        break 'bounds;
                    }
                }
            }
        }
        let define = |(guard, number): (&Formula, usize)| {
            let name = Math::default().operator(&numbered("γ", number)).symbol(" = ");
            name.then(guard.table().math(guard.root(), LONGEST_DEFINITION))
        };
        let (drawing, named) = best?;
        Some(Figure {
            drawing: Rc::new(drawing),
            definitions: named.into_iter().zip(1..).map(define).collect(),
        })
    }
}
