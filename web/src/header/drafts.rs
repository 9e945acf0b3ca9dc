//! The list of earlier work.

use crate::browser::ThisTab;
use crate::store::use_store;
use crate::widgets::{Modal, button, with_names};
use unfold_view::page::{Drafts, Origin, draft_title};
use wasm_bindgen::JsValue;
use yew::prelude::*;

/// How many of a draft's formulas its row shows.
const LISTED_FORMULAS: usize = 3;

#[component]
pub fn DraftList() -> Html {
    let (store, update) = (use_store(), use_force_update());
    let row = |key: String| {
        let book = Drafts(&ThisTab).open(&key)?;
        let title = draft_title(&book);
        let formulas: Vec<_> =
            book.formulas.iter().take(LISTED_FORMULAS).map(|entry| entry.text.as_str()).collect();
        let formulas = formulas.join("   ");
        let whose = book.is_received.then(|| match book.student.trim() {
            "" => "Answers from a link. ".into(),
            name => format!("Answers of {name}, from a link. "),
        });
        let begun = js_sys::Date::new(&JsValue::from(Drafts::time(&key) as f64))
            .to_locale_string("en-GB", &JsValue::UNDEFINED);
        let (deleted, update) = (key.clone(), update.clone());
        let delete = Callback::from(move |_| {
            if crate::host::window().confirm_with_message("Delete this draft for good?") == Ok(true)
            {
                Drafts(&ThisTab).remove(&deleted);
                update.force_update();
            }
        });
        let open = store.with(move |store, _| {
            store.open(
                Drafts(&ThisTab).open(&key).unwrap_or_else(|| book.clone()),
                Origin::Draft(key.clone()),
            )
        });
        Some(html! {
            <li>
                <button type="button" class="draft" onclick={open}>
                    <b>{with_names(&title)}</b><code>{with_names(&formulas)}</code><span class="hint">{whose}{"Begun "}{String::from(begun)}</span>
                </button>
                {button("Delete", &format!("Delete {title}"), true, delete)}
            </li>
        })
    };
    html! {
        <Modal title="Earlier work">
            <p>{"Whatever you change is kept in this browser as you type. A file, and a link or an example once you change it, is a draft of its own."}</p>
            if store.has_storage_note || Drafts(&ThisTab).is_note_dismissed() {
                <p class="aside">{"This browser has not promised to keep drafts. Safari erases them after a week without a visit, and others when the disk is full. Save what matters as a file or a link."}</p>
            }
            <ul class="drafts">{for Drafts(&ThisTab).keys().into_iter().filter_map(row)}</ul>
        </Modal>
    }
}
