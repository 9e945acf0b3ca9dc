//! The proof seen on the model: the path that it follows, and the edges that it uses.

use crate::Labelling;
use rustc_hash::FxHashSet;
use std::collections::VecDeque;
use unfold_kernel::{Carry, Rule, Sequent};
use unfold_logic::Quantifier::Exists;
use unfold_logic::{Id, StateId};

/// How many states a search of the model visits in the time of one step of a proof.
const STATES_PER_STEP: usize = 64;

/// A path, or with a `cycle` a lasso, from the start state.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Witness {
    pub stem: Vec<StateId>,
    pub cycle: Vec<StateId>,
    /// Whether it is the whole explanation. Otherwise the proof also branches off it.
    pub complete: bool,
}

impl Labelling {
    /// The path that the proof at `start` follows; `None` where it branches at once.
    pub fn witness(&self, start: StateId) -> Option<Witness> {
        let mut witness = Witness { stem: vec![start], cycle: Vec::new(), complete: true };
        let mut goal = Some(self.root(start)).filter(|_| self.kripke().is_fair(start));
        witness.complete = goal.is_some();
        while let Some(sequent) = goal {
            goal = self.follow(&sequent, &mut witness);
        }
        let moves = witness.stem.len() > 1 || !witness.cycle.is_empty();
        (witness.complete || moves).then_some(witness)
    }

    /// Extends the witness as far as one subformula leads, and gives the goal that remains.
    fn follow(&self, goal: &Sequent, witness: &mut Witness) -> Option<Sequent> {
        let is_temporal = |id: &Id| self.is_temporal(*id);
        let choice = self.first_step(goal.state, goal.formula)?;
        let instance = choice.rule.instance(self.form.table(), goal.formula)?;
        let mut temporal = instance.here.into_iter().filter(is_temporal);
        let Some(onward) = instance.onward else {
            let next = temporal.next()?;
            witness.complete &= temporal.next().is_none();
            return Some(Sequent::new(goal.state, next));
        };
        witness.complete &= onward.quantifier == Exists && temporal.next().is_none();
        let mut last = choice.successor?;
        if self.kept(goal.formula).is_some() {
            let walk = self.walk(goal.formula, goal.state);
            let (&end, before) = walk.split_last()?;
            if let Some(loop_start) = before.iter().position(|&state| state == end) {
                witness.stem.pop();
                witness.stem.extend(&before[..loop_start]);
                witness.cycle = before[loop_start..].to_vec();
                return None;
            }
            witness.stem.extend(&before[1..]);
            last = end;
        } else if onward.carry != Carry::Nothing {
            witness.stem.extend(self.shortest_path(goal.formula, last));
            last = witness.stem.pop()?;
        }
        witness.stem.push(last);
        Some(Sequent::new(last, onward.formula))
    }

    /// The edges that the proof at `start` uses, nearest first, as far as `effort` steps find them.
    pub fn edges_used(&self, start: StateId, mut effort: usize) -> Vec<(StateId, StateId)> {
        let mut edges = Vec::new();
        let mut known_edges = FxHashSet::default();
        let mut seen_goals = FxHashSet::default();
        let mut queue = VecDeque::from([self.root(start)]);
        while let Some(goal) = queue.pop_front().filter(|_| effort > 0) {
            // Only a walk's steps depend on U; any other sequent is the same on every branch.
            let Some(choice) = self.choose(&goal) else { continue };
            let walks = matches!(choice.rule, Rule::Globally2(Exists) | Rule::Release3(Exists))
                || choice.rule.circles_fairly();
            if (!walks || goal.visited.is_empty())
                && !seen_goals.insert((goal.state, goal.formula, walks))
            {
                continue;
            }
            let premises = self.kernel().apply(&goal, &choice).unwrap_or_default();
            let followed = self.kernel().edges(&goal, &choice);
            // Starting a walk searches the model.
            let search = if walks && goal.visited.is_empty() || choice.rule == Rule::StrongLoop {
                self.model().state_count() / STATES_PER_STEP
            } else {
                0
            };
            effort = effort.saturating_sub(1 + premises.len().max(followed.len()) + search);
            edges.extend(followed.into_iter().filter(|&edge| known_edges.insert(edge)));
            for premise in premises {
                queue.push_back(if walks {
                    premise
                } else {
                    Sequent::new(premise.state, premise.formula)
                });
            }
        }
        edges
    }
}
