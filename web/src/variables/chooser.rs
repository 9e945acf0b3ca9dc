//! Over the graph: which variables it is projected on.

use crate::store::Store;
use crate::widgets::button;
use unfold_view::page::Action;
use yew::prelude::*;

/// `variables` are all, each with whether the graph shows it. Until the user's choice has been drawn,
/// it is ticked as it was made.
pub fn variable_chooser(
    store: &Store,
    variables: &[(String, bool)],
    is_choice_drawn: bool,
) -> Html {
    let shown = variables.iter().filter(|(_, is_shown)| *is_shown).map(|(name, _)| name.clone());
    let count = shown.clone().count();
    let chosen = store.book.variables.clone().filter(|_| !is_choice_drawn);
    let chosen = chosen.unwrap_or_else(|| shown.collect());
    let switch = |(name, _): &(String, bool)| {
        let (toggled, is_on) = (name.clone(), chosen.contains(name));
        let others = Vec::from_iter(chosen.iter().filter(|other| *other != name).cloned());
        let onchange = store.with(move |store, _| {
            let names = others.iter().cloned().chain((!is_on).then(|| toggled.clone())).collect();
            store.dispatch(Action::Variables(Some(names)));
        });
        html! { <label><input type="checkbox" checked={is_on} {onchange} />{name}</label> }
    };
    html! {
        <details class="variable-chooser">
            <summary>{format!("Variables: {count} of {}", variables.len())}</summary>
            <div role="group" aria-label="Variables in the graph">
                {button("Those of the formula", "", store.book.variables.is_some(), store.on(|| Action::Variables(None)))}
                {for variables.iter().map(switch)}
            </div>
        </details>
    }
}
