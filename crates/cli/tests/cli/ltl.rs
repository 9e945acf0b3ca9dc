use crate::unfold;
use serde_json::json;

const TRAFFIC: [&str; 2] = ["G(green -> !Y red)", "G(red -> !X green)"];

#[test]
fn eval_gives_the_verdict_and_the_shortest_bad_prefix() {
    for (formula, status, expected) in [
        ("G p", 0, json!({ "holds": true, "bad_prefix": null })),
        ("G(p -> X FALSE)", 1, json!({ "holds": false, "bad_prefix": 1 })),
        ("F(p & !p)", 1, json!({ "holds": false, "bad_prefix": 0 })),
        ("G F !p", 1, json!({ "holds": false, "bad_prefix": null })),
    ] {
        let run = unfold(&["eval", formula, "({p})^w", "--json"], "");
        assert_eq!((run.status, run.json()), (status, expected));
    }
    unfold(&["eval", "-", "{p} ({})^w"], "G p")
        .prints(1, "fails on {p} ({})^w: G p\n  shortest bad prefix: 2 letters\n");
}

#[test]
fn eval_warns_of_an_atom_that_the_formula_lacks_and_keeps_its_verdict() {
    let run = unfold(&["eval", "F grant", "{} ({grnat} {grnat,z})^w", "--json"], "");
    let json = run.json();
    assert_eq!((run.status, &json["holds"]), (1, &json!(false)));
    let said = |it: &serde_json::Value| json!([it["severity"], it["column"], it["hint"]]);
    assert_eq!(
        Vec::from_iter(json["diagnostics"].as_array().unwrap().iter().map(said)),
        [
            json!(["warning", 6, "Did you mean `grant`?"]),
            json!(["warning", 20, "The formula's atoms: `grant`."])
        ]
    );
    let run = unfold(&["eval", "G p", "({p,q})^w"], "");
    assert!(run.status == 0 && run.stderr.contains("`q` is not in the formula"), "{run:?}");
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

#[test]
fn each_method_of_past_elimination_says_which_route_it_took() {
    for (formula, method, route) in [
        (TRAFFIC[0], "separation", "% by separation; proved as a whole"),
        (TRAFFIC[0], "automata", "% by automata; proved as a whole"),
        ("G F (p S q)", "automata", "% by separation, since automata do not cover the formula;"),
    ] {
        let steps = unfold(&["eliminate-past", formula, "--method", method, "--steps"], "").stdout;
        assert!(steps.contains(route), "{steps}");
        assert_eq!(unfold(&["equiv", "-", formula, "--initial"], steps).status, 0);
    }
}

#[test]
fn an_automaton_is_written_in_each_format() {
    let write = |formula, format| unfold(&["automaton", formula, "--format", format], "");
    write("G (p -> F q)", "hoa").prints(
        0,
        "HOA: v1\nname: \"G (p -> F q)\"\nStates: 2\nStart: 0\nAP: 2 \"p\" \"q\"\nacc-name: Buchi\n\
         Acceptance: 1 Inf(0)\nproperties: trans-labels explicit-labels state-acc\n--BODY--\n\
         State: 0 {0}\n[!0 | 1] 0\n[0 & !1] 1\nState: 1\n[1] 0\n[!1] 1\n--END--\n",
    );
    assert!(write("G (p <-> q)", "hoa").stdout.contains("[(0) & (1) | !(0) & !(1)] 0"));
    let wide = "a U b U c U d U e U f U g U h U i U j U k U l";
    assert!(write(wide, "hoa").stdout.contains("States: 12\nStart: 0\nAP: 12 "));
    assert_eq!([write(wide, "dot").status, write(wide, "svg").status], [0, 2]);
    let odd = r#"F '<a> & "b" $'"#;
    for (format, expected) in [
        ("hoa", r#"AP: 1 "<a> & \"b\" $""#),
        ("dot", r#"[label="'<a> &amp; \"b\" $'"]"#),
        ("svg", "&lt;a&gt;"),
        ("tikz", r"\&~\textquotedbl{}b\textquotedbl{}~\$"),
    ] {
        let written = write(odd, format).stdout;
        assert!(written.contains(expected), "{written}");
        assert_eq!(write("F (p & !p)", format).status, 0);
    }
    let long = "G (alpha_request & beta_request -> gamma_grant | delta_grant)";
    assert!(
        write(long, "svg")
            .stdout
            .contains("γ₁ = ¬alpha_request ∨ ¬beta_request ∨ gamma_grant ∨ delta_grant")
    );
    write("AG p", "hoa").refuses("needs an LTL formula");
}
