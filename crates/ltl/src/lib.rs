//! LTL with past: model checking, evaluation on lassos, equivalence and past elimination.
//!
//! Three procedures give formulas their meaning, and check one another:
//!
//! - [`Timeline`] evaluates a formula on one lasso, from the definitions.
//! - [`check`] builds an automaton on the fly, in product with a model.
//! - [`satisfy`], [`distinguish`] and [`Timeline::bad_prefix`] use a symbolic tableau.
//!
//! [`StarLabelling`] decides CTL* with the second, a quantifier at a time.
//!
//! Whatever can blow up draws on the question's [budget](unfold_logic::budget), at about 2 ns a unit.

mod automaton;
mod buchi;
mod check;
pub mod circuit;
mod components;
mod ctl_star;
mod decide;
mod elimination;
mod error;
mod kinds;
mod lasso;
mod prefix;
mod product;
mod reason;
mod simplify;
mod tableau;
mod terms;
mod timeline;
mod witness;
mod words;

pub use buchi::{Acceptance, Buchi, BuchiProduct, BuchiState, Component, Pair};
pub use check::{any_fair_path, bad_path, check, check_earliest, searched};
pub use ctl_star::{PathTimeline, StarLabelling};
pub use decide::{
    Difference, Positions, biconditional, distinguish, falsify, has_past, is_satisfiable, negation,
    satisfy,
};
pub use elimination::{
    Elimination, LISTED_REWRITES, Method, Reading, Refusal, Rewrite, Routes, Schema, Uncovered,
    eliminate_past, schemas,
};
pub use error::{Error, Limit};
pub use lasso::Lasso;
pub use product::Searched;
pub use reason::{Case, Cause, Reason};
pub use timeline::Timeline;
