//! The JavaScript API, described in docs/javascript-api.md.
//!
//! Results are plain objects, whose TypeScript types `tsify` derives, here and in `unfold-json`.
//! Only a proof's nodes live in wasm memory, since they are made on demand.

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
