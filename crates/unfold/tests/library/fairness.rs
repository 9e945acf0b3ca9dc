//! Fairness, from a file's text to its explanation.

use unfold::{Document, Notation, Options, ProofFormat, Verdict};

const CHANNEL: &str = "send -> lost, got\nlost -> send\ngot -> send\nsend: busy\nlost: busy\n";

fn check(file: &str) -> Verdict {
    let document = Document::read(file);
    document
        .claims()
        .first()
        .unwrap_or_else(|| panic!("{:?}", document.problems()))
        .check()
        .unwrap()
}

fn offered(file: &str) -> Option<Vec<String>> {
    Some(
        check(file)
            .missing_fairness()?
            .constraints
            .iter()
            .map(|it| it.spelled(Notation::Ascii))
            .collect(),
    )
}

#[test]
fn constraints_can_be_switched_off() {
    for formula in ["AF got", "F got"] {
        let file = format!("{CHANNEL}fair !busy\ncheck {formula}");
        let mut options = Options::default();
        options.ignore_fairness = true;
        assert!(
            check(&file).holds()
                && !Document::read_with(file, options).claims()[0].check().unwrap().holds()
        );
    }
}

#[test]
fn a_lasso_says_where_it_meets_each_constraint_and_an_unfair_loop_which_it_misses() {
    for formula in ["AF AG busy", "F G busy"] {
        let reason = check(&format!("{CHANNEL}fair lost\nfair got\ncheck {formula}")).reason();
        assert!(
            reason.ends_with(
                "The counterexample is fair: its loop meets C₁ (lost) at lost and C₂ (got) at got."
            ),
            "{reason}"
        );
    }
    let verdict = check(&format!("{CHANNEL}fair busy\nfair got\ncheck AF !busy"));
    assert_eq!(
        verdict.claim().english().unwrap(),
        "Every fair path reaches a state where busy does not hold."
    );
    assert_eq!(
        verdict.reason(),
        "Every fair path from send comes to got, where busy does not hold: staying among send and lost never meets C₂ (got)."
    );
}

#[test]
fn a_constraint_is_offered_only_if_it_makes_the_formula_hold_and_hides_nothing() {
    for formula in ["AG (busy -> AF got)", "G F got"] {
        assert_eq!(offered(&format!("{CHANNEL}check {formula}")).unwrap(), ["!busy"]);
    }
    let explanation =
        check(&format!("{CHANNEL}check AF got")).missing_fairness().unwrap().explanation();
    assert!(
        explanation.starts_with("The loop passes by the way out send → got for ever."),
        "{explanation}"
    );
    assert_eq!(offered("a -> a, b\nb -> b, c\nc -> c\ncheck AF c").unwrap(), ["!a", "!b"]);
    // A safety property, a goal that no way out leads to, and a trap that fairness would only hide.
    for file in [
        format!("{CHANNEL}check G !lost"),
        format!("{CHANNEL}check AF nowhere"),
        "a -> a, b, trap\nb -> a\ntrap -> trap\nb: p\ncheck AF p".into(),
    ] {
        assert_eq!(offered(&file), None, "{file}");
    }
}

#[test]
fn without_a_fair_path_everything_holds_with_a_warning_and_nothing_can_be_refuted() {
    for formula in ["false", "EX true", "F false"] {
        let document = Document::read(&format!("a -> b -> b\nfair a\ncheck {formula}"));
        assert!(
            document.problems()[0].diagnostic.message.starts_with("No fair path starts at `a`")
        );
        let verdict = document.claims()[0].check().unwrap();
        assert!(verdict.holds() && verdict.path().is_none(), "{formula}");
        assert_eq!(verdict.reason(), "No fair path starts at a, so every formula holds there.");
    }
    let forged = r#"{"holds": false, "proof": {"state": "a", "visited": [], "formula": "a", "rule": "unfair", "premises": []}}"#;
    let refusal = check("a -> b -> b\nfair a\ncheck !a").claim().verify(forged).unwrap_err();
    assert!(refusal.to_string().contains("no formula can be refuted there"), "{refusal}");
}

#[test]
fn a_dead_end_is_no_error_for_ltl_under_fairness() {
    assert!(check("a -> a, b\nfair true\ncheck G a").holds());
}

#[test]
fn a_proof_with_a_constraint_miscounted_is_refused() {
    let verdict = check(&format!("{CHANNEL}fair lost\nfair got\ncheck EG true"));
    let json = verdict.proof().unwrap().write(ProofFormat::Json, None).unwrap();
    assert!(verdict.claim().verify(json.clone()).unwrap().holds);
    for (right, wrong) in [
        ("\"met\":1", "\"met\":2"),
        ("\"met\":2", "\"met\":3"),
        ("fair-EG", "EG2"),
        ("fair-loop", "EG1"),
    ] {
        assert!(
            json.contains(right) && verdict.claim().verify(json.replace(right, wrong)).is_err(),
            "{wrong}"
        );
    }
}

/// These were written by the first release with arrows, and are never edited.
#[test]
fn frozen_files_and_proofs_still_verify() {
    let document = Document::read(include_str!("../frozen/arrows-v1.txt"));
    assert_eq!(document.problems(), []);
    let verdicts: Vec<bool> =
        document.claims().iter().map(|claim| claim.check().unwrap().holds()).collect();
    assert_eq!(verdicts, [true, false]);
    for proof in [
        include_str!("../frozen/fair-proof-v1.json"),
        include_str!("../frozen/fair-short-proof-v1.json"),
    ] {
        assert!(document.claims()[0].verify(proof).unwrap().holds);
    }
}
