//! The state diagram of one variable, which follows the trace.

use super::Step;
use super::canvas::Canvas;
use super::state::with_graph_state;
use crate::store::{use_answer, use_store};
use crate::widgets::{Choice, fallback};
use std::rc::Rc;
use unfold_view::graph::ShowDiagram;
use unfold_view::page::State;
use unfold_view::workbook::Mode;
use yew::prelude::*;

pub fn diagram_name(state: &State) -> &'static str {
    if state.language().has_statements() { "Program graph" } else { "State diagram" }
}

/// The question for the diagram that is on the screen, if one is.
pub fn drawn_diagram(state: &State) -> Option<ShowDiagram> {
    let wanted =
        with_graph_state(|graph| graph.shows_diagram.then(|| vec![graph.drawn_diagram.clone()]))?;
    Some(ShowDiagram { subject: state.subject(), wanted })
}

#[derive(Properties, PartialEq)]
pub struct DiagramProps {
    /// Empty for the one that the step changes.
    pub variable: String,
    pub on_choose: Callback<String>,
    pub step: Step,
}

#[component]
pub fn StateDiagram(DiagramProps { variable, on_choose, step }: &DiagramProps) -> Html {
    let store = use_store();
    let changed = || step.as_ref().map(|(table, at)| table.latest_changes(*at)).unwrap_or_default();
    let wanted = if variable.is_empty() { changed() } else { vec![variable.clone()] };
    let asked = use_answer(Some(ShowDiagram { subject: store.subject(), wanted }));
    let Some(view) = asked.shown() else {
        return html! { <div class="graph-body">{fallback(&asked)}</div> };
    };
    with_graph_state(|graph| graph.drawn_diagram = view.variable.clone());
    let (name, has_statements) = (diagram_name(&store), store.language().has_statements());
    let [before, now] =
        step.as_ref().map(|(table, at)| table.values_of(&view.variable, *at)).unwrap_or_default();
    let subject = (
        store.opened,
        view.offered.iter().position(|own| *own == view.variable).unwrap_or(0) as u32,
    );
    let option = |name: &String| html! { <option value={name.clone()}>{name}</option> };
    html! {
        <>
            <div class="graph-body">
                <p class="diagram-title" aria-hidden="true">{&view.variable}</p>
                <Canvas drawing={Rc::clone(&view.drawing)} label={format!("{name} of {}", view.variable)}
                    highlights={view.highlights(before, now)} {subject} lecture={store.book.mode != Mode::Edit} />
            </div>
            <div class="graph-note">
                <Choice label={if has_statements { "Process of the graph" } else { "Variable of the diagram" }} chosen={if *variable == view.variable { variable.clone() } else { String::new() }} on_change={on_choose}>
                    <option value="">{if has_statements { "The one that moves" } else { "The one that changes" }}</option>
                    {for view.offered.iter().map(option)}
                </Choice>
                <span>
                    if has_statements {
                        {"The places of "}<i>{&view.variable}</i>{", and the statements that lead on from each."}
                    } else {
                        {"Each change of "}<i>{&view.variable}</i>{" that the text allows, with its guard."}
                    }
                    if view.drawing.graph.nodes.iter().any(|node| node.unreachable) {
                        {" A dashed value is never reached."}
                    }
                </span>
            </div>
        </>
    }
}
