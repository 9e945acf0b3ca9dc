//! The fields of the selected formula: its text and its caption.

use crate::host;
use crate::store::Store;
use crate::widgets::{FormulaInput, button};
use std::rc::Rc;
use unfold_view::check::{Checked, ModelView};
use unfold_view::page::Asked;
use unfold_view::problem::Replacement;
use unfold_view::workbook::Entry;
use yew::prelude::*;

pub fn formula_input(
    store: &Store,
    model_view: &Asked<ModelView>,
    checked: &Asked<Checked>,
) -> Html {
    let is_smv = store.is_smv();
    let placeholder = match is_smv {
        // An example could give the answer away.
        _ if store.book.exercise => "Your formula",
        true => "AG (x = 1 -> AF y)",
        false => "ef(p)  or  AG (p -> AF q)",
    };
    html! {
        <FormulaInput label="Formula" {placeholder} {is_smv} text={Rc::<str>::from(store.entry().text.as_str())}
            document={store.selection()} current={checked.current}
            problems={checked.shown().map(|checked| checked.problems.clone()).unwrap_or_default()}
            atoms={model_view.shown().map(|view| view.atoms.clone()).unwrap_or_default()}
            on_model_fix={(store.is_editable() && !store.book.exercise).then(|| store.with(|store, edits: Vec<Replacement>| store.model_editor().apply(&edits)))}
            on_change={store.with(|store, change| store.dispatch(store.latest().formula_changed(change)))} />
    }
}

#[derive(Properties, PartialEq)]
struct CaptionProps {
    caption: String,
    disabled: bool,
    on_change: Callback<String>,
}

/// A caption is stored without spare spaces, so the field keeps its own text while that says the same.
#[component]
fn CaptionField(CaptionProps { caption, disabled, on_change }: &CaptionProps) -> Html {
    let field = use_node_ref();
    let shown = field.clone();
    use_effect_with(caption.clone(), move |caption| {
        let is_elsewhere = |field: &web_sys::HtmlInputElement| {
            host::document().active_element().as_ref() != Some(field)
        };
        shown.cast().filter(is_elsewhere).inspect(|field| field.set_value(caption));
    });
    html! {
        <input type="text" ref={field} aria-label="Caption" placeholder="A caption, if you like" disabled={*disabled}
            autocomplete="off" oninput={on_change.reform(|event: InputEvent| host::value(&event))} />
    }
}

pub fn selected_formula(
    store: &Store,
    model_view: &Asked<ModelView>,
    checked: &Asked<Checked>,
) -> Html {
    let entry = store.entry();
    let is_blank = entry.text.trim().is_empty();
    let on_change = store.with(|store, caption: String| {
        store.change_entry(move |entry| entry.set_caption(&caption))
    });
    html! {
        <div class="selected-formula">
            <p class="field-label">
                <b>{"Formula"}</b>{if is_blank { " Type one here." } else { " Typing here changes the selected one." }}
            </p>
            {formula_input(store, model_view, checked)}
            <div class="caption-field">
                <CaptionField caption={entry.caption()} disabled={is_blank} {on_change} />
                if let Some(former) = entry.former_caption.as_ref().filter(|_| !is_blank) {
                    <span title={former.text()}>
                        {button("Keep the old one", "", true, store.with(|store, _| store.change_entry(Entry::restore_caption)))}
                    </span>
                }
            </div>
        </div>
    }
}
