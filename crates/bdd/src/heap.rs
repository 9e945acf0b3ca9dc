//! Diagrams that outlive garbage collection and reordering.

use crate::store::Store;
use crate::{Bdd, BigUint, Cube, Handle, Result, Var};
use rustc_hash::FxHashMap;
use std::cell::RefCell;
use std::sync::Arc;
use unfold_logic::budget::{Budget, Exceeded};

/// What a caller's own walk through a node costs, and any operation on handles.
const JOIN_STEPS: usize = 8;
const CALL_STEPS: usize = 2;

/// Which variables [`Heap::and_exists`] quantifies, and which it renames.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Projection(u32);

/// A manager with garbage collection and reordering. Variables come in blocks, which stay together.
///
/// ```
/// let heap = unfold_bdd::Heap::default();
/// let [p, q] = [heap.add_block(1), heap.add_block(1)];
/// let both = heap.and(&heap.variable(p)?, &heap.variable(q)?)?;
/// assert_eq!(heap.count(&!both, [p, q])?, 3u32.into());
/// # Ok::<(), unfold_logic::budget::Exceeded>(())
/// ```
#[derive(Default)]
pub struct Heap(RefCell<Store>);

impl Heap {
    /// Adds `width` variables above all others, and gives the first. It is the highest of them.
    pub fn add_block(&self, width: u32) -> Var {
        let store = &mut *self.0.borrow_mut();
        let first = store.order.len() as Var;
        store.order.extend((first..first + width).rev());
        store.positions.extend((first..first + width).rev());
        store.opens_block.extend((0..width).map(|nth| nth == 0));
        first
    }

    /// Moves blocks that no diagram uses yet, each to just above that of another variable, which does not
    /// move. Both are given by their first variable.
    pub fn place(&self, places: &[(Var, Var)]) {
        let store = &mut *self.0.borrow_mut();
        let (places, mut blocks) = (FxHashMap::from_iter(places.iter().copied()), store.blocks());
        blocks.sort_by_key(|block| match places.get(&store.order[block.end as usize - 1]) {
            Some(&below) => (store.positions[below as usize], true),
            None => (block.end - 1, false),
        });
        let old = store.order.clone();
        store.set_order(blocks.into_iter().flatten().map(|at| old[at as usize]).collect());
        store.with_roots(|Store { manager, positions, .. }, roots| {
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
        let store = self.0.borrow();
        Some(store.order[store.manager.branch(f.bdd())?.0 as usize])
    }

    /// How often the order has changed.
    pub fn orders(&self) -> usize {
        self.0.borrow().orders
    }

    /// The highest variable of two functions, and the cofactors of each for false and true.
    pub fn split(&self, both: [&Handle; 2]) -> Option<(Var, [[Handle; 2]; 2])> {
        let store = &mut *self.0.borrow_mut();
        let level = store.manager.level(both[0].bdd()).max(store.manager.level(both[1].bdd()));
        let var = store.order[level.checked_sub(1)? as usize];
        Some((
            var,
            both.map(|f| {
                <[Bdd; 2]>::from(store.manager.cofactors_at(f.bdd(), level))
                    .map(|own| store.handle(own))
            }),
        ))
    }

    /// The function with these cofactors.
    pub fn join(&self, var: Var, low: &Handle, high: &Handle) -> Result<Handle> {
        self.run(|Store { manager, positions, .. }| {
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
        let store = &mut *self.0.borrow_mut();
        let known = *store.manager.memo.get(&(name, a.bdd(), b.bdd()))?;
        Some(store.handle(known))
    }

    /// Drops all that is [remembered](Self::remember).
    pub fn forget(&self) {
        self.0.borrow_mut().manager.memo = FxHashMap::default();
    }

    /// Sifts now, whatever that costs.
    pub fn reorder(&self) {
        self.0.borrow_mut().with_roots(|store, roots| {
            store.manager.collect(roots, |level| level);
            store.sift(roots, usize::MAX);
        });
    }

    fn run(&self, mut operation: impl FnMut(&mut Store) -> Result<Bdd>) -> Result<Handle> {
        let (store, most, mut allowed) = (&mut *self.0.borrow_mut(), Budget::current().nodes, 0);
        store.manager.spend(CALL_STEPS)?;
        loop {
            store.manager.frames.clear();
            store.manager.max_nodes = store.threshold.max(allowed).min(most);
            match operation(store) {
                Ok(result) => return Ok(store.handle(result)),
                Err(Exceeded::Nodes) if allowed < most => store.make_room()?,
                Err(exceeded) => return Err(exceeded),
            }
            // Its own garbage may be what has filled the room, so each further try gets more.
            allowed = (2 * allowed).max(store.threshold);
        }
    }

    pub fn variable(&self, var: Var) -> Result<Handle> {
        self.run(|store| store.manager.variable(store.positions[var as usize]))
    }

    /// The conjunction of distinct variables with their values, in any order.
    pub fn cube(&self, literals: &[(Var, bool)]) -> Result<Handle> {
        self.run(|Store { manager, positions, .. }| {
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
            _ => self.run(|store| store.manager.and(a.bdd(), b.bdd())),
        }
    }

    /// `a ∧ b`, unless it has more than `most` nodes. Finding that out takes work in proportion.
    pub fn and_within(&self, a: &Handle, b: &Handle, most: usize) -> Result<Option<Handle>> {
        let mut is_cut_short = false;
        let both = self.run(|Store { manager, .. }| {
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
        let both = self.run(|store| store.manager.and_exists((a.bdd(), b.bdd()), 0, 0, |_| None));
        Ok(both?.is_true())
    }

    /// See [`BddManager::restrict`](crate::BddManager::restrict).
    pub fn restrict(&self, f: &Handle, care: &Handle) -> Result<Handle> {
        self.run(|store| store.manager.restrict(f.bdd(), care.bdd()))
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
        let Store { projections, known_projections, .. } = &mut *self.0.borrow_mut();
        *known_projections.entry(changes.into()).or_insert_with_key(|changes| {
            projections.push((Arc::clone(changes), None));
            Projection(projections.len() as u32 - 1)
        })
    }

    /// `a ∧ b` under a projection, in one pass.
    pub fn and_exists(&self, a: &Handle, b: &Handle, projection: Projection) -> Result<Handle> {
        self.run(|Store { manager, positions, projections, .. }| {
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
        let Store { manager, order, .. } = &mut *self.0.borrow_mut();
        let mut support = manager.support(f.bdd())?;
        support.iter_mut().for_each(|at| *at = order[*at as usize]);
        support.sort_unstable();
        Ok(support)
    }

    /// How many values of `vars` satisfy `f`. They must include its support.
    pub fn count(&self, f: &Handle, vars: impl IntoIterator<Item = Var>) -> Result<BigUint> {
        let Store { manager, positions, .. } = &mut *self.0.borrow_mut();
        let mut counted = Vec::from_iter(vars.into_iter().map(|var| positions[var as usize]));
        counted.sort_unstable();
        manager.count(f.bdd(), &counted)
    }

    /// A cube that implies the satisfiable `f`, with the `preferred` value where there is a choice.
    pub fn pick(&self, f: &Handle, preferred: impl Fn(Var) -> bool) -> Cube {
        let Store { manager, order, .. } = &*self.0.borrow();
        let cube = manager.pick_near(f.bdd(), |at| preferred(order[at as usize]));
        cube.into_iter().map(|(at, value)| (order[at as usize], value)).collect()
    }

    pub fn evaluate(&self, f: &Handle, value: impl Fn(Var) -> bool) -> bool {
        let Store { manager, order, .. } = &*self.0.borrow();
        manager.evaluate(f.bdd(), |at| value(order[at as usize]))
    }
}
