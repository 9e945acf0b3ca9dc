//! A model from the states that are left in a tableau.
//!
//! One state may need different successors to fulfil different eventualities. So a state of the model
//! is one of the tableau with its atoms and the eventuality that it pursues, and those take turns.
//! Invariant: along an edge that carries the pursued eventuality, its rank falls. So each pursuit
//! ends on every path, and an eventuality that is put off gets its turn.

use super::{Tableau, spend};
use crate::{Candidate, Error};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_logic::{Node, StateId};

/// The steps charged for an edge and for each atom at its end, so that they bound the memory too.
const EDGE_STEPS: usize = 300;

impl Tableau<'_> {
    /// The first eventuality that `state` puts off, from number `turn` on and round again.
    fn pursuit(&self, state: usize, turn: usize) -> Option<usize> {
        let mut turns = (turn..self.ranks.len()).chain(0..turn.min(self.ranks.len()));
        turns.find(|&turn| self.states[state].demands.puts_off(self.ranks[turn].0))
    }

    /// A model of a satisfiable formula.
    pub fn model(&self) -> Result<Candidate, Error> {
        let table = self.form.table();
        let best = |prestate: usize, pursued: Option<usize>| {
            let ranks =
                |state: usize| self.ranks.iter().map(move |(_, ranks)| u64::from(ranks[state]));
            let distance = |&&(state, _): &&(usize, _)| {
                (pursued.map(|turn| self.ranks[turn].1[state]), ranks(state).sum::<u64>())
            };
            let (state, formulas) =
                self.alive(prestate).min_by_key(distance).expect("a state's prestates have states");
            let atom = |bit| match table.node(table.id(bit)?) {
                Node::Atom(symbol) => Some(table.name(symbol).to_owned()),
                _ => None,
            };
            (*state, Vec::from_iter(formulas.ones().filter_map(atom)))
        };
        let (start, atoms) = best(0, None);
        let mut states = IndexSet::<_, FxBuildHasher>::default();
        states.insert((start, atoms, self.pursuit(start, 0)));
        let mut model = Candidate::default();
        while let Some((state, atoms, pursued)) = states.get_index(model.state_count()).cloned() {
            let mut row = Vec::new();
            for &(own, prestate) in &self.states[state].successors {
                let carried = pursued.filter(|&turn| self.carries(self.ranks[turn].0, own));
                let (next, atoms) = best(prestate, carried);
                let compared = self.prestates[prestate].len() * self.ranks.len();
                spend(compared + EDGE_STEPS * (1 + atoms.len()))?;
                let turn = carried.or(pursued.map(|turn| turn + 1)).unwrap_or(0);
                row.push(states.insert_full((next, atoms, self.pursuit(next, turn))).0 as StateId);
            }
            model.labels.push(atoms);
            model.successors.push(row);
        }
        Ok(model)
    }
}
