//! Questions about LTL formulas, with no model.

use js_sys::Object;
use serde::{Deserialize, Serialize};
use unfold::ltl::{self, Positions};
use unfold::{Diagnostic, Formula, Notation};
use wasm_bindgen::prelude::*;

use crate::convert::{self, Result, error, refusal, to_js};

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Evaluation {
    holds: bool,
    bad_prefix: Option<usize>,
}

#[derive(Default, Deserialize)]
struct EquivalenceOptions {
    initial: Option<bool>,
}

#[derive(Serialize)]
struct Equivalence {
    equivalent: bool,
    word: Option<String>,
    position: Option<usize>,
}

#[derive(Serialize)]
struct Satisfiability {
    satisfiable: bool,
    valid: bool,
    example: Option<String>,
    counterexample: Option<String>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Elimination {
    formula: String,
    math: String,
    size_before: f64,
    size_after: f64,
    steps: Vec<Rewrite>,
    step_count: f64,
}

#[derive(Serialize)]
struct Rewrite {
    rule: &'static str,
    before: String,
    after: String,
}

/// Evaluates a formula on a lasso word, such as `{p} ({q} {})^w`.
#[wasm_bindgen(unchecked_return_type = "Evaluation")]
pub fn evaluate(
    #[wasm_bindgen(unchecked_param_type = "string")] formula: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] word: JsValue,
) -> Result<JsValue> {
    let formula = read(&formula, "the formula", ltl::read_formula)?;
    let word = read(&word, "the word", ltl::read_word)?;
    let found = ltl::evaluate(&formula, &word).map_err(refusal)?;
    to_js(&Evaluation { holds: found.holds, bad_prefix: found.bad_prefix })
}

/// Whether two formulas agree on every word: at every position, or with `initial` at the first.
#[wasm_bindgen(unchecked_return_type = "Equivalence")]
pub fn equivalent(
    #[wasm_bindgen(unchecked_param_type = "string")] first: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string")] second: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "{ initial?: boolean }")] options: Option<
        Object,
    >,
) -> Result<JsValue> {
    let first = read(&first, "the first formula", ltl::read_formula)?;
    let second = read(&second, "the second formula", ltl::read_formula)?;
    let EquivalenceOptions { initial } = convert::options(options)?;
    let positions = if initial == Some(true) { Positions::First } else { Positions::All };
    let difference = ltl::distinguish(&first, &second, positions).map_err(refusal)?;
    let (word, position) = difference.map(|found| (found.word.to_string(), found.position)).unzip();
    to_js(&Equivalence { equivalent: word.is_none(), word, position })
}

/// Whether some word satisfies a formula, and whether every word does.
#[wasm_bindgen(unchecked_return_type = "Satisfiability")]
pub fn satisfiability(
    #[wasm_bindgen(unchecked_param_type = "string")] formula: JsValue,
) -> Result<JsValue> {
    let formula = read(&formula, "the formula", ltl::read_formula)?;
    let example = ltl::satisfy(&formula).map_err(refusal)?.map(|word| word.to_string());
    let counterexample = ltl::falsify(&formula).map_err(refusal)?.map(|word| word.to_string());
    let (satisfiable, valid) = (example.is_some(), counterexample.is_none());
    to_js(&Satisfiability { satisfiable, valid, example, counterexample })
}

/// An initially equivalent formula without past operators.
#[wasm_bindgen(js_name = eliminatePast, unchecked_return_type = "Elimination")]
pub fn eliminate_past(
    #[wasm_bindgen(unchecked_param_type = "string")] formula: JsValue,
) -> Result<JsValue> {
    let formula = read(&formula, "the formula", ltl::read_formula)?;
    let found = ltl::eliminate_past(&formula).map_err(refusal)?;
    let ascii = |formula: &Formula| formula.spelled(Notation::Ascii);
    let steps = found.steps.iter();
    let steps = steps.map(|step| Rewrite {
        rule: step.rule,
        before: ascii(&step.before),
        after: ascii(&step.after),
    });
    to_js(&Elimination {
        formula: ascii(&found.formula),
        math: found.formula.spelled(Notation::Math),
        size_before: formula.size() as f64,
        size_after: found.formula.size() as f64,
        steps: steps.collect(),
        step_count: found.step_count as f64,
    })
}

/// Reads an argument, or throws with the place of each mistake in it.
fn read<T>(
    value: &JsValue,
    what: &str,
    reader: fn(&str) -> std::result::Result<T, Vec<Diagnostic>>,
) -> Result<T> {
    let text = convert::text(value, what)?;
    let describe = |diagnostic: &Diagnostic| {
        let (line, column) = diagnostic.position(&text);
        let hint = diagnostic.hint.as_deref().unwrap_or_default();
        format!("In {what}, at {line}:{column}: {} {hint}", diagnostic.message)
            .trim_end()
            .to_owned()
    };
    reader(&text).map_err(|mistakes| {
        error("input", mistakes.iter().map(describe).collect::<Vec<_>>().join("\n"))
    })
}
