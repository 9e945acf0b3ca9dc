//! How a trace ends, in words: what its loop keeps doing, or the step that breaks an invariant.

use crate::{Path, Trace, Verdict};
use unfold_logic::{Kripke, Logic, Math};
use unfold_ltl::{Lasso, Timeline};
use unfold_proof::prose::{LISTED, list, with_code};
use unfold_proof::{plain, say};

/// "Steps 3 to 5 repeat for ever: x stays 1, and only q runs."
fn repetition(path: &Path) -> Option<Math> {
    let (model, variables) = (&path.model, path.model.variables()?);
    let trace = Trace::without_lines(model, &path.stem, &path.cycle, &[])?;
    let (first, last) = (trace.loop_start?, trace.steps.last()?.position);
    let name = |text: &str| Math::default().name(text);
    let mut constant = model.shown_variables();
    constant.retain(|&nth| {
        path.cycle
            .iter()
            .all(|&state| variables.index(state, nth) == variables.index(path.cycle[0], nth))
    });
    let stays = constant.iter().map(|&nth| {
        let verb = if variables.statement_at(path.cycle[0], nth).is_some() {
            " stays at "
        } else {
            " stays "
        };
        say!(name(variables.name(nth)), verb, name(&variables.value(path.cycle[0], nth)))
    });
    let looping = || trace.steps.iter().filter(|step| step.position >= first);
    let mut running = Vec::new();
    // Of a loop whose middle is left out, it is not known who runs.
    if variables.has_processes() && looping().count() == last + 1 - first {
        for process in looping().filter_map(|step| step.inputs[0].as_deref()) {
            running.extend((!running.contains(&process)).then_some(process));
        }
    }
    let runs = (!running.is_empty()).then(|| {
        let verb = if running.len() == 1 { " runs" } else { " run" };
        let only = if running.len() == 1 { "only " } else { "" };
        say!(only, list(running.iter().map(|process| name(process)), "and", LISTED), verb)
    });
    let facts = [(!constant.is_empty()).then(|| list(stays, "and", LISTED)), runs];
    let facts = facts.into_iter().flatten().reduce(|stays, runs| say!(stays, ", and ", runs));
    let repeats = match last - first {
        0 => format!("Step {first} repeats for ever"),
        1 => format!("Steps {first} and {last} repeat for ever"),
        _ => format!("Steps {first} to {last} repeat for ever"),
    };
    Some(say!(repeats, facts.map(|facts| say!(": ", facts)).unwrap_or_default(), "."))
}

/// For a run of processes that has stopped, and so repeats its last state.
fn stop(path: &Path) -> Option<Math> {
    let &[last] = &path.cycle[..] else { return None };
    let ending = path.model.variables()?.ending(last).filter(|own| !own.is_fault)?;
    Some(say!(
        format!("The run stops at step {}, which then lasts for ever. ", path.stem.len()),
        with_code(&ending.text)
    ))
}

fn fairness(kripke: &Kripke, noun: &'static str, path: &Path) -> Math {
    match path.model.variables().is_some_and(|own| own.has_statements()) {
        true if kripke.fairness().is_empty() || stop(path).is_some() => Math::default(),
        true => say!(
            "That is weakly fair: each process moves in the loop, or is blocked at some step of it."
        ),
        false => plain::fair_constraints(kripke, noun, &path.cycle),
    }
}

/// The sentences that follow the reason for `verdict`, whose path this is.
pub fn ending(verdict: &Verdict, path: &Path) -> Vec<Math> {
    let (kripke, last) = (verdict.claim().kripke(), path.stem.len().saturating_sub(1));
    let noun = if verdict.holds() { "witness" } else { "counterexample" };
    let sentences = match path.cycle.is_empty() {
        false if !verdict.findings.concerns_loop() => Vec::new(),
        false => vec![
            stop(path).or_else(|| repetition(path)).unwrap_or_default(),
            fairness(kripke, noun, path),
        ],
        true if path.model.is_split() && last > 0 => {
            vec![say!(format!("That is about the move from step {} to step {last}.", last - 1))]
        }
        true if path.stem.last().is_some_and(|&end| path.model.successors(end).is_empty()) => {
            vec![say!(format!("Step {last} is a deadlock."))]
        }
        true => Vec::new(),
    };
    sentences.into_iter().filter(|sentence| !sentence.is_empty()).collect()
}

/// The step by which nothing could save the formula any more, if a counterexample has one.
pub fn loss(verdict: &Verdict, path: &Path) -> Option<usize> {
    let (formula, Path { stem, cycle, .. }) = (verdict.claim().formula(), path.clone());
    match formula.logic() {
        _ if verdict.holds() || !path.complete => None,
        Logic::Ltl if !cycle.is_empty() => {
            let timeline =
                Timeline::of_path(formula, verdict.claim().kripke(), &Lasso { stem, cycle })
                    .ok()?;
            Some(timeline.bad_prefix().ok()??.saturating_sub(1))
        }
        _ => cycle.is_empty().then(|| stem.len() - 1),
    }
}
