//! What gestures do. Each change of the model or of its picture is one step in its editor's undo history.

use super::canvas::{Gesture, Target};
use super::desk::{Desk, Hand, Selection, with_desk};
use crate::host;
use crate::store::Action;
use std::rc::Rc;
use unfold_draw::graph::Point;
use unfold_syntax::edit::Change;
use unfold_view::graph::{GraphView, Pins, Revision, fresh_name, revise};
use unfold_view::problem::Replacement;
use wasm_bindgen::prelude::*;

fn view() -> Rc<GraphView> {
    with_desk(|desk| Rc::clone(&desk.view))
}

impl Hand {
    /// A step of the history that also changes what is not in the editor's text. `set` gets `true`
    /// to make that change, and `false` to take it back.
    fn record(&self, replacements: &[Replacement], set: impl Fn(&Self, bool) + 'static) {
        let hand = self.clone();
        let replayed = Closure::<dyn Fn(bool)>::new(move |redo| set(&hand, redo)).into_js_value();
        let json = serde_json::to_string(replacements).unwrap_or_default();
        self.store.model_editor().with(|editor| editor.apply_step(&json, &replayed));
    }

    pub fn commit(&self, Revision { replacements, start }: Revision) {
        let Some(after) = start else { return self.store.model_editor().apply(&replacements) };
        let before = self.store.latest().book.state.text.clone();
        let set_start = move |hand: &Self, redo: bool| {
            hand.store.dispatch(Action::Start(if redo { &after } else { &before }.clone()));
        };
        self.record(&replacements, set_start.clone());
        set_start(self, true);
    }

    /// Pins the states at `after`, or with no pins lays them out anew. Undoing it pins them at `before`.
    fn rearrange(&self, before: Pins, after: Pins) {
        let pin = move |hand: &Self, redo: bool| {
            let pins = if redo { &after } else { &before }.clone();
            if pins.is_empty() {
                hand.change(Desk::start_afresh);
            }
            hand.store.change_book(|book| book.positions = pins);
        };
        if self.store.is_editable() && view().is_whole() {
            self.record(&[], pin.clone());
        }
        pin(self, true);
    }

    /// Whether the changes could be made. If not, the pane says why.
    pub fn edit(&self, changes: &[Change]) -> bool {
        let revision = revise(&self.store.latest().book.model, &view(), changes);
        let refusal = revision.map(|revision| self.commit(revision)).err();
        let is_done = refusal.is_none();
        self.change(|desk| (desk.refusal, desk.tail) = (refusal.unwrap_or_default(), None));
        is_done
    }

    pub fn delete(&self, selection: Selection) {
        self.edit(&[match selection {
            Selection::State(name) => Change::DeleteState { name },
            Selection::Edge(from, to) => Change::RemoveEdge { from, to },
        }]);
    }

    pub fn add_state(&self, at: Option<Point>, tail: Option<String>) {
        let name = fresh_name(&self.store.latest().book.model);
        let mut changes = vec![Change::AddState { name: name.clone() }];
        changes.extend(tail.map(|from| Change::AddEdge { from, to: name.clone() }));
        let (is_whole, mut pins) = with_desk(|desk| (desk.view.is_whole(), desk.sketch.pins()));
        if !self.edit(&changes) {
            return;
        }
        if let Some(at) = at.filter(|_| is_whole) {
            pins.insert(name.clone(), (at.x as i32, at.y as i32));
            self.store.change_book(|book| book.positions = pins);
        }
        self.select(Some(Selection::State(name)));
        self.change(|desk| desk.renaming = at.is_none());
    }

    pub fn select(&self, selection: Option<Selection>) {
        self.change(|desk| {
            if let Some(Selection::State(name)) = &selection {
                desk.centre = Some(name.clone());
            }
            (desk.selection, desk.tail, desk.refusal) = (selection, None, String::new());
        });
    }

    pub fn tidy(&self) {
        self.rearrange(with_desk(|desk| desk.sketch.pins()), Pins::new());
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
            Gesture::Measured(aspect) => self.change(|desk| {
                // In a few classes, so that like windows get like pictures.
                let class = [2.8, 1.9, 1.3, 1.0].into_iter().find(|&class| aspect > 0.85 * class);
                if desk.aspect.replace(class.unwrap_or(0.7)) != desk.aspect {
                    desk.start_afresh();
                }
            }),
            Gesture::Activated(target) => match (target, with_desk(|desk| desk.tail.clone())) {
                (Some(Target::Node(node)), Some(from)) => {
                    self.edit(&[Change::AddEdge { from, to: name(node) }]);
                }
                (Some(Target::Node(node)), _) if pickable.contains(&node) => {
                    self.store.pick(view.states[node]);
                }
                _ if view.is_tree => {}
                _ => self.select(target.map(|target| Selection::of(&view, target))),
            },
            Gesture::Moved(centres) => {
                let before = with_desk(|desk| desk.sketch.pins());
                self.change(|desk| {
                    desk.sketch.update(&view.drawing, &centres);
                    desk.moves += 1;
                });
                if view.is_whole() {
                    self.rearrange(before, with_desk(|desk| desk.sketch.pins()));
                }
            }
            Gesture::EdgeBegun(node) => self.change(|desk| desk.tail = Some(name(node))),
            Gesture::EdgeDrawn(from, to) => {
                self.edit(&[Change::AddEdge { from: name(from), to: name(to) }]);
            }
            Gesture::StateDrawn(at, tail) => self.add_state(at, tail.map(name)),
            Gesture::Deleted(target) => self.delete(Selection::of(&view, target)),
            Gesture::Renaming(node) => {
                self.select(Some(Selection::State(name(node))));
                self.change(|desk| desk.renaming = true);
            }
        }
    }
}
