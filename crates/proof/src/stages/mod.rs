//! The labelling algorithm in words: for each stage its heading, its equation, and why states change.

mod equation;
mod nested;
mod reasons;

use crate::{prose, say};
use equation::{x, y, z};
use unfold_ctl::States;
use unfold_ctl::rounds::{Phase, Stage, Stages, stages};
use unfold_logic::{Ctl, Formula, Id, Kripke, Math, Model, StateId, Strength, Subformulas};

/// How many bytes of a subformula a heading shows.
const HEADING_BYTES: usize = 80;

/// A stage's sentences, and the edges that they rest on.
type Reasons = (Vec<Math>, Vec<(StateId, StateId)>);

/// A whole run of the algorithm.
pub struct Run {
    pub kripke: Kripke,
    pub table: Subformulas,
    /// Under fairness: the subformula that holds where a fair path starts.
    fair: Option<Id>,
    pub stages: Vec<Stage>,
}

impl Run {
    /// `None` unless `formula` is of CTL.
    pub fn new(kripke: &Kripke, formula: &Formula) -> Option<Self> {
        let Stages { table, fair, stages } = stages(kripke, formula)?;
        Some(Self { kripke: kripke.clone(), table, fair, stages })
    }

    pub fn model(&self) -> &Model {
        self.kripke.model()
    }

    pub fn math(&self, id: Id) -> Math {
        self.table.math(id, HEADING_BYTES)
    }

    /// Whether Fair has been found when a subformula has its turn, so that only those states count.
    fn is_after_fair(&self, id: Id) -> bool {
        self.fair.is_some_and(|fair| fair < id)
    }

    /// Whether `state` is left out of the work on a subformula, since no fair path starts there.
    pub fn leaves_out(&self, id: Id, state: StateId) -> bool {
        self.is_after_fair(id) && !self.kripke.is_fair(state)
    }

    fn settled(&self, id: Id) -> Option<&States> {
        let mut stages = self.stages.iter();
        stages.find(|stage| stage.subformula == id && stage.settled).map(|stage| &stage.states)
    }

    fn is_strong(&self, constraint: usize) -> bool {
        self.kripke.fairness()[constraint].strength() == Strength::Strong
    }

    /// The heading of a stage, and what its set is called.
    pub fn heading(&self, stage: &Stage) -> (Math, Math) {
        let formula = self.math(stage.subformula);
        let grows = matches!(stage.operator, Ctl::Finally(..) | Ctl::Until(..));
        // What the stage's fixpoint finds.
        let sought = match stage.phase {
            Phase::Direct | Phase::Round(_) | Phase::Complement => formula.clone(),
            _ if Some(stage.subformula) == self.fair => {
                say!("Fair = ", self.extension(stage.subformula))
            }
            _ if grows => say!("Where ", formula, " fails"),
            _ => formula.clone(),
        };
        let (task, set) = match stage.phase {
            Phase::Direct => return (sought, formula),
            Phase::Round(0) if grows => {
                (say!("a least fixpoint, which starts small and grows"), z(0))
            }
            Phase::Round(0) => (say!("a greatest fixpoint, which starts large and shrinks"), z(0)),
            Phase::Outer(0) => {
                (say!("a greatest fixpoint, with a least one inside it for each constraint"), z(0))
            }
            Phase::Round(round) | Phase::Outer(round) => {
                (say!(format!("round {round}")), if stage.settled { formula } else { z(round) })
            }
            Phase::Inner { outer, constraint, round, .. } => {
                let verb = if self.is_strong(constraint) { "take " } else { "meet " };
                let constraint = prose::constraint(&self.kripke, constraint);
                (say!("which states of ", z(outer), " can still ", verb, constraint, "?"), y(round))
            }
            Phase::Approach(round) => (
                say!("which states lead to those?"),
                if stage.settled { formula } else { x(round) },
            ),
            Phase::Complement => (say!("all other states"), formula),
        };
        (say!(sought, ": ", task), set)
    }

    /// Why each state enters or leaves at the stage with this `index`.
    pub fn reasons(&self, index: usize) -> Reasons {
        let stage = &self.stages[index];
        let mut reasons = self.nested_reasons(index).unwrap_or_else(|| self.plain_reasons(stage));
        let unfair = Vec::from_iter(self.model().states().filter(|&at| !self.kripke.is_fair(at)));
        if stage.settled && Some(stage.subformula) == self.fair && !unfair.is_empty() {
            reasons.0.push(say!(
                "No fair path starts at ",
                prose::any_state(self.model(), &unfair),
                ". From here on, only the states of Fair and the edges among them count."
            ));
        }
        reasons
    }

    /// "a enters: `reason`." or "a and b enter: `reason`.", and the like.
    fn change(&self, states: &[StateId], verb: &str, reason: Math) -> Math {
        let ending = if states.len() == 1 { "s: " } else { ": " };
        say!(prose::states(self.model(), states), " ", verb, ending, reason, ".")
    }
}
