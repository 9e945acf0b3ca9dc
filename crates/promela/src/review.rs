//! Warnings about what a search has seen of the statements.

use crate::code::{Code, Statement};
use rustc_hash::FxHashSet;
use unfold_logic::counted;
use unfold_syntax::{Diagnostic, Report, shown};

/// `is_truncated` has an entry for each statement.
pub fn truncations(code: &Code, is_truncated: &[bool], report: &mut Report) {
    let mut seen = FxHashSet::default();
    for (own, _) in code
        .statements
        .iter()
        .zip(is_truncated)
        .filter(|own| *own.1 && seen.insert(own.0.span.clone()))
    {
        let message = format!(
            "In some run, {} has a value that does not fit, and is truncated.",
            shown(&own.text)
        );
        report.add(
            Diagnostic::warning(own.span.clone(), message)
                .with_hint("It wraps round, as in Spin. If that is meant, `%` says so."),
        );
    }
}

/// One warning for each run of statements that no process executes. A statement of an inline counts as
/// executed if it is so in any call.
pub fn unreached(code: &Code, is_executed: &[bool], report: &mut Report) {
    let all = || code.statements.iter().zip(is_executed);
    let executed = FxHashSet::from_iter(all().filter(|own| *own.1).map(|own| &own.0.span));
    let started = FxHashSet::from_iter(all().filter(|own| *own.1).map(|own| own.0.proctype));
    // Those are written so as never to be executed.
    let is_alarm = |own: &Statement| {
        ["assert(false)", "assert(0)", "false"].contains(&&*own.text.replace(' ', ""))
    };
    let written = Vec::from_iter(
        code.statements.iter().filter(|own| own.is_written && own.proctype.is_some()),
    );
    let mut seen = FxHashSet::default();
    for run in written.chunk_by(|a, b| {
        a.proctype == b.proctype && executed.contains(&a.span) == executed.contains(&b.span)
    }) {
        let (first, proctype) = (run[0], &code.proctypes[run[0].proctype.unwrap_or_default()]);
        if executed.contains(&first.span)
            || run.iter().any(|own| is_alarm(own))
            || !seen.insert(&first.span)
        {
            continue;
        }
        report.add(match run.len() - 1 {
            _ if !started.contains(&first.proctype) => Diagnostic::warning(
                proctype.span.clone(),
                format!("No run executes a statement of {}.", shown(&proctype.name)),
            ),
            0 => Diagnostic::warning(
                first.span.clone(),
                format!("No run executes {}.", shown(&first.text)),
            ),
            1 => Diagnostic::warning(
                first.span.clone(),
                format!("No run executes {}, nor the statement after it.", shown(&first.text)),
            ),
            more => Diagnostic::warning(
                first.span.clone(),
                format!(
                    "No run executes {}, nor the {} after it.",
                    shown(&first.text),
                    counted(more, "statement")
                ),
            ),
        });
    }
}
