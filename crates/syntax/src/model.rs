//! Kripke structures, stored flat so that a million states take little room.

use crate::names::Names;
use rustc_hash::FxHashSet;
use std::sync::OnceLock;

/// A state's number: its row's place in the table of successors.
pub type StateId = u32;

/// An atom's number in a [`Model`].
pub type AtomId = u32;

/// A list of numbers for each state.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Rows {
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Rows {
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        Self { ends: Vec::with_capacity(rows), items: Vec::with_capacity(items) }
    }

    /// Adds a row, without its repeats.
    #[inline]
    pub fn push(&mut self, row: &[u32]) {
        if row.len() <= 32 {
            for (at, &item) in row.iter().enumerate() {
                if row[..at].iter().all(|&earlier| earlier != item) {
                    self.items.push(item);
                }
            }
        } else if row.is_sorted_by(|a, b| a < b) {
            self.items.extend(row);
        } else {
            let mut seen = FxHashSet::default();
            self.items.extend(row.iter().filter(|&&item| seen.insert(item)));
        }
        self.ends.push(self.items.len() as u32);
    }

    #[inline]
    fn row(&self, index: u32) -> &[u32] {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.items[start as usize..self.ends[index as usize] as usize]
    }

    /// Calls `visit` with each item and its row.
    #[inline]
    fn for_each(&self, mut visit: impl FnMut(u32, u32)) {
        for index in 0..self.ends.len() as u32 {
            self.row(index).iter().for_each(|&item| visit(item, index));
        }
    }

    /// For each of `count` numbers, the rows that hold it.
    fn transposed(&self, count: usize) -> Self {
        // Writes that scatter over megabytes all miss the cache. Sorting into blocks first makes a
        // million states five times as fast.
        const BLOCK: u32 = 14;
        let mut blocked = Vec::new();
        if count >> BLOCK > 1 {
            let mut next =
                starts(self.items.iter().map(|item| item >> BLOCK), (count >> BLOCK) + 1);
            blocked = vec![(0, 0); self.items.len()];
            self.for_each(|item, row| blocked[advance(&mut next, item >> BLOCK)] = (item, row));
        }
        let mut items = vec![0; self.items.len()];
        let mut ends;
        if blocked.is_empty() {
            ends = starts(self.items.iter().copied(), count);
            self.for_each(|item, row| items[advance(&mut ends, item)] = row);
        } else {
            ends = starts(blocked.iter().map(|&(item, _)| item), count);
            blocked.iter().for_each(|&(item, row)| items[advance(&mut ends, item)] = row);
        }
        Self { ends, items }
    }
}

/// Where each of `count` keys would start if `keys` were sorted.
fn starts(keys: impl Iterator<Item = u32>, count: usize) -> Vec<u32> {
    let mut starts = vec![0u32; count];
    keys.for_each(|key| starts[key as usize] += 1);
    let mut total = 0;
    for start in &mut starts {
        total += std::mem::replace(start, total);
    }
    starts
}

/// Takes the next free place for `key`.
#[inline]
fn advance(next: &mut [u32], key: u32) -> usize {
    let place = next[key as usize];
    next[key as usize] = place + 1;
    place as usize
}

/// States, their successors and their atoms.
#[derive(Clone, Debug, Default)]
pub struct Model {
    states: Names,
    atoms: Names,
    successors: Rows,
    labels: Rows,
    predecessors: OnceLock<Rows>,
    labelled: OnceLock<Rows>,
}

impl Model {
    /// A model from rows of name, successors and atoms. Names must differ, and successors must be
    /// numbers of rows.
    #[doc(hidden)]
    pub fn from_rows(rows: impl IntoIterator<Item = (String, Vec<StateId>, Vec<String>)>) -> Self {
        let mut model = Self::default();
        for (name, successors, atoms) in rows {
            let atoms: Vec<_> = atoms.iter().map(|atom| model.atoms.insert(atom).0).collect();
            model.states.insert(&name);
            model.successors.push(&successors);
            model.labels.push(&atoms);
        }
        model
    }

    pub(crate) fn new(states: Names, atoms: Names, successors: Rows, labels: Rows) -> Self {
        Self { states, atoms, successors, labels, ..Self::default() }
    }

    pub(crate) fn state_names(&self) -> &Names {
        &self.states
    }

    pub(crate) fn atom_names(&self) -> &Names {
        &self.atoms
    }

    pub fn state_count(&self) -> usize {
        self.states.len()
    }

    pub fn edge_count(&self) -> usize {
        self.successors.items.len()
    }

    pub fn states(&self) -> std::ops::Range<StateId> {
        0..self.state_count() as StateId
    }

    /// The state with this name, unquoted.
    pub fn state(&self, name: &str) -> Option<StateId> {
        self.states.get(name)
    }

    pub fn name(&self, state: StateId) -> &str {
        self.states.name(state)
    }

    /// In the file's order, without repeats.
    #[inline]
    pub fn successors(&self, state: StateId) -> &[StateId] {
        self.successors.row(state)
    }

    #[inline]
    pub fn predecessors(&self, state: StateId) -> &[StateId] {
        self.predecessors.get_or_init(|| self.successors.transposed(self.state_count())).row(state)
    }

    /// The atoms that label some state.
    pub fn atoms(&self) -> std::ops::Range<AtomId> {
        0..self.atoms.len() as AtomId
    }

    pub fn atom(&self, name: &str) -> Option<AtomId> {
        self.atoms.get(name)
    }

    pub fn atom_name(&self, atom: AtomId) -> &str {
        self.atoms.name(atom)
    }

    /// The atoms that are true at `state`, in the file's order.
    #[inline]
    pub fn labels(&self, state: StateId) -> &[AtomId] {
        self.labels.row(state)
    }

    /// The states at which `atom` is true, in order.
    pub fn labelled(&self, atom: AtomId) -> &[StateId] {
        self.labelled.get_or_init(|| self.labels.transposed(self.atoms.len())).row(atom)
    }

    /// Whether the atom with this name is true at `state`.
    pub fn is_labelled(&self, state: StateId, atom: &str) -> bool {
        self.atom(atom).is_some_and(|atom| self.labels(state).contains(&atom))
    }

    /// The states that can be reached from `starts`, themselves included, nearest first.
    pub fn reachable(&self, starts: &[StateId]) -> Vec<StateId> {
        let mut seen = vec![false; self.state_count()];
        let mut is_new = |state: &&StateId| !std::mem::replace(&mut seen[**state as usize], true);
        let mut order: Vec<StateId> = starts.iter().filter(&mut is_new).copied().collect();
        let mut next = 0;
        while let Some(&state) = order.get(next) {
            order.extend(self.successors(state).iter().filter(&mut is_new));
            next += 1;
        }
        order
    }
}
