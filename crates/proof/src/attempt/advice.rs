//! Help on request: which step went wrong, and the rest of a branch.

use super::{ATTEMPT_STEPS, FINISH_STEPS, Proving, Reply, bad, good};
use crate::{Shape, say};
use std::collections::VecDeque;
use unfold_logic::{Ctl, Math, Quantifier};

impl Proving<'_> {
    /// That a line cannot be proved. If its formula is true, it says how U is in the way.
    fn unprovable(&self, line: usize) -> Math {
        let goal = &self.tree[line].judgement;
        let quantifier = self.tree.kernel().table.ctl(goal.formula).and_then(Ctl::quantifier);
        let why = match quantifier {
            _ if !self.labelling.satisfies(goal.state, goal.formula) => "",
            _ if goal.visited.contains(goal.state) => {
                ": the formula is true there, but the state is in U already"
            }
            Some(Quantifier::All) => {
                ": the formula is true there, but some path from it enters U before it can stop"
            }
            _ => ": the formula is true there, but every path that shows it enters U",
        };
        say!(self.quote(line), " cannot be proved", why)
    }

    /// Says that a line cannot be proved, and what lost the proof: the choice between proving and
    /// refuting, or else the step nearest the root after which it could not be finished.
    pub fn blame(&self, line: usize) -> Reply {
        let message = self.unprovable(line);
        let loses = |&below: &usize| {
            self.tree[below].children.iter().any(|&premise| !self.is_provable(premise))
        };
        let branch: Vec<_> = self.tree.branch(line).skip(1).collect();
        let Some(culprit) = branch.into_iter().rfind(loses).filter(|_| self.is_provable(0)) else {
            let (aim, truth, other) = match self.holds {
                true => ("prove", "false", "refute"),
                false => ("refute", "true", "prove"),
            };
            return bad(say!(
                message,
                format!(
                    ". The wrong turn was choosing to {aim} the formula: it is {truth}, so no choice of rules could finish this proof. Start over, and {other} it."
                )
            ));
        };
        let step = self.tree[culprit]
            .inference
            .as_ref()
            .map(|choice| self.name(choice))
            .unwrap_or_default();
        let message =
            say!(message, ". The wrong turn was ", step, " at ", self.quote(culprit), ".");
        Reply { culprit: Some(self.tree.number(culprit)), ..bad(message) }
    }

    /// [`Proving::blame`] for one who has asked about a premise. It does not say that the verdict is
    /// the other one, while that is a secret.
    pub(super) fn advise_against(&self, line: usize) -> Reply {
        if self.is_revealed || self.selected == 0 || self.is_provable(0) {
            return self.blame(line);
        }
        bad(say!(
            self.unprovable(line),
            ". Take back a step, or select the conclusion and ask whether that can be proved."
        ))
    }

    /// The first open goal that cannot be proved.
    pub fn first_lost(&self) -> Option<usize> {
        self.open_goals().into_iter().find(|&line| !self.is_provable(line))
    }

    pub(super) fn finish(&mut self) -> Reply {
        let above = self.tree.preorder(self.selected);
        let mut queue: VecDeque<_> =
            above.into_iter().filter(|&line| self.tree[line].shape() == Shape::Goal).collect();
        if let Some(&lost) = queue.iter().find(|&&line| !self.is_provable(line)) {
            return self.advise_against(lost);
        }
        let limit = (self.tree.size() + FINISH_STEPS).min(ATTEMPT_STEPS);
        while self.tree.size() < limit
            && let Some(line) = queue.pop_front()
        {
            let choice = self.labelling.advise(&self.tree[line].judgement);
            if choice.is_some_and(|choice| self.apply(line, choice).is_ok()) {
                queue.extend(
                    self.tree[line]
                        .children
                        .iter()
                        .filter(|&&premise| self.tree[premise].more == 0),
                );
            }
        }
        self.select_next_goal();
        match queue.is_empty() {
            true => Reply::default(),
            false => good(say!(format!(
                "This branch is long: about {FINISH_STEPS} more steps are filled in."
            ))),
        }
    }
}
