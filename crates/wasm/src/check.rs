//! Checking a file, and writing it in the other language.

use js_sys::{Array, Object, Reflect, Uint8Array};
use serde::{Deserialize, Serialize};
use unfold::{
    Claim, Document, Language, Logic, Notation, Problem, Severity, Source, StateId, Verdict,
};
use wasm_bindgen::prelude::*;

use crate::ProofNode;
use crate::convert::{self, Result, error, refusal, to_js, wrong_type};

#[derive(Default, Deserialize)]
#[serde(rename_all = "camelCase")]
struct Options {
    ignore_fairness: Option<bool>,
    state: Option<String>,
    formulas: Option<Vec<String>>,
}

#[derive(Serialize)]
struct Report<'a> {
    #[serde(with = "serde_wasm_bindgen::preserve")]
    results: JsValue,
    model: Option<Size>,
    unchecked: usize,
    diagnostics: Vec<Diagnostic<'a>>,
}

#[derive(Serialize)]
struct Size {
    states: usize,
    edges: Option<f64>,
}

#[derive(Serialize)]
struct Specification<'a> {
    kind: &'static str,
    instance: &'a str,
    name: Option<&'a str>,
}

/// The result for one formula.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Entry<'a> {
    formula: String,
    math: String,
    logic: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    specification: Option<Specification<'a>>,
    state: &'a str,
    initial: Vec<&'a str>,
    fairness: Vec<String>,
    others: Option<String>,
    missing_fairness: Vec<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    holds: Option<bool>,
    path: Option<Path<'a>>,
    #[serde(skip_serializing_if = "Vec::is_empty")]
    quantifiers: Vec<Quantifier<'a>>,
    vacuity: Option<String>,
    english: Option<String>,
    reason: Option<String>,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    proof: JsValue,
    #[serde(with = "serde_wasm_bindgen::preserve")]
    error: JsValue,
}

#[derive(Serialize)]
struct Quantifier<'a> {
    formula: String,
    depth: usize,
    state: &'a str,
    holds: bool,
    path: Option<Path<'a>>,
}

#[derive(Serialize)]
struct Path<'a> {
    stem: Vec<&'a str>,
    r#loop: Vec<&'a str>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    partial: bool,
    #[serde(skip_serializing_if = "Option::is_none")]
    trace: Option<unfold::NamedTrace>,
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
pub(crate) fn read(file: &JsValue, options: Option<Object>, model_only: bool) -> Result<Document> {
    let bytes =
        file.as_string().map(String::into_bytes).or_else(|| file.dyn_ref().map(Uint8Array::to_vec));
    let bytes = bytes.ok_or_else(|| wrong_type("the file must be a string or a Uint8Array"))?;
    let given: Options = convert::options(options)?;
    let mut options = unfold::Options::default();
    options.state = given.state;
    options.formulas = given.formulas.unwrap_or_default();
    options.ignore_fairness = given.ignore_fairness.unwrap_or_default();
    options.model_only = model_only;
    Ok(Document::read_with(bytes, options))
}

/// Checks each formula of a lab file, a model in arrows or an SMV file, given as text or as its bytes.
/// Mistakes in the file are returned as diagnostics; if one is an error there are no results. It
/// throws only if no formula gets a verdict.
#[wasm_bindgen(unchecked_return_type = "Report")]
pub fn check(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let document = read(&file, options, false)?;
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
        model: document
            .size()
            .map(|(states, edges)| Size { states, edges: edges.map(|it| it as f64) }),
        unchecked: document.unchecked_formulas(),
        diagnostics: document.problems().iter().map(diagnostic).collect(),
    })
}

/// The error to throw for a document that has one, or else has no formula.
pub(crate) fn first_mistake(document: &Document) -> JsValue {
    match document.problems().iter().find(|problem| problem.diagnostic.is_error()) {
        Some(it) => error(
            "input",
            format!("line {}, column {}: {}", it.line, it.column, it.diagnostic.message),
        ),
        None => error("input", "the file has no formula"),
    }
}

#[derive(Serialize)]
struct Conversion {
    text: String,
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
    let converted = document.convert(language).ok_or_else(|| first_mistake(&document))?;
    to_js(&Conversion { text: converted.text, losses: converted.losses })
}

/// What can be said of a claim without its verdict.
fn entry(claim: &Claim) -> Entry<'_> {
    let has_paths = matches!(claim.formula().logic(), Logic::Ltl | Logic::CtlStar);
    Entry {
        formula: claim.formula().spelled(if has_paths { Notation::Ascii } else { Notation::Term }),
        math: claim.formula().spelled(Notation::Math),
        logic: claim.formula().logic().id(),
        specification: claim.specification().map(|it| Specification {
            kind: it.kind.keyword(),
            instance: &it.instance,
            name: it.name.as_deref(),
        }),
        state: claim.model().name(claim.state()),
        initial: claim.initial_states().iter().map(|&state| claim.model().name(state)).collect(),
        fairness: claim.constraints().map(|it| it.spelled(Notation::Ascii)).collect(),
        others: None,
        missing_fairness: Vec::new(),
        holds: None,
        path: None,
        quantifiers: Vec::new(),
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
        Logic::Ltl | Logic::CtlStar => JsValue::NULL,
        _ => ProofNode(verdict.proof().and_then(|proof| proof.root()).map_err(refusal)?).into(),
    };
    let named = |path: &unfold::Path| Path {
        stem: names(&path.stem),
        r#loop: names(&path.cycle),
        partial: !path.complete,
        trace: path.trace().map(|trace| trace.named(claim.model())),
    };
    let path = verdict.path().as_ref().map(named);
    let quantifiers = verdict.quantifiers().iter().map(|it| Quantifier {
        formula: it.formula.spelled(Notation::Ascii),
        depth: it.depth,
        state: claim.model().name(it.state),
        holds: it.holds,
        path: it.path.as_ref().map(named),
    });
    let holds = Some(verdict.holds());
    let state = claim.model().name(verdict.state());
    let (vacuity, reason) = (verdict.vacuity(), Some(verdict.reason()));
    let (others, missing) = (verdict.other_initial_states(), verdict.missing_fairness());
    let missing_fairness = missing
        .iter()
        .flat_map(|it| &it.constraints)
        .map(|it| it.spelled(Notation::Ascii))
        .collect();
    to_js(&Entry {
        state,
        others,
        missing_fairness,
        holds,
        path,
        quantifiers: quantifiers.collect(),
        vacuity,
        reason,
        proof,
        ..entry(claim)
    })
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
