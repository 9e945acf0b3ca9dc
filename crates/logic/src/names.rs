//! A set of names, numbered in order of insertion.
//!
//! Looking up successors is most of the work of reading a large model, and each look-up is a cache
//! miss. A name of up to seven bytes is therefore its own key, stored in its slot, which makes it
//! one miss where a map of strings has three.

use std::hash::BuildHasher;
use std::ops::Range;

/// How many names are fetched from memory together.
pub const BATCH: usize = 64;

/// What [`Names::get_batch`] gives for a name that is not in the set.
pub const ABSENT: u32 = u32::MAX;

/// The two halves of a key, then the name's number plus one; all zero when free.
type Slot = [u32; 3];

/// A set of names, each with a number.
#[derive(Clone, Debug)]
pub struct Names {
    /// All names, one after the other, and where each of them ends.
    text: String,
    ends: Vec<u32>,
    /// Open addressing: a power of two long, and at most half full.
    slots: Vec<Slot>,
    /// How many of the first names end in their own number, and so need no slot.
    numbered: usize,
}

/// A short name's bytes, with its length in the top byte; or a long name's hash.
#[derive(Clone, Copy, Default, PartialEq)]
struct Key(u64);

impl Key {
    /// The top byte of a long name's key. Such keys are equal also where hashes collide.
    const LONG: u64 = 0xFF << 56;

    #[inline]
    fn of(name: &str) -> Self {
        let bytes = name.as_bytes();
        let word = |at: usize| {
            u64::from(u32::from_le_bytes([bytes[at], bytes[at + 1], bytes[at + 2], bytes[at + 3]]))
        };
        let packed = match bytes.len() {
            0..4 => bytes.iter().rev().fold(0, |packed, &byte| packed << 8 | u64::from(byte)),
            length @ 4..8 => word(0) | word(length - 4) << (8 * (length - 4)),
            _ => return Self(rustc_hash::FxBuildHasher.hash_one(bytes) | Self::LONG),
        };
        Self(packed | (bytes.len() as u64) << 56)
    }

    /// The key of `text[span]`, for a short name in one load and without a branch on its length.
    #[inline(always)]
    fn at(text: &str, span: Range<usize>) -> Self {
        let length = span.end - span.start;
        match text.as_bytes()[span.start..].first_chunk() {
            Some(&bytes) if length < 8 => {
                Self(u64::from_le_bytes(bytes) & ((1 << (8 * length)) - 1) | (length as u64) << 56)
            }
            _ => Self::of(&text[span]),
        }
    }

    #[inline(always)]
    fn in_slot([low, high, _]: Slot) -> Self {
        Self(u64::from(high) << 32 | u64::from(low))
    }
}

impl Default for Names {
    fn default() -> Self {
        Self::with_capacity(0)
    }
}

impl Names {
    /// An empty set with room for `count` names.
    pub fn with_capacity(count: usize) -> Self {
        let slots = vec![[0; 3]; (2 * count).next_power_of_two().max(8)];
        Self { text: String::new(), ends: Vec::with_capacity(count), slots, numbered: 0 }
    }

    /// `s0`, `s1` and so on, for the prefix `s`, which must not end in a digit.
    pub fn numbered(prefix: &str, count: usize) -> Self {
        let mut names = Self { numbered: count, ..Self::default() };
        names.ends.reserve_exact(count);
        let mut digits = vec![b'0'];
        for _ in 0..count {
            names.text.push_str(prefix);
            names.text.extend(digits.iter().map(|&digit| char::from(digit)));
            names.ends.push(names.text.len() as u32);
            let kept = digits.iter().rposition(|&digit| digit != b'9');
            digits[kept.map_or(0, |at| at + 1)..].fill(b'0');
            match kept {
                Some(at) => digits[at] += 1,
                None => digits.insert(0, b'1'),
            }
        }
        names
    }

    fn get_numbered(&self, name: &str) -> Option<u32> {
        let digits = &name[name.trim_end_matches(|c: char| c.is_ascii_digit()).len()..];
        digits
            .parse()
            .ok()
            .filter(|&number| (number as usize) < self.numbered && self.name(number) == name)
    }

    /// The number of names.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there is no name.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The name with this number.
    #[inline]
    pub fn name(&self, number: u32) -> &str {
        let start = number.checked_sub(1).map_or(0, |before| self.ends[before as usize]);
        &self.text[start as usize..self.ends[number as usize] as usize]
    }

    /// The names, in the order of their numbers.
    pub fn iter(&self) -> impl Iterator<Item = &str> + Clone {
        (0..self.len() as u32).map(|number| self.name(number))
    }

    /// The slot at which the search for a key starts: Fibonacci hashing, twice, since names such as
    /// `s1`, `s2`, … differ in few bits.
    #[inline(always)]
    fn home(&self, key: Key) -> usize {
        const GOLDEN_RATIO: u64 = 0x9E37_79B9_7F4A_7C15;
        let mixed = key.0.wrapping_mul(GOLDEN_RATIO);
        ((mixed ^ mixed >> 32).wrapping_mul(GOLDEN_RATIO) >> 32) as usize & (self.slots.len() - 1)
    }

    /// The name's number, or else the free slot where it belongs.
    #[inline(always)]
    fn probe<'a>(&self, key: Key, name: impl Fn() -> &'a str) -> Result<u32, usize> {
        let mut at = self.home(key);
        loop {
            let slot = self.slots[at];
            let Some(number) = slot[2].checked_sub(1) else { return Err(at) };
            if Key::in_slot(slot) == key && (key.0 < Key::LONG || self.name(number) == name()) {
                return Ok(number);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
    }

    /// Loads the slots of the names at the first [`BATCH`] spans of `text` into the cache, all at
    /// once rather than each in its turn.
    #[inline(never)]
    pub fn prefetch(&self, text: &str, spans: impl Iterator<Item = Range<usize>>) {
        self.fetch(text, spans);
    }

    #[inline(always)]
    fn fetch(&self, text: &str, spans: impl Iterator<Item = Range<usize>>) -> [Key; BATCH] {
        let (mut keys, mut homes) = ([Key::default(); BATCH], [0; BATCH]);
        for ((key, home), span) in keys.iter_mut().zip(&mut homes).zip(spans) {
            *key = Key::at(text, span);
            *home = self.home(*key);
        }
        // Stable Rust has no portable prefetch, so each slot is really read.
        std::hint::black_box(homes.iter().fold(0, |sum, &home| sum ^ self.slots[home][2]));
        keys
    }

    /// Appends the number of the name at each of at most [`BATCH`] spans of `text`, or [`ABSENT`].
    #[inline(never)] // So that a browser can change to its optimised code between batches.
    pub fn get_batch(
        &self,
        text: &str,
        spans: impl Iterator<Item = Range<usize>> + Clone,
        numbers: &mut Vec<u32>,
    ) {
        let keys = self.fetch(text, spans.clone());
        let number = |(span, &key): (Range<usize>, _)| {
            self.probe(key, || &text[span.clone()]).unwrap_or(ABSENT)
        };
        numbers.extend(spans.zip(&keys).map(number));
    }

    /// The name's number.
    #[inline]
    pub fn get(&self, name: &str) -> Option<u32> {
        let found = self.probe(Key::of(name), || name).ok();
        if self.numbered == 0 { found } else { found.or_else(|| self.get_numbered(name)) }
    }

    /// Adds a name unless it is there. Gives its number, and whether it is new. It must not be one
    /// of [`Names::numbered`].
    pub fn insert(&mut self, name: &str) -> (u32, bool) {
        let key = Key::of(name);
        let at = match self.probe(key, || name) {
            Ok(number) => return (number, false),
            Err(at) => at,
        };
        self.text.push_str(name);
        self.ends.push(self.text.len() as u32);
        self.slots[at] = [key.0 as u32, (key.0 >> 32) as u32, self.len() as u32];
        if 2 * (self.len() - self.numbered) > self.slots.len() {
            self.grow();
        }
        (self.len() as u32 - 1, true)
    }

    fn grow(&mut self) {
        let larger = vec![[0; 3]; 2 * self.slots.len()];
        for slot in std::mem::replace(&mut self.slots, larger) {
            if let Some(number) = slot[2].checked_sub(1)
                && let Err(at) = self.probe(Key::in_slot(slot), || self.name(number))
            {
                self.slots[at] = slot;
            }
        }
    }
}
