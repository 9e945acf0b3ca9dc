//! Stepping through the model by choosing successors.

use super::table::table;
use crate::host;
use crate::store::{Layer, use_answer, use_marks, use_picker, use_store};
use crate::widgets::{button, fallback, with_code};
use unfold_view::page::Action;
use unfold_view::variables::{Choice, Simulate, Simulation};
use unfold_view::{StateId, counted, grouped};
use yew::prelude::*;

/// With more states than this to choose from, they can be filtered.
const FEW_CHOICES: usize = 8;

fn prompt(view: &Simulation) -> String {
    let noun = if view.path.is_empty() { "initial state" } else { "successor" };
    match view.choice_count {
        Some(0) if view.path.is_empty() => "There is no initial state.".into(),
        Some(0) => "This is a deadlock: there is no successor.".into(),
        Some(1) => format!("There is one {noun}."),
        Some(count) => format!("Choose one of {}.", counted(count, noun)),
        None => format!("Choose one of many {noun}s."),
    }
}

#[component]
pub fn SimulatorPane() -> Html {
    let (store, filter) = (use_store(), use_state_eq(String::new));
    let path = store.book.simulation.clone();
    let asked =
        use_answer(Some(Simulate { scope: store.scope(), path, filter: (*filter).clone() }));
    use_marks(Layer::Pane, asked.fresh().map(|view| view.marks.clone()));

    let (path, is_current) =
        (asked.shown().map(|view| view.path.clone()).unwrap_or_default(), asked.current);
    let length = path.len();
    // The first so many states stay, and then comes one more, if any.
    let go = store.with(move |store, (kept, next): (usize, Option<Vec<u32>>)| {
        let path = path.iter().take(kept).cloned().chain(next).flatten().collect();
        if is_current {
            store.dispatch(Action::Simulation(path));
        }
    });
    let pick = go.reform(move |key| (length, Some(key)));
    use_picker(Some(pick.reform(|state: StateId| vec![state])));
    let offered = Vec::from_iter(
        asked.shown().iter().flat_map(|view| &view.choices).map(|choice| choice.key.clone()),
    );
    let random = go.reform(move |_| {
        (length, offered.get((js_sys::Math::random() * offered.len() as f64) as usize).cloned())
    });

    let Some(view) = asked.shown() else { return fallback(&asked) };
    let choice = |choice: &Choice| {
        let key = choice.key.clone();
        html! {
            <li>
                <button type="button" onclick={pick.reform(move |_| key.clone())}>
                    <i>{&choice.name}</i>{" "}
                    <span>{if choice.changes.is_empty() { "no change" } else { &choice.changes }}</span>{" "}
                    if !choice.inputs.is_empty() {
                        <span class="pane-note">{"with "}{&choice.inputs}</span>
                    }
                </button>
            </li>
        }
    };
    let positions =
        Vec::from_iter(view.table.columns.iter().map(|column| column.position as usize));
    let back_to = go.reform(move |at: usize| (positions[at] + 1, None));
    let setter = filter.setter();
    html! {
        <>
            <div class="toolbar">
                <p class="finding" aria-live="polite">{prompt(view)}</p>
                {button("Start again", "", view.can_go_back, go.reform(|_| (0, None)))}
                {button("Back", "", view.can_go_back, go.reform(move |_| (length - 1, None)))}
                {button("Random step", "", !view.choices.is_empty(), random)}
            </div>
            if view.choice_count.is_none_or(|count| count > FEW_CHOICES) || !filter.is_empty() {
                <div class="toolbar">
                    <input class="successor-filter" data-apart="" aria-label="Only states where" placeholder="Only states where…  x = 1 & !y"
                        autocomplete="off" spellcheck="false" oninput={move |event: InputEvent| setter.set(host::value(&event))} />
                    <span class="pane-note">{with_code(view.filter_mistake.as_deref().unwrap_or_default())}</span>
                </div>
            }
            <ul class="successors" aria-label="Next state">
                {for view.choices.iter().map(choice)}
                if view.unlisted != Some(0) {
                    <li class="pane-note">{view.unlisted.map_or("and more".into(), |count| format!("and {} more", grouped(count)))}</li>
                } else if view.choices.is_empty() && view.choice_count != Some(0) {
                    <li class="pane-note">{"None of them satisfies that."}</li>
                }
            </ul>
            if length > 0 {
                {table(&view.table, view.table.columns.len().checked_sub(1), &back_to, "Go back to this step")}
            }
        </>
    }
}
