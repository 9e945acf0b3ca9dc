//! Fairness constraints, and the cycles and states that they leave.
//!
//! A path is fair when it is infinite and satisfies every constraint. That depends only on the edges
//! that it takes infinitely often, which are strongly connected. [`Fairness::flaw`] judges such a set,
//! and [`FairComponents`] finds the largest fair ones.

mod assumption;
mod components;
mod constraint;

pub use assumption::{Assumption, Strength};
pub use components::{FairComponents, Part, Steps, Subgraph};
pub use constraint::{Constraint, Meeting};

use crate::{Model, StateId};
use fixedbitset::FixedBitSet;
use std::sync::{Arc, OnceLock};

const WORD: usize = u64::BITS as usize;

/// The constraints on one model, in the order written. With none, every path counts.
#[derive(Clone, Debug, Default)]
pub struct Fairness(Arc<Shared>);

#[derive(Debug, Default)]
struct Shared {
    constraints: Vec<Constraint>,
    /// The indices of the strong ones.
    strong: Vec<usize>,
    masks: OnceLock<Vec<Masks>>,
    fair_states: OnceLock<FixedBitSet>,
}

/// For one state and 64 of the strong constraints: those that it enables, and those that some edge
/// from it takes. With these, judging a component costs little more for many constraints than for one.
#[derive(Clone, Copy, Debug, Default)]
struct Masks {
    enabled: u64,
    taken: u64,
}

/// Why a path that takes just some edges infinitely often is not fair.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Flaw {
    /// No edge meets the unconditional or weak constraint with this index. So no part of them does.
    Misses(usize),
    /// They enable the strong constraints with these indices, and never take them. A part that avoids
    /// the enabling states may still be fair.
    Neglects(Vec<usize>),
}

impl FromIterator<Constraint> for Fairness {
    fn from_iter<I: IntoIterator<Item = Constraint>>(constraints: I) -> Self {
        let constraints = Vec::from_iter(constraints);
        let is_strong = |&index: &usize| constraints[index].strength() == Strength::Strong;
        let strong = (0..constraints.len()).filter(is_strong).collect();
        Self(Arc::new(Shared { constraints, strong, ..Shared::default() }))
    }
}

impl PartialEq for Fairness {
    fn eq(&self, other: &Self) -> bool {
        **self == **other
    }
}

impl std::ops::Deref for Fairness {
    type Target = [Constraint];

    fn deref(&self) -> &[Constraint] {
        &self.0.constraints
    }
}

fn bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

impl Fairness {
    /// How many of the constraints are strong.
    pub fn strong_count(&self) -> usize {
        self.0.strong.len()
    }

    /// These constraints, and then `more`.
    #[must_use]
    pub fn and(&self, more: impl IntoIterator<Item = Constraint>) -> Self {
        self.iter().cloned().chain(more).collect()
    }

    /// The same on a part of a larger model, in which `states` are those with a fair path.
    #[must_use]
    pub fn with_fair_states(&self, states: FixedBitSet) -> Self {
        let known = self.and([]);
        known.0.fair_states.get_or_init(|| states);
        known
    }

    fn masks(&self, model: &Model, state: StateId) -> &[Masks] {
        let words = self.strong_count().div_ceil(WORD);
        let all = self.0.masks.get_or_init(|| {
            let mut all = vec![Masks::default(); words * model.state_count()];
            for (number, &index) in self.0.strong.iter().enumerate() {
                for state in model.states() {
                    let masks = &mut all[state as usize * words + number / WORD];
                    masks.enabled |= u64::from(self[index].is_enabled(state)) << (number % WORD);
                    masks.taken |=
                        u64::from(self[index].is_taken_at(model, state)) << (number % WORD);
                }
            }
            all
        });
        &all[state as usize * words..][..words]
    }

    /// The indices of the strong constraints that `steps` enable and never take. A step is a state
    /// and the number of a successor.
    pub fn neglected(
        &self,
        model: &Model,
        steps: impl Iterator<Item = (StateId, usize)>,
    ) -> Vec<usize> {
        if self.0.strong.is_empty() {
            return Vec::new();
        }
        let index = |word: usize, bit: usize| self.0.strong[word * WORD + bit];
        let mut seen = vec![Masks::default(); self.strong_count().div_ceil(WORD)];
        for (state, nth) in steps {
            for (word, (seen, own)) in seen.iter_mut().zip(self.masks(model, state)).enumerate() {
                seen.enabled |= own.enabled;
                for bit in bits(own.taken & !seen.taken) {
                    seen.taken |= u64::from(self[index(word, bit)].takes(model, state, nth)) << bit;
                }
            }
        }
        let of_word = |(word, seen): (usize, &Masks)| {
            bits(seen.enabled & !seen.taken).map(move |bit| index(word, bit))
        };
        seen.iter().enumerate().flat_map(of_word).collect()
    }

    /// Why a path that takes just `steps` infinitely often is not fair, unless it is.
    pub fn flaw(
        &self,
        model: &Model,
        steps: impl Iterator<Item = (StateId, usize)> + Clone,
    ) -> Option<Flaw> {
        let is_missed = |constraint: &Constraint| {
            constraint.strength() != Strength::Strong
                && !steps.clone().any(|(from, nth)| constraint.has(model, from, nth))
        };
        self.iter().position(is_missed).map(Flaw::Misses).or_else(|| {
            Some(self.neglected(model, steps)).filter(|all| !all.is_empty()).map(Flaw::Neglects)
        })
    }

    /// Whether `state` enables one of the constraints with these indices.
    pub fn enables_any(&self, state: StateId, indices: &[usize]) -> bool {
        indices.iter().any(|&index| self[index].is_enabled(state))
    }

    /// The index of the first constraint that `cycle` does not satisfy.
    pub fn violated_by(&self, model: &Model, cycle: &[StateId]) -> Option<usize> {
        self.iter().position(|constraint| constraint.met_on(model, cycle).is_none())
    }

    /// The fair components among the states that pass `includes`.
    pub fn components(&self, model: &Model, includes: impl Fn(StateId) -> bool) -> FairComponents {
        FairComponents::new(model, self, model, includes, |_| false)
    }

    /// The states from which a fair path starts.
    pub(crate) fn fair_states(&self, model: &Model) -> &FixedBitSet {
        self.0.fair_states.get_or_init(|| self.components(model, |_| true).into_reaching())
    }

    /// How many constraints have been met, in order, after the edge from `from` to its successor
    /// number `nth`, if `met` had been before it.
    pub fn met_after(&self, model: &Model, from: StateId, nth: usize, met: u32) -> u32 {
        let awaited = self.iter().skip(met as usize);
        met + awaited.take_while(|constraint| constraint.has(model, from, nth)).count() as u32
    }
}
