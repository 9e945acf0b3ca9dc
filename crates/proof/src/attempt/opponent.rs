//! The opponent in an attempt at a false formula.

use super::{Proving, Reply, good};
use crate::prose::{QUOTED, names_a_state, state, states};
use crate::say;
use unfold_kernel::{Refusal, Rule, Sequent};
use unfold_logic::{Ctl, Math, StateId};

impl Proving<'_> {
    /// Picks a premise that cannot be proved; one that ends the game at once, if there is one.
    pub(super) fn oppose(&mut self, line: usize) -> Reply {
        let premises = &self.tree[line].children;
        let lost = premises.iter().copied().filter(|&premise| !self.is_provable(premise));
        let along = self.along_counterexample(line);
        let rank = |&premise: &usize| {
            let is_along = along == Some(self.tree[premise].judgement.state);
            (self.why_stuck(premise).is_none(), !is_along, self.distance(premise))
        };
        let Some(picked) = lost.min_by_key(rank) else {
            self.select_next_goal();
            return Reply::default();
        };
        self.selected = picked;
        good(match premises.len() {
            1 => say!("The opponent asks you to prove ", self.quote(picked), "."),
            _ => say!(
                "You must prove every premise, so the opponent may choose, and picks ",
                self.quote(picked),
                "."
            ),
        })
    }

    /// Under fairness, for a false `AF` or `AU`: a successor on a fair path that refutes it. The
    /// opponent must meet the awaited constraint, or the branch would end in an unfair loop.
    fn along_counterexample(&self, line: usize) -> Option<StateId> {
        let goal = &self.tree[line].judgement;
        let waits = self.tree[line].inference.as_ref()?.rule.waits_fairly();
        waits.then(|| self.labelling.towards_awaited(goal)).flatten()
    }

    /// Under fairness a rule always applies to `AF` and `AU`. But a branch that comes back to the very
    /// same sequent has gone round a fair loop, and could go round for ever.
    fn why_endless(&self, line: usize) -> Option<Math> {
        let goal = &self.tree[line].judgement;
        let waits = |below: &usize| {
            self.tree[*below].inference.as_ref().is_some_and(|choice| choice.rule.waits_fairly())
        };
        self.tree
            .branch(line)
            .skip(1)
            .take_while(waits)
            .find(|&below| self.tree[below].judgement == *goal)?;
        let awaited = self.tree.kernel().table.ctl(goal.formula)?.operands().last()?;
        (!self.is_provable(line)).then(|| {
            say!(
                "The path has come back to ",
                state(self.labelling.model(), goal.state),
                ", and has met every constraint on the way without proving ",
                self.tree.kernel().table.math(awaited, QUOTED),
                ". The same sequent is open again, so this fair loop puts that off for ever."
            )
        })
    }

    /// How far the refutation of a line's formula has to go, so that the opponent does not dawdle.
    fn distance(&self, line: usize) -> u32 {
        let Sequent { state, formula, .. } = self.tree[line].judgement;
        self.labelling.round(self.labelling.form().dual(formula), state).unwrap_or(0)
    }

    /// If no rule at all applies to a line, or none that could ever end its branch: why not.
    pub fn why_stuck(&self, line: usize) -> Option<Math> {
        let (kernel, goal) = (self.tree.kernel(), &self.tree[line].judgement);
        let apply = |rule| kernel.apply(goal, &self.choice(line, rule, None));
        let applies = |rule| matches!(apply(rule), Ok(_) | Err(Refusal::NoChoice));
        let fair_cycle = |rule| match apply(rule) {
            Err(Refusal::FairCycle(cycle)) if !self.is_provable(line) => Some(cycle),
            _ => None,
        };
        // Only the rule that stops is left then, and its premise is false.
        if let Some(cycle) = Rule::STRONG.into_iter().find_map(fair_cycle) {
            let awaited = kernel.table.ctl(goal.formula)?.operands().last()?;
            return Some(say!(
                "From here a fair path can come to ",
                states(kernel.model(), &cycle),
                " and stay there for ever, and ",
                kernel.table.math(awaited, QUOTED),
                " never holds on it. So no rule can end this branch."
            ));
        }
        if Rule::all().any(applies) {
            return self.why_endless(line);
        }
        let (s, math) = (state(kernel.model(), goal.state), |id| kernel.table.math(id, QUOTED));
        Some(match kernel.table.ctl(goal.formula)? {
            Ctl::Atom(_) => say!(
                math(goal.formula),
                " is not among the labels of ",
                s,
                ", so no rule proves it."
            ),
            Ctl::Not(p) if names_a_state(kernel.model(), kernel.table, p) => {
                say!(math(p), " is this state’s name, so no rule proves ", math(goal.formula), ".")
            }
            Ctl::Not(p) => say!(
                math(p),
                " is among the labels of ",
                s,
                ", so no rule proves ",
                math(goal.formula),
                "."
            ),
            Ctl::False => say!("No rule proves ", math(goal.formula), "."),
            Ctl::Globally(..) | Ctl::Release(..) if goal.visited.contains(goal.state) => {
                say!("The path has come back to ", s, ", and no rule applies when ", s, " is in U.")
            }
            ctl if goal.visited.contains(goal.state) => {
                let awaited = ctl.operands().last().map(math).unwrap_or_default();
                say!(
                    "The path has come back to ",
                    s,
                    " without proving ",
                    awaited,
                    ". A proof that could go round a loop could put that off for ever, so no rule applies when ",
                    s,
                    " is in U."
                )
            }
            _ => say!(s, " has no successor, and ", math(goal.formula), " needs one."),
        })
    }
}
