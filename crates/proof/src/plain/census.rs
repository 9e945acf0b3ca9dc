//! The sets of states that a reason counts.

use unfold_ctl::Labelling;
use unfold_logic::{Count, Id, StateId};

/// What a reason needs to know of all paths. A set has only states that count, which under fairness are those
/// with a fair path. An answer is `None` if it would take too long.
pub trait Census {
    type Set;

    fn initial(&self) -> Option<Self::Set>;

    fn only(&self, state: StateId) -> Option<Self::Set>;

    fn successors(&self, state: StateId) -> Option<Self::Set>;

    /// `states`, and all that they reach.
    fn reachable(&self, states: &Self::Set) -> Option<Self::Set>;

    /// Those of `states` at which a subformula of the normal form fails.
    fn without(&self, states: &Self::Set, id: Id) -> Option<Self::Set>;

    fn count(&self, states: &Self::Set) -> Option<Count>;

    /// The last round in which one of `states` enters the fixpoint of an `F` or a `U` that holds there.
    fn last_round(&self, states: &Self::Set, id: Id) -> Option<u32>;
}

impl Census for Labelling {
    type Set = Vec<StateId>;

    fn initial(&self) -> Option<Self::Set> {
        Some(
            self.kripke()
                .initial()
                .iter()
                .copied()
                .filter(|&own| self.kripke().is_fair(own))
                .collect(),
        )
    }

    fn only(&self, state: StateId) -> Option<Self::Set> {
        Some(vec![state])
    }

    fn successors(&self, state: StateId) -> Option<Self::Set> {
        Some(
            self.model()
                .successors(state)
                .iter()
                .copied()
                .filter(|&own| self.kripke().is_fair(own))
                .collect(),
        )
    }

    fn reachable(&self, states: &Self::Set) -> Option<Self::Set> {
        Some(self.kripke().fairly_reachable(states))
    }

    fn without(&self, states: &Self::Set, id: Id) -> Option<Self::Set> {
        Some(states.iter().copied().filter(|&state| !self.satisfies(state, id)).collect())
    }

    fn count(&self, states: &Self::Set) -> Option<Count> {
        Some(Count::of(states.len()))
    }

    fn last_round(&self, states: &Self::Set, id: Id) -> Option<u32> {
        states.iter().filter_map(|&at| self.round(id, at)).max()
    }
}
