//! Texts and models that are too large, and texts that are damaged.

use crate::random::program;
use crate::{messages, verdicts};
use unfold::Document;
use unfold_logic::budget::Budget;
use unfold_syntax::FrontEnd;

const SMALL: Budget = Budget { states: 500, work: 400_000, ..Budget::NATIVE };

#[test]
fn expansion_nesting_and_processes_are_bounded() {
    let doubling = |line: fn(usize) -> String| String::from_iter((1..40).map(line));
    let texts = [
        (
            format!(
                "#define M0 x\n{}init {{ M39 }}",
                doubling(|n| format!("#define M{n} M{0} M{0}\n", n - 1))
            ),
            "too much",
        ),
        (
            format!(
                "inline f0() {{ skip }}\n{}init {{ f39() }}",
                doubling(|n| format!("inline f{n}() {{ f{0}(); f{0}() }}\n", n - 1))
            ),
            "too much",
        ),
        (format!("init {{ {}1{} }}", "(".repeat(50_000), ")".repeat(50_000)), "too deeply"),
        (format!("init {{ {}1 }}", "- ".repeat(50_000)), "too deeply"),
        (format!("byte x; init {{ x{} }}", " + x".repeat(50_000)), "too deeply"),
        (format!("init {{ {}skip{} }}", "if :: ".repeat(5000), " fi".repeat(5000)), "too deeply"),
        ("int a[100000000]; init { skip }".into(), "more than"),
        ("active [300] proctype P() { skip }".into(), "At most 255"),
        ("proctype P() { false } init { do :: run P() od }".into(), "more than 255 processes"),
        ("init { d_step { do :: skip; _ = 1 od } }".into(), "has not ended"),
        ("bit b; init { atomic { do :: b = !b od } }".into(), "goes on for ever"),
    ];
    for (text, words) in texts {
        let said = messages(&Document::read(&text));
        assert!(said.contains(words), "{said}");
    }
}

#[test]
fn a_fault_near_the_start_is_found_in_a_model_of_any_size_and_the_rest_is_undecided() {
    let text = "int a, b; active proctype A() { do :: a++ od } active proctype B() { do :: b++; assert(a + b != 9) od }
        ltl early { [] (a < 5) } ltl late { [] (a >= 0) } ltl fair { <> (b == 1) }";
    let found = SMALL.run(|| verdicts(text, &Document::read(text)));
    assert_eq!(
        Vec::from_iter(found.iter().map(|own| own.1)),
        [Some(false), None, Some(false), None, None]
    );
    let hints = SMALL.run(|| {
        Document::read(text)
            .claims()
            .iter()
            .flat_map(|own| own.check())
            .filter_map(|own| own.fairness_hint())
            .count()
    });
    assert_eq!(hints, 0, "nothing is known to hold with fairness");
    let steps = SMALL
        .run(|| Document::read(text).claims()[0].check().unwrap().trace().unwrap().steps.len());
    assert_eq!(steps, 11);
}

#[test]
fn a_damaged_text_is_read_without_a_panic_and_its_diagnostics_point_into_it() {
    let strays = [
        "#if",
        "\n#endif\n",
        "\n#define x(",
        "##",
        "\\\n",
        "/*",
        "\"",
        "'",
        "{",
        ")",
        "::",
        "é",
        "ltl",
        "unless",
        "inline",
        "@",
        "0",
        "typedef",
        "mtype",
    ];
    let mut accepted = 0;
    for seed in 0..1500 {
        let (whole, mut rng) = (program(seed), fastrand::Rng::with_seed(seed));
        let mut words = Vec::from_iter(whole.split_inclusive([' ', '(', '[', '\n']));
        for _ in 0..rng.u8(1..3) {
            let (at, other) = (rng.usize(..words.len()), words[rng.usize(..words.len())]);
            match rng.u8(..4) {
                0 => words[at] = "",
                1 => words[at] = other,
                2 => words.insert(at, strays[rng.usize(..strays.len())]),
                _ => words.truncate(at.max(words.len().saturating_sub(40)) + 1),
            }
        }
        let text = words.concat();
        let document = SMALL.run(|| Document::read(&text));
        assert!(
            document.problems().iter().all(|own| text.get(own.diagnostic.span.clone()).is_some()),
            "{text}"
        );
        SMALL.run(|| {
            document
                .claims()
                .iter()
                .flat_map(|claim| claim.check())
                .for_each(|verdict| drop(verdict.reason()))
        });
        let file = unfold_promela::PromelaFile::read(text.clone(), &Default::default());
        file.look_up(None, rng.usize(..text.len()))
            .inspect(|found| assert!(text.get(found.span.clone()).is_some()));
        accepted += usize::from(!document.has_errors());
    }
    assert!((50..1000).contains(&accepted), "{accepted}");
}

#[test]
fn a_safety_claim_is_lost_as_early_as_can_be_in_a_model_of_any_size() {
    let reason = |most: &str, claim: &str| {
        let text = format!(
            "bit x; int n; init {{ if :: x = 1; do :: n < {most} -> n++ :: else -> break od :: n++; n++; x = 1 fi }}
            ltl {{ {claim} }}"
        );
        SMALL.run(|| Document::read(&text).claims()[2].check().unwrap().reason())
    };
    assert_eq!(reason("50", "[] !x"), "At step 1, x holds.");
    assert_eq!(reason("1000000", "[] !x"), "At step 1, x holds.");
}
