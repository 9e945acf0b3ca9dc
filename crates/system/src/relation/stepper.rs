//! The steps of a relation, found by the solver.

use super::solve::{Failure, Goal, Solver};
use super::{Relation, Time, term};
use crate::{Layout, Step, Stepper, Stop, Watched};
use std::ops::RangeInclusive;
use unfold_logic::budget;

pub struct Solving<'a> {
    relation: &'a Relation,
    solver: Solver<'a>,
    layout: Layout,
    watched: Watched,
    is_initial: bool,
    /// The latest box: its least corner, and then its greatest.
    corners: Vec<u64>,
}

impl<'a> Solving<'a> {
    pub fn new(relation: &'a Relation, watched: Watched) -> Self {
        let layout = Layout::new(&relation.variables);
        let corners = vec![0; 2 * layout.width];
        Self { relation, solver: relation.solver(), layout, watched, is_initial: true, corners }
    }

    #[cold]
    fn fault(&mut self, failure: Failure) -> Stop {
        let process = self.relation.processes.first().map_or(0, |_| self.solver.interval(0).0);
        let time = if self.is_initial { Time::Init } else { Time::Next(process as usize) };
        let assignment = self.relation.assignments.iter().find(|assignment| {
            matches!(failure, Failure::Outside(slot, ..) if term::variable(slot) == assignment.variable)
                && [time, Time::Always].contains(&assignment.time)
        });
        let span = assignment.map(|assignment| assignment.span.clone()).unwrap_or_default();
        Stop::Fault(self.relation.fault(&mut self.solver, failure, span))
    }
}

impl Stepper for Solving<'_> {
    fn start(&mut self, from: Option<&[u64]>, into: Option<&[u64]>) {
        let Self { relation, solver, layout, watched, .. } = self;
        self.is_initial = from.is_none();
        solver.start(if from.is_some() { &relation.step } else { &relation.initial });
        solver.further.extend(watched.target.map(|term| Goal::Is(relation.terms.shifted(term), 1)));
        if let Some(from) = from {
            layout
                .fields
                .iter()
                .for_each(|field| solver.set_current(field.variable, field.get(from)));
            solver.further.extend(watched.required.iter().map(|&term| Goal::Evaluate(term)));
            solver.further.extend(watched.observed.iter().map(|&term| Goal::Settle(term)));
        }
        if let Some(into) = into {
            for field in &layout.fields {
                solver.narrow(term::next(field.variable), (field.get(into), field.get(into)));
            }
        }
    }

    fn fix_input(&mut self, variable: usize, index: u32) {
        self.solver.narrow(term::current(variable), (index, index));
    }

    fn advance(&mut self) -> Result<Option<Step<'_>>, Stop> {
        self.solver.most_work = budget::work_left();
        let is_found = self.solver.advance();
        let work = std::mem::take(&mut self.solver.evaluator.work);
        budget::spend(work).map_err(|_| Stop::Work)?;
        if !is_found {
            return Ok(None);
        } else if let Some(failure) = self.solver.failure() {
            return Err(self.fault(failure));
        }
        self.corners.fill(0);
        let (first, last) = self.corners.split_at_mut(self.layout.width);
        for field in &self.layout.fields {
            let (low, high) = self.solver.interval(term::next(field.variable));
            first[field.word] |= u64::from(low) << field.shift;
            last[field.word] |= u64::from(high) << field.shift;
        }
        self.solver.evaluator.work += self.layout.fields.len() as u64;
        let bit = |(at, &term)| u128::from(self.solver.evaluator.evaluate(term) == 1) << at;
        let observed = self.watched.observed.iter().enumerate().filter(|_| !self.is_initial);
        Ok(Some(Step { first, last, observed: observed.map(bit).sum() }))
    }

    fn input(&self, variable: usize) -> RangeInclusive<u32> {
        let (first, last) = self.solver.interval(term::current(variable));
        first..=last
    }

    fn branches_taken(&self) -> &[bool] {
        &self.solver.evaluator.taken
    }
}
