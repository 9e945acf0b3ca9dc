//! Beside the graph: which variables it shows, and all values of one state.

use crate::store::{Store, use_answer};
use unfold_view::StateId;
use unfold_view::page::Action;
use unfold_view::variables::ShowValues;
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
            store.dispatch(Action::Variables(names));
        });
        html! { <label><input type="checkbox" checked={is_on} {onchange} />{name}</label> }
    };
    html! {
        <details class="variable-chooser">
            <summary>{format!("Variables: {count} of {}", variables.len())}</summary>
            <div role="group" aria-label="Variables in the graph">
                {for variables.iter().map(switch)}
            </div>
        </details>
    }
}

#[derive(Properties, PartialEq)]
pub struct ValuesProps {
    pub state: Option<StateId>,
}

#[component]
pub fn StateValues(props: &ValuesProps) -> Html {
    let asked = use_answer(props.state.map(ShowValues));
    html! {
        <p class="state-values" tabindex="0">
            if let Some((name, values)) = asked.shown().filter(|_| props.state.is_some()).map(|answer| &**answer) {
                <i>{name}</i>{": "}{values.join(", ")}
            }
        </p>
    }
}
