//! A program whose reachable states are known as a set.

use super::findings::{self, describe};
use super::{Explored, state_prefix};
use crate::{Count, Diagnostic};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use unfold_explore::{Listing, Replay, Unlisted};
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_logic::{Node, Subformulas};
use unfold_symbolic::{Assumed, Labels, Machine};
use unfold_syntax::{Exploration, FrontEnd, Missing, UnfairStarts};
use unfold_system::{Condition, Excerpt, Program, Relation, Stop, Watched};

/// What is no verdict, such as a warning or the count of edges, may take a part of the work that the
/// reachable states have taken, and at least this much.
pub const EXTRA_WORK: u64 = 10_000_000;

pub struct Symbolic {
    machine: Mutex<Machine>,
    pub states: Count,
    /// Counted only if a listing could have them.
    pub edges: Option<u64>,
    pub has_deadlock: bool,
    /// The letters before the number in the name of an excerpt's state, and in that of a listed one. They differ,
    /// since the numbers do.
    prefixes: [String; 2],
    /// The work that a listing is expected to take, if it may fit.
    pub listing_work: Option<u64>,
    listing: OnceLock<Option<Listing>>,
}

/// Of a program that has come to the symbolic engine.
pub fn relation(program: &dyn Program) -> &Relation {
    program.relation().expect("only such a program has a machine")
}

/// Takes the steps of `excerpt` again, by the program's own expressions.
pub fn replay(
    program: &Arc<dyn Program>,
    prefix: &str,
    excerpt: &Excerpt,
) -> Result<Listing, Unlisted> {
    let replay: Arc<dyn Program> = Arc::new(Replay::new(program, excerpt));
    Listing::new(&replay, prefix, true, &mut |_| {})
}

/// The error for a path that ends in a fault.
pub fn fault(front_end: &dyn FrontEnd, program: &Arc<dyn Program>, path: &Excerpt) -> Diagnostic {
    match replay(program, &state_prefix(front_end, true), path) {
        Err(why) => describe(&**program, why),
        Ok(_) => findings::unconfirmed(),
    }
}

impl Symbolic {
    pub fn machine(&self) -> MutexGuard<'_, Machine> {
        self.machine.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn replay(
        &self,
        program: &Arc<dyn Program>,
        excerpt: &Excerpt,
    ) -> Result<Listing, Unlisted> {
        replay(program, &self.prefixes[0], excerpt)
    }

    /// All states after all, if they fit.
    pub fn listing(&self, program: &Arc<dyn Program>) -> Option<&Listing> {
        let list =
            || budget::metered(|| Listing::new(program, &self.prefixes[1], true, &mut |_| {})).ok();
        self.listing.get_or_init(|| self.listing_work.and_then(|_| list())).as_ref()
    }

    /// Fails if one of `conditions` has no value in a reachable state or step.
    pub fn check(
        &self,
        program: &Arc<dyn Program>,
        conditions: &[Condition],
    ) -> Result<(), Unlisted> {
        for condition @ Condition { predicate, span } in conditions {
            let Some(path) = self.machine().way_to_failure(relation(&**program), *predicate)?
            else {
                continue;
            };
            let listing = self.replay(program, &path)?;
            listing.check(&**program, std::slice::from_ref(condition))?;
            let mut stepper = listing
                .space
                .program
                .stepper(Watched { required: vec![*predicate], ..Watched::default() });
            for state in listing.model.states() {
                stepper.start(Some(listing.space.packed(state)), None);
                if let Err(Stop::Fault(fault)) = stepper.advance() {
                    return Err(Unlisted::Condition {
                        fault,
                        span: span.clone(),
                        state,
                        space: Arc::clone(&listing.space),
                    });
                }
            }
        }
        Ok(())
    }

    /// The initial states without a fair path, if there are any and that is found within the budget.
    pub fn unfair_starts(&self, program: &dyn Program) -> Option<UnfairStarts> {
        program.fairness().first()?;
        let (machine, mut table) = (self.machine(), Subformulas::default());
        let (root, heap) = (table.add(Node::True), machine.heap());
        let assumed = Assumed { is_fair: true, ..Assumed::default() };
        let labels =
            Labels::new(&machine, relation(program), &table.formula(root), assumed).ok()?;
        let unfair =
            heap.and(machine.initial(), &!labels.fair()).ok().filter(|own| !own.is_false())?;
        let never_met =
            labels.never_met(&machine).ok()?.map(|nth| program.fairness()[nth].formula.to_string());
        let states = Count::of(machine.count(&unfair).ok()?).with_noun("initial state");
        Some(UnfairStarts {
            states,
            are_all: unfair == *machine.initial(),
            is_program: true,
            never_met,
        })
    }
}

/// Runs what is no verdict.
fn extra<T>(work: u64, part: impl FnOnce() -> Result<T, Exceeded>) -> Option<T> {
    Budget { work: work.max(EXTRA_WORK), ..Budget::current() }.run(part).ok()
}

/// What there is to say of a machine that has found its states without a fault.
pub(super) fn review(
    front_end: &dyn FrontEnd,
    program: &Arc<dyn Program>,
    machine: Machine,
    listing_work: Option<u64>,
) -> Result<Explored, Unlisted> {
    if machine.initial().is_false() {
        return Ok(Explored {
            about_model: Vec::from_iter(front_end.report_missing(Missing::State)),
            ..Explored::default()
        });
    }
    let (states, dead) = (Count::of(machine.count(machine.reached())?), machine.deadlocks()?);
    let (deadlocks, way) = (Count::of(machine.count(&dead)?), machine.way_to(&dead)?);
    let work = machine.heap().work() / 8;
    let edges = (states.saturated() <= Budget::current().states)
        .then(|| extra(work, || machine.count_edges()));
    let taken = extra(work, || machine.branches_taken(relation(&**program)));
    let start = Excerpt { start: machine.pick(machine.initial()), moves: Vec::new() };
    let symbolic = Symbolic {
        machine: machine.into(),
        states,
        edges: edges.flatten().and_then(|count| count.try_into().ok()),
        has_deadlock: way.is_some(),
        prefixes: [true, false].map(|is_excerpt| state_prefix(front_end, is_excerpt)),
        listing_work,
        listing: OnceLock::new(),
    };
    let constraints = program.fairness().iter().map(|fair| fair.condition.clone());
    symbolic
        .check(program, &Vec::from_iter(program.conditions().iter().cloned().chain(constraints)))?;
    let mut explored = Explored { has_deadlock: symbolic.has_deadlock, ..Explored::default() };
    let sound = explored
        .check_formulas(front_end, &**program, |conditions| symbolic.check(program, conditions));
    let way = way.map(|path| symbolic.replay(program, &path)).transpose()?;
    explored.about_model = front_end.review(&Exploration {
        branches_taken: &taken.unwrap_or_else(|| vec![true; relation(&**program).sites.len()]),
        is_whole: true,
        deadlocks: way
            .map(|own| (deadlocks, findings::deadlock(&own.space, own.model.states().end - 1))),
        sound,
    });
    let unlisted = format!(
        "This needs a list of the states, and they are not listed: there are {}.",
        symbolic.states
    );
    explored.undecided = Some((Diagnostic::error(0..0, unlisted), None));
    explored.listing = Some(symbolic.replay(program, &start)?);
    explored.symbolic = Some(symbolic.into());
    Ok(explored)
}
