//! Random cases with NuSMV's verdicts, from the folder `nusmv` under `UNFOLD_CASES`.

use crate::{check, formula, word};
use serde_json::Value;
use unfold_logic::Formula;
use unfold_ltl::{Positions, Timeline, distinguish, eliminate_past};
use unfold_syntax::{FrontEnd, LabFile, Replaced};

fn cases(name: &str) -> Vec<Value> {
    let folder = std::path::PathBuf::from(std::env::var_os("UNFOLD_CASES").expect("UNFOLD_CASES"));
    let text = std::fs::read_to_string(folder.join("nusmv").join(name)).unwrap();
    let cases: Vec<Value> = text.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert!(!cases.is_empty());
    cases
}

fn field(case: &Value, name: &str) -> Formula {
    formula(case[name].as_str().unwrap())
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn model_checking_agrees() {
    for case in cases("pltl.jsonl") {
        let file = LabFile::read(case["model"].as_str().unwrap().into(), &mut |_| {});
        let start = file.contents(Replaced::default()).initial[0];
        let found = check(file.model().unwrap(), start, &field(&case, "formula")).unwrap();
        assert_eq!(case["holds"], found.is_none(), "{case}");
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn equivalence_agrees() {
    for case in cases("equivalence.jsonl") {
        let (left, right) = (field(&case, "left"), field(&case, "right"));
        for (name, positions) in
            [("equivalent", Positions::All), ("initially_equivalent", Positions::First)]
        {
            let difference = distinguish(&left, &right, positions).unwrap();
            assert_eq!(case[name], difference.is_none(), "{name}: {case}");
        }
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn verdicts_and_bad_prefixes_of_words_agree() {
    for case in cases("words.jsonl") {
        let word = word(case["word"].as_str().unwrap());
        let timeline = Timeline::of_word(&field(&case, "formula"), &word).unwrap();
        assert_eq!(case["holds"], timeline.holds(), "{case}");
        assert_eq!(case["bad_prefix"], Value::from(timeline.bad_prefix().unwrap()), "{case}");
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn the_past_is_eliminated_from_the_formula_of_every_word() {
    for case in cases("words.jsonl") {
        let original = field(&case, "formula");
        let result = eliminate_past(&original, None).unwrap().result;
        assert_eq!(distinguish(&original, &result, Positions::First), Ok(None), "{case}");
    }
}
