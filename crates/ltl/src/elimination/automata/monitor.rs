//! The minimal deterministic automaton of a safety property, called its *monitor*.
//!
//! It reads a word for as long as some continuation satisfies the property. A prefix on which it
//! has no edge to take is *bad*. It comes from the automaton of model checking by the subset
//! construction and Moore's minimisation, which is exact because nothing is ever pending.

use super::Uncovered;
use super::alphabet::{ATOMS, Letter, Letters};
use crate::automaton::Automaton;
use crate::buchi::explicit::{Edge, Explicit, UNMERGED_STATES};
use crate::error::spend;
use crate::terms::Terms;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use unfold_logic::Formula;

/// A set of a monitor's states, with a bit for each.
pub type States = u64;

/// How many states the subset construction may make.
const MAX_SUBSETS: usize = 1000;

/// States are numbered breadth first, so two formulas with the same atoms in the same order are
/// initially equivalent just if their monitors are equal.
#[derive(PartialEq)]
pub struct Monitor {
    /// The letter of all its atoms.
    pub full: Letter,
    /// For each state, its targets with their letters. State 0 is initial, if there is any.
    pub edges: Vec<Vec<(usize, Letters)>>,
}

/// For each state, the target on each letter.
type Table = Vec<Vec<Option<usize>>>;

impl Monitor {
    /// The monitor of `formula` or, if not `positive`, of its negation.
    pub fn new(formula: &Formula, positive: bool) -> Result<Self, Uncovered> {
        let atoms = formula.table().names().len();
        if atoms > ATOMS {
            return Err(Uncovered::Atoms);
        }
        let mut terms = Terms::new();
        let explicit = Automaton::new(formula, positive)
            .and_then(|mut automaton| {
                Explicit::explore(&mut automaton, &mut terms, UNMERGED_STATES)
            })
            .map_err(|_| Uncovered::States)?;
        if explicit.states.iter().flat_map(|state| &state.edges).any(|(edge, _)| edge.pending != 0)
        {
            return Err(Uncovered::Liveness);
        }
        let full = ((1u32 << atoms) - 1) as Letter;
        let table = minimised(&determinised(&explicit, &terms, full)?);
        if table.len() > States::BITS as usize {
            return Err(Uncovered::States);
        }
        let guarded = |row: &Vec<Option<usize>>| {
            let mut edges = IndexMap::<usize, Letters, FxBuildHasher>::default();
            for (letter, target) in
                (0..=full).zip(row).filter_map(|(letter, to)| Some((letter, (*to)?)))
            {
                let guard = edges.entry(target).or_insert(Letters::NONE);
                *guard = *guard | Letters::cube(letter, full);
            }
            Vec::from_iter(edges)
        };
        Ok(Self { full, edges: table.iter().map(guarded).collect() })
    }

    /// The letters on which `state` has no edge.
    pub fn bad_letters(&self, state: usize) -> Letters {
        self.edges[state].iter().fold(Letters::ALL, |bad, &(_, letters)| bad & !letters)
    }

    /// Where one of `letters` leads from one of `states`.
    pub fn image(&self, mut states: States, letters: Letters) -> States {
        let mut image = 0;
        while states != 0 {
            for &(target, guard) in &self.edges[states.trailing_zeros() as usize] {
                image |= States::from(guard.meets(letters)) << target;
            }
            states &= states - 1;
        }
        image
    }
}

fn determinised(automaton: &Explicit, terms: &Terms, full: Letter) -> Result<Table, Uncovered> {
    let tabulated = |&(edge, guard): &(Edge, _)| (edge.target, Letters::of_term(guard, terms));
    let states = automaton.states.iter().map(|state| state.edges.iter().map(tabulated).collect());
    let states: Vec<Vec<_>> = states.collect();
    let initial = automaton.states.first().map(|_| vec![0]);
    let mut subsets = IndexSet::<Vec<usize>, FxBuildHasher>::from_iter(initial);
    let mut table = Table::new();
    while let Some(subset) = subsets.get_index(table.len()).cloned() {
        let edges = Vec::from_iter(subset.iter().flat_map(|&state| &states[state]));
        let row = (0..=full).map(|letter| {
            let edges = edges.iter().filter(|(_, letters)| letters.contains(letter));
            let mut targets: Vec<usize> = edges.map(|(target, _)| *target).collect();
            targets.sort();
            targets.dedup();
            (!targets.is_empty()).then(|| subsets.insert_full(targets).0)
        });
        table.push(row.collect());
        if subsets.len() > MAX_SUBSETS || spend(edges.len(), 4 * u64::from(full)).is_err() {
            return Err(Uncovered::States);
        }
    }
    Ok(table)
}

/// All states start in one class, and each round splits the classes by where each letter leads.
/// Classes are numbered by their first members, so the initial state stays 0.
fn minimised(table: &Table) -> Table {
    let mut classes = vec![0; table.len()];
    loop {
        let mut rows = IndexSet::<Vec<Option<usize>>, FxBuildHasher>::default();
        let row =
            |row: &Vec<Option<usize>>| row.iter().map(|to| to.map(|to| classes[to])).collect();
        let refined: Vec<usize> = table.iter().map(|old| rows.insert_full(row(old)).0).collect();
        if refined == classes {
            return rows.into_iter().collect();
        }
        classes = refined;
    }
}
