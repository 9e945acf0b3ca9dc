//! Promela files on the command line.

use crate::{Folder, unfold};
use serde_json::json;

const MANUAL: &str = include_str!("../../../../docs/promela.md");

/// The manual's first block that starts with `opening`.
fn block(opening: &str) -> &'static str {
    MANUAL.split(opening).nth(1).unwrap().split("```").next().unwrap()
}

#[test]
fn the_manuals_example_prints_what_it_says() {
    unfold(&["check", "-"], block("```text\n")).prints(1, block("$ unfold check race.pml\n"));
}

#[test]
fn json_has_a_result_for_each_question_with_spins_names() {
    let text = "bit x, y;\nactive proctype A() { printf(\"hi\"); x = 1; false }\nactive proctype B() { do :: y = !y od }\nltl { <> x } ltl own { [] !x } ltl { true }";
    let results = |flags: &[&str]| {
        let run = unfold(&[&["check", "--json", "-"], flags].concat(), text);
        assert_eq!(run.status, 1);
        run.json()["results"].as_array().unwrap().clone()
    };
    let told = Vec::from_iter(
        results(&[]).iter().map(|own| json!([own["kind"], own["name"], own["holds"]])),
    );
    let expected = json!([
        ["assertions", null, true],
        ["end states", null, true],
        ["ltl", "ltl_0", false],
        ["ltl", "own", false],
        ["ltl", "ltl_1", true]
    ]);
    assert_eq!(json!(told), expected);
    let fair = results(&["--weak-fairness"]);
    assert_eq!(fair[2]["holds"], true);
    let steps = fair[3]["counterexample"]["trace"]["steps"].as_array().unwrap();
    let printing = json!([{ "process": "A", "line": 2, "text": "printf(\"hi\")", "output": "hi" }]);
    assert!(steps.iter().any(|step| step["statements"] == printing));
}

#[test]
fn a_file_includes_its_neighbours_and_a_link_does_not() {
    let folder = Folder::new();
    folder.file("size.h", "#ifndef N\n#define N 1\n#endif\n");
    let file = folder.file("main.pml", "#include \"size.h\"\ninit { assert(N == 1) }\n");
    assert_eq!(
        [&[][..], &["-DN=2"], &["-D", "N"]].map(|flags| unfold(
            &[&["check", &file], flags].concat(),
            ""
        )
        .status),
        [0, 1, 0]
    );
    let link = folder.file(
        "link.txt",
        unfold::link::create(&std::fs::read_to_string(&file).unwrap(), "https://example.org/")
            .unwrap(),
    );
    unfold(&["check", &link], "").refuses("cannot be included");
}

#[test]
fn a_model_is_exported_with_the_same_verdicts() {
    let text = "byte x; active [2] proctype P() { x++ } ltl { <> (x == 2) } ltl { [] (x < 2) }";
    let fair = "bit x, y; active proctype A() { x = 1 } active proctype B() { do :: y = !y od } ltl { <> x }";
    for (flags, status) in [(&[][..], 1), (&["--weak-fairness"], 0)] {
        let export = |format| unfold(&[&["export", "-", "--format", format], flags].concat(), fair);
        let smv = export("smv").stdout;
        assert_eq!(unfold(&["check", "-"], &smv).status, status, "{smv}");
        assert_eq!(export("arrows").stderr.contains("verdicts may change"), !flags.is_empty());
    }
    let arrows = unfold(&["export", "-", "--format", "arrows"], text).stdout;
    let results = unfold(&["check", "--json", "-"], arrows).json()["results"].clone();
    assert_eq!([&results[0]["holds"], &results[1]["holds"]], [true, false]);
}

#[test]
fn a_long_trace_is_printed_up_to_where_the_formula_is_lost() {
    let text = "byte n; init { do :: n < 99 -> n++ :: else -> break od } ltl { [] (n != 30) }";
    let printed = unfold(&["check", "-"], text).stdout;
    let end = "    step 60  n = 30, init = line 1\n    … the formula is lost here, however the path goes on\n";
    assert!(printed.contains("… 21 more …") && printed.contains(end), "{printed}");
}

#[test]
fn a_failure_near_the_start_of_a_large_model_is_printed_first_and_once() {
    let text = "int n; init { do :: n < 80000 -> n++ :: n == 2 -> false :: else -> break od }
        ltl early { [] (n != 3) } ltl late { [] (n != 79000) }";
    let run = unfold(&["check", "-"], text);
    let verdicts = run.stdout.lines().filter(|line| !line.starts_with(' '));
    let expected = [
        "fails: end states",
        "fails: early: G (n != 3)",
        "holds: assertions",
        "fails: late: G (n != 79000)",
    ];
    assert_eq!((run.status, Vec::from_iter(verdicts), &*run.stderr), (1, expected.into(), ""));

    let endless = text.replace("n < 80000", "true");
    let run = unfold(&["check", "-", "-f", "end states"], &endless);
    assert_eq!((run.status, &*run.stderr), (1, ""));
    assert!(run.stdout.contains("Step 5 is a deadlock"), "{}", run.stdout);
}
