//! What gestures do.

use super::canvas::{Gesture, Target};
use super::state::{Controller, Selection, with_graph_state};
use crate::host;
use std::rc::Rc;
use unfold_view::graph::{
    Assumption, Change, GraphView, Notation, Pins, Point, Strength, fresh_name,
};
use unfold_view::page::Action;

fn view() -> Rc<GraphView> {
    with_graph_state(|graph| Rc::clone(&graph.view))
}

impl Controller {
    /// Pins the states at `after`, or with no pins lays them out anew. Undoing it pins them at `before`.
    fn rearrange(&self, before: Pins, after: Pins) {
        // The places of a part of the graph are not kept.
        let before =
            if view().is_whole() { before } else { self.store.latest().book.positions.clone() };
        self.store.dispatch(Action::Arrange { before, after });
    }

    /// Whether the changes could be made. If not, the pane says why.
    pub fn edit(&self, changes: &[Change]) -> bool {
        let refusal = self.store.try_dispatch(Action::Draw(changes.to_vec())).err();
        let is_done = refusal.is_none();
        self.change(|graph| {
            graph.refusal = refusal.unwrap_or_default();
            graph.tail = None;
        });
        is_done
    }

    pub fn delete(&self, selection: Selection) {
        self.edit(&match selection {
            Selection::State(name) => vec![Change::DeleteState { name }],
            Selection::Edges(edges) => {
                edges.into_iter().map(|(from, to)| Change::RemoveEdge { from, to }).collect()
            }
        });
    }

    /// Makes the edges one action of this strength, or with `None` no longer one. A language that has no
    /// constraints is exchanged for one that has.
    pub fn set_fair(&self, edges: Vec<(String, String)>, strength: Option<Strength>) {
        let language = self.store.latest().language();
        match strength.filter(|_| language != language.with_fairness()) {
            Some(strength) => {
                let action =
                    Assumption::of_action(strength, edges.into_iter().map(Into::into).collect());
                let spellings = (action.spelled(Notation::Ascii), action.to_string());
                self.store.rewrite(language.with_fairness(), vec![spellings]);
            }
            None => _ = self.edit(&[Change::SetFair { edges, strength }]),
        }
    }

    /// Adds an edge to those that are selected, or takes it out.
    fn toggle_edge(&self, edge: usize) {
        let (view, before) = (view(), with_graph_state(|graph| graph.selection.clone()));
        let mut edges = before.map(|selection| selection.edges(&view)).unwrap_or_default();
        match edges.iter().position(|&other| other == edge) {
            Some(at) => _ = edges.remove(at),
            None => edges.push(edge),
        }
        let names = |edge: &usize| {
            let edge = &view.drawing.graph.edges[*edge];
            (view.name(edge.from).into(), view.name(edge.to).into())
        };
        let selection = Selection::Edges(edges.iter().map(names).collect());
        self.select((!edges.is_empty()).then_some(selection));
    }

    pub fn add_state(&self, at: Option<Point>, tail: Option<String>) {
        let name = fresh_name(self.store.latest().book.file.text());
        let mut changes = vec![Change::AddState { name: name.clone() }];
        changes.extend(tail.map(|from| Change::AddEdge { from, to: name.clone() }));
        let (is_whole, mut pins) =
            with_graph_state(|graph| (graph.view.is_whole(), graph.previous_layout.pins()));
        if !self.edit(&changes) {
            return;
        }
        if let Some(at) = at.filter(|_| is_whole) {
            pins.insert(name.clone(), (at.x as i32, at.y as i32));
            self.store.dispatch(Action::Settle(pins));
        }
        self.select(Some(Selection::State(name)));
        self.change(|graph| graph.renaming = at.is_none());
    }

    pub fn select(&self, selection: Option<Selection>) {
        self.change(|graph| {
            if let Some(Selection::State(name)) = &selection {
                graph.centre = Some(name.clone());
            }
            graph.is_adding &= matches!(selection, Some(Selection::Edges(_)));
            graph.selection = selection;
            graph.former_name = None;
            graph.tail = None;
            graph.refusal = String::new();
        });
    }

    pub fn tidy(&self) {
        self.rearrange(with_graph_state(|graph| graph.previous_layout.pins()), Pins::new());
    }

    /// Gives the focus back to the selected state, or else to the paper.
    pub fn focus_canvas(&self) {
        host::focus(
            host::find(".graph-pane .state.selected").or(host::find(".graph-pane .canvas-paper")),
        );
    }

    /// `pickable` are the nodes on which a click is an answer to another pane.
    pub fn gesture(&self, gesture: Gesture, pickable: &[usize]) {
        let view = view();
        let name = |node: usize| view.name(node).to_owned();
        match gesture {
            Gesture::Activated(target) => {
                match (target, with_graph_state(|graph| graph.tail.clone())) {
                    (Some(Target::Node(node)), Some(from)) => {
                        self.edit(&[Change::AddEdge { from, to: name(node) }]);
                    }
                    (Some(Target::Node(node)), _) if pickable.contains(&node) => {
                        self.store.pick(view.states[node]);
                    }
                    _ if view.is_tree => {}
                    (Some(Target::Edge(edge)), _) if with_graph_state(|graph| graph.is_adding) => {
                        self.toggle_edge(edge);
                    }
                    _ => self.select(target.map(|target| Selection::of(&view, target))),
                }
            }
            Gesture::EdgeToggled(edge) => self.toggle_edge(edge),
            Gesture::Moved(centres) => {
                let before = with_graph_state(|graph| graph.previous_layout.pins());
                self.change(|graph| {
                    graph.previous_layout.update(&view.drawing, &centres);
                    graph.moves += 1;
                });
                if view.is_whole() {
                    self.rearrange(before, with_graph_state(|graph| graph.previous_layout.pins()));
                }
            }
            Gesture::EdgeBegun(node) => self.change(|graph| graph.tail = Some(name(node))),
            Gesture::EdgeDrawn(from, to) => {
                self.edit(&[Change::AddEdge { from: name(from), to: name(to) }]);
            }
            Gesture::StateDrawn(at, tail) => self.add_state(at, tail.map(name)),
            Gesture::Deleted(target) => {
                let selection = with_graph_state(|graph| {
                    graph.selection.clone().filter(|own| own.find(&view) == Some(target))
                });
                self.delete(selection.unwrap_or_else(|| Selection::of(&view, target)));
            }
            Gesture::Renaming(node) => {
                self.select(Some(Selection::State(name(node))));
                self.change(|graph| graph.renaming = true);
            }
        }
    }
}
