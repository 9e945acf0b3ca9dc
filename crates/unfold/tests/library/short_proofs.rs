use crate::{DOOR, claim, graph};
use serde_json::{Value, json};
use unfold::{Claim, Error, ProofFormat, ShortProof};

fn short(claim: &Claim) -> ShortProof {
    claim.check().unwrap().short_proof().unwrap()
}

fn as_json(claim: &Claim) -> Value {
    serde_json::from_str(&short(claim).write(ProofFormat::Json).unwrap()).unwrap()
}

fn line(state: &str, formula: &str, rule: &str, premises: &[u32]) -> Value {
    json!({"state": state, "formula": formula, "rule": rule, "premises": premises})
}

fn refusal(claim: &Claim, proof: &Value) -> (usize, String) {
    match claim.verify(proof.to_string()) {
        Err(Error::WrongLine { number, message, .. }) => (number, message),
        other => panic!("{proof}: {other:?}"),
    }
}

#[test]
fn a_short_refutation_starts_with_the_dual_and_cites_its_own_state_first() {
    let goal = "eg(neg(light))";
    let lines = [
        line("shut", goal, "EG2", &[2, 1]),
        line("ajar", goal, "EG2", &[3, 0]),
        line("shut", "neg(light)", "neg", &[]),
        line("ajar", "neg(light)", "neg", &[]),
    ];
    assert_eq!(
        as_json(&claim(DOOR, "af(light)")),
        json!({"version": 1, "holds": false, "lines": lines})
    );
}

#[test]
fn a_stored_short_proof_of_version_1_is_verified() {
    let verified =
        claim(DOOR, "AG EF light").verify(include_str!("../frozen/short-proof-v1.json")).unwrap();
    assert_eq!((verified.holds, verified.steps, verified.is_short), (true, 7, true));
}

#[test]
fn every_written_short_proof_is_verified() {
    let odd =
        "[['a \"b\"', [0]], [0, [0, 'a \"b\"']]]. [['a \"b\"', [true]], [0, ['50%', 'På']]]. 0.";
    let deep = (0..300).fold("dark".to_owned(), |inner, _| format!("!light -> EX ({inner})"));
    let doors =
        ["A[dark W light] <-> EG !dark", "E[!light R dark] | FALSE", "A[TRUE U !dark]", &deep];
    for (model, formula) in
        doors.map(|formula| (DOOR, formula)).into_iter().chain([(odd, "AG EF '50%' & ax('På')")])
    {
        let claim = claim(model, formula);
        let verified = claim.verify(short(&claim).write(ProofFormat::Json).unwrap()).unwrap();
        assert_eq!(verified.holds, claim.check().unwrap().holds(), "{formula}");
    }
}

#[test]
fn each_kind_of_wrong_line_is_named() {
    // Lines 0 to 2 are for AG, 3 to 5 for EF at shut, ajar and wide, and 6 for light.
    let claim = claim(DOOR, "AG EF light");
    for (pointer, value, wrong, words) in [
        ("/holds", json!(false), 0, "to refute"),
        ("/lines/0/state", json!("ajar"), 0, "must conclude shut ⊢ AG EF light"),
        ("/lines/1/rule", json!("EG2"), 1, "cannot conclude"),
        ("/lines/1/rule", json!("AG1"), 1, "has no U"),
        ("/lines/1/rule", json!("AG3"), 1, "no rule named"),
        ("/lines/1/rule", json!(null), 1, "no rule is given"),
        ("/lines/1/premises", json!([4, 0]), 1, "lacks the premise wide ⊢ AG EF light"),
        ("/lines/1/premises", json!([4, 0, 2, 1]), 1, "does not take the premise"),
        ("/lines/1/premises", json!([4, 0, 0]), 1, "needs the premise"),
        ("/lines/1/premises", json!([0, 4, 2]), 1, "needs the premise ajar ⊢ EF light"),
        ("/lines/1/premises", json!([3, 0, 2]), 1, "not shut ⊢ EF light"),
        ("/lines/1/premises", json!([4, 0, 7]), 1, "cites line 7"),
        ("/lines/1/premises", json!([4, 0, -1]), 1, "no line's number"),
        ("/lines/3/premises", json!([5]), 3, "no edge from it to wide"),
        ("/lines/3/premises", json!([]), 3, "needs a premise"),
        ("/lines/4/premises", json!([3]), 3, "cycle of references 3 → 4 → 3"),
        ("/lines/5/state", json!("nowhere"), 5, "no state"),
        ("/lines/5/formula", json!("ef("), 5, "cannot be read"),
        ("/lines/6/premises", json!([6]), 6, "does not take"),
    ] {
        let mut proof = as_json(&claim);
        *proof.pointer_mut(pointer).unwrap() = value;
        let (number, message) = refusal(&claim, &proof);
        assert!(number == wrong && message.contains(words), "{pointer}: {number}: {message}");
    }
    for (extra, words) in [
        (line("wide", "light", "p", &[]), "Line 6 states this already"),
        (line("shut", "light", "p", &[]), "needs light ∈ L(shut)"),
        (line("wide", "neg(light)", "neg", &[]), "needs light ∉ L(wide)"),
        (line("gone", "af(light)", "AF2", &[7]), "cycle of references 7 → 7"),
    ] {
        let mut proof = as_json(&claim);
        proof["lines"].as_array_mut().unwrap().push(extra);
        let (number, message) = refusal(&claim, &proof);
        assert!(number == 7 && message.contains(words), "{number}: {message}");
    }
}

#[test]
fn an_atom_that_the_claim_does_not_have_is_refused_in_a_line_that_nothing_cites() {
    let claim = claim(DOOR, "dark");
    let proof = json!({"holds": true, "lines": [line("shut", "dark", "p", &[]), line("gone", "alarm", "p", &[])]});
    assert!(refusal(&claim, &proof).1.contains("`alarm`"));
}

#[test]
fn a_cycle_is_refused_for_each_of_f_and_u_and_accepted_for_g_and_r() {
    let model = "[[a, [b]], [b, [a]]]. [[a, [p]], [b, [p]]]. a.";
    for (formula, rule, is_sound) in [
        ("af(q)", "AF2", false),
        ("ef(q)", "EF2", false),
        ("au(p, q)", "AU2", false),
        ("eu(p, q)", "EU2", false),
        ("ag(p)", "AG2", true),
        ("eg(p)", "EG2", true),
        ("ar(q, p)", "AR3", true),
        ("er(q, p)", "ER3", true),
    ] {
        let skipped = usize::from(rule.contains('F'));
        let lines = [
            line("a", formula, rule, &[2, 1][skipped..]),
            line("b", formula, rule, &[3, 0][skipped..]),
            line("a", "p", "p", &[]),
            line("b", "p", "p", &[]),
        ];
        let proof = json!({"holds": true, "lines": lines[..4 - 2 * skipped]});
        match is_sound {
            true => assert!(claim(model, formula).verify(proof.to_string()).is_ok(), "{formula}"),
            false => assert!(refusal(&claim(model, formula), &proof).1.contains("0 → 1 → 0")),
        }
    }
}

#[test]
fn a_short_proof_that_is_cut_or_empty_is_no_proof() {
    let claim = claim(DOOR, "ef(light)");
    let json = as_json(&claim).to_string();
    let others = [r#"{"holds":true,"lines":[]}"#, r#"{"holds":true,"lines":7}"#].map(String::from);
    for text in (0..json.len()).map(|end| json[..end].to_owned()).chain(others) {
        assert!(matches!(claim.verify(text), Err(Error::NotAProof { .. })));
    }
}

#[test]
fn the_argument_gives_each_operator_its_own_reason() {
    for (formula, reason) in [
        (
            "AG !alarm",
            "The states shut, ajar and wide are closed under successors, and each satisfies ¬alarm (ii).",
        ),
        (
            "EG !light",
            "shut and ajar satisfy ¬light (ii). By the edges shut → ajar and ajar → shut, a path",
        ),
        (
            "EF light",
            "wide satisfies light (ii). From shut and ajar, the edges shut → ajar and ajar → wide lead, without a cycle, to wide.",
        ),
        (
            "AF !dark",
            "Every edge from shut leads to a state of this claim, and these edges form no cycle. So every path comes to ajar.",
        ),
        ("A[dark U !dark]", "ajar satisfies ¬dark (ii). shut satisfies dark (iii). Every edge"),
        (
            "A[!dark R !light]",
            "shut and ajar satisfy ¬light (ii). ajar satisfies ¬dark (iii) too, which releases it.",
        ),
        ("AX !dark", "Every successor of shut satisfies ¬dark (ii)."),
        ("EX !dark", "The edge shut → ajar leads to a state that satisfies ¬dark (ii)."),
        ("light | dark", "shut satisfies dark (ii). One side is enough."),
    ] {
        let argument = short(&claim(DOOR, formula)).argument();
        assert!(argument[0].contains(reason), "{formula}: {}", argument[0]);
    }
    let dead_end = short(&claim("[[a, [b]], [b, []]]. [[a, []], [b, []]]. a.", "AF p")).argument();
    assert!(
        dead_end[0].ends_with("So every path stops at a dead end, where the rules ask no more."),
        "{dead_end:?}"
    );
}

#[test]
fn a_short_proof_too_large_for_a_format_says_so() {
    let ring = short(&claim(&graph(2000, |state| vec![(state + 1) % 2000]), "ag(p)"));
    assert!(
        matches!(ring.write(ProofFormat::Svg), Err(Error::Budget(_)))
            && ring.write(ProofFormat::Text).is_ok()
    );
    let formula = (0..150).fold("dark".to_owned(), |inner, _| format!("iff(dark, {inner})"));
    let nested = short(&claim(DOOR, &formula));
    assert!(matches!(nested.write(ProofFormat::Json), Err(Error::Budget(_))));
    assert!(nested.write(ProofFormat::Text).unwrap().len() < 200_000);
}
