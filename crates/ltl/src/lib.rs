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

mod automaton;
mod bdd;
mod buchi;
mod check;
mod circuit;
mod components;
mod ctl_star;
mod decide;
mod error;
mod prefix;
mod product;
mod reason;
mod separation;
mod tableau;
mod timeline;
mod witness;
mod words;

pub use buchi::{Buchi, BuchiState};
pub use check::{Lasso, check};
pub use ctl_star::{PathTimeline, StarLabelling};
pub use decide::{
    Difference, Positions, biconditional, distinguish, falsify, has_past, negation, satisfy,
};
pub use error::{Budget, Error};
pub use reason::{Case, Cause, Reason};
pub use separation::{Elimination, LISTED_REWRITES, Rewrite, Schema, eliminate_past, schemas};
pub use timeline::Timeline;
