//! Diagnostics as data, for the page and the command line to present alike.

// The crate `unfold` exports these types.
#![warn(missing_docs)]

use serde::{Deserialize, Serialize};

/// A range of bytes in the text that was read.
pub type Span = std::ops::Range<usize>;

/// Whether a verdict can still be given.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Severity {
    /// There is no verdict.
    Error,
    /// There is a verdict, but perhaps not on what the author meant.
    Warning,
}

/// A replacement of one range of a text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Edit {
    /// What is replaced; empty for an insertion.
    pub span: Span,
    /// What takes its place.
    pub text: String,
}

impl Edit {
    pub(crate) fn replace(span: Span, text: impl Into<String>) -> Self {
        Self { span, text: text.into() }
    }

    #[doc(hidden)]
    pub fn insert(at: usize, text: impl Into<String>) -> Self {
        Self::replace(at..at, text)
    }

    /// The smallest one that makes `after` of `before`.
    #[doc(hidden)]
    pub fn between(before: &str, after: &str) -> Self {
        let is_same = |(a, b): &(u8, u8)| a == b;
        let mut start = before.bytes().zip(after.bytes()).take_while(is_same).count();
        while !before.is_char_boundary(start) {
            start -= 1;
        }
        let (old, new) = (&before[start..], &after[start..]);
        let mut kept = old.bytes().rev().zip(new.bytes().rev()).take_while(is_same).count();
        while !old.is_char_boundary(old.len() - kept) {
            kept -= 1;
        }
        Self::replace(start..before.len() - kept, &new[..new.len() - kept])
    }

    /// `text` after `edits`, which are in order of position and do not overlap.
    pub fn apply(edits: &[Edit], text: &str) -> String {
        let added: usize = edits.iter().map(|edit| edit.text.len()).sum();
        let mut result = String::with_capacity(text.len() + added);
        let mut done = 0;
        for edit in edits {
            result.extend([&text[done..edit.span.start], &edit.text]);
            done = edit.span.end;
        }
        result + &text[done..]
    }
}

/// An evident repair of a mistake.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Fix {
    /// A short imperative, fit for a button.
    pub label: String,
    /// In order of position, and not overlapping.
    pub edits: Vec<Edit>,
}

/// A mistake or a surprise, with its place.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Whether it stands in the way of a verdict.
    pub severity: Severity,
    /// What it points at.
    pub span: Span,
    /// What is wrong, in whole sentences. The user's own text stands in backticks.
    pub message: String,
    /// What to do about it.
    pub hint: Option<String>,
    /// The repair, where one is evident.
    pub fix: Option<Fix>,
    /// A second repair, where there is a choice of two.
    #[serde(default)]
    pub other_fix: Option<Box<Fix>>,
}

/// A sentence that ends by quoting a full stop would show two, once its backticks are typeset.
fn with_one_full_stop(mut sentence: String) -> String {
    if let Some(start) = sentence.strip_suffix(" `.`.") {
        return format!("{start} a full stop.");
    }
    if sentence.ends_with(".`.") {
        sentence.pop();
    }
    sentence
}

impl Diagnostic {
    /// An error without a hint or a fix.
    pub fn error(span: Span, message: impl Into<String>) -> Self {
        let message = with_one_full_stop(message.into());
        Self { severity: Severity::Error, span, message, hint: None, fix: None, other_fix: None }
    }

    /// A warning without a hint or a fix.
    pub fn warning(span: Span, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(span, message) }
    }

    /// The same, with a hint.
    #[must_use]
    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: Some(with_one_full_stop(hint.into())), ..self }
    }

    /// The same, with a [`Fix`].
    #[must_use]
    pub fn with_fix(self, label: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { fix: Some(Fix { label: label.into(), edits }), ..self }
    }

    /// The same, with an [`other_fix`](Self::other_fix).
    #[must_use]
    pub(crate) fn with_other_fix(self, label: impl Into<String>, edits: Vec<Edit>) -> Self {
        Self { other_fix: Some(Box::new(Fix { label: label.into(), edits })), ..self }
    }

    /// Offers to put `text` in place of what the diagnostic points at.
    #[doc(hidden)]
    #[must_use]
    pub fn with_replacement(self, text: &str) -> Self {
        let edits = vec![Edit::replace(self.span.clone(), text)];
        match text {
            "" => self.with_fix("Remove it", edits),
            _ => self.with_fix(format!("Change to {text}"), edits),
        }
    }

    /// Says and offers to remove what the diagnostic points at.
    pub(crate) fn with_removal(self) -> Self {
        self.with_hint("Remove it.").with_replacement("")
    }

    /// The same, for a text that has `offset` more bytes before it.
    #[doc(hidden)]
    #[must_use]
    pub fn shifted(mut self, offset: usize) -> Self {
        let fixes = self.fix.iter_mut().chain(self.other_fix.as_deref_mut());
        let spans = fixes.flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        for span in spans.chain([&mut self.span]) {
            *span = span.start + offset..span.end + offset;
        }
        self
    }

    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The line and the column (in characters) where it starts in `text`, both counted from 1.
    pub fn position(&self, text: &str) -> (usize, usize) {
        let before = &text.as_bytes()[..self.span.start.min(text.len())];
        let ends_line = |at: &usize| match before[*at] {
            b'\r' => text.as_bytes().get(at + 1) != Some(&b'\n'),
            byte => byte == b'\n',
        };
        let line_ends = (0..before.len()).filter(ends_line);
        let (line, line_start) = line_ends.fold((0, 0), |(line, _), at| (line + 1, at + 1));
        let column = String::from_utf8_lossy(&before[line_start..]).chars().count();
        (line + 1, column + 1)
    }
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
