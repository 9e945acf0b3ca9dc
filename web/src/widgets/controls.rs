//! Buttons and small lists.

use super::{with_code, with_names};
use crate::store::use_store;
use unfold_view::page::{Action, Asked};
use unfold_view::problem::{Edit, Problem, Span};
use yew::prelude::*;

/// A button. If `name` is not empty, it is the accessible name and the tooltip. One that is not
/// `enabled` keeps the focus, so that stepping to the end by keyboard does not lose the place.
pub fn button(text: &str, name: &str, enabled: bool, onclick: Callback<MouseEvent>) -> Html {
    let name = (!name.is_empty()).then(|| AttrValue::from(name.to_owned()));
    html! {
        <button type="button" aria-label={name.clone()} title={name} aria-disabled={(!enabled).then_some("true")}
            onclick={enabled.then_some(onclick)}>{with_names(text)}</button>
    }
}

pub fn toggle(content: Html, pressed: bool, onclick: Callback<MouseEvent>) -> Html {
    html! { <button type="button" aria-pressed={pressed.to_string()} {onclick}>{content}</button> }
}

/// Back and forward, as far as `can` says that there is such a step. `step` gets `true` for forward.
/// `counter` is how many steps have been taken, and of how many if that is known.
pub fn step_buttons(
    step: &Callback<bool>,
    can: [bool; 2],
    counter: Option<(u32, Option<u32>)>,
) -> Html {
    let counter = counter.map(|counter| match counter {
        (taken, Some(all)) => format!("Step {taken} of {all}"),
        (taken, None) => format!("Step {taken}"),
    });
    html! {
        <div class="step-buttons">
            if let Some(counter) = counter {
                <span class="step-counter">{counter}</span>
            }
            {button("◀", "Step back", can[0], step.reform(|_| false))}
            {button("Step ▶", "Step forward", can[1], step.reform(|_| true))}
        </div>
    }
}

/// What a pane shows while it has no answer.
pub fn fallback<A>(asked: &Asked<A>) -> Html {
    html! {
        <p class="placeholder">
            {with_code(asked.error().unwrap_or_default())}
            if asked.was_interrupted() { {" "}<TryAgain /> }
        </p>
    }
}

#[component]
fn TryAgain() -> Html {
    button("Try again", "", true, use_store().on(|| Action::Retry))
}

/// Errors and warnings. `on_place` makes their places links. Fixes work only if they are `current`.
pub fn problem_list(
    problems: &[Problem],
    current: bool,
    on_place: Option<Callback<Span>>,
    on_fix: Option<Callback<Vec<Edit>>>,
) -> Html {
    let row = |problem: &Problem| {
        let span = problem.span.clone();
        let place = format!("line {}, column {}", problem.line, problem.column);
        let fix = |(label, edits): &(String, Vec<Edit>)| {
            let edits = edits.clone();
            let apply = on_fix.as_ref()?.reform(move |_| edits.clone());
            Some(html! { <>{" "}{button(&label.replace('`', ""), "", current, apply)}</> })
        };
        html! {
            <li class={if problem.is_error { "problem error" } else { "problem warning" }}>
                <b>{if problem.is_error { "Error" } else { "Warning" }}</b>{" "}
                if let Some(on_place) = &on_place {
                    <button type="button" class="place" onclick={on_place.reform(move |_| span.clone())}>{place}</button>{" "}
                }
                {with_code(&problem.message)}
                if let Some(hint) = &problem.hint {
                    {" "}<span class="hint">{with_code(hint)}</span>
                }
                <>{for problem.fix.iter().chain(&problem.other_fix).filter_map(fix)}</>
            </li>
        }
    };
    html! { if !problems.is_empty() { <ul class="problems" tabindex="0" aria-label="Problems">{for problems.iter().map(row)}</ul> } }
}
