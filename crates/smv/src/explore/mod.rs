//! The reachable states, breadth first, so that the path to each is a shortest one.

mod store;

use crate::compile::Program;
use crate::limits::Budget;
use crate::solve::{Fault, Goal, Plans, Solver};
use crate::system::System;
use crate::term::{self, TermId};
use fixedbitset::FixedBitSet;
use std::ops::Range;
pub use store::{Field, Packed};
use store::{Store, layout};
use unfold_logic::StateId;

/// The states of a box with at least this many are remembered, since other states tend to have the
/// same box: a free variable forgets its value.
const LARGE_BOX: u64 = 8;

/// What the hash table costs for one state, in the units of [`Budget::work`].
const LOOKUP_WORK: u64 = 8;

/// How many states are found between two reports of progress.
const PROGRESS_STATES: usize = 1 << 15;

const NO_STATE: StateId = StateId::MAX;

/// The states that were found.
#[derive(Debug, Default)]
pub struct Space {
    pub fields: Vec<Field>,
    pub states: Packed,
    /// The initial states are the first so many.
    pub initial: usize,
    /// For each state, the one that it was first reached from.
    parents: Vec<StateId>,
}

impl Space {
    /// A shortest path from an initial state to `state`.
    pub fn path(&self, state: StateId) -> Vec<StateId> {
        let parent = |&it: &StateId| Some(self.parents[it as usize]).filter(|&it| it != NO_STATE);
        let mut path = Vec::from_iter(std::iter::successors(Some(state), parent));
        path.reverse();
        path
    }

    /// Makes `state` the solver's current one.
    #[inline]
    pub fn load(&self, solver: &mut Solver, state: StateId) {
        load(&self.fields, self.states.get(state), solver);
    }
}

#[inline]
fn load(fields: &[Field], packed: &[u64], solver: &mut Solver) {
    fields.iter().for_each(|field| solver.set_current(field.variable, field.get(packed)));
}

/// The successors of the states, as in [`unfold_logic::Rows`].
#[derive(Debug, Default)]
pub struct Edges {
    pub ends: Vec<u32>,
    pub targets: Vec<StateId>,
    /// For each condition on steps, the edges that can meet it.
    pub meeting: Vec<FixedBitSet>,
}

impl Edges {
    /// Notes that an edge meets the conditions whose bits are set.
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Resource {
    States,
    Edges,
    Memory,
    Work,
}

/// Why exploration has stopped early.
pub enum Stop {
    /// In a step from this state, or else in an initial state. The solver still has its values.
    Fault(Fault, Option<StateId>),
    Budget(Resource),
}

pub struct Explorer<'a> {
    pub solver: Solver<'a>,
    budget: Budget,
    conditions: &'a [TermId],
    fields: Vec<Field>,
    states: Store,
    parents: Vec<StateId>,
    initial: usize,
    /// `None` once there are too many to keep. The states are then still counted.
    pub edges: Option<Edges>,
    /// Whether counting the states is of no use without the edges.
    pub needs_edges: bool,
    /// For each state, the number of the latest edge into it.
    latest: Vec<u32>,
    /// The large boxes, by their two corners, with their states' places in `members`.
    boxes: Store,
    box_members: Vec<Range<usize>>,
    members: Vec<StateId>,
    /// The present box: its least corner and then its greatest, and the fields in which they differ.
    corners: Vec<u64>,
    pub open: Vec<Field>,
}

/// The plans of a step, which also settle `atoms`, and evaluate `conditions` without a fault.
pub fn step_goals(system: &System, conditions: &[TermId], atoms: &[TermId]) -> Vec<Vec<Goal>> {
    let evaluated = conditions.iter().map(|&it| Goal::Evaluate(it));
    let further = Vec::from_iter(evaluated.chain(atoms.iter().map(|&it| Goal::Settle(it))));
    system.step.iter().map(|plan| [&plan[..], &further].concat()).collect()
}

/// A bit for each of `conditions` that the solver's box meets.
#[inline]
pub fn conditions_met(solver: &mut Solver, conditions: &[TermId]) -> u64 {
    let bit = |(at, &term)| u64::from(solver.evaluator.evaluate(term) == 1) << at;
    conditions.iter().enumerate().map(bit).sum()
}

impl<'a> Explorer<'a> {
    pub fn new(program: &'a Program, conditions: &'a [TermId], budget: Budget) -> Self {
        let (fields, width) = layout(program.variables_of(false), &program.domains);
        Self {
            solver: program.solver(budget.work),
            budget,
            conditions,
            fields,
            states: Store::new(width),
            parents: Vec::new(),
            initial: 0,
            edges: Some(Edges {
                meeting: vec![FixedBitSet::new(); conditions.len()],
                ..Edges::default()
            }),
            needs_edges: true,
            latest: Vec::new(),
            boxes: Store::new(2 * width),
            box_members: Vec::new(),
            members: Vec::new(),
            corners: vec![0; 2 * width],
            open: Vec::new(),
        }
    }

    /// Takes the states found so far.
    pub fn take_space(&mut self) -> Space {
        let (states, parents) =
            (std::mem::take(&mut self.states.rows), std::mem::take(&mut self.parents));
        Space { fields: self.fields.clone(), states, initial: self.initial, parents }
    }

    /// `progress` is told the number of states found.
    pub fn run(
        &mut self,
        initial: &'a Plans,
        step: &'a Plans,
        progress: &mut dyn FnMut(usize),
    ) -> Result<(), Stop> {
        self.expand(initial, NO_STATE)?;
        self.initial = self.parents.len();
        let (mut state, mut told) = (0, 0);
        while (state as usize) < self.parents.len() {
            load(&self.fields, self.states.rows.get(state), &mut self.solver);
            self.expand(step, state)?;
            match &mut self.edges {
                Some(edges) => edges.ends.push(edges.targets.len() as u32),
                None if self.needs_edges => return Err(Stop::Budget(Resource::Edges)),
                None => {}
            }
            state += 1;
            if state as usize + self.parents.len() >= told + 2 * PROGRESS_STATES {
                told = state as usize + self.parents.len();
                progress(self.parents.len());
                // The states found are still to be expanded, at about the same cost each.
                let work = self.solver.evaluator.work;
                let expected = work / u64::from(state) * self.parents.len() as u64;
                if work > self.budget.work / 8 && expected > self.budget.work {
                    return Err(Stop::Budget(Resource::Work));
                }
            }
        }
        Ok(())
    }

    fn expand(&mut self, goals: &'a Plans, from: StateId) -> Result<(), Stop> {
        self.solver.start(goals);
        while self.solver.advance() {
            if let Some(fault) = self.solver.fault() {
                return Err(Stop::Fault(fault, Some(from).filter(|&it| it != NO_STATE)));
            }
            self.add_box(from).map_err(Stop::Budget)?;
        }
        if self.solver.has_given_up() { Err(Stop::Budget(Resource::Work)) } else { Ok(()) }
    }

    /// Packs the corners of the solver's box, and gives its number of states.
    #[inline]
    fn measure(&mut self) -> u64 {
        let (width, mut size) = (self.states.rows.width, 1u64);
        self.corners.fill(0);
        self.open.clear();
        for field in &self.fields {
            let (first, last) = self.solver.interval(term::next(field.variable));
            self.corners[field.word] |= u64::from(first) << field.shift;
            self.corners[width + field.word] |= u64::from(last) << field.shift;
            if first < last {
                self.open.push(*field);
                size = size.saturating_mul(u64::from(last - first) + 1);
            }
        }
        self.solver.evaluator.work += self.fields.len() as u64 + LOOKUP_WORK;
        size
    }

    #[inline]
    fn add_box(&mut self, from: StateId) -> Result<(), Resource> {
        let size = self.measure();
        if size < LARGE_BOX {
            let start = self.members.len();
            self.list_box(from)?;
            self.add_edges(from, start..self.members.len());
            self.members.truncate(start);
            return Ok(());
        }
        if size > self.budget.states as u64 {
            return Err(Resource::States);
        }
        // Remembered boxes are forgotten when they take as much room as the edges may.
        if self.members.len() + 2 * self.boxes.rows.bytes() > self.budget.edges / 2 {
            (self.boxes, self.box_members) = (Store::new(self.corners.len()), Vec::new());
            self.members.clear();
        }
        let (number, is_new) = self.boxes.insert(&self.corners);
        if is_new {
            let start = self.members.len();
            self.list_box(from)?;
            self.box_members.push(start..self.members.len());
        }
        self.add_edges(from, self.box_members[number as usize].clone());
        Ok(())
    }

    /// Appends the states of the box to `members`, counting through it as an odometer does.
    #[inline]
    fn list_box(&mut self, from: StateId) -> Result<(), Resource> {
        let packed = &mut self.corners[..self.states.rows.width];
        'states: loop {
            let (state, is_new) = self.states.insert(packed);
            self.members.push(state);
            if is_new {
                self.parents.push(from);
                self.latest.push(u32::MAX);
                if self.parents.len() > self.budget.states {
                    return Err(Resource::States);
                } else if self.states.rows.bytes() > self.budget.state_bytes {
                    return Err(Resource::Memory);
                }
            }
            for field in self.open.iter().rev() {
                let (first, last) = self.solver.interval(term::next(field.variable));
                if field.get(packed) < last {
                    packed[field.word] += 1 << field.shift;
                    self.solver.evaluator.work += LOOKUP_WORK;
                    continue 'states;
                }
                packed[field.word] -= u64::from(last - first) << field.shift;
            }
            return Ok(());
        }
    }

    #[inline]
    fn add_edges(&mut self, from: StateId, members: Range<usize>) {
        if from == NO_STATE {
            return;
        }
        self.edges.take_if(|edges| edges.targets.len() + members.len() > self.budget.edges);
        let Some(edges) = &mut self.edges else { return };
        let met = conditions_met(&mut self.solver, self.conditions);
        let row = edges.ends.last().copied().unwrap_or(0);
        self.solver.evaluator.work += members.len() as u64;
        // The first box of a state has no repeats, and most have no conditions to mark.
        if row as usize == edges.targets.len() && met == 0 && members.len() >= LARGE_BOX as usize {
            let targets = &self.members[members];
            targets.iter().zip(row..).for_each(|(&to, edge)| self.latest[to as usize] = edge);
            return edges.targets.extend(targets);
        }
        for &to in &self.members[members] {
            let edge = &mut self.latest[to as usize];
            if !(row..edges.targets.len() as u32).contains(edge) {
                *edge = edges.targets.len() as u32;
                edges.targets.push(to);
            }
            edges.mark(*edge as usize, met);
        }
    }
}
