//! A path that someone builds by choosing successors. It needs no listing of the states.

use super::{Checker, state_prefix};
use crate::{Logic, Model, StateId};
use std::sync::Arc;
use unfold_explore::processes::{self, Followed};
use unfold_explore::{Surroundings, follow};
use unfold_logic::{Fairness, budget};
use unfold_system::{Condition, Stop, System};

/// What is asked of a simulation.
pub struct Run<'a> {
    /// The initial states of a listed model.
    pub initial: &'a [StateId],
    /// The [keys](Simulated::key) of the states chosen so far, one after another.
    pub path: &'a [u32],
    /// An expression that the states offered must satisfy; it may be blank.
    pub filter: &'a str,
    pub most: usize,
}

/// A run, as far as it is a path of the model, and what can follow it.
pub struct Simulated {
    /// If the model is not listed, this has only the states below.
    pub model: Arc<Model>,
    /// It starts with the initial state if there is only one.
    pub path: Vec<StateId>,
    pub has_one_start: bool,
    pub offered: Vec<StateId>,
    /// How many states can follow, and how many of them pass the filter. `None` for more than are
    /// offered, where the model is not listed.
    pub counts: [Option<usize>; 2],
    pub filter_mistake: Option<String>,
    /// For each state, unless the model is listed.
    keys: Vec<Vec<u32>>,
}

impl Simulated {
    /// How a state is stored: as its number. If it has none, as the indices of its values; or among
    /// processes, as its place among the successors.
    pub fn key(&self, state: StateId) -> Vec<u32> {
        self.keys.get(state as usize).cloned().unwrap_or_else(|| vec![state])
    }
}

impl Checker {
    /// The filter as a formula and as its one condition if it has such; `None` if it is blank.
    fn filter(&self, text: &str) -> Result<Option<(crate::Formula, Option<Condition>)>, String> {
        let parsed = self.read_property(text);
        match parsed.value {
            _ if text.trim().is_empty() => Ok(None),
            Some((formula, Some(mut property)))
                if formula.logic() == Logic::Propositional
                    && property.specification.kind == crate::Kind::Ctl =>
            {
                Ok(property.conditions.pop().map(|only| (formula, Some(only))))
            }
            Some((formula, _))
                if formula.logic() == Logic::Propositional && self.searched().is_some() =>
            {
                Ok(Some((formula, None)))
            }
            Some(_) => Err("This is about one state, so it has no temporal operator.".into()),
            None => Err(parsed
                .diagnostics
                .into_iter()
                .next()
                .map(|error| error.message)
                .unwrap_or_default()),
        }
    }

    /// The error is a sentence on a fault of the model's, or on the budget.
    pub fn simulate(&self, run: &Run) -> Result<Simulated, String> {
        let (filter, filter_mistake) =
            self.filter(run.filter).map_or_else(|why| (None, Some(why)), |read| (read, None));
        let simulated = budget::metered(|| match (self.model(), self.front_end.system()) {
            (Some(model), _) => {
                self.simulate_listed(model, run, filter.map(|(formula, _)| formula))
            }
            (None, Some(System::Program(program))) => {
                let width =
                    program.variables().iter().filter(|variable| !variable.is_input).count();
                let (prefix, filter) = (
                    state_prefix(self.front_end(), false),
                    filter.and_then(|(_, only)| Some(only?.predicate)),
                );
                let around = |path: &[u32], filter| {
                    follow(&program, &prefix, path.chunks(width.max(1)), filter, run.most + 1)
                        .map_err(|stop| match stop {
                            Stop::Fault(fault) => format!("{}, in the next step.", fault.what),
                            Stop::Work => "The next states take too long to find.".to_owned(),
                        })
                };
                let starts = around(&[], None)?;
                let only = Vec::from_iter(
                    starts
                        .next
                        .iter()
                        .flat_map(|&state| starts.space.indices(state))
                        .map(|(_, index)| index),
                );
                let has_one_start = starts.next.len() == 1;
                let path =
                    if has_one_start && !run.path.starts_with(&only) { &only } else { run.path };
                let unfiltered = filter.map(|_| around(path, None)).transpose()?;
                let Surroundings { space, model, path, next: mut offered } = around(path, filter)?;
                let all = unfiltered.map_or(offered.len(), |all| all.next.len());
                let counts = [all, offered.len()].map(|count| (count <= run.most).then_some(count));
                offered.truncate(run.most);
                let keys = model
                    .states()
                    .map(|state| space.indices(state).map(|(_, index)| index).collect())
                    .collect();
                Ok(Simulated {
                    model,
                    path,
                    has_one_start,
                    offered,
                    counts,
                    filter_mistake: None,
                    keys,
                })
            }
            (None, Some(System::Processes(system))) if self.searched().is_some() => {
                let found = processes::follow(
                    &system,
                    run.path,
                    filter.as_ref().map(|own| &own.0),
                    run.most,
                );
                let Followed { model, path, offered, places, counts } =
                    found.map_err(|_| "The next states take too long to find.")?;
                let keys = places.into_iter().map(|place| vec![place]).collect();
                Ok(Simulated {
                    model,
                    path,
                    has_one_start: true,
                    offered,
                    counts: counts.map(Some),
                    filter_mistake: None,
                    keys,
                })
            }
            _ => Err("The model has a mistake.".into()),
        });
        Ok(Simulated { filter_mistake, ..simulated? })
    }

    fn simulate_listed(
        &self,
        model: &Arc<Model>,
        run: &Run,
        filter: Option<crate::Formula>,
    ) -> Result<Simulated, String> {
        let (mut next, mut path, has_one_start) = (run.initial, Vec::new(), run.initial.len() == 1);
        let starts_well = run.path.first().is_some_and(|first| next.contains(first));
        for &state in if has_one_start && !starts_well { next } else { run.path } {
            if !next.contains(&state) {
                break;
            }
            path.push(state);
            next = model.successors(state);
        }
        let kripke = self
            .kripke(model, run.initial, Fairness::default(), filter.as_slice())
            .map_err(|why| why.message)?;
        let passing = filter.and_then(|filter| kripke.valuation().satisfying(&filter));
        let passing = || {
            next.iter()
                .copied()
                .filter(|&state| passing.as_ref().is_none_or(|set| set.contains(state as usize)))
        };
        let (offered, counts) =
            (passing().take(run.most).collect(), [Some(next.len()), Some(passing().count())]);
        Ok(Simulated {
            model: Arc::clone(model),
            path,
            has_one_start,
            offered,
            counts,
            filter_mistake: None,
            keys: Vec::new(),
        })
    }
}
