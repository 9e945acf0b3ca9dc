//! The states that a system of processes reaches: all of them, or those that the budget allows.
//!
//! A state is *open* if its successors are not known. It has a self-loop in the model, as has a state at
//! which no process can move. So a path through no open state is a run, but a model with an open state
//! may lack some runs.

mod observer;
mod search;
mod values;

pub use observer::{Observed, observe};
pub use values::Runs;

use crate::store::Packed;
use fixedbitset::FixedBitSet;
use search::Search;
use std::collections::VecDeque;
use std::sync::Arc;
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{Formula, Model, Node, Rows, StateId};
use unfold_system::processes::{Processes, Steps};
use unfold_system::{Fault, Predicate, Stop};

pub struct Reached {
    pub runs: Arc<Runs>,
    pub model: Arc<Model>,
    /// In ascending order: the states with a step that fails an assertion or has a fault, those with the
    /// latter, and the invalid end states.
    pub failing: Vec<StateId>,
    pub faulty: Vec<StateId>,
    pub invalid_ends: Vec<StateId>,
    /// The states below this one have been expanded in the order of their distance from the start.
    pub breadth_first: StateId,
    /// What has ended the search early, in words.
    pub limit: Option<String>,
    /// See [`Machine::coverage`](unfold_system::processes::Machine::coverage).
    pub coverage: Vec<bool>,
}

impl Reached {
    /// Searches within the current budget. `progress` is told the number of states found, now and then.
    pub fn new(
        system: &Arc<dyn Processes>,
        prefix: &str,
        progress: &mut dyn FnMut(usize),
    ) -> Result<Self, Fault> {
        Ok(Search::new(&**system, &system.initial()?).run(progress).finish(system, prefix))
    }

    /// Whether every run is a path of the model.
    pub fn is_whole(&self) -> bool {
        self.limit.is_none() && self.faulty.is_empty()
    }

    /// The states at which a predicate is true. A fault comes with its state.
    pub fn states_where(&self, predicate: Predicate) -> Result<Vec<StateId>, (Stop, StateId)> {
        let (mut is_true, mut states) = (self.runs.system.evaluator(predicate), Vec::new());
        for state in self.model.states() {
            if is_true(self.runs.states.get(state)).map_err(|stop| (stop, state))? {
                states.push(state);
            }
        }
        Ok(states)
    }

    /// A shortest path from one of `starts` to one of `goals`, which are in ascending order.
    pub fn path(&self, starts: &[StateId], goals: &[StateId]) -> Option<Vec<StateId>> {
        goals.first()?;
        // Zeroed memory costs nothing until it is written, so the entries are the parents plus 1.
        let (mut parents, mut queue) =
            (vec![0; self.model.state_count()], VecDeque::from_iter(starts.iter().copied()));
        starts.iter().for_each(|&start| parents[start as usize] = start + 1);
        let goal = loop {
            let state = queue.pop_front()?;
            if goals.binary_search(&state).is_ok() {
                break state;
            }
            for &next in self.model.successors(state) {
                if parents[next as usize] == 0 {
                    parents[next as usize] = state + 1;
                    queue.push_back(next);
                }
            }
        };
        let parent =
            |&state: &StateId| Some(parents[state as usize] - 1).filter(|&parent| parent != state);
        let mut path = Vec::from_iter(std::iter::successors(Some(goal), parent));
        path.reverse();
        Some(path)
    }
}

/// A path, and what can follow it, in a model of their own that has no edges.
pub struct Followed {
    pub model: Arc<Model>,
    pub path: Vec<StateId>,
    pub offered: Vec<StateId>,
    /// For each state, its place among the successors of the one before it.
    pub places: Vec<u32>,
    /// How many states can follow, and how many of them pass the filter.
    pub counts: [usize; 2],
}

/// For a formula without temporal operators. An atom that has a fault counts as false.
fn satisfies(system: &dyn Processes, state: &[u64], formula: &Formula) -> bool {
    let (table, mut values) = (formula.table(), Vec::<bool>::new());
    for (_, node) in table.iter() {
        let value = |id: unfold_logic::Id| values[id.index()];
        values.push(match node {
            Node::Atom(atom) => system
                .atom(table.name(atom))
                .is_some_and(|own| system.evaluator(own)(state).unwrap_or(false)),
            Node::Not(a) => !value(a),
            Node::And(a, b) => value(a) && value(b),
            Node::Or(a, b) => value(a) || value(b),
            Node::Implies(a, b) => !value(a) || value(b),
            Node::Iff(a, b) => value(a) == value(b),
            node => node == Node::True,
        });
    }
    values[formula.root().index()]
}

/// Follows the successors with these `places` as far as there are such. The first stands for the initial state.
pub fn follow(
    system: &Arc<dyn Processes>,
    places: &[u32],
    filter: Option<&Formula>,
    most: usize,
) -> Result<Followed, Stop> {
    let (mut states, mut taken, mut steps) = (Packed::default(), vec![0], Steps::default());
    states.push(&system.initial().map_err(Stop::Fault)?);
    let (mut machine, mut rest) = (system.machine(), places.iter().skip(1));
    let next = loop {
        steps.clear();
        machine
            .expand(states.get(taken.len() as StateId - 1), &mut steps)
            .map_err(|_: Exceeded| Stop::Work)?;
        budget::spend(steps.count() as u64).map_err(|_| Stop::Work)?;
        let mut seen = rustc_hash::FxHashSet::default();
        let next = Vec::from_iter((0..steps.count()).filter(|&nth| seen.insert(steps.state(nth))));
        let Some((&place, &nth)) =
            rest.next().and_then(|place| Some((place, next.get(*place as usize)?)))
        else {
            break next;
        };
        states.push(steps.state(nth));
        taken.push(place);
    };
    let (length, mut counts) = (taken.len() as StateId, [next.len(), 0]);
    for (nth, place) in next.into_iter().zip(0..) {
        if filter.is_none_or(|own| satisfies(&**system, steps.state(nth), own)) {
            counts[1] += 1;
            if counts[1] <= most {
                states.push(steps.state(nth));
                taken.push(place);
            }
        }
    }
    let model = Runs::new(system, states, FixedBitSet::new())
        .model("s", Rows::from_parts(vec![0; taken.len()], Vec::new()));
    Ok(Followed {
        model,
        path: (0..length).collect(),
        offered: (length..taken.len() as StateId).collect(),
        places: taken,
        counts,
    })
}
