//! Fairness, from a file's text to its explanation.

use unfold::{Document, Options, ProofFormat, Verdict};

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
    Some(check(file).fairness_hint()?.constraints())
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
                "The counterexample is fair: its loop meets C₁ (lost) at lost and meets C₂ (got) at got."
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
        "Every fair path from send comes to got, where busy does not hold. Staying among send and lost is not fair: it never meets C₂ (got)."
    );
}

#[test]
fn the_hint_offers_edges_weak_before_strong_or_says_that_nothing_helps() {
    for formula in ["AG (busy -> AF got)", "G F got", "A F got | E G false"] {
        assert_eq!(offered(&format!("{CHANNEL}check {formula}")).unwrap(), ["strong send -> got"]);
    }
    assert_eq!(
        check(&format!("{CHANNEL}check AF got")).fairness_hint().unwrap().explanation(),
        "The loop passes by the way out send → got for ever. If that cannot really happen, assume “fair strong send -> got”. \
         Then the formula holds. Weak fairness of send → got is not enough, since it is not enabled all the time."
    );
    let chain = "a -> a, b\nb -> b, c\nc -> c\ncheck AF c";
    assert_eq!(offered(chain).unwrap(), ["weak a -> b", "weak b -> c"]);
    assert_eq!(
        offered("a <-> b\na -> c\nb -> c\nc -> c\ncheck F c").unwrap(),
        ["weak a -> c, b -> c"]
    );
    for file in [
        format!("{CHANNEL}check AF nowhere"),
        format!("{CHANNEL}check EF AF nowhere"),
        "a -> a, b, trap\nb -> a\ntrap -> trap\nb: p\ncheck AF p".into(),
    ] {
        let hint = check(&file).fairness_hint().unwrap();
        assert!(
            hint.constraints().is_empty() && hint.explanation().contains("the model is wrong"),
            "{file}"
        );
        assert!(check(&file).missing_fairness().is_none());
    }
    // A safety property, and a dead end that any constraint would hide.
    for file in [format!("{CHANNEL}check G !lost"), "a -> a, b\ncheck AF b".into()] {
        assert_eq!(offered(&file), None, "{file}");
    }
}

#[test]
fn a_program_is_offered_the_processes_that_must_run() {
    let program = "MODULE main VAR a : process flip; b : process flip; LTLSPEC G F a.x\n\
                   MODULE flip VAR x : boolean; ASSIGN next(x) := !x;\n";
    assert_eq!(offered(program).unwrap(), ["a.running"]);
    assert!(check(&program.replace("LTLSPEC", "FAIRNESS a.running LTLSPEC")).holds());
    let hint = check(&program.replace("G F a.x", "G F (a.x & b.x)")).fairness_hint().unwrap();
    assert!(
        hint.constraints().is_empty() && hint.explanation().contains("every process keeps running")
    );
}

const TRAP: &str =
    "-> a\na -> b -> c\nc -> b, trap\ntrap -> trap\na: p, q\nb: p\nc: p, q\nfair q\ncheck ";

#[test]
fn a_state_without_a_fair_path_is_said_not_to_count() {
    assert_eq!(
        check(&format!("{TRAP}AG (q -> AX p)")).reason(),
        "Of the states that a can reach on a fair path, those where q holds are a and c, and at each of them, \
         p holds in every next state with a fair path. trap does not count, since no fair path starts there. \
         Staying at trap is not fair: it never meets C₁ (q)."
    );
    assert_eq!(
        check(&format!("{TRAP}AG EF q")).claim().english().unwrap(),
        "In every state that a fair path reaches, some fair path from there reaches a state where q holds."
    );
    assert_eq!(
        check("a -> b\ncheck AG EX true").reason(),
        "After a → b, b is a dead end, so there is no next state. The path alone is only part of the reason."
    );
}

#[test]
fn weak_fairness_allows_the_loop_that_enables_an_action_now_and_then() {
    let file = |strength| format!("{CHANNEL}fair {strength} send -> got\ncheck AF got");
    assert!(check(&file("weak")).reason().ends_with(
        "The counterexample is fair: its loop does not enable C₁ (weak send → got) at lost. C₁ is enabled at send, \
         but never taken. Strong fairness would forbid that."
    ));
    assert_eq!(
        check(&file("strong")).reason(),
        "Every fair path from send comes to got, where got holds. Staying among send and lost never takes \
         C₁ (strong send → got), which is enabled at send. So a fair path that stays there must stop coming to send. \
         No other loop is left."
    );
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

#[test]
fn exports_mark_an_actions_edges_and_say_it_in_smv() {
    use unfold::export::Format;
    let document = Document::read(&format!(
        "{CHANNEL}fair strong send -> got\nfair F G busy -> G F lost\ncheck F got\ncheck AF got"
    ));
    for (format, parts) in [
        (Format::Dot, &[r#""send" -> "got" [label="C₁"]"#, "C₁: strong send → got"][..]),
        (Format::Svg, &[">C₁<", "C₁: strong send → got"]),
        (Format::Tikz, &["strong send"]),
        (
            Format::Smv,
            &[
                "COMPASSION (state in {send}, (before = send & state in {s_got}))",
                "FAIRNESS !(state in {send, lost}) | state in {lost}",
                "Left out: NuSMV applies COMPASSION to LTL only.",
            ],
        ),
    ] {
        let text = document.export(format).unwrap();
        assert!(parts.iter().all(|part| text.contains(part)), "{text}");
    }
}

/// These were written by the first release with strong fairness, and are never edited.
#[test]
fn frozen_files_and_proofs_with_strong_constraints_still_verify() {
    let document = Document::read(include_str!("../frozen/strong-v1.txt"));
    assert_eq!(document.problems(), []);
    let verdicts = document.claims().iter().map(|claim| claim.check().unwrap().holds());
    assert_eq!(Vec::from_iter(verdicts), [true, false]);
    let tree = include_str!("../frozen/strong-proof-v1.json");
    for proof in [tree, include_str!("../frozen/strong-short-proof-v1.json")] {
        assert!(document.claims()[0].verify(proof).unwrap().holds);
        let weaker = Document::read(
            &document.text(unfold::Source::File).replace("strong send", "weak send"),
        );
        assert!(weaker.claims()[0].verify(proof).is_err());
    }
}
