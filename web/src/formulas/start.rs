//! The start-state picker.

use crate::store::use_store;
use crate::widgets::{Choice, Field};
use unfold_view::check::{LISTED, ModelView};
use unfold_view::page::{Action, Asked};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct StartProps {
    pub model_view: Asked<ModelView>,
}

#[component]
pub fn StartPicker(StartProps { model_view }: &StartProps) -> Html {
    let store = use_store();
    let typed = store.book.start().trim();
    let read = if typed.is_empty() { model_view.shown() } else { model_view.fresh() };
    let chosen = read.and_then(|view| view.start.as_deref()).unwrap_or(typed).to_owned();
    let initial_count = model_view.shown().map_or(0, |view| view.initial_count);
    let states = model_view.shown().map_or(&[][..], |view| &view.states);

    // A program's states have no names that could be typed.
    if !(1..LISTED).contains(&states.len()) && typed.is_empty() && store.language().has_variables()
    {
        return Html::default();
    }

    // Picking a model's own initial state is no choice to keep: the text may come to say otherwise.
    let own = model_view.shown().and_then(|view| view.only_initial.clone());
    let set = store.with(move |store, name: String| {
        store.dispatch(Action::Start(
            Some(name).filter(|name| Some(name) != own.as_ref()).unwrap_or_default(),
        ))
    });
    // In a lab file that a student builds, the start state is a part of the answer.
    let is_fixed = store.book.is_exercise() && !(store.book.is_building() && initial_count == 0)
        || store.book.is_outdated();
    let is_all = initial_count > 1 && chosen.is_empty();
    let unknown = Some(&chosen).filter(|chosen| !is_all && !states.contains(chosen));
    let labels = model_view.shown().map_or(&[][..], |view| &view.labels);
    let option = |name: &String| {
        let label = states.iter().zip(labels).find(|own| own.0 == name).map_or(name, |own| own.1);
        let is_own = !labels.is_empty()
            && model_view.shown().is_some_and(|view| view.only_initial.as_ref() == Some(name));
        html! { <option value={name.clone()}>{if is_own { "the start" } else { label }}</option> }
    };
    html! {
        <label class="start">
            {"at "}
            if states.len() >= LISTED {
                <Field label="Start state" value={typed.to_owned()} placeholder={if is_all { "all initial".into() } else { chosen.clone() }}
                    disabled={is_fixed} on_change={set} />
            } else {
                <Choice label="Start state" chosen={chosen.clone()} disabled={is_fixed} on_change={set}>
                    if initial_count > 1 {
                        <option value="">{"all initial"}</option>
                    }
                    {for unknown.into_iter().chain(states).map(option)}
                </Choice>
            }
        </label>
    }
}
