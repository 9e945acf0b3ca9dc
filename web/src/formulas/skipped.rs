//! Text among a file's formulas that is neither a formula nor a comment. It has no editor, so it
//! gets its warning here.

use crate::store::Store;
use crate::widgets::button;
use unfold_view::page::comment_out_prose;
use yew::prelude::*;

pub fn warning(store: &Store, text: &str) -> Html {
    let fix = store.with(|store, _| store.change_book(comment_out_prose));
    html! {
        <p class="problem warning">
            <b>{"Warning"}</b>{" This text in the file is not a formula, so it is skipped: "}
            <code>{text}</code>{" "}{button("Make it a comment", "", true, fix)}
        </p>
    }
}
