//! Short proofs, and checking a proof that someone else made.

use js_sys::{JSON, Object};
use serde::Serialize;
use tsify::Tsify;
use unfold::{Claim, Error, Notation, ProofFormat};
use wasm_bindgen::prelude::*;

use crate::check::{first_mistake, read};
use crate::convert::{Result, refusal, to_js, wrong_type};

/// Each fact once. Line 0 is the formula at the start state or, where it fails, its dual.
#[derive(Serialize, Tsify)]
struct ShortProof<'a> {
    holds: bool,
    lines: Vec<ShortLine<'a>>,
    /// The same in words: a paragraph for each subformula, and then what any letters stand for.
    argument: Vec<String>,
}

#[derive(Serialize, Tsify)]
struct ShortLine<'a> {
    state: &'a str,
    /// In term spelling.
    formula: String,
    /// As in a JSON proof: `p`, `neg`, `or1`, `AG2`.
    rule: String,
    /// The numbers of the lines that it cites, those at the same state first.
    premises: &'a [u32],
}

/// An accepted proof shows whether the formula `holds`. `message` names the first wrong step or line.
/// `onlyAt` is present if the proof does not cover every initial state, and names the one it starts at.
#[derive(Serialize, Tsify)]
#[serde(untagged)]
enum Verification {
    Accepted {
        #[tsify(type = "true")]
        accepted: bool,
        holds: bool,
        message: (),
        #[serde(rename = "onlyAt", skip_serializing_if = "Option::is_none")]
        only_at: Option<String>,
    },
    Rejected {
        #[tsify(type = "false")]
        accepted: bool,
        holds: (),
        message: String,
    },
}

/// The claim of the file's first formula.
fn first_claim(file: &JsValue, options: Option<Object>) -> Result<Claim> {
    let document = read(file, options, false)?;
    document.claims().first().cloned().ok_or_else(|| first_mistake(&document))
}

/// The short proof of a file's first formula, or of its dual, checked by the kernel.
#[wasm_bindgen(js_name = shortProof, unchecked_return_type = "ShortProof")]
pub fn short_proof(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let verdict = first_claim(&file, options)?.check().map_err(refusal)?;
    let proof = verdict.short_proof().map_err(refusal)?;
    proof.check_size(ProofFormat::Json).map_err(refusal)?;
    let lines = proof.lines().map(|line| ShortLine {
        state: line.state(),
        formula: line.formula(Notation::Term),
        rule: line.rule(),
        premises: line.premises(),
    });
    to_js(&ShortProof {
        holds: verdict.holds(),
        lines: lines.collect(),
        argument: proof.argument(),
    })
}

/// Passes a proof of a file's first formula through the kernel: a tree or a short proof, as JSON
/// or as the object that it stands for.
#[wasm_bindgen(unchecked_return_type = "Verification")]
pub fn verify(
    #[wasm_bindgen(unchecked_param_type = "string | Uint8Array")] file: JsValue,
    #[wasm_bindgen(unchecked_param_type = "string | object")] proof: JsValue,
    #[wasm_bindgen(unchecked_optional_param_type = "CheckOptions")] options: Option<Object>,
) -> Result<JsValue> {
    let json = match proof.as_string() {
        Some(json) => json,
        None if proof.is_object() => JSON::stringify(&proof)?.into(),
        None => return Err(wrong_type("the proof must be a string or an object")),
    };
    let claim = first_claim(&file, options)?;
    to_js(&match claim.verify(json) {
        Ok(verified) => Verification::Accepted {
            accepted: true,
            holds: verified.holds,
            message: (),
            only_at: (!verified.is_whole).then(|| claim.model().name(verified.state).into()),
        },
        Err(wrong @ (Error::WrongStep { .. } | Error::WrongLine { .. })) => {
            Verification::Rejected { accepted: false, holds: (), message: wrong.to_string() }
        }
        Err(other) => return Err(refusal(other)),
    })
}
