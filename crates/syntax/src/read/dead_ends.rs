//! Where a lab file has its dead ends, and how to give each a self-loop.

use super::tables::{Options, Table, Tables};
use crate::Diagnostic;
use crate::name::{shown, unquote};
use unfold_logic::{Model, StateId, quote_name};

/// Points each diagnostic at its state's row in `text`, which `model` was read from.
pub(super) fn locate(
    text: &str,
    model: &Model,
    dead_ends: Vec<(StateId, Diagnostic)>,
) -> Vec<Diagnostic> {
    // The rows' spans are not kept with a model, since they would double its size.
    let tables = Tables::of(text, Options::default()).ok();
    let spelling = |table: &Table, row: usize| &text[table.rows[row].state.span()];
    let locate = |(state, diagnostic): (StateId, Diagnostic)| {
        let name = model.name(state);
        let quoted = quote_name(name);
        let looped_row = format!("[{quoted}, [{quoted}]]");
        let hint = format!("If the system stays there, add a self-loop: {}.", shown(&looped_row));
        let diagnostic = diagnostic.with_hint(hint);
        let Some(Tables { successors, labels, .. }) = &tables else { return diagnostic };

        // A state's number is that of its row of successors, unless it has only a row of labels.
        let row = state as usize;
        let (span, edits) =
            if row < successors.rows.len() && unquote(spelling(successors, row)) == name {
                let edit = successors.append_item(text, row, spelling(successors, row));
                (successors.rows[row].whole.span(), vec![edit])
            } else if let Some(row) = labels.row_of(text, name) {
                (labels.rows[row].whole.span(), successors.append_row(text, &looped_row))
            } else {
                return diagnostic;
            };
        Diagnostic { span, ..diagnostic }.with_fix("Add a self-loop", edits)
    };
    dead_ends.into_iter().map(locate).collect()
}
