//! The keys and buttons of the one undo history.

use crate::host;
use crate::store::Store;
use crate::widgets::button;
use unfold_view::page::{Action, Dialog};
use wasm_bindgen::JsCast;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// They appear with the first step.
pub fn buttons(store: &Store) -> Html {
    html! {
        if store.can_undo() || store.can_redo() {
            <span class="history">
                {button("", "Undo", store.can_undo(), store.on(|| Action::Undo))}
                {button("", "Redo", store.can_redo(), store.on(|| Action::Redo))}
            </span>
        }
    }
}

/// Whether the focus is at text that is no part of the work, which the browser then undoes itself.
fn is_apart(store: &Store, event: &Event) -> bool {
    let field =
        host::closest(event, "input[data-apart]").map(JsCast::unchecked_into::<HtmlInputElement>);
    field.is_some_and(|field| field.value() != field.default_value())
        || store.latest().dialog.is_some_and(|dialog| dialog != Dialog::Share)
}

fn travel(store: &Store, event: &Event, forward: bool) {
    if !is_apart(store, event) {
        event.prevent_default();
        store.dispatch(if forward { Action::Redo } else { Action::Undo });
    }
}

pub fn on_key(store: &Store, event: &Event) {
    let Some(key) = event.dyn_ref::<KeyboardEvent>() else { return };
    if !(key.ctrl_key() || key.meta_key()) || key.alt_key() {
        return;
    }
    // A keyboard without Latin letters has the command where a US one has.
    let name = Some(key.key()).filter(|name| name.is_ascii()).unwrap_or_else(|| key.code());
    match name.as_str() {
        "z" | "Z" | "KeyZ" => travel(store, event, key.shift_key()),
        "y" | "Y" | "KeyY" if key.ctrl_key() => travel(store, event, true),
        _ => {}
    }
}

/// The browser's own Undo and Redo, from a menu or a gesture.
pub fn on_input(store: &Store, event: &Event) {
    match event.unchecked_ref::<InputEvent>().input_type().as_str() {
        "historyUndo" => travel(store, event, false),
        "historyRedo" => travel(store, event, true),
        _ => {}
    }
}
