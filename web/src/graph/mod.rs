//! The state graph and the computation tree, with the other panes' marks.

mod camera;
mod canvas;
mod diagram;
mod editing;
mod footer;
mod inspector;
mod state;

/// Any drawing, with pan, zoom and fit. It fills its parent.
pub use canvas::Canvas as Diagram;
pub use diagram::{diagram_name, drawn_diagram};
pub use state::{export, positions};

use crate::host;
use crate::store::{Store, Watcher, use_answer, use_shown_marks, use_store};
use crate::variables::variable_chooser;
use crate::widgets::{button, toggle, with_code};
use canvas::Canvas;
use diagram::StateDiagram;
use state::{Controller, with_graph_state};
use std::rc::Rc;
use unfold_view::graph::{GraphView, Highlights, MAX_DEPTH, ShowTree, typed_name};
use unfold_view::page::{Action, Asked};
use unfold_view::variables::Table;
use unfold_view::workbook::Mode;
use unfold_view::{Marks, StateId};
use wasm_bindgen::JsCast;
use yew::prelude::*;

const FIRST_DEPTH: u32 = 2;

/// Asks for the graph or the tree, and keeps the answer in the pane's state.
#[hook]
fn use_picture(store: &Store, root: Option<StateId>) -> Asked<GraphView> {
    let book = &store.book;
    let (depth, layouts, changes) = with_graph_state(|graph| {
        // A whole graph is the same whatever is pointed at. A program's may be cut once it is laid out.
        let may_be_cut = !graph.view.is_whole() || store.language().has_variables();
        let around = may_be_cut.then(|| (graph.centre.clone(), graph.focus.clone()));
        (graph.depth, graph.layouts, (graph.layouts, graph.moves, around))
    });
    // The question holds the picture before, so it is made only when there is a reason to.
    let model = (Rc::as_ptr(book.model()).cast::<u8>(), book.model().len());
    let variables = (book.variables.clone(), state::projecting_formula(store));
    let reasons = (model, store.scope(), book.positions.clone(), variables, depth, changes);
    let question = use_memo(reasons, |_| {
        (Rc::clone(book.model()), with_graph_state(|graph| graph.question(store)))
    });
    let graph = use_answer(depth.is_none().then(|| question.1.clone()));
    let tree = use_answer(depth.map(|depth| ShowTree {
        scope: store.scope(),
        root,
        depth,
        variables: book.variables.clone(),
        formula: state::projecting_formula(store),
    }));
    let asked = if depth.is_some() { tree } else { graph };

    let mut pins = None;
    if let Some(view) = asked.fresh() {
        with_graph_state(|graph| {
            let before = std::mem::replace(&mut graph.subject, (layouts, depth.unwrap_or(0)));
            if (before != graph.subject || !Rc::ptr_eq(&graph.view, view)) && !view.is_tree {
                graph.previous_layout.update(&view.drawing, &view.drawing.centres());
                // Positions that fit no state were made for another model.
                let is_pinned = book.positions.keys().any(|name| view.node(name).is_some());
                let own =
                    || if is_pinned { graph.previous_layout.pins() } else { Default::default() };
                // A model that has been cut may be pasted back.
                let is_drawn = view.is_whole() && !view.states.is_empty();
                pins = (is_drawn && !book.positions.is_empty()).then(own);
                graph.former_name = None;
            }
            graph.view = Rc::clone(view);
        });
    }
    // Once a state is pinned they all are, so that a link shows this very picture.
    let (pins, store) =
        (pins.filter(|pins| *pins != book.positions && store.is_editable()), store.clone());
    use_effect(move || pins.into_iter().for_each(|pins| store.dispatch(Action::Settle(pins))));
    asked
}

fn on_key(controller: &Controller, event: KeyboardEvent) {
    let is_idle = with_graph_state(|graph| graph.selection.is_none() && graph.tail.is_none());
    if event.key() == "Escape" && controller.store.is_editable() && !is_idle {
        controller.focus_canvas();
        let is_aiming = with_graph_state(|graph| graph.tail.is_some());
        controller.select(with_graph_state(|graph| graph.selection.clone()).filter(|_| is_aiming));
        event.prevent_default();
    }
}

fn tools(
    controller: &Controller,
    view: &GraphView,
    depth: Option<u32>,
    is_choice_drawn: bool,
) -> Html {
    let show = |depth: Option<u32>| {
        controller.with(move |controller, _| {
            controller.change(|graph| (graph.depth, graph.shows_diagram) = (depth, false))
        })
    };
    let is_diagram = shows_diagram(&controller.store);
    let show_diagram =
        controller.with(|controller, _| controller.change(|graph| graph.shows_diagram = true));
    let mut tools = Vec::new();
    if let Some(depth) = depth {
        tools.extend([
            button("−", "Less deep", depth > 1, show(Some(depth - 1))),
            html! { <span class="pane-note" aria-live="polite">{format!("Depth {depth}")}</span> },
            button("+", "Deeper", depth < MAX_DEPTH && view.note.is_empty(), show(Some(depth + 1))),
        ]);
    } else if controller.store.is_editable() && controller.store.language().can_be_drawn() {
        let add = controller.with(|controller, _| controller.add_state(None, None));
        tools.push(button("Add state", "", true, add));
    }
    if !view.variables.is_empty() && controller.store.book.mode == Mode::Edit {
        tools.push(variable_chooser(&controller.store, &view.variables, is_choice_drawn));
    }
    if depth.is_none() && controller.store.book.mode == Mode::Edit {
        tools.push(button("Tidy", "", true, controller.with(|controller, _| controller.tidy())));
    }
    html! {
        <div class="pane-head">
            <div class="graph-views" role="group" aria-label="Picture">
                {toggle("Graph".into(), depth.is_none() && !is_diagram, show(None))}
                if controller.store.language().has_variables() {
                    {toggle(diagram_name(&controller.store).into(), is_diagram, show_diagram)}
                }
                {toggle("Computation tree".into(), depth.is_some() && !is_diagram, show(depth.or(Some(FIRST_DEPTH))))}
            </div>
            <div class="graph-tools">{for tools.into_iter().filter(|_| !is_diagram)}</div>
        </div>
    }
}

fn shows_diagram(store: &Store) -> bool {
    store.language().has_variables() && with_graph_state(|graph| graph.shows_diagram)
}

/// A column of a program's trace.
type Step = Option<(Rc<Table>, usize)>;

#[derive(Properties, PartialEq)]
pub struct GraphProps {
    /// What a state diagram follows.
    #[prop_or_default]
    pub step: Step,
}

#[component]
pub fn GraphPane(GraphProps { step }: &GraphProps) -> Html {
    let (store, marks) = (use_store(), use_shown_marks(Watcher::Graph));
    let controller = Controller { store: store.clone(), update: use_force_update() };
    with_graph_state(|graph| graph.follow(&store, &marks));
    let asked = use_picture(&store, marks.walk.as_ref().and_then(|walk| walk.state(0)));
    // Marks speak of this model's states by number, which an older picture may have otherwise.
    let drawn = use_mut_ref(|| Rc::clone(store.book.model()));
    let drawn_choice = use_mut_ref(|| None);
    if asked.fresh().is_some() {
        drawn.replace(Rc::clone(store.book.model()));
        drawn_choice.replace(store.book.variables.clone());
    }
    // A refusal was about the text as it then stood.
    let edition = Rc::as_ptr(store.book.model()).cast::<u8>();
    use_effect_with(edition, |_| with_graph_state(|graph| graph.refusal.clear()));
    let is_stale = !Rc::ptr_eq(&drawn.borrow(), store.book.model()) || asked.error().is_some();
    // The old picture keeps its own marks until the new one comes, or they would blink at each key.
    let held = use_mut_ref(Marks::default);
    let marks = match (is_stale, asked.error()) {
        (false, _) => marks,
        (true, None) if with_graph_state(|graph| !graph.view.states.is_empty()) => {
            Marks { pickable: Vec::new(), ..held.take() }
        }
        _ => Marks::default(),
    };
    held.replace(marks.clone());

    let (view, subject, depth, steps) =
        with_graph_state(|graph| (Rc::clone(&graph.view), graph.subject, graph.depth, graph.steps));
    let (selection, tail, refusal) = with_graph_state(|graph| {
        (graph.selection.clone().zip(graph.selected()), graph.tail.clone(), graph.refusal.clone())
    });
    let (editable, lecture) = (
        store.is_editable() && !view.is_tree && store.language().can_be_drawn(),
        store.book.mode != Mode::Edit,
    );
    let selection = selection.filter(|_| editable);
    let selected = selection.as_ref().map(|&(_, target)| target);
    let tail = tail.and_then(|name| view.node(&name)).filter(|_| editable);
    use_effect(move || {
        if selected.is_some() && with_graph_state(|graph| std::mem::take(&mut graph.renaming)) {
            let field = host::element(inspector::NAME_FIELD);
            host::focus(field.clone());
            field.inspect(|field| field.unchecked_ref::<web_sys::HtmlInputElement>().select());
        }
    });

    let mut highlights = Highlights::new(&view, &marks, steps);
    for edge in selection.iter().flat_map(|(selection, _)| selection.edges(&view)) {
        highlights.edges[edge].selected = true;
    }
    let pickable: Vec<usize> =
        (0..highlights.nodes.len()).filter(|&node| highlights.nodes[node].pickable).collect();
    let on_gesture =
        controller.with(move |controller, gesture| controller.gesture(gesture, &pickable));
    let message = match (asked.error(), tail) {
        _ if !refusal.is_empty() && store.is_editable() && !view.is_tree => refusal,
        (Some(error), _) => error.to_owned(),
        (_, Some(tail)) => {
            format!("Choose where the edge from {} goes. Escape cancels.", view.name(tail))
        }
        _ if view.states.is_empty() && asked.current && editable => {
            "Type a model, or press Add state to draw one.".into()
        }
        _ => String::new(),
    };
    let go_to = controller.with(|controller, (name, _): (String, bool)| {
        controller.change(|graph| graph.centre = Some(typed_name(&name)))
    });
    let (has_names, head) = (
        !store.language().has_variables(),
        tools(&controller, &view, depth, *drawn_choice.borrow() == store.book.variables),
    );
    if shows_diagram(&store) {
        let variable = with_graph_state(|graph| graph.diagram.clone());
        let on_choose =
            controller.with(|controller, name| controller.change(|graph| graph.diagram = name));
        return html! {
            <section class="pane graph-pane" aria-label="Graph">
                <div class="graph-frame">{head}<StateDiagram {variable} {on_choose} step={step.clone()} /></div>
            </section>
        };
    }
    let label = if view.is_tree { "Computation tree" } else { "State graph" };
    html! {
        <section class="pane graph-pane" aria-label="Graph" aria-busy={(!asked.current).to_string()} onkeydown={controller.with(on_key)}>
        <div class={classes!("graph-frame", is_stale.then_some("outdated"))}>
            {head}
            if !view.note.is_empty() || !view.remark.is_empty() {
                <div class="graph-note">
                    <span>{&view.note}{(!view.remark.is_empty()).then(|| format!(" {}", view.remark))}</span>
                    if !view.is_tree && !view.states.is_empty() && has_names {
                        {inspector::field("go-to-state", "Go to state", "", go_to)}
                    }
                </div>
            }
            <div class="graph-body">
                // Each mode fits its own canvas.
                {for [html! {
                    <Canvas key={store.book.mode as u8} drawing={Rc::clone(&view.drawing)} {label} highlights={highlights.clone()} {subject}
                        {selected} {tail} movable={!view.is_tree && !view.is_merged()} {editable} {lecture} on_gesture={Some(on_gesture)} />
                }]}
                <p class="graph-message" aria-live="polite">{with_code(&message)}</p>
                if let Some((selection, target)) = selection {
                    {inspector::inspector(&controller, &view, selection, target)}
                }
            </div>
            <div class="graph-walk">
                if let Some(walk) = marks.walk.as_ref().filter(|_| has_names) {
                    {footer::walk_bar(&controller, walk, steps)}
                }
            </div>
            {footer::legend(&view, &marks, &highlights)}
        </div></section>
    }
}
