//! SMV files on the command line.

use crate::unfold;
use serde_json::json;

const MANUAL: &str = include_str!("../../../../docs/smv.md");

/// The manual's first block that starts with `opening`.
fn block(opening: &str) -> &'static str {
    MANUAL.split(opening).nth(1).unwrap().split("```").next().unwrap()
}

#[test]
fn the_manuals_example_prints_what_it_says() {
    unfold(&["check", "-"], block("```text\n")).prints(1, block("$ unfold check lamp.smv\n"));
}

#[test]
fn json_has_the_size_the_kinds_the_instances_and_the_traces() {
    let text =
        "MODULE m VAR b : boolean; ASSIGN init(b) := TRUE; next(b) := !b; INVARSPEC NAME on := b
        MODULE main VAR a : m; SPEC EF !a.b";
    let report = unfold(&["check", "--json", "-"], text).json();
    assert_eq!(
        report["model"],
        json!({ "states": 2, "states_exact": "2", "edges": 2, "engine": "explicit" })
    );
    let of = |at: usize| {
        json!(["kind", "instance", "name", "holds"].map(|it| &report["results"][at][it]))
    };
    assert_eq!(
        [of(0), of(1)],
        [json!(["CTLSPEC", "main", null, true]), json!(["INVARSPEC", "a", "on", false])]
    );
    let step = |at, value| json!({ "position": at, "state": format!("s{at}"), "values": [value], "inputs": [], "lines": [1] });
    assert_eq!(
        report["results"][1]["counterexample"]["trace"],
        json!({ "variables": ["a.b"], "inputs": [], "steps": [step(0, "TRUE"), step(1, "FALSE")], "loop": null })
    );
}

#[test]
fn a_file_without_specifications_gives_its_size_and_takes_a_formula() {
    let text = "MODULE main VAR x : 0..2;";
    unfold(&["check", "-"], text).prints(0, "3 reachable states, 9 edges; no specification\n");
    unfold(&["proof", "-"], text).refuses("no specification");
    assert_eq!(unfold(&["proof", "-", "-f", "AG EX x + 1 = 2"], text).status, 0);
    unfold(&["check", "-", "-f", "AG y"], text).refuses("--formula:1:4");
}

#[test]
fn either_engine_can_be_asked_for_and_a_large_count_is_exact() {
    let text = "MODULE main VAR x : 0..3; ASSIGN init(x) := 0; next(x) := (x + 1) mod 4; SPEC AG x < 3 COMPUTE MAX [x = 1, x = 0]";
    for engine in ["explicit", "symbolic"] {
        let json = unfold(&["check", "-", "--json", "--engine", engine], text).json();
        assert_eq!(
            json["model"],
            serde_json::json!({"states": 4, "states_exact": "4", "edges": 4, "engine": engine})
        );
        assert_eq!(json["results"][0]["counterexample"]["trace"]["steps"][3]["values"][0], "3");
        assert_eq!(json["computations"][0]["value"], 3);
    }
    let free = "MODULE main VAR x : array 1..50 of 0..2;";
    let json = unfold(&["check", "-", "--json"], free).json();
    assert_eq!(json["model"]["states_exact"], 3u128.pow(50).to_string());
    assert!((json["model"]["states"].as_f64().unwrap() / 3f64.powi(50) - 1.0).abs() < 1e-12);
    assert!(
        unfold(&["check", "-"], free)
            .stdout
            .starts_with("7.18 × 10²³ reachable states (717897987691852588770249)")
    );
    unfold(&["check", "-", "--engine", "explicit"], free).refuses("too large to explore");
}
