use crate::{formula, random, repeated, satisfies};
use std::collections::BTreeSet;
use unfold_logic::{Formula, Notation, Word};
use unfold_ltl::{Elimination, Error, Method, Positions, Refusal, Routes, Uncovered};
use unfold_ltl::{distinguish, eliminate_past, has_past, schemas};

fn assert_agree(left: &Formula, right: &Formula, positions: Positions) {
    assert_eq!(distinguish(left, right, positions), Ok(None), "{left} against {right}");
}

fn eliminated(text: &str) -> String {
    eliminate_past(&formula(text), None).unwrap().result.spelled(Notation::Ascii)
}

fn by(method: Method, text: &str) -> Elimination {
    eliminate_past(&formula(text), Some(method)).unwrap_or_else(|error| panic!("{text}: {error}"))
}

/// The result is right and reads back, and each step is true and rewrites a part of the line above.
fn assert_sound(text: &str, found: &Elimination) {
    assert!(!has_past(&found.result) && found.is_proved_whole, "{text}");
    assert_eq!(formula(&found.result.spelled(Notation::Ascii)), found.result);
    assert_agree(&formula(text), &found.result, Positions::First);
    let mut above = Some(formula(text));
    for (index, step) in found.rewrites.iter().enumerate() {
        // Two large wholes can be beyond the checker, though the formula and the result are not.
        if step.schema.is_none() && step.before.size().max(step.after.size()) > 100 {
            above.clone_from(&step.whole);
            continue;
        }
        assert_agree(&step.before, &step.after, step.positions);
        if let Some(above) = &above {
            let mut parts = above.table().iter().map(|(id, _)| above.table().formula(id));
            assert!(parts.any(|part| part == step.before), "{text}: {} in {above}", step.before);
            step.whole
                .iter()
                .filter(|whole| whole.size() <= 100)
                .for_each(|whole| assert_agree(above, whole, found.positions_of_whole(index)));
        }
        above.clone_from(&step.whole);
    }
    assert_eq!(above.as_ref(), Some(&found.result), "{text}");
}

#[test]
fn every_rule_is_proved() {
    for schema in schemas() {
        assert_agree(&schema.left, &schema.right, schema.positions);
    }
}

#[test]
fn the_laws_that_are_applied_without_mention_are_proved() {
    let laws = [
        "!X FALSE",
        "(a U TRUE) & !(a U FALSE)",
        "((a & b) U b) <-> b",
        "(a U b) <-> ((a & !b) U b)",
        "((a & c) U (a U b)) <-> (a U b)",
        "((a U b) U b) <-> (a U b)",
        "F (a U b) <-> F b",
        "b -> (a U b)",
        "(a U b) -> a | b",
        "((a & c) U (b & d)) -> (a U b)",
    ];
    let mirrored =
        laws.map(|law| law.replace(" U ", " S ").replace("F ", "O ").replace("X ", "Y "));
    for law in mirrored.iter().map(String::as_str).chain(laws).chain(["X !a <-> !X a"]) {
        assert_agree(&formula(law), &formula("TRUE"), Positions::All);
    }
}

#[test]
fn on_random_formulas_each_step_and_the_result_are_proved() {
    let mut used = BTreeSet::new();
    let rare = [
        "G (p -> ((q | F r) S (p & !F r | q & F r)))",
        "G (q <-> O H p)",
        "G (p -> ((q U r) S p) | (!(q U r) S q))",
        "G (q -> ((q | F r) S p))",
        "G (p -> (X q S r))",
    ];
    let random = random::seeds(250).map(|mut random| {
        let operators = random.usize(2..5);
        format!("G {}", random::text(&mut random, operators, &["p", "q", "r"]))
    });
    for text in random.chain(rare.map(String::from)) {
        let found = by(Method::Separation, &text);
        assert_sound(&text, &found);
        used.extend(found.rewrites.iter().filter_map(|step| Some(step.schema.as_ref()?.name)));
    }
    assert_eq!(used, schemas().iter().map(|schema| schema.name).collect());
}

#[test]
fn the_classic_examples_come_out_as_a_person_would_write_them() {
    assert_eq!(eliminated("G(green -> !Y red)"), "G (red -> !X green)");
    assert_eq!(
        eliminated("G(open -> !failure S success)"),
        "(!open W success) & G (failure -> !open W success)"
    );
    assert_eq!(eliminated("G(grant -> O request)"), "!grant W request");
    assert_eq!(eliminated("H O p"), "p");
    assert_eq!(eliminated("F (q & H p)"), "p U (q & p)");
}

#[test]
fn a_formula_without_past_is_left_alone() {
    assert_eq!(eliminated("G G (p | p)"), "G G (p | p)");
    assert_eq!(eliminate_past(&formula("AG p"), None).unwrap_err(), Error::Ctl);
}

#[test]
fn a_flat_conjunction_of_ten_thousand_atoms_is_rewritten() {
    let atoms = repeated("p#", " & ", 10_000);
    assert_eq!(eliminated(&format!("O ({atoms})")), atoms);
}

#[test]
fn a_dual_operator_is_restated_before_a_rule_is_applied_to_it() {
    let steps = by(Method::Separation, "G (c1 -> O t1)").rewrites;
    assert_eq!(steps[0].after, formula("!F (c1 & !O t1)"));
    assert_eq!(steps[1].before, formula("F (c1 & !O t1)"));
}

#[test]
fn on_random_formulas_the_route_through_automata_is_right_and_mostly_applies() {
    let mut covered = 0;
    for mut random in random::seeds(300) {
        let (top, operators) = (random.choice(["G", "G", "F", ""]).unwrap(), random.usize(3..7));
        let text = format!("{top} {}", random::text(&mut random, operators, &["p", "q", "r"]));
        let found = by(Method::Automata, &text);
        if found.rewrites.iter().any(|step| step.reading.is_some()) {
            covered += 1;
            assert_sound(&text, &found);
        }
    }
    assert!(covered > 180, "{covered}");
}

/// Whether a monitor reads all of a word. Within this many turns of the loop a state repeats.
fn reads(edges: &[Vec<(usize, Formula)>], word: &Word) -> bool {
    let turns = std::iter::repeat_n(&word.cycle, edges.len() + 1).flatten();
    let next = |state: usize, letter: &Vec<String>| {
        let letter = Word { stem: vec![], cycle: vec![letter.clone()] };
        let targets: Vec<_> =
            edges.get(state)?.iter().filter(|it| satisfies(&letter, &it.1)).collect();
        assert_eq!(targets.len(), 1, "a monitor is deterministic and complete");
        Some(targets[0].0)
    };
    word.stem.iter().chain(turns).try_fold(0, next).is_some_and(|state| state < edges.len())
}

#[test]
fn the_monitor_and_the_patterns_that_are_shown_agree_with_the_evaluator() {
    let mut compared = 0;
    for mut random in random::seeds(150) {
        let past = random::text(&mut random, 5, &["p", "q"]);
        let past = ["X", "F", "G"]
            .iter()
            .zip(["Y", "O", "H"])
            .fold(past, |it, (a, b)| it.replace(&format!("({a} "), &format!("({b} ")));
        let past = past.replace(" U ", " S ").replace(" W ", " S ").replace(" R ", " T ");
        let text = format!("{} {past}", random.choice(["G", "F"]).unwrap());
        for step in by(Method::Automata, &text).rewrites {
            let Some(reading) = &step.reading else { continue };
            for word in (0..8).map(|_| random::word(&mut random)) {
                let is_read = reads(&reading.edges, &word);
                assert_eq!(
                    is_read != reading.is_negated,
                    satisfies(&word, &step.before),
                    "{text} on {word}"
                );
                assert_ne!(
                    is_read,
                    reading.patterns.iter().any(|it| satisfies(&word, it)),
                    "{text} on {word}"
                );
                compared += 1;
            }
        }
    }
    assert!(compared > 1000, "{compared}");
}

#[test]
fn the_route_through_automata_sees_the_meaning_and_not_the_shape() {
    let monitor = |text| by(Method::Automata, text).rewrites[0].reading.clone().unwrap().edges;
    assert_eq!(monitor("G (open -> !failure S success)").len(), 2);
    assert_eq!(monitor("G (H (Y p -> q) & (q S H (Y p -> q)))").len(), 2);
    for (text, expected) in [
        ("G (H (Y p -> q) & (q S H (Y p -> q)))", "G (p -> X q)"),
        ("G (O (a & Y O b) -> !c)", "G (b -> !X F (a & F c))"),
        ("G (x & O y -> F z)", "G (y -> G (x -> F z))"),
        ("F (p & Y q)", "F (q & X p)"),
        ("G Y p", "FALSE"),
    ] {
        let found = by(Method::Automata, text);
        assert_eq!((found.method, found.result), (Method::Automata, formula(expected)), "{text}");
    }
}

#[test]
fn conditions_of_many_atoms_count_as_one_and_a_long_invariant_is_split() {
    let [all, any] = [("a#", " & "), ("b#", " | ")].map(|(atom, link)| repeated(atom, link, 12));
    let wide = by(Method::Automata, &format!("G (({all}) -> O ({any}))"));
    assert_eq!(wide.result, formula(&format!("!({all}) W ({any})")));
    let text = format!("G ({})", repeated("(p# -> Y O q#)", " & ", 6));
    let split = by(Method::Automata, &text);
    assert_eq!((split.method, split.rewrites[0].name), (Method::Automata, "Split the invariant"));
    assert_sound(&text, &split);
}

#[test]
fn outside_its_class_the_route_says_why_and_separation_takes_over() {
    let many = format!("G ({})", repeated("Y p#", " | ", 9));
    for (text, reason) in [
        ("G F (p S q)", Uncovered::Liveness),
        (&many, Uncovered::Atoms),
        ("G (q -> Y Y Y Y Y Y Y p)", Uncovered::States),
        ("G (r -> !((p -> Y q) S s))", Uncovered::Patterns),
    ] {
        let routes = Routes::new(&formula(text)).unwrap();
        assert_eq!(routes.automata.unwrap_err(), Refusal::Uncovered(reason), "{text}");
        let found = by(Method::Automata, text);
        assert_eq!(
            (found.method, found.result),
            (Method::Separation, routes.separation.unwrap().result)
        );
    }
    let text = "G (q -> O p) & G F (p S q)";
    let mixed = by(Method::Automata, text);
    assert!(
        mixed.rewrites[0].reading.is_some() && mixed.rewrites.iter().any(|it| it.schema.is_some())
    );
    assert_sound(text, &mixed);
}

#[test]
fn without_a_method_the_result_is_the_smaller_one() {
    let mut winners = BTreeSet::new();
    let random =
        random::seeds(60).map(|mut it| format!("G {}", random::text(&mut it, 4, &["p", "q", "r"])));
    for text in
        random.chain(["G (O (p & Y O q) -> !r)", "G (O (p & Y !p) -> (r S q))"].map(String::from))
    {
        let sizes = [Method::Separation, Method::Automata].map(|it| by(it, &text).result.size());
        let found = eliminate_past(&formula(&text), None).unwrap();
        assert_eq!(found.result.size(), sizes[0].min(sizes[1]), "{text}");
        winners.insert(sizes[0].cmp(&sizes[1]));
    }
    assert_eq!(winners.len(), 3, "{winners:?}");
}

#[test]
fn a_result_beyond_the_tableau_is_proved_by_its_monitor() {
    let text = format!("G ({} -> (q <-> O H q))", repeated("(p# <-> O H p#)", " & ", 3));
    let found = by(Method::Automata, &text);
    let reading = found.rewrites[0].reading.as_ref().unwrap();
    assert_eq!((reading.edges.len(), reading.patterns.len()), (17, 16));
}
