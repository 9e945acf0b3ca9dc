//! The explanation of a sign or a word, when it is pointed at, touched or given the focus.

use crate::host;
use crate::store::use_answer;
use gloo_events::{EventListener, EventListenerOptions};
use gloo_timers::callback::Timeout;
use std::{cell::RefCell, rc::Rc};
use unfold_view::StateId;
use unfold_view::glossary::rule_explanation;
use unfold_view::variables::ShowValues;
use wasm_bindgen::JsCast;
use web_sys::Element;
use yew::prelude::*;

/// An element with an explanation: the values of the state that it stands for, its own, or that of the rule
/// that it names.
const EXPLAINED: &str = "[data-state], [data-explains], .rule-name[data-rule-name]";

/// How long a mouse rests on something before that is explained.
const DELAY_MS: u32 = 350;

/// An explanation and its style, or in place of the first, a state.
#[derive(Clone, PartialEq)]
struct Shown(String, String, Option<StateId>);

fn explain(element: &Element) -> Shown {
    let name = || rule_explanation(&element.text_content().unwrap_or_default());
    let area = element.get_bounding_client_rect();
    let height =
        host::window().inner_height().ok().and_then(|height| height.as_f64()).unwrap_or(0.0);
    // It opens towards the middle of the window.
    let side = match area.top() > height / 2.0 {
        true => format!("bottom:{:.0}px", height - area.top()),
        false => format!("top:{:.0}px", area.bottom()),
    };
    Shown(
        element.get_attribute("data-explains").unwrap_or_else(name),
        format!("--at:{:.0}px;{side}", area.left()),
        element.get_attribute("data-state").and_then(|state| state.parse().ok()),
    )
}

/// The one explanation that is open.
#[component]
pub fn Tooltip() -> Html {
    let shown = use_state_eq(|| None::<Shown>);
    let setter = shown.setter();
    use_effect_with((), move |()| {
        let timer = Rc::new(RefCell::new(None));
        let listener = |kind: &'static str| {
            let (setter, timer) = (setter.clone(), Rc::clone(&timer));
            // On its way down, since an element that has acted on the event may be gone.
            let options = EventListenerOptions::run_in_capture_phase();
            EventListener::new_with_options(&host::document(), kind, options, move |event| {
                let is_mouse = event
                    .dyn_ref::<PointerEvent>()
                    .is_some_and(|pointer| pointer.pointer_type() == "mouse");
                // A click on a part's name or on a tick acts, and so does one with a mouse on a sequent.
                let acts = if is_mouse {
                    ".judgement, .tick, .part-reference"
                } else {
                    ".tick, .part-reference"
                };
                let target = host::closest(event, EXPLAINED);
                let target = match kind {
                    "pointerover" if !is_mouse => return,
                    "click" => target.filter(|_| host::closest(event, acts).is_none()),
                    "pointerover" | "focusin" => target,
                    _ => None,
                };
                setter.set(None);
                let (setter, delay) =
                    (setter.clone(), if kind == "pointerover" { DELAY_MS } else { 0 });
                let show = |target: Element| {
                    Timeout::new(delay, move || {
                        setter.set(target.is_connected().then(|| explain(&target)))
                    })
                };
                timer.replace(target.map(show));
            })
        };
        let listeners =
            ["pointerover", "click", "focusin", "keydown", "wheel", "touchmove"].map(listener);
        move || drop(listeners)
    });
    let values = use_answer(shown.as_ref().and_then(|shown| shown.2).map(ShowValues));
    let text = shown.as_ref().and_then(|Shown(text, _, state)| match state {
        Some(state) => {
            values.fresh().map(|values| format!("State #{state}: {}", values.listed_values()))
        }
        None => Some(text.clone()),
    });
    html! {
        if let Some((text, Shown(_, style, _))) = text.zip(shown.as_ref()) {
            <p role="tooltip" class="tooltip" style={style.clone()}>{text}</p>
        }
    }
}
