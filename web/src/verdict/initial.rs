//! The verdict at each of several initial states. A click picks one to look at.

use crate::store::{use_answer, use_store};
use crate::widgets::toggle;
use unfold_view::check::{AtState, ShowInitial};
use unfold_view::page::Action;
use yew::prelude::*;

#[component]
pub fn InitialStates() -> Html {
    let store = use_store();
    let asked = use_answer(Some(ShowInitial(store.subject())));
    let Some(view) = asked.shown() else { return Html::default() };
    let choice = |name: &str, label: Html, value: AtState| {
        let (class, sign, word) = match value {
            AtState::Holds if name.is_empty() => ("holds", "✓", "Holds for"),
            AtState::Fails if name.is_empty() => ("fails", "✗", "Fails for"),
            AtState::Holds => ("holds", "✓", "Holds at"),
            AtState::Fails => ("fails", "✗", "Fails at"),
            AtState::Unfair => ("pending", "∅", "No fair path from"),
            AtState::Unknown => ("pending", "?", "Pick to check"),
        };
        let content = html! { <><span class={classes!("sign", class)} role="img" aria-label={word} title={word}>{sign}</span>{" "}{label}</> };
        let (name, is_picked) = (name.to_owned(), store.book.start().trim() == name);
        toggle(content, is_picked, store.on(move || Action::Start(name.clone())))
    };
    html! {
        <div class={classes!("initial-states", (!asked.current).then_some("stale"))} role="group" aria-label="Initial states">
            <b>{"Initial"}</b>
            {choice("", "all of them".into(), if view.holds { AtState::Holds } else { AtState::Fails })}
            {for view.states.iter().zip(&view.labels).map(|((name, value), label)| choice(name, html! { <i>{label}</i> }, *value))}
            if view.unlisted > 0 {
                <span>{format!("and {} more", view.unlisted)}</span>
            }
        </div>
    }
}
