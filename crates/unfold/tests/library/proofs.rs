use crate::{DOOR, claim, graph};
use serde_json::{Value, json};
use unfold::{Claim, Error, ProofFormat};

fn written(claim: &Claim, format: ProofFormat, depth: Option<u32>) -> Result<String, Error> {
    claim.check().unwrap().proof().unwrap().write(format, depth)
}

fn proof(claim: &Claim) -> Value {
    serde_json::from_str(&written(claim, ProofFormat::Json, None).unwrap()).unwrap()
}

#[test]
fn a_refutation_is_a_proof_of_the_dual() {
    let leaf = json!({"state": "ajar", "visited": [], "formula": "neg(dark)", "rule": "neg", "premises": []});
    let stop = json!({"state": "ajar", "visited": ["shut"], "formula": "ef(neg(dark))", "rule": "EF1", "premises": [leaf]});
    let root = json!({"state": "shut", "visited": [], "formula": "ef(neg(dark))", "rule": "EF2", "premises": [stop]});
    assert_eq!(
        proof(&claim(DOOR, "ag(dark)")),
        json!({"version": 1, "holds": false, "proof": root})
    );
}

#[test]
fn every_printed_proof_is_verified() {
    let odd =
        "[['a \"b\"', [0]], [0, [0, 'a \"b\"']]]. [['a \"b\"', [true]], [0, ['50%', 'På']]]. 0.";
    let doors = [
        "AG EF light",
        "A[dark W light] <-> EG !dark",
        "E[!light R dark] | FALSE",
        "and(dark, ex(TRUE), af(light))",
    ];
    let cases = doors
        .map(|formula| (DOOR, formula))
        .into_iter()
        .chain([(odd, "ef(true) & TRUE & '50%' & ax('På')")]);
    for (model, formula) in cases {
        let claim = claim(model, formula);
        let verified = claim.verify(written(&claim, ProofFormat::Json, None).unwrap()).unwrap();
        assert_eq!(verified.holds, claim.check().unwrap().holds(), "{formula}");
    }
}

#[test]
fn a_stored_proof_of_version_1_is_verified() {
    assert_eq!(
        claim(DOOR, "ef(light)").verify(include_str!("../frozen/proof-v1.json")).unwrap().steps,
        4
    );
}

#[test]
fn a_stored_proof_may_have_an_atom_without_the_quotes_that_it_is_printed_in() {
    let claim = claim("[[s, [s]]]. [[s, [a, b, 1]]]. s.", "ef(and(1, or(neg('aUb'), neg('𝑎'))))");
    let stored = written(&claim, ProofFormat::Json, None).unwrap().replace('\'', "");
    assert!(stored.contains("neg(aUb)") && claim.verify(stored).unwrap().holds);
}

#[test]
fn verification_names_the_first_wrong_step() {
    let claim = claim(DOOR, "ef(light)");
    let second = "/proof/premises/0";
    for (pointer, value, wrong, words) in [
        ("/holds".to_owned(), json!(false), 1, "to refute"),
        ("/proof/state".into(), json!("ajar"), 1, "must conclude shut ⊢ EF light"),
        ("/proof/visited".into(), json!(["wide"]), 1, "must conclude"),
        (format!("{second}/rule"), json!("EF1"), 2, "needs the premise ajar ⊢ light"),
        (format!("{second}/rule"), json!("EF3"), 2, "no rule named"),
        (format!("{second}/rule"), json!(null), 2, "still open"),
        (format!("{second}/premises"), json!([]), 2, "needs a premise"),
        (format!("{second}/visited"), json!([]), 1, "needs the premise ajar ⊢_[shut]"),
        (format!("{second}/state"), json!("wide"), 1, "no edge"),
        (format!("{second}/state"), json!("nowhere"), 2, "no state"),
        (format!("{second}/formula"), json!("ef("), 2, "cannot be read"),
    ] {
        let mut proof = proof(&claim);
        *proof.pointer_mut(&pointer).unwrap() = value;
        match claim.verify(proof.to_string()) {
            Err(Error::WrongStep { step, message, .. }) => {
                assert!(step == wrong && message.contains(words), "{step}: {message}")
            }
            other => panic!("{pointer}: {other:?}"),
        }
    }
}

#[test]
fn text_that_is_no_proof_is_refused_wherever_it_is_cut() {
    let claim = claim(DOOR, "ef(light)");
    let json = proof(&claim).to_string();
    let deep = format!(r#"{{"holds":true,"proof":{}"#, r#"{"premises":["#.repeat(100_000));
    let others = [
        format!("{json}x"),
        "[]".into(),
        "{}".into(),
        json.replace("\"version\":1", "\"version\":2"),
        deep,
    ];
    for text in (0..json.len()).map(|end| json[..end].to_owned()).chain(others) {
        assert!(matches!(claim.verify(text), Err(Error::NotAProof { .. })));
    }
}

#[test]
fn a_proof_a_thousand_steps_deep_is_printed_and_verified() {
    let claim = claim(&graph(1002, |state| vec![(state + 1) % 1002]), "ef(q)");
    assert_eq!(
        claim.verify(written(&claim, ProofFormat::Json, None).unwrap()).unwrap().steps,
        1003
    );
}

#[test]
fn a_proof_too_large_to_print_says_how_much_of_it_fits() {
    let claim = claim(&graph(30, |_| (0..30).collect()), "ag(p)");
    for format in [ProofFormat::Json, ProofFormat::Svg] {
        let Err(Error::ProofTooLarge { fits: Some(depth), .. }) = written(&claim, format, None)
        else {
            panic!()
        };
        assert!(depth >= 2 && written(&claim, format, Some(depth)).is_ok());
    }
    let top = written(&claim, ProofFormat::Json, Some(1)).unwrap();
    assert!(matches!(claim.verify(top), Err(Error::WrongStep { step: 4, .. })));
}

#[test]
fn nested_iff_does_not_blow_up() {
    let formula = (0..150).fold("dark".to_owned(), |inner, _| format!("iff(dark, {inner})"));
    let claim = claim(DOOR, &formula);
    assert!(claim.check().unwrap().holds());
    assert!(written(&claim, ProofFormat::Text, Some(3)).unwrap().len() < 30_000);
    assert!(matches!(
        written(&claim, ProofFormat::Json, None),
        Err(Error::ProofTooLarge { fits: None, .. })
    ));
}

#[test]
fn a_flat_conjunction_of_ten_thousand_atoms_is_checked_and_opened() {
    let formula = (0..10_000).map(|i| format!("!a{i}")).collect::<Vec<_>>().join(" & ");
    let verdict = claim(DOOR, &formula).check().unwrap();
    assert!(verdict.holds() && verdict.vacuity().is_none());
    assert_eq!(
        verdict.proof().unwrap().root().unwrap().premises().unwrap()[1].to_string(),
        "shut ⊢ ¬a9999"
    );
}
