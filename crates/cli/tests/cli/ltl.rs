use crate::unfold;
use serde_json::json;

const TRAFFIC: [&str; 2] = ["G(green -> !Y red)", "G(red -> !X green)"];

#[test]
fn eval_gives_the_verdict_and_the_shortest_bad_prefix() {
    for (formula, status, expected) in [
        ("G p", 0, json!({ "holds": true, "bad_prefix": null })),
        ("G(p -> X FALSE)", 1, json!({ "holds": false, "bad_prefix": 1 })),
        ("F(p & !p)", 1, json!({ "holds": false, "bad_prefix": 0 })),
        ("G F q", 1, json!({ "holds": false, "bad_prefix": null })),
    ] {
        let run = unfold(&["eval", formula, "({p})^w", "--json"], "");
        assert_eq!((run.status, run.json()), (status, expected));
    }
    unfold(&["eval", "-", "{p} ({})^w"], "G p")
        .prints(1, "fails on {p} ({})^w: G p\n  shortest bad prefix: 2 letters\n");
}

#[test]
fn equiv_tells_formulas_apart_by_a_word_and_a_position() {
    let run = unfold(&["equiv", TRAFFIC[0], TRAFFIC[1], "--initial", "--json"], "");
    assert_eq!((run.status, run.json()), (0, json!({ "equivalent": true })));
    let run = unfold(&["equiv", TRAFFIC[0], TRAFFIC[1], "--json"], "");
    let json = run.json();
    assert_eq!((run.status, &json["equivalent"]), (1, &json!(false)));
    let nexts = "X ".repeat(json["position"].as_u64().unwrap() as usize);
    let differ = format!("{nexts}!({} <-> {})", TRAFFIC[0], TRAFFIC[1]);
    assert_eq!(unfold(&["eval", &differ, json["word"].as_str().unwrap()], "").status, 0);
}

#[test]
fn satisfiable_and_valid_come_with_a_word_where_there_is_one() {
    unfold(&["satisfiable", "G p & F !p"], "").prints(1, "not satisfiable: G p ∧ F ¬p\n");
    unfold(&["valid", "G p -> F p"], "").prints(0, "valid: G p → F p\n");
    for (command, answer) in [("satisfiable", 0), ("valid", 1)] {
        let run = unfold(&[command, "p U q", "--json"], "");
        assert_eq!((run.status, &run.json()[command]), (answer, &json!(answer == 0)));
        assert_eq!(
            unfold(&["eval", "p U q", run.json()["word"].as_str().unwrap()], "").status,
            answer
        );
    }
}

#[test]
fn what_eliminate_past_prints_is_a_formula_even_with_its_steps() {
    let plain = unfold(&["eliminate-past", TRAFFIC[0]], "").stdout;
    assert!(plain.lines().count() == 1 && !plain.contains('Y'), "{plain}");
    let steps = unfold(&["eliminate-past", TRAFFIC[0], "--steps"], "").stdout;
    assert!(
        steps.contains("% 1. ") && steps.contains("% size: 6 before") && steps.ends_with(&plain),
        "{steps}"
    );
    assert_eq!(unfold(&["equiv", "-", TRAFFIC[0], "--initial"], steps).status, 0);
}

#[test]
fn mistakes_in_both_arguments_are_reported_together() {
    let run = unfold(&["eval", "G (p", "{p}"], "");
    run.refuses("FORMULA:1:5");
    run.refuses("WORD:1:1");
    let run = unfold(&["equiv", "p &", "q", "--json"], "");
    assert_eq!(
        (run.status, &run.json()["diagnostics"][0]["column"], &*run.stderr),
        (2, &json!(3), "")
    );
    unfold(&["eliminate-past", "AG p"], "").refuses("needs an LTL formula");
    assert!(unfold(&["equiv", "Fack", "F ack"], "").stderr.contains("Did you mean `F ack`?"));
}
