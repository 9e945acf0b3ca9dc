//! The line between two panes, which can be dragged or moved with the arrow keys.

use wasm_bindgen::JsCast;
use web_sys::{Element, HtmlElement};
use yew::prelude::*;

/// In percent: the range of the first pane's share, and how far a key changes it.
const LEAST_SHARE: i32 = 15;
const MOST_SHARE: i32 = 80;
const KEY_STEP: i32 = 4;

#[derive(Properties, PartialEq)]
pub struct SplitterProps {
    pub label: &'static str,
    /// Whether the line is upright, between a left and a right pane.
    pub upright: bool,
    /// The parent's CSS variable that holds the first pane's share, and that share in percent.
    pub variable: &'static str,
    pub initial: i32,
}

#[component]
pub fn Splitter(&SplitterProps { label, upright, variable, initial }: &SplitterProps) -> Html {
    let (node, share) = (use_node_ref(), use_state_eq(|| initial));
    let parent = |node: &NodeRef| {
        node.cast::<Element>()?.parent_element().map(JsCast::unchecked_into::<HtmlElement>)
    };
    let reset = share.setter();
    use_effect_with(initial, move |&initial| reset.set(initial));
    let own = node.clone();
    use_effect_with(*share, move |share| {
        parent(&own)
            .inspect(|parent| drop(parent.style().set_property(variable, &format!("{share}%"))));
    });
    let setter = share.setter();
    let set =
        Callback::from(move |percent: i32| setter.set(percent.clamp(LEAST_SHARE, MOST_SHARE)));

    let (own, dragged) = (node.clone(), set.clone());
    let pointer = Callback::from(move |event: PointerEvent| {
        let Some((line, parent)) = own.cast::<Element>().zip(parent(&own)) else { return };
        if event.type_() == "pointerdown" {
            event.prevent_default();
            drop(line.set_pointer_capture(event.pointer_id()));
        } else if line.has_pointer_capture(event.pointer_id()) {
            let area = parent.get_bounding_client_rect();
            let fraction = match upright {
                true => (f64::from(event.client_x()) - area.left()) / area.width(),
                false => (f64::from(event.client_y()) - area.top()) / area.height(),
            };
            dragged.emit((fraction * 100.0) as i32);
        }
    });
    let now = *share;
    let onkeydown = Callback::from(move |event: KeyboardEvent| match event.key().as_str() {
        "ArrowLeft" | "ArrowUp" => set.emit(now - KEY_STEP),
        "ArrowRight" | "ArrowDown" => set.emit(now + KEY_STEP),
        _ => {}
    });
    html! {
        <div role="separator" class="splitter" ref={node} tabindex="0" aria-label={label}
            aria-orientation={if upright { "vertical" } else { "horizontal" }} aria-valuenow={now.to_string()}
            onpointerdown={pointer.clone()} onpointermove={pointer} {onkeydown} />
    }
}
