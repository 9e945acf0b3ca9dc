//! The reachable states, breadth first, so that the path to each is a shortest one.

use crate::space::NO_STATE;
use crate::store::Store;
use fixedbitset::FixedBitSet;
use std::ops::Range;
use unfold_logic::StateId;
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_system::{Fault, Field, Layout, Step, Stepper, Stop};

/// The states of a box with at least this many are remembered, since other states tend to have the
/// same box: a free variable forgets its value.
const LARGE_BOX: u64 = 8;

/// What the hash table costs for one state, in the units of [`Budget::work`].
const LOOKUP_WORK: u64 = 8;

/// How many states are found between two reports of progress.
const PROGRESS_STATES: usize = 1 << 15;

/// The successors of the states, as in [`unfold_logic::Rows`].
#[derive(Default)]
pub struct Edges {
    pub ends: Vec<u32>,
    pub targets: Vec<StateId>,
    /// For each constraint on steps, the edges that can meet it.
    pub meeting: Vec<FixedBitSet>,
}

impl Edges {
    pub fn new(constraints: usize) -> Self {
        Self { meeting: vec![FixedBitSet::new(); constraints], ..Self::default() }
    }

    /// Notes that an edge meets the constraints whose bits are set.
    #[inline]
    pub fn mark(&mut self, edge: usize, mut met: u64) {
        while met != 0 {
            let meeting = &mut self.meeting[met.trailing_zeros() as usize];
            if meeting.len() <= edge {
                meeting.grow(2 * edge + 1);
            }
            meeting.insert(edge);
            met &= met - 1;
        }
    }
}

/// Why a search has ended early.
pub enum Halt {
    /// In a step from this state, or else in an initial state.
    Fault(Fault, Option<StateId>),
    Budget(Exceeded),
}

impl Halt {
    pub fn new(stop: Stop, from: StateId) -> Self {
        match stop {
            Stop::Fault(fault) => Self::Fault(fault, Some(from).filter(|&from| from != NO_STATE)),
            Stop::Work => Self::Budget(Exceeded::Work),
        }
    }
}

impl From<Exceeded> for Halt {
    fn from(exceeded: Exceeded) -> Self {
        Self::Budget(exceeded)
    }
}

/// Goes on to the next state of a box, as an odometer does. `open` has the fields in which its
/// corners differ. After the last it gives `false`.
#[inline]
pub fn count_up(packed: &mut [u64], step: &Step, open: &[Field]) -> bool {
    for field in open.iter().rev() {
        let (first, last) = (field.get(step.first), field.get(step.last));
        if field.get(packed) < last {
            packed[field.word] += 1 << field.shift;
            return true;
        }
        packed[field.word] -= u64::from(last - first) << field.shift;
    }
    false
}

pub struct Search<'a> {
    layout: &'a Layout,
    budget: Budget,
    pub states: Store,
    pub parents: Vec<StateId>,
    pub initial: usize,
    /// `None` once there are too many to keep. The states are then still counted.
    pub edges: Option<Edges>,
    /// For each state, the number of the latest edge into it.
    latest: Vec<u32>,
    /// The large boxes, by their two corners, with their states' places in `members`.
    boxes: Store,
    box_members: Vec<Range<usize>>,
    members: Vec<StateId>,
    /// The fields in which the corners of the latest box differ.
    pub open: Vec<Field>,
    scratch: Vec<u64>,
}

impl<'a> Search<'a> {
    pub fn new(layout: &'a Layout, constraints: usize) -> Self {
        Self {
            layout,
            budget: Budget::current(),
            states: Store::new(layout.width),
            parents: Vec::new(),
            initial: 0,
            edges: Some(Edges::new(constraints)),
            latest: Vec::new(),
            boxes: Store::new(2 * layout.width),
            box_members: Vec::new(),
            members: Vec::new(),
            open: Vec::new(),
            scratch: Vec::new(),
        }
    }

    /// `progress` is told the number of states found. Unless it `needs_edges`, it goes on without
    /// them once they are too many.
    pub fn run(
        &mut self,
        stepper: &mut dyn Stepper,
        needs_edges: bool,
        progress: &mut dyn FnMut(usize),
    ) -> Result<(), Halt> {
        let all_work = budget::work_left();
        stepper.start(None, None);
        self.expand(stepper, NO_STATE)?;
        self.initial = self.parents.len();
        let (mut state, mut told) = (0, 0);
        while (state as usize) < self.parents.len() {
            stepper.start(Some(self.states.rows.get(state)), None);
            self.expand(stepper, state)?;
            match &mut self.edges {
                Some(edges) => edges.ends.push(edges.targets.len() as u32),
                None if needs_edges => return Err(Exceeded::Edges.into()),
                None => {}
            }
            state += 1;
            if state as usize + self.parents.len() >= told + 2 * PROGRESS_STATES {
                told = state as usize + self.parents.len();
                progress(self.parents.len());
                // The states found are still to be expanded, at about the same cost each.
                let work = all_work - budget::work_left();
                if work > all_work / 8
                    && work / u64::from(state) * self.parents.len() as u64 > all_work
                {
                    return Err(Exceeded::Work.into());
                }
            }
        }
        Ok(())
    }

    fn expand(&mut self, stepper: &mut dyn Stepper, from: StateId) -> Result<(), Halt> {
        while let Some(step) = stepper.advance().map_err(|stop| Halt::new(stop, from))? {
            self.add_box(from, &step)?;
        }
        Ok(())
    }

    #[inline]
    fn add_box(&mut self, from: StateId, step: &Step) -> Result<(), Exceeded> {
        let mut size = 1u64;
        self.open.clear();
        if step.first.iter().zip(step.last).any(|(first, last)| first != last) {
            for field in &self.layout.fields {
                let others = field.get(step.last) - field.get(step.first);
                self.open.extend((others > 0).then_some(field));
                size = size.saturating_mul(u64::from(others) + 1);
            }
        }
        let start = self.members.len();
        if size < LARGE_BOX {
            self.list_box(from, step)?;
            self.add_edges(from, start..self.members.len(), step.observed as u64)?;
            self.members.truncate(start);
            return Ok(());
        } else if size > self.budget.states as u64 {
            return Err(Exceeded::States);
        }
        // Remembered boxes are forgotten when they take as much room as the edges may.
        if start + 2 * self.boxes.rows.bytes() > self.budget.edges / 2 {
            (self.boxes, self.box_members) = (Store::new(2 * self.layout.width), Vec::new());
            self.members.clear();
        }
        self.scratch.clear();
        self.scratch.extend(step.first.iter().chain(step.last));
        let (number, is_new) = self.boxes.insert(&self.scratch);
        if is_new {
            if size.saturating_mul(LOOKUP_WORK) > budget::work_left() {
                return Err(Exceeded::Work);
            }
            let start = self.members.len();
            self.list_box(from, step)?;
            self.box_members.push(start..self.members.len());
        }
        self.add_edges(from, self.box_members[number as usize].clone(), step.observed as u64)
    }

    /// Appends the states of the box to `members`.
    #[inline]
    fn list_box(&mut self, from: StateId, step: &Step) -> Result<(), Exceeded> {
        self.scratch.clear();
        self.scratch.extend(step.first.iter().copied());
        loop {
            let (state, is_new) = self.states.insert(&self.scratch);
            self.members.push(state);
            if is_new {
                self.parents.push(from);
                self.latest.push(u32::MAX);
                if self.parents.len() > self.budget.states {
                    return Err(Exceeded::States);
                } else if self.states.rows.bytes() > self.budget.state_bytes {
                    return Err(Exceeded::StateBytes);
                }
            }
            budget::spend(LOOKUP_WORK)?;
            if !count_up(&mut self.scratch, step, &self.open) {
                return Ok(());
            }
        }
    }

    #[inline]
    fn add_edges(
        &mut self,
        from: StateId,
        members: Range<usize>,
        met: u64,
    ) -> Result<(), Exceeded> {
        if from == NO_STATE {
            return Ok(());
        }
        self.edges.take_if(|edges| edges.targets.len() + members.len() > self.budget.edges);
        let Some(edges) = &mut self.edges else { return Ok(()) };
        let (row, targets) = (edges.ends.last().copied().unwrap_or(0), &self.members[members]);
        // The first box of a state has no repeats, and most have no constraints to mark.
        if row as usize == edges.targets.len() && met == 0 && targets.len() >= LARGE_BOX as usize {
            targets.iter().zip(row..).for_each(|(&to, edge)| self.latest[to as usize] = edge);
            edges.targets.extend(targets);
        } else {
            for &to in targets {
                let edge = &mut self.latest[to as usize];
                if !(row..edges.targets.len() as u32).contains(edge) {
                    *edge = edges.targets.len() as u32;
                    edges.targets.push(to);
                }
                edges.mark(*edge as usize, met);
            }
        }
        budget::spend(targets.len() as u64)
    }
}
