//! Any text as a model in arrows: both paths agree, and indexing, drawing and converting keep it.
#![no_main]

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;
use unfold_fuzz::{check_edits, check_places};
use unfold_logic::{Kripke, Valuation};
use unfold_syntax::edit::{Change, plan};
use unfold_syntax::{
    ArrowFile, Edit, File, FrontEnd, Language, Replaced, Severity, convert, dead_ends, listed_model,
};

/// Each state's successors, by name.
fn edges(file: &dyn FrontEnd) -> Option<BTreeMap<String, BTreeSet<String>>> {
    let model = file.listed()?;
    let name = |state| model.name(state).to_owned();
    let row = |state| (name(state), model.successors(state).iter().copied().map(name).collect());
    Some(model.states().map(row).collect())
}

fn read(text: &str) -> ArrowFile {
    ArrowFile::read(text.into(), &mut |_| {})
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    check_edits(text);
    let (file, slow) = (read(text), ArrowFile::read_by_grammar(text.into()));
    let contents = file.contents(Replaced::default());
    check_places(text, &contents.diagnostics);
    assert_eq!(contents, slow.contents(Replaced::default()));
    assert_eq!(edges(&file), edges(&slow));
    if Language::of(text) != Language::Arrows {
        return;
    }
    let indexed = File::new(text);
    let Some(model) = file.listed() else {
        return assert!(contents.diagnostics.iter().any(|found| found.is_error()));
    };
    assert_eq!(*indexed.index(), file.index());
    assert_eq!(edges(&read(indexed.model())), edges(&file));

    let kripke =
        Kripke::new(Arc::clone(&model), &contents.initial, Valuation::of_labels(&model, []));
    check_places(text, &dead_ends(&file, &kripke, Severity::Warning));
    for language in [Language::Lab, Language::Arrows] {
        let converted = convert(&file, &kripke, &[], language).text;
        assert_eq!(edges(&*listed_model(converted, &mut |_| {})), edges(&file));
    }
    let edits = plan(text, &Change::DeleteState { name: model.name(0).into() }).unwrap();
    let left = edges(&read(&Edit::apply(&edits, text))).map_or(0, |edges| edges.len());
    assert_eq!(left, model.state_count() - 1);
});
