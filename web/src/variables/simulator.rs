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
    match view.choice_count {
        0 => "This is a deadlock: there is no successor.".into(),
        count if view.path.is_empty() => {
            format!("Choose one of {}.", counted(count, "initial state"))
        }
        1 => "There is one successor.".into(),
        count => format!("Choose one of {}.", counted(count, "successor")),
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
    let go = store.with(move |store, (kept, next): (usize, Option<StateId>)| {
        let path = path.iter().copied().take(kept).chain(next).collect();
        if is_current {
            store.dispatch(Action::Simulation(path));
        }
    });
    let pick = go.reform(move |state| (length, Some(state)));
    use_picker(Some(pick.clone()));
    let offered =
        Vec::from_iter(asked.shown().iter().flat_map(|view| &view.choices).map(|it| it.state));
    let random = go.reform(move |_| {
        (length, offered.get((js_sys::Math::random() * offered.len() as f64) as usize).copied())
    });

    let Some(view) = asked.shown() else { return fallback(&asked) };
    let choice = |choice: &Choice| {
        let state = choice.state;
        html! {
            <li>
                <button type="button" onclick={pick.reform(move |_| state)}>
                    <i>{&choice.name}</i>{" "}
                    <span>{if choice.changes.is_empty() { "no change" } else { &choice.changes }}</span>{" "}
                    if !choice.inputs.is_empty() {
                        <span class="pane-note">{"with "}{&choice.inputs}</span>
                    }
                </button>
            </li>
        }
    };
    let positions = Vec::from_iter(view.table.columns.iter().map(|it| it.position as usize));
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
            if view.choice_count > FEW_CHOICES || !filter.is_empty() {
                <div class="toolbar">
                    <input class="successor-filter" data-apart="" aria-label="Only states where" placeholder="Only states where…  x = 1 & !y"
                        autocomplete="off" spellcheck="false" oninput={move |event: InputEvent| setter.set(host::value(&event))} />
                    <span class="pane-note">{with_code(view.filter_mistake.as_deref().unwrap_or_default())}</span>
                </div>
            }
            <ul class="successors" aria-label="Next state">
                {for view.choices.iter().map(choice)}
                if view.unlisted > 0 {
                    <li class="pane-note">{format!("and {} more", grouped(view.unlisted))}</li>
                } else if view.choices.is_empty() && view.choice_count > 0 {
                    <li class="pane-note">{"None of them satisfies that."}</li>
                }
            </ul>
            if length > 0 {
                {table(&view.table, view.table.columns.len().checked_sub(1), &back_to, "Go back to this step")}
            }
        </>
    }
}
