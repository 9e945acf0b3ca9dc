//! Help on request: which step went wrong, and the rest of a branch.

use super::{ATTEMPT_STEPS, FINISH_STEPS, Proving, Reply, bad, good};
use crate::prose::state;
use crate::{Shape, say};
use std::collections::VecDeque;
use unfold_kernel::Sequent;
use unfold_logic::Math;

impl Proving<'_> {
    /// Says that a line cannot be proved, and which step lost the proof.
    pub fn blame(&self, line: usize) -> Reply {
        let Sequent { state: s, formula, .. } = self.tree[line].sequent;
        let mut message = say!(self.quote(line), " cannot be proved");
        if self.labelling.satisfies(s, formula) {
            message =
                say!(message, ": the formula is true there, but every way on leads back into U");
        }
        let Some(culprit) = self.tree.branch(line).find(|&below| self.is_provable(below)) else {
            let (tried, other) = if self.holds { ("false", "refuted") } else { ("true", "proved") };
            return bad(say!(
                message,
                format!(
                    ". No step went wrong: the formula is {tried}, so it has to be {other} instead."
                )
            ));
        };
        let mut step = Math::default();
        if let Some(inference) = &self.tree[culprit].inference {
            step = inference.choice.rule.math();
            if let Some(next) = inference.choice.successor {
                step = say!(step, " with the successor ", state(self.tree.kernel.model(), next));
            }
        }
        let message =
            say!(message, ". The wrong turn was ", step, " at ", self.quote(culprit), ".");
        Reply { culprit: Some(self.tree.number(culprit)), ..bad(message) }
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
            return self.blame(lost);
        }
        let limit = (self.tree.size() + FINISH_STEPS).min(ATTEMPT_STEPS);
        while self.tree.size() < limit
            && let Some(line) = queue.pop_front()
        {
            let choice = self.labelling.advise(&self.tree[line].sequent);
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
