//! A path that the user builds by choosing moves.

use super::{NO_VARIABLES, Table};
use crate::marks::Walk;
use crate::{Outcome, Question, Scope, Session};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::Trace;
use unfold::internal::logic::{ABSENT, Kripke, Move, Variables};
use unfold::internal::{CHOSEN_MOVES, Run, Simulated, trace};

/// How many states are offered at once, about how many moves to those, and how many values of each are named.
const CHOICES: usize = 60;
const MOVES: usize = 120;
const NAMED_VALUES: usize = 12;
const NAMED_STATEMENTS: usize = 4;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub struct Simulate {
    pub scope: Scope,
    /// The keys of the states chosen so far, joined. It is followed as far as it is a path of the present model.
    pub path: Vec<u32>,
    /// The [`Choice::moved`] of each step. Where it is missing or leads elsewhere, any move is taken.
    pub moves: Vec<Vec<u32>>,
    /// An expression that the states offered must satisfy; it may be blank.
    pub filter: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Choice {
    /// What a path has for it: its number, or in a model that is not listed, its values.
    pub key: Vec<u32>,
    /// Which of the moves that lead there it is. It is empty for an initial state.
    pub moved: Vec<u32>,
    pub process: Option<String>,
    /// The values that differ from the present state's; of an initial state, from the others'.
    pub changes: String,
    /// The statements that it executes, with the line of the first.
    pub statements: Option<(usize, String)>,
    /// Those that matter to it.
    pub inputs: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Simulation {
    /// The keys of its states. It starts with the initial state if there is only one.
    pub path: Vec<Vec<u32>>,
    pub can_go_back: bool,
    pub table: Rc<Table>,
    pub choices: Vec<Choice>,
    /// How many states can follow, the filter aside. `None` for many, which are not counted.
    pub choice_count: Option<usize>,
    /// Whether every move that passes the filter is offered.
    pub is_complete: bool,
    pub filter_mistake: Option<String>,
    /// The path, for the graph, if the states are listed.
    pub walk: Option<Walk>,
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

/// The process that takes a move, if processes take turns, and the other inputs that matter to it.
pub(crate) fn process_and_inputs(
    variables: &dyn Variables,
    own: &Move,
) -> (Option<String>, String) {
    let mut inputs = own.inputs.iter().zip(variables.input_names());
    let process = variables.has_processes().then(|| inputs.next()?.0.clone()).flatten();
    let inputs = inputs.filter_map(|(value, name)| Some(format!("{name} = {}", value.as_ref()?)));
    (process, listed(inputs.collect()))
}

/// The statements of a move in a few words, with the line of the first.
pub(crate) fn statements(Move { executed, .. }: &Move) -> Option<(usize, String)> {
    let mut text = String::new();
    for (at, own) in executed.iter().enumerate().take(NAMED_STATEMENTS) {
        text += &match at.checked_sub(1).map(|before| &executed[before].process) {
            None => own.text.clone(),
            Some(before) if *before == own.process => format!("; {}", own.text),
            Some(_) => format!(" with {}: {}", own.process, own.text),
        };
    }
    text.extend((executed.len() > NAMED_STATEMENTS).then_some("; …"));
    Some((executed.first()?.line, text))
}

/// The moves to the states that are offered, and whether those are all.
fn choices(found: &Simulated) -> Outcome<(Vec<Choice>, bool)> {
    let (model, from, offered) = (&found.model, found.path.last().copied(), &found.offered);
    let variables = model.variables().ok_or(NO_VARIABLES)?;
    let (names, input_names) = (variables.names(), variables.input_names());
    let values = Vec::from_iter(offered.iter().map(|&state| variables.values(state)));
    let present = from.map(|state| variables.values(state));
    let most = (MOVES / offered.len().max(1)).clamp(1, CHOSEN_MOVES);
    let (mut choices, mut is_complete) = (Vec::new(), found.counts[1] == Some(offered.len()));
    for (&state, own) in offered.iter().zip(&values) {
        let differs = |&nth: &usize| match &present {
            _ if variables.statement_at(state, nth).is_some() || own[nth] == ABSENT => false,
            Some(present) => present[nth] != own[nth] && present[nth] != ABSENT,
            None => values.len() == 1 || values.iter().any(|other| other[nth] != own[nth]),
        };
        let changes =
            (0..names.len()).filter(differs).map(|nth| format!("{} = {}", names[nth], own[nth]));
        let changes = listed(changes.collect());
        let moving = from.filter(|_| !input_names.is_empty());
        let mut moves =
            moving.map(|from| variables.all_moves(from, state, most + 1)).unwrap_or_default();
        is_complete &= moves.len() <= most;
        // A process that has stopped has a loop in the model, which is no move.
        let least = usize::from(!variables.has_statements() || from.is_none());
        moves.resize_with(moves.len().clamp(least, most), Move::default);
        choices.extend(moves.into_iter().map(|own| {
            let (process, inputs) = process_and_inputs(variables, &own);
            let (key, changes) = (found.key(state), changes.clone());
            Choice {
                key,
                statements: statements(&own),
                moved: own.indices,
                process,
                changes,
                inputs,
            }
        }));
    }
    choices
        .sort_by_key(|choice| choice.moved.first().copied().filter(|_| choice.process.is_some()));
    Ok((choices, is_complete))
}

impl Simulate {
    /// The path as far as it is one, the model's structure if its states are listed, and the trace.
    pub(super) fn follow(
        &self,
        session: &mut Session,
    ) -> Outcome<(Simulated, Option<Kripke>, Trace)> {
        let is_listed = session.checker().undecided().is_none();
        let kripke = is_listed.then(|| session.kripke(&self.scope, &[])).transpose()?;
        let initial = kripke.as_ref().map_or(&[][..], |kripke| kripke.initial());
        let found = session.checker().simulate(&Run {
            initial,
            path: &self.path,
            filter: &self.filter,
            most: CHOICES,
        })?;
        let trace = trace(&found.model, &found.path, &[], &self.moves).ok_or(NO_VARIABLES)?;
        Ok((found, kripke, trace))
    }
}

impl Question for Simulate {
    const NAME: &str = "simulate";
    type Answer = Simulation;

    fn answer(self, session: &mut Session) -> Outcome<Simulation> {
        let (found, kripke, trace) = self.follow(session)?;
        let (choices, is_complete) = choices(&found)?;
        let path = &found.path;
        let choice_count = if choices.is_empty() && found.counts[0] == found.counts[1] {
            Some(0)
        } else {
            found.counts[0]
        };
        let mut table = Table::new(&found.model, &trace)?;
        table.is_apart = kripke.is_none();
        path.last().inspect(|&&last| table.end_at(&found.model, last, choice_count == Some(0)));
        let walk =
            kripke.filter(|_| !path.is_empty()).map(|own| Walk::new("Simulation", &own, path, &[]));
        Ok(Simulation {
            path: path.iter().map(|&state| found.key(state)).collect(),
            can_go_back: path.len() > usize::from(found.has_one_start),
            table: table.into(),
            choices,
            choice_count,
            is_complete,
            filter_mistake: found.filter_mistake,
            walk,
        })
    }
}
