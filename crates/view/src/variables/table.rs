//! A trace as a table, with a column a step. A loop ends in a column for its first step again, so
//! that the move which closes it has one too.

use super::NO_VARIABLES;
use crate::Outcome;
use crate::problem::Span;
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{ABSENT, Cause, Ending, Executed, Model, StateId};
use unfold::internal::{causes, taken, waiting};
use unfold::{Trace, TraceStep};

/// The most variables that get a row. Those that change come first in the choice.
pub const ROWS: usize = 200;

/// The most cells. A longer trace loses columns from its middle.
const CELLS: usize = 12_000;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub position: u32,
    /// As the graph numbers it.
    pub state: StateId,
    /// As the simulator stores it, unless that cannot come to it.
    pub key: Option<Vec<u32>>,
    pub is_in_loop: bool,
    /// Whether steps are left out before it.
    pub follows_gap: bool,
    /// The move that leads here, as the simulator stores it.
    pub moved: Vec<u32>,
    /// Where the process that has made that move is declared.
    pub process: Option<Span>,
    /// The statements of that move.
    pub executed: Vec<Executed>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// Empty for an input that does not matter.
    pub text: String,
    /// Whether a variable differs from the column before.
    pub is_changed: bool,
    /// The place in [`Table::origins`] of what gives it its value in this step, if anything does.
    pub origin: Option<u32>,
    /// If it tells where a process is: the statement that the process has come to.
    pub statement: Option<Span>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    pub declared: Span,
    /// An input's cell is that of the step which leaves the column's state.
    pub is_input: bool,
    pub cells: Vec<Cell>,
}

/// A [`Cause`], whatever the variable. Places are in the model's text.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Origin {
    pub span: Span,
    pub guards: Vec<String>,
    pub is_default: bool,
    pub is_choice: bool,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub unlisted_rows: usize,
    /// Whether the first of the inputs' rows has the running process.
    pub has_processes: bool,
    pub has_statements: bool,
    /// Whether its states are numbered otherwise than in the graph.
    pub is_apart: bool,
    pub origins: Vec<Origin>,
    /// The position that the last column repeats.
    pub loop_start: Option<u32>,
    /// The column at which the formula is lost.
    pub lost: Option<usize>,
    /// If no step leads on from the last state: sentences on why, and the places that those quote.
    pub ending: Option<(String, Vec<Span>)>,
}

/// The variables that get a row.
fn listed_variables(trace: &Trace) -> Vec<usize> {
    let changes = |&nth: &usize| {
        trace.steps.windows(2).any(|pair| pair[0].values[nth] != pair[1].values[nth])
    };
    let mut variables = Vec::from_iter(0..trace.variables.len());
    if variables.len() > ROWS {
        variables.sort_by_cached_key(|nth| !changes(nth));
        variables.truncate(ROWS);
    }
    variables
}

impl Table {
    pub(crate) fn new(model: &Model, trace: &Trace) -> Outcome<Self> {
        let all = model.variables().ok_or(NO_VARIABLES)?;
        let (mut variables, inputs) = (listed_variables(trace), 0..trace.inputs.len().min(ROWS));
        // Processes that this run never starts.
        let (listed, exists) = (variables.len(), |&nth: &usize| {
            trace.steps.iter().any(|own| own.values[nth] != ABSENT)
        });
        variables.retain(exists);
        let absent = listed - variables.len();
        let closing = trace.steps.iter().find(|step| Some(step.position) == trace.loop_start);
        let steps = Vec::from_iter(trace.steps.iter().chain(closing));
        let position = |at: usize| {
            trace.steps.get(at).map_or_else(|| steps[at - 1].position + 1, |own| own.position)
        };
        let at_each_end = CELLS / (variables.len() + inputs.len() + 1) / 2;
        let kept = Vec::from_iter(
            (0..steps.len()).filter(|at| *at < at_each_end || at + at_each_end >= steps.len()),
        );
        let before =
            |at: usize| at.checked_sub(1).filter(|&before| position(before) + 1 == position(at));
        let arrival = |at| before(at).and_then(|before| taken(steps[before]));

        let column = |(nth, &at): (usize, &usize)| Column {
            position: position(at) as u32,
            state: model.origin(steps[at].state),
            key: Some(vec![model.origin(steps[at].state)]),
            is_in_loop: trace.loop_start.is_some_and(|start| start <= position(at)),
            follows_gap: nth > 0 && position(kept[nth - 1]) + 1 < position(at),
            moved: arrival(at).map(|own| own.indices.clone()).unwrap_or_default(),
            process: arrival(at).and_then(|own| all.process_span(own)),
            executed: arrival(at).map(|own| own.executed.clone()).unwrap_or_default(),
        };
        let (declared, causes, mut origins) = (all.declarations(), causes(trace, all), Vec::new());
        let mut number = |Cause { span, guards, is_default, is_choice, .. }| {
            let origin = Origin { span, guards, is_default, is_choice };
            let known = origins.iter().position(|own| *own == origin).unwrap_or(origins.len());
            origins.extend((known == origins.len()).then_some(origin));
            known as u32
        };
        let mut rows = Vec::new();
        for nth in variables {
            let cell = |&at: &usize| Cell {
                text: steps[at].values[nth].clone(),
                is_changed: before(at)
                    .is_some_and(|before| steps[before].values[nth] != steps[at].values[nth]),
                origin: (causes[at].binary_search_by_key(&nth, |own| own.variable).ok())
                    .map(|found| number(causes[at][found].clone())),
                statement: all.statement_at(steps[at].state, nth),
            };
            let (name, cells) = (trace.variables[nth].clone(), kept.iter().map(cell).collect());
            rows.push(Row { name, declared: declared[nth].clone(), is_input: false, cells });
        }
        for nth in inputs {
            let cell = |&at: &usize| Cell {
                text: trace
                    .steps
                    .get(at)
                    .and_then(|own: &TraceStep| own.inputs[nth].clone())
                    .unwrap_or_default(),
                is_changed: false,
                origin: None,
                statement: None,
            };
            let (name, declared) =
                (trace.inputs[nth].clone(), declared[trace.variables.len() + nth].clone());
            rows.push(Row {
                name,
                declared,
                is_input: true,
                cells: kept.iter().map(cell).collect(),
            });
        }
        Ok(Self {
            columns: kept.iter().enumerate().map(column).collect(),
            unlisted_rows: declared.len() - rows.len() - absent,
            rows,
            has_processes: all.has_processes(),
            has_statements: all.has_statements(),
            origins,
            loop_start: trace.loop_start.map(|start| start as u32),
            ..Self::default()
        })
    }

    /// Says why the run ends at `state`, if it does. `is_stuck` tells that the state has no successor.
    pub(super) fn end_at(&mut self, model: &Model, state: StateId, is_stuck: bool) {
        let Some(all) = model.variables() else { return };
        self.ending = match all.ending(state) {
            Some(Ending { text, spans, .. }) => Some((text, spans)),
            None if is_stuck && !self.has_statements => {
                let waits = all.waits(state);
                let spans =
                    waits.iter().flat_map(|wait| &wait.constraints).map(|own| own.span.clone());
                Some((format!("This is a deadlock. {}", waiting(&waits)), spans.collect()))
            }
            None => None,
        };
    }

    /// The keys of the states up to a column, and the moves between them. `None` if steps are left out on the way.
    pub fn path_to(&self, column: usize) -> Option<(Vec<StateId>, Vec<Vec<u32>>)> {
        let columns =
            self.columns.get(..=column).filter(|own| own.iter().all(|own| !own.follows_gap))?;
        let moves = columns[1..].iter().map(|own| own.moved.clone());
        Some((
            columns.iter().map(|own| own.key.clone()).collect::<Option<Vec<_>>>()?.concat(),
            moves.collect(),
        ))
    }

    /// The variables that change in the latest step up to `column` that changes any.
    /// Among processes, it is the one that has moved last.
    pub fn latest_changes(&self, column: usize) -> Vec<String> {
        if let Some(last) =
            self.columns[..=column].iter().rev().find_map(|own| own.executed.first())
        {
            return vec![last.process.clone()];
        }
        let changes = |at: usize| self.rows.iter().filter(move |row| row.cells[at].is_changed);
        let latest = (0..=column).rfind(|&at| changes(at).next().is_some());
        latest.into_iter().flat_map(changes).map(|row| row.name.clone()).collect()
    }

    /// A variable's value in the column before this one, and in this one.
    pub fn values_of(&self, name: &str, column: usize) -> [Option<&str>; 2] {
        let row = self.rows.iter().find(|row| row.name == name && !row.is_input);
        [column.checked_sub(1), Some(column)].map(|at| Some(row?.cells.get(at?)?.text.as_str()))
    }
}
