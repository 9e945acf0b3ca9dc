//! The dialog that makes large models.

use crate::host;
use crate::store::use_store;
use crate::widgets::Modal;
use unfold_view::files::{FAMILIES, Generate, OfferedFamily};
use unfold_view::page::Action;
use unfold_view::protocol;
use yew::prelude::*;

#[component]
pub fn Generator() -> Html {
    let store = use_store();
    let (family, states) = (use_state(|| 0), use_state(|| "10".to_owned()));
    let (chosen, count) = (*family, states.parse().unwrap_or(0));
    let onsubmit = store.with(move |store, event: SubmitEvent| {
        event.prevent_default();
        store.dispatch(Action::Dialog(None));
        let request = protocol::request(&Generate { family: chosen, states: count });
        store.read_file(std::future::ready(Ok(request.as_slice().into())));
    });
    let choice = |(index, OfferedFamily { name, description, .. }): (usize, &OfferedFamily)| {
        let family = family.setter();
        html! {
            <label class="field check">
                <input type="radio" name="family" checked={index == chosen} onchange={Callback::from(move |_: Event| family.set(index))} />
                {format!("{name}: {description}")}
            </label>
        }
    };
    let setter = states.setter();
    html! {
        <Modal title="Generate a model">
            <form {onsubmit}>
                <p>{"How large a model can your own checker take? Generate one, save it, and race. Its formula is "}<code>{"ag(ef(q))"}</code>{", with q at the last state only."}</p>
                {for FAMILIES.iter().enumerate().map(choice)}
                <label class="field">
                    {"States"}
                    <input type="number" required=true min="1" max={FAMILIES[chosen].most_states.to_string()} value={(*states).clone()}
                        oninput={Callback::from(move |event: InputEvent| setter.set(host::value(&event)))} />
                </label>
                <div class="choices primary"><button type="submit">{"Generate"}</button></div>
            </form>
        </Modal>
    }
}
