//! "Give a counterexample": the student's path, and the steps that can follow it.

use crate::host;
use crate::store::{Layer, use_answer, use_marks, use_picker, use_store};
use crate::widgets::{button, fallback, reveal_match, toggle, with_code, with_names};
use unfold_view::learn::path::{PathStep, ShowPath};
use unfold_view::page::Action;
use unfold_view::workbook::{Answer, Visit};
use unfold_view::{StateId, grouped};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct PathProps {
    /// The step that the feedback is about.
    pub flagged: Option<u32>,
    pub check: Html,
    pub feedback: Html,
}

fn described(step: &PathStep) -> Html {
    let word = |(at, (text, is_changed)): (usize, &(String, bool))| {
        let text = with_names(text);
        html! { <>{(at > 0).then_some(", ")}if *is_changed { <b>{text}</b> } else { <span>{text}</span> }</> }
    };
    html! {
        <>
            <i>{for step.words.iter().enumerate().map(word)}</i>
            if !step.inputs.is_empty() {
                {" "}<span class="hint">{with_names(&step.inputs)}</span>
            }
        </>
    }
}

#[component]
pub fn PathPane(PathProps { flagged, check, feedback }: &PathProps) -> Html {
    let (store, filter) = (use_store(), use_state_eq(String::new));
    let answer = Answer { checked: false, ..store.entry().answer.clone() };
    let asked =
        use_answer(Some(ShowPath { subject: store.subject(), answer, filter: (*filter).clone() }));
    use_marks(Layer::Pane, asked.shown().map(|view| view.marks.clone()));
    let length = asked.shown().map_or(0, |view| view.steps.len());
    use_effect_with((length, *flagged), |(_, flagged)| {
        let step = if flagged.is_some() { ".own-path .flagged" } else { ".own-path li:last-child" };
        reveal_match(".own-path", step, (0.0, 0.0));
    });

    let fresh = asked.fresh().cloned();
    let go = store.with(move |store, (kept, next, loop_start): (usize, Option<Visit>, _)| {
        if let Some(view) = &fresh {
            store.dispatch(Action::Answer(view.answer(kept, next.as_ref(), loop_start)));
        }
    });
    let (offered, on) = (asked.fresh().cloned(), go.clone());
    use_picker(Some(Callback::from(move |state: StateId| {
        let mut choices = offered.iter().flat_map(|view| &view.choices);
        if let Some(choice) = choices.find(|choice| choice.state == state) {
            on.emit((length, Some(choice.visit.clone()), None));
        }
    })));
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let keep = |kept: usize| go.reform(move |_: MouseEvent| (kept, None, None));
    let row = |(step, number): (&PathStep, u32)| {
        let is_flagged = *flagged == Some(number);
        let class = classes!(
            view.loop_start.is_some_and(|start| start <= number).then_some("in-loop"),
            is_flagged.then_some("flagged")
        );
        html! {
            <li {class}>
                {button(&number.to_string(), &format!("Go back to step {number}"), true, keep(number as usize + 1))}
                <span>
                    {described(step)}
                    if view.loop_start == Some(number) { {" "}<span class="loop-note">{"↺ the loop starts here"}</span> }
                    if is_flagged { {" "}<span class="flag-note">{"(look again)"}</span> }
                </span>
            </li>
        }
    };
    let choice = |choice: &PathStep| {
        let visit = choice.visit.clone();
        let onclick = go.reform(move |_| (length, Some(visit.clone()), None));
        html! { <li><button type="button" {onclick}>{described(choice)}</button></li> }
    };
    let closing = |&start: &u32| {
        let is_closed = view.loop_start == Some(start);
        let close = go.reform(move |_| (length, None, (!is_closed).then_some(start)));
        toggle(format!("Loop back to step {start}").into(), is_closed, close)
    };
    let (can_go_back, setter) = (length > view.given, filter.setter());
    html! {
        <div class="inferences refuting">
            <p class="refuting-task">{"Build a path that refutes the formula: one that has violated it already, or one that ends in a loop."}</p>
            <ol class="own-path" tabindex="0" aria-label="Your path">{for view.steps.iter().zip(0..).map(row)}</ol>
            <div class="toolbar">
                <p class="finding" aria-live="polite">{&view.prompt}</p>
                <>{for view.loop_starts.iter().map(closing)}</>
            </div>
            if view.has_filter || !filter.is_empty() {
                <div class="toolbar">
                    <input class="step-filter" data-apart="" aria-label="Only states where" placeholder="Only states where…  x = 1 & !y"
                        autocomplete="off" spellcheck="false" oninput={move |event: InputEvent| setter.set(host::value(&event))} />
                    <span class="hint">{with_code(view.filter_mistake.as_deref().unwrap_or_default())}</span>
                </div>
            }
            <ul class="next-steps" aria-label="Next step">
                {for view.choices.iter().map(choice)}
                if view.unlisted > 0 {
                    <li class="hint">{format!("and {} more", grouped(view.unlisted))}</li>
                } else if view.choices.is_empty() && view.has_filter {
                    <li class="hint">{"None of them satisfies that."}</li>
                }
            </ul>
            <div class="toolbar">
                {check.clone()}
                {button("Back", "Take back the last step", can_go_back, keep(length.saturating_sub(1)))}
                {button("Clear the path", "", can_go_back, keep(0))}
            </div>
            {feedback.clone()}
        </div>
    }
}
