//! Text among a file's formulas that is neither a formula nor a comment. It has no editor, so it
//! gets its warning here.

use crate::store::Store;
use crate::widgets::button;
use unfold_syntax::Parts;
use yew::prelude::*;

/// Whether a gap between terms holds more than comments: after a model, that would be a term.
fn has_prose(gap: &str) -> bool {
    !gap.trim().is_empty() && {
        let parts = Parts::split(&format!("[[s, []]]. [[s, []]].\n{gap}"));
        parts.state.is_some() || !parts.formulas.is_empty()
    }
}

fn comment_out(gap: &mut String) {
    let line = |line: &str| match line.trim_start().chars().next() {
        None | Some('%') => line.to_owned(),
        Some(_) => format!("% {line}"),
    };
    if has_prose(gap) {
        *gap = gap.split_inclusive('\n').map(line).collect();
    }
}

/// The start of the first such text.
pub fn first(store: &Store) -> Option<String> {
    let mut gaps = store.book.formulas.iter().map(|entry| &entry.before).chain([&store.book.tail]);
    gaps.find(|gap| has_prose(gap)).map(|gap| gap.trim().chars().take(60).collect())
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
