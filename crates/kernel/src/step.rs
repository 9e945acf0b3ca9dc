//! Applying a rule, and checking a step that someone else made.

use crate::{Carry, Condition, Rule, RuleSet, Sequent, Visited};
use std::sync::Arc;
use unfold_logic::{Kripke, Model, Quantifier, StateId, Subformulas};

/// Why the kernel refuses a step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// The rule concludes formulas of another form.
    Form,
    /// This side condition is not met.
    Condition(Condition),
    /// The rule needs a successor, and there is none.
    DeadEnd,
    /// The rule needs a successor, and none was chosen.
    NoChoice,
    /// The chosen state is no successor.
    NoEdge(StateId),
    /// No fair path starts at the chosen successor.
    Unfair(StateId),
    /// This premise is not given.
    Missing(Sequent),
    /// This premise is given, and the rule does not take it.
    Extra(Sequent),
    /// One premise stands in the place of another.
    Premise {
        /// What the rule asks for.
        needed: Sequent,
        /// What is given.
        found: Sequent,
    },
    /// The rule is not in this set, which is the one for the structure's fairness constraints.
    Fairness(RuleSet),
    /// The rule needs a region that has the sequent's state.
    OutsideRegion,
    /// A fair path can stay among these states of the region.
    FairCycle(Vec<StateId>),
    /// No fair path goes round all of this region.
    NoFairCycle(Vec<StateId>),
}

/// All that a prover decides in one step.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Choice {
    /// The rule to apply.
    pub rule: Rule,
    /// s′, for the rules that follow some successor.
    pub successor: Option<StateId>,
    /// W, for the rules that [take a region](Rule::takes_region).
    pub region: Option<Arc<[StateId]>>,
}

impl Choice {
    /// `rule`, at this successor if it follows one.
    pub fn new(rule: Rule, successor: Option<StateId>) -> Self {
        Self { rule, successor, region: None }
    }
}

impl From<Rule> for Choice {
    fn from(rule: Rule) -> Self {
        Self::new(rule, None)
    }
}

/// Whether a premise carries U. In a short proof none does.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Visits {
    Recorded,
    Forgotten,
}

/// The rules over one Kripke structure and one table of formulas.
#[derive(Clone, Copy)]
pub struct Kernel<'a> {
    kripke: &'a Kripke,
    /// The formulas that sequents speak of.
    pub table: &'a Subformulas,
}

impl<'a> Kernel<'a> {
    /// `kripke` must give a meaning to the atoms of the goals that are applied or checked.
    pub fn new(kripke: &'a Kripke, table: &'a Subformulas) -> Self {
        Self { kripke, table }
    }

    /// The model, with its constraints.
    pub fn kripke(self) -> &'a Kripke {
        self.kripke
    }

    /// The rules for a tree on this structure.
    pub fn rule_set(self) -> RuleSet {
        RuleSet::of(self.kripke.fairness())
    }

    /// The states that sequents speak of.
    pub fn model(self) -> &'a Model {
        self.kripke.model()
    }

    /// The premises from which `choice` concludes `goal`.
    pub fn apply(self, goal: &Sequent, choice: &Choice) -> Result<Vec<Sequent>, Refusal> {
        self.apply_with(goal, choice, Visits::Recorded)
    }

    fn apply_with(
        self,
        goal: &Sequent,
        choice: &Choice,
        visits: Visits,
    ) -> Result<Vec<Sequent>, Refusal> {
        let Sequent { state, ref visited, met, formula } = *goal;
        let instance = choice.rule.instance(self.table, formula).ok_or(Refusal::Form)?;
        let set = match self.rule_set() {
            RuleSet::Strong if visits == Visits::Forgotten => RuleSet::Fair,
            set => set,
        };
        if !choice.rule.is_in(set) {
            return Err(Refusal::Fairness(set));
        }
        let is_true = |p| self.kripke.valuation().is_true(self.table.name(p), state);
        let is_met = match instance.condition {
            Condition::None => true,
            Condition::Labelled(p) => is_true(p),
            Condition::Unlabelled(p) => !is_true(p),
            Condition::Visited => visited.contains(state),
            Condition::Unvisited => !visited.contains(state),
            Condition::FairlyVisited => {
                met as usize == self.kripke.fairness().len() && visited.contains(state)
            }
            Condition::Unfair => !self.kripke.is_fair(state),
            Condition::UnfairRegion | Condition::FairRegion => {
                let region = choice.region.as_deref().unwrap_or_default();
                return self.apply_to_region(goal, &instance, region);
            }
        };
        if !is_met {
            return Err(Refusal::Condition(instance.condition));
        }
        let mut premises: Vec<_> = instance.here.iter().map(|&a| Sequent::new(state, a)).collect();
        if let Some(onward) = instance.onward {
            let all = self.model().successors(state);
            let followed = match (onward.quantifier, choice.successor) {
                (Quantifier::All, _) => 0..all.len(),
                (_, _) if all.is_empty() => return Err(Refusal::DeadEnd),
                (_, None) => return Err(Refusal::NoChoice),
                (_, Some(next)) => match self.model().nth_successor(state, next) {
                    None => return Err(Refusal::NoEdge(next)),
                    Some(_) if !self.kripke.is_fair(next) => return Err(Refusal::Unfair(next)),
                    Some(nth) => nth..nth + 1,
                },
            };
            let carry = if visits == Visits::Recorded { onward.carry } else { Carry::Nothing };
            let longer =
                if carry == Carry::Nothing { Visited::default() } else { visited.with(state) };
            premises.extend(followed.map(|nth| {
                let (visited, met) = self.carried(goal, &longer, nth, carry);
                Sequent { state: all[nth], visited, met, formula: onward.formula }
            }));
        }
        Ok(premises)
    }

    /// The U of the premise at `goal`'s successor number `nth`, and how many constraints it has met.
    /// `longer` is U,s.
    fn carried(self, goal: &Sequent, longer: &Visited, nth: usize, carry: Carry) -> (Visited, u32) {
        let fairness = self.kripke.fairness();
        let met = || fairness.met_after(self.model(), goal.state, nth, goal.met);
        match carry {
            Carry::Nothing => (Visited::default(), 0),
            Carry::Visited => (longer.clone(), 0),
            Carry::UntilMet => match met() {
                met if met == goal.met => (longer.clone(), met),
                met => (Visited::default(), met % fairness.len() as u32),
            },
            Carry::BeforeMet if goal.met == 0 => (longer.clone(), met()),
            Carry::BeforeMet => (goal.visited.clone(), met()),
        }
    }

    /// The edges of the model that `choice` speaks of, where it concludes `goal`.
    pub fn edges(self, goal: &Sequent, choice: &Choice) -> Vec<(StateId, StateId)> {
        let leaving = |states: &[_]| self.model().edges_leaving(states.iter().copied()).collect();
        let Some(instance) = choice.rule.instance(self.table, goal.formula) else {
            return Vec::new();
        };
        match (&choice.region, instance.onward.map(|onward| onward.quantifier)) {
            (Some(region), _) if instance.at_exits.is_some() => leaving(region),
            (Some(region), _) => self.model().edges_among(region),
            (None, Some(Quantifier::All)) => leaving(&[goal.state]),
            (None, Some(_)) => Vec::from_iter(choice.successor.map(|to| (goal.state, to))),
            (None, None) => Vec::new(),
        }
    }

    /// Whether `rule` concludes `goal` from exactly `premises`. Those at successors come last, in
    /// any order.
    pub fn check(self, goal: &Sequent, rule: Rule, premises: &[Sequent]) -> Result<(), Refusal> {
        self.check_with(goal, rule, premises.to_vec(), Visits::Recorded)
    }

    pub(crate) fn check_with(
        self,
        goal: &Sequent,
        rule: Rule,
        mut found: Vec<Sequent>,
        visits: Visits,
    ) -> Result<(), Refusal> {
        let instance = rule.instance(self.table, goal.formula).ok_or(Refusal::Form)?;
        let here = instance.here.len();
        let region = rule.takes_region().then(|| self.region_of(goal, &instance, &found));
        let successor = found.get(here).map(|premise| premise.state);
        let mut expected = self.apply_with(goal, &Choice { rule, successor, region }, visits)?;
        if expected == found {
            return Ok(());
        }
        for list in [&mut expected, &mut found] {
            let onward = here.min(list.len());
            list[onward..].sort_by_key(|premise| premise.state);
        }
        let differs =
            (0..expected.len().max(found.len())).find(|&i| expected.get(i) != found.get(i));
        match differs.map(|i| (expected.get(i).cloned(), found.get(i).cloned())) {
            Some((Some(needed), _)) if found.len() < expected.len() => {
                Err(Refusal::Missing(needed))
            }
            Some((_, Some(extra))) if found.len() > expected.len() => Err(Refusal::Extra(extra)),
            Some((Some(needed), Some(found))) => Err(Refusal::Premise { needed, found }),
            _ => Ok(()),
        }
    }
}
