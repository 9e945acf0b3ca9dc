//! The state diagram of one variable, which follows the trace.

use super::Step;
use super::canvas::Canvas;
use crate::store::{use_answer, use_store};
use crate::widgets::{Choice, fallback};
use std::rc::Rc;
use unfold_view::graph::ShowDiagram;
use unfold_view::workbook::Mode;
use yew::prelude::*;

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
                <Canvas drawing={Rc::clone(&view.drawing)} label={format!("State diagram of {}", view.variable)}
                    highlights={view.highlights(before, now)} {subject} lecture={store.book.mode != Mode::Edit} />
            </div>
            <div class="graph-note">
                <Choice label="Variable of the diagram" chosen={if *variable == view.variable { variable.clone() } else { String::new() }} on_change={on_choose}>
                    <option value="">{"The one that changes"}</option>
                    {for view.offered.iter().map(option)}
                </Choice>
                <span>
                    {"Each change of "}<i>{&view.variable}</i>{" that the text allows, with its guard."}
                    if view.drawing.graph.nodes.iter().any(|node| node.unreachable) {
                        {" A dashed value is never reached."}
                    }
                </span>
            </div>
        </>
    }
}
