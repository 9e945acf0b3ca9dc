use crate::{formula, random, repeated};
use std::collections::BTreeSet;
use unfold_logic::{Formula, Notation};
use unfold_ltl::{Error, Positions, distinguish, eliminate_past, has_past, schemas};

fn assert_agree(left: &Formula, right: &Formula, positions: Positions) {
    assert_eq!(distinguish(left, right, positions), Ok(None), "{left} against {right}");
}

fn eliminated(text: &str) -> String {
    eliminate_past(&formula(text)).unwrap().result.spelled(Notation::Ascii)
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
        let original = formula(&text);
        let found = eliminate_past(&original).unwrap_or_else(|error| panic!("{text}: {error}"));
        assert!(!has_past(&found.result), "{text}");
        assert!(found.result.size() <= found.unsimplified.size(), "{text}");
        assert_eq!(formula(&found.result.spelled(Notation::Ascii)), found.result);
        assert_agree(&original, &found.result, Positions::First);
        for step in found.rewrites {
            assert_agree(&step.before, &step.after, step.schema.positions);
            used.insert(step.schema.name);
        }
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
    assert_eq!(eliminate_past(&formula("AG p")).unwrap_err(), Error::Ctl);
}

#[test]
fn a_flat_conjunction_of_ten_thousand_atoms_is_rewritten() {
    let atoms = repeated("p#", " & ", 10_000);
    assert_eq!(eliminated(&format!("O ({atoms})")), atoms);
}
