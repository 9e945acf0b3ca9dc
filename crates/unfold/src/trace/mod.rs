//! Paths through a model with variables, as values and inputs.

mod ending;

pub use ending::{ending, loss};

use crate::{Model, Path, StateId};
use serde::{Deserialize, Serialize};
use unfold_logic::{Cause, Effect, Executed, Move, Variables};

/// How many steps are kept at each end of a longer trace.
const STEPS_AT_EACH_END: usize = 500;

/// Among how many moves along an edge a chosen one is looked for. The simulator offers no more.
pub const CHOSEN_MOVES: usize = 60;

/// A path through a model with variables, with the values at each step.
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
    /// One for each of [`Trace::variables`]: the line of the text that has given it its value, counted
    /// from 1. It is `None` where the value is that of the step before, or nothing in the text chose it.
    #[serde(default)]
    pub lines: Vec<Option<usize>>,
    /// In Promela, the statements of the step that leaves the state.
    #[serde(default)]
    pub statements: Vec<TraceStatement>,
    /// The move behind `inputs`.
    #[serde(skip)]
    pub(crate) taken: Option<Move>,
}

/// A statement that is executed in a step of a [`Trace`].
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct TraceStatement {
    /// The process that executes it.
    pub process: String,
    /// Counted from 1.
    pub line: usize,
    /// On one line.
    pub text: String,
    /// What it prints, if it is a `printf` or a `printm`.
    pub output: Option<String>,
}

impl TraceStatement {
    fn new(own: &Executed) -> Self {
        let output =
            if let Some(Effect::Print(text)) = &own.effect { Some(text.clone()) } else { None };
        Self { process: own.process.clone(), line: own.line, text: own.text.clone(), output }
    }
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
        let mut trace = Self::without_lines(model, stem, cycle, &[])?;
        let causes = trace.causes(model.variables()?);
        for (at, causes) in causes.into_iter().enumerate().take(trace.steps.len()) {
            let mut lines = vec![None; trace.variables.len()];
            let value = |at: usize, nth: usize| &trace.steps[at].values[nth];
            for Cause { variable, line, .. } in causes {
                lines[variable] =
                    (at == 0 || value(at - 1, variable) != value(at, variable)).then_some(line);
            }
            trace.steps[at].lines = lines;
        }
        Some(trace)
    }

    /// The causes of each step, and then of the one that closes the loop. One after a gap has none.
    pub(crate) fn causes(&self, variables: &dyn Variables) -> Vec<Vec<Cause>> {
        let closing = self.steps.iter().find(|step| Some(step.position) == self.loop_start);
        let targets = Vec::from_iter(self.steps.iter().chain(closing).enumerate());
        let before = |at: usize| at.checked_sub(1).map(|at| &self.steps[at]);
        let is_known = |&&(at, step): &&(usize, &TraceStep)| {
            before(at)
                .is_none_or(|before| at == self.steps.len() || before.position + 1 == step.position)
        };
        let known = Vec::from_iter(targets.iter().filter(is_known));
        let path = known.iter().map(|&&(at, step)| {
            let left = before(at)
                .map(|own| (own.state, own.taken.as_ref().map_or(&[][..], |it| &it.indices)));
            (left, step.state)
        });
        let mut causes = vec![Vec::new(); targets.len()];
        for (&&(at, _), found) in known.iter().zip(variables.causes(&Vec::from_iter(path))) {
            causes[at] = found;
        }
        causes
    }

    /// The same with no [`TraceStep::lines`]. A step of the stem takes the move that is `chosen` for it, by
    /// its [indices](Move::indices), if that is one.
    pub(crate) fn without_lines(
        model: &Model,
        stem: &[StateId],
        cycle: &[StateId],
        chosen: &[Vec<u32>],
    ) -> Option<Self> {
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
            let (values, taken) = (variables.values(state), taken.cloned());
            let statements =
                taken.iter().flat_map(|own| &own.executed).map(TraceStatement::new).collect();
            TraceStep { position, state, values, inputs, lines: Vec::new(), statements, taken }
        };
        let any_way = |position: usize| {
            let wanted = chosen.get(position).zip(state(position).zip(state(position + 1)));
            let own = wanted.and_then(|(indices, (from, to))| {
                variables
                    .all_moves(from, to, CHOSEN_MOVES)
                    .into_iter()
                    .find(|own| own.indices == *indices)
            });
            step(position, own.or_else(|| moves(position).into_iter().next()).as_ref())
        };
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
    /// The path as values and inputs; `None` unless the model has variables.
    pub fn trace(&self) -> Option<Trace> {
        Trace::new(&self.model, &self.stem, &self.cycle)
    }
}
