//! A path that the user builds by choosing successors.

use super::{NO_VARIABLES, Table};
use crate::marks::Walk;
use crate::{Marks, Outcome, Question, Scope, Session};
use serde::{Deserialize, Serialize};
use unfold::Trace;
use unfold_logic::{Model, StateId};

/// How many states are offered at once, and how many values of each are named.
const CHOICES: usize = 60;
const NAMED_VALUES: usize = 12;

#[derive(Serialize, Deserialize)]
pub struct Simulate {
    pub scope: Scope,
    /// The states chosen so far. It is followed as far as it is a path of the present model.
    pub path: Vec<StateId>,
    /// An expression that the states offered must satisfy; it may be blank.
    pub filter: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    pub state: StateId,
    pub name: String,
    /// The values that differ from the present state's; of an initial state, from the others'.
    pub changes: String,
    /// The inputs of one way to get there.
    pub inputs: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    /// It starts with the initial state if there is only one.
    pub path: Vec<StateId>,
    pub can_go_back: bool,
    pub table: Table,
    pub choices: Vec<Choice>,
    /// How many states can be chosen, the filter aside, and how many that pass it are not offered.
    pub choice_count: usize,
    pub unlisted: usize,
    pub filter_mistake: Option<String>,
    pub marks: Marks,
}

impl Simulation {
    /// The path after a lecture's step. The successor is drawn by the path so far, so that the
    /// lecture takes the same as its rehearsal.
    pub fn stepped(mut self, forward: bool) -> Option<Vec<StateId>> {
        if forward {
            let seed = self.path.iter().fold(1, |seed: u64, &it| seed.wrapping_mul(31) ^ it as u64);
            self.path.push(fastrand::Rng::with_seed(seed).choice(&self.choices)?.state);
        } else {
            self.path.pop_if(|_| self.can_go_back)?;
        }
        Some(self.path)
    }
}

fn listed(mut equations: Vec<String>) -> String {
    if equations.len() > NAMED_VALUES {
        equations.truncate(NAMED_VALUES);
        equations.push("…".into());
    }
    equations.join(", ")
}

fn choices(model: &Model, from: Option<StateId>, offered: &[StateId]) -> Outcome<Vec<Choice>> {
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
        let inputs = moves.into_iter().flatten().take(1).flat_map(|it| it.inputs).zip(&input_names);
        let inputs = inputs.filter_map(|(value, name)| Some(format!("{name} = {}", value?)));
        Choice {
            state,
            name: model.name(state).into(),
            changes: listed(changes.collect()),
            inputs: listed(inputs.collect()),
        }
    };
    Ok(offered.iter().zip(&values).map(choice).collect())
}

impl Simulate {
    fn filtered(&self, session: &Session, states: &[StateId]) -> Outcome<Vec<StateId>> {
        if self.filter.trim().is_empty() {
            return Ok(states.into());
        }
        // Read as CTL, it can speak of neither inputs nor `next`.
        let formula = [session.formula(&format!("CTLSPEC {}", self.filter))?];
        let kripke = session.kripke(&self.scope, &formula)?;
        let passing = kripke.valuation().satisfying(&formula[0]);
        let passing = passing.ok_or("This is about one state, so it has no temporal operator.")?;
        Ok(states.iter().copied().filter(|&state| passing.contains(state as usize)).collect())
    }
}

impl Question for Simulate {
    const NAME: &str = "simulate";
    type Answer = Simulation;

    fn answer(self, session: &mut Session) -> Outcome<Simulation> {
        let kripke = session.kripke(&self.scope, &[])?;
        let (model, mut next, mut path) = (kripke.model(), kripke.initial(), Vec::new());
        let given = if self.path.first().is_some_and(|it| next.contains(it)) {
            &self.path[..]
        } else {
            &[]
        };
        let has_one_start = next.len() == 1;
        for &state in if given.is_empty() && has_one_start { next } else { given } {
            if !next.contains(&state) {
                break;
            }
            path.push(state);
            next = model.successors(state);
        }
        let filtered = self.filtered(session, next);
        let passing = filtered.as_deref().unwrap_or(next);
        let offered = &passing[..passing.len().min(CHOICES)];
        let walk = Walk::new("Simulation", &kripke, &path, &[]);
        Ok(Simulation {
            can_go_back: path.len() > usize::from(has_one_start),
            table: Table::new(model, &Trace::new(model, &path, &[]).ok_or(NO_VARIABLES)?),
            choices: choices(model, path.last().copied(), offered)?,
            choice_count: next.len(),
            unlisted: passing.len() - offered.len(),
            filter_mistake: filtered.as_ref().err().cloned(),
            marks: Marks {
                current: path.last().copied(),
                walk: (!path.is_empty()).then_some(walk),
                pickable: offered.into(),
                ..Marks::default()
            },
            path,
        })
    }
}
