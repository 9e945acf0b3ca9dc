//! Diagnostics as the editor needs them: in UTF-16 offsets, and as sentences.

use serde::{Deserialize, Serialize};
use unfold_syntax::{Diagnostic, Edit, Fix};

/// A replacement in an editor's text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Replacement {
    pub from: u32,
    pub to: u32,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Problem {
    pub is_error: bool,
    pub from: u32,
    pub to: u32,
    pub line: u32,
    pub column: u32,
    pub message: String,
    pub hint: Option<String>,
    /// A button's label, and what it does.
    pub fix: Option<(String, Vec<Replacement>)>,
    /// A second one, where there is a choice.
    pub other_fix: Option<(String, Vec<Replacement>)>,
    /// The same, where a problem of a formula is repaired in the model's text.
    pub model_fix: Option<(String, Vec<Replacement>)>,
}

/// The UTF-16 offset of a byte of `text`.
fn offset(text: &str, byte: usize) -> u32 {
    let before = text.get(..byte).unwrap_or(text);
    (if before.is_ascii() { before.len() } else { before.encode_utf16().count() }) as u32
}

pub fn replacements(text: &str, edits: &[Edit]) -> Vec<Replacement> {
    let replacement = |edit: &Edit| Replacement {
        from: offset(text, edit.span.start),
        to: offset(text, edit.span.end),
        text: edit.text.clone(),
    };
    edits.iter().map(replacement).collect()
}

/// `text` with replacements made, for a text that is in no editor.
pub fn replaced(text: &str, replacements: &[Replacement]) -> String {
    let mut units: Vec<u16> = text.encode_utf16().collect();
    for Replacement { from, to, text } in replacements.iter().rev() {
        let to = units.len().min(*to as usize);
        units.splice(to.min(*from as usize)..to, text.encode_utf16());
    }
    String::from_utf16_lossy(&units)
}

pub fn problems<'a>(
    text: &str,
    diagnostics: impl IntoIterator<Item = &'a Diagnostic>,
) -> Vec<Problem> {
    let button = |fix: &Fix| (fix.label.clone(), replacements(text, &fix.edits));
    let problem = |diagnostic: &Diagnostic| {
        let (line, column) = diagnostic.position(text);
        Problem {
            is_error: diagnostic.is_error(),
            from: offset(text, diagnostic.span.start),
            to: offset(text, diagnostic.span.end),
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

/// A message in a compiler's style, with a capital and a full stop. Names in messages stand in
/// backticks, so none is changed.
pub fn sentence(message: &str) -> String {
    let mut sentence = message.to_owned();
    if let Some(first) = sentence.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !sentence.ends_with(['.', '?', '!']) && !sentence.ends_with(".`") {
        sentence.push('.');
    }
    sentence
}

/// An error as a sentence.
pub fn as_sentence(error: impl std::fmt::Display) -> String {
    sentence(&error.to_string())
}
