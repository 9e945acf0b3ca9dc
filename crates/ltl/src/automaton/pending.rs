//! Sets of untils that are put off, numbered so that an edge holds one in a word.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pending(u32);

impl Pending {
    pub const NONE: Self = Self(0);
    /// What is pending on every edge of a set without edges.
    pub const ALL: Self = Self(u32::MAX);
}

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
        if self.meets.len() == 1 << 20 {
            self.meets.clear();
        }
        self.meets.insert((a, b), meet);
        meet
    }
}
