//! The front end for Promela, the language of Spin 6.5.
//!
//! Text is cut into tokens, in which macros and inlines are expanded (`preprocess`). Those are parsed
//! (`parse`) and compiled (`compile`) to `code`: a program graph for each proctype, over variables with
//! addresses. The `machine` executes that on packed states, and `present` tells of them in the text's terms.

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod ast;
mod choice;
mod code;
mod compile;
mod file;
pub mod limits;
mod lookup;
mod machine;
mod parse;
mod preprocess;
mod present;
mod review;
mod system;
mod token;

pub use file::PromelaFile;

use unfold_syntax::{Diagnostic, Span};

/// A diagnostic is boxed, so that the frames of the recursive passes stay small.
type Result<T> = std::result::Result<T, Box<Diagnostic>>;

fn error<T>(span: &Span, message: impl Into<String>) -> Result<T> {
    Err(Diagnostic::error(span.clone(), message).into())
}

fn error_with_hint<T>(
    span: &Span,
    message: impl Into<String>,
    hint: impl Into<String>,
) -> Result<T> {
    Err(Diagnostic::error(span.clone(), message).with_hint(hint).into())
}
