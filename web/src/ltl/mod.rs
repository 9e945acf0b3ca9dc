//! The panes of a formula of LTL or CTL*.

mod automaton;
mod elimination;
mod explorer;
mod paths;
mod product;
mod quantifiers;
mod timeline;
mod words;

pub use automaton::{AutomatonPane, shown_automaton};
pub use elimination::EliminationPane;
pub use paths::PathsPane;
pub use product::ProductPane;
pub use words::{EquivalencePane, SatisfiabilityPane, WordPane};

use crate::store::{Store, use_answer, use_store};
use crate::widgets::{math, with_names};
use unfold_view::ltl::{ReadingNotes, types_note};
use unfold_view::workbook::{Focus, LtlWork};
use yew::prelude::*;

#[derive(Properties, PartialEq)]
pub struct NotesProps {
    /// Whether the tab has a second formula.
    pub compares: bool,
}

/// Says how a tab that ignores the model has read its formulas, where that could surprise.
#[component]
pub fn Notes(props: &NotesProps) -> Html {
    let store = use_store();
    let other = if props.compares { store.entry().ltl.other.clone() } else { String::new() };
    let asked = use_answer(Some(ReadingNotes { formula: store.entry().text.clone(), other }));
    let notes = asked.shown().into_iter().flat_map(|notes| notes.iter());
    html! {
        <>
            if store.language().has_variables() {
                <p class="types-note" role="note">{types_note(&store.book.tab)}</p>
            }
            <>{for notes.map(|note| html! { <p class="introduction" role="note">{math(note)}</p> })}</>
        </>
    }
}

/// Changes the lasso that is shown, after which the selected cell would mean something else.
fn revise(store: &Store, change: impl FnOnce(&mut LtlWork)) {
    store.change_ltl(|work| {
        work.focus = Focus::default();
        change(work);
    });
}

/// A callback for [`revise`].
fn revising(
    store: &Store,
    change: impl Fn(&mut LtlWork) + Clone + 'static,
) -> Callback<MouseEvent> {
    store.with(move |store, _| revise(store, change.clone()))
}

/// A pane's frame, dimmed while its answer is not `current`.
fn frame(current: bool, content: Html) -> Html {
    html! {
        <div class={classes!("inferences", (!current).then_some("stale"))} aria-busy={(!current).to_string()}>{content}</div>
    }
}

/// A pane's finding: a verdict in bold, with its sign, and the rest.
fn finding(good: Option<bool>, verdict: &str, rest: &str) -> Html {
    let (class, sign) = match good {
        Some(true) => ("good", "✓ "),
        Some(false) => ("bad", "✗ "),
        None => ("", ""),
    };
    html! {
        <p class="finding" aria-live="polite"><b {class}><span aria-hidden="true">{sign}</span>{with_names(verdict)}</b>{" "}<span class="finding-rest">{with_names(rest)}</span></p>
    }
}
