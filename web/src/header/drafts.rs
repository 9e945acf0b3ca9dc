//! The list of earlier work.

use crate::store::{Origin, drafts, use_store};
use crate::widgets::{Modal, button};
use unfold_view::gallery;
use wasm_bindgen::JsValue;
use yew::prelude::*;

#[component]
pub fn Drafts() -> Html {
    let (store, update) = (use_store(), use_force_update());
    let row = |key: String| {
        let book = drafts::open(&key)?;
        let title = if book.title.is_empty() { gallery::title(&book.model) } else { &book.title };
        let title = if title.is_empty() { "Untitled" } else { title }.to_owned();
        let formulas: Vec<_> =
            book.formulas.iter().take(3).map(|entry| entry.text.as_str()).collect();
        let formulas = formulas.join("   ");
        let begun = js_sys::Date::new(&JsValue::from(drafts::time(&key) as f64))
            .to_locale_string("en-GB", &JsValue::UNDEFINED);
        let (doomed, update) = (key.clone(), update.clone());
        let delete = Callback::from(move |_| {
            if crate::host::window().confirm_with_message("Delete this draft for good?") == Ok(true)
            {
                drafts::remove(&doomed);
                update.force_update();
            }
        });
        let open = store.with(move |store, _| {
            store.open(
                drafts::open(&key).unwrap_or_else(|| book.clone()),
                Origin::Draft(key.clone()),
            )
        });
        Some(html! {
            <li>
                <button type="button" class="draft" onclick={open}>
                    <b>{&title}</b><code>{formulas}</code><span class="hint">{"Begun "}{String::from(begun)}</span>
                </button>
                {button("Delete", &format!("Delete {title}"), true, delete)}
            </li>
        })
    };
    html! {
        <Modal title="Earlier work">
            <p>{"Whatever you change is kept in this browser as you type. Opening a link, a file or an example starts a new draft."}</p>
            <ul class="drafts">{for drafts::keys().into_iter().filter_map(row)}</ul>
        </Modal>
    }
}
