//! What a verdict on several initial states says of each.

use crate::{StateId, Verdict};
use unfold_logic::Math;
use unfold_proof::prose::{any_state, state, states};
use unfold_proof::say;

/// For LTL each state takes a run of the checker. This bounds the runs times the model's edges, and
/// the runs themselves.
const LTL_EFFORT: usize = 2_000_000;
const LTL_RUNS: usize = 32;

pub fn holds_at(verdict: &Verdict, state: StateId) -> Option<bool> {
    if let Some(labelling) = verdict.star_labelling() {
        return Some(labelling.holds(state));
    }
    let claim = verdict.claim();
    let runs = claim.initial_states().len();
    match verdict.labelling() {
        Some(labelling) => Some(labelling.holds(state)),
        None if state == verdict.state()
            || verdict.holds() && claim.initial_states().contains(&state) =>
        {
            Some(verdict.holds())
        }
        None if runs > LTL_RUNS || runs.saturating_mul(claim.model().edge_count()) > LTL_EFFORT => {
            None
        }
        None => claim.at(state).check().ok().map(|verdict| verdict.holds()),
    }
}

pub fn others(verdict: &Verdict) -> Option<Math> {
    let (kripke, model, own) = (verdict.claim().kripke(), verdict.claim().model(), verdict.state());
    let mut others = kripke.initial().to_vec();
    others.retain(|&other| other != own && kripke.is_fair(other));
    let noun = match others.len() {
        0 => return None,
        1 => "state, ",
        _ => "states, ",
    };
    let those = say!("the other initial ", noun, states(model, &others));
    if verdict.holds() {
        return Some(say!("The formula also holds at ", those, "."));
    }
    let values: Vec<bool> =
        others.iter().map(|&other| holds_at(verdict, other)).collect::<Option<_>>()?;
    let holding: Vec<StateId> =
        others.iter().zip(values).filter(|it| it.1).map(|it| *it.0).collect();
    Some(match holding.is_empty() {
        true => say!("The formula also fails at ", those, "."),
        false => say!(
            "The formula holds at ",
            states(model, &holding),
            ", so its negation fails too. A model satisfies a formula only if every initial state does: ",
            state(model, own),
            " refutes the formula, and ",
            any_state(model, &holding),
            " its negation."
        ),
    })
}
