//! Paths through a model with variables, as values and inputs.

use crate::{Model, Path, StateId};
use serde::{Deserialize, Serialize};
use unfold_logic::Move;

/// How many steps are kept at each end of a longer trace.
const STEPS_AT_EACH_END: usize = 500;

/// A path through an SMV model, with the values at each step.
///
/// ```
/// let text = "MODULE main VAR on : boolean; INIT !on TRANS next(on) INVARSPEC !on";
/// let trace = unfold::Document::read(text).claims()[0].check()?.trace().unwrap();
/// assert_eq!([&trace.steps[0].values[0], &trace.steps[1].values[0]], ["FALSE", "TRUE"]);
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Trace {
    /// The state variables, in the order of their declarations.
    pub variables: Vec<String>,
    /// The input variables. With processes, the first is `running`, whose value names one.
    pub inputs: Vec<String>,
    /// In order. Of more than 1,000 steps, the middle ones are left out.
    pub steps: Vec<TraceStep>,
    /// The [`TraceStep::position`] that follows the last one, if the path goes on for ever.
    pub loop_start: Option<usize>,
}

/// One state of a [`Trace`], and the way in which it is left.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TraceStep {
    /// Counted from 0.
    pub position: usize,
    /// The state.
    pub state: StateId,
    /// One for each of [`Trace::variables`].
    pub values: Vec<String>,
    /// One for each of [`Trace::inputs`]. It is `None` where any value will do, and where the path ends.
    pub inputs: Vec<Option<String>>,
}

/// For each step of a loop, one of its `moves`. An edge may meet one fairness constraint with one
/// input and another with another, so the loop is gone round until none is left to meet.
fn laps(moves: &[Vec<Move>]) -> Vec<Option<&Move>> {
    let mut unmet = Vec::from_iter(moves.iter().flatten().flat_map(|step| step.meets.clone()));
    let mut chosen = Vec::new();
    while chosen.is_empty() && !moves.is_empty() || !unmet.is_empty() {
        for options in moves {
            let gain = |step: &&Move| step.meets.iter().filter(|met| unmet.contains(met)).count();
            let best = options.iter().rev().max_by_key(gain);
            unmet.retain(|constraint| best.is_none_or(|best| !best.meets.contains(constraint)));
            chosen.push(best);
        }
    }
    chosen
}

impl Trace {
    /// `None` unless the model has variables.
    pub(crate) fn new(model: &Model, stem: &[StateId], cycle: &[StateId]) -> Option<Self> {
        let variables = model.variables()?;
        let owned = |names: Vec<&str>| Vec::from_iter(names.into_iter().map(String::from));
        let inputs = owned(variables.input_names());
        let state = |at: usize| match at.checked_sub(stem.len()) {
            None => Some(stem[at]),
            Some(at) => at.checked_rem(cycle.len()).map(|at| cycle[at]),
        };
        let moves = |at| match state(at).zip(state(at + 1)).filter(|_| !inputs.is_empty()) {
            Some((from, to)) => variables.moves(from, to),
            None => Vec::new(),
        };
        let step = |position: usize, taken: Option<&Move>| {
            let state = state(position).expect("it is on the path");
            let inputs =
                taken.map_or_else(|| vec![None; inputs.len()], |taken| taken.inputs.clone());
            TraceStep { position, state, values: variables.values(state), inputs }
        };
        let any_way = |position| step(position, moves(position).first());
        let length = stem.len() + cycle.len();
        let steps = if length > 2 * STEPS_AT_EACH_END {
            (0..STEPS_AT_EACH_END).chain(length - STEPS_AT_EACH_END..length).map(any_way).collect()
        } else {
            let around = Vec::from_iter((stem.len()..length).map(moves));
            let laps = laps(&around).into_iter().zip(stem.len()..).map(|lap| step(lap.1, lap.0));
            (0..stem.len()).map(any_way).chain(laps).collect()
        };
        let loop_start = (!cycle.is_empty()).then_some(stem.len());
        Some(Self { variables: owned(variables.names()), inputs, steps, loop_start })
    }
}

impl Path {
    /// The path as values and inputs; `None` unless the model is in SMV.
    pub fn trace(&self) -> Option<Trace> {
        Trace::new(&self.model, &self.stem, &self.cycle)
    }
}
