//! Diagnostics as the page shows them: with their lines, and as sentences.

use serde::{Deserialize, Serialize};
use unfold::internal::syntax::{Diagnostic, Fix};
pub use unfold::internal::syntax::{Edit, Span, sentence};

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub is_error: bool,
    pub span: Span,
    pub line: u32,
    pub column: u32,
    pub message: String,
    pub hint: Option<String>,
    /// A button's label, and what it does.
    pub fix: Option<(String, Vec<Edit>)>,
    /// A second one, where there is a choice.
    pub other_fix: Option<(String, Vec<Edit>)>,
    /// The same, where a problem of a formula is repaired in the [model](unfold::internal::syntax::File::model).
    pub model_fix: Option<(String, Vec<Edit>)>,
}

/// The UTF-16 offset of a byte of `text`, as an editor counts.
pub fn editor_offset(text: &str, byte: usize) -> u32 {
    let before = text.get(..byte).unwrap_or(text);
    (if before.is_ascii() { before.len() } else { before.encode_utf16().count() }) as u32
}

pub fn problems<'a>(
    text: &str,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
) -> Vec<Problem> {
    let button = |fix: &Fix| (fix.label.clone(), fix.edits.clone());
    let problem = |diagnostic: &Diagnostic| {
        let (line, column) = diagnostic.position(text);
        Problem {
            is_error: diagnostic.is_error(),
            span: diagnostic.span.clone(),
            line: line as u32,
            column: column as u32,
            message: sentence(&diagnostic.message),
            hint: diagnostic.hint.as_deref().map(sentence),
            fix: diagnostic.fix.as_ref().map(button),
            other_fix: diagnostic.other_fix.as_deref().map(button),
            model_fix: None,
        }
    };
    diagnostics.into_iter().map(problem).collect()
}

/// An error as a sentence.
pub fn as_sentence(error: impl std::fmt::Display) -> String {
    sentence(&error.to_string())
}
