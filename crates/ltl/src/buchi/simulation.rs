//! Reduction by direct simulation (Somenzi and Bloem, 2000; Etessami and Holzmann, 2000).
//!
//! A state *simulates* another if it can answer each of its edges, on each letter, with one that
//! leaves no more pending and whose target simulates the other's. It then accepts every word that
//! the other does. So states that simulate each other are merged, and an edge loses the letters on
//! which its state has a better one.

use super::explicit::{Edge, Explicit, TOO_LARGE};
use crate::alphabet::Letters;
use crate::error::{Budget, Result};

/// For each state, which states simulate it.
struct Simulation(Vec<Vec<bool>>);

impl Simulation {
    /// The greatest simulation. Invariant: the relation includes it, and only shrinks.
    fn of(automaton: &Explicit, steps: &mut usize) -> Result<Self> {
        let states = &automaton.states;
        let mut relation = Self(vec![vec![true; states.len()]; states.len()]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Later states first, since most edges lead that way.
            for (weak, state) in states.iter().enumerate().rev() {
                for (strong, other) in states.iter().enumerate() {
                    let is_answered = |&(edge, letters): &(Edge, Letters)| {
                        *steps += other.edges.len();
                        letters.is_subset(relation.answered(edge, other.edges.iter()))
                    };
                    if relation.0[weak][strong] && !state.edges.iter().all(is_answered) {
                        relation.0[weak][strong] = false;
                        changed = true;
                    }
                }
                Budget::Steps.allow(*steps).map_err(|_| TOO_LARGE)?;
            }
        }
        Ok(relation)
    }

    /// The letters on which one of `answers` is at least as good as `edge`.
    fn answered<'a>(
        &self,
        edge: Edge,
        answers: impl Iterator<Item = &'a (Edge, Letters)>,
    ) -> Letters {
        answers
            .filter(|(answer, _)| self.dominates(*answer, edge))
            .fold(Letters::NONE, |all, &(_, letters)| all | letters)
    }

    /// The first state that simulates `state` and is simulated by it.
    fn representative(&self, state: usize) -> usize {
        (0..state).find(|&other| self.0[state][other] && self.0[other][state]).unwrap_or(state)
    }

    /// Whether `a` is at least as good as `b`.
    fn dominates(&self, a: Edge, b: Edge) -> bool {
        a.pending & !b.pending == 0 && self.0[b.target][a.target]
    }
}

/// An automaton for the same words, which simulation reduces no further. `steps` counts the work.
pub fn reduced(mut automaton: Explicit, steps: &mut usize) -> Result<Explicit> {
    loop {
        let simulation = Simulation::of(&automaton, steps)?;
        let mut is_pruned = false;
        for state in &mut automaton.states {
            let edges = state.edges.clone();
            *steps += edges.len() * edges.len();
            for (edge, letters) in &mut state.edges {
                // Only strictly better edges count, so each letter keeps its best ones.
                let others = edges.iter().filter(|(other, _)| !simulation.dominates(*edge, *other));
                let better = simulation.answered(*edge, others);
                is_pruned |= letters.meets(better);
                *letters = *letters & !better;
            }
        }
        let count = automaton.states.len();
        automaton = automaton.redirected(|state| Some(simulation.representative(state)));
        if !is_pruned && automaton.states.len() == count {
            return Ok(automaton);
        }
    }
}
