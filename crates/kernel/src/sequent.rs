//! Sequents `s ⊢_U φ`.

use std::sync::Arc;
use unfold_logic::{Id, StateId};

/// The claim that `formula` holds at `state`, or that no fair path starts there.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequent {
    /// s
    pub state: StateId,
    /// U
    pub visited: Visited,
    /// Under fairness: how many constraints this branch has met, in order. It awaits the next.
    pub met: u32,
    /// φ, in negation normal form.
    pub formula: Id,
}

impl Sequent {
    /// A sequent with U empty, and no constraint met.
    pub fn new(state: StateId, formula: Id) -> Self {
        Self { state, visited: Visited::default(), met: 0, formula }
    }
}

/// U: the states at which a formula has been unfolded on this branch. Premises share their
/// conclusion's list, so a branch takes room in proportion to its length.
#[derive(Clone, Default)]
pub struct Visited(Option<Arc<Link>>);

struct Link {
    last: StateId,
    before: Visited,
    len: usize,
}

impl Visited {
    /// U,s
    #[must_use]
    pub fn with(&self, state: StateId) -> Self {
        Self(Some(Arc::new(Link { last: state, before: self.clone(), len: self.len() + 1 })))
    }

    /// The number of states in it.
    pub fn len(&self) -> usize {
        self.0.as_ref().map_or(0, |link| link.len)
    }

    /// Whether the formula has not been unfolded yet.
    pub fn is_empty(&self) -> bool {
        self.0.is_none()
    }

    /// Its states, from the last visit back to the first.
    pub fn newest_first(&self) -> impl Iterator<Item = StateId> {
        std::iter::successors(self.0.as_deref(), |link| link.before.0.as_deref())
            .map(|link| link.last)
    }

    /// s ∈ U
    pub fn contains(&self, state: StateId) -> bool {
        self.newest_first().any(|visited| visited == state)
    }

    /// In the order of the visits.
    pub fn to_vec(&self) -> Vec<StateId> {
        let mut states: Vec<_> = self.newest_first().collect();
        states.reverse();
        states
    }
}

impl FromIterator<StateId> for Visited {
    fn from_iter<I: IntoIterator<Item = StateId>>(states: I) -> Self {
        states.into_iter().fold(Self::default(), |visited, state| visited.with(state))
    }
}

/// U is a set: Prolog checkers list it newest first, and the rules oldest first.
impl PartialEq for Visited {
    fn eq(&self, other: &Self) -> bool {
        let set = |visited: &Self| {
            let mut states = visited.to_vec();
            states.sort_unstable();
            states.dedup();
            states
        };
        self.is_empty() && other.is_empty() || set(self) == set(other)
    }
}

impl Eq for Visited {}

impl std::fmt::Debug for Visited {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        self.to_vec().fmt(f)
    }
}

/// The default drop would recurse once a state.
impl Drop for Link {
    fn drop(&mut self) {
        while let Some(mut link) = self.before.0.take().and_then(Arc::into_inner) {
            self.before.0 = link.before.0.take();
        }
    }
}
