//! A modal dialog.

use super::{Tooltip, button};
use crate::store::use_store;
use unfold_view::page::Action;
use web_sys::HtmlDialogElement;
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct ModalProps {
    pub title: &'static str,
    pub children: Html,
}

#[component]
pub fn Modal(props: &ModalProps) -> Html {
    let (store, node) = (use_store(), use_node_ref());
    let closed = store.on(|| Action::Dialog(None));
    use_effect_with(node.clone(), move |node| {
        let listener = node.cast::<HtmlDialogElement>().map(|dialog| {
            drop(dialog.show_modal());
            gloo_events::EventListener::new(&dialog, "close", move |_| closed.emit(()))
        });
        move || drop(listener)
    });
    // Closing the element, rather than removing it, gives the focus back to where it was.
    let dialog = node.clone();
    let close = Callback::from(move |_| drop(dialog.cast().inspect(HtmlDialogElement::close)));
    html! {
        <dialog ref={node} aria-label={props.title}>
            <div class="dialog-head"><h2>{props.title}</h2>{button("Close", "", true, close)}</div>
            <div class="dialog-body" tabindex="0" role="group" aria-label={props.title}>{props.children.clone()}</div>
            // The page's own would stand behind the dialog.
            <Tooltip />
        </dialog>
    }
}
