//! An explored model: the values of its states, and the inputs of its steps.
//!
//! An edge is stored without its inputs, which are solved for again when someone asks. A formula
//! with atoms about steps is checked on a *split* model, which has a copy of each state for each
//! combination of those atoms' values on the steps that leave it.

use crate::compile::Program;
use crate::eval::Outcome;
use crate::explore::{Edges, Field, Space, conditions_met, step_goals};
use crate::limits::Budget;
use crate::solve::Solver;
use crate::system::System;
use crate::term::{self, Site, TermId, effect};
use fixedbitset::FixedBitSet;
use std::collections::BTreeMap;
use std::fmt;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use unfold_logic::{Model, Move, StateId, Variables};

/// The most work for the inputs of one edge, and the most ways to take it that are given.
const MOVES_WORK: u64 = 50_000_000;
const MOST_MOVES: usize = 64;

pub struct Explored {
    /// Formulas add terms to it.
    program: Mutex<Program>,
    pub system: System,
    pub space: Space,
    /// The variables' names, which can be lent without the lock.
    names: Vec<String>,
    inputs: Vec<usize>,
}

/// Not derived: a `dyn FrontEnd` links its `Debug`, used or not, and this would bring that of the
/// whole compiler into the page.
impl fmt::Debug for Explored {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Explored").field("names", &self.names).finish_non_exhaustive()
    }
}

impl Explored {
    pub fn new(program: Program, system: System, space: Space) -> Self {
        let names = program.variables.iter().map(|it| it.name.clone()).collect();
        let inputs = program.variables_of(true).collect();
        Self { program: Mutex::new(program), system, space, names, inputs }
    }

    pub fn program(&self) -> MutexGuard<'_, Program> {
        self.program.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// The states at which a term about one state is true, and the first at which it fails.
    pub fn states_where(
        &self,
        program: &Program,
        term: TermId,
    ) -> (Vec<StateId>, Option<(StateId, Site)>) {
        let slots = program.terms.slots(term, effect::READS_CURRENT);
        let is_read = |field: &&Field| slots.binary_search(&term::current(field.variable)).is_ok();
        let fields = Vec::from_iter(self.space.fields.iter().filter(is_read));
        let (mut solver, mut states, mut failure) = (program.solver(u64::MAX), Vec::new(), None);
        for state in 0..self.space.states.len() as StateId {
            let packed = self.space.states.get(state);
            fields.iter().for_each(|it| solver.set_current(it.variable, it.get(packed)));
            match Outcome::of(solver.evaluator.evaluate(term)) {
                Outcome::Known(1) => states.push(state),
                Outcome::Fails(site) => failure = failure.or(Some((state, site))),
                _ => {}
            }
        }
        (states, failure)
    }

    /// Whether `state` lies in the solver's box.
    fn is_in_box(&self, solver: &Solver, state: StateId) -> bool {
        self.space.fields.iter().all(|field| {
            let (first, last) = solver.interval(term::next(field.variable));
            (first..=last).contains(&field.get(self.space.states.get(state)))
        })
    }

    /// `model` split by `atoms`. The first copy of each state keeps its number. An atom may fail,
    /// but none of the `parts` that the atoms stand in.
    pub fn split(
        &self,
        model: &Model,
        atoms: &[TermId],
        parts: &[TermId],
        budget: Budget,
    ) -> Result<Split, Unsplit> {
        let program = self.program();
        let fair = self.system.step_conditions(&program);
        let goals = step_goals(&self.system, &[parts, &fair].concat(), atoms);
        let mut solver = program.solver(budget.work);
        // For each state, each combination of the atoms with its steps: their targets, and the
        // constraints that they meet.
        let mut kinds: Vec<BTreeMap<u64, BTreeMap<StateId, u64>>> = Vec::new();
        let mut step_count = 0;
        for from in model.states() {
            let mut own: BTreeMap<u64, BTreeMap<_, _>> = BTreeMap::new();
            self.space.load(&mut solver, from);
            solver.start(&goals);
            while solver.advance() {
                if let Some(crate::solve::Fault::At(site)) = solver.fault() {
                    return Err(Unsplit::Fault(from, site));
                }
                let values = conditions_met(&mut solver, atoms);
                let met = conditions_met(&mut solver, &fair);
                for &to in model.successors(from).iter().filter(|&&to| self.is_in_box(&solver, to))
                {
                    *own.entry(values).or_default().entry(to).or_default() |= met;
                }
                solver.evaluator.work += 4 * model.successors(from).len() as u64;
            }
            step_count += own.values().map(|steps| steps.len() + 16).sum::<usize>();
            if solver.has_given_up() || step_count > budget.edges / 2 {
                return Err(Unsplit::TooLarge);
            }
            if own.is_empty() {
                // At a deadlock, all that is said of its steps is true.
                own.insert(u64::MAX, BTreeMap::new());
            }
            kinds.push(own);
        }
        Split::new(&kinds, fair.len(), budget)
    }
}

pub enum Unsplit {
    Fault(StateId, Site),
    TooLarge,
}

pub struct Split {
    /// For each copy its state, and a bit for each atom that is true there.
    pub copies: Vec<(StateId, u64)>,
    pub edges: Edges,
}

impl Split {
    fn new(
        kinds: &[BTreeMap<u64, BTreeMap<StateId, u64>>],
        constraints: usize,
        budget: Budget,
    ) -> Result<Self, Unsplit> {
        let of = |state: usize| kinds[state].keys().map(move |&values| (state as StateId, values));
        let mut copies = Vec::from_iter((0..kinds.len()).flat_map(|state| of(state).take(1)));
        let mut further = Vec::new();
        for state in 0..kinds.len() {
            let start = copies.len() as StateId;
            copies.extend(of(state).skip(1));
            further.push(start..copies.len() as StateId);
        }
        let mut edges =
            Edges { meeting: vec![FixedBitSet::new(); constraints], ..Edges::default() };
        for (state, values) in &copies {
            for (&to, &met) in &kinds[*state as usize][values] {
                for copy in [to].into_iter().chain(further[to as usize].clone()) {
                    edges.mark(edges.targets.len(), met);
                    edges.targets.push(copy);
                }
            }
            edges.ends.push(edges.targets.len() as u32);
            if edges.targets.len() > budget.edges || copies.len() > budget.states {
                return Err(Unsplit::TooLarge);
            }
        }
        Ok(Self { copies, edges })
    }
}

/// The values behind a model, split or not.
#[derive(Debug)]
pub struct Values {
    pub explored: Arc<Explored>,
    /// Both are empty unless the model is split.
    pub atoms: Vec<TermId>,
    pub copies: Vec<(StateId, u64)>,
}

impl Variables for Values {
    fn names(&self) -> Vec<&str> {
        self.explored
            .space
            .fields
            .iter()
            .map(|it| self.explored.names[it.variable].as_str())
            .collect()
    }

    fn values(&self, state: StateId) -> Vec<String> {
        let (program, space) = (self.explored.program(), &self.explored.space);
        let packed = space.states.get(self.origin(state));
        space.fields.iter().map(|it| program.show(it.variable, it.get(packed))).collect()
    }

    fn input_names(&self) -> Vec<&str> {
        self.explored.inputs.iter().map(|&it| self.explored.names[it].as_str()).collect()
    }

    fn moves(&self, from: StateId, to: StateId) -> Vec<Move> {
        let Explored { system, space, inputs, .. } = &*self.explored;
        let program = self.explored.program();
        let fair = system.step_conditions(&program);
        let goals = step_goals(system, &fair, &self.atoms);
        let mut solver = program.solver(MOVES_WORK);
        space.load(&mut solver, self.origin(from));
        solver.start(&goals);
        for field in &space.fields {
            let index = field.get(space.states.get(self.origin(to)));
            solver.narrow(term::next(field.variable), (index, index));
        }
        let (mut moves, mut kinds) = (Vec::new(), Vec::new());
        while moves.len() < MOST_MOVES && solver.advance() {
            let values = conditions_met(&mut solver, &self.atoms);
            let met = conditions_met(&mut solver, &fair);
            let kind = (met, (!program.processes.is_empty()).then(|| solver.interval(0)));
            if self.copies.get(from as usize).is_some_and(|it| it.1 != values)
                || kinds.contains(&kind)
            {
                continue;
            }
            kinds.push(kind);
            let input = |&variable: &usize| {
                let (first, last) = solver.interval(term::current(variable));
                let is_free = last - first == program.domains[variable].last && first < last;
                (!is_free).then(|| program.show(variable, first))
            };
            let meets = (0..fair.len()).filter(|at| met >> at & 1 == 1).collect();
            moves.push(Move { inputs: inputs.iter().map(input).collect(), meets });
        }
        moves
    }

    fn origin(&self, state: StateId) -> StateId {
        self.copies.get(state as usize).map_or(state, |copy| copy.0)
    }
}
