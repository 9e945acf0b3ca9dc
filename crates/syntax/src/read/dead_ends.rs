//! States without successors.

use super::report::Report;
use super::tables::{Options, Table, Tables};
use crate::name::{shown, unquote};
use crate::{Diagnostic, Model, Severity, StateId, limits, quote_name};

/// A diagnostic for each dead end that `start` reaches, at its row in `text`, which `model` was read
/// from: a warning for CTL, an error for LTL.
pub fn dead_ends(text: &str, model: &Model, start: StateId, severity: Severity) -> Vec<Diagnostic> {
    let is_dead = |state: &StateId| model.successors(*state).is_empty();
    if !model.states().any(|state| is_dead(&state)) {
        return Vec::new();
    }
    let reached = model.reachable(&[start]);
    let mut dead = reached.into_iter().filter(is_dead).take(limits::DIAGNOSTICS).peekable();
    let tables = dead.peek().and_then(|_| Tables::of(text, Options::default()).ok());
    let mut report = Report::default();
    for state in dead {
        let name = model.name(state);
        let consequence = match severity {
            Severity::Warning => {
                "There, every AX and AF formula holds, and every EX and EG formula fails"
            }
            Severity::Error => "LTL is defined on infinite paths only",
        };
        let message = format!("{} is a dead end: it has no successor. {consequence}.", shown(name));
        let quoted = quote_name(name);
        let row = format!("[{quoted}, [{quoted}]]");
        let hint = format!("If the system stays there, add a self-loop: {}.", shown(&row));
        let mut diagnostic =
            Diagnostic { severity, ..Diagnostic::error(0..0, message).with_hint(hint) };
        if let Some(Tables { successors, labels, .. }) = &tables {
            let spelling = |table: &Table, row: usize| &text[table.rows[row].state.span()];
            let own = successors.rows.get(state as usize).map(|_| state as usize);
            if let Some(own) = own.filter(|&own| unquote(spelling(successors, own)) == name) {
                let edit = successors.append_item(text, own, spelling(successors, own));
                diagnostic.span = successors.rows[own].whole.span();
                diagnostic = diagnostic.with_fix("Add a self-loop", vec![edit]);
            } else if let Some(own) = labels.row_of(text, name) {
                diagnostic.span = labels.rows[own].whole.span();
                diagnostic =
                    diagnostic.with_fix("Add a self-loop", successors.append_row(text, &row));
            }
        }
        report.add(diagnostic);
    }
    report.finish()
}
