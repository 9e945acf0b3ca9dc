//! Lists of numbers, one for each state or atom, in one array (compressed sparse rows).

use rustc_hash::FxHashSet;
use std::ops::Range;

/// Up to this length, a row's repeats are found sooner by comparing all pairs than by hashing.
const SHORT_ROW: usize = 32;

/// [`Rows::transposed`] sorts into blocks of 2 to this power numbers, whose rows fit in the cache.
const BLOCK_BITS: u32 = 14;

/// With more items, sorting them into blocks would take too much memory.
const MOST_IN_BLOCKS: usize = 1 << 25;

/// Rows of numbers, without repeats within a row.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Rows {
    /// Where each row ends in `items`.
    ends: Vec<u32>,
    items: Vec<u32>,
}

impl Rows {
    /// No rows yet, and room for so many rows and items in all.
    pub fn with_capacity(rows: usize, items: usize) -> Self {
        Self { ends: Vec::with_capacity(rows), items: Vec::with_capacity(items) }
    }

    /// The rows that end at `ends` in `items`. No row may have a repeat.
    pub fn from_parts(ends: Vec<u32>, items: Vec<u32>) -> Self {
        assert_eq!(ends.last().map_or(0, |&end| end as usize), items.len());
        Self { ends, items }
    }

    /// Adds a row, without its repeats.
    #[inline]
    pub fn push(&mut self, row: &[u32]) {
        if row.len() <= SHORT_ROW {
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

    pub(crate) fn item_count(&self) -> usize {
        self.items.len()
    }

    /// Where a row's items stand among all items.
    #[inline]
    pub(crate) fn range(&self, index: u32) -> Range<usize> {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        start as usize..self.ends[index as usize] as usize
    }

    /// The numbers in one row.
    #[inline]
    pub fn row(&self, index: u32) -> &[u32] {
        &self.items[self.range(index)]
    }

    /// Calls `visit` with each item and its row.
    #[inline]
    fn for_each(&self, mut visit: impl FnMut(u32, u32)) {
        for index in 0..self.ends.len() as u32 {
            self.row(index).iter().for_each(|&item| visit(item, index));
        }
    }

    /// For each number below `count`, the rows that hold it, in ascending order.
    ///
    /// It is a counting sort. Writes that scatter over megabytes all miss the cache, so a large one
    /// sorts into blocks first, which makes a million states five times as fast.
    pub fn transposed(&self, count: usize) -> Self {
        let mut items = vec![0; self.items.len()];
        let blocks = (count >> BLOCK_BITS) + 1;
        if blocks <= 2 || items.len() > MOST_IN_BLOCKS {
            let mut ends = starts(self.items.iter().copied(), count);
            self.for_each(|item, row| items[advance(&mut ends, item)] = row);
            return Self { ends, items };
        }
        let mut next = starts(self.items.iter().map(|item| item >> BLOCK_BITS), blocks);
        let mut by_block = vec![(0, 0); self.items.len()];
        self.for_each(|item, row| by_block[advance(&mut next, item >> BLOCK_BITS)] = (item, row));
        let mut ends = starts(by_block.iter().map(|&(item, _)| item), count);
        by_block.iter().for_each(|&(item, row)| items[advance(&mut ends, item)] = row);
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

/// Takes the next free index for `key`. Once all are taken, each start has become its row's end.
#[inline]
fn advance(next: &mut [u32], key: u32) -> usize {
    let index = next[key as usize];
    next[key as usize] = index + 1;
    index as usize
}
