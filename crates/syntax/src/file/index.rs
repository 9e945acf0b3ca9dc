//! Where the parts of a file stand in its text.

use super::captions::caption_above;
use super::comments::{Marker, comments_in, end_of_line, sign};
use crate::read::lines::{first_line, starts_line};
use crate::{Diagnostic, Language, Span, limits};
use serde::{Deserialize, Serialize};
use std::borrow::Cow;

/// A formula, or a lab file's start state.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Item {
    /// Where the white space and the comments above it start.
    pub above: usize,
    /// Those of the comments that are about it. It is empty if none is.
    pub caption: Span,
    /// With its keyword or its marker, and its full stop.
    pub statement: Span,
    pub text: Span,
    /// The end of its line, if only comments follow it there; or else that of `statement`.
    pub end: usize,
    /// Whether it stands in a comment, since NuSMV or Spin would not read it.
    pub is_ctl_star: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Index {
    pub(super) language: Language,
    /// Whether a mistake hides where the formulas stand. None is listed then.
    pub is_broken: bool,
    /// Whether something other than a start state with its full stop follows a lab file's tables.
    pub lacks_start: bool,
    pub state: Option<Item>,
    /// In SMV, those of the module `main`.
    pub formulas: Vec<Item>,
    /// What there is to say about the text between the formulas.
    pub diagnostics: Vec<Diagnostic>,
    /// All but the items, their comments, and the comments at the end.
    pub(super) model: Vec<Span>,
    /// Where a lab file's tables end; in SMV, where the last line of `main` does.
    pub model_end: usize,
}

impl Index {
    /// The spans of `text` that a front end must read. With a mistake outside the formulas that is
    /// all of it, so that the mistake is reported as it is for the whole file.
    pub(super) fn model_spans(&self, text: &str) -> Vec<Span> {
        match self.is_broken || self.lacks_start {
            true => std::iter::once(0..text.len()).collect(),
            false => self.model.clone(),
        }
    }

    /// See [`File::model`](super::File::model).
    pub fn model_of<'a>(&self, text: &'a str) -> Cow<'a, str> {
        joined(text, &self.model_spans(text))
    }
}

pub(super) fn joined<'a>(text: &'a str, spans: &[Span]) -> Cow<'a, str> {
    match spans {
        [only] => text[only.clone()].into(),
        _ => spans.iter().map(|span| &text[span.clone()]).collect::<String>().into(),
    }
}

/// Makes an [`Index`] of a text's statements, which it is told of in order.
pub(super) struct Builder<'a> {
    text: &'a str,
    pub index: Index,
    /// Where the last statement ends, with the comment on its line.
    pub done: usize,
    has_model: bool,
    /// Whether a formula may stand here.
    pub takes_formulas: bool,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str, language: Language) -> Self {
        let index = Index {
            language,
            is_broken: false,
            lacks_start: false,
            state: None,
            formulas: Vec::new(),
            diagnostics: Vec::new(),
            model: Vec::new(),
            model_end: 0,
        };
        Self { text, index, done: 0, has_model: false, takes_formulas: true }
    }

    /// Makes all up to `end` a part of the model.
    fn keep(&mut self, end: usize) {
        if self.index.language.has_statements() {
            // Explanations name lines, so those of the model keep their numbers.
            let from = self.index.model.last().map_or(0, |last| last.end);
            let breaks = self.text[from..self.done].match_indices('\n');
            self.index.model.extend(breaks.map(|(at, _)| from + at..from + at + 1));
        }
        match self.index.model.last_mut() {
            Some(last) if last.end == self.done => last.end = end,
            _ => self.index.model.push(self.done..end),
        }
        self.done = end;
    }

    /// The model goes on up to `end`.
    pub fn model(&mut self, end: usize) {
        self.keep(end_of_line(self.index.language, self.text, end).unwrap_or(end));
        self.has_model = true;
    }

    pub fn item(&mut self, statement: Span, text: Span) -> Item {
        let (language, whole) = (self.index.language, self.text);
        let caption = caption_above(language, whole, self.done..statement.start);
        if self.done == 0 {
            // The comments at the top are the model's title.
            self.keep(whole[..caption.start].trim_end().len());
        }
        let (above, end) = (self.done, end_of_line(language, whole, statement.end));
        if end.is_none() && language != Language::Lab {
            // What follows on its line must stay apart from the line before.
            self.keep(statement.start);
        }
        self.done = end.unwrap_or(statement.end);
        Item { above, caption, statement, text, end: self.done, is_ctl_star: false }
    }

    pub fn formula(&mut self, statement: Span, text: Span, is_ctl_star: bool) {
        let item = Item { is_ctl_star, ..self.item(statement, text) };
        let Index { formulas, diagnostics, .. } = &mut self.index;
        if formulas.len() < limits::FORMULAS {
            formulas.push(item);
        } else if !diagnostics.last().is_some_and(Diagnostic::is_error) {
            let message =
                format!("This file has too many formulas: the limit is {}.", limits::FORMULAS);
            diagnostics.push(Diagnostic::error(item.statement, message));
        }
    }

    /// Takes note of the [`Marker`]s between the last statement and `end`.
    pub fn comments(&mut self, end: usize) {
        let (language, text) = (self.index.language, self.text);
        if end <= self.done || !Marker::may_be_in(&text[self.done..end]) {
            return;
        }
        for comment in comments_in(language, text, self.done..end) {
            let line = first_line(&text[comment.clone()]);
            match Marker::of(language, line).filter(|_| starts_line(text, comment.start)) {
                Some((Marker::SwitchedOff | Marker::WeakFairness, _)) => self.model(comment.end),
                Some((marker, length)) if self.takes_formulas => {
                    // A further comment may follow on its line.
                    let beside = format!(" {}", sign(language));
                    let own = line[length - 1..].find(&beside).map(|at| &line[..length - 1 + at]);
                    let end =
                        comment.start + own.unwrap_or(line).trim_end_matches([' ', '\t']).len();
                    let start = end - text[end.min(comment.start + length)..end].trim_start().len();
                    self.formula(comment.start..end, start..end, marker == Marker::CtlStar);
                }
                _ => {}
            }
        }
    }

    pub fn finish(mut self) -> Index {
        self.comments(self.text.len());
        if !self.has_model {
            self.index.model.clear();
        }
        self.index
    }

    pub fn broken(self) -> Index {
        Index { is_broken: true, ..Self::new(self.text, self.index.language).index }
    }
}
