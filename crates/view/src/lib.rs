//! All of the page that is not the browser: the questions that it asks its worker, the view data
//! that it gets back, and in [`page`] its state and policy. The crate `unfold-web` depends on this
//! crate alone, so the types that view data is made of are exported here too.
//!
//! The worker keeps only caches. Every [`Question`] says all that it is about, except the model's
//! text, so a stopped or crashed worker is replaced by sending that text to a new one.

pub mod check;
pub mod example;
pub mod files;
pub mod gallery;
pub mod glossary;
pub mod graph;
pub mod language;
pub mod learn;
mod listener;
pub mod lookup;
pub mod ltl;
pub mod marks;
pub mod page;
pub mod problem;
pub mod proof;
pub mod protocol;
pub mod rewrite;
mod session;
pub mod short;
pub mod step;
mod subject;
pub mod variables;

pub use listener::{Listener, Progress, SentFile};
pub use marks::Marks;
pub use protocol::Question;
pub use session::Session;
pub use subject::{Scope, Subject};
pub use unfold::internal::logic::{
    Constraint, Math, Piece, StateId, Style, bidi, counted, grouped,
};
pub use unfold::internal::proof::{say, schema};
pub use unfold::internal::syntax::Language;
pub use unfold::internal::workbook;

/// Trees of inferences, and their layout from the widths that the page has measured.
pub mod tree {
    pub use unfold::internal::draw::tree::{
        Figure, Frame, Item, Medium, Outline, Progress, ROW, Role, defines_name, part_name,
    };
    pub use unfold::internal::proof::{Derivation, Shape, Step};
}

/// An answer, or a sentence on why there is none.
pub type Outcome<T> = Result<T, String>;
