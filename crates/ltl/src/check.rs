//! Model checking by automata (Vardi and Wolper, 1986): a path that the automaton of the negated
//! formula accepts is a counterexample.

use crate::Timeline;
use crate::error::{Error, Result};
use crate::lasso::{Lasso, minimise_lasso};
use crate::product::{Product, Searched};
use unfold_logic::{Formula, Kripke, StateId, budget, quote_name};

/// The work allowed for finding a shorter counterexample, in states copied and timeline cells.
const SHORTENING_EFFORT: usize = 50_000;

/// How many random walks of each length up to the longest are tried as counterexamples.
const WALKS_PER_LENGTH: usize = 40;
const LONGEST_WALK: usize = 10;

/// Under fairness a dead end is one more state without a fair path, and no error.
pub(crate) fn refuse_dead_ends(kripke: &Kripke) -> Result<()> {
    if kripke.fairness().is_empty()
        && let Some(&state) = kripke.dead_ends().first()
    {
        let name = quote_name(kripke.model().name(state)).into_owned();
        return Err(Error::DeadEnd { state, name });
    }
    Ok(())
}

/// A fair path from an initial state that violates `formula`, or `None` if it holds at them all.
///
/// The lasso is short, and for a small model and formula a shortest one. It has been replayed on the model and
/// by the evaluator. For a given formula, time and memory are linear in the model.
pub fn check(kripke: &Kripke, formula: &Formula) -> Result<Option<Lasso>> {
    budget::metered(|| {
        let model = kripke.model();
        let mut product = Product::new(kripke, formula, false)?;
        refuse_dead_ends(kripke)?;
        let guess = || sampled_counterexample(kripke, formula);
        let Some(mut lasso) = product.accepted_path(&guess)? else { return Ok(None) };
        minimise_lasso(&mut lasso.stem, &mut lasso.cycle);
        let is_path = kripke.initial().iter().any(|&start| lasso.is_path(model, start));
        if !is_path || !lasso.is_fair(kripke) || Timeline::of_path(formula, kripke, &lasso)?.holds()
        {
            return Err(Error::Replay);
        }
        Ok(Some(shorter_counterexample(kripke, formula, lasso.states().count()).unwrap_or(lasso)))
    })
}

/// The extent of the search for a counterexample: the whole product, if there is none.
pub fn searched(kripke: &Kripke, formula: &Formula) -> Result<Searched> {
    budget::metered(|| {
        let mut product = Product::new(kripke, formula, false)?;
        product.accepted_path(&|| sampled_counterexample(kripke, formula))?;
        Ok(product.size())
    })
}

/// A violating lasso among some short random walks, from a fixed seed, as in Monte Carlo model
/// checking (Grosu and Smolka, 2005). A formula with a large automaton is often violated by most.
fn sampled_counterexample(kripke: &Kripke, formula: &Formula) -> Option<Lasso> {
    let mut random = fastrand::Rng::with_seed(0);
    let mut pick =
        |states: &[StateId]| states.get(random.u32(..states.len().max(1) as u32) as usize).copied();
    let mut effort = 0;
    for length in (1..=LONGEST_WALK).flat_map(|length| [length; WALKS_PER_LENGTH]) {
        let first = pick(kripke.initial());
        let walk = std::iter::successors(first, |&state| pick(kripke.model().successors(state)));
        let path: Vec<StateId> = walk.take(length).collect();
        let closing = kripke.model().successors(*path.last()?);
        let Some(again) = path.iter().position(|state| closing.contains(state)) else { continue };
        let (stem, cycle) = path.split_at(again);
        let lasso = Lasso { stem: stem.to_vec(), cycle: cycle.to_vec() };
        if lasso.is_fair(kripke) && !Timeline::of_path(formula, kripke, &lasso).ok()?.holds() {
            return Some(lasso);
        }
        effort += length * formula.table().len();
        if effort > 2 * SHORTENING_EFFORT {
            break;
        }
    }
    None
}

/// The first violating lasso of fewer than `length` states, trying all in order of length for as
/// long as that is cheap. The shortest lasso of the product need not be the model's shortest.
fn shorter_counterexample(kripke: &Kripke, formula: &Formula, length: usize) -> Option<Lasso> {
    let mut effort = 0;
    let mut paths =
        std::collections::VecDeque::from_iter(kripke.initial().iter().map(|&start| vec![start]));
    while let Some(path) = paths.pop_front().filter(|path| path.len() < length) {
        for &next in kripke.model().successors(path[path.len() - 1]) {
            for again in (0..path.len()).filter(|&again| path[again] == next) {
                let lasso = Lasso { stem: path[..again].to_vec(), cycle: path[again..].to_vec() };
                if lasso.is_fair(kripke)
                    && !Timeline::of_path(formula, kripke, &lasso).ok()?.holds()
                {
                    return Some(lasso);
                }
                effort += path.len() * formula.table().len();
            }
            effort += path.len();
            if effort > SHORTENING_EFFORT {
                return None;
            }
            paths.push_back([&path[..], &[next]].concat());
        }
    }
    None
}
