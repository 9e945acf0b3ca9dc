//! Checking a lab file.

use js_sys::{Object, Uint8Array};
use serde::{Deserialize, Serialize};
use unfold::{Claim, Document, Logic, Notation, Problem, Severity, Source, StateId};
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
    results: Vec<Verdict<'a>>,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Verdict<'a> {
    formula: String,
    math: String,
    logic: &'static str,
    state: &'a str,
    holds: bool,
    path: Option<Path<'a>>,
    vacuity: Option<String>,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    proof: JsValue,
}

#[derive(Serialize)]
struct Path<'a> {
    stem: Vec<&'a str>,
    r#loop: Vec<&'a str>,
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

/// Checks each formula of a lab file, given as text or as its bytes. Mistakes in the file are
/// returned as diagnostics; if one is an error there are no results.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let bytes =
        file.as_string().map(String::into_bytes).or_else(|| file.dyn_ref().map(Uint8Array::to_vec));
    let bytes = bytes.ok_or_else(|| wrong_type("the file must be a string or a Uint8Array"))?;
    let given: Options = convert::options(options)?;
    let mut options = unfold::Options::default();
    (options.state, options.formulas) = (given.state, given.formulas.unwrap_or_default());

    let document = Document::read_with(bytes, options);
    to_js(&Report {
        results: document.claims().iter().map(verdict).collect::<Result<_>>()?,
        diagnostics: document.problems().iter().map(diagnostic).collect(),
    })
}

fn verdict(claim: &Claim) -> Result<Verdict<'_>> {
    let verdict = claim.check().map_err(refusal)?;
    let names =
        |states: &[StateId]| states.iter().map(|&state| claim.model().name(state)).collect();
    let is_ltl = claim.formula().logic() == Logic::Ltl;
    let proof = match is_ltl {
        true => JsValue::NULL,
        false => ProofNode(verdict.proof().and_then(|proof| proof.root()).map_err(refusal)?).into(),
    };
    Ok(Verdict {
        formula: claim.formula().spelled(if is_ltl { Notation::Ascii } else { Notation::Term }),
        math: claim.formula().spelled(Notation::Math),
        logic: if is_ltl { "ltl" } else { "ctl" },
        state: claim.model().name(claim.state()),
        holds: verdict.holds(),
        path: verdict
            .path()
            .map(|path| Path { stem: names(&path.stem), r#loop: names(&path.cycle) }),
        vacuity: verdict.vacuity(),
        proof,
    })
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
