//! An exercise as a whole: its text, how far it has come, and the ways on.

use crate::browser::ThisTab;
use crate::export::share;
use crate::host;
use crate::store::{Store, use_store};
use crate::widgets::button;
use unfold_view::gallery::COURSE;
use unfold_view::learn::exercise::Progress;
use unfold_view::page::{Action, Asked, Drafts, Origin, place_in_course, resumed};
use yew::prelude::*;

/// Opens an exercise of the course, with the answers that it was left with.
pub fn resume(store: &Store, place: usize) {
    let (book, origin) = resumed(Drafts(&ThisTab), place);
    store.open(book, origin);
}

/// The button to the course's next exercise, if there is one.
pub fn next_exercise(store: &Store) -> Option<Html> {
    let next =
        place_in_course(&store.book).map(|place| place + 1).filter(|&next| next < COURSE.len())?;
    Some(button("Next exercise", "", true, store.with(move |store, _| resume(store, next))))
}

/// Says whose answers these are, when they came in a link.
fn received(store: &Store) -> Html {
    let own = store.with(|store, _| {
        let (book, origin) = Drafts(&ThisTab).with_own_answers(&store.latest().book);
        store.open(book, origin);
    });
    let name = store.book.student.trim();
    html! {
        <div class="received" role="note">
            <p>
                if name.is_empty() {
                    {"These answers came in a link, without a name."}
                } else {
                    {"These are the answers of "}<bdi><b>{name}</b></bdi>{", from a link."}
                }
            </p>
            <div class="choices">
                {button("Open my own", "", true, own)}
                {button("Make them mine", "", true, store.on(|| Action::Adopt))}
            </div>
        </div>
    }
}

#[derive(Properties, PartialEq)]
pub struct BriefProps {
    pub score: Asked<Vec<Progress>>,
}

#[component]
pub fn Brief(BriefProps { score }: &BriefProps) -> Html {
    let store = use_store();
    // It opens another workbook, so the answers stay among the drafts.
    let leave = store.with(|store, _| {
        store.open(Drafts(&ThisTab).after_leaving(&store.latest().book), Origin::Example);
    });
    let sign = store.with(|store, event: InputEvent| {
        store.dispatch(Action::Student(host::value(&event)));
    });
    let progress =
        score.shown().and_then(|all| all.first()).filter(|progress| !progress.0.is_empty());
    let is_complete = progress.is_some_and(Progress::is_complete);
    let standing = progress.map(|progress| match is_complete {
        true => "★ Complete".into(),
        false => format!("{} of {} solved", progress.solved(), progress.0.len()),
    });
    html! {
        <section class="pane brief" aria-label="Exercise" tabindex="0">
            <div class="brief-head">
                <h2>{if store.book.title.is_empty() { "Exercise" } else { &store.book.title }}</h2>
                <b class={classes!("standing", is_complete.then_some("complete"), (!score.current).then_some("stale"))} aria-live="polite">{standing}</b>
            </div>
            if store.book.is_received {
                {received(&store)}
            }
            // The model's editor needs the room, so the text stands with the task.
            if !store.book.is_building() {
                <p class="note">{&store.book.note}</p>
            }
            <div class="choices">
                {next_exercise(&store)}
                if !store.book.is_received {
                    {button("Start again", "", true, store.on(|| Action::StartAgain))}
                }
                {button("Leave", "Leave the exercise and edit freely", true, leave)}
            </div>
            <div class="choices hand-in">
                <input type="text" aria-label="Your name" placeholder="Name" title="Your name, if you like. It goes into the link." autocomplete="name" value={store.book.student.to_string()} oninput={sign} />
                {button("Copy a link with my answers", "", true, store.with(|store, _| share(store, &store.latest().book)))}
            </div>
            <p class="hint">{"This is practice, not a secure exam: everything is checked in your own browser."}</p>
        </section>
    }
}
