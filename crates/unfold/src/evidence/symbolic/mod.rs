//! Claims that are decided on sets of states.
//!
//! The verdict rests on the diagrams. Its evidence does not: that is an *excerpt* of the model, whose steps are
//! replayed on the program's own expressions, and in which the other engines then find the path again.

mod census;
mod excerpt;

use super::{Decide, Findings};
use crate::checker::{EXTRA_WORK, Listed, Symbolic, relation};
use crate::{Claim, Count, Error, Formula, Kind, Logic, Path, StateId, Verdict};
use excerpt::Growing;
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted};
use unfold_logic::budget::{Budget, Exceeded};
use unfold_logic::{Fairness, Id, Math, Node, Quantifier};
use unfold_ltl::StarLabelling;
use unfold_sat::quantifiers_moved_in;
use unfold_symbolic::{Assumed, Handle, Labels, Machine};
use unfold_syntax::{Property, UnfairStarts};
use unfold_system::{Condition, Program};

/// Before a listing that may fit is tried, the diagrams get so many times its work, and at least the second.
const PATIENCE: (u64, u64) = (8, 400_000_000);

/// What a claim needs besides its formula.
#[derive(Clone)]
pub struct OnSets {
    pub symbolic: Arc<Symbolic>,
    pub program: Arc<dyn Program>,
    pub property: Property,
    /// Whether the program's constraints apply.
    pub is_fair: bool,
    pub engine: SymbolicEngine,
}

/// The ways into the symbolic engine, as values: see [`Engines`](crate::engines::Engines).
#[derive(Clone, Copy)]
pub struct SymbolicEngine {
    pub check: fn(&OnSets, &Claim) -> Result<Verdict, Error>,
    /// The verdict alone, of any formula over the claim's atoms; with `true`, if deadlocks lasted for ever.
    pub holds: fn(&OnSets, &Formula, bool) -> Option<bool>,
    /// The verdict on a listing of all states, if there can be one.
    pub listed: fn(&OnSets, &Claim) -> Option<Verdict>,
    /// Whether two subformulas each hold somewhere, and the fewest steps between them, or with `true` the most.
    pub distance: Measure,
    pub check_conditions: CheckConditions,
    pub unfair_starts: fn(&Symbolic, &dyn Program) -> Option<UnfairStarts>,
}

type CheckConditions = fn(&Symbolic, &Arc<dyn Program>, &[Condition]) -> Result<(), Unlisted>;

type Measure = fn(&OnSets, &Formula, [Id; 2], bool) -> Result<(bool, Option<u64>), Error>;

pub const SYMBOLIC: SymbolicEngine = SymbolicEngine {
    check: OnSets::check,
    holds: OnSets::holds,
    listed: OnSets::listed,
    distance: OnSets::distance,
    check_conditions: Symbolic::check,
    unfair_starts: Symbolic::unfair_starts,
};

impl std::fmt::Debug for OnSets {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.symbolic.states.fmt(f)
    }
}

fn past(exceeded: Exceeded) -> Error {
    Error::Budget(format!("no answer within the budget of {exceeded}: the BDDs grow too large"))
}

impl OnSets {
    fn assumed(&self) -> Assumed<'_> {
        Assumed {
            has_finite_paths: self.property.specification.kind == Kind::Invariant,
            is_fair: self.is_fair,
            compassion: &self.property.assumed,
            ..Assumed::default()
        }
    }

    /// An `LTLSPEC` in CTL, where that is the same. Its fixpoints need no product, and keep processes apart.
    fn as_ctl(&self, formula: &Formula) -> Option<Formula> {
        let is_about_states = |atom| !self.program.is_about_steps(self.program.atom(atom));
        let is_plain =
            self.property.assumed.is_empty() && formula.table().names().all(is_about_states);
        (self.property.specification.kind == Kind::Ltl && is_plain)
            .then(|| quantifiers_moved_in(formula))?
    }

    fn labels(
        &self,
        machine: &Machine,
        formula: &Formula,
        assumed: Assumed,
    ) -> Result<Labels, Exceeded> {
        let kind = self.property.specification.kind;
        let formula = match self.as_ctl(formula) {
            Some(branching) => branching,
            // Without a temporal operator, an `LTLSPEC` may still speak of a step.
            None if kind == Kind::Ltl => {
                formula.under(|path| Node::Quantified(Quantifier::All, path))
            }
            None => formula.as_state_formula(),
        };
        Labels::new(machine, relation(&*self.program), &formula, assumed)
    }

    /// Runs what is no verdict, on a part of the work that the machine has done.
    fn extra<T>(&self, part: impl FnOnce(&Machine) -> Result<T, Exceeded>) -> Option<T> {
        let machine = self.symbolic.machine();
        let work = EXTRA_WORK.max(machine.heap().work() / 16);
        Budget { work, ..Budget::current() }.run(|| part(&machine)).ok()
    }

    fn holds(&self, formula: &Formula, has_lasting_deadlocks: bool) -> Option<bool> {
        self.extra(|machine| {
            Ok(self
                .labels(machine, formula, Assumed { has_lasting_deadlocks, ..self.assumed() })?
                .failing(machine)?
                .is_false())
        })
    }

    fn distance(
        &self,
        formula: &Formula,
        ends: [Id; 2],
        is_max: bool,
    ) -> Result<(bool, Option<u64>), Error> {
        let machine = self.symbolic.machine();
        let measure = || {
            let labels =
                self.labels(&machine, formula, Assumed { is_nested: true, ..self.assumed() })?;
            let [from, to] = ends.map(|id| machine.heap().and(labels.set(id), labels.fair()));
            let (from, to, quantifier) =
                (from?, to?, if is_max { Quantifier::All } else { Quantifier::Exists });
            let round =
                labels.round(&machine, (quantifier, &from), quantifier, [&Handle::TRUE, &to])?;
            Ok((!from.is_false() && !to.is_false(), round))
        };
        Budget::current().for_diagrams().run(measure).map_err(past)
    }

    /// The same claim on the states of `listing`.
    fn on(&self, listing: &Listing, formula: &Formula, decide: Decide) -> Result<Claim, Error> {
        let listed = Listed {
            listing,
            program: Arc::clone(&self.program),
            has_deadlock: self.symbolic.has_deadlock,
        };
        let fairness = if self.is_fair { listing.fairness.clone() } else { Fairness::default() };
        let initial = Vec::from_iter(0..listing.space.initial as StateId);
        let kripke =
            listed.kripke(&initial, fairness, [formula].into_iter().chain(&*self.property.assumed));
        let claim = kripke.and_then(|kripke| {
            listed.claim(&kripke, formula.clone(), self.property.clone(), decide)
        });
        claim.map_err(|why| Error::Budget(why.message))
    }

    fn listed(&self, claim: &Claim) -> Option<Verdict> {
        self.on(self.symbolic.listing(&self.program)?, claim.formula(), claim.decide)
            .ok()?
            .check()
            .ok()
    }

    fn check(&self, claim: &Claim) -> Result<Verdict, Error> {
        let mut budget = Budget::current().for_diagrams();
        budget.work /= claim.instances as u64;
        // Long paths take the diagrams many rounds, however few the states are.
        if let Some(expected) = self.symbolic.listing_work {
            let work = expected.saturating_mul(PATIENCE.0).max(PATIENCE.1).min(budget.work);
            match (Budget { work, ..budget }).run(|| self.decide(claim)) {
                Err(Error::Budget(_)) => {}
                decided => return decided,
            }
            if let Some(verdict) = self.listed(claim) {
                return Ok(verdict);
            }
        }
        budget.run(|| self.decide(claim))
    }

    fn decide(&self, claim: &Claim) -> Result<Verdict, Error> {
        let machine = self.symbolic.machine();
        let (heap, labels) =
            (machine.heap(), self.labels(&machine, claim.formula(), self.assumed()).map_err(past)?);
        let failing = labels.failing(&machine).map_err(past)?;
        let starts = heap.and(machine.initial(), labels.fair()).map_err(past)?;
        let start = [&failing, &starts, machine.initial()].into_iter().find(|own| !own.is_false());
        let growing = Growing::new(
            self,
            claim,
            &machine,
            &labels,
            machine.pick(start.expect("there is an initial state")),
        );
        let is_branching = self.as_ctl(claim.formula()).is_some();
        let (mut shown, findings) = match claim.formula().logic() {
            Logic::Propositional if is_branching => growing.of_ctl()?,
            _ if self.property.specification.kind == Kind::Ltl => {
                growing.of_ltl(failing.is_false(), is_branching)?
            }
            Logic::CtlStar => growing.of_ctl_star()?,
            _ => growing.of_ctl()?,
        };
        if findings.failing().is_none() != failing.is_false() {
            return Err(excerpt::unconfirmed());
        }
        let count = |states| machine.count(states).map(Count::of).map_err(past);
        let initial =
            (count(&starts)?, labels.knows_all_failing().then(|| count(&failing)).transpose()?);
        shown.on_sets = Some(self.clone());
        Ok(Verdict::new(shown, Arc::new(OnExcerpt { findings, initial })))
    }
}

/// What another engine has found on an excerpt, as far as it is true of the whole model.
struct OnExcerpt {
    findings: Arc<dyn Findings>,
    initial: (Count, Option<Count>),
}

impl Findings for OnExcerpt {
    fn failing(&self) -> Option<StateId> {
        self.findings.failing()
    }

    fn path(&self, state: StateId) -> Option<Path> {
        self.findings.path(state)
    }

    fn reason(&self, state: StateId) -> Math {
        self.findings.reason(state)
    }

    fn concerns_loop(&self) -> bool {
        self.findings.concerns_loop()
    }

    fn initial_counts(&self) -> Option<(Count, Option<Count>)> {
        Some(self.initial.clone())
    }

    fn quantifiers(&self) -> Option<(&StarLabelling, &[super::QuantifierVerdict])> {
        self.findings.quantifiers()
    }
}
