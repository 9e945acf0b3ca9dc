use unfold::{Document, Edit, Logic, Options, Verdict};

const ARROWS: &str = "a -> a, b\nb -> a, c\nc -> c\nb: p\n";
const LAB: &str = "[[a, [a, b]], [b, [a, c]], [c, [c]]]. [[a, []], [b, [p]], [c, []]]. a.";
const SMV: &str = "MODULE main VAR s : {a, b, c}; DEFINE p := s = b;
    ASSIGN init(s) := a; next(s) := case s = a : {a, b}; s = b : {a, c}; TRUE : c; esac;";

fn document(model: &str, formula: &str) -> Document {
    let mut options = Options::default();
    options.formulas = vec![formula.into()];
    Document::read_with(model, options)
}

fn verdict(model: &str, formula: &str) -> Verdict {
    let document = document(model, formula);
    assert!(!document.has_errors(), "{formula}: {:?}", document.problems());
    document.claims()[0].check().unwrap()
}

fn first_problem(model: &str, formula: &str) -> String {
    document(model, formula).problems()[0].diagnostic.message.clone()
}

#[test]
fn all_three_languages_have_it_with_and_without_fairness() {
    // Each with its verdict on all paths, and on those that meet p again and again.
    let cases = [
        ("E G F p", true, true),
        ("A G F p", false, true),
        ("E (F G !p & F p)", true, false),
        ("AG (p -> X E G F p)", false, true),
        ("G (EF p | F G !p)", true, true),
        ("E F (p & Y Y p)", true, true),
        ("!A (X p | X !p & X X p) & A p | E X X p", true, true),
    ];
    for (formula, on_all, on_fair) in cases {
        for model in [ARROWS, LAB, SMV] {
            let verdict = verdict(model, formula);
            assert_eq!(verdict.claim().formula().logic(), Logic::CtlStar);
            assert_eq!(verdict.holds(), on_all, "{formula} in {model}");
        }
        for model in [format!("{ARROWS}fair p"), format!("{SMV} FAIRNESS p")] {
            assert_eq!(verdict(&model, formula).holds(), on_fair, "{formula} in {model}");
        }
    }
}

#[test]
fn what_has_no_meaning_is_refused() {
    assert!(first_problem("a -> b", "E G F a").contains("dead end"));
    assert!(verdict("a -> a, b\nfair true", "A G G a").holds());
    for model in [ARROWS, SMV] {
        assert!(first_problem(model, "AG EF O p").contains("where quantifiers nest"));
        assert!(first_problem(model, "G (EF p -> O p)").contains("where quantifiers nest"));
        assert!(verdict(model, "E F O p & AG (p -> EF p)").holds());
    }
    assert!(first_problem(SMV, "CTLSPEC AG F p").contains("mixes CTL with LTL"));
    assert!(Document::read(&format!("{SMV} CTLSPEC E G F p")).has_errors());
}

#[test]
fn a_forgotten_quantifier_gets_both_repairs_and_no_hand_in() {
    let text = "AG (p -> F !p)";
    let document = document(LAB, text);
    let warning = &document.problems()[0].diagnostic;
    assert!(!warning.is_error() && warning.message.contains("CTL*"));
    let repairs = [warning.fix.as_ref(), warning.other_fix.as_deref()]
        .map(|it| Edit::apply(&it.unwrap().edits, text));
    assert_eq!(repairs, ["AG (p -> AF !p)", "AG (p -> EF !p)"]);
    assert!(document.hand_in().unwrap_err().to_string().contains("it is CTL*"));
    assert_eq!(self::document(LAB, "E G F p").problems(), []);
    assert!(document.export(unfold::export::Format::Smv).unwrap().contains("NuSMV has no CTL*"));
}

#[test]
fn the_explanation_goes_from_the_outside_in() {
    let verdict = verdict(ARROWS, "E F (!p & A F G !p) & E X X p");
    let told = verdict.quantifiers().iter().map(|it| {
        let path = it.path.as_ref().map(ToString::to_string).unwrap_or_default();
        format!("{} {} {} {path}", it.depth, verdict.claim().model().name(it.state), it.formula)
    });
    assert_eq!(
        Vec::from_iter(told),
        ["0 a EF (¬p ∧ A F G ¬p) a → b → (c)^ω", "1 c A F G ¬p ", "0 a E X X p (a → a → b)^ω"]
    );
    assert!(!verdict.path().unwrap().complete);
    assert!(verdict.proof().unwrap_err().to_string().contains("a CTL* formula"));
}

#[test]
fn it_is_read_and_explained_in_english() {
    let verdict = verdict(ARROWS, "E G F p");
    assert_eq!(
        verdict.claim().english().unwrap(),
        "On some path, at infinitely many steps, p holds."
    );
    assert_eq!(
        verdict.reason(),
        "Some path from a satisfies G F p. The path can circle a → b for ever. On it, each time round at b, p holds."
    );
    let english = |formula| self::verdict(ARROWS, formula).claim().english();
    assert_ne!(english("E (G (p -> F p) & p)"), english("E (G (p -> AF p) & p)"));
}
