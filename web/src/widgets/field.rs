//! Fields that follow their values, through an undo too.

use crate::host;
use web_sys::{HtmlInputElement, HtmlSelectElement};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct FieldProps {
    pub value: String,
    #[prop_or_default]
    pub label: Option<AttrValue>,
    #[prop_or_default]
    pub placeholder: AttrValue,
    #[prop_or_default]
    pub is_number: bool,
    #[prop_or_default]
    pub disabled: bool,
    pub on_change: Callback<String>,
}

/// For a value that the file holds in a form of its own, such as without spare spaces. It keeps what is
/// typed, and shows `value` once that has changed for another reason, or the focus has left.
#[component]
pub fn Field(props: &FieldProps) -> Html {
    let (node, is_typed) = (use_node_ref(), use_mut_ref(|| false));
    let (field, value) = (node.clone(), props.value.clone());
    let show = Callback::from(move |()| {
        field.cast::<HtmlInputElement>().inspect(|field| field.set_value(&value));
    });
    let (was_typed, shown) = (is_typed.take(), show.clone());
    use_effect_with(props.value.clone(), move |_| {
        if !was_typed {
            shown.emit(());
        }
    });
    let oninput = props.on_change.reform(move |event: InputEvent| {
        is_typed.replace(true);
        host::value(&event)
    });
    html! {
        <input ref={node} type={if props.is_number { "number" } else { "text" }} min={props.is_number.then_some("0")}
            aria-label={props.label.clone()} placeholder={props.placeholder.clone()} disabled={props.disabled}
            autocomplete="off" {oninput} onblur={show.reform(drop)} />
    }
}

#[derive(Properties, PartialEq)]
pub struct ChoiceProps {
    /// The value of one of the options.
    pub chosen: AttrValue,
    #[prop_or_default]
    pub label: Option<AttrValue>,
    #[prop_or_default]
    pub disabled: bool,
    pub on_change: Callback<String>,
    pub children: Html,
}

/// A list to choose from. Once the user has chosen, an option's `selected` would no longer move the choice.
#[component]
pub fn Choice(props: &ChoiceProps) -> Html {
    let node = use_node_ref();
    let (select, chosen) = (node.clone(), props.chosen.clone());
    use_effect(move || {
        select.cast::<HtmlSelectElement>().inspect(|select| select.set_value(&chosen));
    });
    html! {
        <select ref={node} aria-label={props.label.clone()} disabled={props.disabled}
            onchange={props.on_change.reform(|event| host::value(&event))}>{props.children.clone()}</select>
    }
}
