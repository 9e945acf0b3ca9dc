//! The counterexample or the witness, or a path that the user picks, on a timeline.

use super::explorer::use_explorer;
use super::{finding, revise, revising};
use crate::store::{Store, use_picker, use_store};
use crate::widgets::{button, toggle, with_names};
use unfold_view::StateId;
use unfold_view::ltl::timeline::TimelineView;
use unfold_view::ltl::{PathView, Source};
use unfold_view::marks::StateChoice;
use unfold_view::page::{Action, Tab};
use yew::prelude::*;

/// How many of the latest picks are listed.
const SHOWN_PICKS: usize = 6;

fn set_path(store: &Store, path: Vec<String>) -> Callback<MouseEvent> {
    revising(store, move |work| {
        work.path = path.clone();
        work.loop_start = None;
    })
}

fn names<'a>(picks: impl IntoIterator<Item = &'a StateChoice>) -> Vec<String> {
    picks.into_iter().map(|pick| pick.name.clone()).collect()
}

fn summary(view: &TimelineView, path: &PathView) -> Html {
    if let Some(missed) = &path.missed {
        return finding(
            None,
            "This path is not fair, so it does not count:",
            &format!("its loop does not satisfy {missed}."),
        );
    }
    if path.quantifier.as_ref().is_some_and(|quantifier| quantifier.is_existential) {
        let paths = if path.is_among_fair { "fair path" } else { "path" };
        return match (path.holds, view.holds) {
            (false, _) => finding(
                None,
                &format!("No {paths} from {} satisfies it.", path.start.1),
                "Pick any path to see how it fails.",
            ),
            (_, false) => finding(None, "This path does not satisfy it,", "but another does."),
            _ => finding(None, "This path is a witness.", "One is enough for E."),
        };
    }
    match (path.holds, view.holds) {
        (true, _) => finding(
            None,
            if path.is_among_fair {
                "No fair path violates the formula."
            } else {
                "No path violates the formula."
            },
            if path.quantifier.is_none() {
                "The product shows why. Here is how one path satisfies it."
            } else {
                "Pick any path to see how it satisfies it."
            },
        ),
        (_, true) => finding(None, "This path satisfies the formula,", "but not every path does."),
        _ if path.picked.is_empty() => finding(None, "This path is a counterexample.", &view.loss),
        _ => finding(None, "This path violates the formula.", &view.loss),
    }
}

fn picker(store: &Store, view: &TimelineView, path: &PathView, pick: &Callback<StateId>) -> Html {
    let count = path.picked.len();
    let latest = &path.picked[count.saturating_sub(SHOWN_PICKS)..];
    let shown = Vec::from_iter(latest.iter().map(|pick| pick.label.as_str()));
    let choice = |&StateChoice { state, ref label, .. }: &StateChoice| {
        button(label, &format!("Go on to {label}"), true, pick.reform(move |_| state))
    };
    let loop_start = |&at: &u32| {
        let choose = revising(store, move |work| work.loop_start = Some(at));
        toggle(
            html! { <><span class="unseen">{"Loop from position "}</span>{at.to_string()}</> },
            at == view.stem,
            choose,
        )
    };
    html! {
        <div class="toolbar picker" role="group" aria-label="Pick a path">
            <span class="math">{(count > shown.len()).then_some("… → ")}<i>{with_names(&shown.join(" → "))}</i>{" → "}</span>
            <span class="choices">{for path.choices.iter().map(choice)}</span>
            if path.loop_starts.len() > 1 {
                <span class="hint" aria-hidden="true">{"Loop from"}</span>
                {for path.loop_starts.iter().map(loop_start)}
            }
            <span class="picker-undo">
                {button("Back", "Take back the last state", count > 1, set_path(store, names(&path.picked[..count - 1])))}
                {button("Restart", "", count > 1, set_path(store, vec![path.start.0.clone()]))}
            </span>
        </div>
    }
}

#[component]
pub fn PathsPane() -> Html {
    let store = use_store();
    let source = Source::path(store.subject(), &store.entry().ltl);
    let (asked, explorer) = use_explorer(Tab::Paths, Some(source), None);
    let offered = asked.fresh().and_then(|view| view.path.clone()).unwrap_or_default();
    let pick = store.with(move |store, state: StateId| {
        if let Some(next) = offered.choices.iter().find(|choice| choice.state == state) {
            let path = names(offered.picked.iter().chain([next]));
            revise(store, |work| {
                work.path = path;
                work.loop_start = None;
            });
        }
    });
    use_picker(Some(pick.clone()));
    let Some((view, path)) = asked.shown().and_then(|view| Some((view, view.path.as_ref()?)))
    else {
        return explorer;
    };
    let word = view.word.clone();
    let is_existential =
        path.quantifier.as_ref().is_some_and(|quantifier| quantifier.is_existential);
    let [evidence, show] = if is_existential {
        ["Witness", "Show the witness"]
    } else {
        ["Counterexample", "Show the counterexample"]
    };
    let edit = store.with(move |store, _| {
        let word = word.clone().unwrap_or_default();
        revise(store, |work| work.word = word);
        store.dispatch(Action::Tab(Some(Tab::Word)));
    });
    html! {
        <div class="inferences">
            {path.quantifier.as_ref().map(|quantifier| super::quantifiers::trail(&store, quantifier, view.inner.as_ref()))}
            <div class={classes!("toolbar", (!asked.current).then_some("stale"))}>
                {summary(view, path)}
                if path.holds && path.quantifier.is_none() {
                    {button("See why", "", true, store.on(|| Action::Tab(Some(Tab::Product))))}
                }
                if path.picked.is_empty() {
                    {button("Pick a path", "", true, set_path(&store, vec![path.start.0.clone()]))}
                } else if path.holds == is_existential {
                    {button(evidence, show, true, set_path(&store, Vec::new()))}
                }
                if path.quantifier.is_none() {
                    {button("Edit as a word", "", view.word.is_some(), edit)}
                }
            </div>
            if !path.picked.is_empty() {
                {picker(&store, view, path, &pick)}
            }
            {explorer}
        </div>
    }
}
