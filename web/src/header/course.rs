//! The Course menu: each exercise, with how far it has come.

use crate::browser::ThisTab;
use crate::learn::resume;
use crate::store::{use_answer, use_store};
use unfold_view::gallery::{COURSE, Example};
use unfold_view::learn::exercise::Score;
use unfold_view::page::{Drafts, course_drafts};
use yew::prelude::*;

#[component]
pub fn Course() -> Html {
    let store = use_store();
    let drafts = use_memo((), |()| {
        let drafts = course_drafts(Drafts(&ThisTab)).into_iter();
        Vec::from_iter(
            drafts
                .map(|found| found.and_then(|(_, book)| book.to_draft().ok()).unwrap_or_default()),
        )
    });
    let score = use_answer(Some(Score(drafts.to_vec())));
    let item = |(place, exercise): (usize, &Example)| {
        let progress =
            score.shown().and_then(|all| all.get(place)).filter(|progress| !progress.0.is_empty());
        let standing = progress.map(|progress| match progress.is_complete() {
            true => "★ complete".into(),
            false => format!("{} of {}", progress.solved(), progress.0.len()),
        });
        html! {
            <button type="button" class="course-item" aria-label={exercise.title()} aria-description={standing.clone()}
                onclick={store.with(move |store, _| resume(store, place))}>
                {exercise.title()}<span class="hint">{standing}</span>
            </button>
        }
    };
    COURSE.iter().enumerate().map(item).collect()
}
