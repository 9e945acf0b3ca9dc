//! Tokens, each with the place in the user's own text that it comes from.

use std::ops::Range;
use std::sync::Arc;
use unfold_syntax::{Span, promela};

#[derive(Clone, Debug)]
pub struct Token {
    pub text: Arc<str>,
    /// Where it stands; or the use of the macro, the parameter or the `#include` that has put it there.
    pub span: Span,
    /// What an error points at. For a part of an argument, that is the argument.
    pub written: Span,
    /// Whether it is the first on its line, as the preprocessor counts lines.
    pub starts_line: bool,
    /// Whether a line ends between it and the token before, in a comment or not.
    pub follows_break: bool,
    pub follows_space: bool,
    /// For a part of a macro: whether it is the first, and whether it is the last.
    pub edges: (bool, bool),
    /// Whether it stands for a parameter of an inline, or comes from another file.
    pub is_substituted: bool,
    /// Whether it is in the body of an inline.
    pub is_inlined: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    /// Another token in its place.
    pub fn with_text(&self, text: &str) -> Self {
        Self { text: text.into(), ..self.clone() }
    }
}

pub fn tokens(text: &str) -> Vec<Token> {
    let mut done = 0;
    let token = |promela::Token { span, starts_line }| {
        let gap = &text[std::mem::replace(&mut done, span.end)..span.start];
        Token {
            text: text[span.clone()].into(),
            written: span.clone(),
            span,
            starts_line,
            follows_break: gap.contains('\n'),
            follows_space: !gap.is_empty(),
            edges: (true, true),
            is_substituted: false,
            is_inlined: false,
        }
    };
    promela::tokens(text).map(token).collect()
}

fn joined(tokens: &[Token]) -> String {
    let spaced = tokens.iter().enumerate().flat_map(|(at, token)| {
        [if at > 0 && token.follows_space { " " } else { "" }, &token.text]
    });
    spaced.collect()
}

/// A text, and its tokens as they are parsed.
#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub text: &'a str,
    pub tokens: &'a [Token],
}

impl Source<'_> {
    fn cover(self, range: &Range<usize>, place: fn(&Token) -> &Span) -> Span {
        let end = self.text.len()..self.text.len();
        let first = self.tokens.get(range.start).map_or(&end, place);
        let last = self.tokens[range.clone()].last().map_or(first, place);
        first.start..if last.end >= first.end { last.end } else { first.end }
    }

    pub fn span(self, range: &Range<usize>) -> Span {
        self.cover(range, |token| &token.span)
    }

    /// The place for an error.
    pub fn written(self, range: &Range<usize>) -> Span {
        if range.len() == 1 { self.cover(range, |token| &token.written) } else { self.span(range) }
    }

    /// Whether the tokens are all of one use of a macro.
    pub fn is_macro(self, range: &Range<usize>) -> bool {
        let (first, last) = (&self.tokens[range.start], &self.tokens[range.end - 1]);
        range.len() > 1 && first.edges.0 && last.edges.1 && first.span == last.span
    }

    /// On one line, with macros expanded.
    pub fn expanded(self, range: &Range<usize>) -> String {
        joined(&self.tokens[range.clone()])
    }

    /// The user's text on one line, if it says just what the tokens say. Only then can a fix replace it.
    pub fn verbatim(self, range: &Range<usize>) -> Option<String> {
        let own = &self.tokens[range.clone()];
        let is_whole = own.first().zip(own.last()).is_some_and(|(a, b)| a.edges.0 && b.edges.1);
        (is_whole && own.iter().all(|token| !token.is_substituted))
            .then(|| joined(&tokens(&self.text[self.span(range)])))
    }

    /// On one line, and as the user wrote it where that says the same.
    pub fn quoted(self, range: &Range<usize>) -> String {
        self.verbatim(range).unwrap_or_else(|| self.expanded(range))
    }
}
