//! Feedback on a student's answer to a task.

use crate::check::evidence;
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::Verdict;
use unfold_ctl::Labelling;
use unfold_logic::{Math, StateId};
use unfold_proof::attempt::Proving;
use unfold_proof::{plain, prose};
use unfold_workbook::{Answer, Attempt, Task};

/// The most states that a task to mark states has.
const MARKED_STATES: usize = 100;

#[derive(Serialize, Deserialize)]
pub struct Grade {
    pub subject: Subject,
    pub task: Task,
    pub answer: Answer,
    pub attempt: Option<Attempt>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum Correctness {
    #[default]
    Unanswered,
    Wrong,
    Right,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graded {
    pub correctness: Correctness,
    pub feedback: Math,
    /// For marking: every state's name, and whether the feedback is about it.
    pub states: Vec<(String, bool)>,
    /// For proving: the step that went wrong.
    pub culprit: Option<u32>,
    pub marks: Marks,
}

fn right(feedback: Math) -> Graded {
    Graded { correctness: Correctness::Right, feedback, ..Graded::default() }
}

fn wrong(feedback: Math) -> Graded {
    Graded { correctness: Correctness::Wrong, feedback, ..Graded::default() }
}

fn decide(verdict: &Verdict, answer: &Answer) -> Graded {
    let Some(holds) = answer.holds else { return Graded::default() };
    let claim = verdict.claim();
    let fact = say!(
        if verdict.holds() { "it holds at " } else { "it fails at " },
        prose::state(claim.model(), verdict.state()),
        ". "
    );
    let graded = match holds == verdict.holds() {
        true => right(say!("Right: ", fact, verdict.reason_math())),
        false => wrong(say!("No: ", fact, verdict.reason_math())),
    };
    Graded { marks: evidence(verdict), ..graded }
}

fn mark(labelling: &Labelling, answer: &Answer) -> Outcome<Graded> {
    let model = labelling.model();
    if model.state_count() > MARKED_STATES {
        return Err(format!("States can be marked in models of up to {MARKED_STATES} states."));
    }
    let is_marked = |state| answer.marked.iter().any(|name| name == model.name(state));
    // A state without a fair path is as if it were not there, so either answer is right.
    let is_wrong = |&state: &StateId| {
        labelling.kripke().is_fair(state) && is_marked(state) != labelling.holds(state)
    };
    let mistakes: Vec<_> = model.states().filter(is_wrong).collect();
    let pointed = mistakes.first().copied().filter(|_| answer.checked);
    let graded = match pointed {
        _ if !answer.checked => Graded::default(),
        None => right(say!("Right: these are exactly the states that satisfy it.")),
        Some(state) => {
            let fault = if is_marked(state) {
                " is marked, but does not satisfy it. "
            } else {
                " is not marked, but satisfies it. "
            };
            let others = match mistakes.len() - 1 {
                0 => " The other states are right.".into(),
                1 => " One other state is wrong as well.".into(),
                others => format!(" {others} other states are wrong as well."),
            };
            wrong(say!(
                prose::state(model, state),
                fault,
                plain::reason_for(labelling, state),
                others
            ))
        }
    };
    let marks = Marks {
        chosen: model.states().filter(|&state| is_marked(state)).collect(),
        badges: pointed.map(|state| (state, "look again".into())).into_iter().collect(),
        pickable: model.states().collect(),
        ..Marks::default()
    };
    let states =
        model.states().map(|state| (model.name(state).into(), Some(state) == pointed)).collect();
    Ok(Graded { states, marks, ..graded })
}

fn prove(
    labelling: &Labelling,
    start: StateId,
    attempt: Option<&Attempt>,
    checked: bool,
) -> Graded {
    let Some(attempt) = attempt else { return Graded::default() };
    let proving = Proving::new(labelling, start, attempt);
    match proving.open_goals().len() {
        0 => right(say!("Right: every step follows the rules, and no sequent is open.")),
        _ if !checked => Graded::default(),
        open => match proving.first_lost().map(|line| proving.blame(line)) {
            Some(reply) => Graded { culprit: reply.culprit, ..wrong(reply.message) },
            None => Graded {
                feedback: say!(format!("Right so far. Sequents still open: {open}.")),
                ..Graded::default()
            },
        },
    }
}

impl Question for Grade {
    const NAME: &str = "grade";
    const URGENT: bool = true;
    type Answer = Graded;

    fn answer(self, session: &mut Session) -> Outcome<Graded> {
        if self.task == Task::Decide {
            return Ok(decide(&*session.verdict(&self.subject)?, &self.answer));
        }
        let (labelling, start) = session.labelling(&self.subject)?;
        match self.task {
            Task::Mark => mark(&labelling, &self.answer),
            _ => Ok(prove(&labelling, start, self.attempt.as_ref(), self.answer.checked)),
        }
    }
}
