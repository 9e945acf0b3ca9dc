//! Choosing the rule for a sequent from the labels, without search.
//!
//! The labels say which premises are true. What remains is to keep the side conditions on U:
//!
//! - For `F` and `U`, a step goes to a successor that entered the fixpoint in an earlier round. No
//!   state then comes twice on a branch, so s ∉ U holds, and the witness is a shortest one.
//! - For `EG` and `ER`, the steps follow one short walk that ends in a state of U.
//! - For `AG` and `AR` there is no choice, and every branch meets U since the model is finite.
//!
//! Under fairness `EG` and `ER` are chosen in [`crate::fair`], and a branch of `AF` or `AU` ends at
//! its first loop. Under strong fairness those four have rules of their own.

use crate::fixpoint::complement;
use crate::walk::short_walk;
use crate::{Labelling, States};
use std::sync::Arc;
use unfold_kernel::{Choice, Rule, RuleSet, Sequent};
use unfold_logic::{Ctl, Id, Quantifier, StateId};

/// The round of a state that is not in the fixpoint.
const NEVER: u32 = u32::MAX;

impl Labelling {
    /// The root of the proof at `state`: of the formula, or of its dual where it fails.
    pub fn root(&self, state: StateId) -> Sequent {
        Sequent::new(state, self.form.goal(self.holds(state)))
    }

    /// The next step of the engine's own proof. `goal` must be a true sequent with U empty, or have
    /// come from one by this method's choices alone; for any other, see [`Labelling::advise`].
    pub fn choose(&self, goal: &Sequent) -> Option<Choice> {
        match self.is_strong() {
            true => {
                self.choose_strongly(goal, || self.nearest(goal.state, &self.rounds(goal.formula)))
            }
            false => self.choose_one_step(goal),
        }
    }

    /// The rule by which a true subformula holds at `state`, among those that look one step ahead.
    pub fn first_step(&self, state: StateId, id: Id) -> Option<Choice> {
        self.choose_one_step(&Sequent::new(state, id))
    }

    /// That rule alone, which takes no search for a successor.
    pub fn first_rule(&self, state: StateId, id: Id) -> Option<Rule> {
        let (goal, any) = (Sequent::new(state, id), || Some(state));
        let choice = if self.is_circling(&goal) {
            self.choose_circling(&goal, any)
        } else {
            self.choose_with(&goal, any)
        };
        Some(choice?.rule)
    }

    fn choose_one_step(&self, goal: &Sequent) -> Option<Choice> {
        if self.is_circling(goal) {
            return self.choose_circling(goal, || self.along_lasso(goal));
        }
        self.choose_with(goal, || {
            if self.least_fixpoint(goal.formula, &[]).is_some() {
                return self.nearest(goal.state, &self.rounds(goal.formula));
            }
            let first = goal.visited.newest_first().last().unwrap_or(goal.state);
            self.walk(goal.formula, first).get(goal.visited.len() + 1).copied()
        })
    }

    /// Whether a sequent asks for a fair path of `EG` or `ER`.
    fn is_circling(&self, goal: &Sequent) -> bool {
        self.has_constraints()
            && self.kripke().is_fair(goal.state)
            && self.kept(goal.formula).is_some()
    }

    /// Whether a sequent with any U has a proof. A true formula may have none after a detour.
    pub fn is_provable(&self, goal: &Sequent) -> bool {
        if !self.kripke().is_fair(goal.state) {
            return true;
        } else if goal.visited.is_empty() {
            return self.satisfies(goal.state, goal.formula);
        } else if self.kernel().rule_set() == RuleSet::Fair
            && let Some(is_provable) = self.is_fairly_provable(goal)
        {
            return is_provable;
        }
        self.provable_states(goal.formula, &goal.visited.to_vec()).contains(goal.state as usize)
    }

    /// A step that keeps a sequent with any U provable; `None` if it is not provable.
    pub fn advise(&self, goal: &Sequent) -> Option<Choice> {
        let visited = goal.visited.to_vec();
        let nearest = || self.nearest(goal.state, &self.rounds_without(goal.formula, &visited));
        if !self.is_provable(goal) {
            return None;
        } else if self.is_strong() {
            return self.choose_strongly(goal, nearest);
        } else if self.is_circling(goal) {
            return self.choose_circling(goal, || self.way_back(goal));
        }
        self.choose_with(goal, || {
            if self.least_fixpoint(goal.formula, &[]).is_some() {
                return nearest();
            }
            let within = self.provable_states(goal.formula, &visited);
            let ends = |state| visited.contains(&state) || self.is_released(goal.formula, state);
            short_walk(self.model(), goal.state, &within, &ends).get(1).copied()
        })
    }

    /// The fixpoint again, with U's states false (`F`, `U`) or true (`G`, `R`).
    fn provable_states(&self, id: Id, visited: &[StateId]) -> States {
        let solve = |id| Some(self.least_fixpoint(id, visited)?.solve(self.model(), |_, _| {}));
        solve(id)
            .or_else(|| solve(self.form.dual(id)).map(complement))
            .unwrap_or_else(|| self.states(id).clone())
    }

    /// The rule for a provable sequent. `onward` picks the successor where an E fixpoint unfolds.
    pub(crate) fn choose_with(
        &self,
        goal: &Sequent,
        onward: impl FnOnce() -> Option<StateId>,
    ) -> Option<Choice> {
        if !self.has_constraints() {
            return self.choose_plainly(goal, onward);
        } else if !self.kripke().is_fair(goal.state) {
            return Some(Rule::Unfair.into());
        }
        let waits =
            matches!(self.form.table().ctl(goal.formula)?, Ctl::Finally(..) | Ctl::Until(..));
        if waits && goal.visited.contains(goal.state) {
            return Some(Rule::UnfairLoop.into());
        }
        let choice = self.choose_plainly(goal, onward)?;
        Some(Choice { rule: choice.rule.under_fairness(), ..choice })
    }

    /// The same, among the rules without fairness.
    fn choose_plainly(
        &self,
        goal: &Sequent,
        onward: impl FnOnce() -> Option<StateId>,
    ) -> Option<Choice> {
        let state = goal.state;
        let here = |id| self.satisfies(state, id);
        let looped = || goal.visited.contains(state);
        let (rule, quantifier) = match self.form.table().ctl(goal.formula)? {
            Ctl::True => return Some(Rule::True.into()),
            Ctl::Atom(_) => return Some(Rule::Atom.into()),
            Ctl::Not(_) => return Some(Rule::Neg.into()),
            Ctl::And(..) => return Some(Rule::And.into()),
            Ctl::Or(a, b) => {
                let simpler = here(b) && self.depths[b.index()] < self.depths[a.index()];
                return Some(if here(a) && !simpler { Rule::Or1 } else { Rule::Or2 }.into());
            }
            Ctl::Next(q @ Quantifier::All, _) => return Some(Rule::Next(q).into()),
            Ctl::Next(q @ Quantifier::Exists, a) => {
                return Some(Choice::new(Rule::Next(q), self.successor_with(state, a)));
            }
            Ctl::Globally(q, _) if looped() => return Some(Rule::Globally1(q).into()),
            Ctl::Globally(q, _) => (Rule::Globally2(q), q),
            Ctl::Finally(q, a) if here(a) => return Some(Rule::Finally1(q).into()),
            Ctl::Finally(q, _) => (Rule::Finally2(q), q),
            Ctl::Until(q, _, b) if here(b) => return Some(Rule::Until1(q).into()),
            Ctl::Until(q, ..) => (Rule::Until2(q), q),
            Ctl::Release(q, ..) if looped() => return Some(Rule::Release1(q).into()),
            Ctl::Release(q, a, _) if here(a) => return Some(Rule::Release2(q).into()),
            Ctl::Release(q, ..) => (Rule::Release3(q), q),
            // `⊥` has no proof, and the others are not in normal form.
            Ctl::False | Ctl::Implies(..) | Ctl::Iff(..) | Ctl::WeakUntil(..) => return None,
        };
        let successor = if quantifier == Quantifier::Exists { Some(onward()?) } else { None };
        Some(Choice::new(rule, successor))
    }

    fn successor_with(&self, state: StateId, id: Id) -> Option<StateId> {
        // An excerpt may not have the path from there yet.
        let nearest =
            self.least_fixpoint(id, &[]).and_then(|_| self.nearest(state, &self.rounds(id)));
        let mut successors = self.model().successors(state).iter().copied();
        nearest.or_else(|| {
            successors.find(|&next| self.satisfies(next, id) && self.kripke().is_fair(next))
        })
    }

    /// The first successor among those that entered a fixpoint earliest. Descending rounds never
    /// return to U, and make the witness a shortest one.
    pub(crate) fn nearest(&self, state: StateId, rounds: &[u32]) -> Option<StateId> {
        let successors = self.model().successors(state).iter().copied();
        successors
            .min_by_key(|&next| rounds[next as usize])
            .filter(|&next| rounds[next as usize] != NEVER)
    }

    /// A shortest path from `start`, where an `EF` or `EU` subformula holds, to its goal.
    pub fn shortest_path(&self, id: Id, start: StateId) -> Vec<StateId> {
        let rounds = self.rounds(id);
        let next = |&state: &StateId| {
            (rounds[state as usize] > 0).then(|| self.nearest(state, &rounds)).flatten()
        };
        std::iter::successors(Some(start), next).collect()
    }

    /// The round in which `state` enters the fixpoint of an `F` or `U` subformula, if it does.
    pub fn round(&self, id: Id, state: StateId) -> Option<u32> {
        self.least_fixpoint(id, &[])?;
        Some(self.rounds(id)[state as usize]).filter(|&round| round != NEVER)
    }

    pub(crate) fn rounds(&self, id: Id) -> Arc<[u32]> {
        self.memo.rounds.get(id, || self.rounds_without(id, &[]))
    }

    fn rounds_without(&self, id: Id, excluded: &[StateId]) -> Vec<u32> {
        let mut rounds = vec![NEVER; self.model().state_count()];
        if let Some(least) = self.least_fixpoint(id, excluded) {
            least.solve(self.model(), |state, round| rounds[state as usize] = round);
        }
        rounds
    }

    /// The walk that proves an `EG` or `ER` subformula from `start`. Its last state releases, or
    /// starts a loop that goes on from that state's first visit.
    pub fn walk(&self, id: Id, start: StateId) -> Arc<[StateId]> {
        let ends = |state| self.is_released(id, state);
        self.memo.walks.get((id, start), || match self.has_constraints() {
            true => self.fair_walk(id, start),
            false => short_walk(
                self.model(),
                start,
                self.shown.get(&id).unwrap_or(self.states(id)),
                &ends,
            ),
        })
    }

    /// Whether `id` is `Q[φ R ψ]`, and both φ and ψ hold at `state`, so that a path may end there.
    pub fn is_released(&self, id: Id, state: StateId) -> bool {
        matches!(self.form.table().ctl(id), Some(Ctl::Release(_, a, b))
            if self.satisfies(state, a) && self.satisfies(state, b))
    }
}
