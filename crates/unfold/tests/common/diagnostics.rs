//! Holds a list of texts against what is said of each. `UPDATE_EXPECT=1` writes that anew.

use std::fmt::Write;
use unfold::{Document, Edit};

fn outcome(text: &str) -> String {
    let mut outcome = String::new();
    for problem in Document::read(text).problems() {
        let it = &problem.diagnostic;
        let severity = if it.is_error() { "error" } else { "warning" };
        writeln!(outcome, "{}:{} {severity}: {}", problem.line, problem.column, it.message)
            .unwrap();
        it.hint.iter().for_each(|hint| writeln!(outcome, "  hint: {hint}").unwrap());
        let Some(fix) = &it.fix else { continue };
        writeln!(outcome, "  [{}]", fix.label).unwrap();
        let fixed = Document::read(&Edit::apply(&fix.edits, text));
        let is_left = fixed.problems().iter().any(|other| other.diagnostic == *it);
        assert!(!is_left, "the fix leaves {it:?}");
    }
    outcome
}

/// `whole` makes a file of each case's text.
pub fn check(path: &str, whole: fn(&str) -> String) {
    let expected = std::fs::read_to_string(path).unwrap().replace("\r\n", "\n");
    let (update, mut actual) = (std::env::var_os("UPDATE_EXPECT").is_some(), String::new());
    for case in expected.split("=== ").skip(1) {
        let (title, rest) = case.split_once('\n').unwrap();
        let (text, wanted) = rest.split_once("\n---\n").unwrap_or((rest.trim_end(), ""));
        let outcome = outcome(&whole(text));
        assert!(update || outcome.trim_end() == wanted.trim_end(), "{title}\n{outcome}");
        writeln!(actual, "=== {title}\n{text}\n---\n{outcome}").unwrap();
    }
    if update {
        std::fs::write(path, actual.trim_end().to_owned() + "\n").unwrap();
    }
}
