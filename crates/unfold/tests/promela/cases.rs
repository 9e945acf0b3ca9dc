//! Public files and generated programs with Spin's answers, from the folder `promela` under `UNFOLD_CASES`.

use crate::spin::fails_by_stopping;
use crate::{messages, read_fair, verdicts};
use serde_json::Value;
use unfold::Document;
use unfold_logic::budget::Budget;

/// For the files on which Spin gives up.
const SMALL: Budget = Budget { states: 10_000, work: 5_000_000, ..Budget::NATIVE };

fn cases(table: &str, outcome: &str) -> Vec<(Value, String)> {
    let folder = std::path::PathBuf::from(std::env::var_os("UNFOLD_CASES").expect("UNFOLD_CASES"))
        .join("promela");
    let read = |name: &str| {
        String::from_utf8_lossy(&std::fs::read(folder.join(name)).unwrap()).into_owned()
    };
    let rows = Vec::from_iter(
        read(table).lines().map(|line| serde_json::from_str::<Value>(line).unwrap()),
    );
    let text = |row: &Value| {
        row["program"].as_str().map_or_else(|| read(row["file"].as_str().unwrap()), String::from)
    };
    rows.into_iter()
        .filter(|row| row["spin"] == outcome)
        .map(|row| (row.clone(), text(&row)))
        .collect()
}

/// Whether all of Spin's verdicts are given. None may differ, but for those that are added to `missed`: they
/// fail on a run that stops, which `pan -f` overlooks.
fn is_answered(row: &Value, text: &str, missed: &mut usize) -> bool {
    let (name, plain) = (row["file"].as_str().unwrap_or(text), read_fair(text, false));
    if let Some((count, _)) = plain.size() {
        assert_eq!(count as f64, row["states"].as_f64().unwrap(), "{name}");
    }
    let standing =
        serde_json::json!({ "assertions": row["assertions"], "end states": row["end_states"] });
    let fair = row["ltl_weakly_fair"]
        .as_object()
        .is_some_and(|all| !all.is_empty())
        .then(|| read_fair(text, true));
    let mut is_whole = true;
    for (document, tables) in [
        (Some(&plain), vec![&standing, &row["ltl"]]),
        (fair.as_ref(), vec![&row["ltl_weakly_fair"]]),
    ] {
        let Some(document) = document else { continue };
        let own = verdicts(text, document);
        for (claim, expected) in tables.into_iter().filter_map(Value::as_object).flatten() {
            match own
                .iter()
                .find(|own| own.0 == *claim)
                .and_then(|own| own.1)
                .zip(expected.as_bool())
            {
                None => is_whole &= expected.is_null(),
                Some((false, true))
                    if !std::ptr::eq(document, &plain) && fails_by_stopping(document, claim) =>
                {
                    *missed += 1
                }
                Some((holds, expected)) => assert_eq!(holds, expected, "{claim} in {name}"),
            }
        }
    }
    is_whole
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn no_public_file_gets_another_verdict_or_count_and_nearly_all_are_answered() {
    let (all, mut missed) = (cases("expected.jsonl", "ok"), 0);
    let open = Vec::from_iter(
        all.iter()
            .filter(|(row, text)| !is_answered(row, text, &mut missed))
            .map(|own| &own.0["file"]),
    );
    println!("{} of {} are answered; not {open:?}", all.len() - open.len(), all.len());
    assert!(all.len() > 150 && 100 * open.len() <= 3 * all.len(), "{open:?}");
    assert_eq!(missed, 0);
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn every_generated_program_is_answered_as_by_spin() {
    let (all, mut missed) = (cases("random.jsonl", "ok"), 0);
    assert!(all.len() > 100 && all.iter().all(|(row, text)| is_answered(row, text, &mut missed)));
    assert!(missed <= 6, "{missed}");
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn what_spin_refuses_gets_a_diagnostic_and_its_faults_fail_the_assertions() {
    for (row, text) in cases("expected.jsonl", "error") {
        let document = SMALL.run(|| Document::read(&text));
        assert!(document.has_errors() || messages(&document).contains("Spin"), "{}", row["file"]);
    }
    for (row, text) in cases("expected.jsonl", "fault") {
        let document = Document::read(&text);
        assert!(
            document.has_errors() || verdicts(&text, &document)[0].1 == Some(false),
            "{}",
            row["file"]
        );
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn a_search_that_ends_early_never_says_that_a_claim_holds() {
    let mut early = 0;
    for (row, text) in cases("expected.jsonl", "timeout") {
        let document = SMALL.run(|| Document::read(&text));
        if messages(&document).contains("too large to search") {
            early += 1;
            assert!(
                SMALL.run(|| verdicts(&text, &document)).iter().all(|own| own.1 != Some(true)),
                "{}",
                row["file"]
            );
        }
    }
    assert!(early > 20);
}
