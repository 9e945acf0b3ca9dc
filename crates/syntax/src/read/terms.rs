//! Cutting the text after the tables into terms: the start state and the formulas.

use super::dots::{Dots, IsAtom};
use super::formula::is_infix_word;
use super::token::{Token, TokenKind};
use crate::name::unquote;
use crate::{Span, limits};
use unfold_logic::operator::Functor;

/// A formula has at most a name, a comma and two brackets for each atom or operator, unless its
/// brackets are redundant.
pub(super) const MOST_TOKENS: usize = 4 * limits::FORMULA_SIZE;

/// The most tokens in a row without an atom. A level of nesting takes at most five, as `A G ( ! (`.
const LONGEST_RUN: usize = 5 * limits::NESTING;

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
        Self::cut(text, from, by_line, None)
    }

    /// [`Tokens::at`] for a formula, which the full stops in `p1.cs` and `0..2` do not end.
    pub fn formula(text: &str, from: usize, by_line: bool, is_atom: IsAtom) -> Option<Self> {
        Self::cut(text, from, by_line, Some(Dots { text, is_atom, is_alone: !by_line }))
    }

    fn cut(text: &str, from: usize, by_line: bool, dots: Option<Dots>) -> Option<Self> {
        let from = text.len() - text[from..].trim_start_matches('.').len();
        let mut token = Token::at(text, from).onwards(text).find(|t| t.kind != TokenKind::Stop)?;
        let mut tokens: Vec<Token> = Vec::new();
        let (mut depth, mut run) = (0usize, 0);
        while !token.ends_term() {
            if by_line && token.starts_line && breaks(text, &tokens, token, depth) {
                break;
            }
            // A run without an atom can only be so long, which makes a million `(` quick to refuse.
            let is_chain = |word: &Token| {
                Functor::named(word.text(text))
                    .is_some_and(|functor| functor.operator.groups_left())
            };
            match token.kind {
                TokenKind::Functor => {}
                TokenKind::OpenRound if tokens.last().is_some_and(is_chain) => {}
                TokenKind::Prefixes => run += 1,
                _ if token.is_name() || token.kind == TokenKind::Constant => run = 0,
                _ if token.closes() && depth > 0 || token.kind == TokenKind::Comma => run = 0,
                _ => run += 1,
            }
            depth = depth.saturating_add_signed(token.balance());
            token = dots.map_or(token, |dots| dots.extend(token, tokens.last(), depth));
            tokens.push(token);
            if tokens.len() > MOST_TOKENS || run > LONGEST_RUN {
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
        self.after.kind == TokenKind::Stop
    }

    /// Where the search for the next term starts.
    pub fn end(&self) -> usize {
        if self.has_stop() { self.after.end } else { self.span().end }
    }

    /// How many more brackets it opens than it closes.
    pub fn balance(&self) -> isize {
        self.tokens.iter().map(|token| token.balance()).sum()
    }

    pub fn lone_name(&self) -> Option<Token> {
        (self.tokens.len() == 1 && self.tokens[0].is_name()).then(|| self.tokens[0])
    }

    /// Whether it starts as a remark does, rather than as an attempt at a formula.
    pub fn starts_as_prose(&self, text: &str, is_atom: IsAtom) -> bool {
        let first = self.tokens[0];
        let is_word = first.kind == TokenKind::Name && !is_atom(&unquote(first.text(text)));
        match self.tokens.get(1).map(|second| second.kind) {
            _ if matches!(first.kind, TokenKind::Stray | TokenKind::OpenComment) => true,
            None => {
                is_word && (!self.has_stop() || first.text(text).starts_with(char::is_uppercase))
            }
            Some(TokenKind::Name | TokenKind::Prefixes) => {
                is_word && first.span().len() > 2 || first.text(text) == "I"
            }
            Some(TokenKind::OpenQuote | TokenKind::Stray | TokenKind::Not | TokenKind::Comma) => {
                is_word
            }
            Some(_) => false,
        }
    }

    /// Whether it starts as a table does.
    pub fn is_table(&self) -> bool {
        matches!(self.tokens[..], [a, b, c, d, ..]
            if a.kind == TokenKind::OpenSquare && b.kind == a.kind && c.is_name() && d.kind == TokenKind::Comma)
    }
}

/// Whether `next`, on a new line, starts another term although the full stop is missing.
fn breaks(text: &str, tokens: &[Token], next: Token, depth: usize) -> bool {
    let [earlier @ .., last] = tokens else { return false };
    let is_box = last.kind == TokenKind::CloseSquare && earlier.last().is_some_and(|t| t.opens());
    let starts_with_operator = || match tokens[0].kind {
        TokenKind::Prefixes => tokens[0].text(text) != "A",
        kind => matches!(kind, TokenKind::Modality | TokenKind::Not),
    };
    let finished = match last.kind {
        TokenKind::OpenQuote => return true,
        TokenKind::Stray => return tokens[0].kind == TokenKind::Stray || depth == 0,
        TokenKind::Not => earlier.last().is_some_and(|word| word.kind == TokenKind::Name),
        TokenKind::Prefixes | TokenKind::InfixWord | TokenKind::Functor => false,
        TokenKind::Constant => true,
        // A remark, which starts with two words, may end in a sign such as `∀`.
        TokenKind::Modality => {
            earlier.len() > 1 && earlier[..2].iter().all(|token| token.kind == TokenKind::Name)
        }
        // `AG p implies` goes on, but a remark may end in such a word.
        TokenKind::Name if starts_with_operator() && is_infix_word(last.text(text)) => {
            !earlier.last().is_some_and(|token| {
                token.kind == TokenKind::Name || token.kind == TokenKind::CloseRound
            })
        }
        _ => last.is_name() || last.closes() && !is_box,
    };
    let continues = next.is_binary_connective()
        || next.closes()
        || matches!(next.kind, TokenKind::InfixWord | TokenKind::Comma);
    depth == 0 && finished && !continues
}
