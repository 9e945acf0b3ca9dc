//! Choosing the rules that differ under strong fairness.
//!
//! The region of an `AF` or `AU` is a strongly connected component of the states that lack its goal.
//! Its exits lie in later components, so the tree is finite. An `EG` or `ER` takes a shortest way to a
//! fair component, and its region is the states of a fair cycle there.

use super::Cycles;
use crate::Labelling;
use rustc_hash::FxHashSet;
use std::sync::Arc;
use unfold_kernel::{Choice, Rule, RuleSet, Sequent};
use unfold_logic::{Id, StateId, breadth_first, strong_components};

/// The component of a state that is left out.
const NONE: u32 = u32::MAX;

impl Labelling {
    /// The strongly connected component of `state` among the states where `id` does not hold.
    fn component_without(&self, id: Id, state: StateId) -> Vec<StateId> {
        let model = self.model();
        let numbers = self.memo.components.get(id, || {
            let mut numbers = vec![NONE; model.state_count()];
            let (edges, lacks) = (|at| model.successors(at), |at| !self.satisfies(at, id));
            strong_components(model.state_count(), edges, lacks, |members| {
                members.iter().for_each(|&member| numbers[member as usize] = members[0]);
            });
            numbers
        });
        let own = numbers[state as usize];
        if own == NONE {
            return vec![state];
        }
        let is_inner = |to: &&StateId| numbers[**to as usize] == own;
        breadth_first(state, |member| model.successors(member).iter().filter(is_inner))
    }

    /// The region on which `rule` can be applied to `goal` so that it stays provable, if any will do.
    /// `None` unless the rule takes one and fits.
    pub fn region(&self, goal: &Sequent, rule: Rule) -> Option<Arc<[StateId]>> {
        let (&Sequent { state, formula, .. }, table) = (goal, self.form.table());
        rule.instance(table, formula).filter(|_| rule.takes_region() && self.is_strong())?;
        let last = table.ctl(formula)?.operands().next_back()?;
        if rule != Rule::StrongLoop {
            return Some(self.component_without(last, state).into());
        }
        let components = self.fair_components(formula)?;
        if components.component(state).is_none() {
            return Some(self.component_without(self.form.dual(last), state).into());
        }
        let (cycle, mut seen) =
            (Cycles::new(self.kripke(), components).cycle(state), FxHashSet::default());
        Some(cycle.into_iter().filter(|&member| seen.insert(member)).collect())
    }

    /// Whether there is a strong constraint.
    pub fn is_strong(&self) -> bool {
        self.kernel().rule_set() == RuleSet::Strong
    }

    /// The rule for a provable sequent. `onward` picks the successor where an `E` fixpoint unfolds.
    pub(crate) fn choose_strongly(
        &self,
        goal: &Sequent,
        onward: impl FnOnce() -> Option<StateId>,
    ) -> Option<Choice> {
        let has_arrived = self.kept(goal.formula).is_some()
            && self.fair_goals[&goal.formula][goal.state as usize]
            && !self.is_released(goal.formula, goal.state);
        let choice =
            if has_arrived { Rule::StrongLoop.into() } else { self.choose_with(goal, onward)? };
        let rule = choice.rule.in_set(RuleSet::Strong)?;
        Some(Choice { rule, region: self.region(goal, rule), ..choice })
    }
}
