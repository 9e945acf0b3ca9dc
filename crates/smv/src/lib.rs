//! The front end for SMV, the language of NuSMV 2.7.
//!
//! Text is parsed to modules (`parse`), which are instantiated and compiled to terms over numbered
//! variables (`compile`). A solver finds each state's successors (`solve`), and the reachable states
//! become a model like any other (`explore`).

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod ast;
mod compile;
mod constraints;
mod domain;
mod eval;
mod explore;
mod faults;
mod file;
pub mod limits;
mod parse;
mod print;
mod solve;
mod steps;
mod system;
mod term;

pub use constraints::written_constraints;
pub use file::SmvFile;
pub use limits::Budget;

/// What is wrong with a specification whatever the model, if anything.
pub fn syntax_error(specification: &str) -> Option<unfold_syntax::Diagnostic> {
    parse::formula(specification).err().map(|error| *error)
}

/// A diagnostic is boxed, so that the frames of the recursive passes stay small.
type Result<T> = std::result::Result<T, Box<unfold_syntax::Diagnostic>>;

fn error<T>(span: &unfold_syntax::Span, message: impl Into<String>) -> Result<T> {
    Err(unfold_syntax::Diagnostic::error(span.clone(), message).into())
}

fn error_with_hint<T>(
    span: &unfold_syntax::Span,
    message: impl Into<String>,
    hint: impl Into<String>,
) -> Result<T> {
    Err(unfold_syntax::Diagnostic::error(span.clone(), message).with_hint(hint).into())
}
