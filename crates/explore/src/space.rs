//! The states that have been found: their values, and the inputs of the steps between them.
//!
//! An edge is stored without its inputs, since many lead to the same state and few traces are ever
//! shown. They are found again when someone asks.

use crate::store::Packed;
use fixedbitset::FixedBitSet;
use std::sync::Arc;
use unfold_logic::budget::{self, Budget};
use unfold_logic::names::Names;
use unfold_logic::{Model, Move, Process, Rows, StateId, Variables};
use unfold_system::{Layout, Predicate, Program, Step, Watched};

/// The most work for the inputs of one edge.
const MOVES_WORK: u64 = 50_000_000;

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

    /// Each variable that is no input, with the index of its value at `state`.
    pub fn indices(&self, state: StateId) -> impl Iterator<Item = (usize, u32)> {
        self.layout
            .fields
            .iter()
            .map(move |field| (field.variable, field.get(self.states.get(state))))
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
    /// Both are empty unless the model is [split](crate::split).
    pub atoms: Vec<Predicate>,
    pub copies: Vec<(StateId, u64)>,
}

impl Values {
    pub fn of(space: &Arc<Space>) -> Self {
        let (space, program) = (Arc::clone(space), Arc::clone(&space.program));
        Self { space, program, atoms: Vec::new(), copies: Vec::new() }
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

    fn named(&self, inputs: bool) -> impl Iterator<Item = (usize, &str)> {
        let all = self.program.variables().iter().enumerate();
        all.filter(move |(_, variable)| variable.is_input == inputs)
            .map(|(number, variable)| (number, &*variable.name))
    }
}

impl Variables for Values {
    fn names(&self) -> Vec<&str> {
        self.named(false).map(|(_, name)| name).collect()
    }

    fn values(&self, state: StateId) -> Vec<String> {
        let indices = self.space.indices(self.origin(state));
        indices.map(|(variable, index)| self.program.show(variable, index)).collect()
    }

    fn input_names(&self) -> Vec<&str> {
        self.named(true).map(|(_, name)| name).collect()
    }

    fn moves(&self, from: StateId, to: StateId) -> Vec<Move> {
        let (program, fair) = (&self.program, step_constraints(&*self.program));
        let mut stepper = program
            .stepper(Watched { observed: [&fair[..], &self.atoms].concat(), ..Watched::default() });
        let [source, target] = [from, to].map(|state| self.space.states.get(self.origin(state)));
        stepper.start(Some(source), Some(target));
        let (mut moves, mut kinds) = (Vec::new(), rustc_hash::FxHashSet::default());
        Budget { work: MOVES_WORK, ..Budget::current() }.run(|| {
            while let Ok(Some(Step { observed, .. })) = stepper.advance() {
                let atoms = (observed >> fair.len()) as u64;
                let meets = Vec::from_iter((0..fair.len()).filter(|at| observed >> at & 1 == 1));
                if self.copies.get(from as usize).is_some_and(|copy| copy.1 != atoms)
                    || !kinds.insert((
                        meets.clone(),
                        program.scheduler().map(|input| stepper.input(input)),
                    ))
                {
                    continue;
                }
                let input = |(variable, _)| {
                    let (first, last) = stepper.input(variable).into_inner();
                    let is_free =
                        last - first == program.variables()[variable].last && first < last;
                    (!is_free).then(|| program.show(variable, first))
                };
                moves.push(Move { inputs: self.named(true).map(input).collect(), meets });
            }
        });
        moves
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
}
