//! Any bytes as a lab file: both paths agree, and nothing is lost on the way through the page.
#![no_main]

use std::sync::Arc;
use unfold_fuzz::{check_edits, check_places};
use unfold_logic::{Kripke, Valuation};
use unfold_syntax::edit::{Change, plan};
use unfold_syntax::{
    Edit, File, FrontEnd, LabFile, Language, Replaced, Severity, dead_ends, decode, lab_file,
};

fn written(file: &LabFile) -> Option<String> {
    file.listed().map(|model| lab_file(&model, 0, &[]).unwrap())
}

fn read(text: &str) -> LabFile {
    LabFile::read(text.into(), &mut |_| {})
}

fn check(text: &str) {
    check_edits(text);
    let (file, slow) = (read(text), LabFile::read_by_grammar(text.into()));
    let contents = file.contents(Replaced::default());
    check_places(text, &contents.diagnostics);
    assert_eq!(contents, slow.contents(Replaced::default()));
    assert_eq!(written(&file), written(&slow));

    if Language::of(text) != Language::Lab {
        // Whatever a lab file's reader accepts must stay a lab file.
        return assert!(file.listed().is_none());
    }
    let indexed = File::new(text);
    assert_eq!(file.index(), *indexed.index());
    let alone = read(indexed.model());
    assert_eq!(file.contents(Replaced::ALL), alone.contents(Replaced::ALL));
    assert_eq!(written(&file), written(&alone));

    let Some(model) = file.listed() else {
        return assert!(contents.diagnostics.iter().any(|found| found.is_error()));
    };
    let kripke = Kripke::new(Arc::clone(&model), &[0], Valuation::of_labels(&model, []));
    check_places(text, &dead_ends(&file, &kripke, Severity::Warning));
    assert_eq!(written(&read(&written(&file).unwrap())), written(&file));
    assert_eq!(written(&read(indexed.with_formula(0, "ef(p)").text())), written(&file));
    let edits = plan(text, &Change::DeleteState { name: model.name(0).into() }).unwrap();
    let left = read(&Edit::apply(&edits, text)).listed().map_or(0, |model| model.state_count());
    assert_eq!(left, model.state_count() - 1);
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The page hands over text that has not been decoded.
    match (decode(bytes.to_vec()), str::from_utf8(bytes)) {
        (_, Ok(text)) => check(text),
        (Ok(text), _) => check(&text),
        _ => {}
    }
});
