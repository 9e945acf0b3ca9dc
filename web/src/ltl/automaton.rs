//! The automaton of the formula, or of its negation.

use super::{finding, frame, revising};
use crate::graph::Diagram;
use crate::store::{use_answer, use_store};
use crate::widgets::{fallback, math, toggle};
use unfold_view::ltl::automaton::{ShowAutomaton, StateView};
use yew::prelude::*;

fn state(state: &StateView) -> Html {
    html! {
        <li>
            <i class={classes!("automaton-state", state.accepting.then_some("accepting"))}>{&state.name}</i>
            <span class="unseen">{if state.accepting { ", accepting: " } else { ": " }}</span>
            <div>
                {math(&state.meaning)}
                <ul>{for state.edges.iter().map(|edge| html! { <li class="hint">{math(edge)}</li> })}</ul>
            </div>
        </li>
    }
}

#[component]
pub fn AutomatonPane() -> Html {
    let store = use_store();
    let negated = store.entry().ltl.negated;
    let asked = use_answer(Some(ShowAutomaton { formula: store.entry().text.clone(), negated }));
    let side = |text: &str, side: bool| {
        toggle(text.into(), negated == side, revising(&store, move |work| work.negated = side))
    };
    let body = asked.shown().map_or_else(
        || fallback(&asked),
        |view| {
            html! {
                <div class="automaton">
                    if let Some(drawing) = &view.drawing {
                        <div class="automaton-drawing"><Diagram drawing={drawing.clone()} label="Büchi automaton" /></div>
                    }
                    if !view.states.is_empty() {
                        <ul class="automaton-states" tabindex="0" aria-label="What must hold from each state on">{for view.states.iter().map(state)}</ul>
                    }
                </div>
            }
        },
    );
    let content = html! {
        <>
            <div class="toolbar">
                {finding(None, "Büchi automaton.", asked.shown().map_or("", |view| &view.summary))}
                {side("Of the formula", false)}
                {side("Of its negation", true)}
            </div>
            {body}
        </>
    };
    frame(asked.current, content)
}
