//! The stages of the nested fixpoint for fair paths: `EG`, `EW` and `ER`, and the duals of `AF` and `AU`.

use super::equation::{group, pre, symbol, x, y, z};
use super::{Reasons, Run};
use crate::{prose, say};
use unfold_ctl::States;
use unfold_ctl::rounds::{Phase, Stage};
use unfold_logic::Quantifier::Exists;
use unfold_logic::{Constraint, Ctl, Math, StateId};

/// The inner fixpoint for a constraint, once it is reached.
fn reach(constraint: usize) -> Math {
    Math::default().name("Y").then(group(Constraint::name(constraint)))
}

impl Run {
    /// The states where a path may stay, and those, if any, where it may stop.
    fn bounds(&self, stage: &Stage) -> (Math, Option<Math>) {
        let (set, cap) = (|id| self.extension(id), symbol(" ∩ "));
        let without = |id| self.outside(stage.subformula, set(id));
        match stage.operator {
            Ctl::Globally(_, a) => (set(a), None),
            Ctl::Finally(_, a) => (without(a), None),
            Ctl::Release(_, a, b) => (set(b), Some(say!(set(a), cap, set(b)))),
            Ctl::WeakUntil(_, a, b) => (say!(set(a), symbol(" ∪ "), set(b)), Some(set(b))),
            Ctl::Until(_, a, b) => {
                (without(b), Some(say!(group(without(a)), cap, group(without(b)))))
            }
            operator => unreachable!("{operator:?} takes no nested fixpoint"),
        }
    }

    fn has_strong(&self) -> bool {
        self.kripke.fairness().strong_count() > 0
    }

    /// What an outer round keeps of the set before it.
    fn kept(&self, stage: &Stage, before: Math) -> Option<Math> {
        let (cup, cap) = (symbol(" ∪ "), symbol(" ∩ "));
        let asked = |constraint| match self.is_strong(constraint) {
            true => {
                let enabled = say!("enabled", group(Constraint::name(constraint)));
                group(say!(reach(constraint), cup, group(say!(before, symbol(" ∖ "), enabled))))
            }
            false => reach(constraint),
        };
        let goes_on = match self.bounds(stage).1 {
            Some(ends) => group(say!(group(ends), cup, pre(Exists, before.clone()))),
            None => pre(Exists, before.clone()),
        };
        let all = (0..self.kripke.fairness().len()).map(asked);
        all.chain(self.has_strong().then_some(goes_on)).reduce(|a, b| say!(a, cap, b))
    }

    /// The equation of a stage, without its value; `None` unless it is nested.
    pub(super) fn nested_equation(&self, stage: &Stage) -> Option<Math> {
        let (is, cup, cap) = (symbol(" = "), symbol(" ∪ "), symbol(" ∩ "));
        Some(match stage.phase {
            Phase::Direct | Phase::Round(_) => return None,
            Phase::Outer(0) => say!(z(0), is, self.bounds(stage).0),
            Phase::Outer(round) => say!(z(round), is, self.kept(stage, z(round - 1))?),
            Phase::Approach(0) => say!(x(0), is, Math::default().name("Z")),
            Phase::Approach(round) => {
                let added = say!(group(self.bounds(stage).0), cap, pre(Exists, x(round - 1)));
                say!(x(round), is, x(round - 1), cup, group(added))
            }
            Phase::Inner { outer, constraint, round: 0, .. } => {
                let by_its_edges = say!("pre").subscript(say!(format!("C{}", constraint + 1)));
                let meeting = say!(z(outer), cap, by_its_edges, group(z(outer)));
                let ends = self.bounds(stage).1;
                let set =
                    ends.map_or(meeting.clone(), |ends| say!(group(ends), cup, group(meeting)));
                say!(y(0), is, set)
            }
            Phase::Inner { outer, round, .. } => {
                let added = say!(z(outer), cap, pre(Exists, y(round - 1)));
                say!(y(round), is, y(round - 1), cup, group(added))
            }
            Phase::Complement => {
                let failing = Math::default().name(if self.has_strong() { "X" } else { "Z" });
                say!(self.extension(stage.subformula), is, self.outside(stage.subformula, failing))
            }
        })
    }

    /// The reasons of a stage, and the edges behind them; `None` unless it is nested.
    pub(super) fn nested_reasons(&self, index: usize) -> Option<Reasons> {
        let stage = &self.stages[index];
        let earlier = || self.stages[..index].iter().rev();
        let listed = |set: &States| set.ones().map(|state| state as StateId).collect::<Vec<_>>();
        let changed = listed(
            &stage.previous.as_ref().map_or(stage.states.clone(), |before| before ^ &stage.states),
        );
        let (mut reasons, mut edges) = (Vec::new(), Vec::new());
        // That a state enters by an edge to `next`, which is in `set`.
        let mut enters = |state, next: Option<StateId>, why: Math, set: Math| {
            edges.extend(next.map(|next| (state, next)));
            let reason = next.map_or(say!("a path may stop there"), |next| {
                say!(why, "its successor ", prose::state(self.model(), next), " is in ", set)
            });
            self.change(&[state], "enter", reason)
        };
        let into = |state, set: &States| {
            self.model().successors(state).iter().copied().find(|&to| set[to as usize])
        };
        match (stage.phase, &stage.previous) {
            (Phase::Direct | Phase::Round(_), _) => return None,
            (Phase::Outer(0), _) => {
                reasons.push(say!("The first guess is every state where such a path may be."));
            }
            (Phase::Outer(_), _) if changed.is_empty() => reasons.push(say!(
                "Nothing changes, so this is the fixpoint Z. From each of its states, a fair path can stay in it for ever",
                if self.bounds(stage).1.is_some() { ", or until it may stop." } else { "." }
            )),
            (Phase::Outer(round), _) => reasons = self.why_left(index, round, changed),
            (Phase::Inner { outer, constraint, round, is_last }, previous) => {
                let within = &earlier().find(|stage| stage.phase == Phase::Outer(outer))?.states;
                let own = &self.kripke.fairness()[constraint];
                for &state in &changed {
                    reasons.push(match previous {
                        Some(before) => enters(state, into(state, before), say!(""), y(round - 1)),
                        None => {
                            let mut meeting = own.successors(self.model(), state);
                            let next = meeting.find(|&to| within[to as usize]);
                            let how = next.map(|next| self.how_met(constraint, state, next));
                            enters(state, next, say!(how.unwrap_or_default(), ", and "), z(outer))
                        }
                    });
                }
                let end = say!("No further state enters, so this is ", reach(constraint), ".");
                reasons.extend(is_last.then_some(end));
            }
            (Phase::Approach(round), Some(before)) if !changed.is_empty() => {
                let reason = |&state| enters(state, into(state, before), say!(""), x(round - 1));
                reasons.extend(changed.iter().map(reason));
            }
            (Phase::Approach(0), _) => reasons.push(say!(
                "A fair path may also start outside Z. It can enable a strong constraint a few times on its way there, and never take it."
            )),
            (Phase::Approach(_), _) => {
                reasons.push(say!("Nothing changes, so this is the fixpoint X."));
            }
            (Phase::Complement, _) => {
                reasons.push(say!("It holds wherever no fair path refutes it."));
            }
        }
        Some((reasons, edges))
    }

    fn how_met(&self, constraint: usize, from: StateId, to: StateId) -> Math {
        let (own, name) = (&self.kripke.fairness()[constraint], Constraint::name(constraint));
        match own.is_taken_by(self.model(), from, to) {
            true if own.names_edges() => {
                say!(prose::path(self.model(), &[from, to]), " takes ", name)
            }
            true => say!("it meets ", name),
            false => say!("it does not enable ", name),
        }
    }

    /// Why the states `left` have left in the outer round at the stage with this `index`.
    fn why_left(&self, index: usize, round: u32, mut left: Vec<StateId>) -> Vec<Math> {
        let (before, mut reasons) = (z(round - 1), Vec::new());
        let is_inner = |stage: &&Stage| matches!(stage.phase, Phase::Inner { .. });
        for inner in self.stages[..index].iter().rev().take_while(is_inner) {
            let Phase::Inner { constraint, is_last: true, .. } = inner.phase else { continue };
            let (is_strong, own) =
                (self.is_strong(constraint), &self.kripke.fairness()[constraint]);
            let fails = |&mut state: &mut StateId| {
                !inner.states[state as usize] && (!is_strong || own.is_enabled(state))
            };
            let (missing, name) = (
                Vec::from_iter(left.extract_if(.., fails)),
                prose::constraint(&self.kripke, constraint),
            );
            let reason = match is_strong {
                true => say!(
                    name,
                    " is enabled there, but no path within ",
                    before,
                    " takes it from there"
                ),
                false => say!("no path within ", before, " meets ", name, " from there"),
            };
            reasons.extend((!missing.is_empty()).then(|| self.change(&missing, "leave", reason)));
        }
        reasons.reverse();
        let is_stuck = say!("no edge leads from there into ", before);
        reasons.extend((!left.is_empty()).then(|| self.change(&left, "leave", is_stuck)));
        reasons
    }
}
