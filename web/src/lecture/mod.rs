//! Lecture mode, and its compact form for an iframe.

use crate::browser::ThisTab;
use crate::formulas::formula_input;
use crate::host;
use crate::store::{Store, use_store};
use crate::theme::theme_button;
use crate::widgets::button;
use unfold_view::check::{Checked, ModelView};
use unfold_view::page::{Action, Asked, Browser, WhatIf};
use unfold_view::workbook::{Mode, Workbook};
use wasm_bindgen::JsCast;
use yew::prelude::*;

pub fn present(store: &Store) {
    store.dispatch(Action::Mode(Mode::Present));
    host::set_full_screen(true);
}

fn leave(store: &Store) {
    if store.latest().book.mode == Mode::Present {
        store.dispatch(Action::Mode(Mode::Edit));
        host::set_full_screen(false);
    }
}

/// The browser keeps Escape to itself in full screen, so leaving that leaves the lecture.
pub fn on_full_screen(store: &Store, _: &Event) {
    if host::document().fullscreen_element().is_none() {
        leave(store);
    }
}

pub fn on_key(store: &Store, event: &Event) {
    let (state, key) = (store.latest(), event.unchecked_ref::<KeyboardEvent>());
    let typing =
        host::closest(event, "input, textarea, select, [contenteditable], dialog").is_some();
    if state.book.mode == Mode::Edit
        || typing
        || event.default_prevented()
        || key.ctrl_key()
        || key.alt_key()
        || key.meta_key()
    {
        return;
    }
    let forward = match key.key().as_str() {
        "Escape" if state.what_if.is_some() => {
            return store.dispatch(Action::WhatIf(WhatIf::PutBack));
        }
        "Escape" => return leave(store),
        " " if host::closest(event, "button").is_some() => return,
        " " => !key.shift_key(),
        "ArrowRight" | "ArrowDown" | "PageDown" => true,
        "ArrowLeft" | "ArrowUp" | "PageUp" => false,
        _ => return,
    };
    event.prevent_default();
    if !store.step(forward) {
        state.beyond_last_step(forward).into_iter().for_each(|action| store.dispatch(action));
    }
}

/// After a click, the keys go back to stepping.
pub fn on_click(store: &Store, event: &Event) {
    let by_pointer = event.unchecked_ref::<MouseEvent>().detail() > 0;
    if let Some(button) = host::closest(event, "button")
        .filter(|_| by_pointer && store.latest().book.mode != Mode::Edit)
    {
        drop(button.unchecked_into::<web_sys::HtmlElement>().blur());
    }
}

#[component]
pub fn LectureBar() -> Html {
    let store = use_store();
    let Workbook { title, note, selected, formulas, mode, .. } = &store.book;
    let (selected, count) = (*selected, formulas.len());
    let title = if title.is_empty() && store.book.model().starts_with('%') {
        unfold_view::gallery::title(store.book.model())
    } else {
        title
    };
    html! {
        <header class="lecture-bar">
            <div class="lecture-titles">
                <h1>{if title.is_empty() { "Unfold" } else { title }}</h1>
                if !note.is_empty() {
                    <p class="note">{note}</p>
                }
            </div>
            {crate::pager::pager(&store)}
            if count > 1 {
                <div class="formula-steps">
                    {button("‹", "Previous formula", selected > 0, store.on(move || Action::Select(selected - 1)))}
                    <span>{format!("Formula {} of {count}", selected + 1)}</span>
                    {button("›", "Next formula", selected + 1 < count, store.on(move || Action::Select(selected + 1)))}
                </div>
            }
            if store.can_be_changed() && !store.book.is_exercise() && store.what_if.is_none() {
                {button("What if?", "", true, store.on(|| Action::WhatIf(WhatIf::Begin)))}
            }
            if *mode == Mode::Embed {
                <a target="_blank" rel="noopener" href={Workbook { mode: Mode::Edit, ..store.book.clone() }.to_link(&ThisTab.page_address()).ok()}>{"Open in Unfold"}</a>
            } else {
                {theme_button()}
                {button("Full screen", "", true, Callback::from(|_| host::set_full_screen(true)))}
                {button("Exit", "", true, store.with(|store, _| leave(store)))}
            }
        </header>
    }
}

#[derive(Properties, PartialEq)]
pub struct WhatIfProps {
    pub model_view: Asked<ModelView>,
    pub checked: Asked<Checked>,
}

/// While a change is being tried: the formula's field, and the two ways out.
#[component]
pub fn WhatIfBar(WhatIfProps { model_view, checked }: &WhatIfProps) -> Html {
    let store = use_store();
    html! {
        <section class="what-if" aria-label="What if?">
            <b>{"What if?"}</b>
            {formula_input(&store, model_view, checked)}
            <span class="hint">{"or click a state or an edge"}</span>
            {crate::undo::buttons(&store)}
            {button("Put it back", "", true, store.on(|| Action::WhatIf(WhatIf::PutBack)))}
            {button("Keep it", "", true, store.on(|| Action::WhatIf(WhatIf::Keep)))}
        </section>
    }
}
