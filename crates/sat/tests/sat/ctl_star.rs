//! The checker of CTL*, which the search for small models rests on.

use crate::oracle::Tiny;
use crate::{formula, random};
use fastrand::Rng;
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_logic::Node;
use unfold_logic::{Constraint, Formula, Kripke, Logic, Model, Notation, Quantifier};
use unfold_ltl::{Lasso, StarLabelling};
use unfold_sat::{Search, find_model, quantifiers_moved_in};

/// A model without dead ends, with up to two constraints on edges if `is_fair`.
fn structure(rng: &mut Rng, is_fair: bool) -> (Kripke, Tiny) {
    let size = rng.u32(1..=4);
    let sets = 1 << size;
    let successors = Vec::from_iter((0..size).map(|_| rng.u32(1..sets)));
    let tiny = Tiny { successors, p: rng.u32(..sets), q: rng.u32(..sets) };
    let model = Arc::new(Model::from_rows((0..size).map(|state| {
        let has = |set: u32| set >> state & 1 == 1;
        let atoms = [("p", tiny.p), ("q", tiny.q)].into_iter().filter(|it| has(it.1));
        let row = (0..size).filter(|it| tiny.successors[state as usize] >> it & 1 == 1);
        (format!("s{state}"), row.collect(), atoms.map(|it| it.0.into()).collect())
    })));
    let atoms = formula("p & q");
    let constraints = (0..if is_fair { rng.u8(1..=2) } else { 0 }).map(|_| {
        let bits = rng.u32(..);
        Constraint::new(&model, atoms.clone(), |from, to| bits >> (from * 4 + to) & 1 == 1)
    });
    let fairness = constraints.collect();
    (Kripke::labelled(model, 0, &atoms).with_fairness(fairness), tiny)
}

fn star(kripke: &Kripke, formula: &Formula) -> StarLabelling {
    StarLabelling::new(kripke, formula, &mut |_| {}).unwrap()
}

#[test]
fn on_ctl_it_agrees_with_the_ctl_engine_with_and_without_fairness() {
    for seed in 0..1000 {
        let rng = &mut Rng::with_seed(seed);
        let (kripke, formula) = (structure(rng, seed % 2 == 0).0, formula(&random::ctl(rng, 3)));
        let (ours, theirs) =
            (star(&kripke, &formula), Labelling::new(&kripke, &formula, &mut |_| {}).unwrap());
        for state in kripke.model().states() {
            assert_eq!(ours.holds(state), theirs.holds(state), "{seed}: {formula}");
        }
    }
}

/// The fair lassos from `start` of up to four states.
fn lassos(kripke: &Kripke, start: u32) -> Vec<Lasso> {
    let (mut found, mut paths) = (Vec::new(), vec![vec![start]]);
    while let Some(path) = paths.pop() {
        let split = |at| Lasso { stem: path[..at].to_vec(), cycle: path[at..].to_vec() };
        found.extend((0..path.len()).map(split).filter(|it| it.is_path(kripke.model(), start)));
        let next =
            kripke.model().successors(path[path.len() - 1]).iter().filter(|_| path.len() < 4);
        paths.extend(next.map(|&next| [&path[..], &[next]].concat()));
    }
    found.retain(|lasso| lasso.is_fair(kripke));
    found
}

#[test]
fn each_quantifier_has_a_lasso_that_shows_its_value_or_no_short_one_against_it() {
    let mut shown = 0;
    for seed in 0..500 {
        let rng = &mut Rng::with_seed(seed);
        let (kripke, formula) =
            (structure(rng, seed % 3 == 0).0, formula(&random::ctl_star(rng, 4)));
        let labelling = star(&kripke, &formula);
        for (id, _) in labelling.formula().table().iter() {
            let Some((quantifier, path)) = labelling.quantified(id) else { continue };
            for state in kripke.model().states() {
                let value = labelling.satisfies(state, id);
                let agrees = |lasso: &Lasso| {
                    labelling.timeline(path, lasso).unwrap().timeline.holds() == value
                };
                match labelling.lasso(state, id).unwrap() {
                    Some(lasso) => {
                        shown += 1;
                        assert!(lasso.is_path(kripke.model(), state) && lasso.is_fair(&kripke));
                        assert!(agrees(&lasso), "{seed}: {formula}");
                    }
                    None => {
                        assert_eq!(value, quantifier == Quantifier::All);
                        assert!(lassos(&kripke, state).iter().all(agrees), "{seed}: {formula}");
                    }
                }
            }
        }
    }
    assert!(shown > 500, "{shown}");
}

#[test]
fn moving_quantifiers_in_keeps_the_meaning() {
    let mut moved = 0;
    for seed in 0..3000 {
        let rng = &mut Rng::with_seed(seed);
        let formula = formula(&random::ctl_star(rng, 3));
        let Some(ctl) = quantifiers_moved_in(&formula) else { continue };
        moved += usize::from(matches!(formula.logic(), Logic::Ltl | Logic::CtlStar));
        for _ in 0..4 {
            let (kripke, tiny) = structure(rng, false);
            let labelling = star(&kripke, &formula);
            let set: u32 =
                kripke.model().states().map(|it| u32::from(labelling.holds(it)) << it).sum();
            assert_eq!(set, tiny.satisfying(&ctl), "{formula}, {ctl}");
        }
    }
    assert!(moved > 1000, "{moved}");
    assert_eq!(quantifiers_moved_in(&formula("G (p -> F q)")), Some(formula("AG (p -> AF q)")));
    assert_eq!(quantifiers_moved_in(&formula("F G p")), None);
}

#[test]
fn what_holds_in_some_model_is_never_called_unsatisfiable() {
    let mut refuted = 0;
    for seed in 0..150 {
        let rng = &mut Rng::with_seed(seed);
        let [one, other] = [0; 2].map(|_| formula(&random::ctl_star(rng, 2)).as_state_formula());
        let only = one.joined(Node::And, &other.under(Node::Not));
        if only.logic() == Logic::CtlStar && matches!(find_model(&only), Ok(Search::Unsatisfiable))
        {
            refuted += 1;
            for _ in 0..40 {
                let kripke = structure(rng, false).0;
                let labelling = star(&kripke, &only);
                assert!(!kripke.model().states().any(|state| labelling.holds(state)), "{only}");
            }
        }
    }
    assert!(refuted > 3, "{refuted}");
}

#[test]
fn every_notation_of_ctl_star_reads_back() {
    for seed in 0..3000 {
        let original = formula(&random::ctl_star(&mut Rng::with_seed(seed), 5));
        for notation in [Notation::Math, Notation::Ascii, Notation::Term] {
            let text = original.spelled(notation);
            assert!(formula(&text) == original, "{text}");
        }
    }
}
