//! The fairness constraints, each of which can be switched off.

use crate::store::use_store;
use crate::widgets::{math, term};
use unfold_view::Constraint;
use unfold_view::check::{ConstraintView, ModelView};
use unfold_view::glossary::Term;
use unfold_view::page::Asked;
use unfold_view::workbook::fairness::WEAK_FAIRNESS;
use web_sys::HtmlInputElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
struct SwitchProps {
    printed: String,
    is_on: bool,
    /// Whether `is_on` is what the text says now.
    current: bool,
}

/// It stays as the user has set it until the worker has read the changed text.
#[component]
fn Switch(&SwitchProps { ref printed, is_on, current }: &SwitchProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    let (field, clicked) = (node.clone(), use_mut_ref(|| None));
    let awaited = clicked.clone();
    let seen = (store.book.file.clone(), store.notice.clone());
    let before = seen.clone();
    use_effect(move || {
        awaited.borrow_mut().take_if(|before| current && *before != seen);
        if awaited.borrow().is_none() {
            field.cast::<HtmlInputElement>().inspect(|field| field.set_checked(is_on));
        }
    });
    let label = (printed != WEAK_FAIRNESS).then(|| format!("fair {printed}"));
    let own = printed.clone();
    let onchange = store.with(move |store, event: Event| {
        clicked.replace(Some(before.clone()));
        store.switch(own.clone(), event.target_unchecked_into::<HtmlInputElement>().checked());
    });
    html! { <input type="checkbox" ref={node} disabled={store.book.is_exercise()} aria-label={label} {onchange} /> }
}

pub fn constraint_list(model_view: &Asked<ModelView>) -> Html {
    let constraints = model_view.shown().map_or(&[][..], |view| &view.constraints);
    if let [ConstraintView { printed, number, .. }] = constraints
        && printed == WEAK_FAIRNESS
    {
        return html! {
            <div class="constraints weak">
                <label title="Count only the runs on which each process that can always move does move again and again">
                    <Switch printed={printed.clone()} is_on={number.is_some()} current={model_view.current} />{"Weak fairness"}
                </label>
            </div>
        };
    }
    // Those that are switched off take no name, as in the proof.
    let switch = |ConstraintView { printed, formula, number }: &ConstraintView| {
        html! {
            <label>
                <Switch printed={printed.clone()} is_on={number.is_some()} current={model_view.current} />
                if let Some(number) = *number {
                    <span class="constraint-name">{math(&Constraint::name(number as usize))}</span>
                }
                {math(formula)}
            </label>
        }
    };
    html! {
        if !constraints.is_empty() {
            <div class="constraints" role="group" aria-label="Fairness constraints">
                <span class="pane-note">{term(Term::Fair, "Fair paths")}{" satisfy"}</span>{for constraints.iter().map(switch)}
            </div>
        }
    }
}
