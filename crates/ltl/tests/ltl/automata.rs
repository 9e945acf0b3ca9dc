//! The automata that are drawn and exported.

use crate::{formula, random, repeated, satisfies};
use std::collections::BTreeSet;
use unfold_logic::Word;
use unfold_ltl::{Buchi, satisfy};

/// Whether an accepting state lies on a reachable cycle of the product with the word.
fn accepts(automaton: &Buchi, word: &Word) -> bool {
    let letters: Vec<_> = word.stem.iter().chain(&word.cycle).collect();
    let after = |(state, at): (usize, usize)| {
        let letter = Word { stem: vec![], cycle: vec![letters[at].clone()] };
        let next = if at + 1 == letters.len() { word.stem.len() } else { at + 1 };
        let edges = automaton.states[state].edges.iter();
        edges
            .filter(move |(_, guard)| satisfies(&letter, guard))
            .map(move |(target, _)| (*target, next))
    };
    let beyond = |start| {
        let (mut seen, mut stack) = (BTreeSet::new(), vec![start]);
        while let Some(node) = stack.pop() {
            stack.extend(after(node).filter(|&next| seen.insert(next)));
        }
        seen
    };
    !automaton.states.is_empty()
        && beyond((0, 0))
            .into_iter()
            .any(|node| automaton.states[node.0].accepting && beyond(node).contains(&node))
}

#[test]
fn an_automaton_accepts_the_words_that_satisfy_its_formula() {
    for mut random in random::seeds(1000) {
        let formula = random::formula(&mut random, 5);
        let automaton = Buchi::new(&formula).unwrap();
        for word in (0..6).map(|_| random::word(&mut random)) {
            assert_eq!(
                accepts(&automaton, &word),
                satisfies(&word, &formula),
                "{formula} on {word}"
            );
        }
    }
}

#[test]
fn several_eventualities_are_met_in_turn() {
    let formula = formula("G F p & G F q & G F !p");
    let automaton = Buchi::new(&formula).unwrap();
    for word in random::seeds(100).map(|mut random| random::word(&mut random)) {
        assert_eq!(accepts(&automaton, &word), satisfies(&word, &formula), "{word}");
    }
}

#[test]
fn textbook_formulas_get_textbook_automata() {
    let size = |text| Buchi::new(&formula(text)).unwrap().states.len();
    let formulas =
        ["G p", "F p", "G F p", "F G p", "p U q", "!G (p -> F q)", "G (q -> Y p)", "F (p & !p)"];
    assert_eq!(formulas.map(size), [1, 2, 2, 2, 2, 2, 2, 0]);
    let formulas =
        ["G (p -> F q)", "G (p -> p U q)", "F G p | F G p", "G p | F !p", "G F p & G F q"];
    assert_eq!(formulas.map(size), [2, 2, 2, 1, 3]);
}

#[test]
fn a_large_automaton_is_not_drawn_and_the_refusal_names_the_limit() {
    for (text, limit) in [
        (repeated("F p#", " & ", 9), "8 atoms"),
        (repeated("F p#", " & ", 6), "40 states"),
        ("G (p -> X[10] q)".into(), "640 states before any are merged"),
    ] {
        let refusal = Buchi::new(&formula(&text)).unwrap_err().to_string();
        assert!(refusal.contains(limit), "{refusal}");
    }
    let exported = Buchi::of_any_size(&formula(&repeated("F p#", " & ", 6))).unwrap();
    assert_eq!(exported.states.len(), 64);
}

#[test]
fn an_automaton_over_many_atoms_accepts_the_words_that_satisfy_its_formula() {
    for text in [
        repeated("p#", " U ", 14),
        format!("G (({}) -> F (p12 & Y p13))", repeated("p#", " <-> ", 12)),
        format!("G F (p0 & p1 | p2) & G ({} -> p12 S p13)", repeated("(p# | X p0)", " & ", 12)),
    ] {
        let formula = formula(&text);
        let automaton = Buchi::of_any_size(&formula).unwrap();
        let mut verdicts = BTreeSet::new();
        for mut random in random::seeds(100) {
            let density = random.u8(1..8);
            let mut letter = |_| {
                let atoms = formula.table().names().filter(|_| random.u8(..8) < density);
                atoms.map(String::from).collect()
            };
            let word = Word {
                stem: (0..2).map(&mut letter).collect(),
                cycle: (0..2).map(letter).collect(),
            };
            assert_eq!(accepts(&automaton, &word), satisfies(&word, &formula), "{text} on {word}");
            verdicts.insert(satisfies(&word, &formula));
        }
        assert_eq!(verdicts.len(), 2, "{text}");
    }
}

#[test]
fn two_response_properties_have_short_guards_that_exclude_one_another() {
    let automaton = Buchi::new(&formula("G (p -> F q) & G (r -> F s)")).unwrap();
    assert_eq!(automaton.states.len(), 6);
    assert_eq!(automaton.states[0].edges[0].1.to_string(), "(¬p ∨ q) ∧ (¬r ∨ s)");
    for state in &automaton.states {
        for (at, (_, guard)) in state.edges.iter().enumerate() {
            assert!(guard.size() <= 9, "{guard}");
            for (_, other) in &state.edges[..at] {
                assert_eq!(satisfy(&formula(&format!("({guard}) & ({other})"))), Ok(None));
            }
        }
    }
}
