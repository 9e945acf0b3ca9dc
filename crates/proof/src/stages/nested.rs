//! The stages of the nested fixpoint for fair paths: `EG`, `EW` and `ER`, and the duals of `AF` and `AU`.

use super::equation::{group, outside, pre, symbol, y, z};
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
    fn bounds(&self, operator: Ctl) -> (Math, Option<Math>) {
        let (set, cap) = (|id| self.extension(id), symbol(" ∩ "));
        let fair = |states: Math| Some(say!(states, cap, "Fair"));
        match operator {
            Ctl::Globally(_, a) => (set(a), None),
            Ctl::Finally(_, a) => (outside(set(a)), None),
            Ctl::Release(_, a, b) => (set(b), fair(say!(set(a), cap, set(b)))),
            Ctl::WeakUntil(_, a, b) => {
                (say!(set(a), symbol(" ∪ "), group(say!(set(b), cap, "Fair"))), fair(set(b)))
            }
            Ctl::Until(_, a, b) => {
                (outside(set(b)), fair(say!(group(outside(set(a))), cap, group(outside(set(b))))))
            }
            _ => unreachable!("{operator:?} takes no nested fixpoint"),
        }
    }

    /// The equation of a stage, without its value; `None` unless it is nested.
    pub(super) fn nested_equation(&self, stage: &Stage) -> Option<Math> {
        let (is, cup, cap) = (symbol(" = "), symbol(" ∪ "), symbol(" ∩ "));
        Some(match stage.phase {
            Phase::Direct | Phase::Round(_) => return None,
            Phase::Outer(0) => say!(z(0), is, self.bounds(stage.operator).0),
            Phase::Outer(round) => {
                let all = (0..self.kripke.fairness().len()).map(reach);
                say!(z(round), is, all.reduce(|a, b| say!(a, cap, b))?)
            }
            Phase::Inner { outer, constraint, round: 0, .. } => {
                let meeting =
                    say!(z(outer), cap, Constraint::name(constraint), cap, pre(Exists, z(outer)));
                let ends = self.bounds(stage.operator).1;
                let set =
                    ends.map_or(meeting.clone(), |ends| say!(group(ends), cup, group(meeting)));
                say!(y(0), is, set)
            }
            Phase::Inner { outer, round, .. } => {
                let added = say!(z(outer), cap, pre(Exists, y(round - 1)));
                say!(y(round), is, y(round - 1), cup, group(added))
            }
            Phase::Complement => {
                say!(self.extension(stage.subformula), is, outside(Math::default().name("Z")))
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
        match stage.phase {
            Phase::Direct | Phase::Round(_) => return None,
            Phase::Outer(0) => reasons.push(say!("The first guess is every state where such a path may be.")),
            Phase::Outer(_) if changed.is_empty() => reasons.push(say!(
                "Nothing changes, so this is the fixpoint: from each of its states, a path can meet one constraint after the other for ever",
                if self.bounds(stage.operator).1.is_some() { ", or stop." } else { "." }
            )),
            Phase::Outer(round) => {
                let mut left = changed;
                for inner in earlier().take_while(|stage| matches!(stage.phase, Phase::Inner { .. })) {
                    if let Phase::Inner { constraint, is_last: true, .. } = inner.phase {
                        let missing: Vec<_> = left.extract_if(.., |state| !inner.states[*state as usize]).collect();
                        let constraint = prose::constraint(&self.kripke, constraint);
                        let reason = say!("no path within ", z(round - 1), " meets ", constraint, " from there");
                        reasons.extend((!missing.is_empty()).then(|| self.change(&missing, "leave", reason)));
                    }
                }
                reasons.reverse();
            }
            Phase::Inner { outer, constraint, round, is_last } => {
                let within = &earlier().find(|stage| stage.phase == Phase::Outer(outer))?.states;
                for &state in &changed {
                    let (name, meets) = (Constraint::name(constraint), &self.kripke.fairness()[constraint]);
                    let (next, why, set) = match &stage.previous {
                        None => (meets.successors(self.model(), state).find(|&to| within[to as usize]), say!("it meets ", name, ", and "), z(outer)),
                        Some(before) => (self.model().successors(state).iter().copied().find(|&to| before[to as usize]), say!(""), y(round - 1)),
                    };
                    edges.extend(next.map(|next| (state, next)));
                    let reason = next.map_or(say!("a path may stop there"), |next| {
                        say!(why, "its successor ", prose::state(self.model(), next), " is in ", set)
                    });
                    reasons.push(self.change(&[state], "enter", reason));
                }
                reasons.extend(is_last.then(|| say!("No further state enters, so this is ", reach(constraint), ".")));
            }
            Phase::Complement => reasons.push(say!("It holds wherever no fair path refutes it.")),
        }
        Some((reasons, edges))
    }
}
