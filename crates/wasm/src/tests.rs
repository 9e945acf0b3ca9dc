//! The API in a real browser, whose stack and 32-bit sizes differ from the host's.

use js_sys::{JSON, Object, Reflect, Uint8Array};
use serde_json::{Value, json};
use unfold_syntax::limits::NESTING;
use wasm_bindgen::JsValue;
use wasm_bindgen::convert::TryFromJsValue;
use wasm_bindgen_test::{wasm_bindgen_test, wasm_bindgen_test_configure};

use crate::{ProofNode, check, eliminate_past, equivalent, evaluate, satisfiability};

wasm_bindgen_test_configure!(run_in_browser);

const DOOR: &str = "[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].
[[shut, []], [ajar, []], [wide, [light]]].
shut.
";

fn plain(result: Result<JsValue, JsValue>) -> Value {
    serde_json::from_str(&String::from(JSON::stringify(&result.unwrap()).unwrap())).unwrap()
}

fn options(value: Value) -> Option<Object> {
    Some(JSON::parse(&value.to_string()).unwrap().into())
}

fn field(object: JsValue, name: &str) -> JsValue {
    Reflect::get(&object, &name.into()).unwrap()
}

fn check_door(formula: &str) -> Result<JsValue, JsValue> {
    check(format!("{DOOR}{formula}.").into(), None)
}

fn proof(report: Result<JsValue, JsValue>) -> ProofNode {
    ProofNode::try_from_js_value(["results", "0", "proof"].into_iter().fold(report.unwrap(), field))
        .unwrap()
}

#[wasm_bindgen_test]
fn a_proof_opens_one_node_at_a_time() {
    let mut node = proof(check_door("EF light"));
    let mut branch = Vec::new();
    loop {
        branch.push(format!(
            "{} {:?} {} {}",
            node.state(),
            node.visited(),
            node.formula(),
            node.rule()
        ));
        let Some(premise) = node.expand().unwrap().pop() else { break };
        node = premise;
    }
    let expected = [
        "shut [] ef(light) EF2",
        r#"ajar ["shut"] ef(light) EF2"#,
        r#"wide ["shut", "ajar"] ef(light) EF1"#,
        "wide [] light p",
    ];
    assert_eq!(branch, expected);
}

#[wasm_bindgen_test]
fn a_false_formula_has_a_proof_of_its_dual() {
    assert_eq!(plain(check_door("ag(light)"))["results"][0]["holds"], false);
    assert_eq!(proof(check_door("ag(light)")).formula(), "ef(neg(light))");
}

#[wasm_bindgen_test]
fn a_proof_of_factorial_size_opens() {
    let states: Vec<_> = (0..30).map(|index| format!("s{index}")).collect();
    let table = |items: &str| {
        states.iter().map(|state| format!("[{state}, [{items}]]")).collect::<Vec<_>>().join(",")
    };
    let file = format!("[{}]. [{}]. s0. ag(p).", table(&states.join(",")), table("p"));
    let second = proof(check(file.into(), None)).expand().unwrap().pop().unwrap();
    assert_eq!((second.rule().as_str(), second.expand().unwrap().len()), ("AG2", 31));
}

#[wasm_bindgen_test]
fn options_replace_the_state_and_the_formulas_of_a_file_in_any_encoding() {
    let bytes: Vec<_> =
        format!("\u{feff}{DOOR}ef(light).").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let given = options(json!({"state": "wide", "formulas": ["!light", "G F light"]}));
    let report = plain(check(Uint8Array::from(&bytes[..]).into(), given));
    let [ctl, ltl] = [&report["results"][0], &report["results"][1]];
    assert_eq!(
        [&ctl["formula"], &ctl["state"], &ctl["holds"]],
        [&json!("neg(light)"), &json!("wide"), &json!(false)]
    );
    assert_eq!(
        [&ltl["logic"], &ltl["holds"], &ltl["proof"]],
        [&json!("ltl"), &json!(false), &Value::Null]
    );
    let cycle = ltl["path"]["loop"].as_array().unwrap();
    assert!(!cycle.is_empty() && !cycle.contains(&json!("wide")));
}

#[wasm_bindgen_test]
fn a_mistake_comes_back_with_its_place() {
    let report =
        plain(check(DOOR.into(), options(json!({"formulas": ["light", "light & glows(light)"]}))));
    let mistake = &report["diagnostics"][0];
    assert_eq!(report["results"], json!([]));
    assert_eq!([&mistake["severity"], &mistake["source"]], ["error", "formulas[1]"]);
    assert_eq!([&mistake["line"], &mistake["column"]], [1, 9]);
}

#[wasm_bindgen_test]
fn a_path_that_is_only_part_of_the_reason_says_so() {
    let path = |formula| plain(check_door(formula))["results"][0]["path"].clone();
    assert_eq!(
        path("EX AG EF light"),
        json!({"stem": ["shut", "ajar"], "loop": [], "partial": true})
    );
    assert_eq!(path("EX true"), json!({"stem": ["shut", "ajar"], "loop": []}));
}

#[wasm_bindgen_test]
fn a_formula_over_budget_leaves_the_others_their_results_and_is_never_false() {
    let choices: Vec<_> = (0..40).map(|n| format!("(X a{n} | X b{n})")).collect();
    let costly = format!("!({})", choices.join(" & "));
    let report = check(DOOR.into(), options(json!({"formulas": ["EF light", costly, "G light"]})));
    let undecided = ["results", "1"].into_iter().fold(report.clone().unwrap(), field);
    let thrown = Reflect::get(&undecided, &"holds".into()).unwrap_err();
    assert_eq!(field(thrown, "kind"), "budget");

    let results = &plain(report)["results"];
    assert_eq!([&results[0]["holds"], &results[2]["holds"]], [true, false]);
    assert_eq!(
        [&results[0]["error"], &results[1]["error"]["kind"]],
        [&Value::Null, &json!("budget")]
    );
}

#[wasm_bindgen_test]
fn wrong_arguments_throw() {
    let thrown = |result: Result<JsValue, JsValue>, name| {
        field(result.unwrap_err(), name).as_string().unwrap()
    };
    assert_eq!(thrown(check(7.into(), None), "name"), "TypeError");
    assert_eq!(thrown(check(DOOR.into(), options(json!({"formulas": 7}))), "name"), "TypeError");
    assert_eq!(thrown(evaluate("p".into(), JsValue::UNDEFINED), "name"), "TypeError");
    assert_eq!(thrown(eliminate_past("AG p".into()), "kind"), "input");
    assert!(
        thrown(equivalent("p".into(), "p U".into(), None), "message")
            .starts_with("In the second formula, at 1:")
    );
}

#[wasm_bindgen_test]
fn formulas_are_evaluated_compared_and_freed_of_the_past() {
    assert_eq!(
        plain(evaluate("G(p -> X FALSE)".into(), "({p})^w".into())),
        json!({"holds": false, "badPrefix": 1})
    );
    assert_eq!(plain(satisfiability("F(p & !p)".into()))["satisfiable"], false);

    let past = "G(green -> !Y red)";
    let future = plain(eliminate_past(past.into()))["formula"].as_str().unwrap().to_owned();
    assert!(!future.contains(['Y', 'Z', 'O', 'H', 'S']), "{future}");
    let compare =
        |given| plain(equivalent(past.into(), future.as_str().into(), given))["equivalent"].clone();
    assert_eq!([compare(options(json!({"initial": true}))), compare(None)], [true, false]);
}

#[wasm_bindgen_test]
fn formulas_with_quantifiers_are_compared_on_models() {
    let found = plain(equivalent("EF p & EF q".into(), "EF (p & q)".into(), None));
    assert_eq!([&found["equivalent"], &found["implies"]], [&json!(false), &json!([false, true])]);
    let formulas = options(
        json!({"formulas": ["EF p & EF q", "EF (p & q)", "E (F p & F q) | E G F p | EF p"]}),
    );
    let results = &plain(check(found["model"].as_str().unwrap().into(), formulas))["results"];
    assert_eq!(json!([results[0]["holds"], results[1]["holds"]]), found["holds"]);
    assert_eq!(
        [&results[2]["logic"], &results[2]["quantifiers"][0]["holds"]],
        [&json!("ctl*"), &json!(true)]
    );

    assert_eq!(plain(equivalent("!AF p".into(), "EG !p".into(), None))["equivalent"], true);
    assert_eq!(plain(equivalent("AG p".into(), "G p".into(), None))["equivalent"], true);
    let undecided = equivalent("E G F EX p".into(), "E F G F EX p".into(), None).unwrap_err();
    assert_eq!(js_sys::Reflect::get(&undecided, &"kind".into()).unwrap(), "budget");
    let both = plain(satisfiability("AX p".into()));
    assert!(
        both["satisfiable"] == true && both["valid"] == false && both["countermodel"].is_string()
    );
}

/// Formulas that are `depth` operators or brackets deep, and whether they hold at an even depth.
fn nested(depth: usize) -> Vec<(String, bool)> {
    let shapes = [
        ("(", ")", false),
        ("!", "", false),
        ("EF ", "", true),
        ("ef(", ")", true),
        ("E[true U ", "]", true),
        ("and(true, ", ")", false),
        ("light -> ", "", true),
        ("Y ", "", false),
    ];
    shapes
        .map(|(open, close, holds)| {
            (format!("{}light{}", open.repeat(depth), close.repeat(depth)), holds)
        })
        .into()
}

#[wasm_bindgen_test]
fn formulas_at_the_nesting_limit_are_checked() {
    for (formula, holds) in nested(NESTING) {
        let report = plain(check_door(&formula));
        assert_eq!(
            report["results"][0]["holds"], holds,
            "{formula:.20}: {}",
            report["diagnostics"]
        );
    }
}

#[wasm_bindgen_test]
fn formulas_past_the_nesting_limit_are_refused() {
    let floods = ["(", "!", "["].map(|sign| sign.repeat(1_000_000));
    for formula in nested(NESTING + 1).into_iter().map(|(formula, _)| formula).chain(floods) {
        let report = plain(check_door(&formula));
        assert_eq!(report["diagnostics"][0]["severity"], "error", "{formula:.20}");
        assert_eq!(field(eliminate_past(formula.into()).unwrap_err(), "kind"), "input");
    }
}

#[wasm_bindgen_test]
fn a_flat_conjunction_of_ten_thousand_atoms_is_proved() {
    let atoms: Vec<_> = (0..10_000).map(|index| format!("p{index}")).collect();
    let file = format!("[[s, [s]]]. [[s, [{}]]]. s. {}.", atoms.join(", "), atoms.join(" & "));
    let root = proof(check(file.into(), None));
    assert_eq!((root.rule().as_str(), root.expand().unwrap().len()), ("and", 2));
}
