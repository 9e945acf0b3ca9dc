//! Any text as SMV: it is read within its budget, and is the same model without its specifications.
#![no_main]

use unfold_fuzz::{check_edits, check_places};
use unfold_logic::Logic;
use unfold_smv::{Budget, SmvFile};
use unfold_syntax::{File, FrontEnd, Language, Replaced, kripke_for};

const BUDGET: Budget = Budget { states: 300, edges: 3_000, state_bytes: 1 << 16, work: 100_000 };

fn read(text: &str) -> SmvFile {
    SmvFile::read(text.into(), BUDGET, &mut |_| {})
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_edits(text);
    let file = read(text);
    let contents = file.contents(Replaced::default());
    check_places(text, &contents.diagnostics);
    let indexed = File::new(text);
    let is_wrong = contents.diagnostics.iter().any(|found| found.is_error());
    let Some(model) = file.model().filter(|_| !is_wrong) else {
        return assert!(is_wrong || file.size().is_some());
    };
    let kripke = kripke_for(&file, model, &contents.initial, contents.fairness, &contents.formulas);
    for (formula, specification) in contents.formulas.iter().zip(&contents.specifications) {
        let _ = file.structure(&kripke, formula, Some(specification));
        // CTL* has no keyword that NuSMV reads.
        if formula.logic() != Logic::CtlStar {
            assert_eq!(file.read_formula(&specification.text).value.as_ref(), Some(formula));
        }
    }
    let variables = model.variables().unwrap();
    for &to in model.successors(0).iter().take(3) {
        assert!(!variables.moves(0, to).is_empty());
    }
    if Language::of(text) == Language::Smv {
        assert_eq!(read(indexed.model()).size(), file.size());
    }
});
