//! Errors and warnings, for people and for JSON.

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};
use serde::Serialize;
use unfold::{Diagnostic, Severity, Span};
use unfold_syntax::sentence;

/// How many characters of a line are kept on each side of a diagnostic's start.
const CONTEXT: usize = 200;

#[derive(Serialize)]
pub struct Report {
    #[serde(flatten)]
    data: unfold_json::Diagnostic,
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
        Report::from(error).into()
    }
}

impl From<unfold::Error> for Report {
    fn from(error: unfold::Error) -> Self {
        Self::error(&error).undecided_if(matches!(error, unfold::Error::Budget(_)))
    }
}

impl Report {
    /// An error without a place.
    pub fn error(message: impl ToString) -> Self {
        Self::at("", "", &Diagnostic::error(0..0, sentence(&message.to_string())))
    }

    pub fn warning(message: &str) -> Self {
        Self::at("", "", &Diagnostic::warning(0..0, sentence(message)))
    }

    pub fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.data.hint = Some(hint.into());
        self
    }

    pub fn undecided_if(mut self, is_past_budget: bool) -> Self {
        self.data.undecided = is_past_budget;
        self
    }

    /// A diagnostic in `text`, which came from the file or the option `source`.
    pub fn at(source: &str, text: &str, diagnostic: &Diagnostic) -> Self {
        let (line, column) = diagnostic.position(text);
        let data = unfold_json::Diagnostic {
            severity: diagnostic.severity,
            source: source.into(),
            line,
            column,
            message: diagnostic.message.clone(),
            // The command line's JSON has an empty hint where JavaScript has null.
            hint: Some(diagnostic.hint.clone().unwrap_or_default()),
            undecided: false,
        };
        Self { data, excerpt: (!text.is_empty()).then(|| excerpt(text, diagnostic.span.clone())) }
    }

    pub fn is_error(&self) -> bool {
        self.data.severity == Severity::Error
    }

    pub fn rendered(&self, coloured: bool) -> String {
        let data = &self.data;
        let level = match data.severity {
            Severity::Error if data.undecided => Level::ERROR.with_name("undecided"),
            Severity::Error => Level::ERROR,
            _ => Level::WARNING,
        };
        let mut group = Group::with_title(level.primary_title(&data.message));
        // A snippet counts its own column, which is wrong if the line's start was cut off.
        let has_line_start = self.excerpt.is_some() && data.column <= CONTEXT;
        if !data.source.is_empty() && !has_line_start {
            group =
                group.element(Origin::path(&data.source).line(data.line).char_column(data.column));
        }
        if let Some((line, span)) = &self.excerpt {
            let snippet = Snippet::source(line)
                .line_start(data.line)
                .path(has_line_start.then_some(&data.source));
            group = group.element(snippet.annotation(AnnotationKind::Primary.span(span.clone())));
        }
        if let Some(hint) = data.hint.as_ref().filter(|hint| !hint.is_empty()) {
            group = group.element(Level::HELP.with_name("hint").message(hint));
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
