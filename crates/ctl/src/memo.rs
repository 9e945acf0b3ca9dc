//! The prover's caches.

use rustc_hash::FxHashMap;
use std::hash::Hash;
use std::sync::{Arc, Mutex, PoisonError};
use unfold_logic::{Id, StateId};

/// How many numbers a [`Cache`] holds before it starts over: 128 MB.
const CACHED_NUMBERS: usize = 1 << 25;

/// Lists that cost a pass over the model, kept until they grow too many.
pub struct Cache<K>(Mutex<Lists<K>>);

struct Lists<K> {
    by_key: FxHashMap<K, Arc<[u32]>>,
    total_length: usize,
}

impl<K> Default for Cache<K> {
    fn default() -> Self {
        Self(Mutex::new(Lists { by_key: FxHashMap::default(), total_length: 0 }))
    }
}

impl<K: Hash + Eq> Cache<K> {
    pub fn get(&self, key: K, compute: impl FnOnce() -> Vec<u32>) -> Arc<[u32]> {
        let Lists { by_key, total_length } =
            &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner);
        if *total_length > CACHED_NUMBERS {
            by_key.clear();
            *total_length = 0;
        }
        let list = by_key.entry(key).or_insert_with(|| {
            let list = compute();
            *total_length += list.len();
            list.into()
        });
        Arc::clone(list)
    }
}

/// What the prover has worked out from the labels so far.
#[derive(Default)]
pub struct Memo {
    /// For an `F` or `U` subformula: each state's round.
    pub rounds: Cache<Id>,
    /// For a subformula: each state's strongly connected component among those where it does not hold.
    pub components: Cache<Id>,
    /// For an `EG` or `ER` subformula and a state: the walk from there.
    pub walks: Cache<(Id, StateId)>,
}
