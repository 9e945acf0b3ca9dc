//! Bad prefixes, satisfiability and equivalence.

use crate::{check, formula, random, repeated, satisfies, word};
use unfold_logic::{Formula, Model};
use unfold_ltl::{Positions, Timeline, distinguish, falsify, negation, satisfy};

fn bad_prefix(text: &str, lasso: &str) -> Option<usize> {
    Timeline::of_word(&formula(text), &word(lasso)).unwrap().bad_prefix().unwrap()
}

fn agree(left: &str, right: &str, positions: Positions) -> bool {
    distinguish(&formula(left), &formula(right), positions).unwrap().is_none()
}

#[test]
fn a_bad_prefix_is_exact_also_where_no_subformula_shows_it() {
    assert_eq!(bad_prefix("G(p -> X FALSE)", "({p})^w"), Some(1));
    assert_eq!(bad_prefix("F(p & !p)", "({p})^w"), Some(0));
    assert_eq!(bad_prefix("G F p", "({})^w"), None);
    assert_eq!(bad_prefix("G p", "({p})^w"), None);
    assert_eq!(bad_prefix("G(p -> F q) & G(r -> G !q) & G(r -> X p)", "{q} {} ({r})^w"), Some(3));
    assert_eq!(bad_prefix("G !Y Y Y Y Y p", "({} {p})^w"), Some(2));
}

/// Whether some word that starts with `prefix` satisfies `formula`, by the other automaton.
fn can_continue(prefix: &[Vec<String>], formula: &Formula) -> bool {
    let length = prefix.len() as u32;
    let letters = prefix.iter().cloned().chain((0..4).map(random::letter));
    let model = Model::from_rows(letters.zip(1..).map(|(letter, next)| {
        (
            format!("s{next}"),
            if next < length { vec![next] } else { (length..length + 4).collect() },
            letter,
        )
    }));
    let starts = if length == 0 { 0..4 } else { 0..1 };
    starts.into_iter().any(|start| check(&model, start, &negation(formula)).unwrap().is_some())
}

#[test]
fn a_bad_prefix_has_no_continuation_and_one_letter_less_has() {
    for mut random in random::seeds(400) {
        let (formula, word) = (random::formula(&mut random, 7), random::word(&mut random));
        let letters: Vec<_> =
            word.stem.iter().chain(word.cycle.iter().cycle()).take(20).cloned().collect();
        let found = Timeline::of_word(&formula, &word).unwrap().bad_prefix().unwrap();
        if let Some(length) = found {
            assert!(!can_continue(&letters[..length], &formula), "{formula} on {word}");
        }
        if let Some(length) = found.unwrap_or(21).checked_sub(1) {
            assert!(can_continue(&letters[..length], &formula), "{formula} on {word}");
        }
    }
}

#[test]
fn a_formula_is_satisfiable_just_if_the_other_automaton_accepts_a_word() {
    for mut random in random::seeds(400) {
        let [a, b, c] = [(); 3].map(|()| random::formula(&mut random, 4));
        let formula = formula(&format!("G ({a}) & F ({b}) & G F ({c})"));
        let found = satisfy(&formula).unwrap();
        assert_eq!(found.is_some(), can_continue(&[], &formula), "{formula}");
        assert!(found.iter().all(|word| satisfies(word, &formula)));
    }
}

#[test]
fn formulas_differ_where_it_is_said_and_on_no_word_if_equivalent() {
    for mut random in random::seeds(500) {
        let (left, right) = (random::formula(&mut random, 3), random::formula(&mut random, 3));
        let value = |formula: &Formula, word: &_, at| {
            Timeline::of_word(formula, word).unwrap().value(formula.root(), at)
        };
        for (positions, compared) in [(Positions::All, 8), (Positions::First, 1)] {
            if let Some(found) = distinguish(&left, &right, positions).unwrap() {
                assert!(positions == Positions::All || found.position == 0);
                assert_eq!(value(&left, &found.word, found.position), found.left);
                assert_eq!(value(&right, &found.word, found.position), !found.left);
                continue;
            }
            for (word, at) in (0..40).map(|n| (random::word(&mut random), n % compared)) {
                assert_eq!(value(&left, &word, at), value(&right, &word, at), "{left}, {right}");
            }
        }
    }
}

#[test]
fn the_known_equivalences_hold_and_the_tempting_one_does_not() {
    assert!(agree("H O p", "O H p", Positions::All));
    assert!(agree("G(green -> !Y red)", "G(red -> !X green)", Positions::First));
    assert!(!agree("G(green -> !Y red)", "G(red -> !X green)", Positions::All));
    let ssh = "G(open -> !failure S success)";
    assert!(agree(ssh, "(!open W success) & G(failure -> !open W success)", Positions::First));
    assert!(!agree(ssh, "!open W (success & (G failure -> !open U success))", Positions::First));
}

#[test]
fn a_witness_has_nothing_to_spare() {
    assert_eq!(
        satisfy(&formula("F (q & Y p) & F G !q")).unwrap().unwrap().to_string(),
        "{p} {q} ({})^w"
    );
    assert_eq!(falsify(&formula("G F p -> F G p")).unwrap().unwrap().cycle.len(), 2);
}

#[test]
fn formulas_whose_tableau_is_out_of_reach_are_still_told_apart() {
    let crossed: Vec<_> = (0..12).map(|n| format!("(a{n} W b{})", 11 - n)).collect();
    let straight =
        format!("({}) & {}", repeated("a#", " | ", 12), repeated("(a# U b#)", " & ", 12));
    assert!(!agree(&straight, &crossed.join(" & "), Positions::All));
}

#[test]
fn many_atoms_cost_little() {
    let past = repeated("G (a# & b# -> O (c# | d#))", " & ", 6);
    assert!(agree(&past, &repeated("(!(a# & b#) W (c# | d#))", " & ", 6), Positions::First));
    let wide = format!("G ({})", repeated("p#", " & ", 10_000));
    assert_eq!(bad_prefix(&wide, "({p1})^w"), Some(1));
    assert_eq!(satisfy(&formula(&wide)).unwrap().unwrap().cycle[0].len(), 10_000);
}
