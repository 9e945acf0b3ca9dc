//! Models with several initial states.

use unfold::{Document, ProofFormat, Verdict};

const TWO: &str = "-> a, b, c\na -> a\nb -> b\nc -> a\na: p\nc: p\n";

fn check(formula: &str) -> Verdict {
    Document::read(&format!("{TWO}check {formula}")).claims()[0].check().unwrap()
}

#[test]
fn a_formula_and_its_negation_can_both_fail_and_that_is_explained() {
    for formula in ["AG p", "G p"] {
        let (verdict, negation) = (check(formula), check(&format!("!{formula}")));
        assert_eq!(
            (verdict.holds(), verdict.state(), negation.holds(), negation.state()),
            (false, 1, false, 0)
        );
        assert_eq!(
            verdict.other_initial_states().unwrap(),
            "The formula holds at a and c, so its negation fails too. A model satisfies a formula only if every initial state does: b refutes the formula, and a or c its negation."
        );
        assert!(verdict.claim().at(2).check().unwrap().holds());
    }
    assert_eq!(
        check("AX c").other_initial_states().unwrap(),
        "The formula also fails at the other initial states, b and c."
    );
    assert_eq!(
        check("X !c").other_initial_states().unwrap(),
        "The formula also holds at the other initial states, b and c."
    );
}

#[test]
fn a_short_proof_covers_them_all_and_a_tree_is_said_to_cover_one() {
    let verdict = check("AX !c");
    let verify =
        |json: String| verdict.claim().verify(json).map(|it| (it.holds, it.state, it.is_whole));
    assert_eq!(
        verify(verdict.short_proof().unwrap().write(ProofFormat::Json).unwrap()),
        Ok((true, 0, true))
    );
    let at_b = verdict.claim().at(1).check().unwrap();
    assert_eq!(
        verify(at_b.proof().unwrap().write(ProofFormat::Json, None).unwrap()),
        Ok((true, 1, false))
    );
    assert_eq!(
        verify(at_b.short_proof().unwrap().write(ProofFormat::Json).unwrap()),
        Ok((true, 1, false))
    );

    let refuted = check("p");
    let verified = refuted
        .claim()
        .verify(refuted.proof().unwrap().write(ProofFormat::Json, None).unwrap())
        .unwrap();
    assert_eq!((verified.holds, verified.state, verified.is_whole), (false, 1, true));
}
