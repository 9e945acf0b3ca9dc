//! Which engine explores a program.
//!
//! Nothing in a text tells that reliably, so they take turns under growing budgets, and a wrong first choice
//! costs a small multiple of the right one. The symbolic engine goes on from where it was. The states that it
//! has found show what a listing would cost at least, which mostly spares the other its further turns.

use crate::engines::Engine;
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted};
use unfold_logic::Count;
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_symbolic::Machine;
use unfold_system::{Excerpt, Program, Relation};

/// The work of the first listing: about 0.1 s, or 3 ms where the faster engine will do.
const FIRST_WORK: [u64; 2] = [40_000_000, 1_200_000];

/// How many times more work each turn gets than the one before.
const GROWTH: u64 = 4;

/// How many times the work of the listing before it the symbolic engine gets. Where a listing is preferred,
/// it only has to show early that there can be none.
const SYMBOLIC_SHARE: [u64; 2] = [1, 6];

/// What an edge of a listing comes to cost, with a few formulas.
const EDGE_WORK: u64 = 12;

/// What the user has asked for.
#[derive(Clone, Copy, Debug, Default)]
pub struct Preference {
    pub engine: Option<Engine>,
    /// Whether the faster engine will do. Otherwise the states are listed if they fit.
    pub is_hurried: bool,
}

pub enum Outcome {
    Listed(Result<Listing, Unlisted>),
    /// With the work that a listing is expected to take, if it may fit.
    Reached(Box<Machine>, Option<u64>),
    /// A path that ends in a fault.
    Faulty(Excerpt),
    /// The symbolic engine's budget has run out, and the other's too if it was tried.
    TooLarge(Exceeded, Option<Unlisted>),
}

/// Gives the outcome of `attempt` on at most so much work, and the work that it took.
fn within<T>(budget: Budget, work: u64, attempt: impl FnOnce() -> T) -> (T, u64) {
    Budget { work: work.min(budget.work), ..budget }.run(|| {
        let before = budget::work_left();
        (attempt(), before - budget::work_left())
    })
}

struct Turns<'a> {
    relation: &'a Relation,
    machine: Option<Machine>,
    /// What is left of the symbolic engine's budget.
    budget: Budget,
}

impl Turns<'_> {
    /// How many states the symbolic engine has found.
    fn found(&self) -> usize {
        let count = |machine: &Machine| self.budget.run(|| machine.count(machine.reached())).ok();
        self.machine.as_ref().and_then(count).map_or(0, |count| Count::of(count).saturated())
    }

    fn go_on(&mut self, work: u64) -> Result<Option<Excerpt>, Exceeded> {
        let (outcome, used) = within(self.budget, work, || match &mut self.machine {
            Some(machine) => machine.explore(),
            None => self.machine.insert(Machine::new(self.relation)?).explore(),
        });
        self.budget.work -= used;
        outcome
    }
}

/// `list` makes a listing within the current budget.
pub fn explore(
    program: &Arc<dyn Program>,
    preference: Preference,
    list: &mut dyn FnMut() -> Result<Listing, Unlisted>,
) -> Outcome {
    let whole = Budget::current();
    let Some(relation) = program.relation().filter(|_| preference.engine != Some(Engine::Explicit))
    else {
        return Outcome::Listed(whole.run(list));
    };
    let mut turns = Turns { relation, machine: None, budget: whole.for_diagrams() };
    // Whether a listing may yet succeed, why the last has not, and its work for each state.
    let (mut may_list, mut refusal, mut state_work) = (preference.engine.is_none(), None, 1);
    let mut work = FIRST_WORK[usize::from(preference.is_hurried)];
    let outcome = loop {
        let found = if may_list { turns.found() } else { 0 };
        may_list &= found <= whole.states;
        if may_list && (found as u64).saturating_mul(state_work) < work {
            // Each formula will go through the edges again.
            let edges = if preference.is_hurried {
                whole.edges.min((work / EDGE_WORK) as usize)
            } else {
                whole.edges
            };
            match within(Budget { edges, ..whole }, work, &mut *list) {
                (Err(why @ Unlisted::TooLarge { exceeded, found, .. }), used) => {
                    may_list = work < whole.work
                        && (exceeded == Exceeded::Work
                            || exceeded == Exceeded::Edges && edges < whole.edges);
                    (refusal, state_work) = (Some(why), EDGE_WORK.max(used / found.max(1) as u64));
                }
                (Err(Unlisted::Budget(Exceeded::Work)), _) if work < whole.work => {}
                (listed, _) => return Outcome::Listed(listed),
            }
        }
        match turns.go_on(if may_list {
            work * SYMBOLIC_SHARE[usize::from(preference.is_hurried)]
        } else {
            u64::MAX
        }) {
            Err(Exceeded::Work) if may_list && turns.budget.work > 0 => work *= GROWTH,
            outcome => break outcome,
        }
    };
    let found = if may_list { turns.found() } else { usize::MAX };
    let expected = (found <= whole.states).then(|| (found as u64).saturating_mul(state_work));
    if expected.is_some() && (outcome.is_err() || !preference.is_hurried && outcome == Ok(None)) {
        turns.machine.take_if(|_| outcome.is_err());
        match whole.run(list) {
            Err(why @ (Unlisted::TooLarge { .. } | Unlisted::Budget(_))) => refusal = Some(why),
            listed => return Outcome::Listed(listed),
        }
    }
    match (outcome, turns.machine) {
        (Ok(None), Some(machine)) => {
            Outcome::Reached(machine.into(), expected.filter(|_| preference.is_hurried))
        }
        (Ok(Some(path)), _) => Outcome::Faulty(path),
        (outcome, _) => Outcome::TooLarge(outcome.err().unwrap_or(Exceeded::Work), refusal),
    }
}
