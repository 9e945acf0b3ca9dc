//! A program written against the first release (55d989e), which uses every documented item of it.
//! It must compile and pass with every later release, so it is never edited.

use std::fmt::Debug;
use std::panic::{RefUnwindSafe, UnwindSafe};
use unfold::ltl::{self, Difference, Elimination, Evaluation, Positions, Rewrite, Word};
use unfold::{
    Claim, Diagnostic, Document, Edit, Error, Family, Fix, Formula, Logic, Model, Notation,
    Options, Path, Problem, Proof, ProofFormat, Severity, Source, Span, StateId, Step, Verdict,
    Verified, export, generate, lab_file, link,
};

const DOOR: &str = "[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].
[[shut, [dark]], [ajar, []], [wide, [light]]].
shut.
ag(imp(dark, ef(light))).
";

fn claim(formula: &str) -> Claim {
    let mut options = Options::default();
    options.formulas = vec![formula.to_owned()];
    Document::read_with(DOOR.as_bytes(), options).claims()[0].clone()
}

#[test]
fn types_keep_their_traits() {
    fn shared<T: Debug + Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + 'static>() {}
    fn cloned<T: Clone + Debug + Send + Sync + UnwindSafe + RefUnwindSafe>() {}
    fn compared<T: Clone + Debug + Eq + Send + Sync>() {}
    fn error<T: std::error::Error + Eq + Clone + Send + Sync>() {}
    fn stored<T: serde::Serialize + serde::de::DeserializeOwned>() {}
    shared::<Document>();
    cloned::<(Claim, Verdict, Path, Proof, Step, Model, Options, Elimination, Rewrite)>();
    compared::<(Formula, Problem, Diagnostic, Edit, Fix, Word, Difference, Evaluation, Verified)>();
    compared::<(Logic, Notation, Severity, Source, ProofFormat, Family, Positions)>();
    error::<Error>();
    error::<link::Error>();
    stored::<(Diagnostic, Edit, Fix, Severity, Family, Word, export::Format)>();
    assert_eq!(Model::default().state_count(), 0);
}

#[test]
fn a_model_is_read() {
    let document = Document::read(DOOR);
    assert!(!document.has_errors() && document.problems().is_empty());
    assert_eq!(document.text(Source::File), DOOR);
    let (model, start): (&Model, StateId) = document.model().unwrap();
    assert_eq!((model.state_count(), model.edge_count(), model.states()), (3, 4, 0..3u32));
    assert_eq!((model.name(start), model.state("wide")), ("shut", Some(2)));
    assert_eq!((model.successors(1), model.predecessors(1)), (&[0, 2][..], &[0, 2][..]));
    assert_eq!(
        (model.atoms(), model.atom("light"), model.atom_name(0)),
        (0..2u32, Some(1), "dark")
    );
    assert_eq!((model.labels(2), model.labelled(1)), (&[1][..], &[2][..]));
    assert!(model.is_labelled(0, "dark"));
    assert_eq!(model.reachable(&[2]), [2, 1, 0]);
}

#[test]
fn a_formula_is_spelled_and_measured() {
    let formula: Formula = Document::read(DOOR).claims()[0].formula().clone();
    assert_eq!((formula.logic(), formula.size()), (Logic::Ctl, 5));
    assert_eq!(formula.to_string(), "AG (dark → EF light)");
    assert_eq!(formula.spelled(Notation::Math), formula.to_string());
    assert_eq!(formula.spelled(Notation::Ascii), "AG (dark -> EF light)");
    assert_eq!(formula.spelled(Notation::Term), "ag(imp(dark, ef(light)))");
    assert_eq!(&formula, claim("A G (dark => E F light)").formula());
    assert_eq!(claim("dark").formula().logic(), Logic::Propositional);
    assert_eq!(claim("G dark").formula().logic(), Logic::Ltl);
}

#[test]
fn a_mistake_has_its_place_and_its_repair() {
    let mut options = Options::default();
    options.state = Some("ajr".to_owned());
    options.model_only = true;
    let document = Document::read_with(DOOR, options);
    assert!(document.has_errors() && document.claims().is_empty() && document.model().is_none());
    let Problem { source, line, column, diagnostic, .. } = &document.problems()[0];
    assert_eq!((*source, *line, *column), (Source::State, 1, 1));
    let Diagnostic { severity, span, message, hint, fix, .. } = diagnostic;
    assert_eq!((*severity, span), (Severity::Error, &Span { start: 0, end: 3 }));
    assert!(message.contains("ajr") && hint.is_some() && diagnostic.is_error());
    let Fix { label, edits, .. } = fix.as_ref().unwrap();
    assert_eq!(Edit::apply(edits, document.text(Source::State)), "ajar");
    assert!(!label.is_empty() && document.text(Source::Formula(0)).is_empty());

    let edit = Edit { span: 2..3, text: "c".into() };
    let own = Diagnostic::warning(2..3, "Mine.").with_hint("So.").with_fix("Fix", vec![edit]);
    assert_eq!((own.severity, own.position("a\nb")), (Severity::Warning, (2, 1)));
    assert!(Diagnostic::error(0..0, "Mine.").is_error());
}

#[test]
fn verdicts_have_paths_and_proofs() -> Result<(), Error> {
    let failing = claim("AF light");
    let verdict: Verdict = failing.check_with(&mut |_: f32| {})?;
    assert!(!verdict.holds());
    assert_eq!((verdict.claim().state(), verdict.claim().model().state_count()), (0, 3));
    let path: Path = verdict.path().unwrap();
    assert_eq!((&path.stem, &path.cycle, path.complete), (&vec![], &vec![0, 1], true));
    assert_eq!(path.to_string(), "(shut → ajar)^ω");

    let proof: Proof = verdict.proof()?;
    assert!(proof.is_refutation());
    assert_eq!(proof.goal().to_string(), "EG ¬light");
    let root: Step = proof.root()?;
    assert_eq!((root.rule(), root.rule_label()), ("EG2".into(), "EG₂".into()));
    assert_eq!((root.premise_count(), root.condition()), (2, Some("shut ∉ U".into())));
    assert!(!root.explanation().is_empty());
    let next = &root.premises()?[1];
    assert_eq!((next.state(), next.visited()), ("ajar", vec!["shut"]));
    assert_eq!(next.formula(Notation::Term), "eg(neg(light))");
    assert_eq!(next.to_string(), "ajar ⊢_[shut] EG ¬light");
    for format in [ProofFormat::Text, ProofFormat::Latex, ProofFormat::Svg] {
        assert!(proof.write(format, Some(1))?.contains("ajar"));
    }

    let json = proof.write(ProofFormat::Json, None)?;
    let Verified { holds, steps, .. } = failing.verify(json.clone())?;
    assert_eq!((holds, steps), (false, 5));
    assert!(matches!(
        claim("AF dark").verify(json),
        Err(Error::WrongStep { step: 1, line: 1, column: _, message: _, .. })
    ));
    assert!(matches!(failing.verify("[]"), Err(Error::NotAProof { line: 1, column: 1, .. })));
    assert!(matches!(claim("G dark").check()?.proof(), Err(Error::Unsupported(_))));

    let vacuous = claim("AG (dark & light -> EX dark)").check()?;
    assert_eq!(vacuous.unmet_condition().unwrap().to_string(), "dark ∧ light");
    assert!(vacuous.vacuity().is_some());
    Ok(())
}

#[test]
fn large_work_is_refused_by_kind() {
    let text: String = generate(Family::Complete, 12, 1);
    assert!([Family::Ring, Family::Sparse].iter().all(|it| it.most_states() >= 1_000_000));
    let proof = Document::read(&text).claims()[0].check().unwrap().proof().unwrap();
    match proof.write(ProofFormat::Svg, None) {
        Err(Error::ProofTooLarge { fits: Some(depth), .. }) => assert!(depth > 0),
        Err(Error::Budget(message) | Error::Fault(message)) => panic!("{message}"),
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_model_leaves_as_a_link_a_lab_file_and_in_other_formats() {
    let address: String = link::create(DOOR, "https://example.org/").unwrap();
    assert_eq!(link::open(&address).unwrap(), DOOR);
    assert_eq!(link::open("#v1.x"), Err(link::Error::Damaged));
    assert_eq!(link::open("#v99.x"), Err(link::Error::Newer));
    assert_eq!(link::create(&" ".repeat(2 << 20), ""), Err(link::Error::TooLarge));

    let claim = claim("dark -> EF light");
    let handed_in: Result<String, String> =
        lab_file(claim.model(), claim.state(), &[claim.formula().clone()]);
    assert!(handed_in.unwrap().ends_with("or(neg(dark), ef(light)).\n"));
    use export::Format::{Dot, Smv, Svg, Tikz};
    for (format, mark) in [(Dot, "digraph"), (Svg, "<svg"), (Tikz, "tikz"), (Smv, "CTLSPEC")] {
        assert!(export::model(claim.model(), 0, &[claim.formula()], format).contains(mark));
    }
}

#[test]
fn ltl_needs_no_model() -> Result<(), Error> {
    let past = ltl::read_formula("G (green -> !Y red)").unwrap();
    let mistakes: Vec<Diagnostic> = ltl::read_formula("G (").unwrap_err();
    assert!(mistakes[0].is_error());
    let word = Word { stem: vec![vec!["red".into()]], cycle: vec![vec!["green".into()]] };
    assert_eq!(ltl::read_word(&word.to_string()), Ok(word.clone()));
    let Evaluation { holds, bad_prefix, .. } = ltl::evaluate(&past, &word)?;
    assert_eq!((holds, bad_prefix), (false, Some(2)));
    assert!(ltl::satisfy(&past)?.is_some() && ltl::falsify(&past)?.is_some());

    let Elimination { formula: future, steps, step_count, .. } = ltl::eliminate_past(&past)?;
    let Rewrite { rule, before, after, positions, .. } = &steps[0];
    assert!(step_count >= steps.len() && steps[0].to_string().starts_with(rule));
    assert_eq!(ltl::distinguish(before, after, *positions)?, None);
    assert_eq!(ltl::distinguish(&past, &future, Positions::First)?, None);
    let Difference { word, position, .. } =
        ltl::distinguish(&past, &future, Positions::All)?.unwrap();
    assert!(position > 0 && !word.cycle.is_empty());
    assert_eq!(Positions::First.sign(), "≡₀");
    Ok(())
}
