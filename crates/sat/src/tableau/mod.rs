//! The tableau for CTL (Emerson and Halpern, 1985), built from the formula outwards.
//!
//! A *prestate* is a set of formulas that some state must satisfy. It expands into *states*, each one
//! way to do so, which say what they demand of their successors. A state has a prestate for each
//! `EX φ`, with φ and the operands of all its `AX`. An *eventuality* is an `F` or a `U`.
//!
//! States are then eliminated: those with a prestate that has none left, and those that can put off
//! an eventuality for ever. Invariant: no state is eliminated whose demands are true somewhere in a
//! model at which the eventualities that it puts off are not yet fulfilled. So if the formula's own
//! prestate has no state left, it has no model. Otherwise [`Tableau::model`] builds one.

mod expansion;
mod model;

use crate::Error;
use expansion::{Demands, expand};
use fixedbitset::FixedBitSet;
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_kernel::NormalForm;
use unfold_logic::{Ctl, Id, Quantifier, budget};

/// The work of a step, which is about one operation on 64 members of a set of formulas.
const STEP_WORK: u64 = 2;

/// What a new set is charged for each 64 members, so that the budget bounds the memory too.
const ALLOCATION_STEPS: usize = 16;

/// The rank of a state that cannot fulfil an eventuality.
const NEVER: u32 = u32::MAX;

fn spend(steps: usize) -> Result<(), Error> {
    Ok(budget::spend(steps as u64 * STEP_WORK)?)
}

/// Counts the making of this many sets of `form`'s subformulas.
fn allocate(sets: usize, form: &NormalForm) -> Result<(), Error> {
    spend(sets * (form.table().len().div_ceil(64) + ALLOCATION_STEPS / 4) * ALLOCATION_STEPS)
}

struct State {
    demands: Demands,
    /// The prestates, each with the operand of the `EX` that it is for.
    successors: Vec<(Option<Id>, usize)>,
    is_alive: bool,
}

pub struct Tableau<'a> {
    form: &'a NormalForm,
    /// The states of each prestate, with the formulas that are true there. Prestates share a state
    /// whatever its atoms are, since only its demands decide its fate. The first is the formula's.
    prestates: Vec<Vec<(usize, FixedBitSet)>>,
    states: Vec<State>,
    /// Each eventuality that some state puts off, with the states' ranks for it: within how many
    /// steps they can fulfil it.
    ranks: Vec<(Id, Vec<u32>)>,
}

impl<'a> Tableau<'a> {
    pub fn new(form: &'a NormalForm) -> Result<Self, Error> {
        let mut tableau =
            Self { form, prestates: Vec::new(), states: Vec::new(), ranks: Vec::new() };
        tableau.build()?;
        while tableau.eliminate()? {}
        Ok(tableau)
    }

    pub fn is_satisfiable(&self) -> bool {
        self.alive(0).next().is_some()
    }

    fn alive(&self, prestate: usize) -> impl Iterator<Item = &(usize, FixedBitSet)> {
        self.prestates[prestate].iter().filter(|&&(state, _)| self.states[state].is_alive)
    }

    fn build(&mut self) -> Result<(), Error> {
        let table = self.form.table();
        let mut prestates = IndexSet::<FixedBitSet, FxBuildHasher>::default();
        let mut known = IndexSet::<FixedBitSet, FxBuildHasher>::default();
        let mut root = FixedBitSet::with_capacity(table.len());
        root.insert(self.form.goal(true).index());
        prestates.insert(root);
        while let Some(prestate) = prestates.get_index(self.prestates.len()) {
            let mut states = Vec::new();
            for (demands, formulas) in expand(self.form, prestate)? {
                let (number, is_new) = known.insert_full(demands.bits().clone());
                states.push((number, formulas));
                if !is_new {
                    continue;
                }
                let mut wanted = Vec::from_iter(demands.of_some(table).map(Some));
                // Every state has a successor.
                wanted.extend(wanted.is_empty().then_some(None));
                allocate(wanted.len(), self.form)?;
                let successor = |own: Option<Id>| {
                    let mut set = FixedBitSet::with_capacity(table.len());
                    set.extend(demands.of_all(table).chain(own).map(Id::index));
                    (own, prestates.insert_full(set).0)
                };
                let successors = wanted.into_iter().map(successor).collect();
                self.states.push(State { demands, successors, is_alive: true });
            }
            self.prestates.push(states);
        }
        let is_put_off = |id: &Id| self.states.iter().any(|state| state.demands.puts_off(*id));
        spend(table.len().saturating_mul(self.states.len()))?;
        let eventualities = table.iter().map(|(id, _)| id).filter(is_put_off);
        self.ranks = eventualities.map(|id| (id, Vec::new())).collect();
        Ok(())
    }

    /// Whether the successor for `own` must help to fulfil `eventuality`.
    fn carries(&self, eventuality: Id, own: Option<Id>) -> bool {
        let quantifier = self.form.table().ctl(eventuality).and_then(Ctl::quantifier);
        quantifier == Some(Quantifier::All) || own == Some(eventuality)
    }

    /// The least fixpoint, a round for each rank. A state has rank 0 if it does not put the
    /// eventuality off, and rank r + 1 if each prestate that carries it has a state of rank r or less.
    fn rank(&self, eventuality: Id) -> Result<Vec<u32>, Error> {
        let first = |state: &State| if state.demands.puts_off(eventuality) { NEVER } else { 0 };
        let mut ranks = Vec::from_iter(self.states.iter().map(first));
        for round in 1.. {
            spend(self.size())?;
            let is_ready = |prestate| self.alive(prestate).any(|&(state, _)| ranks[state] != NEVER);
            let ready = Vec::from_iter((0..self.prestates.len()).map(is_ready));
            let mut is_done = true;
            for (state, rank) in self.states.iter().zip(&mut ranks) {
                let helps =
                    |&(own, next): &(_, usize)| ready[next] || !self.carries(eventuality, own);
                if *rank == NEVER && state.is_alive && state.successors.iter().all(helps) {
                    (*rank, is_done) = (round, false);
                }
            }
            if is_done {
                break;
            }
        }
        Ok(ranks)
    }

    /// The number of edges.
    fn size(&self) -> usize {
        let down = self.prestates.iter().map(Vec::len);
        down.chain(self.states.iter().map(|state| state.successors.len())).sum()
    }

    /// One pass of both rules, which tells whether it eliminated any state. After one that does
    /// not, the ranks are those among the states that are left.
    fn eliminate(&mut self) -> Result<bool, Error> {
        let count = |tableau: &Self| tableau.states.iter().filter(|state| state.is_alive).count();
        let before = count(self);
        spend(self.size())?;
        let has_state = |prestate| self.alive(prestate).next().is_some();
        let has_state = Vec::from_iter((0..self.prestates.len()).map(has_state));
        for state in &mut self.states {
            state.is_alive &= state.successors.iter().all(|&(_, prestate)| has_state[prestate]);
        }
        for at in 0..self.ranks.len() {
            let ranks = self.rank(self.ranks[at].0)?;
            self.states
                .iter_mut()
                .zip(&ranks)
                .for_each(|(state, &rank)| state.is_alive &= rank != NEVER);
            self.ranks[at].1 = ranks;
        }
        Ok(count(self) < before && self.is_satisfiable())
    }
}
