//! What the editor shows of a step: the lines that made it, and the values beside their declarations.

use super::Table;
use crate::problem::{Span, editor_offset};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;
use unfold::internal::logic::{ABSENT, Effect, Executed};
use unfold::internal::workbook::File;

/// The most values beside one line.
const VALUES_ON_A_LINE: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Mark {
    /// It has set the value that the user points at.
    Pointed,
    /// It allows no step from a deadlock, or has failed.
    Blocking,
    /// It has changed a variable, or has been executed.
    Taken,
    /// It declares the process that ran, or is the statement that a process has come to.
    Running,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Value {
    pub declared: Span,
    /// `x = 1`
    pub text: String,
    pub is_changed: bool,
}

/// Places are in the model's text.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct SourceMarks {
    /// Those that matter most come first.
    pub places: Vec<(Mark, Span)>,
    pub values: Vec<Value>,
    /// The step that they are of. When it changes, the editor scrolls to them.
    pub step: Option<u32>,
}

/// The same for the editor, which has the whole file and counts in UTF-16.
#[derive(Debug, Default, PartialEq, Serialize)]
pub struct Annotations {
    pub places: Vec<(Mark, u32, u32)>,
    /// For the line that ends at each offset: texts, each with whether it stands out.
    pub values: Vec<(u32, Vec<(String, bool)>)>,
    pub step: Option<u32>,
}

impl Table {
    /// The marks of the step that leads to `column`. Of the first column, those are the initial values.
    pub fn marks(&self, column: usize) -> SourceMarks {
        let mut marks =
            SourceMarks { step: Some(self.columns[column].position), ..SourceMarks::default() };
        let blocking = self.ending.iter().filter(|_| column + 1 == self.columns.len());
        marks
            .places
            .extend(blocking.flat_map(|own| &own.1).map(|span| (Mark::Blocking, span.clone())));
        let executed = &self.columns[column].executed;
        for Executed { span, effect, .. } in executed {
            let has_failed = matches!(effect, Some(Effect::Failure(_)));
            marks
                .places
                .push((if has_failed { Mark::Blocking } else { Mark::Taken }, span.clone()));
        }
        for row in self.rows.iter().filter(|row| !row.declared.is_empty()) {
            // An input is shown with the step that it has led to.
            let at = if row.is_input { column.checked_sub(1) } else { Some(column) };
            let Some(cell) = at
                .map(|at| &row.cells[at])
                .filter(|cell| !cell.text.is_empty() && cell.text != ABSENT)
            else {
                continue;
            };
            if let Some(statement) = cell.statement.clone() {
                let has_moved = executed.iter().any(|own| own.process == row.name);
                marks.places.push((Mark::Running, statement.start..statement.start + 1));
                marks.values.push(Value {
                    declared: statement,
                    text: format!("{} is here", row.name),
                    is_changed: has_moved,
                });
                continue;
            }
            let text = format!("{} = {}", row.name, cell.text);
            marks.values.push(Value {
                declared: row.declared.clone(),
                text,
                is_changed: cell.is_changed,
            });
            let origin =
                cell.origin.filter(|_| !self.has_statements && (cell.is_changed || column == 0));
            marks
                .places
                .extend(origin.map(|at| (Mark::Taken, self.origins[at as usize].span.clone())));
        }
        marks.places.extend(self.columns[column].process.clone().map(|span| (Mark::Running, span)));
        marks.places.sort_by_key(|(mark, span)| (*mark, span.start));
        marks.places.dedup();
        marks
    }
}

impl SourceMarks {
    /// Every value, in one line.
    pub fn listed_values(&self) -> String {
        Vec::from_iter(self.values.iter().map(|value| value.text.as_str())).join(", ")
    }

    pub fn in_file(&self, file: &File) -> Annotations {
        let text = file.text();
        let place = |(mark, span): &(Mark, Span)| {
            let Span { start, end } = file.place_of(span);
            (*mark, editor_offset(text, start), editor_offset(text, end))
        };
        let mut lines = BTreeMap::<_, Vec<_>>::new();
        for value in &self.values {
            let start = file.place_of(&value.declared).start;
            let length = text.get(start..).and_then(|rest| rest.find(['\r', '\n']));
            let own = lines.entry(length.map_or(text.len(), |length| start + length)).or_default();
            own.push((value.text.clone(), value.is_changed));
        }
        let line = |(end, mut values): (usize, Vec<(String, bool)>)| {
            if values.len() > VALUES_ON_A_LINE {
                values.sort_by_key(|(_, is_changed)| !is_changed);
                values.splice(VALUES_ON_A_LINE - 1.., [("…".into(), false)]);
            }
            (editor_offset(text, end), values)
        };
        Annotations {
            places: self.places.iter().map(place).collect(),
            values: lines.into_iter().map(line).collect(),
            step: self.step,
        }
    }
}
