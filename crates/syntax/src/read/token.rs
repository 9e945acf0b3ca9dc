//! The grammar's tokens, one at a time.

use crate::name::shown;
use crate::{Diagnostic, Edit, Span};
use pest::Parser;
use pest::iterators::Pair;
use unfold_logic::Operator;
use unfold_logic::operator::{Functor, INVERSE_SIGNS};
use unfold_logic::quote::is_letter;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
#[grammar = "arrows.pest"]
struct Grammar;

/// The first match inside `rule` at the start of `text`.
pub(crate) fn parse(rule: Rule, text: &str) -> Option<Pair<'_, Rule>> {
    Grammar::parse(rule, text).ok()?.next()
}

/// Where `pair` stands, if it was parsed from `offset` on.
pub(crate) fn span_of(pair: &Pair<Rule>, offset: usize) -> Span {
    offset + pair.as_span().start()..offset + pair.as_span().end()
}

/// What a token is. In a table every kind of word is a name; in a formula its place decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Stop,
    Comma,
    OpenRound,
    CloseRound,
    OpenSquare,
    CloseSquare,
    OpenCurly,
    CloseCurly,
    Name,
    Quoted,
    /// A word of prefix operators, such as `AGEF`: they are operators only before a formula.
    Prefixes,
    /// A word for an infix operator, such as `U`.
    InfixWord,
    /// A word for a constant, such as `true`.
    ConstantWord,
    /// A term's name, such as `ef`: it is an operator only before `(`.
    Functor,
    /// A sign for a constant.
    Constant,
    /// A sign for negation.
    Not,
    /// A sign for a binary connective.
    Connective,
    /// A sign for a temporal operator. `[]` comes as two brackets, since it is also the empty list.
    Modality,
    /// One of the [`INVERSE_SIGNS`].
    Inverse,
    /// A comment that is never closed.
    OpenComment,
    /// A quote that is not closed on its line.
    OpenQuote,
    /// Any other character.
    Stray,
    /// The end of the text.
    End,
}

/// The constant that a word or a sign spells.
pub(crate) fn constant(spelling: &str) -> Option<Operator> {
    let mut constants = Operator::ALL.iter().copied().filter(|operator| operator.arity() == 0);
    constants.find(|operator| {
        operator.row().terms.contains(&spelling) || operator.spellings().any(|own| own == spelling)
    })
}

/// The prefix operator that a letter of [`TokenKind::Prefixes`] stands for.
pub(crate) fn prefix_letter(letter: char) -> Option<Operator> {
    let letter = Some(letter).filter(char::is_ascii_uppercase)?;
    Operator::spelled(letter.encode_utf8(&mut [0; 1])).filter(|operator| operator.arity() == 1)
}

pub(crate) fn word_kind(word: &str) -> TokenKind {
    if word.chars().all(|letter| prefix_letter(letter).is_some()) {
        TokenKind::Prefixes
    } else if constant(word).is_some() {
        TokenKind::ConstantWord
    } else if Operator::spelled(word).is_some() {
        TokenKind::InfixWord
    } else if Functor::named(word).is_some() {
        TokenKind::Functor
    } else {
        TokenKind::Name
    }
}

/// The kind and the length of the longest sign that `text` starts with.
pub(crate) fn sign(text: &str) -> Option<(TokenKind, usize)> {
    let signs = Operator::ALL.iter().flat_map(|&operator| {
        let kind = match operator.arity() {
            _ if operator == Operator::Not => TokenKind::Not,
            0 => TokenKind::Constant,
            1 => TokenKind::Modality,
            _ => TokenKind::Connective,
        };
        operator.spellings().map(move |sign| (kind, sign))
    });
    let signs = signs.chain(INVERSE_SIGNS.map(|sign| (TokenKind::Inverse, sign)));
    let found = signs.filter(|(_, sign)| text.starts_with(sign));
    found.map(|(kind, sign)| (kind, sign.len())).max_by_key(|&(_, length)| length)
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    pub start: usize,
    pub end: usize,
    /// Whether a line ends between the previous token and this one.
    pub starts_line: bool,
}

impl Token {
    /// The first token at or after `from`.
    pub fn at(text: &str, from: usize) -> Self {
        let (rule, Span { start, mut end }) = match parse(Rule::token, &text[from..]) {
            Some(pair) => (pair.as_rule(), span_of(&pair, from)),
            None => (Rule::EOI, text.len()..text.len()),
        };
        let kind = match rule {
            Rule::stop => TokenKind::Stop,
            Rule::comma => TokenKind::Comma,
            Rule::open_round => TokenKind::OpenRound,
            Rule::close_round => TokenKind::CloseRound,
            Rule::open_square => TokenKind::OpenSquare,
            Rule::close_square => TokenKind::CloseSquare,
            Rule::open_curly => TokenKind::OpenCurly,
            Rule::close_curly => TokenKind::CloseCurly,
            Rule::name => word_kind(&text[start..end]),
            Rule::quoted => TokenKind::Quoted,
            Rule::open_comment => TokenKind::OpenComment,
            Rule::open_quote => TokenKind::OpenQuote,
            Rule::stray => sign(&text[start..]).map_or(TokenKind::Stray, |(kind, length)| {
                end = start + length;
                kind
            }),
            Rule::EOI => TokenKind::End,
            other => unreachable!("the rule `token` does not give {other:?}"),
        };
        Self { kind, start, end, starts_line: text[from..start].contains(['\n', '\r']) }
    }

    pub fn next(self, text: &str) -> Self {
        Self::at(text, self.end)
    }

    /// This token and those after it, then the end for ever.
    pub fn onwards(self, text: &str) -> impl Iterator<Item = Token> {
        std::iter::successors(Some(self), |token| Some(token.next(text)))
    }

    /// This token and those after it, without the end.
    pub fn until_end(self, text: &str) -> impl Iterator<Item = Token> {
        self.onwards(text).take_while(|token| token.kind != TokenKind::End)
    }

    pub fn span(self) -> Span {
        self.start..self.end
    }

    pub fn text(self, text: &str) -> &str {
        &text[self.span()]
    }

    pub fn shown(self, text: &str) -> String {
        shown(self.text(text))
    }

    /// Whether it is a name where no formula is expected.
    pub fn is_name(self) -> bool {
        use TokenKind::{ConstantWord, Functor, InfixWord, Name, Prefixes, Quoted};
        matches!(self.kind, Name | Quoted | Prefixes | InfixWord | ConstantWord | Functor)
    }

    pub fn opens(self) -> bool {
        matches!(self.kind, TokenKind::OpenRound | TokenKind::OpenSquare | TokenKind::OpenCurly)
    }

    pub fn closes(self) -> bool {
        matches!(self.kind, TokenKind::CloseRound | TokenKind::CloseSquare | TokenKind::CloseCurly)
    }

    /// 1 for an opening bracket, -1 for a closing one.
    pub fn balance(self) -> isize {
        isize::from(self.opens()) - isize::from(self.closes())
    }

    pub fn is_binary_connective(self) -> bool {
        self.kind == TokenKind::Connective
    }

    /// Whether it is a full stop or the end of the text.
    pub fn ends_term(self) -> bool {
        matches!(self.kind, TokenKind::Stop | TokenKind::End)
    }

    /// The error, if this is a comment or a quote that is never closed.
    pub fn unclosed(self, text: &str) -> Option<Diagnostic> {
        match self.kind {
            TokenKind::OpenComment => Some(
                Diagnostic::error(self.start..self.start + 2, "This comment is never closed.")
                    .with_hint("End it with `*/`."),
            ),
            TokenKind::OpenQuote => Some(self.unclosed_quote(text)),
            _ => None,
        }
    }

    /// Where the name after an unclosed quote seems to end.
    pub fn quote_end(self, text: &str) -> usize {
        let line = self.text(text);
        let name = line.split([',', ']', ')', '}', '.', '%']).next().unwrap_or(line);
        self.start + name.trim_end().len()
    }

    fn unclosed_quote(self, text: &str) -> Diagnostic {
        let span = self.start..self.quote_end(text);
        let mut name = text[span.clone()].chars();
        let (quote, name) = (name.next().unwrap_or('\''), name.as_str());
        let error = Diagnostic::error(span.clone(), "This quote is never closed.");
        if name.is_empty() || text[..self.start].ends_with(is_letter) {
            return error.with_hint(
                "A quoted name has a quote at each end. A name with a prime is written `'s\\''`.",
            );
        }
        let error = error.with_hint(format!("End the name with `{quote}` on the same line."));
        match name.ends_with('\\') {
            true => error,
            false => error.with_fix("Close the quote", vec![Edit::insert(span.end, quote)]),
        }
    }
}

/// The error for a term that ends at `at` without its full stop.
pub(crate) fn missing_stop(at: usize, after: &str) -> Diagnostic {
    Diagnostic::error(at..at, format!("A full stop is missing after {after}."))
        .with_hint("Each of the file's parts ends with one.")
        .with_fix("Add the full stop", vec![Edit::insert(at, ".")])
}
