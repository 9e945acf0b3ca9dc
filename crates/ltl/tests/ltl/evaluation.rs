use crate::{formula, random, word};
use unfold_logic::{Binary, Id, Node, Unary, Word};
use unfold_ltl::{Case, Error, Timeline};

/// How far a search looks ahead: past the stem and every turn that a tested formula can need.
const HORIZON: usize = 30;

/// The definitions, read literally, in a logic of three values: `None` is unknown.
fn defined(node: Node, at: usize, value: &dyn Fn(Id, usize) -> Option<bool>) -> Option<bool> {
    let not = |a: Option<bool>| a.map(|a| !a);
    let or =
        |a: Option<bool>, b| if a == Some(true) || b == Some(true) { Some(true) } else { a.and(b) };
    let and = |a, b| not(or(not(a), not(b)));
    let ahead: Vec<usize> = (at..at + HORIZON).collect();
    let behind: Vec<usize> = (0..=at).rev().collect();
    let signed = |id, at, positive| value(id, at).map(|value| value == positive);
    let until = |way: &[usize], hold: Option<Id>, goal, positive: bool| {
        let (mut found, mut held) = (Some(false), Some(true));
        for &at in way {
            found = or(found, and(held, signed(goal, at, positive)));
            held = and(held, hold.map_or(Some(true), |hold| signed(hold, at, positive)));
        }
        found.map(|found| found == positive)
    };
    match node {
        Node::True | Node::False => Some(node == Node::True),
        Node::Atom(_) | Node::Quantified(..) => None,
        Node::Not(a) => not(value(a, at)),
        Node::And(a, b) => and(value(a, at), value(b, at)),
        Node::Or(a, b) => or(value(a, at), value(b, at)),
        Node::Implies(a, b) => or(not(value(a, at)), value(b, at)),
        Node::Iff(a, b) => Some(value(a, at)? == value(b, at)?),
        Node::Unary(operator, a) => match operator {
            Unary::Next => value(a, at + 1),
            Unary::Finally => until(&ahead, None, a, true),
            Unary::Globally => until(&ahead, None, a, false),
            Unary::Previously => {
                if at == 0 {
                    Some(false)
                } else {
                    value(a, at - 1)
                }
            }
            Unary::WeakPreviously => {
                if at == 0 {
                    Some(true)
                } else {
                    value(a, at - 1)
                }
            }
            Unary::Once => until(&behind, None, a, true),
            Unary::Historically => until(&behind, None, a, false),
        },
        Node::Binary(operator, a, b) => match operator {
            Binary::Until => until(&ahead, Some(a), b, true),
            Binary::WeakUntil => or(until(&ahead, Some(a), b, true), until(&ahead, None, a, false)),
            Binary::Release => until(&ahead, Some(a), b, false),
            Binary::Since => until(&behind, Some(a), b, true),
            Binary::Trigger => until(&behind, Some(a), b, false),
        },
    }
}

#[test]
fn every_cell_follows_the_definition_of_its_operator() {
    for mut random in random::seeds(300) {
        let (formula, word) = (random::formula(&mut random, 7), random::word(&mut random));
        let timeline = Timeline::of_word(&formula, &word).unwrap();
        let mut letters = word.stem.iter().chain(word.cycle.iter().cycle());
        for at in 0..HORIZON {
            let letter = letters.next().unwrap();
            for (id, node) in formula.table().iter() {
                let expected = match node {
                    Node::Atom(atom) => {
                        Some(letter.iter().any(|a| a == formula.table().name(atom)))
                    }
                    _ => defined(node, at, &|id, at| Some(timeline.value(id, at))),
                };
                assert_eq!(Some(timeline.value(id, at)), expected, "{formula} on {word} at {at}");
                assert_eq!(timeline.value(id, at), timeline.value(id, timeline.column(at)));
            }
        }
    }
}

#[test]
fn the_causes_of_a_cell_force_its_value_by_themselves() {
    for mut random in random::seeds(300) {
        let (formula, word) = (random::formula(&mut random, 6), random::word(&mut random));
        let timeline = Timeline::of_word(&formula, &word).unwrap();
        for (id, node) in formula.table().iter().filter(|(_, node)| !matches!(node, Node::Atom(_)))
        {
            for at in 0..timeline.columns() + 2 {
                let reason = timeline.reason(id, at);
                let cells: Vec<_> = reason.cells().collect();
                // A cause that holds throughout speaks for every later turn of the loop.
                let same = |a: usize, b: usize| {
                    a == b
                        || reason.case == Case::Throughout
                            && timeline.column(a) == timeline.column(b)
                };
                let known = |id, at| {
                    let is_cause =
                        cells.iter().any(|&(cause, place)| cause == id && same(place, at));
                    is_cause.then(|| timeline.value(id, at))
                };
                let value = timeline.value(id, at);
                assert_eq!(defined(node, at, &known), Some(value), "{formula} on {word} at {at}");
            }
        }
    }
}

#[test]
fn the_loop_is_unrolled_as_far_as_the_past_needs() {
    let columns = |text| Timeline::of_word(&formula(text), &word("({} {p})^w")).unwrap().columns();
    assert_eq!(columns("G F p"), 2);
    assert_eq!(columns("O p"), 4);
    assert_eq!(columns("O (p & Y O p)"), 6);
}

#[test]
fn ctl_and_empty_loops_are_refused() {
    let refusal = |text, word: &Word| Timeline::of_word(&formula(text), word).unwrap_err();
    assert_eq!(refusal("AG p", &word("({})^w")), Error::Ctl);
    assert_eq!(refusal("p", &Word { stem: vec![vec![]], cycle: vec![] }), Error::EmptyLoop);
}
