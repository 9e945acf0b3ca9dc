//! The fields of the selected formula: its text and its caption.

use crate::store::Store;
use crate::widgets::{Field, FormulaInput, button};
use std::rc::Rc;
use unfold_view::check::{Checked, ModelView};
use unfold_view::language::presentation;
use unfold_view::page::{Action, Asked};
use unfold_view::problem::Edit;
use yew::prelude::*;

pub fn formula_input(
    store: &Store,
    model_view: &Asked<ModelView>,
    checked: &Asked<Checked>,
) -> Html {
    let language = store.language();
    // In an exercise, an example could give the answer away.
    let example = presentation(language).formula_placeholder;
    let placeholder = if store.book.is_exercise() { "Your formula" } else { example };
    html! {
        <FormulaInput label="Formula" {placeholder} {language} text={Rc::<str>::from(store.formula())}
            document={store.selection()} current={checked.current} read_only={store.book.is_outdated()}
            problems={checked.shown().map(|checked| checked.problems.clone()).unwrap_or_default()}
            atoms={model_view.shown().map(|view| view.atoms.clone()).unwrap_or_default()}
            on_model_fix={(store.is_editable() && !store.book.is_exercise()).then(|| store.with(|store, edits: Vec<Edit>| store.edit_model(&edits)))}
            on_change={store.with(|store, change| store.dispatch(Action::Formula(change)))} />
    }
}

pub fn selected_formula(
    store: &Store,
    model_view: &Asked<ModelView>,
    checked: &Asked<Checked>,
) -> Html {
    let entry = store.entry();
    let (is_blank, is_outdated) = (entry.text.is_empty(), store.book.is_outdated());
    let on_change = store.with(|store, caption: String| {
        store.dispatch(Action::Caption(store.latest().book.selected, caption));
    });
    let advice = match &entry.instance {
        _ if is_outdated => " Mend the text above first.",
        _ if entry.is_standing() => " Type one in its place to add it to the file.",
        Some(_) => " Typing here adds a copy to the file.",
        None if is_blank => " Type one here.",
        None => " Typing here changes the selected one.",
    };
    html! {
        <div class="selected-formula">
            <p class="field-label"><b>{"Formula"}</b><span>{advice}</span></p>
            {formula_input(store, model_view, checked)}
            <div class="caption-field">
                <Field label="Caption" placeholder="A caption, if you like" value={entry.caption().to_owned()}
                    disabled={is_blank || is_outdated || entry.instance.is_some()} {on_change} />
                if entry.former.is_some() && !is_blank && !is_outdated {
                    <span title={entry.comment.clone()}>{button("Keep the old one", "", true, store.on(|| Action::KeepCaption))}</span>
                }
            </div>
        </div>
    }
}
