//! The product that is shown, against its definition.

use crate::{formula, kripke, random, satisfies};
use std::collections::BTreeSet;
use unfold_logic::{Constraint, Flaw, Strength, Word};
use unfold_ltl::{Acceptance, Buchi, BuchiProduct, Error, Lasso, check, negation};

fn unrolled(lasso: &Lasso) -> impl Iterator<Item = u32> {
    lasso.stem.iter().chain(lasso.cycle.iter().cycle()).copied().take(100)
}

#[test]
fn the_edges_the_components_and_the_accepting_path_are_those_of_the_definition() {
    let mut seen = BTreeSet::new();
    for mut random in random::seeds(600) {
        let (claim, model) = (random::formula(&mut random, 5), random::model(&mut random));
        let mut kripke = kripke(&model, 0, &claim);
        let is_fair = random.bool();
        if is_fair {
            let odd = Constraint::new(&model, formula("odd"), |from, to| (from + to) % 2 == 1);
            kripke = kripke.with_fairness([odd].into_iter().collect());
        }
        let (automaton, found) =
            (Buchi::new(&negation(&claim)).unwrap(), check(&kripke, &claim).unwrap());
        let product = BuchiProduct::new(&kripke, &automaton, found.as_ref()).unwrap();
        let nodes = 0..product.node_count() as u32;
        let pair = |node| (product.pair(node).state, product.pair(node).automaton_state as usize);
        let accepts = |node: &u32| automaton.states[pair(*node).1].accepting;

        let entering = |from: usize, states: &[u32]| {
            let mut pairs = BTreeSet::new();
            for &state in states {
                let atoms = ["p", "q"].into_iter().filter(|it| {
                    kripke.valuation().has(it) && kripke.valuation().is_true(it, state)
                });
                let letter = Word { stem: vec![], cycle: vec![atoms.map(String::from).collect()] };
                let edges = automaton.states.get(from).into_iter().flat_map(|it| &it.edges);
                pairs.extend(edges.filter(|it| satisfies(&letter, &it.1)).map(|it| (state, it.0)));
            }
            pairs
        };
        assert_eq!(
            entering(0, &[0]),
            nodes.clone().filter(|&it| product.is_initial(it)).map(pair).collect()
        );
        let mut beyond = Vec::new();
        for node in nodes.clone() {
            let (state, automaton_state) = pair(node);
            let successors = product.successors(node).iter().map(|&it| pair(it)).collect();
            assert_eq!(entering(automaton_state, model.successors(state)), successors, "{claim}");
            let (mut reached, mut stack) = (BTreeSet::new(), vec![node]);
            while let Some(node) = stack.pop() {
                stack.extend(product.successors(node).iter().filter(|&&next| reached.insert(next)));
            }
            beyond.push(reached);
        }

        let mutual = |a: u32| {
            beyond[a as usize]
                .iter()
                .copied()
                .filter(|&b| beyond[b as usize].contains(&a))
                .collect()
        };
        let expected: BTreeSet<Vec<u32>> =
            nodes.map(mutual).filter(|it: &Vec<_>| !it.is_empty()).collect();
        assert_eq!(expected, product.components.iter().map(|it| it.members.clone()).collect());
        for component in &product.components {
            let members = &component.members;
            let is_odd = |&a: &u32| {
                product
                    .successors(a)
                    .iter()
                    .any(|b| members.contains(b) && (pair(a).0 + pair(*b).0) % 2 == 1)
            };
            let expected = match members.iter().any(accepts) {
                false => Acceptance::NoAcceptingState,
                true if is_fair && !members.iter().any(is_odd) => {
                    Acceptance::Unfair(Flaw::Misses(0))
                }
                true => Acceptance::Accepting,
            };
            assert_eq!(component.acceptance, expected, "{claim}");
            seen.insert(format!("{expected:?}"));
        }

        assert_eq!(product.run.is_some(), found.is_some());
        if let Some((run, found)) = product.run.as_ref().zip(found) {
            assert!(unrolled(run).map(|node| pair(node).0).eq(unrolled(&found)), "{claim}");
            assert!(
                unrolled(run)
                    .zip(unrolled(run).skip(1))
                    .all(|(a, b)| product.successors(a).contains(&b))
            );
            assert!(
                product.is_initial(unrolled(run).next().unwrap()) && run.cycle.iter().any(accepts)
            );
            let denied = BuchiProduct::new(&kripke, &automaton, None);
            assert_eq!(denied.err(), Some(Error::Replay));
        }
    }
    assert_eq!(seen.len(), 3);
}

#[test]
fn under_strong_fairness_a_component_accepts_just_if_the_checker_finds_a_counterexample() {
    let mut refined = 0;
    for seed in 0..1000 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (claim, model) = (random::formula(&mut random, 4), random::model(&mut random));
        let edges = Vec::from_iter(model.edges());
        let action =
            |_| Constraint::of_action(&model, Strength::Strong, &[*random.choice(&edges).unwrap()]);
        let kripke = kripke(&model, 0, &claim).with_fairness((0..3).map(action).collect());
        let found = check(&kripke, &claim).unwrap();
        let product =
            BuchiProduct::new(&kripke, &Buchi::new(&negation(&claim)).unwrap(), found.as_ref());
        let product = product.unwrap_or_else(|error| panic!("{claim}: {error}"));
        let is_refined = |own: &&unfold_ltl::Component| {
            matches!(own.acceptance, Acceptance::Unfair(Flaw::Neglects(_)))
        };
        refined += product.components.iter().filter(is_refined).count();
    }
    assert!(refined > 20, "{refined}");
}
