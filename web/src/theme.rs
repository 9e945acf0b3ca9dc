//! Light or dark. The system decides, unless the user has: a projector often wants light.

use crate::browser::ThisTab;
use crate::host;
use crate::widgets::button;
use unfold_view::page::Browser;
use yew::prelude::*;

const KEY: &str = "unfold.theme";

fn set(theme: &str) {
    host::document()
        .document_element()
        .inspect(|root| drop(root.set_attribute("data-theme", theme)));
}

pub fn apply_theme() {
    ThisTab.local_storage().get(KEY).inspect(|theme| set(theme));
}

fn switch() {
    let system = host::window().match_media("(prefers-color-scheme: dark)").ok().flatten();
    let system = if system.is_some_and(|query| query.matches()) { "dark" } else { "light" };
    let chosen =
        host::document().document_element().and_then(|root| root.get_attribute("data-theme"));
    let theme = if chosen.as_deref().unwrap_or(system) == "dark" { "light" } else { "dark" };
    set(theme);
    // Back at the system's theme, follow the system again.
    if theme == system {
        ThisTab.local_storage().remove(KEY);
    } else {
        ThisTab.local_storage().set(KEY, theme);
    }
}

pub fn theme_button() -> Html {
    html! { <span class="theme">{button("", "Switch between light and dark", true, Callback::from(|_| switch()))}</span> }
}
