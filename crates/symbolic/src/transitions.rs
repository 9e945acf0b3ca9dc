//! The transition relation, in parts, and the images under it.
//!
//! It is a disjunction with a part for each process, and each part is a conjunction of
//! [clusters](crate::schedule). A part speaks of the next value of only those bits that it may change, so an
//! image under it leaves the rest of a diagram alone.

use crate::Result;
use crate::encoding::{Encoding, next};
use crate::partition::Conjunct;
use crate::schedule::{Cluster, Roles, cluster, schedule};
use crate::terms::conjunction;
use rustc_hash::FxHashSet;
use unfold_bdd::{Handle, Heap, Projection, Var};
use unfold_logic::budget;
use unfold_system::relation::term;

/// What setting up a part costs for each bit of the machine.
const BIT_WORK: u64 = 20;

#[derive(Clone, Copy, PartialEq)]
pub enum Direction {
    Forward,
    Backward,
}

/// A set of steps: for each part, a condition on the state, the inputs and the bits that it writes.
#[derive(Clone)]
pub struct Steps(pub Vec<Handle>);

impl Steps {
    pub fn and(&self, heap: &Heap, other: &Self) -> Result<Self> {
        Ok(Self(self.0.iter().zip(&other.0).map(|(a, b)| heap.and(a, b)).collect::<Result<_>>()?))
    }
}

#[derive(Clone)]
pub struct Part {
    /// The scheduler and its index in these steps, and that as a cube.
    pub process: Option<(usize, u32)>,
    scheduled: Handle,
    /// The bits that it may change, and the next values of the others.
    pub written: Vec<Var>,
    kept: FxHashSet<Var>,
    inputs: Vec<Var>,
    /// Each with the variable that it [assigns](Conjunct::assigned).
    pub conjuncts: Vec<(Option<usize>, Cluster)>,
    pub clusters: Vec<Cluster>,
    to_next: Projection,
    forward: Vec<(Handle, Projection)>,
    backward: Vec<(Handle, Projection)>,
}

impl Part {
    /// It has no steps until some conjuncts are [added](Self::add).
    pub fn new(
        heap: &Heap,
        encoding: &Encoding,
        process: Option<(usize, u32)>,
        written: Vec<Var>,
    ) -> Result<Self> {
        let literals =
            process.iter().flat_map(|&(own, index)| encoding.literals(term::current(own), index));
        budget::spend(BIT_WORK * heap.variable_count() as u64)?;
        let mut kept = FxHashSet::from_iter(encoding.state_bits().map(next));
        written.iter().for_each(|&bit| _ = kept.remove(&next(bit)));
        Ok(Self {
            process,
            scheduled: heap.cube(&Vec::from_iter(literals))?,
            written,
            kept,
            inputs: encoding.inputs().flat_map(|(_, own)| own.bits.iter().copied()).collect(),
            conjuncts: Vec::new(),
            clusters: Vec::new(),
            to_next: heap.projection([], []),
            forward: Vec::new(),
            backward: Vec::new(),
        })
    }

    /// Whether `bit` is one of the machine's state, and never changes in these steps.
    pub fn keeps(&self, bit: Var) -> bool {
        self.kept.contains(&next(bit))
    }

    /// The bits of the current state that it reads or writes.
    pub fn touched(&self) -> impl Iterator<Item = Var> {
        let read =
            self.clusters.iter().flat_map(|own| &own.support).filter(|&&bit| self.keeps(bit));
        read.chain(&self.written).copied()
    }

    /// What a condition on steps says of those of this part.
    pub fn specialise(&self, heap: &Heap, condition: &Handle) -> Result<Handle> {
        let condition = heap.restrict(condition, &self.scheduled)?;
        if self.kept.is_empty() {
            return Ok(condition);
        }
        let kept = Vec::from_iter(
            heap.support(&condition)?.into_iter().filter(|bit| self.kept.contains(bit)),
        );
        if kept.is_empty() {
            return Ok(condition);
        }
        let same =
            kept.iter().map(|&later| heap.iff(&heap.variable(later - 1)?, &heap.variable(later)?));
        let same = conjunction(heap, same.collect::<Result<_>>()?)?;
        heap.and_exists(&condition, &same, heap.projection(kept, []))
    }

    /// Keeps only the steps that meet `conjuncts`, which have been [specialised](Self::specialise).
    pub fn add(&mut self, heap: &Heap, conjuncts: Vec<Conjunct>) -> Result<()> {
        let mut all = std::mem::take(&mut self.clusters);
        for Conjunct { relation, assigned } in
            conjuncts.into_iter().filter(|own| !own.relation.is_true())
        {
            let own = Cluster::new(heap, relation)?;
            all.push(own.clone());
            self.conjuncts.push((assigned, own));
        }
        self.plan(heap, all)
    }

    /// The same on some of the bits, without the assignments to variables that are not inside.
    pub fn reduced(
        &self,
        heap: &Heap,
        bits: &FxHashSet<Var>,
        is_inside: impl Fn(usize) -> bool,
    ) -> Result<Self> {
        let mut part = self.clone();
        part.written.retain(|bit| bits.contains(bit));
        part.conjuncts.retain(|own| own.0.is_none_or(&is_inside));
        if part.written.len() < self.written.len() {
            part.plan(heap, part.conjuncts.iter().map(|own| own.1.clone()).collect())?;
        }
        Ok(part)
    }

    /// Makes the clusters of `all` its conjuncts, and their schedules.
    fn plan(&mut self, heap: &Heap, mut all: Vec<Cluster>) -> Result<()> {
        let now = FxHashSet::from_iter(self.written.iter().chain(&self.inputs).copied());
        let later = FxHashSet::from_iter(self.written.iter().copied().map(next));
        let inputs = FxHashSet::from_iter(self.inputs.iter().copied());
        let forward = Roles {
            quantified: &now,
            is_given: &|var| !later.contains(&var) && !inputs.contains(&var),
        };
        let quantified = &later.union(&inputs).copied().collect();
        let backward = Roles { quantified, is_given: &|var| !now.contains(&var) };

        if all.is_empty() {
            all.push(Cluster::new(heap, Handle::TRUE)?);
        }
        self.clusters = cluster(heap, all, &forward)?;
        let pairs = || self.written.iter().map(|&bit| (bit, next(bit)));
        self.forward =
            schedule(heap, &self.clusters, &forward, pairs().map(|(a, b)| (b, a)).collect())?;
        self.backward = schedule(heap, &self.clusters, &backward, Vec::new())?;
        self.to_next = heap.projection([], pairs());
        Ok(())
    }

    /// The states one step after `states`, or before them, by the steps that meet `guard`.
    pub fn image(
        &self,
        heap: &Heap,
        direction: Direction,
        states: &Handle,
        guard: &Handle,
    ) -> Result<Handle> {
        if states.is_false() || guard.is_false() {
            return Ok(Handle::FALSE);
        }
        let (start, schedule) = match direction {
            Direction::Forward => (states.clone(), &self.forward),
            Direction::Backward => (heap.project(states, self.to_next)?, &self.backward),
        };
        let start = heap.and(&start, guard)?;
        schedule.iter().try_fold(start, |product, (cluster, ending)| {
            heap.and_exists(&product, cluster, *ending)
        })
    }
}

#[derive(Clone)]
pub struct Transitions {
    pub parts: Vec<Part>,
    pub state_bits: Vec<Var>,
}

impl Transitions {
    pub fn all(&self) -> Steps {
        Steps(vec![Handle::TRUE; self.parts.len()])
    }

    /// The steps that meet a condition.
    pub fn steps(&self, heap: &Heap, condition: &Handle) -> Result<Steps> {
        Ok(Steps(
            self.parts
                .iter()
                .map(|part| part.specialise(heap, condition))
                .collect::<Result<_>>()?,
        ))
    }

    /// The same with one more part, in which `states` stay as they are.
    pub fn idling_at(&self, heap: &Heap, encoding: &Encoding, states: Handle) -> Result<Self> {
        let (mut more, mut part) =
            (self.clone(), Part::new(heap, encoding, self.parts[0].process, Vec::new())?);
        part.add(heap, vec![Conjunct { relation: states, assigned: None }])?;
        more.parts.push(part);
        Ok(more)
    }

    /// The product with an automaton, which has these `bits` and whose steps meet `conjuncts`.
    pub fn product(&self, heap: &Heap, bits: &[Var], conjuncts: &[Handle]) -> Result<Self> {
        let mut product = self.clone();
        product.state_bits.extend(bits);
        for part in &mut product.parts {
            part.written.extend(bits);
            let own = conjuncts
                .iter()
                .map(|own| Ok(Conjunct { relation: part.specialise(heap, own)?, assigned: None }))
                .collect::<Result<_>>()?;
            part.add(heap, own)?;
        }
        Ok(product)
    }
}
