//! Light or dark. The system decides, unless the user has: a projector often wants light.

use crate::host;
use crate::store::drafts::storage;
use crate::widgets::button;
use yew::prelude::*;

const KEY: &str = "unfold.theme";

fn set(theme: &str) {
    host::document()
        .document_element()
        .inspect(|root| drop(root.set_attribute("data-theme", theme)));
}

pub fn apply_theme() {
    storage().and_then(|storage| storage.get_item(KEY).ok()?).inspect(|theme| set(theme));
}

fn switch() {
    let system = host::window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    let system = if system.is_some_and(|query| query.matches()) { "dark" } else { "light" };
    let chosen =
        host::document().document_element().and_then(|root| root.get_attribute("data-theme"));
    let theme = if chosen.as_deref().unwrap_or(system) == "dark" { "light" } else { "dark" };
    set(theme);
    // Back at the system's theme, follow the system again.
    storage().inspect(|storage| {
        drop(if theme == system { storage.remove_item(KEY) } else { storage.set_item(KEY, theme) })
    });
}

pub fn theme_button() -> Html {
    html! { <span class="theme">{button("", "Switch between light and dark", true, Callback::from(|_| switch()))}</span> }
}
