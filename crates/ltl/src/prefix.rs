//! The shortest bad prefix (the term is from Kupferman and Vardi, 2001), by a subset construction
//! along one word.
//!
//! Invariant: `states` holds the fair states of the tableau that the letters so far lead to. Some
//! word is accepted from every fair state, so the prefix is bad just when the set is empty. If a
//! set comes back at the start of the word's loop, the sets repeat and none is ever empty.

use crate::Timeline;
use crate::bdd::{Bdd, BddManager, Cube};
use crate::circuit::Circuit;
use crate::error::Result;
use crate::tableau::Tableau;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_logic::{Node, budget};

/// Reading this many atoms of a letter counts as one step.
const ATOMS_PER_STEP: usize = 4;

impl Timeline {
    /// The least number of letters after which no continuation satisfies the formula, or `None` if
    /// every prefix of the word has such a continuation.
    pub fn bad_prefix(&self) -> Result<Option<usize>> {
        if self.holds() { Ok(None) } else { budget::metered(|| self.follow_tableau()) }
    }

    fn follow_tableau(&self) -> Result<Option<usize>> {
        let table = self.formula().table();
        let atom_rows = table.iter().filter(|(_, node)| matches!(node, Node::Atom(_)));
        let atom_rows: Vec<_> = atom_rows.map(|(id, _)| id).collect();
        let mut bdds = BddManager::new();
        let mut tableau = Tableau::new(&Circuit::new(self.formula())?, &mut bdds)?;
        let fair = tableau.fair_states()?;
        let mut states = tableau.bdds.and(tableau.initial, fair)?;
        let mut successors = FxHashMap::default();
        let mut at_loop_start = FxHashSet::default();
        let mut position = 0;
        while states != Bdd::FALSE {
            if self.letter(position) == self.stem() && !at_loop_start.insert(states) {
                return Ok(None);
            }
            tableau.bdds.spend(1 + atom_rows.len() / ATOMS_PER_STEP)?;
            let atoms = tableau.atoms.iter();
            let letter: Cube =
                atoms.map(|&(at, var)| (var, self.value(atom_rows[at], position))).collect();
            let letter = tableau.bdds.cube(&letter)?;
            let key = (states, letter);
            states = match successors.get(&key) {
                Some(&next) => next,
                None => {
                    let moves = tableau.moves_along(letter)?;
                    let next = tableau.image(states, moves)?;
                    *successors.entry(key).or_insert(tableau.bdds.and(next, fair)?)
                }
            };
            position += 1;
        }
        Ok(Some(position))
    }
}
