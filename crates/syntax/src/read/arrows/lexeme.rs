//! The pieces of a line that is no statement.

use crate::Span;
use crate::read::token::{Rule, parse, span_of};

/// How many lexemes of a line are looked at.
pub(super) const MOST_LEXEMES: usize = 500;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    Name,
    Arrow,
    /// Signs that look like an arrow, such as `=>` or `<-`.
    NearArrow,
    OpenQuote,
    Other,
}

#[derive(Clone, Debug)]
pub(super) struct Lexeme {
    pub kind: Kind,
    pub span: Span,
}

/// The lexemes of `text[line]`.
pub(super) fn lexemes(text: &str, line: Span) -> impl Iterator<Item = Lexeme> {
    let at = move |from: usize| {
        let pair = parse(Rule::maybe_lexeme, &text[from..line.end])?.into_inner().next()?;
        let kind = match pair.as_rule() {
            Rule::name | Rule::quoted => Kind::Name,
            Rule::one_way | Rule::both_ways => Kind::Arrow,
            Rule::near_arrow => Kind::NearArrow,
            Rule::open_quote => Kind::OpenQuote,
            _ => Kind::Other,
        };
        Some(Lexeme { kind, span: span_of(&pair, from) })
    };
    std::iter::successors(at(line.start), move |last| at(last.span.end)).take(MOST_LEXEMES)
}
