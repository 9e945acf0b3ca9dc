//! A trace in the terminal: a line a step, with the values that it changes and the lines that set them.

use crate::output::Output;
use unfold::{Model, Trace, TraceStep};

/// How many steps are printed at each end of a longer trace.
const STEPS_AT_EACH_END: usize = 20;

/// How many statements of one step are printed.
const STATEMENTS: usize = 12;

/// What follows the line of a step: the statements that lead on from it.
fn print_statements(step: &TraceStep, out: &mut Output) {
    let skipped = step.statements.len().saturating_sub(STATEMENTS);
    for (nth, own) in step.statements.iter().enumerate() {
        let output =
            own.output.as_ref().map(|text| format!("  prints {text:?}")).unwrap_or_default();
        match nth.checked_sub(STATEMENTS / 2) {
            Some(0) if skipped > 0 => out.line(format_args!("      … {skipped} more …")),
            Some(later) if later < skipped => {}
            _ => out.line(format_args!(
                "      {}, line {}: {}{output}",
                own.process, own.line, own.text
            )),
        }
    }
}

/// Of a long trace that is `lost` at some step, the two ends are those of the way there.
pub fn print(model: &Model, trace: &Trace, lost: impl FnOnce() -> Option<usize>, out: &mut Output) {
    let Trace { variables, inputs, steps, .. } = trace;
    let lost = (steps.len() > 2 * STEPS_AT_EACH_END).then(lost).flatten();
    let end =
        steps.iter().position(|step| Some(step.position) == lost).map_or(steps.len(), |at| at + 1);
    let is_shown = |at: &usize| *at < STEPS_AT_EACH_END || at + STEPS_AT_EACH_END >= end;
    let shown = Vec::from_iter((0..end).filter(is_shown).map(|at| &steps[at]));
    let has_statements = model.variables().is_some_and(|own| own.has_statements());
    let head = |step: &TraceStep| match has_statements {
        true => format!("step {}", step.position),
        false => format!("step {}  {}", step.position, model.origin_name(step.state)),
    };
    let width = shown.iter().map(|step| head(step).len()).max().unwrap_or(0);
    for (at, step) in shown.iter().enumerate() {
        let mut before = at.checked_sub(1).map(|at| shown[at]);
        if let Some(gap) = before.take_if(|before| before.position + 1 < step.position) {
            out.line(format_args!("    … {} more …", step.position - gap.position - 1));
        }
        if trace.loop_start == Some(step.position) {
            out.line("    the loop starts here");
        }
        let changed = (0..variables.len())
            .filter(|&nth| before.is_none_or(|before| before.values[nth] != step.values[nth]))
            .map(|nth| {
                let line = step.lines[nth]
                    .filter(|_| before.is_some() && !has_statements)
                    .map(|line| format!(" (line {line})"));
                format!("{} = {}{}", variables[nth], step.values[nth], line.unwrap_or_default())
            });
        let changed = Vec::from_iter(changed).join(", ");
        let changed = if changed.is_empty() { "no change" } else { &changed };
        let given = inputs.iter().zip(&step.inputs);
        let given = Vec::from_iter(
            given.filter_map(|(name, value)| Some(format!("{name} = {}", value.as_ref()?))),
        );
        let then = if given.is_empty() || has_statements {
            String::new()
        } else {
            format!("  (then {})", given.join(", "))
        };
        out.line(format_args!("    {:width$}  {changed}{then}", head(step)));
        if end < steps.len() && at + 1 == shown.len() {
            out.line("    … the formula is lost here, however the path goes on");
        } else {
            print_statements(step, out);
        }
    }
}
