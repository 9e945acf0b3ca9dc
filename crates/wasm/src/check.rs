//! Checking a file, and writing it in the other language.

use js_sys::{Array, Object, Reflect, Uint8Array};
use serde::{Deserialize, Serialize};
use tsify::Tsify;
use unfold::{Claim, Document, Language, Logic, Notation, Problem, Source, Verdict};
use unfold_json::{ComputationResult, Diagnostic, FormulaResult, ModelSize};
use wasm_bindgen::prelude::*;

use crate::ProofNode;
use crate::convert::{self, Result, error, refusal, to_js, wrong_type};

#[derive(Default, Deserialize, Tsify)]
#[serde(rename_all = "camelCase")]
struct CheckOptions {
    /// Passes over the file's fairness constraints.
    #[tsify(optional)]
    ignore_fairness: Option<bool>,
    /// In Promela: only the runs count that are weakly fair to every process.
    #[tsify(optional)]
    weak_fairness: Option<bool>,
    /// In Promela: macros to define first, each as "NAME" or "NAME=TEXT".
    #[tsify(optional)]
    definitions: Option<Vec<String>>,
    /// In Promela: the texts that `#include` reads, by their paths from the file's folder.
    #[tsify(optional, type = "Record<string, string>")]
    includes: Option<std::collections::BTreeMap<String, String>>,
    /// In SMV: the engine. Without it, the states are listed if they fit, and are otherwise kept as sets.
    #[tsify(optional, type = r#""explicit" | "symbolic""#)]
    engine: Option<String>,
    /// In SMV, without an engine: take the faster one.
    #[tsify(optional)]
    prefer_speed: Option<bool>,
    /// Replaces the file's start state, or its initial states.
    #[tsify(optional)]
    state: Option<String>,
    /// Replace the file's formulas.
    #[tsify(optional)]
    formulas: Option<Vec<String>>,
}

#[derive(Serialize, Tsify)]
struct Report {
    /// One for each formula; none if a diagnostic is an error.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "Result[]")]
    results: JsValue,
    /// Present if an SMV file has `COMPUTE`.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    computations: Vec<ComputationResult>,
    /// Null if a diagnostic is an error.
    model: Option<ModelSize>,
    /// How many of the file's formulas have a mistake, and so no result. Each has a warning.
    unchecked: usize,
    diagnostics: Vec<Diagnostic>,
}

/// The result for one formula. Formulas are in ASCII.
#[derive(Serialize, Tsify)]
#[tsify(rename = "Result")]
struct ResultWithProof {
    #[serde(flatten)]
    result: FormulaResult,
    /// The root of the formula's proof or, where it fails, of its dual's. Null for LTL and CTL*.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "ProofNode | null")]
    proof: JsValue,
    /// Why this formula has no verdict, such as a budget; null if it has one.
    #[serde(with = "serde_wasm_bindgen::preserve")]
    #[tsify(type = "UnfoldError | null")]
    error: JsValue,
}

/// The document of a file that is given as text or as its bytes.
pub(crate) fn read(file: &JsValue, options: Option<Object>, model_only: bool) -> Result<Document> {
    let bytes =
        file.as_string().map(String::into_bytes).or_else(|| file.dyn_ref().map(Uint8Array::to_vec));
    let bytes = bytes.ok_or_else(|| wrong_type("the file must be a string or a Uint8Array"))?;
    let given: CheckOptions = convert::options(options)?;
    let mut options = unfold::Options::default();
    options.state = given.state;
    options.formulas = given.formulas.unwrap_or_default();
    options.ignore_fairness = given.ignore_fairness.unwrap_or_default();
    options.model_only = model_only;
    options.prefer_speed = given.prefer_speed.unwrap_or_default();
    let engine = |name: String| {
        let named = [unfold::Engine::Explicit, unfold::Engine::Symbolic]
            .into_iter()
            .find(|own| own.name() == name);
        named.ok_or_else(|| wrong_type(r#"the engine must be "explicit" or "symbolic""#))
    };
    options.engine = given.engine.map(engine).transpose()?;
    options.weak_fairness = given.weak_fairness.unwrap_or_default();
    options.definitions = given.definitions.unwrap_or_default();
    options.includes = given.includes.map(|files| {
        unfold::Includes::new(move |path| {
            files.get(path).cloned().ok_or("it is not among the `includes`".into())
        })
    });
    Ok(Document::read_with(bytes, options))
}

/// Checks each formula of a lab file, a model in arrows, or one in SMV or Promela, given as text or as its bytes.
/// Mistakes in the file are returned as diagnostics; if one is an error there are no results. It
/// throws only if no formula gets a verdict.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let document = read(&file, options, false)?;
    let verdicts: Vec<_> = document.claims().iter().map(Claim::check).collect();
    if let Some(Err(first)) =
        verdicts.first().filter(|_| verdicts.iter().all(|verdict| verdict.is_err()))
    {
        return Err(refusal(first.clone()));
    }
    let results = document.claims().iter().zip(verdicts).map(|(claim, verdict)| match verdict {
        Ok(verdict) => decided(&verdict),
        Err(error) => undecided(claim, refusal(error)),
    });
    to_js(&Report {
        results: results.collect::<Result<Array>>()?.into(),
        computations: document
            .computations()
            .iter()
            .map(|own| ComputationResult::new(own, own.compute().ok()))
            .collect(),
        model: ModelSize::of(&document),
        unchecked: document.unchecked_formulas(),
        diagnostics: document.problems().iter().map(diagnostic).collect(),
    })
}

/// The error to throw for a document that has one, or else has no formula.
pub(crate) fn first_mistake(document: &Document) -> JsValue {
    match document.problems().iter().find(|problem| problem.diagnostic.is_error()) {
        Some(Problem { line, column, diagnostic, is_undecided, .. }) => error(
            if *is_undecided { "budget" } else { "input" },
            format!("line {line}, column {column}: {}", diagnostic.message),
        ),
        None => error("input", "the file has no formula"),
    }
}

#[derive(Serialize, Tsify)]
struct Conversion {
    text: String,
    /// A sentence on each thing that the new language cannot hold, or reads differently.
    losses: Vec<String>,
}

/// The whole file in another language. Between arrows and a lab file, it keeps its comments.
#[wasm_bindgen(unchecked_return_type = "Conversion")]
pub fn convert(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_param_type = "\"arrows\" | \"lab\" | \"smv\"")] language: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let language: Language = serde_wasm_bindgen::from_value(language)
        .map_err(|_| wrong_type("the language must be \"arrows\", \"lab\" or \"smv\""))?;
    let document = read(&file, options, true)?;
    let mut text = String::new();
    let losses = document.write(unfold::export::Target::Language(language), &mut text);
    let why = |error| if document.has_errors() { first_mistake(&document) } else { refusal(error) };
    to_js(&Conversion { losses: losses.map_err(why)?, text })
}

fn decided(verdict: &Verdict) -> Result<JsValue> {
    let proof = match verdict.claim().formula().logic() {
        Logic::Ltl | Logic::CtlStar => JsValue::NULL,
        _ => match verdict.proof() {
            Ok(proof) => ProofNode(proof.root().map_err(refusal)?).into(),
            // The search through a system of processes has not been whole.
            Err(_) => JsValue::NULL,
        },
    };
    let result = FormulaResult::decided(verdict, Notation::Ascii);
    to_js(&ResultWithProof { result, proof, error: JsValue::NULL })
}

/// The result keeps its index among the others, and reading its `holds` throws `error`. A program
/// that does not look at `error` would take `null` for "fails".
fn undecided(claim: &Claim, error: JsValue) -> Result<JsValue> {
    let result = FormulaResult::undecided(claim, Notation::Ascii);
    let result = to_js(&ResultWithProof { result, proof: JsValue::NULL, error: error.clone() })?;
    let throw = Closure::<dyn Fn() -> Result<()>>::new(move || Err(error.clone())).into_js_value();
    let property = Object::new();
    Reflect::set(&property, &"get".into(), &throw)?;
    // A new property is not enumerable, so the result can still be printed and copied.
    Reflect::delete_property(result.unchecked_ref::<Object>(), &"holds".into())?;
    Reflect::define_property(result.unchecked_ref::<Object>(), &"holds".into(), &property)?;
    Ok(result)
}

fn diagnostic(problem: &Problem) -> Diagnostic {
    Diagnostic {
        severity: problem.diagnostic.severity,
        source: match problem.source {
            Source::State => "state".into(),
            Source::Formula(index) => format!("formulas[{index}]"),
            _ => "file".into(),
        },
        line: problem.line,
        column: problem.column,
        message: problem.diagnostic.message.clone(),
        hint: problem.diagnostic.hint.clone(),
        undecided: problem.is_undecided,
    }
}
