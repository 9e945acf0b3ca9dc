use crate::{DOOR, Folder, command, unfold};
use serde_json::json;

#[test]
fn a_verdict_echoes_the_formula_and_shows_its_path() {
    unfold(&["check", "-"], DOOR).prints(
        0,
        "holds at shut: EF light
  witness: shut → ajar → wide
  says: Some path reaches a state where light holds.
  why: After shut → ajar → wide, light holds.
",
    );
    unfold(&["check", "-", "--formula", "ag(dark)", "--formula", "!dark", "--state", "wide"], DOOR)
        .prints(
            1,
            "fails at wide: AG dark
  counterexample: wide
  says: On every path, dark always holds.
  why: At wide, dark does not hold.
holds at wide: ¬dark
  says: dark does not hold.
  why: At wide, dark does not hold.
",
        );
}

#[test]
fn an_empty_truth_is_noted() {
    let run = unfold(&["check", "-", "-f", "AG (dark & light -> AX dark)"], DOOR);
    assert!(run.status == 0 && run.stdout.contains("note: It holds vacuously"), "{run:?}");
}

#[test]
fn a_failed_ltl_result_has_a_lasso() {
    let run = unfold(&["check", "-", "--json", "-f", "F light"], DOOR);
    let lasso = json!({ "stem": [], "loop": ["shut", "ajar"] });
    let result = json!({ "formula": "F light", "logic": "ltl", "state": "shut", "holds": false, "counterexample": lasso,
        "english": "On every path, sooner or later, light holds.",
        "reason": "The path can circle shut → ajar for ever. On it, light never holds.",
        "missing_fairness": ["strong ajar -> wide"],
        "hint": "The loop passes by the way out ajar → wide for ever. If that cannot really happen, assume “fair strong ajar -> wide”. Then the formula holds. Weak fairness of ajar → wide is not enough, since it is not enabled all the time." });
    let model = json!({ "states": 3, "states_exact": "3", "edges": 4, "engine": "explicit" });
    assert_eq!(
        (run.status, run.json()),
        (
            1,
            json!({ "file": "-", "model": model, "results": [result], "unchecked": 0, "diagnostics": [] })
        )
    );
}

#[test]
fn a_diagnostic_shows_its_line_and_a_hint() {
    let run = unfold(&["check", "-"], DOOR.replace("shut, wide", "shut, wdie"));
    for part in [
        "error: The successor `wdie`",
        "<stdin>:2:16",
        "2 |  [ajar, [shut, wdie]],",
        "^^^^",
        "hint: Did you mean `wide`?",
    ] {
        run.refuses(part);
    }
    assert!(!run.stderr.contains('\x1b'));
}

#[test]
fn a_mistake_in_an_option_is_placed_in_that_option() {
    unfold(&["check", "-", "-f", "ef(light"], DOOR).refuses("--formula:1:9");
    unfold(&["check", "-", "-s", "wid"], DOOR).refuses("--state:1:1");
}

#[test]
fn a_mistake_on_a_very_long_line_keeps_its_column_and_a_short_excerpt() {
    let run =
        unfold(&["check", "-"], format!("[[å, [{}å å]]]. [[å, []]]. å. true.", "å,".repeat(2000)));
    run.refuses("<stdin>:1:4008");
    assert!(run.stderr.len() < 1500);
}

#[test]
fn every_file_gets_its_line_and_the_worst_status_counts() {
    let folder = Folder::new();
    let (good, warned) = (
        folder.file("good.txt", DOOR),
        folder.file("warned.txt", DOOR.replace("(light", "(lihgt")),
    );
    let run = unfold(&["check", "--json", &good, "missing.txt", &warned], "");
    assert_eq!((run.status, &*run.stderr), (2, ""));
    let lines = run.lines();
    assert_eq!((&lines[0]["file"], &lines[0]["results"][0]["holds"]), (&json!(good), &json!(true)));
    assert_eq!(
        (&lines[1]["results"], &lines[1]["diagnostics"][0]["severity"]),
        (&json!([]), &json!("error"))
    );
    let warning = &lines[2]["diagnostics"][0];
    assert_eq!(
        json!([warning["severity"], warning["line"], warning["column"]]),
        json!(["warning", 8, 4])
    );
    assert_eq!(unfold(&["check", &good, &warned], "").status, 1);
}

#[test]
fn a_file_without_a_formula_needs_the_option() {
    let model = DOOR.replace("ef(light).", "");
    unfold(&["check", "-"], &model).refuses("no formula");
    assert_eq!(unfold(&["check", "-", "-f", "dark"], &model).status, 0);
}

#[test]
fn a_dead_end_is_a_warning_in_ctl_and_an_error_in_ltl() {
    let model = DOOR.replace("[wide, [ajar]]", "[wide, []]");
    let run = unfold(&["check", "-"], &model);
    assert!(run.status == 0 && run.stderr.contains("warning: `wide` is a dead end"), "{run:?}");
    unfold(&["check", "-", "-f", "F light"], &model).refuses("error: `wide` is a dead end");
}

#[test]
fn bad_usage_is_status_two() {
    for arguments in
        [&[][..], &["check"], &["chekc", "-"], &["proof", "-", "--format", "pdf"], &["export", "-"]]
    {
        unfold(arguments, DOOR).refuses("--help");
    }
    unfold(&["check", Folder::new().path()], "").refuses("Cannot read");
}

#[test]
fn a_closed_pipe_is_not_an_error() {
    let mut child = command(&["generate", "ring", "50000"]).spawn().unwrap();
    drop(child.stdout.take());
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), vec![]));
}

#[test]
fn a_budget_is_undecided_and_a_mistake_is_not() {
    let choices = Vec::from_iter((0..40).map(|n| format!("(X a{n} | X b{n})")));
    let costly = format!("!({})", choices.join(" & "));
    let diagnostics = |formula| {
        let json = unfold(&["check", "-", "--json", "-f", formula], DOOR).json();
        let all = json["diagnostics"].as_array().unwrap().iter();
        let errors = all.filter(|diagnostic| diagnostic["severity"] == "error");
        Vec::from_iter(errors.map(|error| error.get("undecided").cloned()))
    };
    assert_eq!(diagnostics(&costly), [Some(true.into())]);
    assert_eq!(diagnostics("eff(light)"), [None]);

    let run = unfold(&["check", "-", "-f", &costly], DOOR);
    run.refuses("undecided: ");
    assert!(!run.stderr.contains("error:"), "{run:?}");
    unfold(&["check", "-", "-f", "eff(light)"], DOOR).refuses("error: ");
}
