//! Acceptance conditions, as the set of untils that an edge puts off.
//!
//! A generalised Büchi automaton has an acceptance set for each until: the edges that do not put it
//! off. An edge here holds the complement, which is usually small. A cycle is accepting just if the
//! intersection of its edges' sets is empty. Sets are interned, so that an edge holds one in a word
//! however many untils there are.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The number of a set in [`PendingSets`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pending(u32);

impl Pending {
    pub const NONE: Self = Self(0);
    /// Every until: the neutral element of [`PendingSets::meet`]. It is not interned.
    pub const ALL: Self = Self(u32::MAX);
}

/// The cache of intersections is emptied at this size, to bound its memory.
const MAX_CACHED_MEETS: usize = 1 << 20;

pub struct PendingSets {
    sets: IndexSet<Vec<u32>, FxBuildHasher>,
    meets: FxHashMap<(Pending, Pending), Pending>,
}

impl Default for PendingSets {
    fn default() -> Self {
        Self { sets: IndexSet::from_iter([Vec::new()]), meets: FxHashMap::default() }
    }
}

impl PendingSets {
    /// `untils` are gates in ascending order.
    pub fn intern(&mut self, untils: Vec<u32>) -> Pending {
        Pending(self.sets.insert_full(untils).0 as u32)
    }

    pub fn untils(&self, pending: Pending) -> &[u32] {
        &self.sets[pending.0 as usize]
    }

    /// The intersection.
    #[inline]
    pub fn meet(&mut self, a: Pending, b: Pending) -> Pending {
        match (a, b) {
            (Pending::ALL, other) | (other, Pending::ALL) => other,
            (Pending::NONE, _) | (_, Pending::NONE) => Pending::NONE,
            _ if a == b => a,
            _ => self.intersect(a, b),
        }
    }

    fn intersect(&mut self, a: Pending, b: Pending) -> Pending {
        if let Some(&meet) = self.meets.get(&(a, b)) {
            return meet;
        }
        let common = self.untils(a).iter().filter(|until| self.untils(b).contains(until));
        let meet = self.intern(common.copied().collect());
        if self.meets.len() == MAX_CACHED_MEETS {
            self.meets.clear();
        }
        self.meets.insert((a, b), meet);
        meet
    }
}
