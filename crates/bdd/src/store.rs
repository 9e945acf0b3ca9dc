//! What a heap keeps, and when it collects garbage and sifts.
//!
//! Both happen only between operations. One that makes too many nodes is given up, and is started again
//! afterwards; its results so far are kept, so the computed table takes it quickly back to where it was.
//!
//! Sifting costs far more than collecting, and may gain nothing. So it waits until the other work since
//! the last time is a multiple of what it will cost, and that multiple grows while it gains little.

use crate::manager::STEP_WORK;
use crate::{Bdd, BddManager, Handle, Projection, Result, Var};
use rustc_hash::FxHashMap;
use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};
use unfold_logic::budget::{self, Budget, Exceeded};

/// The nodes at the first collection, and how many times the live ones there may be at a later one.
const FIRST_COLLECTION: usize = 1 << 15;
const GROWTH: usize = 3;

/// Beyond that, there is room for a node for every so many steps taken, up to the second.
const STEPS_PER_NODE: usize = 4;
const EARNED_NODES: usize = 1 << 20;

/// Sifting takes about a step for each node and level, and is cut short past so many levels.
const SIFTED_LEVELS: usize = 200;

/// See [`Store::patience`]. It does not wait once the diagrams have grown [`EXPLOSION`] times.
const FIRST_PATIENCE: usize = 4;
const MOST_PATIENCE: usize = 64;
const EXPLOSION: usize = 8;

/// Variables, each with its new name unless it is quantified.
type Changes = Arc<[(Var, Option<Var>)]>;

/// A projection in the present order: the lowest position that it changes, and the images from there on.
type Images = (Var, Vec<Option<Var>>);

pub struct Store {
    /// Its variables are positions in the order.
    pub manager: BddManager,
    roots: Vec<Arc<AtomicU32>>,
    /// The position of each variable, and the variable at each position.
    pub positions: Vec<Var>,
    pub order: Vec<Var>,
    /// Whether each variable is the first of its block, which is the highest.
    pub opens_block: Vec<bool>,
    pub projections: Vec<(Changes, Option<Images>)>,
    pub known_projections: FxHashMap<Changes, Projection>,
    /// How often the order has changed.
    pub orders: usize,
    /// The nodes in use at the last collection.
    pub live: usize,
    /// The nodes at the next collection.
    pub threshold: usize,
    /// The manager's steps after the last sifting, and the nodes then.
    sifted: (usize, usize),
    /// Sifting waits for so many eighths of its cost in other work.
    patience: usize,
}

impl Default for Store {
    fn default() -> Self {
        let mut manager = BddManager::new();
        manager.doubling_work = 1;
        Self {
            manager,
            roots: Vec::new(),
            positions: Vec::new(),
            order: Vec::new(),
            opens_block: Vec::new(),
            projections: Vec::new(),
            known_projections: FxHashMap::default(),
            orders: 0,
            live: 0,
            threshold: FIRST_COLLECTION,
            sifted: (0, 0),
            patience: FIRST_PATIENCE,
        }
    }
}

impl Store {
    pub fn handle(&mut self, f: Bdd) -> Handle {
        if f.is_constant() {
            return Handle::constant(f == Bdd::TRUE);
        } else if self.roots.len() == self.roots.capacity() {
            self.roots.retain(|root| Arc::strong_count(root) > 1);
            self.roots.reserve(self.roots.len() + 64);
        }
        let root = Arc::new(AtomicU32::new(f.0));
        self.roots.push(Arc::clone(&root));
        Handle { root: Some(root), is_positive: true }
    }

    /// Lets `change` move the nodes. It is given those that are in use, to update.
    pub fn with_roots(&mut self, change: impl FnOnce(&mut Self, &mut [Bdd])) {
        self.roots.retain(|root| Arc::strong_count(root) > 1);
        let mut roots = Vec::from_iter(self.roots.iter().map(|root| Bdd(root.load(Relaxed))));
        roots.extend(self.manager.frames.drain(..).filter_map(|frame| frame.partial()));
        change(self, &mut roots);
        self.roots.iter().zip(roots).for_each(|(root, moved)| root.store(moved.0, Relaxed));
    }

    pub fn set_order(&mut self, order: Vec<Var>) {
        order.iter().zip(0..).for_each(|(&var, position)| self.positions[var as usize] = position);
        self.order = order;
        self.orders += 1;
        self.projections.iter_mut().for_each(|projection| projection.1 = None);
    }

    /// The positions of each block, lowest first.
    pub fn blocks(&self) -> Vec<Range<Var>> {
        let ends = self.order.iter().zip(1..).filter(|(var, _)| self.opens_block[**var as usize]);
        ends.scan(0, |start, (_, end)| Some(std::mem::replace(start, end)..end)).collect()
    }

    pub fn sift(&mut self, roots: &mut [Bdd], effort: usize) {
        let (blocks, before) = (self.blocks(), self.manager.nodes.len());
        let moved = self.manager.sift(roots, &blocks, effort);
        self.set_order(moved.into_iter().map(|old| self.order[old as usize]).collect());
        let after = self.manager.nodes.len();
        self.sifted = (self.manager.steps, after);
        self.patience = match after * 100 / before {
            ..50 => self.patience / 4,
            50..75 => self.patience / 2,
            75..88 => self.patience * 2,
            _ => self.patience * 4,
        }
        .clamp(1, MOST_PATIENCE);
    }

    /// Collects the garbage, and sifts if that is due.
    pub fn make_room(&mut self) -> Result<()> {
        let most = Budget::current().nodes;
        self.with_roots(|store, roots| {
            store.manager.collect(roots, |level| level);
            let (live, other) = (store.manager.nodes.len(), store.manager.steps - store.sifted.0);
            let cost = live.saturating_mul(store.order.len().min(SIFTED_LEVELS));
            // A diagram that grows this fast is not going to fit.
            let explodes = live > EXPLOSION * store.sifted.1.max(FIRST_COLLECTION / 8);
            // Half a pass leaves the order worse for what follows than none.
            let is_affordable = live <= most / 4 && (cost as u64) < budget::work_left() / STEP_WORK;
            if is_affordable && (explodes || other / store.patience >= cost / 8) {
                store.sift(roots, cost.saturating_mul(2));
            }
        });
        let live = self.manager.nodes.len();
        self.live = live;
        // More work has earned larger tables, in which fewer results are lost.
        let earned = (self.manager.steps / STEPS_PER_NODE).min(EARNED_NODES);
        self.threshold =
            (GROWTH * live).max(FIRST_COLLECTION).max(earned).next_power_of_two().min(most);
        if live > most / 4 * 3 { Err(Exceeded::Nodes) } else { Ok(()) }
    }
}
