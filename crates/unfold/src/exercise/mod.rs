//! Judging a student's answers: for the page's feedback, and for marking a class.

mod build;
mod refute;
mod sheet;
mod write;

pub use build::build;
pub use refute::{MOST_STEPS, Walk, can_be_refuted, refute};
pub use sheet::{Assessment, Readiness, Sheet};
pub use write::{Difference, write};

use crate::{Diagnostic, Document, StateId, Verdict};
use serde::{Deserialize, Serialize};
use unfold_ctl::Labelling;
use unfold_logic::Math;
use unfold_proof::attempt::Proving;
use unfold_proof::{plain, prose, say};
use unfold_workbook::{Answer, Attempt};

/// The most states that a task to mark states has.
const MARKED_STATES: usize = 100;

/// What an answer comes to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Correctness {
    /// There is none yet.
    #[default]
    Unanswered,
    /// It is wrong, or unfinished.
    Wrong,
    /// It is right.
    Right,
    /// It was found neither right nor wrong, within the budgets.
    Undecided,
}

#[derive(Debug, Default)]
pub struct Judgement {
    pub correctness: Correctness,
    pub feedback: Math,
    /// For marking: the state that the feedback is about.
    pub state: Option<StateId>,
    /// For proving, and for a counterexample: the step that went wrong.
    pub culprit: Option<u32>,
    /// For writing a formula.
    pub differences: Vec<Difference>,
    /// For a model or a counterexample: what the answer is, in words that are the same for all who
    /// get it wrong so.
    pub fault: String,
}

fn judged(correctness: Correctness, feedback: Math) -> Judgement {
    Judgement { correctness, feedback, ..Judgement::default() }
}

fn right(feedback: Math) -> Judgement {
    judged(Correctness::Right, feedback)
}

fn wrong(feedback: Math) -> Judgement {
    judged(Correctness::Wrong, feedback)
}

fn first_error_in<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> Option<String> {
    Some(diagnostics.into_iter().find(|diagnostic| diagnostic.is_error())?.message.clone())
}

fn first_error(document: &Document) -> Option<String> {
    first_error_in(document.problems().iter().map(|problem| &problem.diagnostic))
}

pub fn decide(verdict: &Verdict, answer: &Answer) -> Judgement {
    let Some(holds) = answer.holds else { return Judgement::default() };
    let fact = say!(
        if verdict.holds() { "it holds at " } else { "it fails at " },
        prose::state(verdict.claim().model(), verdict.state()),
        ". "
    );
    match holds == verdict.holds() {
        true => right(say!("Right: ", fact, verdict.reason_math())),
        false => wrong(say!("No: ", fact, verdict.reason_math())),
    }
}

pub fn mark(labelling: &Labelling, answer: &Answer) -> Result<Judgement, String> {
    let model = labelling.model();
    if model.state_count() > MARKED_STATES {
        return Err(format!("States can be marked in models of up to {MARKED_STATES} states."));
    } else if !answer.checked {
        return Ok(Judgement::default());
    }
    let is_marked = |state| answer.marked.iter().any(|name| name == model.name(state));
    // A state without a fair path is as if it were not there, so either answer is right.
    let is_wrong = |&state: &StateId| {
        labelling.kripke().is_fair(state) && is_marked(state) != labelling.holds(state)
    };
    let mut mistakes = model.states().filter(is_wrong);
    let Some(state) = mistakes.next() else {
        return Ok(right(say!("Right: these are exactly the states that satisfy it.")));
    };
    let fault = match is_marked(state) {
        true => " is marked, but does not satisfy it. ",
        false => " is not marked, but satisfies it. ",
    };
    let others = match mistakes.count() {
        0 => " The other states are right.".into(),
        1 => " One other state is wrong as well.".into(),
        others => format!(" {others} other states are wrong as well."),
    };
    let feedback =
        say!(prose::state(model, state), fault, plain::reason_for(labelling, state).text, others);
    Ok(Judgement { state: Some(state), ..wrong(feedback) })
}

pub fn prove(
    labelling: &Labelling,
    start: StateId,
    attempt: Option<&Attempt>,
    checked: bool,
) -> Judgement {
    let Some(attempt) = attempt else { return Judgement::default() };
    let proving = Proving::new(labelling, start, attempt);
    match proving.open_goals().len() {
        0 => right(say!("Right: every step follows the rules, and no sequent is open.")),
        _ if !checked => Judgement::default(),
        open => match proving.first_lost().map(|line| proving.blame(line)) {
            Some(reply) => Judgement { culprit: reply.culprit, ..wrong(reply.message) },
            None => judged(
                Correctness::Unanswered,
                say!(format!("Right so far. Sequents still open: {open}.")),
            ),
        },
    }
}
