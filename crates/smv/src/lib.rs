//! The front end for SMV, the language of NuSMV 2.7.
//!
//! Text is parsed to modules (`parse`), which are instantiated and compiled to terms over numbered
//! variables (`compile`). Their `sections` then make a [`Relation`](unfold_system::Relation).

// The parser that pest generates without its `std` feature names this crate.
extern crate alloc;

mod ast;
mod compile;
mod file;
pub mod limits;
mod lookup;
mod parse;
mod print;
mod review;
mod sections;
mod source;
mod tokens;

pub use file::SmvFile;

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
