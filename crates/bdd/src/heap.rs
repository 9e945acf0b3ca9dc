//! Diagrams that outlive garbage collection and reordering.
//!
//! Both happen only between operations. One that makes too many nodes is given up, and is started again
//! afterwards; its results so far are kept, so the computed table takes it quickly back to where it was.
//!
//! Sifting costs far more than collecting, and may gain nothing. So it waits until the other work since
//! the last time is a multiple of what it will cost, and that multiple grows while it gains little.

use crate::manager::STEP_WORK;
use crate::{Bdd, BddManager, BigUint, Cube, Result, Var};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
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

/// See [`Inner::patience`]. It does not wait once the diagrams have grown [`EXPLOSION`] times.
const FIRST_PATIENCE: usize = 4;
const MOST_PATIENCE: usize = 64;
const EXPLOSION: usize = 8;

/// What a caller's own walk through a node costs, and any operation on handles.
const JOIN_STEPS: usize = 8;
const CALL_STEPS: usize = 2;

/// A function in a [`Heap`], which keeps it for as long as there is a clone. Equal functions are equal.
#[derive(Clone, Debug)]
pub struct Handle {
    /// `None` for a constant.
    root: Option<Arc<AtomicU32>>,
    is_positive: bool,
}

impl Handle {
    pub const TRUE: Self = Self::constant(true);
    pub const FALSE: Self = Self::constant(false);

    pub const fn constant(value: bool) -> Self {
        Self { root: None, is_positive: value }
    }

    pub fn is_true(&self) -> bool {
        self.root.is_none() && self.is_positive
    }

    pub fn is_false(&self) -> bool {
        self.root.is_none() && !self.is_positive
    }

    /// Itself if `positive`, and otherwise its negation.
    pub fn signed(&self, positive: bool) -> Self {
        Self { root: self.root.clone(), is_positive: self.is_positive == positive }
    }

    fn bdd(&self) -> Bdd {
        Bdd(self.root.as_ref().map_or(0, |root| root.load(Relaxed))).signed(self.is_positive)
    }
}

impl PartialEq for Handle {
    fn eq(&self, other: &Self) -> bool {
        self.bdd() == other.bdd()
    }
}

impl std::ops::Not for &Handle {
    type Output = Handle;

    fn not(self) -> Handle {
        self.signed(false)
    }
}

impl std::ops::Not for Handle {
    type Output = Self;

    fn not(self) -> Self {
        Self { is_positive: !self.is_positive, ..self }
    }
}

/// Which variables [`Heap::and_exists`] quantifies, and which it renames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Projection(u32);

/// Variables, each with its new name unless it is quantified.
type Changes = Arc<[(Var, Option<Var>)]>;

/// A projection in the present order: the lowest position that it changes, and the images from there on.
type Images = (Var, Vec<Option<Var>>);

struct Inner {
    /// Its variables are positions in the order.
    manager: BddManager,
    roots: Vec<Arc<AtomicU32>>,
    /// The position of each variable, and the variable at each position.
    positions: Vec<Var>,
    order: Vec<Var>,
    /// Whether each variable is the first of its block, which is the highest.
    opens_block: Vec<bool>,
    projections: Vec<(Changes, Option<Images>)>,
    known_projections: FxHashMap<Changes, Projection>,
    orders: usize,
    live: usize,
    /// The nodes at the next collection.
    threshold: usize,
    /// The manager's steps after the last sifting, and the nodes then.
    sifted: (usize, usize),
    /// Sifting waits for so many eighths of its cost in other work.
    patience: usize,
}

/// A manager with garbage collection and reordering. Variables come in blocks, which stay together.
///
/// ```
/// let heap = unfold_bdd::Heap::default();
/// let [p, q] = [heap.add_block(1), heap.add_block(1)];
/// let both = heap.and(&heap.variable(p)?, &heap.variable(q)?)?;
/// assert_eq!(heap.count(&!both, [p, q])?, 3u32.into());
/// # Ok::<(), unfold_logic::budget::Exceeded>(())
/// ```
pub struct Heap(RefCell<Inner>);

impl Default for Heap {
    fn default() -> Self {
        let mut manager = BddManager::new();
        manager.doubling_work = 1;
        Self(RefCell::new(Inner {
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
        }))
    }
}

impl Inner {
    fn handle(&mut self, f: Bdd) -> Handle {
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
    fn with_roots(&mut self, change: impl FnOnce(&mut Self, &mut [Bdd])) {
        self.roots.retain(|root| Arc::strong_count(root) > 1);
        let mut roots = Vec::from_iter(self.roots.iter().map(|root| Bdd(root.load(Relaxed))));
        roots.extend(self.manager.frames.drain(..).filter_map(|frame| frame.partial()));
        change(self, &mut roots);
        self.roots.iter().zip(roots).for_each(|(root, moved)| root.store(moved.0, Relaxed));
    }

    fn set_order(&mut self, order: Vec<Var>) {
        order.iter().zip(0..).for_each(|(&var, position)| self.positions[var as usize] = position);
        self.order = order;
        self.orders += 1;
        self.projections.iter_mut().for_each(|projection| projection.1 = None);
    }

    /// The positions of each block, lowest first.
    fn blocks(&self) -> Vec<Range<Var>> {
        let ends = self.order.iter().zip(1..).filter(|(var, _)| self.opens_block[**var as usize]);
        ends.scan(0, |start, (_, end)| Some(std::mem::replace(start, end)..end)).collect()
    }

    fn sift(&mut self, roots: &mut [Bdd], effort: usize) {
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
    fn make_room(&mut self) -> Result<()> {
        let most = Budget::current().nodes;
        self.with_roots(|inner, roots| {
            inner.manager.collect(roots, |level| level);
            let (live, other) = (inner.manager.nodes.len(), inner.manager.steps - inner.sifted.0);
            let cost = live.saturating_mul(inner.order.len().min(SIFTED_LEVELS));
            // A diagram that grows this fast is not going to fit.
            let explodes = live > EXPLOSION * inner.sifted.1.max(FIRST_COLLECTION / 8);
            // Half a pass leaves the order worse for what follows than none.
            let is_affordable = live <= most / 4 && (cost as u64) < budget::work_left() / STEP_WORK;
            if is_affordable && (explodes || other / inner.patience >= cost / 8) {
                inner.sift(roots, cost.saturating_mul(2));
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

impl Heap {
    /// Adds `width` variables above all others, and gives the first. It is the highest of them.
    pub fn add_block(&self, width: u32) -> Var {
        let inner = &mut *self.0.borrow_mut();
        let first = inner.order.len() as Var;
        inner.order.extend((first..first + width).rev());
        inner.positions.extend((first..first + width).rev());
        inner.opens_block.extend((0..width).map(|nth| nth == 0));
        first
    }

    /// Moves blocks that no diagram uses yet, each to just above that of another variable, which does not
    /// move. Both are given by their first variable.
    pub fn place(&self, places: &[(Var, Var)]) {
        let inner = &mut *self.0.borrow_mut();
        let (places, mut blocks) = (FxHashMap::from_iter(places.iter().copied()), inner.blocks());
        blocks.sort_by_key(|block| match places.get(&inner.order[block.end as usize - 1]) {
            Some(&below) => (inner.positions[below as usize], true),
            None => (block.end - 1, false),
        });
        let old = inner.order.clone();
        inner.set_order(blocks.into_iter().flatten().map(|at| old[at as usize]).collect());
        inner.with_roots(|Inner { manager, positions, .. }, roots| {
            manager.collect(roots, |level| positions[old[level as usize - 1] as usize] + 1);
        });
    }

    /// The work that it has drawn from budgets so far.
    pub fn work(&self) -> u64 {
        self.0.borrow().manager.work
    }

    /// The nodes in use at the last collection.
    pub fn live_nodes(&self) -> usize {
        self.0.borrow().live
    }

    pub fn variable_count(&self) -> usize {
        self.0.borrow().order.len()
    }

    /// A variable's place in the order; higher is nearer the root. It changes with reordering.
    pub fn position(&self, var: Var) -> u32 {
        self.0.borrow().positions[var as usize]
    }

    /// The variable at the root of `f`, unless it is constant.
    pub fn top(&self, f: &Handle) -> Option<Var> {
        let inner = self.0.borrow();
        Some(inner.order[inner.manager.branch(f.bdd())?.0 as usize])
    }

    /// How often the order has changed.
    pub fn orders(&self) -> usize {
        self.0.borrow().orders
    }

    /// The highest variable of two functions, and the cofactors of each for false and true.
    pub fn split(&self, both: [&Handle; 2]) -> Option<(Var, [[Handle; 2]; 2])> {
        let inner = &mut *self.0.borrow_mut();
        let level = inner.manager.level(both[0].bdd()).max(inner.manager.level(both[1].bdd()));
        let var = inner.order[level.checked_sub(1)? as usize];
        Some((
            var,
            both.map(|f| {
                <[Bdd; 2]>::from(inner.manager.cofactors_at(f.bdd(), level))
                    .map(|own| inner.handle(own))
            }),
        ))
    }

    /// The function with these cofactors.
    pub fn join(&self, var: Var, low: &Handle, high: &Handle) -> Result<Handle> {
        self.run(|Inner { manager, positions, .. }| {
            let (level, low, high) = (positions[var as usize] + 1, low.bdd(), high.bdd());
            manager.spend(JOIN_STEPS)?;
            match level > manager.level(low).max(manager.level(high)) {
                true => manager.node(level, low, high),
                false => manager.variable(level - 1).and_then(|own| manager.ite(own, high, low)),
            }
        })
    }

    /// Notes the result of a caller's operation, without keeping any of the three alive.
    pub fn remember(&self, name: u32, a: &Handle, b: &Handle, result: &Handle) {
        self.0.borrow_mut().manager.memo.insert((name, a.bdd(), b.bdd()), result.bdd());
    }

    pub fn recall(&self, name: u32, a: &Handle, b: &Handle) -> Option<Handle> {
        let inner = &mut *self.0.borrow_mut();
        let known = *inner.manager.memo.get(&(name, a.bdd(), b.bdd()))?;
        Some(inner.handle(known))
    }

    /// Drops all that is [remembered](Self::remember).
    pub fn forget(&self) {
        self.0.borrow_mut().manager.memo = FxHashMap::default();
    }

    /// Sifts now, whatever that costs.
    pub fn reorder(&self) {
        self.0.borrow_mut().with_roots(|inner, roots| {
            inner.manager.collect(roots, |level| level);
            inner.sift(roots, usize::MAX);
        });
    }

    fn run(&self, mut operation: impl FnMut(&mut Inner) -> Result<Bdd>) -> Result<Handle> {
        let (inner, most, mut allowed) = (&mut *self.0.borrow_mut(), Budget::current().nodes, 0);
        inner.manager.spend(CALL_STEPS)?;
        loop {
            inner.manager.frames.clear();
            inner.manager.max_nodes = inner.threshold.max(allowed).min(most);
            match operation(inner) {
                Ok(result) => return Ok(inner.handle(result)),
                Err(Exceeded::Nodes) if allowed < most => inner.make_room()?,
                Err(exceeded) => return Err(exceeded),
            }
            // Its own garbage may be what has filled the room, so each further try gets more.
            allowed = (2 * allowed).max(inner.threshold);
        }
    }

    pub fn variable(&self, var: Var) -> Result<Handle> {
        self.run(|inner| inner.manager.variable(inner.positions[var as usize]))
    }

    /// The conjunction of distinct variables with their values, in any order.
    pub fn cube(&self, literals: &[(Var, bool)]) -> Result<Handle> {
        self.run(|Inner { manager, positions, .. }| {
            let mut cube =
                Cube::from_iter(literals.iter().map(|own| (positions[own.0 as usize], own.1)));
            cube.sort_unstable_by(|a, b| b.cmp(a));
            manager.spend(cube.len())?;
            manager.cube(&cube)
        })
    }

    pub fn and(&self, a: &Handle, b: &Handle) -> Result<Handle> {
        match (a.root.is_none(), b.root.is_none()) {
            (true, _) => Ok(if a.is_positive { b } else { a }.clone()),
            (_, true) => Ok(if b.is_positive { a } else { b }.clone()),
            _ => self.run(|inner| inner.manager.and(a.bdd(), b.bdd())),
        }
    }

    /// `a ∧ b`, unless it has more than `most` nodes. Finding that out takes work in proportion.
    pub fn and_within(&self, a: &Handle, b: &Handle, most: usize) -> Result<Option<Handle>> {
        let mut is_cut_short = false;
        let both = self.run(|Inner { manager, .. }| {
            let (room, bound) = (manager.max_nodes, manager.nodes.len() + most);
            manager.max_nodes = room.min(bound);
            let both = manager.and(a.bdd(), b.bdd());
            is_cut_short = both == Err(Exceeded::Nodes) && bound <= room;
            if is_cut_short { Ok(Bdd::FALSE) } else { both }
        })?;
        Ok((!is_cut_short && self.size(&both) <= most).then_some(both))
    }

    pub fn or(&self, a: &Handle, b: &Handle) -> Result<Handle> {
        Ok(!self.and(&!a, &!b)?)
    }

    pub fn ite(&self, condition: &Handle, then: &Handle, otherwise: &Handle) -> Result<Handle> {
        if then == otherwise {
            return Ok(then.clone());
        }
        self.or(&self.and(condition, then)?, &self.and(&!condition, otherwise)?)
    }

    pub fn iff(&self, a: &Handle, b: &Handle) -> Result<Handle> {
        self.ite(a, b, &!b)
    }

    pub fn intersects(&self, a: &Handle, b: &Handle) -> Result<bool> {
        // With every variable quantified, no node is made, and the first solution ends the search.
        let both = self.run(|inner| inner.manager.and_exists((a.bdd(), b.bdd()), 0, 0, |_| None));
        Ok(both?.is_true())
    }

    /// See [`BddManager::restrict`].
    pub fn restrict(&self, f: &Handle, care: &Handle) -> Result<Handle> {
        self.run(|inner| inner.manager.restrict(f.bdd(), care.bdd()))
    }

    /// A variable may be `renamed` only to another of its block, which is quantified or does not occur.
    pub fn projection(
        &self,
        quantified: impl IntoIterator<Item = Var>,
        renamed: impl IntoIterator<Item = (Var, Var)>,
    ) -> Projection {
        let mut changes = Vec::from_iter(quantified.into_iter().map(|var| (var, None)));
        changes.extend(renamed.into_iter().map(|(from, to)| (from, Some(to))));
        changes.sort_unstable();
        let Inner { projections, known_projections, .. } = &mut *self.0.borrow_mut();
        *known_projections.entry(changes.into()).or_insert_with_key(|changes| {
            projections.push((Arc::clone(changes), None));
            Projection(projections.len() as u32 - 1)
        })
    }

    /// `a ∧ b` under a projection, in one pass.
    pub fn and_exists(&self, a: &Handle, b: &Handle, projection: Projection) -> Result<Handle> {
        self.run(|Inner { manager, positions, projections, .. }| {
            let (changes, images) = &mut projections[projection.0 as usize];
            let (lowest, images) = &*images.get_or_insert_with(|| {
                let at = |var: Var| positions[var as usize];
                let changed = changes.iter().map(|change| at(change.0));
                let lowest = changed.clone().min().unwrap_or(Var::MAX);
                let mut images = Vec::from_iter((lowest..=changed.max().unwrap_or(0)).map(Some));
                changes
                    .iter()
                    .for_each(|&(var, to)| images[(at(var) - lowest) as usize] = to.map(at));
                (lowest, images)
            });
            let image = |at: Var| images.get((at - lowest) as usize).copied().unwrap_or(Some(at));
            manager.and_exists((a.bdd(), b.bdd()), projection.0 + 1, *lowest, image)
        })
    }

    pub fn project(&self, f: &Handle, projection: Projection) -> Result<Handle> {
        self.and_exists(f, &Handle::TRUE, projection)
    }

    /// The number of inner nodes.
    pub fn size(&self, f: &Handle) -> usize {
        let manager = &mut self.0.borrow_mut().manager;
        let size = manager.parts(f.bdd(), false).len();
        // If this fails, so does the next step.
        _ = manager.spend(size / 4);
        size
    }

    /// The variables that `f` depends on, by their numbers.
    pub fn support(&self, f: &Handle) -> Result<Vec<Var>> {
        let Inner { manager, order, .. } = &mut *self.0.borrow_mut();
        let mut support = manager.support(f.bdd())?;
        support.iter_mut().for_each(|at| *at = order[*at as usize]);
        support.sort_unstable();
        Ok(support)
    }

    /// How many values of `vars` satisfy `f`. They must include its support.
    pub fn count(&self, f: &Handle, vars: impl IntoIterator<Item = Var>) -> Result<BigUint> {
        let Inner { manager, positions, .. } = &mut *self.0.borrow_mut();
        let mut counted = Vec::from_iter(vars.into_iter().map(|var| positions[var as usize]));
        counted.sort_unstable();
        manager.count(f.bdd(), &counted)
    }

    /// A cube that implies the satisfiable `f`, with the `preferred` value where there is a choice.
    pub fn pick(&self, f: &Handle, preferred: impl Fn(Var) -> bool) -> Cube {
        let Inner { manager, order, .. } = &*self.0.borrow();
        let cube = manager.pick_near(f.bdd(), |at| preferred(order[at as usize]));
        cube.into_iter().map(|(at, value)| (order[at as usize], value)).collect()
    }

    pub fn evaluate(&self, f: &Handle, value: impl Fn(Var) -> bool) -> bool {
        let Inner { manager, order, .. } = &*self.0.borrow();
        manager.evaluate(f.bdd(), |at| value(order[at as usize]))
    }
}
