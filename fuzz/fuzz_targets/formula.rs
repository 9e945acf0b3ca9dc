//! Any text as a formula and as a word: what is accepted reads back from each way of printing it.
#![no_main]

use unfold_fuzz::check_places;
use unfold_logic::{Model, Notation};
use unfold_syntax::{lab_file, read_formula, read_state, read_word};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let atoms = ["p", "light", "true", "G", "U"].map(String::from).to_vec();
    let model = Model::from_rows([("s".into(), vec![0], atoms)]);
    for model in [None, Some(&model)] {
        let reading = read_formula(text, model);
        check_places(text, &reading.diagnostics);
        assert_eq!(
            reading.value.is_none(),
            reading.diagnostics.iter().any(|found| found.is_error())
        );
        let Some(formula) = reading.value else { continue };
        for notation in [Notation::Math, Notation::Ascii, Notation::Term] {
            assert!(
                read_formula(&formula.spelled(notation), None).value.as_ref() == Some(&formula)
            );
        }
        if let Some(model) = model.filter(|_| formula.size() < 40) {
            let _ = lab_file(model, 0, &[formula]);
        }
    }
    check_places(text, &read_state(text, &model).diagnostics);
    let reading = read_word(text);
    check_places(text, &reading.diagnostics);
    if let Some(word) = reading.value {
        assert_eq!(read_word(&word.to_string()).value, Some(word));
    }
});
