//! The states that have been found: their values, and the inputs of the steps between them.
//!
//! An edge is stored without its inputs, since many lead to the same state and few traces are ever
//! shown. They are found again when someone asks.

use crate::store::Packed;
use fixedbitset::FixedBitSet;
use std::sync::Arc;
use unfold_logic::budget;
use unfold_logic::names::Names;
use unfold_logic::{Arrival, Cause, Model, Move, Process, Rows, StateId, Variables, Wait};
use unfold_system::{Indices, Layout, Predicate, Program, Span, Step, Watched};

pub const NO_STATE: StateId = StateId::MAX;

pub struct Space {
    pub program: Arc<dyn Program>,
    pub(crate) layout: Layout,
    pub(crate) states: Packed,
    /// The initial states are the first so many.
    pub initial: usize,
    /// For each state, the one that it was first reached from.
    pub(crate) parents: Vec<StateId>,
}

impl Space {
    pub fn count(&self) -> usize {
        self.states.count()
    }

    /// A shortest path from an initial state to `state`.
    pub fn path(&self, state: StateId) -> Vec<StateId> {
        let parent = |&state: &StateId| {
            Some(self.parents[state as usize]).filter(|&parent| parent != NO_STATE)
        };
        let mut path = Vec::from_iter(std::iter::successors(Some(state), parent));
        path.reverse();
        path
    }

    pub fn packed(&self, state: StateId) -> &[u64] {
        self.states.get(state)
    }

    /// Each variable that is no input, with the index of its value at `state`.
    pub fn indices(&self, state: StateId) -> impl Iterator<Item = (usize, u32)> {
        self.layout
            .fields
            .iter()
            .map(move |field| (field.variable, field.get(self.states.get(state))))
    }

    /// An index for every variable: those of `state`, and `inputs` for the others, as far as it goes.
    fn with_inputs(&self, state: StateId, inputs: &[u32]) -> Indices {
        let (mut own, mut inputs) =
            (self.indices(state).map(|(_, index)| index), inputs.iter().copied());
        let variables = self.program.variables().iter();
        variables
            .map(|it| if it.is_input { inputs.next() } else { own.next() }.unwrap_or(0))
            .collect()
    }

    /// Why a state without successors has none.
    pub fn waits(&self, state: StateId) -> Vec<Wait> {
        let source = self.program.source();
        source.map(|source| source.waits(&self.with_inputs(state, &[]))).unwrap_or_default()
    }

    /// A variable's place among those that are no inputs.
    pub fn place(&self, variable: usize) -> Option<usize> {
        self.layout.fields.binary_search_by_key(&variable, |field| field.variable).ok()
    }

    pub(crate) fn is_in_box(&self, step: &Step, state: StateId) -> bool {
        let packed = self.states.get(state);
        self.layout.fields.iter().all(|field| {
            (field.get(step.first)..=field.get(step.last)).contains(&field.get(packed))
        })
    }
}

/// The predicates of the fairness constraints that are about steps.
pub fn step_constraints(program: &dyn Program) -> Vec<Predicate> {
    let all = program.fairness().iter().map(|fair| fair.condition.predicate);
    all.filter(|&predicate| program.is_about_steps(predicate)).collect()
}

/// The values behind a model.
pub struct Values {
    pub space: Arc<Space>,
    /// The space's, with the atoms of later formulas.
    pub program: Arc<dyn Program>,
    /// These are empty unless the model is [split](crate::split).
    pub atoms: Vec<Predicate>,
    pub atom_names: Vec<String>,
    pub copies: Vec<(StateId, u64)>,
}

impl Values {
    pub fn of(space: &Arc<Space>) -> Self {
        let (space, program) = (Arc::clone(space), Arc::clone(&space.program));
        Self { space, program, atoms: Vec::new(), atom_names: Vec::new(), copies: Vec::new() }
    }

    /// The states are called `prefix` and their number, and later copies of one `_2` and so on.
    pub fn into_model(self, prefix: &str, successors: Rows) -> Arc<Model> {
        let mut names = Names::numbered(prefix, self.space.count());
        for copies in self.copies.get(names.len()..).unwrap_or_default().chunk_by(|a, b| a.0 == b.0)
        {
            for nth in 0..copies.len() {
                names.insert(&format!("{prefix}{}_{}", copies[0].0, nth + 2));
            }
        }
        Arc::new(Model::of_variables(names, successors, Arc::new(self)))
    }

    pub fn named(&self, inputs: bool) -> impl Iterator<Item = (usize, &str)> {
        let all = self.program.variables().iter().enumerate();
        all.filter(move |(_, variable)| variable.is_input == inputs)
            .map(|(number, variable)| (number, &*variable.name))
    }
}

impl Variables for Values {
    fn count(&self) -> usize {
        self.space.layout.fields.len()
    }

    fn name(&self, nth: usize) -> &str {
        &self.program.variables()[self.space.layout.fields[nth].variable].name
    }

    fn value(&self, state: StateId, nth: usize) -> String {
        self.program.show(self.space.layout.fields[nth].variable, self.index(state, nth))
    }

    fn index(&self, state: StateId, nth: usize) -> u32 {
        self.space.layout.fields[nth].get(self.space.states.get(self.origin(state)))
    }

    fn declarations(&self) -> Vec<Span> {
        let all = self.named(false).chain(self.named(true));
        all.map(|(variable, _)| self.program.variables()[variable].span.clone()).collect()
    }

    fn input_names(&self) -> Vec<&str> {
        self.named(true).map(|(_, name)| name).collect()
    }

    fn has_processes(&self) -> bool {
        self.program.scheduler().is_some()
    }

    fn process_span(&self, taken: &Move) -> Option<Span> {
        let index = taken.indices.first().filter(|_| self.has_processes())?;
        self.program.source()?.process(*index)
    }

    fn moves(&self, from: StateId, to: StateId) -> Vec<Move> {
        self.some_moves(from, to)
    }

    fn all_moves(&self, from: StateId, to: StateId, most: usize) -> Vec<Move> {
        self.every_move(from, to, most)
    }

    fn causes(&self, path: &[Arrival]) -> Vec<Vec<Cause>> {
        let Some(source) = self.program.source() else { return vec![Vec::new(); path.len()] };
        let indices = |state, inputs| self.space.with_inputs(self.origin(state), inputs);
        let steps = path.iter().map(|&(before, state)| {
            (before.map(|(state, inputs)| indices(state, inputs)), indices(state, &[]))
        });
        let placed =
            |cause: Cause| Some(Cause { variable: self.space.place(cause.variable)?, ..cause });
        let found = source.causes(&Vec::from_iter(steps)).into_iter();
        found.map(|causes| causes.into_iter().filter_map(placed).collect()).collect()
    }

    fn waits(&self, state: StateId) -> Vec<Wait> {
        self.space.waits(self.origin(state))
    }

    fn processes(&self, model: &Model) -> Vec<Process> {
        let program = &self.program;
        let Some(scheduler) = program.scheduler() else { return Vec::new() };
        let process = |index| Process {
            name: program.show(scheduler, index),
            running: program.running(index),
            edges: FixedBitSet::with_capacity(model.edge_count()),
        };
        let mut processes = Vec::from_iter((0..=program.variables()[scheduler].last).map(process));
        let mut stepper =
            program.stepper(Watched { observed: self.atoms.clone(), ..Watched::default() });
        let mut first_edge = 0;
        for from in model.states() {
            let (successors, copy) = (model.successors(from), self.copies.get(from as usize));
            stepper.start(Some(self.space.states.get(self.origin(from))), None);
            while let Some(step) = stepper.advance().transpose() {
                let (Ok(step), Ok(())) = (step, budget::spend(successors.len() as u64)) else {
                    return Vec::new();
                };
                let is_taken = |&nth: &usize| {
                    copy.is_none_or(|copy| u128::from(copy.1) == step.observed)
                        && self.space.is_in_box(&step, self.origin(successors[nth]))
                };
                let taken = Vec::from_iter((0..successors.len()).filter(is_taken));
                for index in stepper.input(scheduler) {
                    processes[index as usize]
                        .edges
                        .extend(taken.iter().map(|nth| first_edge + nth));
                }
            }
            first_edge += successors.len();
        }
        processes
    }

    fn origin(&self, state: StateId) -> StateId {
        self.copies.get(state as usize).map_or(state, |copy| copy.0)
    }

    fn step_atoms(&self, state: StateId) -> Vec<(&str, bool)> {
        let is_true = |bit: usize| self.copies[state as usize].1 >> bit & 1 == 1;
        self.atom_names.iter().enumerate().map(|(bit, name)| (&**name, is_true(bit))).collect()
    }
}
