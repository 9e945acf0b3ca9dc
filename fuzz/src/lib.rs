//! What the targets ask of every reading.

use unfold_syntax::{Diagnostic, Edit, File};

/// Panics unless each diagnostic points into `text` and each fix can be applied to it.
pub fn check_places(text: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span.clone()).is_some(), "{diagnostic:?}");
        if let Some(fix) = &diagnostic.fix {
            assert_ne!(Edit::apply(&fix.edits, text), text, "{diagnostic:?}");
        }
    }
}

/// The page's edits work on any text, and leave the index that a fresh scan gives. The text's last
/// line serves as the formula and the caption.
pub fn check_edits(text: &str) {
    let (file, line) = (File::new(text), text.lines().last().unwrap_or_default());
    let mut edited = vec![file.with_text(&format!("{text}{line}"))];
    if !file.index().is_broken {
        edited.extend([file.with_formula(file.formula_count(), line), file.with_state(line)]);
    }
    if let Some(last) = file.formula_count().checked_sub(1) {
        edited.extend([file.with_formula(0, line), file.without_formula(0)]);
        edited.extend([file.with_caption(last, line), file.with_task_word(last, Some("Mark:"))]);
    }
    for file in edited {
        let fresh = File::new(&**file.text());
        assert_eq!((file.index(), file.model()), (fresh.index(), fresh.model()));
    }
}
