//! The graph of a model with variables. It is projected on the chosen ones, and where that would need
//! small type, cut down to a neighbourhood.

use super::{GraphView, Pins, ShowGraph, constraints};
use crate::marks::{Marks, StateSet};
use crate::{Outcome, Scope, Session, Subject};
use std::rc::Rc;
use unfold::internal::draw::graph::{self, Drawing, Excerpt, Node, Point, Start, shown_variables};
use unfold::internal::logic::{Model, StateId, counted, grouped};

/// What a picture may take, in its own units. At three quarters of its size, where its smallest type has
/// 12 px, that fits its tab at 1366×768. It is the same in every window, so that a link shows the same.
pub const ROOM: Point = Point::new(900.0, 400.0);

/// The most states and edges with which a whole graph is tried, and then the sizes of the neighbourhoods.
const WHOLE: (usize, usize) = (24, 100);
const NEIGHBOURHOODS: [usize; 4] = [10, 8, 6, 4];

/// So many nodes have room for their loops.
const FEW_NODES: usize = 4;

/// In [`GraphView::nodes`], for a state that is not in the picture.
const NO_NODE: u8 = u8::MAX;

/// Each variable, with whether it is shown: as the user has `chosen`, or else those of the formula.
pub(super) fn variables(
    session: &mut Session,
    model: &Model,
    chosen: Option<Vec<String>>,
    subject: &Subject,
) -> Vec<(String, bool)> {
    let Some(all) = model.variables() else { return Vec::new() };
    let is_current = |chosen: &Vec<String>| {
        chosen.is_empty() || all.names().iter().any(|name| chosen.iter().any(|own| own == name))
    };
    let own = || {
        let shown = session.claim(subject).ok()?.model().shown_variables();
        Some(shown.into_iter().map(|nth| all.name(nth).to_owned()).collect())
    };
    shown_variables(model, chosen.filter(is_current).or_else(own).as_deref())
}

fn fits(drawing: &Drawing) -> bool {
    let extent = drawing.bounds[1] - drawing.bounds[0];
    extent.x <= ROOM.x && extent.y <= ROOM.y
}

fn note(shown: &[(String, bool)], nodes: usize, classes: usize, states: usize) -> String {
    let names = Vec::from_iter(shown.iter().filter(|own| own.1).map(|own| own.0.as_str()));
    let merged = (classes < states).then(|| {
        let on = match names[..] {
            [] => "All states are".into(),
            [only] => format!("States that agree on {only} are"),
            [first, second] => format!("States that agree on {first} and {second} are"),
            _ => "States that agree on the chosen variables are".into(),
        };
        format!("{on} merged, so a path here need not be one of the model.")
    });
    let near = (nodes < classes).then(|| {
        format!("Showing {nodes} of {} nodes, around the current step.", grouped(classes))
    });
    Vec::from_iter(merged.into_iter().chain(near)).join(" ")
}

impl ShowGraph {
    pub(super) fn of_program(self, session: &mut Session, model: &Model) -> Outcome<GraphView> {
        let subject = Subject { scope: self.scope.clone(), formula: self.formula };
        let variables = variables(session, model, self.variables, &subject);
        let chosen = Vec::from_iter((0..variables.len()).filter(|&nth| variables[nth].1));
        let (projection, kripke) =
            (session.projection(chosen)?, session.kripke(&Scope::default(), &[])?);
        let merged = projection.as_ref().as_ref();
        let drawn = merged.map_or(model, |own| &own.quotient);
        let class = |&state: &StateId| merged.map_or(state, |own| own.classes[state as usize]);
        let start = Start::new(drawn, &Vec::from_iter(kripke.initial().iter().map(class)));
        let focus =
            Vec::from_iter(self.focus.iter().filter(|own| model.states().contains(own)).map(class));

        // With processes every state has one, and they would only take room.
        let all_loop = drawn.state_count() > FEW_NODES
            && drawn.states().all(|own| drawn.successors(own).contains(&own));
        let draw = |most| {
            let mut excerpt = Excerpt::limited(drawn, Some(&start), &focus, &variables, most);
            excerpt.graph.edges.retain(|edge| !all_loop || edge.from != edge.to);
            for (node, &own) in excerpt.graph.nodes.iter_mut().zip(&excerpt.states) {
                node.hides_title = true;
                if let Some(members) = merged.map(|all| all.members.row(own)) {
                    let values = Node::of(model, members[0], None, &variables).caption;
                    let count = counted(members.len(), "state").replace(' ', "\u{a0}");
                    node.caption = format!("{values} ({count})").trim_start().into();
                    node.dead_end = members.iter().any(|&state| model.successors(state).is_empty());
                }
            }
            let is_model = merged.is_none() && excerpt.is_whole;
            if merged.is_none() {
                excerpt.graph.mark_fairness(&kripke, &excerpt.states);
            }
            let pins = if is_model { self.pins.clone() } else { Pins::new() };
            let hints = self.previous.hints(&excerpt.graph, &pins, ROOM.x / ROOM.y);
            // A picture that the user has arranged is shown however large it is.
            let is_arranged = excerpt.graph.nodes.iter().any(|node| pins.contains_key(&node.title));
            let drawing = graph::layout(excerpt.graph, &hints);
            (is_arranged || fits(&drawing), drawing, excerpt.states)
        };
        let is_small = drawn.state_count() <= WHOLE.0 && drawn.edge_count() <= WHOLE.1;
        let has_pins = merged.is_none() && !self.pins.is_empty() && Excerpt::fits(drawn);
        let smaller = NEIGHBOURHOODS.into_iter().filter(|&most| most < drawn.state_count());
        let mut sizes = (is_small || has_pins).then_some(None).into_iter().chain(smaller.map(Some));
        let mut best = draw(sizes.next().flatten());
        while let Some(most) = sizes.next().filter(|_| !best.0) {
            best = draw(most);
        }
        let (_, drawing, classes) = best;

        let mut view = GraphView {
            note: note(&variables, classes.len(), drawn.state_count(), model.state_count()),
            drawing: Rc::new(drawing),
            constraints: if merged.is_none() { constraints(&kripke) } else { Vec::new() },
            states: classes.clone(),
            variables,
            ..GraphView::default()
        };
        if all_loop {
            view.remark = "Each node also has a loop to itself.".into();
        }
        if let Some(merged) = merged {
            view.nodes = vec![NO_NODE; model.state_count()];
            for (node, &class) in classes.iter().enumerate() {
                view.states[node] = merged.members.row(class)[0];
                merged
                    .members
                    .row(class)
                    .iter()
                    .for_each(|&state| view.nodes[state as usize] = node as u8);
            }
        }
        Ok(view)
    }
}

impl GraphView {
    pub fn is_merged(&self) -> bool {
        !self.nodes.is_empty()
    }

    /// The state that stands for `state` in the picture, or else `state`.
    pub(super) fn representative(&self, state: StateId) -> StateId {
        let node = self.nodes.get(state as usize).and_then(|&node| self.states.get(node as usize));
        node.copied().unwrap_or(state)
    }

    /// `marks`, carried over to the states that stand for the merged ones. A node satisfies something if
    /// all its states do, and has a badge if only some do.
    pub(super) fn merged(&self, marks: &Marks) -> Marks {
        let state = |&state: &StateId| self.representative(state);
        let edges = |edges: &[(StateId, StateId)]| {
            edges.iter().map(|(from, to)| (state(from), state(to))).collect()
        };
        let mut merged = Marks {
            current: marks.current.as_ref().map(state),
            edges: edges(&marks.edges),
            walk: marks.walk.clone(),
            ..Marks::default()
        };
        merged
            .walk
            .iter_mut()
            .flat_map(|walk| &mut walk.states)
            .for_each(|own| own.0 = state(&own.0));
        if let Some((satisfying, what)) = &marks.satisfying {
            // For each node, whether one of its states fails, and whether one passes.
            let mut found = vec![[false; 2]; self.states.len()];
            for (state, &node) in self.nodes.iter().enumerate().filter(|own| *own.1 != NO_NODE) {
                found[node as usize][usize::from(satisfying.contains(state as StateId))] = true;
            }
            let those = |kind| {
                found.iter().zip(&self.states).filter(move |own| *own.0 == kind).map(|own| *own.1)
            };
            let all = StateSet::from_iter(those([false, true]).map(|state| state as usize));
            merged.satisfying = Some((all, what.clone()));
            merged.badges = those([true, true]).map(|state| (state, "some".into())).collect();
        }
        merged
    }
}
