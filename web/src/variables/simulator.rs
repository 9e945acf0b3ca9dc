//! Stepping through the model by choosing moves.

use super::debugger::Debugger;
use crate::host;
use crate::store::{Store, use_answer, use_store};
use crate::widgets::{button, fallback, with_code};
use std::rc::Rc;
use unfold_view::counted;
use unfold_view::page::Action;
use unfold_view::variables::{Choice, Simulate, Simulation};
use yew::prelude::*;

/// With more states than this to choose from, they can be filtered.
const FEW_CHOICES: usize = 8;

pub fn simulation(store: &Store, filter: String) -> Simulate {
    let (path, moves) = (store.book.simulation.clone(), store.book.moves.clone());
    Simulate { scope: store.scope(), path, moves, filter }
}

fn prompt(view: &Simulation) -> String {
    let noun = if view.path.is_empty() { "initial state" } else { "move" };
    match (view.choice_count, view.choices.len()) {
        (Some(0), _) if view.path.is_empty() => "There is no initial state.".into(),
        (Some(0), _) if view.table.has_statements => "The run ends here.".into(),
        (Some(0), _) => "This is a deadlock: there is no move.".into(),
        _ if !view.is_complete => format!("Choose one of many {noun}s."),
        (_, 0) => format!("No {noun} passes the filter."),
        (_, 1) => format!("There is one {noun} to choose."),
        (_, count) => format!("Choose one of {}.", counted(count, noun)),
    }
}

#[component]
pub fn SimulatorPane() -> Html {
    let (store, filter) = (use_store(), use_state_eq(String::new));
    let asked = use_answer(Some(simulation(&store, (*filter).clone())));
    let Some(view) = asked.shown() else { return fallback(&asked) };

    let (own, is_current, length) = (Rc::clone(view), asked.current, view.path.len());
    // The first so many states stay, and then comes the choice with this number, if any.
    let go = store.with(move |store, (kept, next): (usize, Option<usize>)| {
        let next = next.and_then(|at| own.choices.get(at));
        let path = own.path.iter().take(kept).chain(next.map(|next| &next.key));
        let mut moves = store.book.moves.clone();
        moves.resize(kept.saturating_sub(1), Vec::new());
        moves.extend(
            next.filter(|next| kept > 0 && !next.moved.is_empty()).map(|next| next.moved.clone()),
        );
        if moves.iter().all(Vec::is_empty) {
            moves.clear();
        }
        if is_current {
            store.dispatch(Action::Simulation(path.flatten().copied().collect(), moves));
        }
    });
    let count = view.choices.len();
    let random =
        go.reform(move |_| (length, Some((js_sys::Math::random() * count as f64) as usize)));
    let choice = |(at, choice): (usize, &Choice)| {
        html! {
            <li>
                <button type="button" onclick={go.reform(move |_| (length, Some(at)))}>
                    if let Some(process) = &choice.process {
                        <i>{process}{":"}</i>{" "}
                    }
                    if let Some((line, text)) = &choice.statements {
                        <code>{text}</code>{" "}<span class="pane-note">{format!("line {line}")}{(!choice.changes.is_empty()).then_some(" → ")}{&choice.changes}</span>
                    } else {
                        <span>{if choice.changes.is_empty() { "no change" } else { &choice.changes }}</span>
                    }
                    if !choice.inputs.is_empty() {
                        {" "}<span class="pane-note">{"with "}{&choice.inputs}</span>
                    }
                </button>
            </li>
        }
    };
    let table = Rc::clone(&view.table);
    let back_to = go.reform(move |at: usize| (table.columns[at].position as usize + 1, None));
    let setter = filter.setter();
    html! {
        <>
            <div class="toolbar">
                <p class="finding" aria-live="polite">{prompt(view)}</p>
                {button("Start again", "", view.can_go_back, go.reform(|_| (0, None)))}
                {button("Back", "", view.can_go_back, go.reform(move |_| (length - 1, None)))}
                {button("Random step", "", count > 0, random)}
            </div>
            if view.choice_count.is_none_or(|count| count > FEW_CHOICES) || !filter.is_empty() {
                <div class="toolbar">
                    <input class="successor-filter" data-apart="" aria-label="Only states where" placeholder={if view.table.has_statements { "Only states where…  x == 1 && !y" } else { "Only states where…  x = 1 & !y" }}
                        autocomplete="off" spellcheck="false" oninput={move |event: InputEvent| setter.set(host::value(&event))} />
                    <span class="pane-note">{with_code(view.filter_mistake.as_deref().unwrap_or_default())}</span>
                </div>
            }
            <ul class="successors" aria-label="Next state">
                {for view.choices.iter().enumerate().map(choice)}
                if !view.is_complete {
                    <li class="pane-note">{"and more"}</li>
                }
            </ul>
            if length > 0 {
                <Debugger table={Rc::clone(&view.table)} selected={view.table.columns.len().checked_sub(1)} choose={back_to} action="Go back to this step" />
            }
        </>
    }
}
