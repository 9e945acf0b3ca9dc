//! An infinite path of a model, written finitely.

use unfold_logic::{Kripke, Model, StateId};

/// An infinite path: the stem, and then the cycle for ever.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lasso {
    /// Empty if the path starts on its cycle.
    pub stem: Vec<StateId>,
    pub cycle: Vec<StateId>,
}

impl Lasso {
    /// The stem and one turn of the cycle.
    pub fn states(&self) -> impl Iterator<Item = StateId> + Clone {
        self.stem.iter().chain(&self.cycle).copied()
    }

    /// Whether it starts at `start` and follows the model's edges, also in closing the cycle.
    pub fn is_path(&self, model: &Model, start: StateId) -> bool {
        let Some(&again) = self.cycle.first() else { return false };
        let mut steps = self.states().zip(self.states().skip(1).chain([again]));
        self.states().next() == Some(start)
            && steps.all(|(from, to)| model.successors(from).contains(&to))
    }

    /// Whether its cycle satisfies every constraint.
    pub fn is_fair(&self, kripke: &Kripke) -> bool {
        kripke.fairness().violated_by(kripke.model(), &self.cycle).is_none()
    }
}

/// Writes the same infinite sequence with the shortest stem and cycle.
pub(crate) fn minimise_lasso<T: PartialEq>(stem: &mut Vec<T>, cycle: &mut Vec<T>) {
    let length = cycle.len();
    let repeats = |&period: &usize| {
        length.is_multiple_of(period) && cycle[period..] == cycle[..length - period]
    };
    let period = (1..length).find(repeats).unwrap_or(length);
    cycle.truncate(period);
    // Where the stem ends as the cycle does, the cycle can start that much earlier.
    let pairs = stem.iter().rev().zip(cycle.iter().rev().cycle());
    let shared = pairs.take_while(|(a, b)| a == b).count();
    stem.truncate(stem.len() - shared);
    cycle.rotate_right(shared % period.max(1));
}
