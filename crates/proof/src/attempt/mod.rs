//! A student's own proof: replaying it, and applying rules.

mod advice;
mod opponent;

use crate::prose::{LISTED, QUOTED, state};
use crate::{Applied, Attempt, Premise, ProofTree, Shape, say};
use serde::{Deserialize, Serialize};
use unfold_ctl::Labelling;
use unfold_kernel::{Abbreviation, Choice, Refusal, Rule, Sequent};
use unfold_logic::{Math, StateId};

/// How many steps "finish this branch" adds at a time.
pub const FINISH_STEPS: usize = 300;

/// The most steps that an attempt holds.
pub const ATTEMPT_STEPS: usize = 3000;

/// What a student does to the selected sequent.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Play {
    Apply {
        rule: String,
        successor: Option<String>,
    },
    /// Take back its rule, or, if it is open, the rule that asked for it.
    TakeBack,
    /// Can it still be proved?
    Assess,
    Hint,
    Finish,
}

/// The response to a [`Play`].
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Reply {
    pub message: Math,
    /// Whether the message is of something that went wrong.
    pub bad: bool,
    /// The earlier step that went wrong, counted as [`Attempt::step`].
    pub culprit: Option<u32>,
    /// The rule that now waits for a successor to be picked.
    pub waiting: Option<String>,
}

fn good(message: Math) -> Reply {
    Reply { message, ..Reply::default() }
}

fn bad(message: Math) -> Reply {
    Reply { message, bad: true, ..Reply::default() }
}

/// An [`Attempt`] replayed through the kernel.
pub struct Proving<'a> {
    labelling: &'a Labelling,
    holds: bool,
    is_revealed: bool,
    pub tree: ProofTree<'a>,
    pub selected: usize,
    /// How many stored steps no longer apply.
    pub dropped: usize,
}

impl<'a> Proving<'a> {
    pub fn new(labelling: &'a Labelling, start: StateId, attempt: &Attempt) -> Self {
        let root = Sequent::new(start, labelling.form().goal(attempt.holds));
        let tree = ProofTree::new(labelling, root);
        let (holds, is_revealed) = (attempt.holds, attempt.revealed);
        let mut proving = Self { labelling, holds, is_revealed, tree, selected: 0, dropped: 0 };
        let mut branch = Vec::new();
        for step in &attempt.steps {
            branch.truncate(step.depth as usize);
            let line = (branch.len() == step.depth as usize)
                .then(|| proving.replay(branch.last().copied(), step));
            match line.flatten() {
                Some(line) => branch.push(line),
                None => proving.dropped += 1,
            }
        }
        proving.selected = proving.tree.numbered(attempt.step);
        proving
    }

    /// Applies a stored step above `conclusion`, and gives its line if it still applies.
    fn replay(&mut self, conclusion: Option<usize>, step: &Applied) -> Option<usize> {
        let line = match conclusion {
            None if self.refutes_without_fair_path() => {
                return None;
            }
            None => 0,
            Some(parent) => {
                *self.tree[parent].children.iter().find(|&&line| self.premise(line) == step.to)?
            }
        };
        let successor = step.successor.as_ref().and_then(|name| self.labelling.model().state(name));
        let choice = self.choice(line, Rule::from_name(&step.rule)?, successor);
        (self.tree.size() <= ATTEMPT_STEPS && self.apply(line, choice).is_ok()).then_some(line)
    }

    /// Which premise of its conclusion a line is, in the stored form.
    fn premise(&self, line: usize) -> Premise {
        let line = &self.tree[line];
        let here = line.parent.map_or(1, |parent| self.tree.premises_here(parent));
        match (line.index as usize) < here {
            true => Premise::Here(line.index),
            false => Premise::At(self.labelling.model().name(line.judgement.state).into()),
        }
    }

    /// A student picks the rule and the successor. A region is picked for them: the best that there is.
    fn choice(&self, line: usize, rule: Rule, successor: Option<StateId>) -> Choice {
        Choice { rule, successor, region: self.labelling.region(&self.tree[line].judgement, rule) }
    }

    fn apply(&mut self, line: usize, choice: Choice) -> Result<(), Refusal> {
        let premises = self.tree.kernel().apply(&self.tree[line].judgement, &choice)?;
        self.tree.conclude(line, Some(choice), premises.len());
        self.tree.show(line, ATTEMPT_STEPS);
        Ok(())
    }

    /// The stored form. A finished proof gives the verdict away, so it is `revealed`.
    pub fn attempt(&self) -> Attempt {
        let applied = |line: usize| {
            let choice = self.tree[line].inference.as_ref()?;
            let successor = choice.successor.map(|next| self.labelling.model().name(next).into());
            Some(Applied {
                depth: self.tree[line].depth,
                to: self.premise(line),
                rule: choice.rule.name(),
                successor,
            })
        };
        let steps = self.tree.preorder(0).into_iter().filter_map(applied).collect();
        let revealed = self.is_revealed || self.open_goals().is_empty();
        Attempt { holds: self.holds, steps, step: self.tree.number(self.selected), revealed }
    }

    pub fn open_goals(&self) -> Vec<usize> {
        self.tree
            .preorder(0)
            .into_iter()
            .filter(|&line| self.tree[line].inference.is_none())
            .collect()
    }

    /// No step may be made then, since the rule `unfair` would "refute" anything.
    fn refutes_without_fair_path(&self) -> bool {
        !self.holds && !self.labelling.kripke().is_fair(self.tree[0].judgement.state)
    }

    fn is_provable(&self, line: usize) -> bool {
        self.labelling.is_provable(&self.tree[line].judgement)
    }

    fn quote(&self, line: usize) -> Math {
        let most = Abbreviation { formula_bytes: QUOTED, visited_states: LISTED };
        self.tree.kernel().sequent_math(&self.tree[line].judgement, most)
    }

    /// "EF₂ with the successor a"
    fn name(&self, &Choice { rule, successor, .. }: &Choice) -> Math {
        let with = |next| say!(" with the successor ", state(self.labelling.model(), next));
        say!(rule.math(), successor.map(with).unwrap_or_default())
    }

    /// Selects the first open goal at or after the selected line, wrapping round.
    fn select_next_goal(&mut self) {
        let mut order = self.tree.preorder(0);
        order.rotate_left(self.tree.number(self.selected) as usize);
        let goal = order.into_iter().find(|&line| self.tree[line].shape() == Shape::Goal);
        self.selected = goal.unwrap_or(0);
    }

    /// With an `opponent`, it picks the premise to go on with after each rule.
    pub fn play(&mut self, play: &Play, opponent: bool) -> Reply {
        let line = self.selected;
        match play {
            Play::TakeBack => {
                let open = self.tree[line].inference.is_none();
                self.selected = self.tree[line].parent.filter(|_| open).unwrap_or(line);
                self.tree.conclude(self.selected, None, 0);
                Reply::default()
            }
            _ if self.tree[line].more > 0 || self.tree.size() > ATTEMPT_STEPS => {
                bad(say!(format!("A proof made by hand holds at most {ATTEMPT_STEPS} steps.")))
            }
            _ if self.refutes_without_fair_path() => bad(say!(
                "No fair path starts here, so no formula can be refuted. Start over, and prove it."
            )),
            Play::Apply { rule, successor } => match Rule::from_name(rule) {
                Some(rule) => self.try_rule(rule, successor.as_deref(), opponent),
                None => bad(say!("There is no such rule.")),
            },
            _ if !self.is_provable(line) => self.advise_against(line),
            Play::Assess => good(say!("Yes: ", self.quote(line), " can still be proved.")),
            Play::Hint => {
                let advice = self.labelling.advise(&self.tree[line].judgement);
                good(advice.map(|choice| say!("Try ", self.name(&choice), ".")).unwrap_or_default())
            }
            Play::Finish => self.finish(),
        }
    }

    fn try_rule(&mut self, rule: Rule, successor: Option<&str>, opponent: bool) -> Reply {
        let (line, kernel) = (self.selected, self.tree.kernel());
        let goal = self.tree[line].judgement.clone();
        let mut choice =
            self.choice(line, rule, successor.and_then(|name| kernel.model().state(name)));
        let needs_successor = kernel.apply(&goal, &rule.into()) == Err(Refusal::NoChoice);
        choice.successor = match kernel.model().successors(goal.state) {
            _ if !needs_successor => None,
            &[only] => choice.successor.or(Some(only)),
            _ => choice.successor,
        };
        match self.apply(line, choice) {
            Err(Refusal::NoChoice) => {
                let message = say!(
                    rule.math(),
                    " follows one edge: pick a successor of ",
                    state(kernel.model(), goal.state),
                    "."
                );
                Reply { waiting: Some(rule.name()), ..good(message) }
            }
            Err(refusal) => bad(say!(kernel.explain(&goal, rule, &refusal))),
            Ok(()) if opponent => self.oppose(line),
            Ok(()) => {
                self.select_next_goal();
                Reply::default()
            }
        }
    }
}
