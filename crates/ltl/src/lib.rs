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
//! Whatever can blow up has a [`Budget`].

mod alphabet;
mod automaton;
mod bdd;
mod buchi;
mod check;
mod circuit;
mod components;
mod ctl_star;
mod decide;
mod elimination;
mod error;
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
pub use check::{Lasso, Searched, check, searched};
pub use ctl_star::{PathTimeline, StarLabelling};
pub use decide::{
    Difference, Positions, biconditional, distinguish, falsify, has_past, negation, satisfy,
};
pub use elimination::{
    Elimination, LISTED_REWRITES, Method, Reading, Refusal, Rewrite, Routes, Schema, Uncovered,
    eliminate_past, schemas,
};
pub use error::{Budget, Error};
pub use reason::{Case, Cause, Reason};
pub use timeline::Timeline;
