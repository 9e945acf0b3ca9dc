//! Past elimination: the result of each route, and the steps that lead to it.

use super::automaton::figure;
use super::{finding, frame, revise};
use crate::host;
use crate::store::{Store, use_answer, use_store};
use crate::widgets::{
    button, fallback, keep_in_view, math, step_buttons, toggle, with_code, with_names,
};
use unfold_view::graph::Highlights;
use unfold_view::language::presentation;
use unfold_view::ltl::elimination::{EliminationView, MonitorView, RewriteView, ShowElimination};
use unfold_view::page::{Action, Tab};
use unfold_view::workbook::Route;
use unfold_view::{counted, grouped};
use yew::prelude::*;

fn select(store: &Store, route: Route, step: u32) -> Callback<MouseEvent> {
    store.with(move |store, _| {
        store.change_ltl(|work| (work.route, work.rewrite) = (Some(route), step));
    })
}

/// The size with past and that of each route, which are also the way to choose one.
fn sizes(store: &Store, view: &EliminationView, chosen: Route) -> Html {
    let choice = |(route, name): (Route, &str)| {
        let size =
            view.route(route).as_ref().map_or("no result".into(), |result| grouped(result.size));
        toggle(html! { <>{name}<b>{size}</b></> }, route == chosen, select(store, route, 0))
    };
    html! {
        <div class="toolbar routes">
            <span>{"With past: "}<b>{counted(view.size, "symbol")}</b></span>
            <div class="forms" role="group" aria-label="Route">
                {for [(Route::Automata, "Through automata: "), (Route::Separation, "By separation: ")].map(choice)}
            </div>
        </div>
    }
}

fn monitor(store: &Store, monitor: &MonitorView) -> Html {
    html! {
        <div class="monitor">
            {monitor.figure.as_ref().map(|drawn| figure(store, drawn, "Monitor", Highlights::default()))}
            <div class="patterns" tabindex="0" role="group" aria-label="Patterns">
                <p>{&monitor.summary}</p>
                <ul>{for monitor.patterns.iter().map(|pattern| html! { <li>{math(pattern)}</li> })}</ul>
            </div>
        </div>
    }
}

#[component]
pub fn EliminationPane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowElimination(store.entry().text.clone())));
    let work = &store.entry().ltl;
    let route =
        asked.shown().map_or(Route::Separation, |view| view.chosen(work.route, work.rewrite));
    let found = asked.shown().and_then(|view| view.route(route).as_ref().ok());
    let last = found.map_or(0, |found| found.steps.len() as u32 - 1);
    let selected = work.rewrite.min(last);
    use_effect_with(selected, |_| {
        if let Some((list, step)) =
            host::find(".rewrites").zip(host::find(".rewrites [aria-current]"))
        {
            keep_in_view(&list, &step);
        }
    });
    let Some(view) = asked.shown() else { return fallback(&asked) };
    let sizes = sizes(&store, view, route);
    let found = match view.route(route) {
        Ok(found) => found,
        Err(why) => {
            return frame(
                asked.current,
                html! { <>{sizes}<p class="placeholder">{with_code(why)}</p></> },
            );
        }
    };

    let (added, can_type) = (found.text.clone().unwrap_or_default(), found.text.is_some());
    let (compared, notation) = (added.clone(), presentation(store.language()).notation);
    let add = store.with(move |store, _| {
        store.dispatch(Action::AddFormula(added.clone()));
        store.dispatch(Action::Tab(None));
    });
    let compare = store.with(move |store, _| {
        let other = compared.clone();
        revise(store, |work| work.other = other);
        store.dispatch(Action::Tab(Some(Tab::Equivalence)));
    });
    let row = |(rewrite, number): (&RewriteView, u32)| {
        html! {
            <li aria-current={(number == selected).then_some("step")} onclick={select(&store, route, number)}>
                <span class="rule-name">{&rewrite.name}</span>
                <div>
                    {math(&rewrite.whole)}
                    if !rewrite.part.is_empty() {
                        <p class="rewritten">{(!rewrite.whole.is_empty()).then_some("since ")}{math(&rewrite.part)}</p>
                    }
                </div>
            </li>
        }
    };
    let current = &found.steps[selected as usize];
    // The monitor of the selected step, or else of the nearest one that has any.
    let (earlier, later) = found.steps.split_at(selected as usize + 1);
    let nearest = earlier.iter().rev().chain(later).find_map(|step| step.monitor.as_ref());
    let content = html! {
        <>
            <div class="toolbar">
                {finding(None, "Initially equivalent, without past.", &found.proof)}
                {button("Compare", "Compare it with the formula", asked.current && can_type, compare)}
                if store.is_editable() {
                    {button("Add to the list", "", asked.current && can_type, add)}
                }
            </div>
            <p class="without-past" tabindex="0" role="group" aria-label="Result">{math(&found.result)}</p>
            if store.language().has_variables() {
                <p class="as-typed" tabindex="0" role="group" aria-label="As it is typed">
                    if let Some(text) = &found.text {
                        {format!("In {notation}: ")}<code>{with_names(text)}</code>
                    } else {
                        {format!("It is too large to be written in {notation}.")}
                    }
                </p>
            }
            {sizes}
            <div class="derivation">
                <ol class="rewrites" tabindex="0" aria-label="Rewriting steps">{for found.steps.iter().zip(0..).map(row)}</ol>
                {nearest.map(|nearest| monitor(&store, nearest))}
            </div>
            <div class="commentary">
                <p class="sentence" aria-live="polite">
                    {&current.idea}<span class="rewrite-schema">{math(&current.schema)}</span>
                </p>
                {step_buttons(&store.stepper(), [selected > 0, selected < last], Some((selected + 1, Some(last + 1))))}
            </div>
        </>
    };
    frame(asked.current, content)
}
