//! Feedback on a student's answer to a task, and how far a whole exercise has come.

use crate::check::evidence;
use crate::example::ExampleView;
use crate::marks::StateChoice;
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::Math;
use unfold::internal::workbook::{Answer, Attempt, Requirements, Task, Workbook};
use unfold::internal::{self as exercise, Judgement, Readiness, Sheet};
pub use unfold::marking::Correctness;

/// With more variables, a state to be marked shows only those of the formula.
const MARKED_VALUES: usize = 8;

#[derive(Serialize, Deserialize)]
pub struct Grade {
    /// For writing a formula, this has the student's.
    pub subject: Subject,
    pub task: Task,
    pub answer: Answer,
    pub attempt: Option<Attempt>,
    /// For writing a formula: the teacher's.
    pub solution: String,
    /// For building a model.
    pub requirements: Option<Requirements>,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Graded {
    pub correctness: Correctness,
    pub feedback: Math,
    /// For marking: every state, and whether the feedback is about it.
    pub states: Vec<(StateChoice, bool)>,
    /// For proving, and for a counterexample: the step that went wrong.
    pub culprit: Option<u32>,
    /// For writing a formula: models on which it differs from the sentence, each with why.
    pub differences: Vec<(ExampleView, Math)>,
    pub marks: Marks,
}

impl From<Judgement> for Graded {
    fn from(Judgement { correctness, feedback, culprit, .. }: Judgement) -> Self {
        Self { correctness, feedback, culprit, ..Self::default() }
    }
}

impl Grade {
    fn mark(&self, session: &mut Session) -> Outcome<Graded> {
        let (labelling, _) = session.labelling(&self.subject)?;
        let (model, judgement) = (labelling.model(), exercise::mark(&labelling, &self.answer)?);
        let is_marked =
            |&state: &u32| self.answer.marked.iter().any(|name| name == model.name(state));
        let marks = Marks {
            chosen: model.states().filter(is_marked).collect(),
            badges: Vec::from_iter(judgement.state.map(|state| (state, "look again".into()))),
            pickable: model.states().collect(),
            ..Marks::default()
        };
        // A program's graph is not in sight, so its states are listed with their values.
        let shown = model.variables().map_or(0, |all| all.count());
        let state = |state| {
            let label = match shown {
                ..=MARKED_VALUES => model.label_with(state, 0..shown),
                _ => model.label(state),
            };
            (StateChoice::new(model, state, label), Some(state) == judgement.state)
        };
        Ok(Graded { states: model.states().map(state).collect(), marks, ..judgement.into() })
    }

    /// Until the student asks, nothing tells whether the path is on the right way.
    fn refute(&self, session: &mut Session) -> Outcome<Graded> {
        if !self.answer.checked {
            return Ok(Graded::default());
        }
        let (verdict, checker) = (session.verdict(&self.subject)?, session.checker());
        if let Err(why) = exercise::can_be_refuted(checker, &verdict) {
            let feedback = say!("This task cannot be done. ", why);
            return Ok(Graded {
                correctness: Correctness::Undecided,
                feedback,
                ..Graded::default()
            });
        }
        Ok(exercise::refute(checker, verdict.claim(), &self.answer).into())
    }

    fn write(&self, session: &Session) -> Outcome<Graded> {
        let solution =
            session.formula(&self.solution).map_err(|_| "The teacher's formula has a mistake.")?;
        if !self.answer.checked || self.subject.formula.trim().is_empty() {
            return Ok(Graded::default());
        }
        let Ok(formula) = session.formula(&self.subject.formula) else {
            let feedback = say!("Your formula has a mistake.");
            return Ok(Graded { correctness: Correctness::Wrong, feedback, ..Graded::default() });
        };
        let mut judgement = exercise::write(session.checker().alphabet(), &formula, &solution);
        let mut differences = Vec::new();
        for it in judgement.differences.drain(..) {
            let label = if it.is_accepted { "Too weak" } else { "Too strong" };
            let mut view = ExampleView::unexplained(label, &it.example, &[&formula]);
            it.word.into_iter().for_each(|word| view.note = word);
            differences.push((view, it.explanation));
        }
        Ok(Graded { differences, ..judgement.into() })
    }
}

impl Question for Grade {
    const NAME: &str = "grade";
    const URGENT: bool = true;
    type Answer = Graded;

    fn answer(self, session: &mut Session) -> Outcome<Graded> {
        match self.task {
            Task::Decide => {
                let verdict = session.verdict(&self.subject)?;
                let marks = self.answer.holds.map(|_| evidence(&verdict)).unwrap_or_default();
                Ok(Graded { marks, ..exercise::decide(&verdict, &self.answer).into() })
            }
            Task::Mark => self.mark(session),
            Task::Prove => {
                let (labelling, start) = session.labelling(&self.subject)?;
                Ok(exercise::prove(&labelling, start, self.attempt.as_ref(), self.answer.checked)
                    .into())
            }
            Task::Write => self.write(session),
            Task::Refute => self.refute(session),
            Task::Hold | Task::Fail => {
                let (state, wanted) =
                    (&self.subject.scope.state, self.requirements.unwrap_or_default());
                Ok(exercise::build(session.checker(), state, &wanted).into())
            }
        }
    }
}

/// Which tasks are solved in each of these exercises? They are given as drafts.
#[derive(Serialize, Deserialize)]
pub struct Score(pub Vec<String>);

/// For each task: the numbers of its page and of its formula, and whether it is solved.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Progress(pub Vec<((usize, usize), bool)>);

impl Progress {
    pub fn solved(&self) -> usize {
        self.0.iter().filter(|task| task.1).count()
    }

    pub fn is_complete(&self) -> bool {
        !self.0.is_empty() && self.solved() == self.0.len()
    }

    /// The next task that is not solved, going round from the one at `place`.
    pub fn next_after(&self, place: (usize, usize)) -> Option<(usize, usize)> {
        let open = || self.0.iter().filter(|task| !task.1).map(|task| task.0);
        open().find(|&other| other > place).or_else(|| open().find(|&other| other < place))
    }
}

impl Question for Score {
    const NAME: &str = "score";
    type Answer = Vec<Progress>;

    fn answer(self, session: &mut Session) -> Outcome<Vec<Progress>> {
        let mut score = |draft: &String| {
            let book = Workbook::from_draft(draft).ok()?;
            let known = session.sheet.take().filter(|sheet| sheet.is_set_in(&book));
            let sheet = session.sheet.insert(known.unwrap_or_else(|| Sheet::new(&book)));
            let assessments = sheet.assess(&book, Readiness::Checked);
            let solved =
                assessments.iter().map(|assessment| assessment.correctness == Correctness::Right);
            Some(Progress(sheet.places().zip(solved).collect()))
        };
        Ok(self.0.iter().map(|draft| score(draft).unwrap_or_default()).collect())
    }
}
