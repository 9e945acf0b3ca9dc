//! A path that the user picks state by state. It is always completed to a lasso.

use super::QuantifierView;
use crate::marks::StateChoice;
use serde::{Deserialize, Serialize};
use unfold::internal::Evidence;
use unfold::internal::logic::{Kripke, StateId};
use unfold::internal::ltl::Lasso;
use unfold::internal::proof::prose;

/// How many successors are offered to pick from.
const OFFERED: usize = 300;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct PathView {
    /// Whether the formula holds on all paths.
    pub holds: bool,
    /// Whether only fair paths count.
    pub is_among_fair: bool,
    /// The picks that the model allows, the start state first. Empty for the counterexample.
    pub picked: Vec<StateChoice>,
    /// The name of the state where it starts, and that state in a sentence.
    pub start: (String, String),
    /// A fairness constraint that the path breaks, so that it does not count.
    pub missed: Option<String>,
    /// The successors of the last pick.
    pub choices: Vec<StateChoice>,
    /// The earlier positions of the last pick: the loop can start at any of them.
    pub loop_starts: Vec<u32>,
    /// In CTL*, the quantifier that the path is about. `holds` is then its value.
    pub quantifier: Option<QuantifierView>,
}

/// That of a formula of LTL, if it fails.
pub fn counterexample(verdict: &Evidence) -> Option<Lasso> {
    verdict.path().map(|path| Lasso { stem: path.stem, cycle: path.cycle })
}

/// As many of `names` as form a path from `start`, and then some lasso. It keeps to the states that
/// count, of which `start` must be one, and each of which has such a successor.
pub fn complete(
    kripke: &Kripke,
    start: StateId,
    names: &[String],
    loop_start: Option<u32>,
) -> (Lasso, PathView) {
    let model = kripke.model();
    let successors =
        |state| model.successors(state).iter().copied().filter(|&next| kripke.is_fair(next));
    let mut states = vec![start];
    let mut last = start;
    for name in names.iter().skip(1) {
        let next = model.state(name).filter(|&next| successors(last).any(|to| to == next));
        let Some(next) = next else { break };
        states.push(next);
        last = next;
    }
    let pick = |&state: &StateId| {
        let label = if state == last { model.label(state) } else { model.short_label(state) };
        StateChoice::new(model, state, label)
    };
    let choice = |next| StateChoice::successor(model, last, next);
    let earlier = (0..states.len() as u32 - 1).filter(|&at| states[at as usize] == last);
    let view = PathView {
        picked: states.iter().map(pick).collect(),
        choices: successors(last).take(OFFERED).map(choice).collect(),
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
        let next = successors(last).min_by_key(|&next| latest[next as usize].is_none());
        last = next.expect("an infinite path starts at each state that counts");
    }
    let chosen = loop_start.filter(|at| view.loop_starts.contains(at));
    let cycle = states.split_off(chosen.or(latest[last as usize]).unwrap_or(0) as usize);
    let missed = kripke.fairness().violated_by(model, &cycle);
    let missed = missed.map(|index| prose::constraint(kripke, index).to_string());
    (Lasso { stem: states, cycle }, PathView { missed, ..view })
}
