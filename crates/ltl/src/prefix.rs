//! Shortest bad prefixes (the term is from Kupferman and Vardi, 2001), by a subset construction along one
//! word, or along all paths of a model.
//!
//! Invariant: a subset holds the fair states of the tableau that the letters so far lead to. Some
//! word is accepted from every fair state, so the prefix is bad just when the set is empty.

use crate::Timeline;
use crate::circuit::Circuit;
use crate::error::{Result, allow_bytes, spend};
use crate::tableau::Tableau;
use fixedbitset::FixedBitSet;
use rustc_hash::{FxHashMap, FxHashSet};
use unfold_bdd::{Bdd, BddManager, Cube};
use unfold_logic::{Formula, Kripke, Node, StateId, budget};

/// Reading this many atoms of a letter counts as one step.
const ATOMS_PER_STEP: usize = 4;

/// The work of following one edge of a model.
const EDGE_WORK: u64 = 4;

struct Subsets<'a> {
    tableau: Tableau<'a>,
    fair: Bdd,
    /// That of the empty prefix.
    initial: Bdd,
    /// By a subset and a letter.
    successors: FxHashMap<(Bdd, Bdd), Bdd>,
}

impl<'a> Subsets<'a> {
    fn new(formula: &Formula, bdds: &'a mut BddManager) -> Result<Self> {
        let mut tableau = Tableau::new(&Circuit::new(formula)?, bdds)?;
        let fair = tableau.fair_states()?;
        let initial = tableau.bdds.and(tableau.initial, fair)?;
        Ok(Self { tableau, fair, initial, successors: FxHashMap::default() })
    }

    /// The subset after one more letter. `is_true` takes an atom's index among the formula's names.
    fn after(&mut self, subset: Bdd, is_true: impl Fn(usize) -> bool) -> Result<Bdd> {
        let tableau = &mut self.tableau;
        tableau.bdds.spend(1 + tableau.atoms.len() / ATOMS_PER_STEP)?;
        let letter: Cube = tableau.atoms.iter().map(|&(at, var)| (var, is_true(at))).collect();
        let letter = tableau.bdds.cube(&letter)?;
        if let Some(&next) = self.successors.get(&(subset, letter)) {
            return Ok(next);
        }
        let moves = tableau.moves_along(letter)?;
        let next = tableau.image(subset, moves)?;
        Ok(*self.successors.entry((subset, letter)).or_insert(tableau.bdds.and(next, self.fair)?))
    }
}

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
        let mut subsets = Subsets::new(self.formula(), &mut bdds)?;
        let (mut subset, mut position) = (subsets.initial, 0);
        let mut at_loop_start = FxHashSet::default();
        while subset != Bdd::FALSE {
            // If a set comes back at the start of the loop, the sets repeat and none is ever empty.
            if self.letter(position) == self.stem() && !at_loop_start.insert(subset) {
                return Ok(None);
            }
            subset = subsets.after(subset, |atom| self.value(atom_rows[atom], position))?;
            position += 1;
        }
        Ok(Some(position))
    }
}

/// The model is at `state`, whose letter is about to be read in `subset`.
struct Visit {
    state: StateId,
    subset: Bdd,
    parent: Option<u32>,
}

/// A shortest path from an initial state whose letters are a bad prefix, if one has at `most` so many states.
pub(crate) fn shortest_bad_path(
    kripke: &Kripke,
    formula: &Formula,
    most: usize,
) -> Result<Option<Vec<StateId>>> {
    let (model, valuation, mut bdds) = (kripke.model(), kripke.valuation(), BddManager::new());
    let mut subsets = Subsets::new(formula, &mut bdds)?;
    let numbers = Vec::from_iter(formula.table().names().map(|name| valuation.number(name)));
    let first = |&state: &StateId| Visit { state, subset: subsets.initial, parent: None };
    let mut visits = Vec::from_iter(kripke.initial().iter().map(first));
    let mut successors = FxHashMap::<(Bdd, &[u32]), Bdd>::default();
    let mut seen = FxHashMap::<Bdd, FixedBitSet>::default();
    let mut level = 0..visits.len();
    for _ in 0..most {
        for at in level.clone() {
            let Visit { state, subset, .. } = visits[at];
            let atoms = valuation.atoms_at(state);
            let subset = match successors.get(&(subset, atoms)) {
                Some(&next) => next,
                None => {
                    let next = subsets.after(subset, |atom| atoms.contains(&numbers[atom]))?;
                    *successors.entry((subset, atoms)).or_insert(next)
                }
            };
            if subset == Bdd::FALSE {
                let parent = |visit: &&Visit| visit.parent.map(|at| &visits[at as usize]);
                let back = std::iter::successors(Some(&visits[at]), parent);
                let mut path = Vec::from_iter(back.map(|visit| visit.state));
                path.reverse();
                return Ok(Some(path));
            }
            let known = seen
                .entry(subset)
                .or_insert_with(|| FixedBitSet::with_capacity(model.state_count()));
            for &state in model.successors(state) {
                if !known.put(state as usize) {
                    visits.push(Visit { state, subset, parent: Some(at as u32) });
                }
            }
            spend(1 + model.successors(state).len(), EDGE_WORK)?;
            allow_bytes(size_of_val(&visits[..]) + seen.len() * model.state_count() / 8)?;
        }
        level = level.end..visits.len();
    }
    Ok(None)
}
