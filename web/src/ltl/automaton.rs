//! The automaton of the formula, or of its negation.

use super::{finding, frame, revising};
use crate::graph::Diagram;
use crate::store::{Store, use_answer, use_store};
use crate::widgets::{fallback, math, toggle};
use unfold_view::graph::Highlights;
use unfold_view::ltl::automaton::{Figure, ShowAutomaton, StateView};
use unfold_view::page::State;
use unfold_view::workbook::Mode;
use yew::prelude::*;

pub fn shown_automaton(state: &State) -> ShowAutomaton {
    ShowAutomaton { formula: state.entry().text.clone(), negated: state.entry().ltl.negated }
}

/// An automaton's picture, over what the names of its long guards stand for.
pub fn figure(store: &Store, figure: &Figure, label: &'static str, highlights: Highlights) -> Html {
    html! {
        <div class="automaton-drawing">
            <Diagram drawing={figure.drawing.clone()} {label} {highlights} lecture={store.book.mode != Mode::Edit} />
            if !figure.definitions.is_empty() {
                <ul class="guards" tabindex="0" aria-label="Long guards">{for figure.definitions.iter().map(|definition| html! { <li>{math(definition)}</li> })}</ul>
            }
        </div>
    }
}

fn state(state: &StateView) -> Html {
    html! {
        <li>
            <i class={classes!("automaton-state", state.accepting.then_some("accepting"))}>{&state.name}</i>
            <span class="unseen">{if state.accepting { ", accepting: " } else { ": " }}</span>
            <div>
                {math(&state.meaning)}
                if !state.edges.is_empty() {
                    <ul>{for state.edges.iter().map(|edge| html! { <li class="hint">{math(edge)}</li> })}</ul>
                }
            </div>
        </li>
    }
}

#[component]
pub fn AutomatonPane() -> Html {
    let store = use_store();
    let negated = store.entry().ltl.negated;
    let asked = use_answer(Some(shown_automaton(&store)));
    let side = |text: &str, side: bool| {
        toggle(text.into(), negated == side, revising(&store, move |work| work.negated = side))
    };
    let body = asked.shown().map_or_else(
        || fallback(&asked),
        |view| {
            html! {
                <div class="automaton">
                    {view.figure.as_ref().map(|drawn| figure(&store, drawn, "Büchi automaton", Highlights::default()))}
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
