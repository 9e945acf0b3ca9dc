//! Changes to the two tables of a lab file.

use super::{Change, no_state, spelled, spelled_atom, taken_name, uncorrected};
use crate::name::unquote;
use crate::read::lines::starts_line;
use crate::read::tables::{CompactSpan, Options, Table, Tables, remove};
use crate::{Edit, Span};

pub(super) fn plan(text: &str, change: &Change) -> Result<Vec<Edit>, String> {
    let tables =
        Tables::of(text, Options::default()).map_err(|error| uncorrected(&error.message))?;
    Planner { text, successors: &tables.successors, labels: &tables.labels }.plan(change)
}

struct Planner<'a> {
    text: &'a str,
    successors: &'a Table,
    labels: &'a Table,
}

impl Planner<'_> {
    fn plan(&self, change: &Change) -> Result<Vec<Edit>, String> {
        let Self { text, successors, labels } = *self;
        match change {
            Change::AddState { name } => {
                let row = format!("[{}, []]", self.new_state_spelling(name)?);
                Ok([successors.append_row(text, &row), labels.append_row(text, &row)].concat())
            }
            Change::RenameState { from, to } if from == to => {
                self.state_spelling(from).map(|_| Vec::new())
            }
            Change::RenameState { from, to } => {
                self.state_spelling(from)?;
                let to = self.new_state_spelling(to)?;
                let row = |row: usize| {
                    [&successors.rows[row].state].into_iter().chain(successors.items(row))
                };
                let spans = (0..successors.rows.len()).flat_map(row);
                let spans = spans.chain(labels.rows.iter().map(|row| &row.state));
                let spans = spans.filter(|span| self.spells(span.span(), from));
                Ok(spans.map(|span| Edit::replace(span.span(), &to)).collect())
            }
            Change::DeleteState { name } => {
                self.state_spelling(name)?;
                Ok(self.delete_state(name))
            }
            Change::AddEdge { from, to } => {
                self.add_item(successors, from, to, self.state_spelling(to)?)
            }
            Change::RemoveEdge { from, to } => self.remove_item(successors, from, to),
            Change::SetAtom { state, atom, on: true } => {
                let known = self.find(labels.items.iter().copied(), atom).map(str::to_owned);
                self.add_item(labels, state, atom, &known.map_or_else(|| spelled_atom(atom), Ok)?)
            }
            Change::SetAtom { state, atom, on: false } => self.remove_item(labels, state, atom),
            Change::SetInitial { .. } => Err("A lab file has one start state.".into()),
            Change::SetFair { .. } => Err("A lab file has no fairness constraints.".into()),
        }
    }

    fn spells(&self, span: Span, name: &str) -> bool {
        unquote(&self.text[span]) == name
    }

    /// The first spelling of `name` among `spans`.
    fn find(&self, mut spans: impl Iterator<Item = CompactSpan>, name: &str) -> Option<&str> {
        spans.find(|span| self.spells(span.span(), name)).map(|span| &self.text[span.span()])
    }

    /// A state's name as the text spells it.
    fn state_spelling(&self, name: &str) -> Result<&str, String> {
        let rows = self.successors.rows.iter().chain(&self.labels.rows);
        self.find(rows.map(|row| row.state), name).ok_or_else(|| no_state(name))
    }

    fn new_state_spelling(&self, name: &str) -> Result<String, String> {
        let spelling = spelled(name)?;
        match self.state_spelling(&unquote(&spelling)) {
            Ok(_) => Err(taken_name(name)),
            Err(_) => Ok(spelling),
        }
    }

    /// Adds `item`, written as `spelling`, to the row of `state`, in place of its negation if that
    /// is there.
    fn add_item(
        &self,
        table: &Table,
        state: &str,
        item: &str,
        spelling: &str,
    ) -> Result<Vec<Edit>, String> {
        let text = self.text;
        let head = self.state_spelling(state)?;
        let Some(row) = table.row_of(text, state) else {
            return Ok(table.append_row(text, &format!("[{head}, [{spelling}]]")));
        };
        if self.find(table.items(row).iter().copied(), item).is_some() {
            return Ok(Vec::new());
        }
        let negated = table
            .negated
            .iter()
            .filter(|negated| negated.row == row && self.spells(negated.atom.span(), item));
        let edits: Vec<Edit> =
            negated.map(|negated| Edit::replace(negated.whole.clone(), spelling)).collect();
        Ok(if edits.is_empty() { vec![table.append_item(text, row, spelling)] } else { edits })
    }

    fn remove_item(&self, table: &Table, state: &str, item: &str) -> Result<Vec<Edit>, String> {
        self.state_spelling(state)?;
        Ok(table
            .row_of(self.text, state)
            .map_or(Vec::new(), |row| self.remove_from_row(table, row, item)))
    }

    fn remove_from_row(&self, table: &Table, row: usize, item: &str) -> Vec<Edit> {
        if self.find(table.items(row).iter().copied(), item).is_none() {
            return Vec::new();
        }
        let elements = table.elements(row);
        remove(self.text, &elements, |at| self.spells(elements[at].clone(), item))
    }

    fn delete_state(&self, name: &str) -> Vec<Edit> {
        let without_rows = |table: &Table| {
            let rows: Vec<Span> = table.rows.iter().map(|row| row.whole.span()).collect();
            let is_chosen = |at: usize| self.spells(table.rows[at].state.span(), name);
            let mut edits = remove(self.text, &rows, is_chosen);
            // After a title, `[]` is taken for a table only at the start of a line.
            if !starts_line(self.text, table.inside - 1)
                && !rows.is_empty()
                && (0..rows.len()).all(is_chosen)
            {
                edits.insert(0, Edit::insert(table.inside - 1, "\n"));
            }
            edits
        };
        // The removals of its rows and of the edges into it are merged in order of position.
        let mut rows = without_rows(self.successors).into_iter().peekable();
        let mut edits = Vec::new();
        for (index, row) in self.successors.rows.iter().enumerate() {
            if !self.spells(row.state.span(), name) {
                edits.extend(std::iter::from_fn(|| {
                    rows.next_if(|edit| edit.span.start < row.state.span().start)
                }));
                edits.extend(self.remove_from_row(self.successors, index, name));
            }
        }
        edits.extend(rows.chain(without_rows(self.labels)));
        edits
    }
}
