//! What the targets ask of every reading.

use unfold_syntax::{Diagnostic, Edit};

/// Panics unless each diagnostic points into `text` and each fix can be applied to it.
pub fn check_places(text: &str, diagnostics: &[Diagnostic]) {
    for diagnostic in diagnostics {
        assert!(text.get(diagnostic.span.clone()).is_some(), "{diagnostic:?}");
        if let Some(fix) = &diagnostic.fix {
            assert_ne!(Edit::apply(&fix.edits, text), text, "{diagnostic:?}");
        }
    }
}
