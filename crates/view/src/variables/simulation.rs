//! A path that the user builds by choosing successors.

use super::{NO_VARIABLES, Table};
use crate::marks::Walk;
use crate::{Marks, Outcome, Question, Scope, Session};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::StateId;
use unfold::internal::{Run, Simulated, trace};

/// How many states are offered at once, and how many values of each are named.
const CHOICES: usize = 60;
const NAMED_VALUES: usize = 12;

#[derive(Serialize, Deserialize)]
pub struct Simulate {
    pub scope: Scope,
    /// The keys of the states chosen so far, joined. It is followed as far as it is a path of the present model.
    pub path: Vec<u32>,
    /// An expression that the states offered must satisfy; it may be blank.
    pub filter: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// What a path has for it: its number, or in a model that is not listed, its values.
    pub key: Vec<u32>,
    pub name: String,
    /// The values that differ from the present state's; of an initial state, from the others'.
    pub changes: String,
    /// The inputs of one way to get there.
    pub inputs: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    /// The keys of its states. It starts with the initial state if there is only one.
    pub path: Vec<Vec<u32>>,
    pub can_go_back: bool,
    pub table: Table,
    pub choices: Vec<Choice>,
    /// How many states can be chosen, the filter aside, and how many that pass it are not offered.
    /// `None` for many, which are not counted.
    pub choice_count: Option<usize>,
    pub unlisted: Option<usize>,
    pub filter_mistake: Option<String>,
    pub marks: Marks,
}

impl Simulation {
    /// The path after a lecture's step. The successor is drawn by the path so far, so that the
    /// lecture takes the same as its rehearsal.
    pub fn stepped(mut self, forward: bool) -> Option<Vec<u32>> {
        if forward {
            let seed = self
                .path
                .iter()
                .flatten()
                .fold(1, |seed: u64, &part| seed.wrapping_mul(31) ^ u64::from(part));
            self.path.push(fastrand::Rng::with_seed(seed).choice(&self.choices)?.key.clone());
        } else {
            self.path.pop_if(|_| self.can_go_back)?;
        }
        Some(self.path.concat())
    }
}

fn listed(mut equations: Vec<String>) -> String {
    if equations.len() > NAMED_VALUES {
        equations.truncate(NAMED_VALUES);
        equations.push("…".into());
    }
    equations.join(", ")
}

fn choices(found: &Simulated) -> Outcome<Vec<Choice>> {
    let (model, from, offered) = (&found.model, found.path.last().copied(), &found.offered);
    let variables = model.variables().ok_or(NO_VARIABLES)?;
    let (names, input_names) = (variables.names(), variables.input_names());
    let values = Vec::from_iter(offered.iter().map(|&state| variables.values(state)));
    let present = from.map(|state| variables.values(state));
    let choice = |(&state, own): (&StateId, &Vec<String>)| {
        let differs = |&nth: &usize| match &present {
            Some(present) => present[nth] != own[nth],
            None => values.len() == 1 || values.iter().any(|other| other[nth] != own[nth]),
        };
        let changes =
            (0..names.len()).filter(differs).map(|nth| format!("{} = {}", names[nth], own[nth]));
        let moves =
            from.filter(|_| !input_names.is_empty()).map(|from| variables.moves(from, state));
        let inputs =
            moves.into_iter().flatten().take(1).flat_map(|step| step.inputs).zip(&input_names);
        let inputs = inputs.filter_map(|(value, name)| Some(format!("{name} = {}", value?)));
        Choice {
            key: found.key(state),
            name: model.name(state).into(),
            changes: listed(changes.collect()),
            inputs: listed(inputs.collect()),
        }
    };
    Ok(offered.iter().zip(&values).map(choice).collect())
}

impl Question for Simulate {
    const NAME: &str = "simulate";
    type Answer = Simulation;

    fn answer(self, session: &mut Session) -> Outcome<Simulation> {
        let is_listed = session.checker().undecided().is_none();
        let kripke = is_listed.then(|| session.kripke(&self.scope, &[])).transpose()?;
        let initial = kripke.as_ref().map_or(&[][..], |kripke| kripke.initial());
        let found = session.checker().simulate(&Run {
            initial,
            path: &self.path,
            filter: &self.filter,
            most: CHOICES,
        })?;
        let (path, [choice_count, passing]) = (&found.path, found.counts);
        let marks = kripke.map(|kripke| Marks {
            current: path.last().copied(),
            walk: (!path.is_empty()).then(|| Walk::new("Simulation", &kripke, path, &[])),
            pickable: found.offered.clone(),
            ..Marks::default()
        });
        Ok(Simulation {
            path: path.iter().map(|&state| found.key(state)).collect(),
            can_go_back: path.len() > usize::from(found.has_one_start),
            table: Table::new(&found.model, &trace(&found.model, path).ok_or(NO_VARIABLES)?),
            choices: choices(&found)?,
            choice_count,
            unlisted: passing.map(|passing| passing - found.offered.len()),
            filter_mistake: found.filter_mistake,
            marks: marks.unwrap_or_default(),
        })
    }
}
