//! A trace as a table, with a column a step.

use serde::{Deserialize, Serialize};
use unfold::internal::logic::{Model, StateId};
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
    pub name: String,
    pub is_in_loop: bool,
    /// Whether steps are left out before it.
    pub follows_gap: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    /// Empty for an input that does not matter.
    pub text: String,
    /// Whether a variable differs from the column before.
    pub is_changed: bool,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Row {
    pub name: String,
    /// An input's cell is that of the step which leaves the column's state.
    pub is_input: bool,
    pub cells: Vec<Cell>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Table {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    pub unlisted_rows: usize,
    /// The position that follows the last.
    pub loop_start: Option<u32>,
}

impl Table {
    pub(super) fn new(model: &Model, trace: &Trace) -> Self {
        let changes = |nth: usize| {
            trace.steps.windows(2).any(|pair| pair[0].values[nth] != pair[1].values[nth])
        };
        let mut variables = Vec::from_iter(0..trace.variables.len());
        if variables.len() > ROWS {
            let (changing, constant): (Vec<_>, Vec<_>) =
                variables.iter().partition(|&&it| changes(it));
            variables = [changing, constant].concat();
            variables.truncate(ROWS);
        }
        let inputs = 0..trace.inputs.len().min(ROWS);
        let at_each_end = CELLS / (variables.len() + inputs.len() + 1) / 2;
        let is_kept = |at: &usize| *at < at_each_end || at + at_each_end >= trace.steps.len();
        let steps =
            Vec::from_iter((0..trace.steps.len()).filter(is_kept).map(|at| &trace.steps[at]));
        let before = |at: usize| at.checked_sub(1).map(|at| steps[at]);
        let column = |(at, step): (usize, &&TraceStep)| Column {
            position: step.position as u32,
            state: model.origin(step.state),
            name: model.name(step.state).into(),
            is_in_loop: trace.loop_start.is_some_and(|start| start <= step.position),
            follows_gap: before(at).is_some_and(|previous| previous.position + 1 < step.position),
        };
        let row = |name: &String, is_input: bool, nth: usize| {
            let cell = |(at, step): (usize, &&TraceStep)| match is_input {
                true => {
                    Cell { text: step.inputs[nth].clone().unwrap_or_default(), is_changed: false }
                }
                false => Cell {
                    text: step.values[nth].clone(),
                    is_changed: before(at)
                        .is_some_and(|previous| previous.values[nth] != step.values[nth]),
                },
            };
            Row {
                name: name.clone(),
                is_input,
                cells: steps.iter().enumerate().map(cell).collect(),
            }
        };
        let rows = variables.iter().map(|&nth| row(&trace.variables[nth], false, nth));
        let rows = Vec::from_iter(rows.chain(inputs.map(|nth| row(&trace.inputs[nth], true, nth))));
        Self {
            columns: steps.iter().enumerate().map(column).collect(),
            unlisted_rows: trace.variables.len() + trace.inputs.len() - rows.len(),
            rows,
            loop_start: trace.loop_start.map(|start| start as u32),
        }
    }
}
