//! Exploring a program with either engine, and what that shows of it.

use super::choice::{self, Outcome, Preference};
use super::findings::{self, describe};
use super::{Explored, state_prefix, symbolic};
use crate::Count;
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted};
use unfold_logic::budget::{self, Budget};
use unfold_syntax::{Exploration, FrontEnd, Missing, Property, Replaced};
use unfold_system::{Condition, Predicate, Program};

fn properties(front_end: &dyn FrontEnd) -> Vec<Property> {
    front_end.contents(Replaced { state: true, formulas: false }).properties
}

impl Explored {
    /// Notes which of the file's formulas fail `check`. Gives the conditions about states of the others.
    pub(super) fn check_formulas(
        &mut self,
        front_end: &dyn FrontEnd,
        program: &dyn Program,
        check: impl Fn(&[Condition]) -> Result<(), Unlisted>,
    ) -> Vec<Predicate> {
        let mut sound = Vec::new();
        for Property { conditions, .. } in properties(front_end) {
            match check(&conditions) {
                Ok(()) => sound.extend(conditions.iter().map(|condition| condition.predicate)),
                Err(why) => self.about_formulas.push(describe(program, why)),
            }
        }
        sound.retain(|&predicate| !program.is_about_steps(predicate));
        sound
    }

    fn unlisted(program: &dyn Program, why: Unlisted) -> Self {
        let counted = match why {
            Unlisted::Step { .. } | Unlisted::Condition { .. } => {
                return Self { about_model: vec![describe(program, why)], ..Self::default() };
            }
            Unlisted::TooLarge { found, is_counted: true, .. } => Some(found),
            _ => None,
        };
        Self { undecided: Some((describe(program, why), counted)), ..Self::default() }
    }
}

fn review(front_end: &dyn FrontEnd, program: &dyn Program, listing: Listing) -> Explored {
    let mut explored = Explored::default();
    if listing.space.initial == 0 {
        explored.about_model.extend(front_end.report_missing(Missing::State));
        return explored;
    }
    let sound = explored
        .check_formulas(front_end, program, |conditions| listing.check(program, conditions));
    let mut dead =
        listing.model.states().filter(|&state| listing.model.successors(state).is_empty());
    let deadlocks = dead
        .next()
        .map(|first| (Count::of(1 + dead.count()), findings::deadlock(&listing.space, first)));
    explored.has_deadlock = deadlocks.is_some();
    explored.about_model = front_end.review(&Exploration {
        branches_taken: &listing.branches_taken,
        is_whole: true,
        deadlocks,
        sound,
    });
    Explored { listing: Some(listing), ..explored }
}

/// `progress` is told the number of states that are listed, now and then.
pub fn explore(
    front_end: &dyn FrontEnd,
    program: &Arc<dyn Program>,
    preference: Preference,
    progress: &mut dyn FnMut(usize),
) -> Explored {
    let needs_edges = !properties(front_end).is_empty();
    let prefix = state_prefix(front_end, false);
    let too_large = |exceeded, listing| Explored {
        undecided: Some((findings::too_large_for_diagrams(&**program, exceeded, listing), None)),
        ..Explored::default()
    };
    match choice::explore(program, preference, &mut || {
        Listing::new(program, &prefix, needs_edges, progress)
    }) {
        Outcome::Listed(Ok(listing)) => budget::metered(|| review(front_end, &**program, listing)),
        Outcome::Listed(Err(why))
        | Outcome::TooLarge(_, Some(why @ Unlisted::TooLarge { is_counted: true, .. })) => {
            Explored::unlisted(&**program, why)
        }
        Outcome::Faulty(path) => Explored {
            about_model: vec![symbolic::fault(front_end, program, &path)],
            ..Explored::default()
        },
        Outcome::TooLarge(exceeded, listing) => too_large(exceeded, listing),
        Outcome::Reached(machine, listing_work) => {
            match Budget::current()
                .for_diagrams()
                .run(|| symbolic::review(front_end, program, *machine, listing_work))
            {
                Ok(explored) => explored,
                Err(Unlisted::Budget(exceeded)) => too_large(exceeded, None),
                Err(why) => Explored::unlisted(&**program, why),
            }
        }
    }
}
