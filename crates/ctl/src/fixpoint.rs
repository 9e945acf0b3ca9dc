//! The one fixpoint that CTL needs: `G` and `R` are the complements of their duals' least ones.
//!
//! This is the linear-time labelling of Clarke, Emerson and Sistla (1986). Instead of recomputing
//! pre(Z) each round, it goes backwards from the states that entered in the round before. For `E`,
//! a predecessor of one of them enters at once. For `A`, each state counts its successors that are
//! still outside, and enters when none is. Each state is in the frontier once, so each edge is
//! followed once.
//!
//! Invariant: a state that enters in round n reaches the goal in n steps on its best path (`E`) or
//! on its worst (`A`). A proof that goes to a lower round at each step therefore never loops.

use crate::States;
use unfold_logic::{Model, Quantifier, StateId};

/// How many states of a frontier one call of [`Propagation::propagate`] takes.
const CHUNK: usize = 256;

/// A frontier is sorted when that pays for a pass over the set: with a state for each word of it,
/// and this many more.
const SORTED_FRONTIER: usize = 1000;

/// The least Z with Z = (goal ∪ (hold ∩ pre(Z))) ∖ excluded.
pub struct LeastFixpoint<'a> {
    pub quantifier: Quantifier,
    /// `None` is every state.
    pub hold: Option<&'a States>,
    pub goal: &'a States,
    pub excluded: &'a [StateId],
}

impl LeastFixpoint<'_> {
    /// Solves it in time linear in the model, telling `entered` each state and its round.
    pub fn solve(&self, model: &Model, mut entered: impl FnMut(StateId, u32)) -> States {
        let mut set = self.goal.clone();
        let mut outside = self.hold.cloned().unwrap_or_else(|| everything(model));
        outside.difference_with(&set);
        for &state in self.excluded {
            set.remove(state as usize);
            outside.remove(state as usize);
        }
        let mut waiting = Vec::new();
        if self.quantifier == Quantifier::All {
            waiting.extend(model.states().map(|state| model.successors(state).len() as u32));
            // A dead end has no successor to wait for.
            set.extend(outside.ones().filter(|&state| waiting[state] == 0));
        }
        let mut frontier = listed(&set);
        let left = outside.count_ones(..);
        let mut propagation = Propagation { set, outside, left, waiting, next: Vec::new() };
        let mut round = 0;
        while !frontier.is_empty() {
            frontier.iter().for_each(|&state| entered(state, round));
            frontier.chunks(CHUNK).for_each(|states| propagation.propagate(model, states));
            frontier.clear();
            std::mem::swap(&mut frontier, &mut propagation.next);
            // In order, a large frontier reads its predecessors without missing the cache.
            if frontier.len() > model.state_count() / u64::BITS as usize + SORTED_FRONTIER {
                let mut sorted = nothing(model);
                sorted.extend(frontier.iter().map(|&state| state as usize));
                frontier = listed(&sorted);
            }
            round += 1;
        }
        propagation.set
    }
}

/// A least fixpoint on its way.
struct Propagation {
    set: States,
    /// The states that may still enter, and how many they are.
    outside: States,
    left: usize,
    /// For `A`: how many successors of each state are not in `set` yet. Empty for `E`.
    waiting: Vec<u32>,
    /// Those that have entered in this round.
    next: Vec<StateId>,
}

impl Propagation {
    /// Lets in the predecessors that waited only for `states`.
    #[inline(never)] // So that a browser can change to its optimised code between calls.
    fn propagate(&mut self, model: &Model, states: &[StateId]) {
        for &state in states {
            if self.left == 0 {
                return;
            }
            for &before in model.predecessors(state) {
                if !self.outside.contains(before as usize) {
                    continue;
                }
                if let Some(count) = self.waiting.get_mut(before as usize) {
                    *count -= 1;
                    if *count > 0 {
                        continue;
                    }
                }
                self.outside.remove(before as usize);
                self.set.insert(before as usize);
                self.next.push(before);
                self.left -= 1;
            }
        }
    }
}

fn listed(set: &States) -> Vec<StateId> {
    set.ones().map(|state| state as StateId).collect()
}

pub fn nothing(model: &Model) -> States {
    States::with_capacity(model.state_count())
}

pub fn everything(model: &Model) -> States {
    complement(nothing(model))
}

pub fn complement(mut set: States) -> States {
    set.toggle_range(..);
    set
}

/// The states that pass `test`.
pub fn states_where(model: &Model, test: impl Fn(StateId) -> bool) -> States {
    let mut set = nothing(model);
    set.extend(model.states().filter(|&state| test(state)).map(|state| state as usize));
    set
}

/// pre∀ or pre∃: the states with all, or some, successors in `set`.
pub fn pre(model: &Model, quantifier: Quantifier, set: &States) -> States {
    let inside = |&next: &StateId| set.contains(next as usize);
    states_where(model, |state| match quantifier {
        Quantifier::All => model.successors(state).iter().all(inside),
        Quantifier::Exists => model.successors(state).iter().any(inside),
    })
}
