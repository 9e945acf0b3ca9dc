//! A model checker for CTL, LTL with past and CTL* that explains its verdicts.
//!
//! Read a lab file, a model in arrows, or one in SMV or Promela into a [`Document`], check its [`Claim`]s, and open the
//! [`Proof`] of a [`Verdict`] one rule at a time:
//!
//! ```
//! use unfold::Document;
//!
//! let document = Document::read(
//!     "[[shut, [ajar]], [ajar, [shut, wide]], [wide, [ajar]]].
//!      [[shut, []], [ajar, []], [wide, [light]]].
//!      shut.
//!      ef(light).",
//! );
//! assert!(document.problems().is_empty());
//!
//! let verdict = document.claims()[0].check()?;
//! assert!(verdict.holds());
//! assert_eq!(verdict.path().unwrap().to_string(), "shut → ajar → wide");
//!
//! assert_eq!(verdict.reason(), "After shut → ajar → wide, light holds.");
//!
//! let root = verdict.proof()?.root()?;
//! assert_eq!(root.to_string(), "shut ⊢ EF light");
//! assert_eq!(root.rule(), "EF2");
//! assert_eq!(root.premises()?[0].to_string(), "ajar ⊢_[shut] EF light");
//! # Ok::<(), unfold::Error>(())
//! ```
//!
//! An SMV model that is too large to list is checked by the symbolic [`Engine`], which gives verdicts and traces.
//!
//! All work has a budget. A model past it is *undecided*: the document has a problem that
//! [says so](Problem::is_undecided), and no claim. A formula past it gives [`Error::Budget`].
//! [`Document::write`] streams an export of any size within it.
//!
//! What this crate documents stays compatible from release to release. The `unfold-*` crates that
//! it is built from, and items hidden from these pages, may change.

#![warn(missing_docs)]

#[allow(missing_docs)]
mod alphabet;
mod automaton;
#[allow(missing_docs)]
mod checker;
mod claim;
mod computation;
pub mod ctl;
mod document;
mod engines;
mod error;
mod evidence;
#[allow(missing_docs)]
mod exercise;
pub mod export;
mod first_look;
mod flatten;
#[doc(hidden)]
pub mod internal;
mod linear;
pub mod link;
pub mod ltl;
pub mod marking;
mod missing_fairness;
mod path;
mod proof;
mod short;
mod trace;
mod vacuity;
mod verdict;

pub use claim::{Claim, Verified};
pub use computation::{Computation, Distance};
pub use document::{Document, Options, Problem, Source};
pub use engines::Engine;
pub use error::Error;
pub use evidence::QuantifierVerdict;
pub use missing_fairness::{FairnessHint, MissingFairness};
pub use path::Path;
pub use proof::{Proof, ProofFormat, Step};
pub use short::{ShortLine, ShortProof};
pub use trace::{Trace, TraceStatement, TraceStep};
pub use unfold_logic::{Count, Formula, Logic, Model, Notation, StateId};
pub use unfold_syntax::{Conversion, Diagnostic, Edit, Fix, Language, Severity, Span};
pub use unfold_syntax::{Family, Includes, Kind, Specification, generate, lab_file};
pub use verdict::Verdict;
