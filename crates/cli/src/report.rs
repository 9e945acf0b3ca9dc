//! Errors and warnings, for people and for JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde::Serialize;
use unfold::{Diagnostic, Severity, Span};

/// How many characters of a line are kept on each side of a diagnostic's start.
const CONTEXT: usize = 200;

#[derive(Serialize)]
pub struct Report {
    severity: Severity,
    /// The file or the option that `line` and `column` count in; none if there is no place.
    #[serde(skip_serializing_if = "Option::is_none")]
    source: Option<String>,
    line: usize,
    column: usize,
    message: String,
    hint: String,
    /// The line, and the part of it to underline.
    #[serde(skip)]
    excerpt: Option<(String, Span)>,
}

/// Why a command has no result.
pub struct Failure(pub Vec<Report>);

impl From<Report> for Failure {
    fn from(report: Report) -> Self {
        Self(vec![report])
    }
}

impl From<unfold::Error> for Failure {
    fn from(error: unfold::Error) -> Self {
        Report::error(error).into()
    }
}

/// `text` with a capital and a full stop.
fn sentence(text: impl ToString) -> String {
    let mut text = text.to_string();
    if let Some(first) = text.get_mut(..1) {
        first.make_ascii_uppercase();
    }
    if !text.ends_with(['.', '?']) {
        text.push('.');
    }
    text
}

impl Report {
    /// An error without a place.
    pub fn error(message: impl ToString) -> Self {
        let (message, hint) = (sentence(message), String::new());
        Self {
            severity: Severity::Error,
            source: None,
            line: 1,
            column: 1,
            message,
            hint,
            excerpt: None,
        }
    }

    pub fn warning(message: &str) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    pub fn with_hint(self, hint: impl Into<String>) -> Self {
        Self { hint: hint.into(), ..self }
    }

    /// A diagnostic in `text`, which came from `source`.
    pub fn at(source: &str, text: &str, diagnostic: &Diagnostic) -> Self {
        let (line, column) = diagnostic.position(text);
        Self {
            severity: diagnostic.severity,
            source: Some(source.into()),
            line,
            column,
            message: diagnostic.message.clone(),
            hint: diagnostic.hint.clone().unwrap_or_default(),
            excerpt: (!text.is_empty()).then(|| excerpt(text, diagnostic.span.clone())),
        }
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    pub fn rendered(&self, coloured: bool) -> String {
        let level = if self.is_error() { Level::ERROR } else { Level::WARNING };
        let mut group = Group::with_title(level.primary_title(&self.message));
        // A snippet counts its own column, which is wrong if the line's start was cut off.
        let has_line_start = self.excerpt.is_some() && self.column <= CONTEXT;
        if let Some(source) = self.source.as_ref().filter(|_| !has_line_start) {
            group = group.element(Origin::path(source).line(self.line).char_column(self.column));
        }
        if let Some((line, span)) = &self.excerpt {
            let snippet = Snippet::source(line)
                .line_start(self.line)
                .path(self.source.as_deref().filter(|_| has_line_start));
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(span.clone())));
        }
        if !self.hint.is_empty() {
            group = group.element(Level::HELP.with_name("hint").message(&self.hint));
        }
        if coloured { Renderer::styled() } else { Renderer::plain() }.render(&[group])
    }
}

/// The line on which `span` starts. A model of many megabytes can be one line.
fn excerpt(text: &str, span: Span) -> (String, Span) {
    let length = |chars: &mut dyn Iterator<Item = char>| -> usize {
        chars.take(CONTEXT).take_while(|c| !matches!(c, '\n' | '\r')).map(char::len_utf8).sum()
    };
    let (before, after) = text.split_at(span.start);
    let (before, after) = (length(&mut before.chars().rev()), length(&mut after.chars()));
    let line = &text[span.start - before..span.start + after];
    (line.into(), before..before + span.len().min(after))
}
