//! Values for a relation's variables, found by the solver without any of the relation's own goals.

use super::solve::{Goal, Solver};
use super::term::{self, Slot, effect};
use crate::{Chooser, Predicate, Program, Read, equation};
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{Formula, Node};

/// The work of starting a search.
const START_WORK: u64 = 20;

pub struct Choosing<'a> {
    program: &'a dyn Program,
    solver: Solver<'a>,
}

impl<'a> Choosing<'a> {
    pub fn new(program: &'a dyn Program) -> Option<Self> {
        let mut solver = program.relation()?.solver();
        (solver.evaluator.is_state_open, solver.is_ascending) = (true, true);
        Some(Self { program, solver })
    }
}

fn slot(Read { variable, is_next }: Read) -> Slot {
    if is_next { term::next(variable) } else { term::current(variable) }
}

impl Chooser for Choosing<'_> {
    fn predicate(&mut self, formula: &Formula) -> Option<Predicate> {
        let Node::Atom(atom) = formula.table().node(formula.root()) else { return None };
        Some(self.program.atom(formula.table().name(atom)))
    }

    fn reads(&self, predicate: Predicate) -> Vec<Read> {
        let slots = self
            .solver
            .evaluator
            .terms
            .slots(predicate, effect::READS_CURRENT | effect::READS_STEP);
        let read = |slot| {
            let variable = term::variable(slot);
            Read { variable, is_next: slot == term::next(variable) }
        };
        slots.into_iter().map(read).collect()
    }

    fn choose(
        &mut self,
        wanted: &[(Predicate, bool)],
        fixed: &[(Read, u32)],
    ) -> Result<bool, Exceeded> {
        budget::spend(START_WORK + fixed.len() as u64)?;
        let (terms, solver) = (self.solver.evaluator.terms, &mut self.solver);
        solver.start(&[]);
        if !fixed.iter().all(|&(read, index)| solver.narrow(slot(read), (index, index))) {
            return Ok(false);
        }
        // The solver takes a term without a value for a fault, so one that may lack it is only
        // settled, and then looked at.
        let goal = |&(term, value): &(Predicate, bool)| match terms.has(term, effect::FAILS) {
            true => Goal::Settle(term),
            false => Goal::Is(term, value.into()),
        };
        solver.further.extend(wanted.iter().map(goal));
        solver.most_work = budget::work_left();
        let mut is_found = false;
        while !is_found && solver.advance() {
            let mut settled = wanted.iter().filter(|wanted| terms.has(wanted.0, effect::FAILS));
            is_found =
                settled.all(|&(term, value)| (solver.evaluator.evaluate(term) == 1) == value);
        }
        budget::spend(std::mem::take(&mut solver.evaluator.work))?;
        Ok(is_found)
    }

    fn chosen(&self, read: Read) -> u32 {
        self.solver.interval(slot(read)).0
    }

    fn name(&self, variable: usize) -> String {
        self.program.variables()[variable].name.clone()
    }

    fn last(&self, variable: usize) -> u32 {
        self.program.variables()[variable].last
    }

    fn condition(&self, variable: usize, index: u32) -> Option<String> {
        Some(match self.program.scheduler() == Some(variable) {
            true => self.program.running(index),
            false => equation(&self.name(variable), &self.program.show(variable, index)),
        })
    }
}
