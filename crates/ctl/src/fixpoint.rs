//! The one fixpoint that CTL needs: `G` and `R` are the complements of their duals' least ones.

use crate::States;
use unfold_syntax::{Model, Quantifier, StateId};

/// The least Z with Z = (goal ∪ (hold ∩ pre(Z))) ∖ barred.
pub struct Least<'a> {
    pub quantifier: Quantifier,
    /// `None` is every state.
    pub hold: Option<&'a States>,
    pub goal: &'a States,
    pub barred: &'a [StateId],
}

impl Least<'_> {
    /// Solves it in time linear in the model, telling `entered` each state and its round.
    pub fn solve(&self, model: &Model, mut entered: impl FnMut(StateId, u32)) -> States {
        let mut set = self.goal.clone();
        let mut outside = self.hold.cloned().unwrap_or_else(|| everything(model));
        outside.difference_with(&set);
        for &state in self.barred {
            set.remove(state as usize);
            outside.remove(state as usize);
        }
        // For A: how many successors each state still waits for.
        let mut waiting = Vec::new();
        if self.quantifier == Quantifier::All {
            waiting.extend(model.states().map(|state| model.successors(state).len() as u32));
            set.extend(outside.ones().filter(|&state| waiting[state] == 0));
        }
        let mut frontier: Vec<StateId> = set.ones().map(|state| state as StateId).collect();
        let (mut next, mut round) = (Vec::new(), 0);
        let mut left = outside.count_ones(..);
        while !frontier.is_empty() {
            for state in frontier.drain(..) {
                entered(state, round);
                let predecessors = if left > 0 { model.predecessors(state) } else { &[] };
                for &before in predecessors {
                    if !outside.contains(before as usize) {
                        continue;
                    }
                    if let Some(count) = waiting.get_mut(before as usize) {
                        *count -= 1;
                        if *count > 0 {
                            continue;
                        }
                    }
                    outside.remove(before as usize);
                    set.insert(before as usize);
                    next.push(before);
                    left -= 1;
                }
            }
            std::mem::swap(&mut frontier, &mut next);
            round += 1;
        }
        set
    }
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
