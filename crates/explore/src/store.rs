//! States, packed into words and numbered in the order in which they are found.

use unfold_logic::StateId;

/// Rows of words. All take the same room, which shorter ones fill with zeros.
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

    /// Whether a row is `other`, but for zeros at the end.
    #[inline]
    pub fn is(&self, row: StateId, other: &[u64]) -> bool {
        let own = self.get(row);
        let (head, tail) = own.split_at(other.len().min(own.len()));
        head.iter().zip(other).all(|(a, b)| a == b)
            && tail.iter().chain(&other[head.len()..]).all(|&word| word == 0)
    }

    /// Gives each row at least so many words, and some to spare if there are many rows to move.
    #[cold]
    fn widen(&mut self, least: usize) {
        let (old, count) = (self.width, self.count());
        self.width = least.max(if count > 1000 { old + old / 4 } else { 0 });
        self.words.resize(count * self.width, 0);
        for row in (0..count).rev() {
            self.words.copy_within(row * old..(row + 1) * old, row * self.width);
            self.words[row * self.width + old..(row + 1) * self.width].fill(0);
        }
    }

    #[inline]
    pub fn push(&mut self, row: &[u64]) {
        if row.len() > self.width {
            self.widen(row.len());
        }
        self.words.extend_from_slice(row);
        self.words.resize(self.words.len() + self.width - row.len(), 0);
    }
}

/// A set of rows of words: a hash table with linear probing.
///
/// An entry has a row's hash and its number, so the table grows without reading a row, and a search seldom
/// reads one that differs. A search spends most of its time waiting for memory, which [`Store::touch`] cuts.
pub struct Store {
    pub rows: Packed,
    /// The hash in the upper half, and the number plus 1 in the lower. 0 is free.
    entries: Vec<u64>,
    count: usize,
}

#[inline]
pub fn hash(row: &[u64]) -> u32 {
    const ODD: u64 = 0x9e37_79b9_7f4a_7c15;
    let mix = |hash: u64, word: &u64| {
        (hash ^ hash >> 29).wrapping_add(*word ^ *word >> 32).wrapping_mul(ODD)
    };
    // From the end, so that zeros there change nothing.
    (mix(row.iter().rev().fold(0, mix), &0) >> 32) as u32
}

impl Store {
    pub fn new(width: usize) -> Self {
        Self { rows: Packed { width, words: Vec::new() }, entries: vec![0; 16], count: 0 }
    }

    #[inline]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.entries.len() as u64) >> 32) as usize
    }

    #[cold]
    fn grow(&mut self) {
        let doubled = vec![0; 2 * self.entries.len()];
        for entry in
            std::mem::replace(&mut self.entries, doubled).into_iter().filter(|&own| own != 0)
        {
            let mut at = self.home((entry >> 32) as u32);
            while self.entries[at] != 0 {
                at = (at + 1) & (self.entries.len() - 1);
            }
            self.entries[at] = entry;
        }
    }

    /// Reads what inserting rows with these hashes will read. No read waits for another, so the processor
    /// fetches many at once.
    #[inline]
    pub fn touch(&self, hashes: &[u32]) {
        let entries = hashes.iter().map(|&hash| self.entries[self.home(hash)]);
        std::hint::black_box(entries.clone().fold(0, u64::wrapping_add));
        let known = entries
            .zip(hashes)
            .filter(|&(entry, &hash)| entry != 0 && (entry >> 32) as u32 == hash);
        std::hint::black_box(
            known.map(|(entry, _)| self.rows.get(entry as u32 - 1)[0]).fold(0, u64::wrapping_add),
        );
    }

    /// The row's number, and whether it is new.
    #[inline]
    pub fn insert(&mut self, row: &[u64]) -> (StateId, bool) {
        self.insert_hashed(row, hash(row))
    }

    #[inline]
    pub fn insert_hashed(&mut self, row: &[u64], hash: u32) -> (StateId, bool) {
        if self.count > self.entries.len() / 4 * 3 {
            self.grow();
        }
        let mut at = self.home(hash);
        while self.entries[at] != 0 {
            let (own, number) = ((self.entries[at] >> 32) as u32, self.entries[at] as u32 - 1);
            if own == hash && self.rows.is(number, row) {
                return (number, false);
            }
            at = (at + 1) & (self.entries.len() - 1);
        }
        self.count += 1;
        self.entries[at] = u64::from(hash) << 32 | self.count as u64;
        self.rows.push(row);
        (self.count as StateId - 1, true)
    }
}
