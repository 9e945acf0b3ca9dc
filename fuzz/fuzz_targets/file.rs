//! Any bytes as a lab file: both paths agree, and nothing is lost on the way through the page.
#![no_main]

use unfold_fuzz::check_places;
use unfold_syntax::edit::{Change, plan};
use unfold_syntax::{
    Edit, Model, Parts, Severity, dead_ends, decode, lab_file, read_file, read_file_by_grammar,
    read_model,
};

fn written(model: &Model) -> String {
    lab_file(model, 0, &[]).unwrap()
}

fn reread(text: &str) -> Option<Model> {
    read_file(text, &mut |_| {}).model
}

fn check(text: &str) {
    let (file, slow) = (read_file(text, &mut |_| {}), read_file_by_grammar(text));
    check_places(text, &file.diagnostics);
    assert_eq!(file.diagnostics, slow.diagnostics);
    assert_eq!(file.model.as_ref().map(written), slow.model.as_ref().map(written));

    let (parts, opened) = Parts::read(text, &mut |_| {});
    assert_eq!(parts, Parts::split(text));
    let loaded = read_model(&parts.model, &mut |_| {});
    assert_eq!(opened.diagnostics, loaded.diagnostics);
    assert_eq!(opened.value.as_ref().map(written), loaded.value.as_ref().map(written));

    let joined = parts.join();
    assert_eq!(joined.replace(['.', '\n'], ""), text.replace(['.', '\n'], ""));

    let Some(model) = file.model else {
        return assert!(file.diagnostics.iter().any(|found| found.is_error()));
    };
    check_places(text, &dead_ends(text, &model, 0, Severity::Warning));
    assert_eq!(reread(&written(&model)).as_ref().map(written), Some(written(&model)));
    assert_eq!(reread(&joined).as_ref().map(written), Some(written(&model)));
    let edits = plan(text, &Change::DeleteState { name: model.name(0).into() }).unwrap();
    let left = reread(&Edit::apply(&edits, text)).map_or(0, |model| model.state_count());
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
