//! What the graph pane remembers between renderings, and the question that it asks.

use super::canvas::Target;
use crate::store::Store;
use std::{cell::RefCell, rc::Rc};
use unfold_view::StateId;
use unfold_view::graph::{Export, Format, GraphView, Pins, PreviousLayout, ShowGraph};
use unfold_view::marks::{Marks, Walk};
use unfold_view::page::State;
use yew::prelude::*;

/// How many of the states that are pointed at a large model is shown around.
const FOCUSED_STATES: usize = 16;

/// By name, since numbers change as the model is edited.
#[derive(Clone, PartialEq)]
pub enum Selection {
    State(String),
    /// At least one, each from and to.
    Edges(Vec<(String, String)>),
}

impl Selection {
    pub fn of(view: &GraphView, target: Target) -> Self {
        match target {
            Target::Node(node) => Self::State(view.name(node).into()),
            Target::Edge(edge) => {
                let edge = &view.drawing.graph.edges[edge];
                Self::Edges(vec![(view.name(edge.from).into(), view.name(edge.to).into())])
            }
        }
    }

    /// Of several edges, the last.
    pub fn find(&self, view: &GraphView) -> Option<Target> {
        match self {
            Self::State(name) => view.node(name).map(Target::Node),
            Self::Edges(_) => self.edges(view).pop().map(Target::Edge),
        }
    }

    /// The indices of those of its edges that are in the picture.
    pub fn edges(&self, view: &GraphView) -> Vec<usize> {
        let Self::Edges(edges) = self else { return Vec::new() };
        let find = |(from, to): &(String, String)| {
            let ends = (view.node(from)?, view.node(to)?);
            view.drawing.graph.edges.iter().position(|edge| (edge.from, edge.to) == ends)
        };
        edges.iter().filter_map(find).collect()
    }
}

#[derive(Default)]
pub struct GraphState {
    /// The workbook that all this is about.
    pub opened: u32,
    /// The last picture that could be drawn, which stays while the text has a mistake.
    pub view: Rc<GraphView>,
    /// What `view` is a picture of: see the canvas's property of this name.
    pub subject: (u32, u32),
    /// Counts the times that the layout was begun afresh.
    pub layouts: u32,
    /// The page's own count of those, when it was last looked at.
    followed_layouts: u32,
    /// Counts the moves of states, each of which asks for the graph again.
    pub moves: u32,
    pub previous_layout: PreviousLayout,
    /// The depth of the computation tree, if that is shown in place of the graph.
    pub depth: Option<u32>,
    /// Whether a program's state diagram is shown in place of either, and of which variable.
    pub shows_diagram: bool,
    pub diagram: String,
    /// That variable, or if none is chosen, the one that was last drawn.
    pub drawn_diagram: String,
    pub selection: Option<Selection>,
    /// Whether a click on an edge adds it to the selected ones.
    pub is_adding: bool,
    /// The name that the selected state still has in `view`, just after it has been renamed.
    pub former_name: Option<String>,
    /// The state that an edge has been begun at.
    pub tail: Option<String>,
    /// Whether the selected state's name should take the focus.
    pub renaming: bool,
    /// Why the last drawing action was refused.
    pub refusal: String,
    /// The state that the user last chose, to show a large model around.
    pub centre: Option<String>,
    /// The states that the panes last pointed at, to the same end.
    pub focus: Vec<StateId>,
    pub walk: Option<Walk>,
    /// How far the user has stepped along `walk`.
    pub steps: Option<usize>,
}

thread_local! {
    /// There is one graph pane, and the Save menu needs its picture.
    static GRAPH_STATE: RefCell<GraphState> = RefCell::default();
}

pub fn with_graph_state<T>(action: impl FnOnce(&mut GraphState) -> T) -> T {
    GRAPH_STATE.with_borrow_mut(action)
}

impl GraphState {
    /// What is selected in the picture. A state that has been renamed is found by its former name
    /// until the new picture comes, so that its panel stays under the pointer.
    pub fn selected(&self) -> Option<Target> {
        let former = || self.view.node(self.former_name.as_ref()?).map(Target::Node);
        self.selection.as_ref()?.find(&self.view).or_else(former)
    }

    /// Forgets the layout, so that the next is made from nothing.
    fn reset_layout(&mut self) {
        self.previous_layout = PreviousLayout::default();
        self.layouts += 1;
    }

    /// Takes note of another workbook, another walk, or another state being pointed at.
    pub fn follow(&mut self, state: &State, marks: &Marks) {
        if self.opened != state.opened {
            let Self { layouts, subject, .. } = *self;
            *self = Self { opened: state.opened, layouts, subject, ..Self::default() };
            self.reset_layout();
        }
        if std::mem::replace(&mut self.followed_layouts, state.layouts) != state.layouts {
            self.reset_layout();
        }
        if marks.walk.is_some() && marks.walk != self.walk {
            self.walk = marks.walk.clone();
            self.steps = None;
        }
        let walked = marks.walk.as_ref().zip(self.steps).into_iter().flat_map(|(walk, steps)| {
            [steps, steps + 1, steps.saturating_sub(1)].map(|steps| walk.state(steps))
        });
        let onward = marks.edges.iter().flat_map(|&(from, to)| [from, to]);
        let focus = walked.flatten().chain(marks.current).chain(onward);
        let focus: Vec<StateId> =
            focus.chain(marks.visited.iter().rev().copied()).take(FOCUSED_STATES).collect();
        if !focus.is_empty() && focus != self.focus {
            self.focus = focus;
            self.centre = None;
        }
    }

    pub fn question(&self, state: &State) -> ShowGraph {
        ShowGraph {
            scope: state.scope(),
            centre: self.centre.clone(),
            focus: self.focus.clone(),
            pins: state.book.positions.clone(),
            variables: state.book.variables.clone(),
            formula: projecting_formula(state),
            previous: self.previous_layout.clone(),
        }
    }
}

/// The formula whose variables the graph is projected on. It is empty where none matters.
pub fn projecting_formula(state: &State) -> String {
    if state.language().has_variables() { state.formula().into() } else { String::new() }
}

/// The question for the model in `format`, with the graph as it is on the screen.
pub fn export(state: &State, format: Format, walk: Option<Walk>) -> Export {
    let formulas = state.book.formulas.iter().map(|entry| entry.text.clone()).collect();
    Export { graph: with_graph_state(|graph| graph.question(state)), formulas, format, walk }
}

/// Where the states stand, if the whole graph is shown.
pub fn positions() -> Option<Pins> {
    with_graph_state(|graph| graph.view.is_whole().then(|| graph.previous_layout.pins()))
}

/// The way from an event to the pane's state and the store.
#[derive(Clone)]
pub struct Controller {
    pub store: Store,
    pub update: UseForceUpdateHandle,
}

impl Controller {
    /// Changes the pane's state, and renders the pane again.
    pub fn change(&self, change: impl FnOnce(&mut GraphState)) {
        with_graph_state(change);
        self.update.force_update();
    }

    pub fn with<E: 'static>(&self, handler: impl Fn(&Self, E) + 'static) -> Callback<E> {
        let controller = self.clone();
        Callback::from(move |event| handler(&controller, event))
    }
}
