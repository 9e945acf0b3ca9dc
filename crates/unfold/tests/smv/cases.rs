//! Public files with NuSMV's answers, from `smv`, `smv-corners` and `smv-words.jsonl` under `UNFOLD_CASES`.

use crate::{read_by, read_within};
use serde_json::Value;
use std::collections::BTreeMap;
use unfold::{Document, Engine};
use unfold_logic::budget::Budget;

/// Enough to answer many of the largest files, and to refuse the others soon.
const SMALL: Budget = Budget {
    states: 200_000,
    edges: 2_000_000,
    state_bytes: 1 << 26,
    work: 50_000_000,
    ..Budget::NATIVE
};

fn folder() -> std::path::PathBuf {
    std::env::var_os("UNFOLD_CASES").expect("UNFOLD_CASES").into()
}

fn cases(outcome: &str) -> Vec<(Value, String)> {
    let read = |name: &str| {
        String::from_utf8_lossy(&std::fs::read(folder().join("smv").join(name)).unwrap())
            .into_owned()
    };
    let rows = Vec::from_iter(
        read("expected.jsonl").lines().map(|it| serde_json::from_str::<Value>(it).unwrap()),
    );
    let rows = rows.into_iter().filter(|row| row["nusmv"] == outcome);
    rows.map(|row| (row.clone(), read(row["file"].as_str().unwrap()))).collect()
}

fn mentions(document: &Document, words: &str) -> bool {
    document.problems().iter().any(|it| it.diagnostic.message.contains(words))
}

/// As the cases have them: by keyword and instance.
fn verdicts_by_kind(document: &Document) -> Value {
    let mut verdicts: BTreeMap<String, Vec<bool>> = BTreeMap::new();
    for claim in document.claims() {
        let stated = claim.specification().unwrap();
        let key = format!("{} {}", stated.kind.keyword(), stated.instance);
        let verdict = claim.check().unwrap();
        if document.size().unwrap().0 <= 10_000 {
            crate::reasons::assert_speaks_of_variables(&verdict);
        }
        verdicts.entry(key).or_default().push(verdict.holds());
    }
    serde_json::json!(verdicts)
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn no_verdict_or_count_is_wrong_and_nearly_all_are_given() {
    let (mut within_reach, mut answered) = (0, 0);
    for (row, text) in cases("ok") {
        let (file, states) = (&row["file"], row["states"].as_f64().unwrap());
        let document = read_within(&text, if states <= 1e6 { Budget::NATIVE } else { SMALL });
        within_reach += usize::from(states <= 1e6);
        let Some((count, _)) = document.size() else {
            assert!(
                mentions(&document, "too large to explore"),
                "{file}: {:?}",
                document.problems()
            );
            continue;
        };
        answered += 1;
        assert_eq!(count as f64, states, "{file}");
        assert_eq!(mentions(&document, "There is a deadlock"), row["deadlock"] == true, "{file}");
        assert!(!mentions(&document, "NuSMV refuses"), "{file}");
        assert_eq!(verdicts_by_kind(&document), row["verdicts"], "{file}");
    }
    assert!(
        within_reach > 250 && answered * 100 >= within_reach * 97,
        "{answered} of {within_reach}"
    );
}

fn rows(name: &str) -> Vec<Value> {
    let text = std::fs::read_to_string(folder().join(name)).unwrap();
    text.lines().map(|it| serde_json::from_str(it).unwrap()).collect()
}

/// NuSMV prints six digits of a count.
#[test]
#[ignore = "needs UNFOLD_CASES"]
fn the_symbolic_engine_has_every_count_and_verdict_that_nusmv_has() {
    let mut all = cases("ok");
    let (usual, large) = (all.len(), rows("smv-large.jsonl"));
    for (row, text) in cases("timeout") {
        all.extend(large.iter().find(|it| it["file"] == row["file"]).map(|it| (it.clone(), text)));
    }
    assert!(usual > 250 && all.len() >= usual + 5);
    assert!(
        large
            .iter()
            .all(|row| row["file"].is_null() || all.iter().any(|it| it.0["file"] == row["file"]))
    );
    for (row, text) in all {
        let (file, document) = (&row["file"], read_by(Engine::Symbolic, &text));
        let count = document.state_count().unwrap_or_else(|| panic!("{file}: {document:?}"));
        assert_eq!(
            format!("{:.5e}", count.rounded()),
            format!("{:.5e}", row["states"].as_f64().unwrap()),
            "{file}"
        );
        assert!(
            row["deadlock"].is_null()
                || row["deadlock"] == mentions(&document, "There is a deadlock"),
            "{file}"
        );
        assert_eq!(verdicts_by_kind(&document), row["verdicts"], "{file}");
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn both_engines_agree_on_the_files_that_nusmv_does_not_answer() {
    let (mut compared, mut sound) = (0, 0);
    for (_, text) in cases("error").into_iter().chain(cases("timeout")) {
        let is_decided = |engine| {
            !SMALL.run(|| read_by(engine, &text)).problems().iter().any(|it| it.is_undecided)
        };
        if is_decided(Engine::Explicit) && is_decided(Engine::Symbolic) {
            sound += usize::from(crate::engines::assert_engines_agree(&text));
            compared += 1;
        }
    }
    assert!(compared > 30 && sound > 0, "{compared} files, {sound} without an error");
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn programs_over_words_have_nusmvs_counts_and_verdicts() {
    let rows = rows("smv-words.jsonl");
    assert!(rows.len() >= 100);
    for (row, engine) in
        rows.iter().flat_map(|row| [(row, Engine::Explicit), (row, Engine::Symbolic)])
    {
        let text = row["program"].as_str().unwrap();
        let document = read_by(engine, text);
        assert_eq!(document.size().unwrap().0 as f64, row["states"].as_f64().unwrap(), "{text}");
        assert_eq!(verdicts_by_kind(&document), row["verdicts"], "{text}");
        assert!(!mentions(&document, "NuSMV refuses"), "{text}");
    }
}

/// NuSMV names the last line of a construct where Unfold names the first, or the arm. So a
/// diagnostic is about the real fault if it is near NuSMV's line, or says what NuSMV says.
#[test]
#[ignore = "needs UNFOLD_CASES"]
fn what_nusmv_refuses_gets_a_diagnostic_about_that_fault() {
    let same = [
        ("cannot assign value", "which is not in"),
        ("not exhaustive", "No condition"),
        ("recursively defined", "in terms of itself"),
    ];
    let (all, mut missed) = (cases("error"), Vec::new());
    for (row, text) in &all {
        let (document, message) = (read_within(text, SMALL), row["message"].as_str().unwrap());
        let line = row["line"].as_u64().unwrap() as usize;
        let is_near = document
            .problems()
            .iter()
            .any(|it| it.diagnostic.is_error() && it.line.abs_diff(line) <= 2);
        if !is_near && !same.iter().any(|it| message.contains(it.0) && mentions(&document, it.1)) {
            missed.push(&row["file"]);
        }
    }
    assert!(all.len() > 30 && missed.len() * 10 <= all.len(), "{missed:?}");
}

/// Each row has a file's result, or `-` for any, and what one of its diagnostics must mention.
#[test]
#[ignore = "needs UNFOLD_CASES"]
fn the_corners_have_their_results_and_their_messages() {
    let read =
        |name: &str| std::fs::read_to_string(folder().join("smv-corners").join(name)).unwrap();
    let table = read("expected.tsv");
    assert!(table.lines().count() > 17);
    for row in table.lines().skip(1) {
        let [file, result, mentioned] = Vec::from_iter(row.split('\t'))[..] else {
            panic!("{row}")
        };
        let document = Document::read(&read(file));
        let said = String::from_iter(document.problems().iter().map(|problem| {
            let unfold::Diagnostic { message, hint, fix, .. } = &problem.diagnostic;
            format!("{message} {hint:?} {:?}\n", fix.as_ref().map(|fix| &fix.label))
        }));
        let found = match document.has_errors() {
            true => "error",
            false if crate::verdicts(&document).contains(&false) => "fails",
            false => "holds",
        };
        assert!(result == "-" || result == found, "{file}: {found}\n{said}");
        assert!(mentioned == "-" || said.contains(mentioned), "{file}: {said}");
    }
}
