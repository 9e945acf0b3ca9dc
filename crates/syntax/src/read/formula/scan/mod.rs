//! From a term's tokens to the parser's: other tools' signs, LaTeX and glued words are taken apart
//! here, so that the parser sees one language.

mod markup;
mod words;

use super::bounds::{self, Bound, Form};
use super::builder::Result;
use super::lexeme::{Lexeme, look_ahead};
use super::spellings::{self, Meaning};
use super::vocabulary::Labels;
use super::{Warnings, ambiguity, errors};
use crate::read::terms::{MOST_TOKENS, Tokens};
use crate::read::token::{self, Token, TokenKind, word_kind};
use std::borrow::Cow;
use unfold_logic::{Operator, Unary};

/// What NuSMV writes before a formula.
const HEADINGS: [&str; 3] = ["SPEC", "CTLSPEC", "LTLSPEC"];

pub(super) struct Scanned<'a> {
    pub lexemes: Vec<Lexeme<'a>>,
    pub warnings: Warnings,
    /// Whether a word that could be one atom was split.
    pub has_split: bool,
}

struct Scanner<'a, 'b> {
    /// Up to the end of the term.
    text: &'a str,
    /// Those that do not end before `at`.
    tokens: &'b [Token],
    at: usize,
    labels: Labels<'b>,
    splits_words: bool,
    markup: markup::Markup,
    out: Scanned<'a>,
}

/// Without `splits_words`, a word such as `Ga` stays whole.
pub(super) fn scan<'a>(
    text: &'a str,
    term: &Tokens,
    labels: Labels,
    splits_words: bool,
) -> Result<Scanned<'a>> {
    let tokens = &term.tokens[..];
    let mut scanner = Scanner {
        text: &text[..tokens[tokens.len() - 1].end],
        tokens,
        at: tokens[0].start,
        labels,
        splits_words,
        markup: markup::Markup::of(text, tokens),
        out: Scanned { lexemes: Vec::new(), warnings: Warnings::default(), has_split: false },
    };
    while let Some(token) = scanner.next_token() {
        scanner.at = token.end;
        scanner.read(token)?;
        if scanner.out.lexemes.len() > MOST_TOKENS + 1 {
            return Err(errors::too_large(tokens[0].span()));
        }
    }
    scanner.finish_markup()?;
    let mut scanned = scanner.out;
    look_ahead(&mut scanned.lexemes);
    strip_statement(&mut scanned.lexemes);
    match scanned.lexemes.is_empty() {
        true => Err(errors::no_formula(term.span())),
        false => Ok(scanned),
    }
}

/// Leaves the formula of NuSMV's `LTLSPEC G p;` and of SPIN's `ltl name { [] p }`.
fn strip_statement(lexemes: &mut Vec<Lexeme>) {
    if lexemes.len() > 1 {
        lexemes.pop_if(|last| last.token.kind == TokenKind::Stray && last.spelling == ";");
    }
    let brace = lexemes.iter().take(3).position(|lexeme| lexeme.token.kind == TokenKind::OpenCurly);
    match (&lexemes[..], brace) {
        ([first, .., last], Some(brace))
            if first.word() == Some("ltl") && last.token.kind == TokenKind::CloseCurly =>
        {
            lexemes.pop();
            lexemes.drain(..=brace);
        }
        ([first, next, ..], _)
            if next.starts_operand && first.word().is_some_and(|word| HEADINGS.contains(&word)) =>
        {
            lexemes.remove(0);
        }
        _ => {}
    }
}

/// The kind of a word, a bracket or a sign in one of our own spellings.
fn kind_of(spelling: &str) -> TokenKind {
    match spelling {
        "(" => TokenKind::OpenRound,
        ")" => TokenKind::CloseRound,
        "[" => TokenKind::OpenSquare,
        "]" => TokenKind::CloseSquare,
        _ if spelling.starts_with(char::is_alphanumeric) => word_kind(spelling),
        _ if spellings::infix(spelling).is_some() => TokenKind::Connective,
        _ => token::sign(spelling).map_or(TokenKind::Name, |(kind, _)| kind),
    }
}

impl<'a> Scanner<'a, '_> {
    fn next_token(&mut self) -> Option<Token> {
        while self.tokens.first().is_some_and(|token| token.end <= self.at) {
            self.tokens = &self.tokens[1..];
        }
        Some(self.token_at(self.at)).filter(|token| token.kind != TokenKind::End)
    }

    /// The first token at or after `from`, which is not far ahead. It is the term's own if it can
    /// be, since that has the full stops of `p1.cs`.
    fn token_at(&self, from: usize) -> Token {
        match self.tokens.iter().find(|token| token.end > from) {
            Some(&token) if token.start >= from => token,
            _ => Token::at(self.text, from),
        }
    }

    fn last(&self) -> Option<&Lexeme<'a>> {
        self.out.lexemes.last()
    }

    /// Adds what stands from `start` to `end` as `spelling`, and goes on after it.
    fn push(&mut self, start: usize, end: usize, spelling: impl Into<Cow<'a, str>>) {
        let spelling = spelling.into();
        let token = Token { kind: kind_of(&spelling), start, end, starts_line: false };
        self.out.lexemes.push(Lexeme::new(token, spelling));
        self.at = self.at.max(end);
    }

    /// Whether a formula seems to start at `from`.
    fn operand_at(&self, from: usize) -> bool {
        let token = self.token_at(from);
        match token.kind {
            TokenKind::Quoted | TokenKind::Modality | TokenKind::Constant => true,
            TokenKind::Not => !self.text[token.end..].starts_with(['>', '=']),
            _ if token.is_name() => {
                spellings::infix(&super::glued::plain_name(token.text(self.text))).is_none()
            }
            _ => token.opens() || self.markup_starts_operand(token),
        }
    }

    fn read(&mut self, token: Token) -> Result<()> {
        if self.bound(token.start) || self.markup(token)? {
            return Ok(());
        }
        let is_sign = matches!(token.kind, TokenKind::Stray | TokenKind::Not);
        let sign = is_sign.then(|| spellings::sign(&self.text[token.start..])).flatten();
        let closer = token.opens().then(|| self.token_at(token.end));
        match (token.kind, sign, closer.map(|closer| (closer.kind, closer.end))) {
            (_, Some((spelling, length)), _) => {
                self.push(token.start, token.start + length, spelling)
            }
            (TokenKind::OpenSquare, _, Some((TokenKind::CloseSquare, end))) => {
                self.push(token.start, end, "[]");
            }
            // `()` draws the circle, unless it is a term's empty brackets.
            (TokenKind::OpenRound, _, Some((TokenKind::CloseRound, end)))
                if self.operand_at(end) =>
            {
                self.push(token.start, end, "○");
            }
            (TokenKind::Stray, ..) if token.text(self.text) == "♦" => {
                self.out.warnings.add(|| ambiguity::black_diamond(token.span()));
                self.push(token.start, token.end, "◇");
            }
            _ if token.is_name() => self.word(token),
            _ => self.out.lexemes.push(Lexeme::new(token, token.text(self.text))),
        }
        Ok(())
    }

    /// The bound at `from` of the operator `owner`, and where it ends.
    fn bound_of(&self, owner: &Lexeme, from: usize) -> Option<(Bound, usize)> {
        let rest = &self.text[from..];
        let strong_next =
            rest.starts_with("[!]").then_some((Bound { first: 1, last: Some(1) }, Form::Power, 3));
        let (bound, form, length) = strong_next.or_else(|| bounds::read(rest))?;
        let is_step = matches!(
            owner.temporal().filter(|_| owner.bound.is_none())?,
            Meaning::Plain(Operator::Unary(
                Unary::Next | Unary::Previously | Unary::WeakPreviously
            ))
        );
        let fits = match form {
            Form::Power => is_step,
            _ if rest.starts_with(['_', '^']) => true,
            // Otherwise `X[3]` has the atom `3`, and `X = 3` is a comparison.
            Form::Count | Form::Range => self.operand_at(from + length),
        };
        fits.then_some((bound, from + length))
    }

    /// Gives the last operator the bound at `from`, if there is one.
    fn bound(&mut self, from: usize) -> bool {
        let found = self.last().and_then(|last| self.bound_of(last, from));
        found.inspect(|&(bound, end)| self.set_bound(bound, end)).is_some()
    }

    fn set_bound(&mut self, bound: Bound, end: usize) {
        if let Some(last) = self.out.lexemes.last_mut() {
            (last.bound, last.token.end, self.at) = (Some(bound), end, end);
        }
    }
}
