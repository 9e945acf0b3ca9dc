//! Questions about formulas, with no model.

use js_sys::Object;
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use unfold::ctl::{self, Example, Search};
use unfold::ltl::{self, Positions};
use unfold::{Diagnostic, Formula, Notation};
use wasm_bindgen::prelude::*;

use crate::convert::{self, Result, error, refusal, to_js};

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Evaluation {
    holds: bool,
    /// The number of letters after which no continuation satisfies the formula, if there is one.
    bad_prefix: Option<usize>,
}

#[derive(Default, Deserialize)]
struct EquivalenceOptions {
    initial: Option<bool>,
}

/// Where they differ, `word` tells the formulas apart at `position`. If one has `A` or `E`, `word` is
/// empty and `model` does so: the two tables and the start state of a lab file. Then `holds` has each
/// formula's value in it, and `implies` whether each implies the other, or null if that is not known.
#[derive(Serialize, Tsify)]
#[serde(untagged)]
enum Equivalence {
    Same {
        #[tsify(type = "true")]
        equivalent: bool,
        word: (),
        position: (),
    },
    Different {
        #[tsify(type = "false")]
        equivalent: bool,
        word: String,
        position: usize,
        #[serde(skip_serializing_if = "Option::is_none")]
        model: Option<String>,
        #[serde(skip_serializing_if = "Option::is_none")]
        holds: Option<[bool; 2]>,
        #[serde(skip_serializing_if = "Option::is_none")]
        implies: Option<[Option<bool>; 2]>,
    },
}

const EQUIVALENT: Equivalence = Equivalence::Same { equivalent: true, word: (), position: () };

#[derive(Serialize, Tsify)]
struct Satisfiability {
    satisfiable: bool,
    valid: bool,
    /// A word that satisfies the formula.
    example: Option<String>,
    /// A word that does not.
    counterexample: Option<String>,
    /// With `A` or `E`, in place of the words: the two tables and the start state of a lab file.
    #[serde(skip_serializing_if = "Option::is_none")]
    model: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    countermodel: Option<String>,
}

#[derive(Serialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct Elimination {
    /// In ASCII.
    formula: String,
    math: String,
    /// The numbers of atoms and operators.
    size_before: f64,
    size_after: f64,
    /// The first rewrites, of `stepCount` in all.
    steps: Vec<Rewrite>,
    step_count: f64,
    /// The route that gave the result.
    #[tsify(type = r#""separation" | "automata""#)]
    method: &'static str,
}

#[derive(Serialize, Tsify)]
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

/// Whether two formulas agree on every word: at every position, or with `initial` at the first. If one
/// has `A` or `E`: whether they agree at every state of every model.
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
    if ctl::is_branching(&first) || ctl::is_branching(&second) {
        return compare_models(&first, &second);
    }
    let positions = if initial == Some(true) { Positions::First } else { Positions::All };
    let difference = ltl::distinguish(&first, &second, positions).map_err(refusal)?;
    to_js(&difference.map_or(EQUIVALENT, |difference| Equivalence::Different {
        equivalent: false,
        word: difference.word.to_string(),
        position: difference.position,
        model: None,
        holds: None,
        implies: None,
    }))
}

fn compare_models(first: &Formula, second: &Formula) -> Result<JsValue> {
    let comparison = ctl::compare(first, second).map_err(refusal)?;
    // A program that does not expect a third answer would take `null` for "not equivalent".
    comparison.is_equivalent().ok_or_else(|| error("budget", comparison.summary()))?;
    to_js(&comparison.examples().first().map_or(EQUIVALENT, |&(example, holds)| {
        Equivalence::Different {
            equivalent: false,
            word: String::new(),
            position: 0,
            model: Some(example.lab_file()),
            holds: Some([holds, !holds]),
            implies: Some(comparison.implications()),
        }
    }))
}

/// The model that a search has found, if any. It throws where there may yet be one.
fn decided(
    search: std::result::Result<Search, unfold::Error>,
    what: &str,
) -> Result<Option<String>> {
    let search = search.map_err(refusal)?;
    match search.searched() {
        Some(states) => Err(error("budget", ctl::searched_in_vain(states, what))),
        None => Ok(search.example().map(Example::lab_file)),
    }
}

/// Whether some word satisfies a formula, and whether every word does. With `A` or `E`, it is about models.
#[wasm_bindgen(unchecked_return_type = "Satisfiability")]
pub fn satisfiability(
    #[wasm_bindgen(unchecked_param_type = "string")] formula: JsValue,
) -> Result<JsValue> {
    let formula = read(&formula, "the formula", ltl::read_formula)?;
    let (mut example, mut counterexample, mut model, mut countermodel) = (None, None, None, None);
    if ctl::is_branching(&formula) {
        model = decided(ctl::satisfy(&formula), "satisfies it")?;
        countermodel = decided(ctl::falsify(&formula), "violates it")?;
    } else {
        example = ltl::satisfy(&formula).map_err(refusal)?.map(|word| word.to_string());
        counterexample = ltl::falsify(&formula).map_err(refusal)?.map(|word| word.to_string());
    }
    let satisfiable = example.is_some() || model.is_some();
    let valid = counterexample.is_none() && countermodel.is_none();
    to_js(&Satisfiability { satisfiable, valid, example, counterexample, model, countermodel })
}

/// An initially equivalent formula without past operators: the smaller of what separation and the
/// route through automata give.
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
        method: if found.method == ltl::Method::Automata { "automata" } else { "separation" },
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
