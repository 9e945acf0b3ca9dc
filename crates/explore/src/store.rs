//! States, packed into words and numbered in the order in which they are found.

use hashbrown::HashTable;
use hashbrown::hash_table::Entry;
use std::hash::Hasher;
use unfold_logic::StateId;

/// Rows of words, all of one length.
#[derive(Default)]
pub struct Packed {
    pub width: usize,
    words: Vec<u64>,
}

impl Packed {
    pub fn count(&self) -> usize {
        self.words.len() / self.width.max(1)
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.words[..])
    }

    #[inline]
    pub fn get(&self, row: StateId) -> &[u64] {
        &self.words[row as usize * self.width..][..self.width]
    }
}

/// A set of rows of words.
pub struct Store {
    pub rows: Packed,
    numbers: HashTable<StateId>,
}

#[inline]
fn hash(row: &[u64]) -> u64 {
    let mut hasher = rustc_hash::FxHasher::default();
    // Folding the halves of each word spreads a change in its high bits, too.
    row.iter().for_each(|&word| hasher.write_u64(word ^ word >> 32));
    hasher.finish()
}

impl Store {
    pub fn new(width: usize) -> Self {
        Self { rows: Packed { width, words: Vec::new() }, numbers: HashTable::new() }
    }

    /// The table would grow by itself, but read the rows in random order and miss the cache.
    #[cold]
    fn grow(&mut self) {
        let rows = &self.rows;
        self.numbers = HashTable::with_capacity(2 * rows.count() + 1);
        for number in 0..rows.count() as StateId {
            self.numbers
                .insert_unique(hash(rows.get(number)), number, |&known| hash(rows.get(known)));
        }
    }

    /// The row's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[u64]) -> (StateId, bool) {
        if self.numbers.len() == self.numbers.capacity() {
            self.grow();
        }
        let (rows, count) = (&mut self.rows, self.numbers.len() as StateId);
        let is_row = |&known: &StateId| rows.get(known).iter().zip(row).all(|(a, b)| a == b);
        match self.numbers.entry(hash(row), is_row, |&known| hash(rows.get(known))) {
            Entry::Occupied(known) => (*known.get(), false),
            Entry::Vacant(vacant) => {
                vacant.insert(count);
                rows.words.extend(row);
                (count, true)
            }
        }
    }
}
