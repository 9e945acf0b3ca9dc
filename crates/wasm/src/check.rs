//! Checking a lab file.

use js_sys::{Array, Object, Reflect, Uint8Array};
use serde::{Deserialize, Serialize};
use unfold::{Claim, Document, Logic, Notation, Problem, Severity, Source, StateId, Verdict};
use wasm_bindgen::prelude::*;

use crate::ProofNode;
use crate::convert::{self, Result, refusal, to_js, wrong_type};

#[derive(Default, Deserialize)]
struct Options {
    state: Option<String>,
    formulas: Option<Vec<String>>,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    results: JsValue,
    diagnostics: Vec<Diagnostic<'a>>,
}

/// The result for one formula.
#[derive(Serialize)]
struct Entry<'a> {
    formula: String,
    math: String,
    logic: &'static str,
    state: &'a str,
    #[serde(skip_serializing_if = "Option::is_none")]
    holds: Option<bool>,
    path: Option<Path<'a>>,
    vacuity: Option<String>,
    english: Option<String>,
    reason: Option<String>,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    proof: JsValue,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    error: JsValue,
}

#[derive(Serialize)]
struct Path<'a> {
    stem: Vec<&'a str>,
    r#loop: Vec<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
}

#[derive(Serialize)]
struct Diagnostic<'a> {
    severity: Severity,
    source: String,
    line: usize,
    column: usize,
    message: &'a str,
    hint: Option<&'a str>,
}

/// The document of a file that is given as text or as its bytes.
pub(crate) fn read(file: &JsValue, options: Option<Object>) -> Result<Document> {
    let bytes =
        file.as_string().map(String::into_bytes).or_else(|| file.dyn_ref().map(Uint8Array::to_vec));
    let bytes = bytes.ok_or_else(|| wrong_type("the file must be a string or a Uint8Array"))?;
    let given: Options = convert::options(options)?;
    let mut options = unfold::Options::default();
    options.state = given.state;
    options.formulas = given.formulas.unwrap_or_default();
    Ok(Document::read_with(bytes, options))
}

/// Checks each formula of a lab file, given as text or as its bytes. Mistakes in the file are
/// returned as diagnostics; if one is an error there are no results. It throws only if no formula
/// gets a verdict.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let document = read(&file, options)?;
    let verdicts: Vec<_> = document.claims().iter().map(Claim::check).collect();
    if let Some(Err(first)) = verdicts.first().filter(|_| verdicts.iter().all(|it| it.is_err())) {
        return Err(refusal(first.clone()));
    }
    let results = document.claims().iter().zip(verdicts).map(|(claim, verdict)| match verdict {
        Ok(verdict) => decided(&verdict),
        Err(error) => undecided(claim, refusal(error)),
    });
    to_js(&Report {
        results: results.collect::<Result<Array>>()?.into(),
        diagnostics: document.problems().iter().map(diagnostic).collect(),
    })
}

/// What can be said of a claim without its verdict.
fn entry(claim: &Claim) -> Entry<'_> {
    let is_ltl = claim.formula().logic() == Logic::Ltl;
    Entry {
        formula: claim.formula().spelled(if is_ltl { Notation::Ascii } else { Notation::Term }),
        math: claim.formula().spelled(Notation::Math),
        logic: if is_ltl { "ltl" } else { "ctl" },
        state: claim.model().name(claim.state()),
        holds: None,
        path: None,
        vacuity: None,
        english: claim.english(),
        reason: None,
        proof: JsValue::NULL,
        error: JsValue::NULL,
    }
}

fn decided(verdict: &Verdict) -> Result<JsValue> {
    let claim = verdict.claim();
    let names =
        |states: &[StateId]| states.iter().map(|&state| claim.model().name(state)).collect();
    let proof = match claim.formula().logic() {
        Logic::Ltl => JsValue::NULL,
        _ => ProofNode(verdict.proof().and_then(|proof| proof.root()).map_err(refusal)?).into(),
    };
    let path = verdict.path().map(|path| Path {
        stem: names(&path.stem),
        r#loop: names(&path.cycle),
        partial: !path.complete,
    });
    let holds = Some(verdict.holds());
    let state = claim.model().name(verdict.state());
    let (vacuity, reason) = (verdict.vacuity(), Some(verdict.reason()));
    to_js(&Entry { state, holds, path, vacuity, reason, proof, ..entry(claim) })
}

/// The result keeps its index among the others, and reading its `holds` throws `error`. A program
/// that does not look at `error` would take `null` for "fails".
fn undecided(claim: &Claim, error: JsValue) -> Result<JsValue> {
    let result = to_js(&Entry { error: error.clone(), ..entry(claim) })?;
    let throw = Closure::<dyn Fn() -> Result<()>>::new(move || Err(error.clone())).into_js_value();
    let property = Object::new();
    Reflect::set(&property, &"get".into(), &throw)?;
    Reflect::define_property(result.unchecked_ref::<Object>(), &"holds".into(), &property)?;
    Ok(result)
}

fn diagnostic(problem: &Problem) -> Diagnostic<'_> {
    Diagnostic {
        severity: problem.diagnostic.severity,
        source: match problem.source {
            Source::State => "state".into(),
            Source::Formula(index) => format!("formulas[{index}]"),
            _ => "file".into(),
        },
        line: problem.line,
        column: problem.column,
        message: &problem.diagnostic.message,
        hint: problem.diagnostic.hint.as_deref(),
    }
}
