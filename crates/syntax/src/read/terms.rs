//! Cutting the text after the tables into terms: the start state and the formulas.

use super::token::{Rule, Token};
use crate::{Span, limits};

/// A formula has at most a name, a comma and two brackets for each atom or operator, unless its
/// brackets are redundant.
const MOST_TOKENS: usize = 4 * limits::FORMULA_SIZE;

/// The tokens up to a full stop.
pub(crate) struct Tokens {
    /// At least one.
    pub tokens: Vec<Token>,
    /// The full stop, the end of the text, or the next term's first token.
    pub after: Token,
    /// Whether it is past a limit, so that the rest of the text was not looked at.
    pub cut: bool,
}

impl Tokens {
    /// The term at or after `from`. With `by_line`, a line that cannot continue a finished formula
    /// starts the next term.
    pub fn at(text: &str, from: usize, by_line: bool) -> Option<Self> {
        let mut token = Token::at(text, from).onwards(text).find(|t| t.kind != Rule::stop)?;
        let mut tokens: Vec<Token> = Vec::new();
        let (mut depth, mut openers) = (0usize, 0);
        while !token.ends_term() {
            if by_line && token.starts_line && breaks(&tokens, token, depth) {
                break;
            }
            depth = (depth + usize::from(token.opens())).saturating_sub(token.closes().into());
            openers = if token.opens() || token.kind == Rule::not { openers + 1 } else { 0 };
            tokens.push(token);
            if tokens.len() > MOST_TOKENS || openers > 2 * limits::NESTING {
                return Some(Self { tokens, after: Token::at(text, text.len()), cut: true });
            }
            token = token.next(text);
        }
        (!tokens.is_empty()).then_some(Self { tokens, after: token, cut: false })
    }

    /// Without the full stop.
    pub fn span(&self) -> Span {
        let end = if self.cut { self.after.end } else { self.tokens[self.tokens.len() - 1].end };
        self.tokens[0].start..end
    }

    pub fn has_stop(&self) -> bool {
        self.after.kind == Rule::stop
    }

    /// Where the search for the next term starts.
    pub fn end(&self) -> usize {
        if self.has_stop() { self.after.end } else { self.span().end }
    }

    pub fn lone_name(&self) -> Option<Token> {
        (self.tokens.len() == 1 && self.tokens[0].is_name()).then(|| self.tokens[0])
    }

    /// Whether it reads as a sentence: it has no operator, or starts with words side by side.
    pub fn is_prose(&self) -> bool {
        let is_word = |token: &Token| matches!(token.kind, Rule::name | Rule::open_quote);
        match &self.tokens[..] {
            [first, second, ..] if is_word(first) && is_word(second) => true,
            [first, second, ..] if is_word(first) && second.kind == Rule::stray => true,
            [first, ..] => matches!(first.kind, Rule::stray | Rule::open_comment),
            [] => false,
        }
    }
}

fn breaks(tokens: &[Token], next: Token, depth: usize) -> bool {
    let [earlier @ .., last] = tokens else { return false };
    let is_box = last.kind == Rule::close_square && earlier.last().is_some_and(|t| t.opens());
    let finished = match last.kind {
        Rule::open_quote => return true,
        Rule::stray => return tokens[0].kind == Rule::stray || depth == 0,
        Rule::prefixes | Rule::infix | Rule::functor => false,
        Rule::top | Rule::bottom => true,
        _ => last.is_name() || last.closes() && !is_box,
    };
    let continues = next.is_binary_connective()
        || next.closes()
        || matches!(next.kind, Rule::infix | Rule::comma);
    depth == 0 && finished && !continues
}
