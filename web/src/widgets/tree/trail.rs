//! The way from the root to the selected step, for a tree that is higher than its pane.

use crate::widgets::math;
use unfold_view::Math;
use unfold_view::proof::Move;
use unfold_view::tree::Step;
use yew::prelude::*;

/// The most states of the way that are listed.
const LISTED: usize = 7;

/// `branch` is the selected step and the conclusions below it. The root stands in full, and of the
/// others the state, or position, wherever that changes.
pub fn trail(steps: &[Step], branch: &[usize], on_move: &Callback<Move>) -> Html {
    let subject = |step: usize| Math(steps[step].judgement.0.iter().take(1).cloned().collect());
    let mut way: Vec<usize> = branch.iter().rev().copied().collect();
    way.dedup_by_key(|step| subject(*step));
    let skipped = (way.len() - 1).saturating_sub(LISTED);
    let link = |step: usize, text: &Math| {
        html! { <button type="button" tabindex="-1" onclick={on_move.reform(move |_| Move::Select(step as u32))}>{math(text)}</button> }
    };
    html! {
        <nav class="trail" aria-label="Way from the root">
            {link(0, &steps[0].judgement)}
            if skipped > 0 {
                <span>{"›"}</span><span>{"…"}</span>
            }
            {for way[1 + skipped..].iter().map(|&step| html! { <><span>{"›"}</span>{link(step, &subject(step))}</> })}
        </nav>
    }
}
