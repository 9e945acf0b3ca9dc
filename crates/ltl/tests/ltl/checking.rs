use crate::{check, formula, kripke, random, repeated, satisfies};
use fastrand::Rng;
use unfold_logic::{Constraint, Kripke, Model, Valuation};
use unfold_ltl::{Error, Lasso, Timeline, falsify};

fn model(rows: &[(&[u32], &[&str])]) -> Model {
    Model::from_rows(rows.iter().enumerate().map(|(state, (successors, atoms))| {
        (format!("s{state}"), successors.to_vec(), atoms.iter().map(|a| a.to_string()).collect())
    }))
}

#[test]
fn on_a_single_path_the_automaton_agrees_with_the_evaluator() {
    for mut random in random::seeds(1500) {
        let (formula, word) = (random::formula(&mut random, 12), random::word(&mut random));
        let holds = check(&random::model_of(&word), 0, &formula).unwrap().is_none();
        assert_eq!(holds, satisfies(&word, &formula), "{formula} on {word}");
    }
}

#[test]
fn a_counterexample_is_found_wherever_a_short_one_exists_and_is_as_short() {
    for mut random in random::seeds(500) {
        let (formula, model) = (random::formula(&mut random, 7), random::model(&mut random));
        let kripke = kripke(&model, 0, &formula);
        let violates =
            |lasso: &Lasso| !Timeline::of_path(&formula, &kripke, lasso).unwrap().holds();
        let found = check(&model, 0, &formula).unwrap();
        assert!(found.iter().all(|lasso| lasso.is_path(&model, 0) && violates(lasso)));
        if let Some(shortest) = random::lassos(&model, 5).into_iter().find(violates) {
            let length = found.map(|lasso| lasso.states().count());
            assert_eq!(length, Some(shortest.states().count()), "{formula} on {model:?}");
        }
    }
}

#[test]
fn no_path_violates_a_formula_before_the_earliest_counterexample_does() {
    let mut improved = 0;
    for mut random in random::seeds(500) {
        let formula = formula(&format!("G ({})", random::formula(&mut random, 2)));
        // Only the last state is on a loop, and most letters are alike, so that a violation can come late.
        let usual = random.usize(..4);
        let model = Model::from_rows((0..9).map(|state: u32| {
            let successors = vec![8.min(state + 1), 8.min(state + random.u32(1..5))];
            let bits = if state == 8 || random.u8(..4) == 0 { usual ^ 3 } else { usual };
            (format!("s{state}"), successors, random::letter(bits))
        }));
        let kripke = kripke(&model, 0, &formula);
        let loss = |lasso: &Lasso| {
            Timeline::of_path(&formula, &kripke, lasso).unwrap().bad_prefix().unwrap()
        };
        let found = unfold_ltl::check_earliest(&kripke, &formula).unwrap();
        let plain = check(&model, 0, &formula).unwrap();
        assert_eq!(found.is_some(), plain.is_some(), "{formula} on {model:?}");
        if let Some(length) = found.as_ref().and_then(loss) {
            let least = random::lassos(&model, 9).iter().filter_map(loss).min();
            assert_eq!(least, Some(length), "{formula} on {model:?}");
            improved += usize::from(plain.as_ref().and_then(loss) != least);
        }
    }
    assert!(improved > 5, "{improved}");
}

#[test]
fn on_the_model_of_all_words_checking_agrees_with_validity() {
    let all = random::model_of_all_words();
    for mut random in random::seeds(300) {
        let (a, b) = (random::formula(&mut random, 4), random::formula(&mut random, 4));
        let formula = formula(&format!("G ({a}) -> F ({b})"));
        let holds = all.states().all(|start| check(&all, start, &formula).unwrap().is_none());
        assert_eq!(holds, falsify(&formula).unwrap().is_none(), "{formula}");
    }
}

/// A formula of the fragment in which a quantifier before each operator changes nothing, with
/// `@` where that quantifier goes.
fn common(random: &mut Rng, depth: u8) -> String {
    let mut state = || *random.choice(&["p", "q", "!p", "(p & q)", "(p | !q)"]).unwrap();
    let (a, b) = (state(), state());
    let choice = random.u8(..7);
    let mut inner = || common(random, depth - 1);
    match choice {
        _ if depth == 0 => a.to_owned(),
        0 => format!("({} & {})", inner(), inner()),
        1 => format!("({a} -> {})", inner()),
        2 => format!("@X {}", inner()),
        3 => format!("@G {}", inner()),
        4 => format!("@F {a}"),
        5 => format!("@({a} U {b})"),
        _ => format!("@(({a} & {}) W !{a})", inner()),
    }
}

#[test]
fn with_several_initial_states_a_counterexample_starts_at_one_where_the_formula_fails() {
    for mut random in random::seeds(300) {
        let (formula, model) =
            (formula(&common(&mut random, 3).replace('@', "")), random::model(&mut random));
        let initial: Vec<_> = model.states().filter(|&state| state == 0 || random.bool()).collect();
        let fails_at = |&state: &u32| check(&model, state, &formula).unwrap().is_some();
        let failing: Vec<_> = initial.iter().copied().filter(fails_at).collect();

        let valuation = Valuation::of_labels(&model, formula.table().names());
        let found = unfold_ltl::check(&Kripke::new(model.into(), &initial, valuation), &formula);
        match found.unwrap().and_then(|lasso| lasso.states().next()) {
            Some(start) => assert!(failing.contains(&start), "{formula}"),
            None => assert!(failing.is_empty(), "{formula}"),
        }
    }
}

#[test]
fn where_the_logics_coincide_the_ctl_engine_agrees() {
    for mut random in random::seeds(600) {
        let (text, model) = (common(&mut random, 3), random::model(&mut random));
        let (ltl, ctl) = (formula(&text.replace('@', "")), formula(&text.replace('@', "A")));
        let labelling =
            unfold_ctl::Labelling::new(&kripke(&model, 0, &ctl), &ctl, &mut |_| {}).unwrap();
        for state in model.states() {
            let holds = check(&model, state, &ltl).unwrap().is_none();
            assert_eq!(holds, labelling.holds(state), "{ltl} at {state} of {model:?}");
        }
    }
}

#[test]
fn under_fairness_it_agrees_with_the_formula_that_assumes_the_constraints() {
    let mut changed = 0;
    for mut random in random::seeds(800) {
        let (text, model) = (random::text(&mut random, 4, &["p", "q"]), random::model(&mut random));
        let choices = ["p", "q", "!p", "!q", "p & q", "p & !q"];
        let constraints: Vec<_> =
            (0..random.u8(1..=3)).map(|_| random.choice(choices).unwrap()).collect();
        let assumed: Vec<_> = constraints.iter().map(|it| format!("G F ({it})")).collect();
        let assuming = formula(&format!("{} -> ({text})", assumed.join(" & ")));
        let plain = kripke(&model, 0, &assuming);
        let constraint = |text: &&str| {
            let states = plain.valuation().satisfying(&formula(text)).unwrap();
            Constraint::new(&model, formula(text), |from, _| states[from as usize])
        };
        let fair = plain.with_fairness(constraints.iter().map(constraint).collect());
        let found = unfold_ltl::check(&fair, &formula(&text)).unwrap();
        assert_eq!(found.is_some(), check(&model, 0, &assuming).unwrap().is_some(), "{assuming}");
        let violates = |lasso| !Timeline::of_path(&assuming, &plain, lasso).unwrap().holds();
        assert!(found.iter().all(|lasso| lasso.is_path(&model, 0) && violates(lasso)));
        changed +=
            usize::from(found.is_some() != check(&model, 0, &formula(&text)).unwrap().is_some());
    }
    assert!(changed > 100, "{changed}");
}

#[test]
fn only_a_reachable_dead_end_is_an_error() {
    let model = model(&[(&[0], &["p"]), (&[0, 2], &[]), (&[], &[])]);
    assert_eq!(check(&model, 0, &formula("G p")), Ok(None));
    assert_eq!(
        check(&model, 1, &formula("G p")),
        Err(Error::DeadEnd { state: 2, name: "s2".into() })
    );
    assert_eq!(check(&model, 0, &formula("AG p")), Err(Error::Ctl));
}

#[test]
fn a_long_ring_needs_no_deep_stack() {
    let count = 100_000;
    let ring = Model::from_rows((0..count).map(|state| {
        let atoms = Vec::from_iter((state == count - 1).then(|| "q".to_owned()));
        (state.to_string(), vec![(state + 1) % count], atoms)
    }));
    assert_eq!(check(&ring, 0, &formula("G F q")), Ok(None));
    let lasso = check(&ring, 0, &formula("G !Y q")).unwrap().unwrap();
    assert_eq!((lasso.stem.len(), lasso.cycle.len()), (0, count as usize));
}

#[test]
fn more_than_64_eventualities_are_kept_apart() {
    let ring = Model::from_rows(
        (0..70).map(|n| (format!("s{n}"), vec![(n + 1) % 70], vec![format!("p{n}")])),
    );
    let unfair = |count| formula(&format!("!({})", repeated("G F p#", " & ", count)));
    assert!(check(&ring, 0, &unfair(70)).unwrap().is_some());
    assert_eq!(check(&ring, 0, &unfair(71)), Ok(None));
}

#[test]
fn a_flat_conjunction_of_ten_thousand_atoms_is_checked() {
    let wide = formula(&format!("F G !({})", repeated("p#", " & ", 10_000)));
    assert_eq!(check(&model(&[(&[0], &["p7"])]), 0, &wide), Ok(None));
}

#[test]
fn an_exponential_automaton_ends_in_a_budget_error() {
    let choices = formula(&format!("!({})", repeated("(X a# | X b#)", " & ", 40)));
    let refusal = check(&model(&[(&[0], &[])]), 0, &choices).unwrap_err().to_string();
    assert!(refusal.contains("budget of 50,000 edges from one state"), "{refusal}");
}

#[test]
fn a_formula_with_a_large_automaton_gets_both_verdicts() {
    let mirror = (1..=6).map(|n| format!("({}p <-> {}p)", "Y ".repeat(n), "X ".repeat(n)));
    let mirrored = formula(&format!("G F ({})", mirror.collect::<Vec<_>>().join(" & ")));
    let all = random::model_of_all_words();
    let lasso = check(&all, 0, &mirrored).unwrap().unwrap();
    let holds = Timeline::of_path(&mirrored, &kripke(&all, 0, &mirrored), &lasso).unwrap().holds();
    assert!(lasso.is_path(&all, 0) && !holds);
    assert_eq!(check(&all, 0, &formula("G (X X X X X X X X p -> F Y p)")), Ok(None));
}
