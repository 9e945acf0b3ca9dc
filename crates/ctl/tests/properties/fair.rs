//! The engine and the rules under fairness, against brute force.

use crate::fair_oracle::{has, is_fair_cycle, satisfying, staying};
use crate::{Edges, graph, prove, random};
use fastrand::Rng;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use unfold_ctl::{Labelling, rounds};
use unfold_kernel::{Choice, Kernel, Refusal, Rule, Sequent, ShortLine, ShortProof, ShortRefusal};
use unfold_logic::{Constraint, Id, Kripke, Model, StateId};
use unfold_syntax::read_formula;

fn is_true(labelling: &Labelling, state: StateId, formula: Id) -> bool {
    let kripke = labelling.kripke();
    !has(staying(kripke, !0), state)
        || has(satisfying(kripke, labelling.form().table(), formula), state)
}

#[test]
fn labels_fair_states_and_textbook_rounds_agree_with_brute_force() {
    let mut verdicts = BTreeMap::<_, usize>::new();
    random::fair_cases(2500, |labelling, formula, _| {
        let kripke = labelling.kripke();
        let (expected, fair) =
            (satisfying(kripke, formula.table(), formula.root()), staying(kripke, !0));
        let run = rounds::stages(kripke, formula).unwrap();
        let root = run.table.clone().import(formula.table(), formula.root());
        let last = run.stages.iter().rfind(|stage| stage.subformula == root).unwrap();
        for state in kripke.model().states() {
            let holds = has(expected, state);
            assert_eq!(kripke.is_fair(state), has(fair, state), "{kripke:?}");
            assert_eq!(
                labelling.holds(state),
                holds || !has(fair, state),
                "{formula} in {kripke:?}"
            );
            if has(fair, state) {
                assert_eq!(
                    last.states[state as usize], holds,
                    "the rounds of {formula} in {kripke:?}"
                );
            } else {
                assert!(!last.states[state as usize] || formula.size() == 1, "{formula}");
            }
            *verdicts.entry((has(fair, state), holds)).or_default() += 1;
        }
    });
    assert!(verdicts.len() == 4 && verdicts.values().all(|&count| count > 500), "{verdicts:?}");
}

#[test]
fn every_verdict_has_a_tree_and_a_short_proof_that_the_kernel_accepts() {
    let mut used = BTreeSet::new();
    random::fair_cases(2500, |labelling, formula, _| {
        let rules = std::cell::RefCell::new(&mut used);
        let choose = |goal: &Sequent| {
            labelling.choose(goal).inspect(|it| _ = rules.borrow_mut().insert(it.rule.name()))
        };
        let edges = prove(labelling, labelling.root(0), choose);
        assert_eq!(Edges::from_iter(labelling.edges_used(0, usize::MAX)), edges, "{formula}");
        let proof = labelling.short_proof(&[0]).unwrap();
        assert_eq!(labelling.kernel().check_short(&proof), Ok(()), "{formula}");
    });
    assert!(
        Rule::FAIR.iter().chain(&Rule::STRONG).all(|rule| used.contains(&rule.name())),
        "{used:?}"
    );
}

/// Every way to apply a rule to `goal`, with every set of states as the region.
fn applications(kernel: Kernel, goal: &Sequent) -> Vec<(Rule, Vec<Sequent>)> {
    let model = kernel.model();
    let mut choices = Vec::new();
    for rule in Rule::all().filter(|rule| rule.instance(kernel.table, goal.formula).is_some()) {
        choices.push(rule.into());
        if rule.takes_region() {
            let region = |set| model.states().filter(|&state| has(set, state)).collect();
            let sets = 1..1 << model.state_count();
            choices.extend(sets.map(|set| Choice { region: Some(region(set)), ..rule.into() }));
        } else if kernel.apply(goal, &rule.into()).is_err() {
            choices
                .extend(model.successors(goal.state).iter().map(|&to| Choice::new(rule, Some(to))));
        }
    }
    choices
        .iter()
        .filter_map(|choice| Some((choice.rule, kernel.apply(goal, choice).ok()?)))
        .collect()
}

/// Every sequent that the kernel leads to from `roots`, and whether it has a finite proof: the least
/// set that is closed under the rules.
fn closure(kernel: Kernel, roots: Vec<Sequent>) -> Vec<(Sequent, bool)> {
    let key = |it: &Sequent| {
        (it.state, it.formula, it.met, BTreeSet::from_iter(it.visited.newest_first()))
    };
    let mut numbers: BTreeMap<_, _> = roots.iter().map(key).zip(0..).collect();
    let (mut goals, mut ways) = (roots, Vec::<Vec<Vec<usize>>>::new());
    while let Some(goal) = goals.get(ways.len()).cloned() {
        let mut number = |premise: Sequent| {
            *numbers.entry(key(&premise)).or_insert_with(|| {
                goals.push(premise);
                goals.len() - 1
            })
        };
        let applied = applications(kernel, &goal).into_iter();
        ways.push(
            applied.map(|(_, premises)| premises.into_iter().map(&mut number).collect()).collect(),
        );
    }
    let mut proved = vec![false; goals.len()];
    let follows = |proved: &[bool], goal: usize| {
        ways[goal].iter().any(|way| way.iter().all(|&it| proved[it]))
    };
    while let Some(goal) = (0..goals.len()).rfind(|&goal| !proved[goal] && follows(&proved, goal)) {
        proved[goal] = true;
    }
    goals.into_iter().zip(proved).collect()
}

#[test]
fn the_rules_prove_just_what_is_true_and_hints_finish_whatever_can_be_finished() {
    let (mut provable, mut unprovable) = (0, 0);
    random::fair_cases(900, |labelling, formula, rng| {
        let roots = [true, false].map(|holds| Sequent::new(0, labelling.form().goal(holds)));
        for (goal, has_proof) in closure(labelling.kernel(), roots.into()) {
            let context = || {
                format!(
                    "{} for {formula} in {:?}",
                    labelling.kernel().quote(&goal),
                    labelling.kripke()
                )
            };
            if goal.visited.is_empty() {
                assert_eq!(
                    has_proof,
                    is_true(labelling, goal.state, goal.formula),
                    "{}",
                    context()
                );
            }
            assert_eq!(labelling.is_provable(&goal), has_proof, "{}", context());
            if has_proof && rng.u8(..8) == 0 {
                prove(labelling, goal, |goal| labelling.advise(goal));
            }
            *if has_proof { &mut provable } else { &mut unprovable } += 1;
        }
    });
    assert!(provable > 3000 && unprovable > 3000, "{provable} and {unprovable}");
}

#[test]
fn a_region_rule_with_any_premises_is_accepted_only_if_they_imply_its_conclusion() {
    let mut outcomes = [0, 0];
    random::fair_cases(1500, |labelling, formula, rng| {
        let (kernel, table) = (labelling.kernel(), labelling.form().table());
        for ((id, _), rule) in table.iter().flat_map(|entry| Rule::STRONG.map(|rule| (entry, rule)))
        {
            let Some(instance) = rule.instance(table, id).filter(|_| rule.takes_region()) else {
                continue;
            };
            let formulas = Vec::from_iter(instance.throughout.into_iter().chain(instance.at_exits));
            for _ in 0..8 {
                let premise = |state| {
                    formulas.get(rng.usize(..=formulas.len())).map(|&id| Sequent::new(state, id))
                };
                let premises = Vec::from_iter(kernel.model().states().filter_map(premise));
                let is_accepted = kernel.check(&Sequent::new(0, id), rule, &premises).is_ok();
                if is_accepted
                    && premises.iter().all(|own| is_true(labelling, own.state, own.formula))
                {
                    assert!(is_true(labelling, 0, id), "{rule} from {premises:?} for {formula}");
                }
                outcomes[usize::from(is_accepted)] += 1;
            }
        }
    });
    assert!(outcomes.iter().all(|&count| count > 500), "{outcomes:?}");
}

/// Lines that each follow by some rule, chosen at random and without a look at the labels.
fn forged(kernel: Kernel, root: Sequent, rng: &mut Rng) -> Option<ShortProof> {
    let (mut facts, mut proof) = (vec![root], ShortProof::default());
    while let Some(goal) = facts.get(proof.lines.len()).cloned() {
        let mut ways = applications(kernel, &goal);
        ways.retain(|way| way.0 != Rule::Restart);
        let (rule, mut premises) = rng.choice(ways.clone())?;
        let further =
            ways.into_iter().filter(|way| way.0 == rule && rule.circles_fairly() && rng.bool());
        premises.extend(further.map(|mut way| way.1.remove(1)));
        let number = |premise: Sequent| {
            let fact = Sequent::new(premise.state, premise.formula);
            facts.extend((!facts.contains(&fact)).then(|| fact.clone()));
            facts.iter().position(|other| *other == fact).unwrap() as u32
        };
        let line = ShortLine { state: goal.state, formula: goal.formula, rule };
        proof.push(line, premises.into_iter().map(number));
    }
    Some(proof)
}

#[test]
fn whatever_forged_short_proof_is_accepted_has_only_true_lines() {
    let mut outcomes = BTreeMap::<_, usize>::new();
    random::fair_cases(6000, |labelling, formula, rng| {
        for holds in [true, false, true, false] {
            let root = Sequent::new(0, labelling.form().goal(holds));
            // A short proof has the rules for trees without strong constraints, whatever there are.
            let kripke = labelling.kripke();
            let ordinary = kripke.fairness().iter().map(|_| Constraint::trivial(kripke.model()));
            let ordinary = kripke.with_fairness(ordinary.collect());
            let is_strong = labelling.is_strong();
            let kernel =
                Kernel::new(if is_strong { &ordinary } else { kripke }, labelling.form().table());
            let Some(proof) = forged(kernel, root, rng) else { continue };
            let outcome = match labelling.kernel().check_short(&proof) {
                Ok(()) => {
                    let is_true = |line: &ShortLine| is_true(labelling, line.state, line.formula);
                    assert!(proof.lines.iter().all(is_true), "{formula}: {proof:?}");
                    "accepted"
                }
                Err((_, ShortRefusal::Cycle(_))) => "cycle",
                Err((_, ShortRefusal::FairCycle)) => "fair cycle",
                Err((_, ShortRefusal::NoFairCycle)) => "no fair cycle",
                Err((_, ShortRefusal::Step(Refusal::Unfair(_)))) if is_strong => continue,
                other => panic!("{formula}: {other:?}"),
            };
            *outcomes.entry((outcome, is_strong)).or_default() += 1;
        }
    });
    assert!(outcomes.len() == 8 && outcomes.values().all(|&count| count > 10), "{outcomes:?}");
}

#[test]
fn a_lasso_is_a_fair_path_of_the_model() {
    let mut lassos = 0;
    random::fair_cases(3000, |labelling, formula, _| {
        let Some(witness) = labelling.witness(0) else { return };
        let (kripke, model) = (labelling.kripke(), labelling.model());
        let path = [&witness.stem[..], &witness.cycle, &witness.cycle].concat();
        assert!(
            path[0] == 0
                && path.windows(2).all(|edge| model.successors(edge[0]).contains(&edge[1]))
        );
        assert!(path.iter().all(|&state| has(staying(kripke, !0), state)), "{formula}");
        if !witness.cycle.is_empty() {
            assert!(is_fair_cycle(kripke, &witness.cycle), "{formula}");
            lassos += 1;
        }
    });
    assert!(lassos > 100, "{lassos}");
}

/// `formula` on a model whose constraints are each one of `states`.
fn constrained(model: Model, states: &[StateId], formula: &str) -> Labelling {
    let (model, formula) = (Arc::new(model), read_formula(formula, None).value.unwrap());
    let at = |&state: &StateId| Constraint::new(&model, formula.clone(), |from, _| from == state);
    let fairness = states.iter().map(at).collect();
    let kripke = Kripke::labelled(model, 0, &formula).with_fairness(fairness);
    Labelling::new(&kripke, &formula, &mut |_| {}).unwrap()
}

#[test]
fn two_unfair_loops_join_into_a_fair_one_that_visits_a_state_twice() {
    // s1 ⇄ s0 ⇄ s2, and a way out to s3, where q is.
    let eight = || graph(4, |state| if state == 0 { vec![1, 2, 3] } else { vec![0] });
    let labelling = constrained(eight(), &[1, 2], "AF q");
    assert!(!labelling.holds(0));
    assert_eq!(labelling.witness(0).unwrap().cycle, [0, 1, 0, 2]);
    let claim = Sequent::new(0, labelling.form().goal(true));
    assert!(!closure(labelling.kernel(), vec![claim])[0].1);
    assert!(constrained(eight(), &[1, 2, 3], "AF q").holds(0));
}

#[test]
fn nothing_recurses_on_a_long_ring_with_a_hundred_constraints() {
    const STATES: u32 = 20_000;
    let ring = graph(STATES, |state| vec![(state + 1) % STATES, state]);
    let states: Vec<_> = (0..100).map(|number| STATES - 1 - 200 * number).collect();
    let labelling = constrained(ring, &states, "AF q & EG p");
    let proof = labelling.short_proof(&[0]).unwrap();
    assert!(labelling.holds(0) && labelling.kernel().check_short(&proof).is_ok());
}
