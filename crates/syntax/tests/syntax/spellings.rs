//! Formulas as other tools and papers write them. The expected readings are model-labelled.

use crate::random::{self, pick, seeds};
use crate::{file, formula};
use unfold_logic::{Formula, Model, Notation};
use unfold_syntax::{Diagnostic, Edit, File, lab_file, read_formula};

fn labelled(atoms: &[&str]) -> Model {
    Model::from_rows([("s".into(), vec![0], atoms.iter().map(|&atom| atom.to_owned()).collect())])
}

fn abc() -> Model {
    labelled(&["a", "b", "c"])
}

fn said(diagnostics: &[Diagnostic]) -> String {
    let said = |it: &Diagnostic| format!("{} {}\n", it.message, it.hint.as_deref().unwrap_or(""));
    diagnostics.iter().map(said).collect()
}

/// Holds each line of `table` against the reader. Its columns, between ` :: `, are a text, what it
/// means or `error`, and what a diagnostic must mention. Without the last there must be none.
fn check(model: Option<&Model>, table: &str) {
    let mut failures = String::new();
    for line in table.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let columns: Vec<&str> = line.split(" :: ").collect();
        let reading = read_formula(columns[0], model);
        let said = said(&reading.diagnostics);
        let meant = (columns[1] != "error").then(|| formula(columns[1]));
        if reading.value != meant || !columns.get(2).map_or(said.is_empty(), |it| said.contains(it))
        {
            failures +=
                &format!("{line}\n  {:?}\n  {said}\n", reading.value.map(|it| it.to_string()));
        }
    }
    assert!(failures.is_empty(), "{failures}");
}

#[test]
fn glued_operators_are_split_where_that_is_evident() {
    check(
        None,
        "
        Ga -> Fb :: G a -> F b
        GFa :: G F a
        F(a & X(!a & Gb)) :: F(a & X(!a & G b))
        XXp0 | Fp_1 | Gφ | Xtrue :: X X p0 | F p_1 | G φ | X true
        G(b -> Oa & Hc) :: G(b -> O a & H c)
        aUb :: a U b
        G(aWXb) :: G(a W X b)
        aU(bRc) :: a U (b R c)
        (a)Ub & aU!b :: (a U b) & (a U !b)
        (a)UX(b) :: a U X b
        GFready :: G F ready
        AGEFp :: AG EF p
        E[reqUack] :: E[req U ack]
        G(req -> Fgrant) :: G(req -> F grant) :: `Fgrant` is read as `F grant`
        G(req -> Fack) :: G(req -> 'Fack') :: `F ack`
        reqUack :: reqUack :: `req U ack`
        GP :: 'GP' :: `G P`
        G(Req -> F Grant) :: G('Req' -> F 'Grant')
        G(Fail -> F done) :: G('Fail' -> F done)
        Open U isUp & On | doorWide :: ('Open' U isUp) & 'On' | doorWide
        'Ga' | 'aUb' :: 'Ga' | 'aUb'
        ef(Fa) :: EF 'Fa' :: `Fa` is read as one atom
    ",
    );
    check(
        Some(&labelled(&["a", "b", "Fa", "dayLight", "req", "ack"])),
        "
        AGa :: AG a
        E(aUb) :: E[a U b]
        A[reqUack] :: A[req U ack]
        EFdayLight :: EF dayLight
        Fa & GFa :: 'Fa' & G 'Fa'
        AGz :: 'AGz' :: labels no state
        ef(aUb) :: EF 'aUb' :: `a U b`
    ",
    );
}

#[test]
fn one_and_zero_are_constants_only_without_a_model() {
    check(
        None,
        "
        1 U a :: true U a
        a W 0 :: a W false
        '1' U a :: '1' U a
        G(1 -> F 2) :: G('1' -> F 2) :: `true`
        T U a :: 'T' U a :: `true`
        a W ff :: a W ff :: `false`
    ",
    );
    check(
        Some(&labelled(&["a", "0"])),
        "
        EF 0 :: EF '0'
        E[1 U a] :: E['1' U a] :: `true`
    ",
    );
}

#[test]
fn typefaces_and_bars_are_taken_off() {
    check(
        None,
        "
        𝐆a → 𝐅𝐆b :: G a -> F G b
        𝑎 U 𝑏 :: a U b
        𝐆(𝑟𝑒𝑞 → 𝐅𝑎𝑐𝑘) :: G(req -> F ack)
        𝑟𝑒𝑞𝒰𝑎𝑐𝑘 :: req U ack
        ℱ ℎ ℛ 𝜑 :: F h R φ
        𝖠𝖦 𝖤𝖥 𝑝 :: AG EF p
        𝐭𝐫𝐮𝐞 𝐔 𝑝 :: true U p
        a̅̊ :: !å
        □(a → (b R c̅)) :: G(a -> (b R !c))
        Gā | p̄1 | r̅e̅q̅ :: G !a | !p1 | !req
        māte :: māte
    ",
    );
    check(Some(&labelled(&["a", "𝑏", "ē"])), "𝐀𝐆(𝑎 ∧ 𝑏 ∧ ē ∧ a̅) :: AG(a & '𝑏' & 'ē' & !a)");
}

#[test]
fn words_are_operators_where_an_atom_could_not_stand() {
    check(
        None,
        "
        always (a implies eventually b) :: G(a -> F b)
        not a and b or c :: (!a & b) | c
        NOT a AND (b OR c) :: !a & (b | c)
        Always Eventually a Iff Next b :: G F a <-> X b
        a until b :: a U b
        a and (b or not(c)) :: a & (b | !c)
        never (a and b) :: G !(a & b)
        a weak until b :: a W b
        a if and only if b :: a <-> b
        historically (a since once b) :: H(a S O b)
        eventually! a :: F a
        always !a :: G !a
        implies(a, AND(a, b, c)) :: a -> a & b & c
        until(a, b) :: a U b
        always U until :: 'always' U 'until'
        always until next :: 'always' U 'next'
        not T S and :: !'T' S 'and' :: `true`
        G M & F xor :: G 'M' & F 'xor'
        LTLSPEC G a; :: G a
        ltl safe { [] (a -> <> b) } :: G(a -> F b)
    ",
    );
    check(
        Some(&abc()),
        "
        A[] not a :: AG !a
        AG (a or b) :: AG (a | b)
        A[] (a imply b) :: AG (a -> b)
        A[a until b] :: A[a U b]
        AU(a,b) | EW(a, b) :: A[a U b] | E[a W b]
        E [ F \"a\" ] :: EF a
        EF always :: EF 'always' :: only where it has its operands
    ",
    );
}

#[test]
fn signs_of_other_tools_are_read() {
    check(
        None,
        "
        ([]<>a <==> []<>b) ==> c :: (G F a <-> G F b) -> c
        G(b -> ⊙a) :: G(b -> Y a)
        F(⊡a & ⟐b) :: F(H a & O b)
        ∀□∃◇a :: AG EF a
        ∀(a U b) ∧ ∃○a :: A[a U b] & EX a
        (a ⊃ b) ≡ (a * b + c) :: (a -> b) <-> (a & b | c)
        ♦a :: F a :: read as eventually
        [](a -> ()b) :: G(a -> X b)
    ",
    );
}

#[test]
fn latex_source_is_read() {
    check(
        None,
        r"
        \Box\Diamond a :: G F a
        $\mathbf{G}(a \rightarrow \mathbf{F} b)$ :: G(a -> F b)
        \lnot a \land \bigcirc b :: !a & X b
        \(\square\left(a \to \lozenge\, b\right)\) :: G(a -> F b)
        \[ a \mathbin{\mathcal{U}} b \] :: a U b
        a\,{\cal U}\;\top :: a U true
        a~\mathsf{U}~b :: a U b
        \mathsf{G}~a :: G a
        ~a \land ~b :: !a & !b
        $G ~a$ :: G !a :: read as negation
        \operatorname{G} \overline{a \vee b} \wedge \bar c :: G !(a | b) & !c
        \mathbf{AF}\mathbf{AG} a :: AF AG a
        \forall\square\,\exists\lozenge a :: AG EF a
        \mathsf{A}\left[a \mathrel{\mathsf{U}} b\right] :: A[a U b]
        \G{\mathit{req}_1 \implies \F{\text{door\_open}}} :: G(req_1 -> F door_open)
        \neg p_{1} \iff \varphi_2 :: !p_1 <-> φ_2
        \Diamond_{[0,1]} a \lor \mathbf{F}_{\leq 1}\, b :: (a | X a) | (b | X b)
        \mathbf{F}^{-1} a \text{ and } \mathsf{X}^2 b :: O a & X X b
        a \mathbin{\mathcal{U}_{[0,1]}} \mathit{Grant} :: 'Grant' | a & X 'Grant'
        \Box \unheard a :: error :: `\unheard`
        \mathbf{G a :: error :: never closed
        $$ :: error :: no formula
    ",
    );
    check(Some(&labelled(&["p1"])), r"\Box p_{1} :: G p1");
}

#[test]
fn derived_operators_are_written_out() {
    check(
        None,
        "
        G(a xor b) :: G !(a <-> b)
        a ⊕ b & c :: !(a <-> b & c)
        xor(a, b) :: !(a <-> b)
        a M b :: b U (a & b)
        E[a & c M b] :: E[b U (a & c & b)]
        a ~> b :: G(a -> F b)
        a leads to b | c :: G(a -> F(b | c))
        EF a & (a ~> b) :: EF a & AG(a -> AF b)
        A(a ~> b) :: AG(a -> AF b)
        E(a ~> b) :: E G (a -> F b) :: CTL*
        a --> b :: G(a -> F b) :: leads to
        [](a --> <>b) :: G(a -> F b) :: implies
    ",
    );
    check(Some(&abc()), "a and b --> c :: AG(a & b -> AF c) :: leads to");
}

#[test]
fn bounded_operators_are_written_out() {
    check(
        None,
        "
        X[3] a :: X X X a
        X^2 a & X²b & X[!] c :: X X a & X X b & X c
        F[0:2] a :: a | X a | X X a
        F[0..1]a :: a | X a
        G[1,2] a :: X a & X X a
        G[1,3) a :: X a & X X a
        F<=1 a :: a | X a
        F[2:$] a :: X X F a
        F[4:5] a :: X X X X (a | X a)
        GF[0:1] a :: G(a | X a)
        a U[1,2] b :: a & X(b | a & X b)
        a R[0,1] b :: b & (a | X b)
        O[1,2] a & H[0,1] b :: (Y a | Y Y a) & (b & Z b)
        always[0:1] a :: a & X a
        EX[2] a :: EX EX a
        AF[0:2] a :: a | AX(a | AX a)
        E[G[1:2] a] :: EX(a & EX a)
        A[a U<=1 b] :: b | a & AX b
        AG ABF 1..2 a :: AG AX(a | AX a)
        E[a BU 0..1 b] :: b | a & EX b
        EF[1:] a :: EX EF a
        X[3] :: X 3
        X[3] U a :: X 3 U a
        EF[0:1] F a :: E (F a | X F a)
        F[2:1] a :: error :: no step
        X[1:2] a :: error :: not a range
        a W[1:2] b :: error :: takes no bound
        F[0:99999999999999999999999] a :: error :: too large
        F[0:99] G[0:99] F[0:99] a :: error :: too large
    ",
    );
}

#[test]
fn an_expansion_stays_within_the_limits() {
    let doubled = "a M (".repeat(40) + "b" + &")".repeat(40);
    assert!(said(&read_formula(&doubled, None).diagnostics).contains("too large"));
}

#[test]
fn capitals_dots_and_indices_make_atoms() {
    check(
        None,
        "
        F (A & !B) :: F ('A' & !'B')
        A U E :: 'A' U 'E'
        G (P -> F H) :: G ('P' -> F 'H') :: `H` is read as an atom
        p U G :: error :: missing after `G`
        G (left.on -> F right.on) :: G ('left.on' -> F 'right.on')
        Fa[0] :: F 'a[0]'
        G a.b.c. :: G 'a.b.c'
        G !(cs[0] & cs[1]) :: G !('cs[0]' & 'cs[1]')
    ",
    );
    check(Some(&labelled(&["mode=idle"])), "AG mode = idle :: AG 'mode=idle'");
}

#[test]
fn a_grouping_that_differs_elsewhere_is_spelled_out() {
    check(
        Some(&abc()),
        "
        a -> b <-> c :: (a -> b) <-> c :: `a -> (b <-> c)`
        a <-> b -> c :: a <-> (b -> c) :: `(a <-> b) -> c`
        a U b U c :: a U (b U c) :: `(a U b) U c`
        G(a U b S c) :: G(a U (b S c)) :: `(a U b) S c`
        a xor b | c :: !(a <-> b) | c :: `a xor (b | c)`
        A[] a || b :: AG a | b :: `A[] (a || b)`
        E<> a and b :: EF a & b :: `(E<> a) and b`
        always a -> next b :: G a -> X b :: `always (a -> next b)`
        a <-> b <-> c :: (a <-> b) <-> c
        a -> b -> c :: a -> (b -> c)
        iff(imp(a, b), c) :: (a -> b) <-> c
        AG a | b :: (AG a) | b
        A[] a || E<> b :: AG a | EF b
    ",
    );
    assert_eq!(formula("a -> b <-> c").to_string(), "(a → b) ↔ c");
    assert_eq!(formula("a U b U c").to_string(), "a U (b U c)");
}

#[test]
fn the_fix_for_a_grouping_keeps_the_formula_and_ends_the_warning() {
    for text in ["!a -> (b) <-> c", "aUbUc", "A[] a || b", r"\mathbf{F} a \to \mathit{b} \iff c"] {
        let reading = read_formula(text, None);
        let fixed = Edit::apply(&reading.diagnostics[0].fix.as_ref().unwrap().edits, text);
        let again = read_formula(&fixed, None);
        assert_eq!((again.value, again.diagnostics), (reading.value, vec![]), "{fixed}");
    }
}

#[test]
fn no_hint_changes_the_meaning() {
    for (text, right, wrong) in [
        ("a ^ b", "`xor`", "Did you mean"),
        ("a v b", "release", "Did you mean"),
        ("a & o(b)", "`X`", "`O`"),
        ("a & o b", "`X`", "`O`"),
        ("WX(a)", "`X`", "`ex`"),
        ("G (mode=idle -> F done)", "'mode=idle'", "<->"),
        ("G x > 3", "'x > 3'", "->"),
        ("G x != y", "'x != y'", "`X`"),
        ("G x + 1 > y", "all of it", "'1 > y'"),
        ("a = b", "`iff`", "<->"),
        ("a nand b", "!(p & q)", "`a` is not"),
        ("a before b", "`before` is not", "`a` is not"),
        ("a b", "operator is missing", "`A`"),
        ("check AG a", "not part of a formula", "Join"),
        ("fair a", "a line of a model", "Join"),
        ("at(b)", "`at` is not", "Did you mean"),
        ("P>=1 [ F a ]", "probability", "quotes"),
    ] {
        let said = said(&read_formula(text, None).diagnostics);
        assert!(said.contains(right) && !said.contains(wrong), "{text}: {said}");
    }
}

#[test]
fn a_suggested_label_drops_neither_an_operator_nor_a_negation() {
    let model = labelled(&["light", "safe"]);
    let hint = |text| said(&read_formula(text, Some(&model)).diagnostics);
    assert!(hint("EFlihgt").contains("Did you mean `EF light`?"));
    assert!(!hint("EF unsafe").contains("Did you mean"));
}

const TABLES: &str = "[[s, [s]]]. [[s, [p, q, 'p1.cs']]].\n";

#[test]
fn a_lab_file_is_cut_into_the_formulas_that_were_meant() {
    for (rest, formulas, mention) in [
        ("s. AG p1.cs.", &["AG 'p1.cs'"][..], "Prolog"),
        ("s. AG p2.cs.", &["AG 'p2.cs'"], "labels no state"),
        ("s.ef(p).ag(q).", &["EF p", "AG q"], ""),
        ("s.p.ag(q).", &["p", "AG q"], ""),
        ("s. AG p.AF q.", &["AG p", "AF q"], ""),
        ("s. AG p.Thanks", &["AG p"], "not a formula"),
        ("s. AG p.this one holds", &["AG p"], "not a formula"),
        ("s. AG p.q.", &["AG p", "q"], "another starts"),
        ("s. F[0..1] p. q.", &["p ∨ X p", "q"], ""),
        ("s. p.\nalways p.\nAGq.\n$\\Box p$.", &["p", "G p", "AG q", "G p"], ""),
        ("s. AG p implies\n AF q.", &["AG p → AF q"], ""),
        ("s. p.\nnot sure.\nthis and that.\nalways true.", &["p"], "not a formula"),
        ("s. p.\n# not valid until\nef(q).", &["p", "EF q"], "not a formula"),
        ("s. p\n--> true", &["p"], "not a formula"),
        ("s. ef(\"p\").", &["EF p"], "Prolog would read `\"p\"`"),
        ("s. ef(‘p’).", &["EF p"], "Prolog would read `‘p’`"),
    ] {
        let text = format!("{TABLES}{rest}");
        let read = file(&text);
        let said = said(&read.diagnostics);
        assert_eq!(
            read.formulas.iter().map(Formula::to_string).collect::<Vec<_>>(),
            formulas,
            "{said}"
        );
        assert!(said.contains(mention) && said.is_empty() == mention.is_empty(), "{rest}: {said}");
        assert_eq!(File::new(text).formula_count(), formulas.len(), "{rest}");
    }
}

#[test]
fn a_number_is_handed_in_as_a_number() {
    let file = lab_file(&labelled(&["1"]), 0, &[formula("EF '1'")]).unwrap();
    assert!(file.contains("[s, [1]]") && file.ends_with("ef(1).\n"), "{file}");
}

#[test]
fn an_atom_named_like_a_spelling_reads_back_with_a_model() {
    let models = [labelled(&["a", "b", "p", "req", "ack"]), labelled(&["always", "1", "aUb", "M"])];
    let atoms =
        ["always", "not", "and", "until", "weak", "M", "1", "aUb", "reqUack", "Ga", "𝑝", "p̅"];
    for mut rng in seeds(300) {
        let ctl = rng.bool();
        let original = random::formula(&mut rng, &atoms, ctl, 3);
        for notation in [Notation::Math, Notation::Ascii, Notation::Term] {
            let text = original.spelled(notation);
            for model in &models {
                assert_eq!(
                    read_formula(&text, Some(model)).value.as_ref(),
                    Some(&original),
                    "{text}"
                );
            }
        }
    }
}

#[test]
fn any_run_of_tokens_gives_a_formula_that_reads_back_or_an_error_in_its_place() {
    let pieces: Vec<&str> = r#"a b a b G F X A E U M T 1 _ . .. , ( ) ( ) [ ] { } $ \ ~ ! & -> <-> --> ~> = < ^
        ; " [] [2] [0:1] _{[1,2]} <=1 ² ⁻¹ not and until always weak xor ef AU ABF 0..1 ltl SPEC 𝐆 𝑎 ̅ ā ∀ □
        \mathbf \mathbf{ \overline{ \bar \Box \land \_ \, \hspace{ \varphi \é _{1} é"#
        .split_whitespace()
        .collect();
    let (model, mut accepted) = (labelled(&["a", "G", "until", "a.b"]), 0);
    for mut rng in seeds(20_000) {
        let count = rng.usize(1..7);
        let mut piece = |_| [pick(&mut rng, &pieces), pick(&mut rng, &["", "", " ", " ", "\n"])];
        let text: String = (0..count).flat_map(&mut piece).collect();
        let reading = read_formula(&text, rng.bool().then_some(&model));
        assert_eq!(reading.value.is_none(), reading.diagnostics.iter().any(Diagnostic::is_error));
        let in_file = format!("{TABLES}s. p. {text}");
        for (text, diagnostics) in
            [(&text, reading.diagnostics), (&in_file, file(&in_file).diagnostics)]
        {
            for found in diagnostics {
                assert!(text.get(found.span.clone()).is_some(), "{text}");
                assert!(
                    found.fix.is_none_or(|fix| Edit::apply(&fix.edits, text) != *text),
                    "{text}"
                );
            }
        }
        if let Some(read) = reading.value {
            accepted += 1;
            assert_eq!(formula(&read.spelled(Notation::Math)), read, "{text}");
        }
    }
    assert!(accepted > 500, "{accepted}");
}
