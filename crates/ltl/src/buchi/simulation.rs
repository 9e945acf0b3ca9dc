//! Reduction by direct simulation (Somenzi and Bloem, 2000; Etessami and Holzmann, 2000).
//!
//! A state *simulates* another if it can answer each of its edges, on each letter, with one that
//! leaves no more pending and whose target simulates the other's. It then accepts every word that
//! the other does. So states that simulate each other are merged, and an edge loses the letters on
//! which its state has a better one.

use super::explicit::{Edge, Explicit};
use crate::error::{Result, allow_bytes, spend};
use unfold_bdd::{Bdd, BddManager};

/// The work of comparing two edges, or of looking at a pair of states.
const COMPARISON_WORK: u64 = 2;

/// For each state, which states simulate it.
struct Simulation(Vec<Vec<bool>>);

impl Simulation {
    /// The greatest simulation. Invariant: the relation includes it, and only shrinks.
    fn of(automaton: &Explicit, bdds: &mut BddManager) -> Result<Self> {
        let states = &automaton.states;
        spend(states.len(), states.len() as u64 * COMPARISON_WORK)?;
        allow_bytes(states.len().saturating_pow(2))?;
        let mut relation = Self(vec![vec![true; states.len()]; states.len()]);
        let mut changed = true;
        while std::mem::take(&mut changed) {
            // Later states first, since most edges lead that way.
            for (weak, state) in states.iter().enumerate().rev() {
                spend(states.len(), COMPARISON_WORK)?;
                for (strong, other) in states.iter().enumerate() {
                    let mut edges = state.edges.iter();
                    while relation.0[weak][strong]
                        && let Some(&(edge, letters)) = edges.next()
                    {
                        let answers = |answer| relation.dominates(answer, edge);
                        if unanswered(letters, &other.edges, answers, bdds)? != Bdd::FALSE {
                            (relation.0[weak][strong], changed) = (false, true);
                        }
                    }
                }
            }
        }
        Ok(relation)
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

/// Those of `letters` on which none of `edges` is taken that `answers`.
fn unanswered(
    mut letters: Bdd,
    edges: &[(Edge, Bdd)],
    answers: impl Fn(Edge) -> bool,
    bdds: &mut BddManager,
) -> Result<Bdd> {
    spend(edges.len(), COMPARISON_WORK)?;
    for &(_, guard) in edges.iter().filter(|&&(edge, _)| answers(edge)) {
        bdds.spend(1)?;
        letters = bdds.and(letters, !guard)?;
        if letters == Bdd::FALSE {
            break;
        }
    }
    Ok(letters)
}

/// An automaton for the same words, which simulation reduces no further.
pub fn reduced(mut automaton: Explicit, bdds: &mut BddManager) -> Result<Explicit> {
    loop {
        let simulation = Simulation::of(&automaton, bdds)?;
        let mut is_pruned = false;
        for state in &mut automaton.states {
            let edges = state.edges.clone();
            for (edge, letters) in &mut state.edges {
                // Only strictly better edges count, so each letter keeps its best ones.
                let is_better = |other| {
                    simulation.dominates(other, *edge) && !simulation.dominates(*edge, other)
                };
                let kept = unanswered(*letters, &edges, is_better, bdds)?;
                is_pruned |= std::mem::replace(letters, kept) != kept;
            }
        }
        let count = automaton.states.len();
        let images = Vec::from_iter((0..count).map(|state| simulation.representative(state)));
        automaton = automaton.redirected(bdds, |state| Some(images[state]))?;
        if !is_pruned && automaton.states.len() == count {
            return Ok(automaton);
        }
    }
}
