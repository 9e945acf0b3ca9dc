//! A student's proof.

use crate::marks::StateChoice;
use crate::proof::{Move, SHOWN, line_marks};
use crate::{Marks, Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::internal::ctl::{Rule, RuleSet};
use unfold::internal::logic::Math;
use unfold::internal::proof::Derivation;
use unfold::internal::proof::attempt::Proving;
pub use unfold::internal::proof::attempt::{FINISH_STEPS, Play, Reply};
use unfold::internal::workbook::Attempt;

#[derive(Serialize, Deserialize)]
pub struct ShowAttempt {
    pub subject: Subject,
    pub attempt: Attempt,
    /// Whether the opponent plays.
    pub opponent: bool,
}

/// It gives nothing away that the student has not proved.
#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct AttemptView {
    pub derivation: Rc<Derivation>,
    pub selected: u32,
    pub open_goals: u32,
    /// How many stored steps no longer apply to the model or the formula.
    pub dropped: u32,
    /// The selected step's rule, by its name in JSON.
    pub rule: Option<String>,
    /// The names of the rules to pick from: the lab's, and others if they fit some part of the formula.
    pub rules: Vec<String>,
    /// Those of the selected step's state.
    pub successors: Vec<StateChoice>,
    /// Against the opponent: why no rule applies to the selected step.
    pub lost: Option<Math>,
    pub marks: Marks,
}

impl AttemptView {
    /// The step that a move selects. An attempt cannot be folded, so some moves do nothing.
    pub fn step_after(&self, action: Move) -> Option<u32> {
        let (at, last) = (self.selected, self.derivation.steps.len() as u32 - 1);
        let depth = |step: u32| self.derivation.steps[step as usize].depth;
        match action {
            Move::Toggle(step) | Move::Select(step) => Some(step),
            Move::Next | Move::In | Move::Forward => Some(last.min(at + 1)),
            Move::Previous | Move::Back => at.checked_sub(1),
            Move::Out => (0..at).rfind(|&step| depth(step) < depth(at)),
            Move::First => Some(0),
            Move::Last => Some(last),
            Move::ToggleSelected | Move::UnfoldAll | Move::FoldAll => None,
        }
    }
}

impl Question for ShowAttempt {
    const NAME: &str = "attempt";
    const URGENT: bool = true;
    type Answer = AttemptView;

    fn answer(self, session: &mut Session) -> Outcome<AttemptView> {
        let (labelling, start) = session.labelling(&self.subject)?;
        let proving = Proving::new(&labelling, start, &self.attempt);
        let (model, line) = (labelling.model(), &proving.tree[proving.selected]);
        let table = labelling.form().table();
        let fits = |rule: Rule| table.iter().any(|(id, _)| rule.instance(table, id).is_some());
        let needs_added = Rule::ADDED.into_iter().any(fits);
        let is_offered = |rule: &Rule| {
            let is_needed = if rule.is_in(RuleSet::Plain) { needs_added } else { fits(*rule) };
            rule.is_in(labelling.kernel().rule_set()) && (is_needed || !rule.is_added())
        };
        let successors = model.successors(line.judgement.state).iter().take(crate::check::LISTED);
        Ok(AttemptView {
            derivation: proving.tree.derivation(SHOWN).into(),
            selected: proving.tree.number(proving.selected),
            open_goals: proving.open_goals().len() as u32,
            dropped: proving.dropped as u32,
            rule: line.inference.as_ref().map(|choice| choice.rule.name()),
            rules: Rule::all().filter(is_offered).map(Rule::name).collect(),
            successors: successors
                .map(|&next| StateChoice::successor(model, line.judgement.state, next))
                .collect(),
            lost: proving.why_stuck(proving.selected).filter(|_| self.opponent),
            marks: line_marks(&proving.tree, proving.selected),
        })
    }
}

#[derive(Serialize, Deserialize)]
pub struct MakePlay {
    pub of: ShowAttempt,
    pub play: Play,
}

impl Question for MakePlay {
    const NAME: &str = "play";
    const URGENT: bool = true;
    type Answer = (Attempt, Reply);

    fn answer(self, session: &mut Session) -> Outcome<(Attempt, Reply)> {
        let (labelling, start) = session.labelling(&self.of.subject)?;
        let mut proving = Proving::new(&labelling, start, &self.of.attempt);
        let reply = proving.play(&self.play, self.of.opponent);
        Ok((proving.attempt(), reply))
    }
}
