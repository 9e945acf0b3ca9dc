//! The stages of the nested fixpoint for fair paths: `EG`, `EW` and `ER`, and the duals of `AF` and `AU`.

use super::Run;
use super::equation::{group, outside, pre, symbol, z};
use crate::marks::Edge;
use crate::say;
use unfold_ctl::States;
use unfold_ctl::rounds::{Phase, Stage};
use unfold_logic::Quantifier::Exists;
use unfold_logic::{Constraint, Ctl, Math, StateId};
use unfold_proof::prose;

fn y(round: u32) -> Math {
    Math::default().name("Y").subscript(say!(round.to_string()))
}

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

    /// What the nested fixpoint of a stage finds.
    fn sought(&self, stage: &Stage) -> Math {
        match stage.operator {
            _ if Some(stage.subformula) == self.fair => {
                say!("Fair = ", self.extension(stage.subformula))
            }
            Ctl::Finally(..) | Ctl::Until(..) => {
                say!("Where ", self.math(stage.subformula), " fails")
            }
            _ => self.math(stage.subformula),
        }
    }

    pub(super) fn nested_heading(&self, stage: &Stage) -> (Math, Math) {
        let (formula, sought) = (self.math(stage.subformula), self.sought(stage));
        match stage.phase {
            Phase::Outer(0) => (
                say!(
                    sought,
                    ": a greatest fixpoint, with a least one inside it for each constraint"
                ),
                z(0),
            ),
            Phase::Outer(round) => (
                say!(sought, format!(": round {round}")),
                if stage.settled { formula } else { z(round) },
            ),
            Phase::Inner { outer, constraint, round, .. } => {
                let constraint = prose::constraint(&self.kripke, constraint);
                (
                    say!(
                        sought,
                        ": which states of ",
                        z(outer),
                        " can still meet ",
                        constraint,
                        "?"
                    ),
                    y(round),
                )
            }
            _ => (say!(formula, ": all other states"), formula),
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
                say!(
                    y(0),
                    is,
                    ends.map_or(meeting.clone(), |ends| say!(group(ends), cup, group(meeting)))
                )
            }
            Phase::Inner { outer, round, .. } => {
                say!(
                    y(round),
                    is,
                    y(round - 1),
                    cup,
                    group(say!(z(outer), cap, pre(Exists, y(round - 1))))
                )
            }
            Phase::Complement => {
                say!(self.extension(stage.subformula), is, outside(Math::default().name("Z")))
            }
        })
    }

    /// `a enters: ` or `a and b enter: `, and the like.
    fn they(&self, states: &[StateId], verb: &str) -> Math {
        say!(
            prose::states(&self.model, states),
            " ",
            verb,
            if states.len() == 1 { "s: " } else { ": " }
        )
    }

    /// The reasons of a stage, and the edges behind them; `None` unless it is nested.
    pub(super) fn nested_reasons(&self, index: usize) -> Option<(Vec<Math>, Vec<Edge>)> {
        let stage = &self.stages[index];
        let earlier = || self.stages[..index].iter().rev();
        let listed = |set: &States| set.ones().map(|state| state as StateId).collect::<Vec<_>>();
        let changed =
            listed(&stage.previous.as_ref().map_or(stage.states.clone(), |it| it ^ &stage.states));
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
                for inner in earlier().take_while(|it| matches!(it.phase, Phase::Inner { .. })) {
                    if let Phase::Inner { constraint, is_last: true, .. } = inner.phase {
                        let missing: Vec<_> = left.extract_if(.., |state| !inner.states[*state as usize]).collect();
                        let constraint = prose::constraint(&self.kripke, constraint);
                        let reason = say!(self.they(&missing, "leave"), "no path within ", z(round - 1), " meets ", constraint, " from there.");
                        reasons.extend((!missing.is_empty()).then_some(reason));
                    }
                }
                reasons.reverse();
            }
            Phase::Inner { outer, constraint, round, is_last } => {
                let within = &earlier().find(|it| it.phase == Phase::Outer(outer))?.states;
                for &state in &changed {
                    let (name, meets) = (Constraint::name(constraint), &self.kripke.fairness()[constraint]);
                    let (next, why, set) = match &stage.previous {
                        None => (meets.successors(&self.model, state).find(|&to| within[to as usize]), say!("it meets ", name, ", and "), z(outer)),
                        Some(before) => (self.model.successors(state).iter().copied().find(|&to| before[to as usize]), say!(""), y(round - 1)),
                    };
                    edges.extend(next.map(|next| (state, next)));
                    let reason = next.map_or(say!("a path may stop there"), |next| {
                        say!(why, "its successor ", prose::state(&self.model, next), " is in ", set)
                    });
                    reasons.push(say!(self.they(&[state], "enter"), reason, "."));
                }
                reasons.extend(is_last.then(|| say!("No further state enters, so this is ", reach(constraint), ".")));
            }
            Phase::Complement => reasons.push(say!("It holds wherever no fair path refutes it.")),
        }
        Some((reasons, edges))
    }
}
