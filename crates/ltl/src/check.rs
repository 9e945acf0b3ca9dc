//! Model checking by automata (Vardi and Wolper, 1986): a path that the automaton of the negated
//! formula accepts is a counterexample.

use crate::Timeline;
use crate::error::{Error, Result};
use crate::lasso::{Lasso, minimise_lasso};
use crate::prefix::shortest_bad_path;
use crate::product::{Product, Searched};
use unfold_logic::{Formula, Kripke, Node, StateId, Subformulas, Unary, budget, quote_name};

/// The work allowed for finding a shorter counterexample, in states copied and timeline cells.
const SHORTENING_EFFORT: usize = 50_000;

/// The percentage of the work left that one step of looking for an earlier violation may take.
const EARLIEST_SHARE: u64 = 25;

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
        let mut product = Product::new(kripke, formula, false)?;
        refuse_dead_ends(kripke)?;
        let guess = || sampled_counterexample(kripke, formula);
        let Some(lasso) = product.accepted_path(&guess)? else { return Ok(None) };
        let lasso = replayed(kripke, formula, lasso)?;
        Ok(Some(shorter_counterexample(kripke, formula, lasso.states().count()).unwrap_or(lasso)))
    })
}

/// The lasso in its shortest form, if it is a counterexample.
fn replayed(kripke: &Kripke, formula: &Formula, mut lasso: Lasso) -> Result<Lasso> {
    minimise_lasso(&mut lasso.stem, &mut lasso.cycle);
    let is_path = kripke.initial().iter().any(|&start| lasso.is_path(kripke.model(), start));
    if !is_path || !lasso.is_fair(kripke) || Timeline::of_path(formula, kripke, &lasso)?.holds() {
        return Err(Error::Replay);
    }
    Ok(lasso)
}

/// Some fair path from `start`, if there is one: a counterexample to `G ⊥`.
pub fn any_fair_path(kripke: &Kripke, start: StateId) -> Result<Option<Lasso>> {
    let mut table = Subformulas::default();
    let never = table.add(Node::False);
    let root = table.add(Node::Unary(Unary::Globally, never));
    check(&kripke.starting_at(start), &table.formula(root))
}

/// A shortest path from an initial state whose letters are a bad prefix, where the budget allows. It is no
/// longer than the bad prefix of the counterexample `found`; or, if that has none, than `found` itself.
pub fn bad_path(kripke: &Kripke, formula: &Formula, found: &Lasso) -> Option<Vec<StateId>> {
    let known = || Timeline::of_path(formula, kripke, found)?.bad_prefix();
    let known = budget::share(EARLIEST_SHARE, known).ok()?;
    let most = known.map_or(found.states().count(), |length| length.saturating_sub(1));
    let shorter = budget::share(EARLIEST_SHARE, || shortest_bad_path(kripke, formula, most));
    let states = found.stem.iter().chain(found.cycle.iter().cycle()).copied();
    shorter.ok().flatten().or_else(|| Some(states.take(known?.max(1)).collect()))
}

/// As [`check`], but the counterexample starts with the [`bad_path`], if there is one. A program may run on for
/// long after a mistake, so a short lasso need not show it early.
pub fn check_earliest(kripke: &Kripke, formula: &Formula) -> Result<Option<Lasso>> {
    let Some(found) = check(kripke, formula)? else { return Ok(None) };
    let is_new = |path: &Vec<_>| path.iter().zip(found.states()).any(|(&own, other)| own != other);
    let Some(mut stem) = bad_path(kripke, formula, &found).filter(is_new) else {
        return Ok(Some(found));
    };
    let extended = budget::share(2 * EARLIEST_SHARE, || {
        let last = stem.pop().expect("a path has a state");
        let Some(rest) = any_fair_path(kripke, last)? else { return Ok(None) };
        stem.extend(rest.stem);
        replayed(kripke, formula, Lasso { stem, cycle: rest.cycle }).map(Some)
    });
    match extended {
        Err(Error::Replay) => extended,
        _ => Ok(extended.ok().flatten().or(Some(found))),
    }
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
