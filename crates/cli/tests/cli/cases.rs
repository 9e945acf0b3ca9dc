//! The outside cases, in the folder that `UNFOLD_CASES` names.

use crate::{Folder, unfold};
use serde_json::Value;
use std::fs;

fn path(name: &str) -> String {
    format!("{}/{name}", std::env::var("UNFOLD_CASES").expect("UNFOLD_CASES names the folder"))
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn the_courses_files_and_the_reports_pass() {
    unfold(&["test", &path("kth-lab3")], "").prints(0, "730 passed, 0 failed\n");
    unfold(&["test", &path("reports")], "").prints(0, "7 passed, 0 failed\n");
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn every_form_gives_its_result_and_its_diagnostic() {
    let table = fs::read_to_string(path("forms/expected.tsv")).unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert_eq!(rows.len(), 47);
    for row in rows {
        let [name, result, severity, line, mentions] = row[..] else { panic!("{row:?}") };
        let run = unfold(&["check", "--json", &path(&format!("forms/{name}"))], "");
        let json = run.json();
        let verdict = |result: &Value| if result["holds"] == true { "holds" } else { "fails" };
        let verdicts: Vec<_> = json["results"].as_array().unwrap().iter().map(verdict).collect();
        assert_eq!(
            if run.status == 2 { "error".into() } else { verdicts.join(",") },
            result,
            "{run:?}"
        );
        let is_expected = |found: &Value| {
            found["severity"] == severity
                && (line == "-" || found["line"].as_u64() == line.parse().ok())
                && (mentions == "-"
                    || format!("{}{}", found["message"], found["hint"]).contains(mentions))
        };
        let diagnostics = json["diagnostics"].as_array().unwrap();
        assert!(
            if severity == "-" {
                diagnostics.is_empty()
            } else {
                diagnostics.iter().any(is_expected)
            },
            "{run:?}"
        );
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn ctl_verdicts_agree_with_nusmv() {
    let cases = fs::read_to_string(path("nusmv/ctl.jsonl")).unwrap();
    let cases: Vec<Value> = cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    let folder = Folder::new();
    let file = |(index, case): (usize, &Value)| {
        let text = [&case["model"], &case["formula"]].map(|part| part.as_str().unwrap()).concat();
        folder.file(&format!("{}.txt", index + 1), text)
    };
    let files: Vec<String> = cases.iter().enumerate().map(file).collect();
    let arguments: Vec<&str> =
        ["check", "--json"].into_iter().chain(files.iter().map(String::as_str)).collect();
    let lines = unfold(&arguments, "").lines();
    assert_eq!((lines.len(), cases.len()), (600, 600));
    let differs = |at: &usize| lines[*at]["results"][0]["holds"] != cases[*at]["holds"];
    assert_eq!((0..600).filter(differs).map(|at| at + 1).collect::<Vec<_>>(), [0; 0]);
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn fair_verdicts_agree_with_nusmv_and_their_proofs_verify() {
    let cases = fs::read_to_string(path("nusmv/fairness.jsonl")).unwrap();
    let (mut count, mut proved) = (0, 0);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let [model, formula] = [&case["model"], &case["formula"]].map(|it| it.as_str().unwrap());
        let file = format!("{model}check {formula}");
        assert_eq!(
            unfold(&["check", "--json", "-"], &file).json()["results"][0]["holds"],
            case["holds"],
            "{file}"
        );
        let verdict = unfold::Document::read(&file).claims()[0].check().unwrap();
        if let Ok(proof) = verdict.short_proof() {
            let verified =
                verdict.claim().verify(proof.write(unfold::ProofFormat::Json).unwrap()).unwrap();
            assert!(
                verified.is_whole
                    && case["holds"] == verified.holds
                    && !proof.argument().is_empty(),
                "{file}"
            );
            proved += 1;
        }
        count += 1;
    }
    assert!(count == 400 && proved > 150, "{count} cases, {proved} proofs");
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn ctl_star_verdicts_agree_with_nusmv() {
    let cases = fs::read_to_string(path("nusmv/ctl-star.jsonl")).unwrap();
    assert_eq!(cases.lines().count(), 300);
    for case in cases.lines().map(|line| serde_json::from_str::<Value>(line).unwrap()) {
        let [model, formula] = ["model", "formula"].map(|part| case[part].as_str().unwrap());
        let run = unfold(&["check", "-", "--formula", formula], model);
        assert_eq!(run.status, i32::from(case["holds"] == false), "{case}: {run:?}");
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn every_template_of_fret_comes_out_within_twice_frets_own_size() {
    let size = |text: &str| unfold::ltl::read_formula(text).unwrap().size();
    let templates = fs::read_to_string(path("fret.jsonl")).unwrap();
    assert_eq!(templates.lines().count(), 121);
    for line in templates.lines() {
        let template: Value = serde_json::from_str(line).unwrap();
        let [past, future] = ["past", "future"].map(|key| template[key].as_str().unwrap());
        let result = unfold(&["eliminate-past", past, "--method", "automata"], "").stdout;
        assert!(size(&result) <= 2 * size(future), "{result} for {future}");
        assert_eq!(unfold(&["equiv", &result, future], "").status, 0, "{result} for {future}");
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn each_mailbox_gives_one_row_with_marks() {
    for name in ["alt-qp", "base64", "proofpoint3", "wbr-only"] {
        let mailbox = path(&format!("faults/mail-{name}.mbox"));
        let run = unfold(&["mark", &path("faults/mail-sheet.txt"), &mailbox], "");
        let rows = Vec::from_iter(run.stdout.lines().skip(1));
        assert!(
            matches!(rows[..], [row] if row.contains(",right,") && row.ends_with(',')),
            "{run:?}"
        );
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn a_file_with_colour_codes_is_read_as_the_clean_one() {
    for name in ["colour-codes.smv", "colour-codes-sheet.txt"] {
        let coloured = fs::read_to_string(path(&format!("faults/{name}"))).unwrap();
        let clean = coloured.replace("\x1b[32m", "").replace("\x1b[0m", "");
        assert_ne!(clean, coloured);
        for command in [&["check", "-", "--json"], &["link", "-", "--exercise"]] {
            assert_eq!(unfold(command, &coloured).stdout, unfold(command, &clean).stdout);
        }
    }
}

#[test]
#[ignore = "needs UNFOLD_CASES"]
fn verdicts_under_weak_and_strong_fairness_agree_with_brute_force() {
    let cases = fs::read_to_string(path("strong-fairness.jsonl")).unwrap();
    let cases: Vec<Value> = cases.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!(cases.len(), 100);
    for case in cases {
        let (constraints, verdicts) =
            (case["constraints"].as_array().unwrap(), case["verdicts"].as_object().unwrap());
        let mut text = case["model"].as_str().unwrap().to_owned();
        text.extend(constraints.iter().map(|line| format!("{}\n", line.as_str().unwrap())));
        text.extend(verdicts.keys().map(|formula| format!("check {formula}\n")));
        let json = unfold(&["check", "--json", "-"], &text).json();
        let found = json["results"].as_array().unwrap().iter().map(|result| &result["holds"]);
        assert_eq!(Vec::from_iter(found), Vec::from_iter(verdicts.values()), "{text}");
    }
}
