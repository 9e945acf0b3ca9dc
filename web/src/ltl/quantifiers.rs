//! Moving among the quantifiers of a CTL* formula: in from a cell of the timeline, and back out.

use super::revising;
use crate::store::Store;
use crate::widgets::{math, toggle};
use unfold_view::Math;
use unfold_view::ltl::{Level, QuantifierView};
use yew::prelude::*;

fn go_to(store: &Store, levels: &[(Level, Math)]) -> Callback<MouseEvent> {
    let trail = Vec::from_iter(levels.iter().map(|level| level.0.clone()));
    revising(store, move |work| {
        (work.trail, work.path, work.loop_start) = (trail.clone(), Vec::new(), None);
    })
}

/// `inner` is where the selected cell leads.
pub fn trail(store: &Store, view: &QuantifierView, inner: Option<&(Level, Math)>) -> Html {
    let last = view.trail.len() - 1;
    let outermost = |level: &(Level, Math)| {
        toggle(
            math(&level.1),
            level.0 == view.trail[0].0 && last == 0,
            go_to(store, std::slice::from_ref(level)),
        )
    };
    let step = html! { <span class="hint" aria-hidden="true">{"›"}</span> };
    let level = |depth: usize| {
        let go = go_to(store, &view.trail[..=depth]);
        html! { <>{step.clone()}{toggle(math(&view.trail[depth].1), depth == last, go)}</> }
    };
    let shown = if last == 0 { &view.outermost[..] } else { &view.trail[..1] };
    html! {
        if view.outermost.len() > 1 || last > 0 || inner.is_some() {
            <div class="toolbar quantifiers" role="group" aria-label="Quantifiers">
                <>{for shown.iter().map(outermost)}</>
                <>{for (1..=last).map(level)}</>
                if let Some(inner) = inner {
                    {step.clone()}
                    <button type="button" class="inner" onclick={go_to(store, &[&view.trail[..], std::slice::from_ref(inner)].concat())}>
                        {"Why "}{math(&inner.1)}{"?"}
                    </button>
                }
            </div>
        }
    }
}
