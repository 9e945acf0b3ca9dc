//! The specifications that stand in a model's other modules than its main one.

use crate::store::{Store, use_answer, use_store};
use crate::widgets::math;
use unfold_view::Subject;
use unfold_view::check::{Check, Computed, Embedded, ModelView, ShowComputations};
use unfold_view::page::{Action, Asked, Status};
use yew::prelude::*;

pub fn caption(instance: &str) -> String {
    match instance {
        "" => "Asked of every program".into(),
        "main" => "In the model’s text".into(),
        _ => format!("In the model’s text, for {instance}"),
    }
}

#[derive(Properties, PartialEq)]
struct RowProps {
    embedded: Embedded,
    concealed: bool,
}

#[component]
fn Row(RowProps { embedded, concealed }: &RowProps) -> Html {
    let store = use_store();
    let subject = Subject { scope: store.scope(), formula: embedded.text.clone() };
    let checked = use_answer(Some(Check(subject)));
    let status = Status::of(&checked, *concealed || store.book.hidden);
    let chosen = embedded.clone();
    let open = store.on(move || Action::OpenEmbedded(chosen.clone()));
    html! {
        <li class="formula-row">
            <button type="button" class="formula-choice" title="Open it among the formulas" onclick={open}>
                <span class={classes!("sign", status.class())} role="img" aria-label={status.word()}>{status.sign()}</span>
                <span class="formula-texts">
                    {checked.shown().map(|checked| math(&checked.echo))}
                    <span class="caption">{caption(&embedded.instance)}</span>
                </span>
            </button>
        </li>
    }
}

#[component]
fn Computations() -> Html {
    let asked = use_answer(Some(ShowComputations));
    let row = |Computed { text, instance, value }: &Computed| {
        html! {
            <li class="formula-row computed">
                <span class="formula-texts">
                    <span><code>{text}</code>{value.as_ref().ok().map(|value| html! { <>{" is "}<b>{value}</b></> })}</span>
                    <span class="caption">{value.clone().err().unwrap_or_else(|| caption(instance))}</span>
                </span>
            </li>
        }
    };
    asked.shown().into_iter().flat_map(|all| all.iter()).map(row).collect()
}

pub fn rows(store: &Store, model_view: &Asked<ModelView>, concealed: bool) -> Html {
    let all = model_view
        .shown()
        .filter(|_| !store.book.is_exercise())
        .map_or(&[][..], |view| &view.embedded);
    let is_open =
        |embedded: &&Embedded| store.book.formulas.iter().any(|entry| entry.text == embedded.text);
    let row = |embedded: &Embedded| html! { <Row embedded={embedded.clone()} {concealed} /> };
    let computes = model_view.shown().is_some_and(|view| view.has_computations)
        && !concealed
        && !store.book.is_exercise();
    all.iter()
        .filter(|embedded| !is_open(embedded))
        .map(row)
        .chain(computes.then(|| html! { <Computations /> }))
        .collect()
}
