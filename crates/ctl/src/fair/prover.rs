//! Choosing the rules that differ under fairness.
//!
//! `EG` and `ER` follow one lasso: a shortest stem to a fair component, and a fair cycle in it. The
//! proof goes round until it has met the constraints in their order, which can take several turns. If
//! the stem has met one already, the proof restarts where the cycle does, so that the loop can close.

use super::Cycles;
use crate::Labelling;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use unfold_kernel::{Choice, Rule, Sequent};
use unfold_logic::Quantifier::All;
use unfold_logic::{Ctl, Id, StateId};

impl Labelling {
    /// The stem and the cycle that prove an `EG` or `ER` subformula from `start`.
    pub(crate) fn fair_walk(&self, id: Id, start: StateId) -> Vec<StateId> {
        let mut walk = self.shortest_path(id, start);
        if let Some(end) = walk.pop_if(|end| !self.is_released(id, *end)) {
            walk.extend(self.fair_cycle(id, end));
        }
        walk
    }

    /// From `start`, which lies in one of the subformula's fair components, back to it.
    fn fair_cycle(&self, id: Id, start: StateId) -> Vec<StateId> {
        let components = self.fair_components(id).expect("it is an `EG` or an `ER`");
        Cycles::new(self.kripke(), components).cycle(start)
    }

    fn met_after(&self, from: StateId, to: StateId, met: u32) -> u32 {
        let nth = self.model().nth_successor(from, to);
        self.kripke().fairness().met_after(self.model(), from, nth.expect("it is an edge"), met)
    }

    fn has_met_all(&self, met: u32) -> bool {
        met as usize == self.kripke().fairness().len()
    }

    /// The rule for a provable `EG` or `ER`. `round` gives the next state on the way to close a loop,
    /// if one can be closed without a restart.
    pub(crate) fn choose_circling(
        &self,
        goal: &Sequent,
        round: impl FnOnce() -> Option<StateId>,
    ) -> Option<Choice> {
        let Sequent { state, ref visited, met, formula } = *goal;
        let step = match self.form.table().ctl(formula)? {
            Ctl::Globally(..) => Rule::FairGlobally,
            _ => Rule::FairRelease,
        };
        if self.has_met_all(met) && visited.contains(state) {
            return Some(Rule::FairLoop.into());
        } else if self.is_released(formula, state) {
            let stop = Rule::Release2(unfold_logic::Quantifier::Exists);
            return Some(if visited.contains(state) { Rule::Restart } else { stop }.into());
        }
        let successor = match round() {
            Some(next) => next,
            None if met > 0 && self.round(formula, state)? == 0 => {
                return Some(Rule::Restart.into());
            }
            None => self.walk(formula, state)[1],
        };
        Some(Choice::new(step, Some(successor)))
    }

    /// For the engine's own proof: the state after `goal`'s on its lasso, unless it must restart.
    pub(crate) fn along_lasso(&self, goal: &Sequent) -> Option<StateId> {
        let rounds = self.rounds(goal.formula);
        if rounds[goal.state as usize] > 0 {
            return self.nearest(goal.state, &rounds);
        }
        // The cycle starts at the first state of U that is not on the stem.
        let start =
            goal.visited.newest_first().filter(|&state| rounds[state as usize] == 0).last()?;
        let cycle = self.walk(goal.formula, start);
        // Leaving a state as the last visit with equally many constraints met does keeps the proof
        // from going round in vain.
        let (mut met, mut next) = (0, None);
        while !self.has_met_all(met) {
            for edge in cycle.windows(2) {
                next = if (edge[0], met) == (goal.state, goal.met) { Some(edge[1]) } else { next };
                met = self.met_after(edge[0], edge[1], met);
            }
        }
        next
    }

    /// For `EG` and `ER` with any U: the next state on a shortest way that meets the constraints
    /// which are left, and ends in U. It searches pairs of a state and a count of constraints met.
    pub(crate) fn way_back(&self, goal: &Sequent) -> Option<StateId> {
        let (model, kept) = (self.model(), self.kept(goal.formula)?);
        let ends: FxHashSet<StateId> = goal.visited.newest_first().collect();
        let mut seen = FxHashSet::default();
        let mut queue =
            VecDeque::from_iter((!ends.is_empty()).then_some((goal.state, goal.met, None)));
        while let Some((state, met, first)) = queue.pop_front() {
            let successors =
                if self.satisfies(state, kept) { model.successors(state) } else { &[] };
            for (nth, &to) in successors.iter().enumerate() {
                let met = self.kripke().fairness().met_after(model, state, nth, met);
                if !self.kripke().is_fair(to) || !seen.insert((to, met)) {
                    continue;
                } else if self.has_met_all(met) && ends.contains(&to) {
                    return first.or(Some(to));
                }
                queue.push_back((to, met, first.or(Some(to))));
            }
        }
        None
    }

    /// Whether a sequent at a fair state has a proof, if its rules are those that await constraints.
    pub(crate) fn is_fairly_provable(&self, goal: &Sequent) -> Option<bool> {
        let Sequent { state, ref visited, met, formula } = *goal;
        let is_true = self.satisfies(state, formula);
        Some(match self.form.table().ctl(formula)? {
            Ctl::Finally(All, _) | Ctl::Until(All, ..) => is_true || self.escape(goal).is_none(),
            _ => {
                self.kept(formula)?;
                let closes = self.has_met_all(met) && visited.contains(state);
                is_true || closes || self.way_back(goal).is_some()
            }
        })
    }

    /// For an `AF` or `AU` that cannot be proved: the successor on a shortest branch that fails.
    pub fn towards_awaited(&self, goal: &Sequent) -> Option<StateId> {
        self.escape(goal)?
    }

    /// For `AF` and `AU`: a shortest branch that avoids U and the goal until it may not go on, or until
    /// it meets the awaited constraint and starts afresh where the formula is false. Gives its first
    /// step, if it has one.
    fn escape(&self, goal: &Sequent) -> Option<Option<StateId>> {
        let (kripke, model) = (self.kripke(), self.model());
        let mut operands = self.form.table().ctl(goal.formula)?.operands();
        let (reached, kept) = (operands.next_back()?, operands.next());
        let awaited = &kripke.fairness()[goal.met as usize];
        let mut seen: FxHashSet<StateId> = goal.visited.newest_first().collect();
        let mut queue = VecDeque::from([(goal.state, None)]);
        while let Some((state, first)) = queue.pop_front() {
            if !seen.insert(state) || !kripke.is_fair(state) || self.satisfies(state, reached) {
                continue;
            } else if kept.is_some_and(|kept| !self.satisfies(state, kept)) {
                return Some(first);
            }
            for (nth, &to) in model.successors(state).iter().enumerate() {
                if !awaited.has(model, state, nth) {
                    queue.push_back((to, first.or(Some(to))));
                } else if !self.satisfies(to, goal.formula) {
                    return Some(first.or(Some(to)));
                }
            }
        }
        None
    }
}
