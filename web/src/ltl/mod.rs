//! The panes of an LTL formula.

mod automaton;
mod elimination;
mod explorer;
mod paths;
mod timeline;
mod words;

use crate::store::Store;
use crate::workspace::Tab;
use unfold_workbook::{Focus, LtlWork};
use yew::prelude::*;

const PATHS: Tab = Tab { id: "paths", label: "Explanation" };
const WORD: Tab = Tab { id: "word", label: "Word" };
const EQUIVALENCE: Tab = Tab { id: "equivalence", label: "Equivalence" };
const SATISFIABILITY: Tab = Tab { id: "satisfiability", label: "Satisfiability" };
const WITHOUT_PAST: Tab = Tab { id: "without-past", label: "Without past" };
const AUTOMATON: Tab = Tab { id: "automaton", label: "Automaton" };

/// The tabs of an LTL formula.
pub const TABS: &[Tab] = &[PATHS, WORD, EQUIVALENCE, SATISFIABILITY, WITHOUT_PAST, AUTOMATON];

/// Those that a formula without temporal operators has too, after CTL's.
pub const PROPOSITIONAL_TABS: &[Tab] = &[EQUIVALENCE, SATISFIABILITY];

/// Changes the lasso that is shown, after which the selected cell would mean something else.
fn revise(store: &Store, change: impl FnOnce(&mut LtlWork) + 'static) {
    store.change_entry(|entry| {
        entry.ltl.focus = Focus::default();
        change(&mut entry.ltl);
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
        <p class="finding" aria-live="polite"><b {class}><span aria-hidden="true">{sign}</span>{verdict}</b>{" "}{rest}</p>
    }
}

#[derive(Properties, PartialEq)]
pub struct LtlProps {
    pub tab: &'static str,
}

#[component]
pub fn LtlPane(&LtlProps { tab }: &LtlProps) -> Html {
    match TABS.iter().copied().find(|known| known.id == tab) {
        Some(WORD) => html! { <words::WordPane /> },
        Some(EQUIVALENCE) => html! { <words::EquivalencePane /> },
        Some(SATISFIABILITY) => html! { <words::SatisfiabilityPane /> },
        Some(WITHOUT_PAST) => html! { <elimination::EliminationPane /> },
        Some(AUTOMATON) => html! { <automaton::AutomatonPane /> },
        _ => html! { <paths::PathsPane /> },
    }
}
