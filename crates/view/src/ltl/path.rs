//! A path that the user picks state by state. It is always completed to a lasso.

use crate::check::LISTED;
use serde::{Deserialize, Serialize};

use unfold_logic::{Model, StateId};
use unfold_ltl::Lasso;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PathView {
    /// Whether the formula holds on all paths.
    pub holds: bool,
    /// The picks that the model allows, the start state first. Empty for the counterexample.
    pub picked: Vec<String>,
    pub start: String,
    /// The successors of the last pick.
    pub choices: Vec<(StateId, String)>,
    /// The earlier positions of the last pick: the loop can start at any of them.
    pub loop_starts: Vec<u32>,
}

/// As many of `names` as form a path from `start`, and then some lasso. No dead end is reachable.
pub fn complete(
    model: &Model,
    start: StateId,
    names: &[String],
    loop_start: Option<u32>,
) -> (Lasso, PathView) {
    let mut states = vec![start];
    let mut last = start;
    for name in names.iter().skip(1) {
        let next = model.state(name).filter(|next| model.successors(last).contains(next));
        let Some(next) = next else { break };
        states.push(next);
        last = next;
    }
    let name = |&state: &StateId| model.name(state).to_owned();
    let earlier = (0..states.len() as u32 - 1).filter(|&at| states[at as usize] == last);
    let view = PathView {
        picked: states.iter().map(name).collect(),
        choices: model
            .successors(last)
            .iter()
            .take(LISTED)
            .map(|next| (*next, name(next)))
            .collect(),
        loop_starts: earlier.collect(),
        ..PathView::default()
    };
    states.pop();
    let mut latest = vec![None::<u32>; model.state_count()];
    for (at, &state) in states.iter().enumerate() {
        latest[state as usize] = Some(at as u32);
    }
    while latest[last as usize].is_none() {
        latest[last as usize] = Some(states.len() as u32);
        states.push(last);
        let successors = model.successors(last);
        last = *successors
            .iter()
            .find(|&&next| latest[next as usize].is_some())
            .unwrap_or(&successors[0]);
    }
    let chosen = loop_start.filter(|at| view.loop_starts.contains(at));
    let cycle = states.split_off(chosen.or(latest[last as usize]).unwrap_or(0) as usize);
    (Lasso { stem: states, cycle }, view)
}
