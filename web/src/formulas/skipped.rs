//! Text among a file's formulas that is neither a formula nor a comment. It has no editor, so it
//! gets its warning here.

use crate::store::Store;
use crate::widgets::button;
use unfold_syntax::{Edit, prose};
use yew::prelude::*;

fn comment_out(gap: &mut String) {
    if let Some(fix) = prose(gap).and_then(|warning| warning.fix) {
        *gap = Edit::apply(&fix.edits, gap);
    }
}

/// The start of the first such text.
pub fn first(store: &Store) -> Option<String> {
    let mut gaps = store.book.formulas.iter().map(|entry| &entry.before).chain([&store.book.tail]);
    gaps.find_map(|gap| Some(gap[prose(gap)?.span].chars().take(60).collect()))
}

pub fn warning(store: &Store, text: &str) -> Html {
    let fix = store.with(|store, _| {
        store.change_book(|book| {
            book.formulas.iter_mut().for_each(|entry| comment_out(&mut entry.before));
            comment_out(&mut book.tail);
        });
    });
    html! {
        <p class="problem warning">
            <b>{"Warning"}</b>{" This text in the file is not a formula, so it is skipped: "}
            <code>{text}</code>{" "}{button("Make it a comment", "", true, fix)}
        </p>
    }
}
