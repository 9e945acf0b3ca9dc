//! The grammar's tokens, one at a time.

use crate::name::shown;
use crate::{Diagnostic, Edit, Span};
use pest::Parser;
use pest::iterators::Pair;

#[derive(pest_derive::Parser)]
#[grammar = "grammar.pest"]
struct Grammar;

/// The first match inside `rule` at the start of `text`.
pub(crate) fn parse(rule: Rule, text: &str) -> Option<Pair<'_, Rule>> {
    Grammar::parse(rule, text).ok()?.next()
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: Rule,
    pub start: usize,
    pub end: usize,
    /// Whether a line ends between the previous token and this one.
    pub starts_line: bool,
}

impl Token {
    /// The first token at or after `from`. At the end of the text its kind is `EOI`.
    pub fn at(text: &str, from: usize) -> Self {
        let (kind, start, end) = match parse(Rule::token, &text[from..]) {
            Some(pair) => {
                (pair.as_rule(), from + pair.as_span().start(), from + pair.as_span().end())
            }
            None => (Rule::EOI, text.len(), text.len()),
        };
        Self { kind, start, end, starts_line: text[from..start].contains(['\n', '\r']) }
    }

    pub fn next(self, text: &str) -> Self {
        Self::at(text, self.end)
    }

    /// This token and those after it, then `EOI` for ever.
    pub fn onwards(self, text: &str) -> impl Iterator<Item = Token> {
        std::iter::successors(Some(self), |token| Some(token.next(text)))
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
        use Rule::{falsity, functor, infix, name, prefixes, quoted, truth};
        matches!(self.kind, name | quoted | prefixes | infix | truth | falsity | functor)
    }

    pub fn opens(self) -> bool {
        matches!(self.kind, Rule::open_round | Rule::open_square | Rule::open_curly)
    }

    pub fn closes(self) -> bool {
        matches!(self.kind, Rule::close_round | Rule::close_square | Rule::close_curly)
    }

    /// 1 for an opening bracket, -1 for a closing one.
    pub fn balance(self) -> isize {
        isize::from(self.opens()) - isize::from(self.closes())
    }

    pub fn is_binary_connective(self) -> bool {
        matches!(self.kind, Rule::and | Rule::or | Rule::implies | Rule::iff)
    }

    /// Whether it is a full stop or the end of the text.
    pub fn ends_term(self) -> bool {
        matches!(self.kind, Rule::stop | Rule::EOI)
    }

    /// The error, if this is a comment or a quote that is never closed.
    pub fn unclosed(self, text: &str) -> Option<Diagnostic> {
        match self.kind {
            Rule::open_comment => Some(
                Diagnostic::error(self.start..self.start + 2, "This comment is never closed.")
                    .with_hint("End it with `*/`."),
            ),
            Rule::open_quote => Some(self.unclosed_quote(text)),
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
        if name.is_empty() || text[..self.start].ends_with(crate::name::is_letter) {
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
        .with_hint("Each of the file's parts ends with `.`.")
        .with_fix("Add the full stop", vec![Edit::insert(at, ".")])
}
