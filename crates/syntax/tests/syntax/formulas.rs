use crate::formula;
use crate::random::{self, NAMES, seeds};
use unfold_logic::{Notation, Word};
use unfold_syntax::read_word;

fn assert_alike(spellings: &[&str]) {
    for spelling in spellings {
        assert_eq!(formula(spelling).to_string(), spellings[0], "{spelling}");
    }
}

#[test]
fn every_spelling_of_a_connective_means_the_same() {
    assert_alike(&["⊤", "true", "TRUE"]);
    assert_alike(&["⊥", "false", "FALSE"]);
    assert_alike(&["¬p", "neg(p)", "not(p)", "\\+p", "\\+(p)", "!p", "~p"]);
    assert_alike(&[
        "p ∧ q ∧ r",
        "and(p, q, r)",
        "and(and(p, q), r)",
        "p & q && r",
        "p /\\ q /\\ r",
    ]);
    assert_alike(&["p ∨ q ∨ r", "or(p, q, r)", "p | q || r", "p \\/ q \\/ r"]);
    assert_alike(&["p → q", "imp(p, q)", "p->q", "p => q"]);
    assert_alike(&["p ↔ q", "iff(p, q)", "p<->q", "p <=> q"]);
}

#[test]
fn every_spelling_of_a_ctl_operator_means_the_same() {
    assert_alike(&[
        "AG EF p",
        "ag(ef(p))",
        "A G E F p",
        "AGEF p",
        "AG(ef(p))",
        "A[] E<> p",
        "A(G E[F p])",
    ]);
    assert_alike(&["AX EX AF EG p", "ax(ex(af(eg(p))))"]);
    assert_alike(&["A[p U q]", "au(p, q)", "A(p U q)", "A [p U q]"]);
    assert_alike(&["E[p W q]", "ew(p, q)", "E(p W q)"]);
    assert_alike(&["A[p R q]", "ar(p, q)", "A[p V q]"]);
    assert_alike(&["E[E[p U q] R A[p W q]]", "er(eu(p, q), aw(p, q))"]);
}

#[test]
fn every_spelling_of_an_ltl_operator_means_the_same() {
    assert_alike(&["X F G p", "XFG p", "○◇□p", "X <> [] p", "X<>[]p"]);
    assert_alike(&["Y p", "X⁻¹ p", "X⁻¹p", "○⁻¹p", "●p", "X^-1 p", "○^-1 p"]);
    assert_alike(&["O p", "F⁻¹ p", "◇⁻¹p", "◆p", "F^-1 p", "<>^-1 p"]);
    assert_alike(&["H p", "G⁻¹ p", "□⁻¹p", "■p", "G^-1 p", "[]^-1 p"]);
    assert_alike(&["G O Z p", "GF⁻¹Z p"]);
}

#[test]
fn operators_bind_as_the_table_says() {
    for (loose, bracketed) in [
        ("!p S q U r & s | t -> u <-> v", "((((((!p) S q) U r) & s) | t) -> u) <-> v"),
        ("v <-> u -> t | s & r U q S X p", "v <-> (u -> (t | (s & (r U (q S (X p))))))"),
        ("p -> q -> r", "p -> (q -> r)"),
        ("p U q W r R s", "p U (q W (r R s))"),
        ("p S q T r", "p S (q T r)"),
        ("p <-> q <-> r", "(p <-> q) <-> r"),
        ("A[p & q U r <-> s]", "au(and(p, q), iff(r, s))"),
        ("AG p -> q", "imp(ag(p), q)"),
    ] {
        assert_eq!(formula(loose), formula(bracketed), "{loose}");
    }
}

#[test]
fn small_letters_are_atoms_unless_a_bracket_follows() {
    assert_alike(&[
        "E[a U e] ∧ AG (f ∨ g ∨ u ∨ ag ∨ and)",
        "and(E[a U e], ag(or(f, g, u, ag, and)))",
    ]);
}

#[test]
fn a_printed_formula_reads_back_in_every_notation() {
    for mut rng in seeds(600) {
        let ctl = rng.bool();
        let original = random::formula(&mut rng, NAMES, ctl, 4);
        for notation in [Notation::Math, Notation::Ascii, Notation::Term] {
            let text = original.spelled(notation);
            assert_eq!(formula(&text), original, "{text}");
        }
    }
}

#[test]
fn a_printed_word_reads_back() {
    for mut rng in seeds(200) {
        let mut letters = || random::rows(&mut rng, NAMES).into_iter().map(|row| row.2);
        let word = Word { stem: letters().skip(1).collect(), cycle: letters().collect() };
        assert_eq!(read_word(&word.to_string()).value, Some(word));
    }
}
