//! Why each state enters or leaves at a stage.

use super::equation::{round, symbol, z};
use super::{Reasons, Run};
use crate::{prose, say};
use unfold_ctl::States;
use unfold_ctl::rounds::Stage;
use unfold_logic::{Ctl, Id, Math, Quantifier, StateId};

impl Run {
    fn holds(&self, id: Id, state: StateId) -> bool {
        self.settled(id).is_some_and(|states| states[state as usize])
    }

    /// Why `state` is, or is not, in pre(`set`), and the edges that show it.
    fn by_successors(
        &self,
        q: Quantifier,
        state: StateId,
        set: &States,
        name: &Math,
    ) -> (Math, Vec<StateId>) {
        let mut successors = self.model().successors(state).to_vec();
        successors.retain(|&next| self.kripke.is_fair(next));
        let are_all = successors.len() == self.model().successors(state).len();
        let its = if are_all { "its successors" } else { "its successors in Fair" };
        // One successor settles it: for E one inside the set, for A one outside.
        let inside = q == Quantifier::Exists;
        match successors.iter().find(|&&next| set[next as usize] == inside) {
            Some(&next) => {
                let relation = if inside { " is in " } else { " is not in " };
                let successor = prose::state(self.model(), next);
                (say!("its successor ", successor, relation, *name), vec![next])
            }
            None if successors.is_empty() => (say!("it has no successors"), Vec::new()),
            None if inside => (say!("none of ", its, " is in ", *name), successors),
            None => (say!("all of ", its, " are in ", *name), successors),
        }
    }

    /// Why `state` is in the set of a stage that looks at no successor.
    fn by_operands(&self, stage: &Stage, state: StateId) -> Math {
        let id = stage.subformula;
        let fact =
            |a| say!(self.math(a), if self.holds(a, state) { " holds" } else { " does not hold" });
        let there = |a| say!(fact(a), " there");
        match stage.operator {
            Ctl::Atom(_) if prose::names_a_state(self.model(), &self.table, id) => {
                say!("that is its name")
            }
            Ctl::Atom(_) => say!(self.math(id), " is among the labels"),
            Ctl::True | Ctl::False => say!(self.math(id), " holds everywhere"),
            Ctl::Not(a) | Ctl::Next(_, a) | Ctl::Finally(_, a) | Ctl::Globally(_, a) => there(a),
            Ctl::Implies(a, _) if !self.holds(a, state) => there(a),
            Ctl::Or(a, b) | Ctl::WeakUntil(_, a, b) if !self.holds(b, state) => there(a),
            Ctl::Or(_, b) | Ctl::Implies(_, b) => there(b),
            Ctl::Until(_, _, b) | Ctl::WeakUntil(_, _, b) | Ctl::Release(_, _, b) => there(b),
            Ctl::And(a, b) | Ctl::Iff(a, b) => say!(fact(a), " and ", there(b)),
        }
    }

    /// The reason for each change, with states that share one together, and the edges behind them.
    pub(super) fn plain_reasons(&self, stage: &Stage) -> Reasons {
        let previous = stage.previous.as_ref();
        let mut groups = Vec::<(Vec<StateId>, Math)>::new();
        let mut edges = Vec::new();
        let was_in = |state: StateId| previous.is_some_and(|states| states[state as usize]);
        for state in
            self.model().states().filter(|&state| stage.states[state as usize] != was_in(state))
        {
            let looked_at = match stage.operator {
                Ctl::Next(q, a) => self.settled(a).map(|set| (q, set.clone(), self.extension(a))),
                operator => {
                    let earlier = z(round(stage).unwrap_or(1).saturating_sub(1));
                    operator.quantifier().zip(previous).map(|(q, set)| (q, set.clone(), earlier))
                }
            };
            let Some((q, set, name)) = looked_at else {
                let reason = self.by_operands(stage, state);
                match groups.iter_mut().find(|group| group.1 == reason) {
                    Some(group) => group.0.push(state),
                    None => groups.push((vec![state], reason)),
                }
                continue;
            };
            let (mut reason, successors) = self.by_successors(q, state, &set, &name);
            match stage.operator {
                Ctl::WeakUntil(_, _, end) | Ctl::Release(_, end, _) => {
                    reason = say!(self.math(end), " does not hold there, and ", reason)
                }
                Ctl::Until(_, a, _) => reason = say!(self.math(a), " holds there, and ", reason),
                _ => {}
            }
            edges.extend(successors.into_iter().map(|next| (state, next)));
            groups.push((vec![state], reason));
        }
        let sentence = |(states, reason): (Vec<StateId>, Math)| {
            self.change(&states, if was_in(states[0]) { "leave" } else { "enter" }, reason)
        };
        let mut reasons: Vec<_> = groups.into_iter().map(sentence).collect();
        if reasons.is_empty() {
            reasons.push(match previous {
                Some(_) => say!(
                    "Nothing changes, so this is the fixpoint: ",
                    self.extension(stage.subformula),
                    symbol(" = "),
                    self.set(&stage.states),
                    "."
                ),
                None => say!("No state enters."),
            });
        }
        (reasons, edges)
    }
}
