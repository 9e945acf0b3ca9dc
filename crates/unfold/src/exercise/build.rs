//! "Build the model": formulas must hold or fail in it, within bounds.
//!
//! A dead end, or a constraint that no path meets, would make formulas hold for no good reason. So the
//! model may have no dead end and no constraints of its own, and needs a fair path at each start.

use super::{Correctness, Judgement, first_error, first_error_in, judged, right, wrong};
use crate::checker::Checker;
use crate::{Document, Formula, Logic, Options, ctl};
use rustc_hash::FxHashSet;
use std::sync::Arc;
use unfold_logic::{Kripke, Math, Node, counted};
use unfold_proof::prose::{QUOTED, state};
use unfold_proof::say;
use unfold_syntax::Replaced;
use unfold_workbook::{Bounds, Requirements};

/// What is wrong: in words for a class's tally, and for the student.
type Fault = (String, Math);

/// Only a lab file's start state is a part of the model. In any other, it is a state picked to look at.
fn read(model: &Arc<Checker>, state: &str, formulas: Vec<String>) -> Document {
    let state = if model.language().has_start_state() { state } else { "" };
    let options = Options { formulas, model_only: true, ..model.options(state) };
    model.document(options)
}

/// The edges, the labels and the initial states, by their names.
fn facts(kripke: &Kripke) -> FxHashSet<String> {
    let model = kripke.model();
    let mut facts = FxHashSet::default();
    facts.extend(kripke.initial().iter().map(|&state| format!("{:?}", model.name(state))));
    for state in model.states() {
        let name = model.name(state);
        facts.extend(
            model.successors(state).iter().map(|&to| format!("{name:?} {:?}", model.name(to))),
        );
        facts.extend(
            model
                .labels(state)
                .iter()
                .map(|&atom| format!("{name:?}: {:?}", model.atom_name(atom))),
        );
    }
    facts
}

fn bounds_fault(kripke: &Kripke, given: Option<&Kripke>, bounds: Bounds) -> Option<Fault> {
    let reached = kripke.model().reachable(kripke.initial());
    let edges = reached.iter().map(|&state| kripke.model().successors(state).len()).sum();
    let changes = bounds.most_changes.map_or(0, |_| {
        facts(kripke).symmetric_difference(&given.map(facts).unwrap_or_default()).count()
    });
    let measures = [
        (bounds.least_states, false, reached.len(), "state"),
        (bounds.most_states, true, reached.len(), "state"),
        (bounds.most_edges, true, edges, "edge"),
        (bounds.most_changes, true, changes, "change"),
    ];
    measures.into_iter().find_map(|(bound, is_upper, count, noun)| {
        let bound = bound
            .map(|bound| bound as usize)
            .filter(|&bound| if is_upper { count > bound } else { count < bound })?;
        let has = if noun == "change" { "You have made" } else { "The start reaches" };
        let (excess, limit) = if is_upper { ("many", "at most") } else { ("few", "at least") };
        let feedback =
            format!("{has} {}, and the task asks for {limit} {bound}.", counted(count, noun));
        Some((format!("too {excess} {noun}s"), say!(feedback)))
    })
}

fn structure_fault(kripke: &Kripke, given: Option<&Kripke>) -> Option<Fault> {
    let model = kripke.model();
    let written = |kripke: &Kripke| {
        let constraints =
            kripke.fairness().iter().map(|constraint| constraint.written().to_string());
        FxHashSet::from_iter(constraints)
    };
    if let Some(&dead_end) = kripke.dead_ends().first() {
        let feedback = say!(state(model, dead_end), " is a dead end. Give it a successor.");
        Some(("a dead end".into(), feedback))
    } else if written(kripke) != given.map(written).unwrap_or_default() {
        let feedback = say!("The fairness constraints must stay as they were given.");
        Some(("other fairness constraints".into(), feedback))
    } else {
        let &unfair = kripke.initial().iter().find(|&&it| !kripke.is_fair(it))?;
        Some(("no fair path".into(), say!("No fair path starts at ", state(model, unfair), ".")))
    }
}

fn fault(
    own: &Document,
    given: &Document,
    wanted: &Requirements,
) -> Result<Option<Fault>, crate::Error> {
    let Some(kripke) = own.kripke.as_ref() else {
        let unknown = || Some(own.checker.undecided()?.message.clone());
        let error = first_error(own).or_else(unknown).unwrap_or_default().replace('`', "");
        return Ok(Some((
            "a mistake in the text".into(),
            say!("The model cannot be checked. ", error),
        )));
    };
    if let Some(fault) = structure_fault(kripke, given.kripke.as_ref()) {
        return Ok(Some(fault));
    } else if own.checker.assumes_weak_fairness() != given.checker.assumes_weak_fairness() {
        return Ok(Some((
            "other fairness".into(),
            say!("Weak fairness must stay as it was given."),
        )));
    }
    for (claim, &(_, must_hold)) in own.claims().iter().zip(&wanted.formulas) {
        let (verdict, formula) = (claim.check()?, claim.formula());
        if verdict.holds() != must_hold {
            let formula = match claim.specification().filter(|own| own.kind.sentence().is_some()) {
                Some(question) => Math::default().name(&question.text),
                None => formula.table().math(formula.root(), QUOTED),
            };
            let (must, does) = if must_hold { ("hold", "fails") } else { ("fail", "holds") };
            let feedback =
                say!(formula, format!(" must {must}, but it {does}. "), verdict.reason_math());
            return Ok(Some((format!("{formula} {does}"), feedback)));
        }
    }
    Ok(bounds_fault(kripke, given.kripke.as_ref(), wanted.bounds))
}

/// Whether the formulas contradict each other. That is decided for CTL without fairness.
fn contradiction(formulas: &[(Formula, bool)]) -> Option<String> {
    let is_ctl =
        |wanted: &&(Formula, bool)| matches!(wanted.0.logic(), Logic::Propositional | Logic::Ctl);
    let (holding, failing): (Vec<_>, Vec<_>) =
        formulas.iter().filter(is_ctl).partition(|wanted| wanted.1);
    let all =
        holding.into_iter().map(|wanted| wanted.0.clone()).reduce(|a, b| a.joined(Node::And, &b));
    let has_none = |formula: &Formula| {
        ctl::satisfy(formula).is_ok_and(|search| search.exists() == Some(false))
    };
    if all.as_ref().is_some_and(has_none) {
        return Some("No model makes all the formulas hold that must.".into());
    }
    // Each may fail at an initial state of its own.
    failing.into_iter().find_map(|(formula, _)| {
        let not = formula.under(Node::Not);
        has_none(&all.as_ref().map_or(not.clone(), |all| all.joined(Node::And, &not)))
            .then(|| format!("`{formula}` must fail, but it holds in every model that is allowed."))
    })
}

/// Why no student can meet the requirements, as far as that shows without building a model.
pub(super) fn can_be_met(wanted: &Requirements) -> Result<(), String> {
    let Bounds { least_states, most_states, most_edges, .. } = wanted.bounds;
    let least = least_states.unwrap_or(1).max(1);
    // Each state needs an edge that leaves it.
    if [most_states, most_edges].into_iter().flatten().any(|most| most < least) {
        return Err("No model is within its bounds.".into());
    }
    let mistake = |text: &str, why: &str| format!("`{text}` has a mistake. {why}");
    let given = Checker::of(wanted.given.model());
    if wanted.given.language().has_variables() {
        // Its formulas may name what only the student's model declares.
        let misspelled = |(text, _): &(String, bool)| {
            given.front_end().syntax_error(text).map(|error| mistake(text, &error.message))
        };
        return wanted.formulas.iter().find_map(misspelled).map_or(Ok(()), Err);
    }
    let mut formulas = Vec::new();
    for (text, must_hold) in &wanted.formulas {
        let read = given.read_formula(text);
        let why = || mistake(text, &first_error_in(&read.diagnostics).unwrap_or_default());
        formulas.push((read.value.clone().ok_or_else(why)?, *must_hold));
    }
    let has_fairness =
        !given.contents(Replaced { state: true, formulas: true }).fairness.is_empty();
    if has_fairness { Ok(()) } else { contradiction(&formulas).map_or(Ok(()), Err) }
}

/// Judges the student's `model`, with the text of its start state.
pub fn build(model: &Arc<Checker>, state: &str, wanted: &Requirements) -> Judgement {
    if model.front_end().text().trim().is_empty() {
        return judged(
            Correctness::Unanswered,
            say!("There is no model yet. Type one, or draw it."),
        );
    }
    let (given_model, given_state) =
        (wanted.given.model(), wanted.given.state().unwrap_or_default());
    let is_untouched = model.front_end().text() == &**given_model
        && (state == given_state || !model.language().has_start_state());
    let original = match is_untouched {
        true => Arc::clone(model),
        false => Checker::of(given_model),
    };
    let own = read(model, state, wanted.formulas.iter().map(|wanted| wanted.0.clone()).collect());
    let given = read(&original, given_state, Vec::new());
    if let Some(problem) = own.problems().iter().find(|problem| problem.is_undecided) {
        return judged(Correctness::Undecided, say!("Undecided. ", problem.diagnostic.message));
    }
    match fault(&own, &given, wanted) {
        Ok(None) => right(say!("Right: your model meets every requirement.")),
        Ok(Some((_, feedback))) if is_untouched => judged(Correctness::Unanswered, feedback),
        Ok(Some((fault, feedback))) => Judgement { fault, ..wrong(feedback) },
        Err(error) => judged(Correctness::Undecided, say!(format!("Undecided: {error}."))),
    }
}
