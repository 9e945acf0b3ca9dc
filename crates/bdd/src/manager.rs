//! The nodes, the two hash tables, and the count of work.
//!
//! Invariant: no node has equal children, no two nodes are equal, and a node's high edge is never
//! complemented. So each function has one [`Bdd`], and negation flips a bit. A node's index is higher
//! than those of its children.

use crate::apply::Frame;
use crate::{Bdd, Result, Var};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use unfold_logic::budget::{self, Exceeded};

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Node {
    /// One more than the variable; 0 for the constant.
    pub level: u32,
    pub low: Bdd,
    pub high: Bdd,
}

/// The size at which both hash tables start. It must be a power of two.
const INITIAL_SLOTS: usize = 256;

/// The computed table doubles while it has been given more results than this for each of its slots. While it
/// fits the processor's cache, two are enough.
const RESULTS_PER_CACHE_SLOT: usize = 32;

/// 32 MiB of computed table. It has more only beside a unique table of twice as many slots.
const CACHE_SLOTS: usize = 1 << 21;

/// The bits of a slot of the unique table that hold a node's index. The others hold a part of its hash,
/// so that a search passes most other nodes without fetching them.
const INDEX_MASK: u32 = (1 << 26) - 1;

/// The work of a step while the tables fit the processor's cache, and of making them.
pub(crate) const STEP_WORK: u64 = 24;
const SETUP_WORK: u64 = 1000;

/// Past this many slots in the two tables, a step misses that cache ever more often.
const CACHED_SLOTS: usize = 1 << 16;
/// What that adds to it, times the square of the doublings since, if no garbage is collected.
const DOUBLING_WORK: u64 = 5;

/// A slot of the unique table, with its half of a node.
const SLOT_BYTES: usize = 10;

/// Owns the nodes of a family of diagrams, and counts the work on them.
pub struct BddManager {
    pub(crate) nodes: Vec<Node>,
    /// The unique table, by linear probing, at most half full. 0 is a free slot.
    unique: Vec<u32>,
    /// The computed table: operation, operands and result. A collision overwrites. An empty slot
    /// reads `⊤ ∧ ⊤ = ⊤`, which is true.
    pub(crate) cache: Vec<[u32; 4]>,
    cached_results: usize,

    /// Results of a caller's operations, which are too costly to lose by a collision.
    pub(crate) memo: FxHashMap<(u32, Bdd, Bdd), Bdd>,
    pub(crate) frames: Vec<Frame>,
    /// Clear between walks.
    pub(crate) marks: FixedBitSet,
    /// Making more nodes than this fails with [`Exceeded::Nodes`].
    pub(crate) max_nodes: usize,
    pub(crate) steps: usize,
    max_steps: usize,
    pub(crate) work: u64,
    /// The work of a step that looks into the tables, at their present size.
    pub(crate) lookup_work: u64,
    pub(crate) doubling_work: u64,
}

/// Hashes three words. The multipliers are two of SplitMix64's constants, and the high bits of the
/// product are taken since they are best mixed.
#[inline(always)]
pub(crate) fn hash(a: u32, b: u32, c: u32) -> u32 {
    let mixed =
        (u64::from(b) << 32 | u64::from(c)) ^ u64::from(a).wrapping_mul(0x9e37_79b9_7f4a_7c15);
    ((mixed ^ mixed >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> 32) as u32
}

impl Default for BddManager {
    fn default() -> Self {
        Self::new()
    }
}

impl BddManager {
    pub fn new() -> Self {
        Self::with_effort(usize::MAX)
    }

    /// One for an attempt that is given up after `max_steps`, even if the question has work left.
    pub fn with_effort(max_steps: usize) -> Self {
        // If this fails, so does the first step.
        _ = budget::spend(SETUP_WORK);
        Self {
            nodes: vec![Node { level: 0, low: Bdd::TRUE, high: Bdd::TRUE }],
            unique: vec![0; INITIAL_SLOTS],
            cache: vec![[0; 4]; INITIAL_SLOTS],
            cached_results: 0,
            memo: FxHashMap::default(),
            frames: Vec::new(),
            marks: FixedBitSet::new(),
            max_nodes: INDEX_MASK as usize,
            steps: 0,
            max_steps,
            work: 0,
            lookup_work: STEP_WORK,
            doubling_work: DOUBLING_WORK,
        }
    }

    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Counts work, also that which callers do outside the diagrams.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<()> {
        self.spend_at(steps, STEP_WORK)
    }

    #[inline]
    pub(crate) fn spend_at(&mut self, steps: usize, work_each: u64) -> Result<()> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps >= self.max_steps && self.max_steps < usize::MAX {
            return Err(Exceeded::Work);
        }
        let work = (steps as u64).saturating_mul(work_each);
        self.work = self.work.saturating_add(work);
        budget::spend(work)
    }

    fn tables_have_grown(&mut self) {
        let doublings = ((self.unique.len() + self.cache.len()) / CACHED_SLOTS).max(1).ilog2();
        self.lookup_work = STEP_WORK + self.doubling_work * u64::from(doublings.pow(2));
    }

    pub fn variable(&mut self, var: Var) -> Result<Bdd> {
        self.node(var + 1, Bdd::FALSE, Bdd::TRUE)
    }

    pub fn cube(&mut self, cube: &[(Var, bool)]) -> Result<Bdd> {
        cube.iter().rev().try_fold(Bdd::TRUE, |rest, &(var, value)| match value {
            true => self.node(var + 1, Bdd::FALSE, rest),
            false => self.node(var + 1, rest, Bdd::FALSE),
        })
    }

    /// The highest variable with the cofactors for false and true, unless `f` is constant.
    pub fn branch(&self, f: Bdd) -> Option<(Var, Bdd, Bdd)> {
        let level = self.level(f);
        let (low, high) = self.cofactors_at(f, level);
        Some((level.checked_sub(1)?, low, high))
    }

    #[inline(always)]
    pub(crate) fn level(&self, f: Bdd) -> u32 {
        self.nodes[f.index()].level
    }

    /// `f` with the variable at `level` false, and true. `f` must have no higher variable.
    #[inline(always)]
    pub(crate) fn cofactors_at(&self, f: Bdd, level: u32) -> (Bdd, Bdd) {
        let node = self.nodes[f.index()];
        let sign = f.0 & 1;
        if node.level == level { (Bdd(node.low.0 ^ sign), Bdd(node.high.0 ^ sign)) } else { (f, f) }
    }

    /// The one node with these children, which must be below `level`.
    #[inline(always)]
    pub(crate) fn node(&mut self, level: u32, low: Bdd, high: Bdd) -> Result<Bdd> {
        if low == high {
            return Ok(low);
        }
        // A complement on the high edge moves to the edge that points at the node.
        let sign = high.0 & 1;
        let node = Node { level, low: Bdd(low.0 ^ sign), high: Bdd(high.0 ^ sign) };
        let hash = hash(level, node.low.0, node.high.0);
        let (tag, mask) = (hash & !INDEX_MASK, self.unique.len() - 1);
        let mut at = hash as usize & mask;
        while self.unique[at] != 0 {
            let index = self.unique[at] ^ tag;
            if index <= INDEX_MASK && self.nodes[index as usize] == node {
                return Ok(Bdd(index << 1 | sign));
            }
            at = (at + 1) & mask;
        }
        let index = self.nodes.len();
        if index >= self.max_nodes {
            return Err(Exceeded::Nodes);
        } else if 2 * index > mask && 2 * self.unique.len() * SLOT_BYTES > budget::bytes_left() {
            return Err(Exceeded::Bytes);
        }
        self.unique[at] = tag | index as u32;
        self.nodes.push(node);
        if 2 * index > mask {
            self.rehash(2 * self.unique.len());
        }
        Ok(Bdd((index as u32) << 1 | sign))
    }

    pub(crate) fn unique_slots(&self) -> usize {
        self.unique.len()
    }

    /// Makes the unique table anew, with this many slots.
    #[cold]
    pub(crate) fn rehash(&mut self, slots: usize) {
        if slots == self.unique.len() {
            self.unique.fill(0);
        } else {
            // The old table goes first: both may not fit.
            self.unique = Vec::new();
            self.unique = vec![0; slots];
            self.nodes.reserve_exact((slots / 2 + 1).saturating_sub(self.nodes.len()));
            self.tables_have_grown();
        }
        for (node, index) in self.nodes.iter().zip(0..).skip(1) {
            let hash = hash(node.level, node.low.0, node.high.0);
            let mut at = hash as usize & (slots - 1);
            while self.unique[at] != 0 {
                at = (at + 1) & (slots - 1);
            }
            self.unique[at] = hash & !INDEX_MASK | index;
        }
    }

    /// Notes that so many results have gone into the computed table, which may then grow.
    pub(crate) fn count_results(&mut self, count: usize) {
        let size = self.cache.len();
        self.cached_results = self.cached_results.saturating_add(count);
        if self.cached_results > size * if size < CACHED_SLOTS { 2 } else { RESULTS_PER_CACHE_SLOT }
            && size < CACHE_SLOTS.max(self.unique.len() / 4)
        {
            // An entry's slot in the doubled table is one of its two copies, so none is lost.
            self.cache.extend_from_within(..);
            self.tables_have_grown();
        }
    }
}
