//! Lecture mode, and its compact form for an iframe.

use crate::browser::ThisTab;
use crate::formulas::formula_input;
use crate::host;
use crate::store::{Store, use_answer, use_store};
use crate::theme::theme_button;
use crate::widgets::button;
use gloo_timers::callback::Timeout;
use unfold_view::check::{Checked, ModelView};
use unfold_view::page::{Action, Asked, Browser, Visibility, WhatIf};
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

/// Where keys write, or move a caret.
pub const TEXT_FIELD: &str =
    "input:not([type=checkbox], [type=radio]), textarea, [contenteditable=true]";

/// What Space presses.
const CONTROL: &str = "button, input[type=checkbox], input[type=radio]";

/// Gets each key before the element with the focus does, so that no click leaves the clicker dead.
pub fn on_step_key(store: &Store, event: &Event) {
    let Some(key) = event.dyn_ref::<KeyboardEvent>() else { return };
    let is_in = |selector| host::closest(event, selector).is_some();
    let is_command = key.ctrl_key() || key.alt_key() || key.meta_key();
    if store.latest().book.mode == Mode::Edit || is_command || is_in("dialog") {
        return;
    }
    let action = match key.key().as_str() {
        // A lecture's text fields have one line, so they have no use for these.
        "PageDown" => Action::Step(true),
        "PageUp" => Action::Step(false),
        _ if is_in(TEXT_FIELD) => return,
        // Someone has come here by Tab, and means to press it.
        " " if is_in(CONTROL) => return,
        " " => Action::Step(!key.shift_key()),
        // With Shift, the arrows do what they do outside a lecture.
        _ if key.shift_key() => return,
        "ArrowRight" | "ArrowDown" => Action::Step(true),
        "ArrowLeft" | "ArrowUp" => Action::Step(false),
        _ => return,
    };
    event.prevent_default();
    event.stop_propagation();
    store.dispatch(action);
}

/// Escape, unless something nearer has used it.
pub fn on_escape(store: &Store, event: &Event) {
    let is_escape = event.dyn_ref::<KeyboardEvent>().is_some_and(|key| key.key() == "Escape");
    let is_used = event.default_prevented() || host::closest(event, "dialog").is_some();
    if !is_escape || is_used || store.latest().book.mode == Mode::Edit {
        return;
    }
    if let Some(field) = host::closest(event, TEXT_FIELD) {
        blur(field);
    } else if store.latest().what_if.is_some() {
        store.dispatch(Action::WhatIf(WhatIf::PutBack));
    } else {
        leave(store);
    }
}

fn blur(element: web_sys::Element) {
    drop(element.unchecked_into::<web_sys::HtmlElement>().blur());
}

/// After a click, Space goes back to stepping.
pub fn on_click(store: &Store, event: &Event) {
    let by_pointer = event.unchecked_ref::<MouseEvent>().detail() > 0;
    if by_pointer && store.latest().book.mode != Mode::Edit {
        // A click on a label focuses its box only after this event.
        Timeout::new(0, || host::find(&format!(":focus:is({CONTROL})")).into_iter().for_each(blur))
            .forget();
    }
}

/// Makes the step that a press waits for, once it is known which tab the formula has open.
#[hook]
pub fn use_steps(store: &Store, checked: &Asked<Checked>, visibility: &Visibility) {
    let (number, step) = store.next_step(visibility).filter(|_| checked.current).unzip();
    let asked = use_answer(step);
    let answer = asked.last.filter(|_| asked.current).map(|answer| match answer {
        Ok(place) => Ok(Option::clone(&place)),
        Err(why) => Err(format!("That move was not made. {}", why.message())),
    });
    let (store, tab) = (store.clone(), visibility.tab);
    use_effect(move || {
        if let Some((number, answer)) = number.zip(answer) {
            store.dispatch(Action::Stepped(number, tab, answer));
        }
    });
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
                {button("From the start", "", true, store.on(|| Action::Rewind))}
                {theme_button()}
                <span class="full-screen">{button("Full screen", "", true, Callback::from(|_| host::set_full_screen(true)))}</span>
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
