//! A further model language, to hold the pipeline to its interface. Its states are the numbers below
//! 6, its atoms are no labels, and it has several initial states.

use std::borrow::Cow;
use std::sync::Arc;
use unfold::internal::{Checker, Engines};
use unfold::{Diagnostic, Document, Error, Formula, Language, Model, Options, StateId, Verdict};
use unfold_logic::Constraint;
use unfold_syntax::{Contents, FrontEnd, Missing, Parsed, Property, Replaced};
use unfold_system::System;

/// Each number leads to itself plus 2, modulo 6; but 5 may be a dead end.
#[derive(Debug)]
struct Counter {
    model: Arc<Model>,
    contents: Contents,
}

impl Counter {
    fn new(initial: &[StateId], has_dead_end: bool) -> Self {
        let row = |n: u32| {
            let next = Some((n + 2) % 6).filter(|_| !(has_dead_end && n == 5));
            (n.to_string(), Vec::from_iter(next), Vec::new())
        };
        let contents = Contents { initial: initial.to_vec(), ..Contents::default() };
        Self { model: Arc::new(Model::from_rows((0..6).map(row))), contents }
    }

    fn document(self, formula: &str) -> Document {
        let mut options = Options::default();
        options.formulas = vec![formula.into()];
        Checker::new(Box::new(self), Engines::ALL, &mut |_| {}).document(options)
    }

    fn check(self, formula: &str) -> Result<Verdict, Error> {
        self.document(formula).claims()[0].check()
    }
}

impl FrontEnd for Counter {
    fn language(&self) -> Language {
        Language::Arrows
    }

    fn text(&self) -> &str {
        "012345"
    }

    fn system(&self) -> Option<System> {
        Some(System::Listed(Arc::clone(&self.model)))
    }

    fn contents(&self, _: Replaced) -> Contents {
        self.contents.clone()
    }

    fn read_formula(&self, text: &str) -> Parsed<(Formula, Option<Property>)> {
        unfold_syntax::read_formula(text, None).map(|formula| (formula, None))
    }

    fn states_where<'a>(&'a self, model: &'a Model, atom: &str) -> Cow<'a, [StateId]> {
        model.states().filter(|n| if atom == "even" { n % 2 == 0 } else { *n < 2 }).collect()
    }

    fn locate_dead_ends(&self, _: &Model, found: Vec<(StateId, Diagnostic)>) -> Vec<Diagnostic> {
        let locate = |(state, mut diagnostic): (StateId, Diagnostic)| {
            diagnostic.span = state as usize..state as usize + 1;
            diagnostic
        };
        found.into_iter().map(locate).collect()
    }

    fn report_missing(&self, missing: Missing) -> Option<Diagnostic> {
        Some(Diagnostic::error(0..0, format!("{missing:?}")))
    }
}

#[test]
fn atoms_mean_what_the_front_end_says_to_both_engines_and_to_the_kernel() {
    for (formula, holds) in
        [("AG even", true), ("G even", true), ("AX small", false), ("X small", false)]
    {
        assert_eq!(Counter::new(&[0], false).check(formula).unwrap().holds(), holds, "{formula}");
    }
    let verdict = Counter::new(&[2], false).check("EF (even & small)").unwrap();
    let json = verdict.proof().unwrap().write(unfold::ProofFormat::Json, None).unwrap();
    assert!(verdict.claim().verify(json).unwrap().holds);
}

#[test]
fn a_formula_must_hold_at_every_initial_state_and_is_refuted_at_one_where_it_fails() {
    for formula in ["AG even", "G even"] {
        assert!(Counter::new(&[0, 4], false).check(formula).unwrap().holds());
        let verdict = Counter::new(&[0, 3], false).check(formula).unwrap();
        let path = verdict.path().unwrap();
        assert_eq!((verdict.holds(), [path.stem, path.cycle].concat()[0]), (false, 3), "{formula}");
    }
    let refuted = |formula| {
        let proof = Counter::new(&[0, 3], false).check(formula).unwrap().proof().unwrap();
        (proof.is_refutation(), proof.root().unwrap().to_string())
    };
    assert_eq!(refuted("even"), (true, "3 ⊢ ¬even".into()));
    assert_eq!(refuted("!even"), (true, "0 ⊢ even".into()));
}

#[test]
fn the_dead_end_rule_is_the_same_in_every_language() {
    let found = |initial, formula| {
        let document = Counter::new(initial, true).document(formula);
        let problems = document.problems().iter();
        problems.map(|problem| (problem.column, problem.diagnostic.is_error())).collect::<Vec<_>>()
    };
    assert_eq!(found(&[0], "G even"), []);
    assert_eq!(found(&[0, 1], "AG even"), [(6, false)]);
    assert_eq!(found(&[0, 1], "G even"), [(6, true)]);
}

#[test]
fn a_constraint_may_be_on_edges_and_no_proof_without_it_is_accepted() {
    let fair = || {
        let mut counter = Counter::new(&[0, 1], false);
        let name = unfold_syntax::read_formula("small", None).value.unwrap();
        let edge = Constraint::new(&counter.model, name, |from, to| (from, to) == (1, 3));
        counter.contents.fairness = [edge].into_iter().collect();
        counter
    };
    for formula in ["AG !even", "G !even"] {
        assert!(fair().check(formula).unwrap().holds(), "{formula}");
        assert!(!Counter::new(&[0, 1], false).check(formula).unwrap().holds(), "{formula}");
    }
    let proof = Counter::new(&[0], false).check("EX even").unwrap().proof().unwrap();
    let json = proof.write(unfold::ProofFormat::Json, None).unwrap();
    let refusal = fair().document("EX even").claims()[0].verify(json).unwrap_err();
    assert!(refusal.to_string().contains("only fair ones count"), "{refusal}");
}
