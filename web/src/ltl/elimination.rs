//! Past elimination: the result, and the steps that lead to it.

use super::{finding, frame, revise};
use crate::host;
use crate::store::{Stepper, use_answer, use_stepper, use_store};
use crate::widgets::{button, fallback, keep_in_view, math, step_buttons};
use unfold_view::ltl::elimination::{RewriteView, ShowElimination};
use unfold_view::page::{Action, Tab};
use yew::prelude::*;

#[component]
pub fn EliminationPane() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowElimination(store.entry().text.clone())));
    let last = asked.shown().map_or(0, |view| view.steps.len() as u32 - 1);
    let selected = store.entry().ltl.rewrite.min(last);
    let step = store.with(move |store, forward| {
        store.change_entry(move |entry| {
            let by = if forward { 1 } else { -1 };
            entry.ltl.rewrite = entry.ltl.rewrite.min(last).saturating_add_signed(by).min(last);
        });
    });
    let stepper = Stepper::new(step, &asked, |_| [selected > 0, selected < last]);
    use_stepper(&stepper);
    use_effect_with(selected, |_| {
        if let Some((list, step)) =
            host::find(".rewrites").zip(host::find(".rewrites [aria-current]"))
        {
            keep_in_view(&list, &step);
        }
    });
    let Some(view) = asked.shown().cloned() else { return fallback(&asked) };

    let (added, compared) = (view.clone(), view.clone());
    let add = store.with(move |store, _| {
        store.dispatch(Action::AddFormula);
        store.dispatch(Action::Formula(added.text.clone()));
        store.dispatch(Action::Tab(None));
    });
    let compare = store.with(move |store, _| {
        let other = compared.text.clone();
        revise(store, |work| work.other = other);
        store.dispatch(Action::Tab(Some(Tab::Equivalence)));
    });
    let row = |(rewrite, number): (&RewriteView, u32)| {
        let onclick =
            store.with(move |store, _| store.change_entry(move |entry| entry.ltl.rewrite = number));
        html! {
            <li aria-current={(number == selected).then_some("step")} {onclick}>
                <span class="rule-name">{&rewrite.name}</span>{math(&rewrite.equation)}
            </li>
        }
    };
    let current = &view.steps[selected as usize];
    let content = html! {
        <>
            <div class="toolbar">
                {finding(None, "Initially equivalent, without past.", &view.summary)}
                {button("Compare", "Compare it with the formula", asked.current, compare)}
                if store.is_editable() {
                    {button("Add to the list", "", asked.current, add)}
                }
            </div>
            <p class="without-past" tabindex="0" role="group" aria-label="Result">{math(&view.result)}</p>
            <ol class="rewrites" tabindex="0" aria-label="Rewriting steps">{for view.steps.iter().zip(0..).map(row)}</ol>
            <div class="commentary">
                <p class="sentence" aria-live="polite">
                    {&current.idea}<span class="rewrite-schema">{math(&current.schema)}</span>
                </p>
                {step_buttons(&stepper, Some((selected + 1, Some(last + 1))))}
            </div>
        </>
    };
    frame(asked.current, content)
}
