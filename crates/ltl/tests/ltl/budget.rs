//! Every procedure draws on the budget of the question that it is called for.

use crate::{check, formula, kripke, random, word};
use unfold_logic::Model;
use unfold_logic::budget::{self, Budget, Exceeded};
use unfold_ltl::{Buchi, Error, StarLabelling, Timeline, eliminate_past, satisfy};

const NO_WORK: Error = Error::Budget(Exceeded::Work);

fn within<T>(work: u64, question: impl FnOnce() -> T) -> T {
    Budget { work, ..Budget::current() }.run(question)
}

fn ring(count: u32) -> Model {
    Model::from_rows((0..count).map(|n| (format!("s{n}"), vec![(n + 1) % count], vec!["p".into()])))
}

#[test]
fn a_loop_over_cheap_calls_exhausts_the_budget() {
    let (past, lasso) = (formula("G (p -> Y q)"), word("({p})^w"));
    let (all, star) = (random::model_of_all_words(), formula("E G F p"));
    let timeline = Timeline::of_word(&past, &lasso).unwrap();
    let calls: [&dyn Fn() -> Option<Error>; 7] = [
        &|| Timeline::of_word(&past, &lasso).err(),
        &|| timeline.bad_prefix().err(),
        &|| satisfy(&past).err(),
        &|| check(&all, 0, &past).err(),
        &|| Buchi::of_any_size(&past).err(),
        &|| eliminate_past(&past, None).err(),
        &|| StarLabelling::new(&kripke(&all, 0, &star), &star, &mut |_| {}).err(),
    ];
    for (index, call) in calls.into_iter().enumerate() {
        within(3_000_000, || {
            assert_eq!(call(), None, "{index}");
            assert_eq!((0..100_000).find_map(|_| call()), Some(NO_WORK), "{index}");
        });
    }
}

#[test]
fn a_large_tableau_ends_at_the_work_or_at_the_memory() {
    let hard = formula("G (p -> X[20] q) & G (q -> Y[20] p)");
    let timeline = Timeline::of_word(&hard, &word("({p,q})^w")).unwrap();
    assert_eq!(within(1_000_000, || timeline.bad_prefix()), Err(NO_WORK));
    let small = Budget { bytes: 100_000, ..Budget::current() };
    assert_eq!(small.run(|| timeline.bad_prefix()), Err(Error::Budget(Exceeded::Bytes)));
}

#[test]
fn a_product_that_is_linear_in_the_model_is_cheap_but_needs_its_memory() {
    let (model, response) = (ring(20_000), formula("G (p -> F p) & G F p"));
    assert_eq!(within(20_000 * 50, || check(&model, 0, &response)), Ok(None));
    let small = Budget { bytes: 100_000, ..Budget::current() };
    assert_eq!(small.run(|| check(&model, 0, &response)), Err(Error::Budget(Exceeded::Bytes)));
}

#[test]
fn an_automaton_that_is_too_costly_to_reduce_is_still_exported() {
    let delay = formula("G (p -> X[9] q)");
    let (full, work) = budget::metered(|| {
        let before = budget::work_left();
        (Buchi::of_any_size(&delay).unwrap(), before - budget::work_left())
    });
    let hurried = within(work * 9 / 10, || Buchi::of_any_size(&delay)).unwrap();
    assert_eq!((full.states.len(), hurried.states.len()), (512, 512));
}
