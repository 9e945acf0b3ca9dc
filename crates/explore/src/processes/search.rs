//! The search: breadth first, so that counterexamples are shortest ones. If that is not going to end within
//! the budget, the last part of it goes depth first, to reach faults and loops that lie deep.

use super::{Reached, Runs};
use crate::store::{Store, hash};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashSet;
use std::ops::Range;
use std::sync::Arc;
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_logic::{Rows, StateId, grouped};
use unfold_system::processes::{Machine, Outlook, Processes, Steps};

/// The percentage of the budget for the search breadth first.
const BREADTH_SHARE: u64 = 95;

/// Once an assertion has failed, the other questions get no more states than this. Spin stops at once.
const STATES_AFTER_FAILURE: usize = 4_000_000;

/// States are expanded until there are this many steps, which are then looked up together.
const BATCH: usize = 128;

/// With more steps from one state, a hash table finds those that lead to the same.
const FEW_STEPS: usize = 32;

/// What the hash table costs for one step, in the units of [`Budget::work`].
const LOOKUP_WORK: u64 = 8;

const PROGRESS_STATES: usize = 1 << 16;

pub struct Search<'a> {
    machine: Box<dyn Machine + 'a>,
    budget: Budget,
    states: Store,
    /// The successors of the first states, as in [`Rows`].
    ends: Vec<u32>,
    targets: Vec<StateId>,
    /// The states that have been expanded out of turn, each with its part of `targets`.
    deep: Vec<(StateId, Range<usize>)>,
    failing: Vec<StateId>,
    faulty: Vec<StateId>,
    invalid_ends: Vec<StateId>,
    /// The expanded states whose every step has a fault.
    stuck: Vec<StateId>,
    limit: Option<String>,
    steps: Steps,
    hashes: Vec<u32>,
    /// The states of a batch, each with where its steps end.
    batch: Vec<(StateId, usize, Outlook)>,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a dyn Processes, initial: &[u64]) -> Self {
        let mut states = Store::new(initial.len());
        states.insert(initial);
        let (
            ends,
            targets,
            deep,
            failing,
            faulty,
            invalid_ends,
            stuck,
            limit,
            steps,
            hashes,
            batch,
        ) = Default::default();
        let (machine, budget) = (system.machine(), Budget::current());
        Self {
            machine,
            budget,
            states,
            ends,
            targets,
            deep,
            failing,
            faulty,
            invalid_ends,
            stuck,
            limit,
            steps,
            hashes,
            batch,
        }
    }

    /// Adds the edges of the first of `states`, and of as many more as make a batch. `done` is told of each.
    #[inline]
    fn expand(
        &mut self,
        states: Range<StateId>,
        done: impl Fn(&mut Self, StateId, Range<usize>),
    ) -> Result<(), Exceeded> {
        self.steps.clear();
        self.batch.clear();
        let mut outcome = Ok(());
        for state in states {
            match self.machine.expand(self.states.rows.get(state), &mut self.steps) {
                Ok(outlook) => self.batch.push((state, self.steps.count(), outlook)),
                Err(exceeded) => outcome = Err(exceeded),
            }
            if outcome.is_err() || self.steps.count() >= BATCH {
                break;
            }
        }
        self.hashes.clear();
        self.hashes.extend((0..self.steps.count()).map(|nth| hash(self.steps.state(nth))));
        self.states.touch(&self.hashes);
        let mut first = 0;
        for nth in 0..self.batch.len() {
            let ((state, end, outlook), start) = (self.batch[nth], self.targets.len());
            self.add_edges(std::mem::replace(&mut first, end)..end);
            if self.targets.len() == start {
                self.targets.push(state);
                self.stuck.extend(outlook.has_fault.then_some(state));
            }
            if outlook.fails_assertion || outlook.has_fault || outlook.is_invalid_end {
                self.failing
                    .extend((outlook.fails_assertion || outlook.has_fault).then_some(state));
                self.faulty.extend(outlook.has_fault.then_some(state));
                self.invalid_ends
                    .extend((outlook.is_invalid_end && !outlook.has_fault).then_some(state));
            }
            done(self, state, start..self.targets.len());
        }
        outcome.and(budget::spend(LOOKUP_WORK * self.hashes.len() as u64))
    }

    #[inline]
    fn add_edges(&mut self, steps: Range<usize>) {
        let (start, mut seen) =
            (self.targets.len(), (steps.len() > FEW_STEPS).then(FxHashSet::default));
        for nth in steps {
            let (target, is_new) =
                self.states.insert_hashed(self.steps.state(nth), self.hashes[nth]);
            let is_first = match &mut seen {
                Some(seen) => seen.insert(target),
                None => is_new || !self.targets[start..].contains(&target),
            };
            if is_first {
                self.targets.push(target);
            }
        }
    }

    /// Fails if more than this `percent` of the room is used.
    fn check_room(&self, percent: u64) -> Result<(), String> {
        let is_past = |used: usize, most: usize| used as u64 > most as u64 / 100 * percent;
        let count = self.states.rows.count();
        Err(match self.budget {
            own if is_past(count, own.states) => Exceeded::States.to_string(),
            own if is_past(self.targets.len() + count - self.ends.len(), own.edges) => {
                Exceeded::Edges.to_string()
            }
            own if is_past(self.states.rows.bytes(), own.state_bytes) => {
                Exceeded::StateBytes.to_string()
            }
            _ if !self.failing.is_empty() && is_past(count, STATES_AFTER_FAILURE) => {
                format!(
                    "{} states for a program whose assertions fail",
                    grouped(STATES_AFTER_FAILURE)
                )
            }
            _ => return Ok(()),
        })
    }

    fn breadth_first(&mut self, progress: &mut dyn FnMut(usize)) -> Result<(), String> {
        let mut told = 0;
        while self.ends.len() < self.states.rows.count() {
            self.check_room(BREADTH_SHARE)?;
            let waiting = self.ends.len() as StateId..self.states.rows.count() as StateId;
            self.expand(waiting, |own, _, edges| own.ends.push(edges.end as u32))
                .map_err(|why| why.to_string())?;
            if self.ends.len() >= told + PROGRESS_STATES {
                told = self.ends.len();
                progress(self.states.rows.count());
            }
        }
        Ok(())
    }

    fn depth_first(&mut self) -> Result<(), String> {
        let unexpanded = self.ends.len() as StateId..self.states.rows.count() as StateId;
        let mut stack = vec![unexpanded];
        while let Some(waiting) = stack.last_mut() {
            let Some(state) = waiting.next() else {
                stack.pop();
                continue;
            };
            self.check_room(100)?;
            let known = self.states.rows.count() as StateId;
            self.expand(state..state + 1, |own, state, edges| own.deep.push((state, edges)))
                .map_err(|why| why.to_string())?;
            stack.push(known..self.states.rows.count() as StateId);
        }
        Ok(())
    }

    pub fn run(mut self, progress: &mut dyn FnMut(usize)) -> Self {
        if budget::share(BREADTH_SHARE, || self.breadth_first(progress)).is_err() {
            self.limit = self.depth_first().err();
        }
        self
    }

    pub fn finish(self, system: &Arc<dyn Processes>, prefix: &str) -> Reached {
        let Self {
            mut ends,
            mut targets,
            mut deep,
            mut failing,
            mut faulty,
            mut invalid_ends,
            limit,
            ..
        } = self;
        let (rows, breadth_first) = ({ self.states }.rows, ends.len() as StateId);
        let (mut open, start) =
            (FixedBitSet::with_capacity(rows.count()), ends.last().map_or(0, |&end| end as usize));
        open.extend(self.stuck.iter().map(|&state| state as usize));
        deep.sort_unstable_by_key(|own| own.0);
        let (later, mut deep) = (targets.split_off(start), deep.into_iter().peekable());
        for state in ends.len() as StateId..rows.count() as StateId {
            match deep.next_if(|own| own.0 == state) {
                Some((_, edges)) => targets.extend(&later[edges.start - start..edges.end - start]),
                None => {
                    targets.push(state);
                    open.insert(state as usize);
                }
            }
            ends.push(targets.len() as u32);
        }
        [&mut failing, &mut faulty, &mut invalid_ends]
            .into_iter()
            .for_each(|states| states.sort_unstable());
        let runs = Runs::new(system, rows, open);
        let model = Arc::clone(&runs).model(prefix, Rows::from_parts(ends, targets));
        Reached {
            breadth_first,
            runs,
            model,
            failing,
            faulty,
            invalid_ends,
            limit,
            coverage: self.machine.coverage(),
        }
    }
}
