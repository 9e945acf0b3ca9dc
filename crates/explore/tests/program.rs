//! A program that has a stepper of its own and no relation, as a language of statements would.

use std::ops::RangeInclusive;
use std::sync::Arc;
use unfold_explore::{Listing, Unlisted, follow};
use unfold_logic::budget::{Budget, Exceeded};
use unfold_system::{
    Condition, Evaluate, Fair, Predicate, Program, Step, Stepper, Stop, Variable, Watched,
};

/// From 1, `n` is doubled or tripled modulo 100.
struct Multiples([Variable; 1]);

struct Steps(Vec<[u64; 1]>, [u64; 1]);

impl Stepper for Steps {
    fn start(&mut self, from: Option<&[u64]>, into: Option<&[u64]>) {
        self.0 = from.map_or(vec![[1]], |from| vec![[from[0] * 3 % 100], [from[0] * 2 % 100]]);
        self.0.retain(|next| into.is_none_or(|into| into == next));
    }

    fn advance(&mut self) -> Result<Option<Step<'_>>, Stop> {
        let Some(next) = self.0.pop() else { return Ok(None) };
        self.1 = next;
        Ok(Some(Step { first: &self.1, last: &self.1, observed: 0 }))
    }

    fn input(&self, _: usize) -> RangeInclusive<u32> {
        unreachable!("there is no input")
    }

    fn branches_taken(&self) -> &[bool] {
        &[]
    }
}

impl Program for Multiples {
    fn variables(&self) -> &[Variable] {
        &self.0
    }

    fn show(&self, _: usize, index: u32) -> String {
        index.to_string()
    }

    fn scheduler(&self) -> Option<usize> {
        None
    }

    fn running(&self, _: u32) -> String {
        unreachable!("there is no scheduler")
    }

    fn fairness(&self) -> &[Fair] {
        &[]
    }

    fn conditions(&self) -> &[Condition] {
        &[]
    }

    /// An atom is a number that `n` is a multiple of.
    fn atom(&self, name: &str) -> Predicate {
        name.parse().unwrap()
    }

    fn is_about_steps(&self, _: Predicate) -> bool {
        false
    }

    fn can_fail(&self, _: Predicate) -> bool {
        false
    }

    fn evaluator(&self, divisor: Predicate) -> Evaluate<'_> {
        Box::new(move |state| Ok(state[0] % u64::from(divisor) == 0))
    }

    fn stepper(&self, _: Watched) -> Box<dyn Stepper + '_> {
        Box::new(Steps(Vec::new(), [0]))
    }
}

fn program() -> Arc<dyn Program> {
    Arc::new(Multiples([Variable { name: "n".into(), span: 0..0, is_input: false, last: 99 }]))
}

#[test]
fn it_is_listed_with_its_values_and_its_atoms() {
    let Ok(listing) = Listing::new(&program(), "s", true, &mut |_| {}) else {
        panic!("it is small")
    };
    let value = |state| listing.model.values(state)[0].1.parse::<u32>().unwrap();
    // The 20 powers of 3, their doubles, and the 20 multiples of 4 that are none of 5.
    let doubles =
        std::collections::BTreeSet::from_iter((0..20).map(|power| 2 * 3u64.pow(power) % 100));
    assert_eq!(listing.model.state_count(), 20 + doubles.len() + 20);
    for state in listing.model.states() {
        let next = Vec::from_iter(listing.model.successors(state).iter().map(|&next| value(next)));
        assert_eq!(next, [value(state) * 2 % 100, value(state) * 3 % 100]);
    }
    assert_eq!(listing.states_where(&*program(), "4").ok().unwrap().len(), 20);
}

#[test]
fn past_the_budget_it_can_still_be_followed() {
    let listed = Budget { states: 5, ..Budget::NATIVE }
        .run(|| Listing::new(&program(), "s", true, &mut |_| {}));
    assert!(matches!(listed, Err(Unlisted::TooLarge { exceeded: Exceeded::States, .. })));
    let Ok(found) = follow(&program(), "s", [1, 3, 6, 7, 14].chunks(1), None, 9) else {
        panic!("it has no fault")
    };
    let values = |states: &[u32]| {
        Vec::from_iter(states.iter().map(|&state| found.model.values(state).remove(0).1))
    };
    assert_eq!([values(&found.path).join(" "), values(&found.next).join(" ")], ["1 3 6", "12 18"]);
}
