//! Questions about all models, and CTL*.

use crate::{DOOR, unfold};
use serde_json::json;

#[test]
fn equiv_gives_a_smallest_model_that_check_confirms() {
    let pair = ["EF p & EF q", "EF (p & q)"];
    let run = unfold(&["equiv", pair[0], pair[1], "--json"], "");
    let json = run.json();
    assert_eq!(
        (run.status, &json["equivalent"], &json["implies"]),
        (1, &json!(false), &json!([false, true]))
    );
    let model = json["model"].as_str().unwrap();
    let checked = unfold(&["check", "-", "-f", pair[0], "-f", pair[1], "--json"], model).json();
    assert_eq!(
        json!([checked["results"][0]["holds"], checked["results"][1]["holds"]]),
        json["holds"]
    );
    assert_eq!((&checked["model"]["states"], &json["smallest"]), (&json!(2), &json!(true)));

    let text = unfold(&["equiv", pair[0], pair[1]], "").stdout;
    assert!(
        text.starts_with("not equivalent. The second implies the first, but not conversely."),
        "{text}"
    );
    unfold(&["equiv", "!AF p", "EG !p", "--json"], "").prints(0, "{\"equivalent\":true}\n");
}

#[test]
fn what_can_be_put_in_one_logic_is_decided() {
    for pair in [["AG p", "G p"], ["AG AF p", "G F p"], ["A F G p", "F G F G p"], ["E G F EX p"; 2]]
    {
        unfold(&["equiv", pair[0], pair[1], "--json"], "").prints(0, "{\"equivalent\":true}\n");
    }
    let json = unfold(&["equiv", "A F G p", "G F p", "--json"], "").json();
    assert_eq!(json["implies"], json!([true, false]));
    // No model of four states tells these apart.
    let counter = "p & X (!p & X (!p & X (!p & X (!p & X G F G p))))";
    assert_eq!(unfold(&["equiv", &format!("A !({counter})"), "true"], "").status, 1);
    assert_eq!(unfold(&["satisfiable", "E G F p & A F G !p"], "").status, 1);
    assert_eq!(unfold(&["valid", "A G F p <-> AG AF p"], "").status, 0);
}

#[test]
fn a_search_that_finds_nothing_says_how_far_it_went() {
    assert_eq!(unfold(&["equiv", "AF AG p", "F G p"], "").status, 1);
    unfold(&["equiv", "E G F EX p", "E F G F EX p", "--json"], "").prints(2, "{\"searched\":4}\n");
    let run = unfold(&["equiv", "E G F EX p", "E F G F EX p"], "");
    assert!(
        run.stdout.contains("no model of up to 4 states") && !run.stdout.contains("equivalent")
    );
    assert_eq!(unfold(&["satisfiable", "E G F EX p & A F G AX !p"], "").status, 2);
    assert_eq!(unfold(&["satisfiable", "E G F p & E F G !p"], "").status, 0);
}

#[test]
fn satisfiable_and_valid_come_with_a_model_where_there_is_one() {
    unfold(&["satisfiable", "AG p & EF !p"], "").prints(1, "not satisfiable: AG p ∧ EF ¬p\n");
    unfold(&["valid", "AG p -> EF p", "--json"], "").prints(0, "{\"valid\":true}\n");
    for (command, status, verdict) in [("satisfiable", 0, 0), ("valid", 1, 1)] {
        let formula = "EX s0 & EX 'a b' & AX !(s0 & 'a b')";
        let run = unfold(&[command, formula, "--json"], "");
        assert_eq!(run.status, status);
        assert_eq!(
            unfold(&["check", "-", "-f", formula], run.json()["model"].as_str().unwrap()).status,
            verdict
        );
    }
}

#[test]
fn check_names_ctl_star_and_goes_through_its_quantifiers() {
    let run = unfold(&["check", "-", "-f", "A F E G F light"], DOOR);
    assert!(run.status == 0 && run.stdout.contains("  logic: CTL*\n"), "{run:?}");
    let json =
        unfold(&["check", "-", "-f", "E G (F light & E X X dark | F dark)", "--json"], DOOR).json();
    let result = &json["results"][0];
    assert_eq!(
        (&result["logic"], &result["quantifiers"][0]["path"]),
        (&json!("ctl*"), &result["witness"])
    );
    unfold(&["proof", "-", "-f", "E G F light"], DOOR).refuses("CTL* formula");
}
