use crate::oracle::least_size;
use crate::{formula, random};
use fastrand::Rng;
use unfold_kernel::NormalForm;
use unfold_logic::Formula;
use unfold_logic::budget::{Budget, Exceeded};
use unfold_sat::bounded::{self, Outcome};
use unfold_sat::tableau::Tableau;
use unfold_sat::{Error, Search, enumeration, find_model};

/// Conjunctions, so that many are unsatisfiable or need several states.
fn seeded(count: u64) -> impl Iterator<Item = Formula> {
    (0..count).map(|seed| {
        let rng = &mut Rng::with_seed(seed);
        let parts =
            (0..2 + seed % 5).map(|_| format!("({})", random::ctl(rng, 1 + seed as u32 % 3)));
        formula(&Vec::from_iter(parts).join(" & "))
    })
}

fn size(search: &Search) -> Option<usize> {
    if let Search::Found { model, .. } = search { Some(model.state_count()) } else { None }
}

#[test]
fn the_tableau_and_the_solver_agree_with_every_model_of_up_to_three_states() {
    let mut counts = [0; 4];
    for formula in seeded(600) {
        let least = least_size(&formula, 3);
        counts[least.unwrap_or(0)] += 1;
        let form = NormalForm::new(&formula).unwrap();
        assert!(least.is_none() || Tableau::new(&form).unwrap().is_satisfiable(), "{formula}");
        assert_eq!(size(&find_model(&formula).unwrap()).filter(|&it| it <= 3), least, "{formula}");
    }
    assert!(counts.iter().all(|&count| count >= 5), "{counts:?}");
}

#[test]
fn the_tableau_builds_a_model_or_else_the_solver_finds_none() {
    let mut satisfiable = 0;
    for formula in seeded(4000) {
        let form = NormalForm::new(&formula).unwrap();
        let tableau = Tableau::new(&form).unwrap();
        if tableau.is_satisfiable() {
            satisfiable += 1;
            assert!(tableau.model().unwrap().satisfies(&formula).unwrap(), "{formula}");
        } else {
            for size in [2, 4, 5] {
                assert!(
                    !matches!(bounded::model(&form, size, false), Outcome::Model(_)),
                    "{formula}"
                );
            }
        }
    }
    assert!((1000..3500).contains(&satisfiable), "{satisfiable}");
}

#[test]
fn the_enumeration_finds_models_of_the_same_size() {
    for formula in seeded(120) {
        let exact = size(&find_model(&formula).unwrap());
        if exact.is_some() {
            assert_eq!(size(&enumeration::search(&formula).unwrap()), exact, "{formula}");
        }
    }
}

#[test]
fn four_states_are_found_where_three_will_not_do() {
    for text in [
        "p & AX (p & AX (p & AX !p))",
        "AG (EF (p & q) & EF (p & !q) & EF (!p & q) & EF (!p & !q))",
    ] {
        assert_eq!(least_size(&formula(text), 3), None);
        let found = find_model(&formula(text)).unwrap();
        assert!(matches!(found, Search::Found { is_smallest: true, .. }));
        assert_eq!(size(&found), Some(4));
    }
}

/// A counter with this many bits, which takes a state for each of its values.
fn counter(bits: usize) -> Formula {
    let bit = |at: usize| {
        let carry =
            Vec::from_iter((0..at).map(|it| format!("b{it}")).chain(["true".into()])).join(" & ");
        format!("AG ((b{at} <-> {carry}) -> AX !b{at}) & AG (!(b{at} <-> {carry}) -> AX b{at})")
    };
    formula(&Vec::from_iter((0..bits).map(bit)).join(" & "))
}

#[test]
fn a_formula_whose_models_are_large_gets_the_tableaus() {
    assert_eq!(size(&find_model(&counter(3)).unwrap()), Some(8));
    let found = find_model(&counter(5)).unwrap();
    assert!(matches!(found, Search::Found { is_smallest: false, .. }));
    assert_eq!(size(&found), Some(32));
}

#[test]
fn a_tableau_that_explodes_ends_at_its_budget() {
    let budget = Budget { work: 50_000_000, ..Budget::current() };
    assert_eq!(budget.run(|| find_model(&counter(20))).unwrap_err(), Error::Budget(Exceeded::Work));
}

#[test]
fn many_atoms_cost_little() {
    let parts = (0..200).map(|it| format!("(a{it} | b{it})"));
    let text = format!("AG ({}) & EF (!a7 & !b7)", Vec::from_iter(parts).join(" & "));
    assert!(matches!(find_model(&formula(&text)), Ok(Search::Unsatisfiable)));
}

#[test]
fn a_search_that_runs_out_of_work_says_how_far_it_came() {
    let unsatisfiable = formula("E (G F p & G F q) & A F G !(p | EX p)");
    let search = |work| Budget { work, ..Budget::current() }.run(|| find_model(&unsatisfiable));
    assert_eq!(search(1_000).unwrap_err(), Error::Budget(Exceeded::Work));
    assert!(matches!(search(1_000_000), Ok(Search::NoneUpTo(2))));
    assert!(matches!(find_model(&unsatisfiable), Ok(Search::NoneUpTo(3))));
}
