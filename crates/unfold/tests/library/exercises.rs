//! Writing a formula, and building a model.

use unfold::ctl::read_formula;
use unfold::internal::{Alphabet, Checker, Judgement, build, write};
use unfold::marking::Correctness;
use unfold_workbook::{Bounds, File, Requirements};

fn written(answer: &str, solution: &str) -> Judgement {
    write(Alphabet::FREE, &read_formula(answer).unwrap(), &read_formula(solution).unwrap())
}

const GRANTED: &str = "AG (request -> AF grant)";

#[test]
fn any_equivalent_formula_is_right_in_whichever_logic() {
    let pairs = [
        ("!EF (request & EG !grant)", GRANTED),
        ("G (request -> F grant)", GRANTED),
        ("AG (request -> F grant)", GRANTED),
        ("AG AF p", "G F p"),
        ("A F G p", "!G F !p"),
        ("G (red -> !X green)", "G (green -> !Y red)"),
        ("E G F p", "E (G F p)"),
        ("!p | q", "p -> q"),
    ];
    for (answer, solution) in pairs {
        assert_eq!(written(answer, solution).correctness, Correctness::Right, "{answer}");
    }
}

#[test]
fn a_wrong_formula_is_too_weak_or_too_strong_on_a_model_that_shows_it() {
    let cases = [
        ("AG (request -> EF grant)", GRANTED, "Too weak.", false),
        ("AG (request -> AX grant) & (request -> grant)", GRANTED, "Too strong.", false),
        (
            "AG (grant -> AF request)",
            GRANTED,
            "Too weak in one way, and too strong in another.",
            false,
        ),
        ("G F p", "F G p", "Too weak.", true),
        ("AF AG p", "F G p", "Too strong.", false),
        ("EG EF p", "E G F p", "Too weak.", false),
    ];
    for (answer, solution, feedback, has_word) in cases {
        let judgement = written(answer, solution);
        assert_eq!(
            (judgement.correctness, &*judgement.feedback.to_string()),
            (Correctness::Wrong, feedback)
        );
        for it in &judgement.differences {
            let holds =
                |text| it.example.claim(&read_formula(text).unwrap()).check().unwrap().holds();
            assert_eq!((holds(answer), holds(solution)), (it.is_accepted, !it.is_accepted));
            assert_eq!(it.word.is_some(), has_word);
        }
    }
    let weak = written("AG (request -> EF grant)", GRANTED).differences.remove(0);
    assert_eq!(weak.example.model().state_count(), 2);
    let explanation = weak.explanation.to_string();
    assert!(explanation.starts_with("Your formula accepts this system"), "{explanation}");
    assert!(explanation.contains("for ever without grant"), "{explanation}");
}

#[test]
fn where_no_small_model_differs_it_is_neither_right_nor_wrong() {
    let judgement = written("E G F EX p", "E F G F EX p");
    assert_eq!(judgement.correctness, Correctness::Undecided);
    assert!(judgement.feedback.to_string().contains("no model of up to 4 states"));
}

fn built(model: &str, given: &str, bounds: Bounds) -> (Correctness, String) {
    let formulas = vec![("AF p".into(), true), ("AG p".into(), false)];
    let wanted = Requirements { given: File::new(given), formulas, bounds };
    let judgement = build(&Checker::of(model), "", &wanted);
    (judgement.correctness, judgement.fault)
}

#[test]
fn a_model_must_meet_the_formulas_for_good_reasons() {
    let fault = |model| built(model, "a -> a", Bounds::default());
    assert_eq!(fault("a -> b -> a\nb: p").0, Correctness::Right);
    assert_eq!(fault("[[a, [b]], [b, [b]]]. [[a, []], [b, [p]]].").0, Correctness::Right);
    assert_eq!(fault("a -> a").0, Correctness::Unanswered);
    let wrong = [
        ("a -> b", "a dead end"),
        ("a -> a, b\nb -> b\nb: p\nfair p", "other fairness constraints"),
        ("a -> a\na: p", "AG p holds"),
        ("a -> a, b\nb -> b\nb: p", "AF p fails"),
        ("a -> ,", "a mistake in the text"),
    ];
    for (model, expected) in wrong {
        assert_eq!(fault(model), (Correctness::Wrong, expected.into()));
    }
    assert_eq!(
        built("-> a, b\na -> a\nb -> b\nfair p", "fair p\na -> a", Bounds::default()).1,
        "no fair path"
    );
}

#[test]
fn each_bound_is_kept_to_the_last_unit() {
    // Two states and two edges that the start reaches. Of the given one it drops an edge, and adds four things.
    let fault = |bounds| built("a -> b -> a\nb: p\nc -> c", "a -> a", bounds).1;
    let none = Bounds::default();
    let tight = Bounds {
        least_states: Some(2),
        most_states: Some(2),
        most_edges: Some(2),
        most_changes: Some(5),
    };
    assert_eq!(fault(tight), "");
    assert_eq!(fault(Bounds { least_states: Some(3), ..none }), "too few states");
    assert_eq!(fault(Bounds { most_states: Some(1), ..none }), "too many states");
    assert_eq!(fault(Bounds { most_edges: Some(1), ..none }), "too many edges");
    assert_eq!(fault(Bounds { most_changes: Some(4), ..none }), "too many changes");
}
