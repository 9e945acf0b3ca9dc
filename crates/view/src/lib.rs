//! What the page asks its worker, and the view data that it gets back.
//!
//! The worker keeps only caches. Every [`Question`] says all that it is about, except the model's
//! text, so a stopped or crashed worker is replaced by sending that text to a new one.

pub mod check;
pub mod files;
pub mod gallery;
pub mod graph;
pub mod learn;
pub mod ltl;
pub mod marks;
pub mod problem;
pub mod proof;
pub mod protocol;
mod session;

pub use marks::Marks;
pub use protocol::Question;
pub use session::{Session, Subject};
pub use unfold_proof::{say, schema};

/// An answer, or a sentence on why there is none.
pub type Outcome<T> = Result<T, String>;
