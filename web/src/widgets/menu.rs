//! A button that opens a list of buttons.

use crate::host;
use wasm_bindgen::JsCast;
use web_sys::{Element, Node};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct MenuProps {
    pub label: &'static str,
    pub children: Html,
}

pub fn heading(text: &'static str) -> Html {
    html! { <p class="menu-heading">{text}</p> }
}

pub fn item(text: &str, onclick: Callback<MouseEvent>) -> Html {
    super::button(text, "", true, onclick)
}

/// Moves the focus among the menu's buttons, its own included.
fn move_focus(menu: &Element, by: i32) -> Option<()> {
    let buttons = menu.query_selector_all("button").ok()?;
    let active = host::document().active_element();
    let at =
        (0..buttons.length()).position(|index| buttons.get(index).as_ref() == active.as_deref())?;
    let next = buttons.get((at as i32 + by).rem_euclid(buttons.length() as i32) as u32)?;
    host::focus(Some(next.unchecked_into()));
    Some(())
}

#[component]
pub fn Menu(props: &MenuProps) -> Html {
    let (open, menu, opener) = (use_state_eq(|| false), use_node_ref(), use_node_ref());

    // Safari gives a clicked button no focus, so losing the focus is not enough to go by.
    let effect = (open.setter(), menu.clone());
    use_effect_with(*open, move |&is_open| {
        let listeners = ["pointerdown", "focusin"].map(|kind| {
            let (open, menu) = effect.clone();
            is_open.then(|| {
                gloo_events::EventListener::new(&host::document(), kind, move |event| {
                    let target = event.target().and_then(|target| target.dyn_into::<Node>().ok());
                    if !menu.get().is_some_and(|menu| menu.contains(target.as_ref())) {
                        open.set(false);
                    }
                })
            })
        });
        move || drop(listeners)
    });

    let close = {
        let (open, opener) = (open.setter(), opener.clone());
        Callback::from(move |()| {
            open.set(false);
            host::focus(opener.cast());
        })
    };
    let keys = (close.clone(), menu.clone(), open.setter());
    let onkeydown = Callback::from(move |event: KeyboardEvent| {
        let (close, menu, open) = &keys;
        match event.key().as_str() {
            "Escape" => close.emit(()),
            key @ ("ArrowDown" | "ArrowUp") => {
                open.set(true);
                menu.cast()
                    .and_then(|menu| move_focus(&menu, if key == "ArrowDown" { 1 } else { -1 }));
            }
            _ => return,
        }
        event.prevent_default();
    });
    let (setter, is_open) = (open.setter(), *open);
    html! {
        <div class="menu" ref={menu} {onkeydown}>
            <button type="button" class="menu-opener" ref={opener} aria-expanded={is_open.to_string()}
                onclick={Callback::from(move |_: MouseEvent| setter.set(!is_open))}>{props.label}</button>
            if is_open {
                <div class="menu-list" role="group" aria-label={props.label} onclick={close.reform(|_: MouseEvent| ())}>{props.children.clone()}</div>
            }
        </div>
    }
}
