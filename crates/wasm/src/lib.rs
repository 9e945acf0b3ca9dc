//! The JavaScript API, described in docs/javascript-api.md.
//!
//! Results are plain objects with the types in `types.d.ts`. Only a proof's nodes live in wasm
//! memory, since they are made on demand.

mod check;
mod convert;
mod ltl;
mod proof;
mod short;
#[cfg(all(test, target_arch = "wasm32"))]
mod tests;

pub use check::check;
pub use ltl::{eliminate_past, equivalent, evaluate, satisfiability};
pub use proof::ProofNode;
pub use short::{short_proof, verify};

use wasm_bindgen::prelude::wasm_bindgen;

#[wasm_bindgen(typescript_custom_section)]
const TYPES: &str = include_str!("types.d.ts");
