//! The panel in which the selected state or edges are edited.

use super::canvas::Target;
use super::state::{Controller, Selection, with_graph_state};
use crate::host;
use crate::widgets::{button, toggle};
use unfold_view::graph::{Change, GraphView, Strength, typed_name, typed_names};
use web_sys::HtmlInputElement;
use yew::prelude::*;

pub const NAME_FIELD: &str = "state-name";

/// A field that is read at Enter or when it is left, and then shows `initial` again. `done` is told
/// which of the two it was.
pub fn field(
    id: &'static str,
    label: &'static str,
    initial: &str,
    done: Callback<(String, bool)>,
) -> Html {
    let shown = initial.to_owned();
    let read = Callback::from(move |(field, is_enter): (HtmlInputElement, bool)| {
        let typed = field.value();
        field.set_value(&shown);
        if !typed_name(&typed).is_empty() && (is_enter || typed_name(&typed) != shown) {
            done.emit((typed, is_enter));
        }
    });
    let (on_enter, shown) = (read.clone(), initial.to_owned());
    let onkeydown = Callback::from(move |event: KeyboardEvent| match event.key().as_str() {
        "Enter" => {
            event.prevent_default();
            on_enter.emit((event.target_unchecked_into(), true));
        }
        "Escape" => event.target_unchecked_into::<HtmlInputElement>().set_value(&shown),
        _ => {}
    });
    let onchange = read.reform(|event: Event| (event.target_unchecked_into(), false));
    // It is keyed and uncontrolled, so that a rendering keeps what is half typed.
    html! {
        {for [html! {
            <input key={initial} {id} type="text" aria-label={label} placeholder={label} ~defaultValue={initial.to_owned()}
                data-apart="" autocomplete="off" autocapitalize="off" spellcheck="false" {onkeydown} {onchange} />
        }]}
    }
}

/// `name` is the state's name in the text, which the picture may not have yet.
fn state_panel(controller: &Controller, view: &GraphView, node: usize, name: &str) -> Html {
    let graph = &view.drawing.graph;
    let set_atom = |state: &str, atom: &str, on| Change::SetAtom {
        state: state.into(),
        atom: atom.into(),
        on,
    };
    let atom = |(atom, nodes): &(String, Vec<usize>)| {
        let change = [set_atom(name, atom, !nodes.contains(&node))];
        toggle(
            atom.into(),
            nodes.contains(&node),
            controller.with(move |controller, _| _ = controller.edit(&change)),
        )
    };
    let successor = |to: &str| {
        let edge = Selection::Edges(vec![(name.into(), to.into())]);
        let remove = controller.with(move |controller, _| {
            controller.focus_canvas();
            controller.delete(edge.clone());
        });
        button(&format!("{to} ✕"), &format!("Delete the edge to {to}"), true, remove)
    };
    let successors =
        graph.edges.iter().filter(|edge| edge.from == node).map(|edge| view.name(edge.to));

    let own = name.to_owned();
    let rename = controller.with(move |controller, (to, is_enter): (String, bool)| {
        let to = typed_name(&to);
        let is_done = to == own
            || controller.edit(&[Change::RenameState { from: own.clone(), to: to.clone() }]);
        if is_done && is_enter {
            controller.focus_canvas();
        }
        if is_done
            && with_graph_state(|graph| graph.selection == Some(Selection::State(own.clone())))
        {
            let former = with_graph_state(|graph| graph.former_name.take());
            controller.select(Some(Selection::State(to)));
            controller.change(|graph| graph.former_name = former.or(Some(own.clone())));
        }
    });
    let own = name.to_owned();
    let add_atom = controller.with(move |controller, (atoms, _): (String, bool)| {
        controller.edit(&Vec::from_iter(
            typed_names(&atoms).iter().map(|atom| set_atom(&own, atom, true)),
        ));
    });
    let own = name.to_owned();
    let begin_edge = controller
        .with(move |controller, _| controller.change(|graph| graph.tail = Some(own.clone())));
    let is_start = graph.nodes[node].start;
    let change = [Change::SetInitial { state: name.into(), on: !is_start }];
    let set_start = controller.with(move |controller, _| _ = controller.edit(&change));
    html! {
        <>
            <div class="inspector-row">
                {field(NAME_FIELD, "State name", name, rename)}
                {toggle("Start".into(), is_start, set_start)}
            </div>
            <div class="inspector-row" role="group" aria-label="Atoms">
                <h3>{"Atoms"}</h3>
                {view.atoms.iter().map(atom).collect::<Html>()}
                {field("new-atom", "New atom", "", add_atom)}
            </div>
            <div class="inspector-row" role="group" aria-label="Edges">
                <h3>{"Edges to"}</h3>
                {successors.map(successor).collect::<Html>()}
                {button("Add edge", "", true, begin_edge)}
            </div>
        </>
    }
}

/// `drawn` has the indices of `edges` in the picture.
fn edge_panel(
    controller: &Controller,
    view: &GraphView,
    edges: &[(String, String)],
    drawn: &[usize],
) -> Html {
    let edge = |(index, (from, to)): (usize, &(String, String))| {
        html! { <>{(index > 0).then_some(", ")}<span class="inspector-edge"><i>{from}</i>{" → "}<i>{to}</i></span></> }
    };
    let now = view.strength_of(drawn);
    let fair = |label: &str, strength| {
        let (edges, is_on) = (edges.to_vec(), now == Some(strength));
        let set = controller.with(move |controller, _| {
            controller.set_fair(edges.clone(), (!is_on).then_some(strength))
        });
        toggle(label.into(), is_on, set)
    };
    let add = controller.with(|controller, _| controller.change(|graph| graph.is_adding ^= true));
    html! {
        <>
            <div class="inspector-row inspector-edges">
                <p class="math">{for edges.iter().enumerate().map(edge)}</p>
                {toggle("Select more edges".into(), with_graph_state(|graph| graph.is_adding), add)}
            </div>
            if !controller.store.book.is_exercise() {
                <div class="inspector-row" role="group" aria-label="Fairness">
                    {fair("Weakly fair", Strength::Weak)}{fair("Strongly fair", Strength::Strong)}
                </div>
            }
        </>
    }
}

pub fn inspector(
    controller: &Controller,
    view: &GraphView,
    selection: Selection,
    target: Target,
) -> Html {
    let (body, delete_text) = match (&selection, target) {
        (Selection::Edges(edges), _) => {
            let panel = edge_panel(controller, view, edges, &selection.edges(view));
            (panel, if edges.len() == 1 { "Delete edge" } else { "Delete edges" })
        }
        (Selection::State(name), Target::Node(node) | Target::Edge(node)) => {
            (state_panel(controller, view, node, name), "Delete state")
        }
    };
    let delete = controller.with(move |controller, _| {
        host::focus(host::find(".graph-pane .canvas-paper"));
        controller.delete(selection.clone());
    });
    let close = controller.with(|controller, _| {
        controller.focus_canvas();
        controller.select(None);
    });
    html! {
        <div class="inspector" role="group" aria-label="Selection">
            {body}
            <div class="inspector-row inspector-end">
                {button(delete_text, "", true, delete)}
                {button("Done", "", true, close)}
            </div>
        </div>
    }
}
