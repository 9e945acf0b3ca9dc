//! A program as a listed model, or why it cannot be one.

use crate::search::{Edges, Halt, Search};
use crate::space::{Space, Values, step_constraints};
use fixedbitset::FixedBitSet;
use std::sync::Arc;
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{Constraint, Fairness, Model, Rows, StateId};
use unfold_system::{Condition, Fault, Layout, Predicate, Program, Span, Stop, Watched};

/// How many states are looked at to tell which variables have the most values.
const SAMPLES: usize = 4_000;

pub struct Listing {
    pub space: Arc<Space>,
    pub model: Arc<Model>,
    pub fairness: Fairness,
    /// See [`Stepper::branches_taken`](unfold_system::Stepper::branches_taken).
    pub branches_taken: Vec<bool>,
    /// The letters before the number in a state's name.
    pub(crate) prefix: String,
}

/// Why there is no listing, or no structure for a formula.
pub enum Unlisted {
    /// In a step with these `inputs` from a state of the space, or else in an initial state.
    Step { fault: Fault, inputs: Vec<(usize, u32)>, from: Option<StateId>, space: Arc<Space> },
    /// The condition at this place has no value at a state.
    Condition { fault: Fault, span: Span, state: StateId, space: Arc<Space> },
    /// The variables that multiply most come first in `causes`. If only the edges are too many, the
    /// states `found` may be all.
    TooLarge { exceeded: Exceeded, causes: Vec<usize>, found: usize, is_counted: bool },
    /// The model is listed, but not what one formula needs of it.
    Budget(Exceeded),
}

impl From<Exceeded> for Unlisted {
    fn from(exceeded: Exceeded) -> Self {
        Self::Budget(exceeded)
    }
}

/// The variables with more than one value so far, those with the most first.
fn multiplying(space: &Space, open: &[usize], with_inputs: bool) -> Vec<usize> {
    let variables = space.program.variables();
    let all = |variable: usize| u64::from(variables[variable].last) + 1;
    let mut sizes = Vec::new();
    for field in &space.layout.fields {
        let sample =
            (0..space.count() as StateId).step_by(space.count().div_ceil(SAMPLES).max(1) | 1);
        let seen = rustc_hash::FxHashSet::from_iter(
            sample.map(|state| field.get(space.states.get(state))),
        );
        let is_rich = open.contains(&field.variable)
            || space.count() + open.len() == 0
            || seen.len() > SAMPLES / 4;
        sizes.push((if is_rich { all(field.variable) } else { seen.len() as u64 }, field.variable));
    }
    let inputs =
        (0..variables.len()).filter(|&variable| with_inputs && variables[variable].is_input);
    sizes.extend(inputs.map(|variable| (all(variable), variable)));
    sizes.sort_by_key(|&(size, _)| std::cmp::Reverse(size));
    sizes.into_iter().filter(|&(size, _)| size > 1).map(|(_, variable)| variable).collect()
}

impl Listing {
    /// Explores `program` within the current budget. `progress` is told the number of states found,
    /// now and then. Unless it `needs_edges`, the states are counted however many those are.
    pub fn new(
        program: &Arc<dyn Program>,
        prefix: &str,
        needs_edges: bool,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Self, Unlisted> {
        let (layout, observed) = (Layout::new(program.variables()), step_constraints(&**program));
        let mut search = Search::new(&layout, observed.len());
        let mut stepper =
            program.stepper(Watched { required: observed.clone(), observed, target: None });
        let outcome = search.run(&mut *stepper, needs_edges, progress);
        let Search { states, parents, initial, edges, open, .. } = search;
        let space = Arc::new(Space {
            program: Arc::clone(program),
            layout,
            states: states.rows,
            initial,
            parents,
        });
        let branches_taken = stepper.branches_taken().to_vec();
        let too_large = |exceeded, is_counted| {
            let open = Vec::from_iter(open.iter().map(|field| field.variable));
            let causes = multiplying(&space, &open, exceeded == Exceeded::Work);
            Err(Unlisted::TooLarge { exceeded, causes, found: space.count(), is_counted })
        };
        match (outcome, edges) {
            (Err(Halt::Fault(fault, from)), _) => {
                let inputs = (0..program.variables().len())
                    .filter(|&variable| program.variables()[variable].is_input);
                let inputs = inputs.map(|input| (input, stepper.input(input).into_inner()));
                let inputs = inputs
                    .filter_map(|(input, (first, last))| (first == last).then_some((input, first)));
                Err(Unlisted::Step { fault, inputs: inputs.collect(), from, space })
            }
            (Ok(()), None) => too_large(Exceeded::Edges, true),
            (Err(Halt::Budget(Exceeded::Work)), None) => too_large(Exceeded::Edges, false),
            (Err(Halt::Budget(exceeded)), _) => too_large(exceeded, false),
            (Ok(()), Some(Edges { ends, targets, meeting })) => {
                let model = Values::of(&space).into_model(prefix, Rows::from_parts(ends, targets));
                let listing = Self {
                    space,
                    model,
                    fairness: Fairness::default(),
                    branches_taken,
                    prefix: prefix.into(),
                };
                listing.check(&**program, program.conditions())?;
                Ok(Self {
                    fairness: listing.constraints(&listing.model, meeting)?.into_iter().collect(),
                    ..listing
                })
            }
        }
    }

    /// The states at which a predicate about one state is true. With a `span`, it must have a value.
    fn evaluate(
        &self,
        program: &dyn Program,
        predicate: Predicate,
        span: Option<&Span>,
    ) -> Result<Vec<StateId>, Unlisted> {
        let (mut is_true, mut states) = (program.evaluator(predicate), Vec::new());
        for state in self.model.states() {
            match (is_true(self.space.states.get(state)), span) {
                (Ok(true), _) => states.push(state),
                (Err(Stop::Work), _) => return Err(Exceeded::Work.into()),
                (Err(Stop::Fault(fault)), Some(span)) => {
                    let (span, space) = (span.clone(), Arc::clone(&self.space));
                    return Err(Unlisted::Condition { fault, span, state, space });
                }
                _ => {}
            }
        }
        Ok(states)
    }

    /// The states at which an atom is true. One about steps has its states only in a split model.
    pub fn states_where(
        &self,
        program: &dyn Program,
        atom: &str,
    ) -> Result<Vec<StateId>, Unlisted> {
        if program.is_about_steps(program.atom(atom)) {
            return Ok(Vec::new());
        }
        let states = self.evaluate(program, program.atom(atom), None)?;
        // A valuation has them by atom, and again by state.
        budget::hold(2 * size_of_val(&states[..]))?;
        Ok(states)
    }

    /// Fails if one of `conditions` that is about one state has no value in a reachable one.
    pub fn check(&self, program: &dyn Program, conditions: &[Condition]) -> Result<(), Unlisted> {
        for &Condition { predicate, ref span } in conditions {
            if program.can_fail(predicate) && !program.is_about_steps(predicate) {
                self.evaluate(program, predicate, Some(span))?;
            }
        }
        Ok(())
    }

    /// The program's constraints on `model`. `meeting` has the edges of those that are about steps.
    pub(crate) fn constraints(
        &self,
        model: &Model,
        meeting: Vec<FixedBitSet>,
    ) -> Result<Vec<Constraint>, Unlisted> {
        let (program, mut meeting) = (&*self.space.program, meeting.into_iter());
        budget::hold(program.fairness().len().saturating_mul(model.edge_count() / 8))?;
        let constraints = program.fairness().iter().map(|fair| {
            let (formula, Condition { predicate, span }) = (fair.formula.clone(), &fair.condition);
            if program.is_about_steps(*predicate) {
                return Ok(Constraint::of_edges(
                    model,
                    formula,
                    meeting.next().unwrap_or_default(),
                ));
            }
            let states = self.evaluate(program, *predicate, Some(span))?;
            let states = FixedBitSet::from_iter(states.into_iter().map(|state| state as usize));
            Ok(Constraint::of_states(model, formula, |state| {
                states.contains(model.origin(state) as usize)
            }))
        });
        constraints.collect()
    }
}
