//! The start-state picker.

use crate::host;
use crate::store::use_store;
use unfold_view::check::{LISTED, ModelView};
use unfold_view::page::{Action, Asked};
use web_sys::HtmlSelectElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct StartProps {
    pub model_view: Asked<ModelView>,
}

#[component]
pub fn StartPicker(StartProps { model_view }: &StartProps) -> Html {
    let (store, select) = (use_store(), use_node_ref());
    let typed = store.book.state.text.trim();
    let read = if typed.is_empty() { model_view.shown() } else { model_view.fresh() };
    let chosen = read.and_then(|view| view.start.as_deref()).unwrap_or(typed).to_owned();
    let initial_count = model_view.shown().map_or(0, |view| view.initial_count);
    let states = model_view.shown().map_or(&[][..], |view| &view.states);

    // Once the user has picked an option, the `selected` attribute no longer moves the choice.
    let effect = (select.clone(), chosen.clone());
    use_effect(move || {
        drop(effect.0.cast::<HtmlSelectElement>().inspect(|select| select.set_value(&effect.1)))
    });

    // Picking a model's own initial state is no choice to keep: the text may come to say otherwise.
    let own = model_view.shown().and_then(|view| view.only_initial.clone());
    let set = store.with(move |store, event: Event| {
        store.dispatch(Action::Start(
            Some(host::value(&event)).filter(|name| Some(name) != own.as_ref()).unwrap_or_default(),
        ))
    });
    // In a lab file that a student builds, the start state is a part of the answer.
    let is_fixed = store.book.exercise && !(store.is_building() && initial_count == 0);
    let is_all = initial_count > 1 && chosen.is_empty();
    let unknown = Some(&chosen).filter(|chosen| !is_all && !states.contains(chosen));
    let option = |name: &String| html! { <option value={name.clone()}>{name}</option> };
    html! {
        <label class="start">
            {"at "}
            if states.len() >= LISTED {
                <input aria-label="Start state" value={store.book.state.text.clone()} placeholder={if is_all { "all initial".into() } else { chosen.clone() }}
                    disabled={is_fixed} oninput={set.reform(|event: InputEvent| event.into())} />
            } else {
                <select ref={select} aria-label="Start state" disabled={is_fixed} onchange={set}>
                    if initial_count > 1 {
                        <option value="">{"all initial"}</option>
                    }
                    {for unknown.into_iter().chain(states).map(option)}
                </select>
            }
        </label>
    }
}
