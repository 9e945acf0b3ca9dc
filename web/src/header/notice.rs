//! The message at the foot of the page, or of a dialog.

use crate::export::copy_sheet;
use crate::store::Store;
use crate::widgets::{button, with_code};
use unfold_view::page::{Action, Dialog, Notice};
use yew::prelude::*;

pub fn notice(store: &Store) -> Html {
    let Some(notice) = &store.notice else { return Html::default() };
    let content = match notice {
        Notice::Error(message) => html! { <p role="alert">{with_code(message)}</p> },
        Notice::Losses(losses) => html! { <p>{with_code(&losses.join(" "))}</p> },
        Notice::Shared { link, copied } => html! {
            <p>
                <b>{if *copied { "Link copied. " } else { "Copy this link: " }}</b>
                <code class="link">{link}</code>
            </p>
        },
        Notice::Removed => html! {
            <p>{"Removed. "}{button("Put it back", "", true, store.on(|| Action::Undo))}</p>
        },
        Notice::StartedAgain => html! {
            <p>{"Your answers are cleared. "}{button("Put them back", "", true, store.on(|| Action::Undo))}</p>
        },
        Notice::OwnAnswers => html! { <p>{"These are your own answers, as you left them."}</p> },
        Notice::FaultyTasks(faults) => html! {
            <div class="faults" role="alert">
                <>{for faults.iter().map(|fault| html! { <p>{with_code(fault)}</p> })}</>
                {button("Copy it anyway", "", true, store.with(|store, _| copy_sheet(store)))}
            </div>
        },
        Notice::DraftKept => html! {
            <p>
                {"Your own work is kept. "}
                {button("Earlier work…", "", true, store.on(|| Action::Dialog(Some(Dialog::Drafts))))}
            </p>
        },
    };
    html! {
        <div class={classes!("notice", matches!(notice, Notice::Error(_) | Notice::FaultyTasks(_)).then_some("error"))}>
            {content}{button("×", "Dismiss", true, store.on(|| Action::Notice(None)))}
        </div>
    }
}
