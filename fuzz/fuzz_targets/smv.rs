//! Any text as SMV: it is read within its budget, and is the same model without its specifications.
#![no_main]

use std::sync::Arc;
use unfold::Options;
use unfold::internal::{Checker, Engines};
use unfold_fuzz::{check_edits, check_places};
use unfold_logic::{Logic, budget::Budget};
use unfold_syntax::{File, Language, Replaced};

const BUDGET: Budget =
    Budget { states: 300, edges: 3_000, state_bytes: 1 << 16, work: 100_000, ..Budget::NATIVE };

fn read(text: &str) -> Arc<Checker> {
    BUDGET.run(|| Checker::read(text.into(), Engines::ALL, &mut |_| {}))
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_edits(text);
    if Language::of(text) != Language::Smv {
        return;
    }
    let checker = read(text);
    let contents = checker.contents(Replaced::default());
    check_places(text, &contents.diagnostics);
    let is_wrong = contents.diagnostics.iter().any(|found| found.is_error());
    let Some(model) = checker.model().filter(|_| !is_wrong) else {
        return assert!(is_wrong || checker.undecided().is_some() || checker.size().is_some());
    };
    BUDGET.run(|| checker.document(Options::default()));
    for (formula, property) in contents.formulas.iter().zip(&contents.properties) {
        // CTL* has no keyword that NuSMV reads.
        if formula.logic() != Logic::CtlStar {
            assert_eq!(
                checker.read_formula(&property.specification.text).value.as_ref(),
                Some(formula)
            );
        }
    }
    let variables = model.variables().unwrap();
    for &to in model.successors(0).iter().take(3) {
        assert!(!variables.moves(0, to).is_empty());
    }
    assert_eq!(read(File::new(text).model()).size(), checker.size());
});
