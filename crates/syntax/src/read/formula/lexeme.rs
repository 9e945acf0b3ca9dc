//! The parser's tokens.

use super::bounds::Bound;
use super::spellings::{self, Meaning};
use crate::read::token::{Token, TokenKind, prefix_letter};
use std::borrow::Cow;
use unfold_logic::Operator;

/// A token, with what it stands for once its typography is taken off.
#[derive(Clone, Debug)]
pub(super) struct Lexeme<'a> {
    /// Its kind is that of `spelling`, and its span is in the text as it was typed.
    pub token: Token,
    /// A name without its quotes, or a sign that [`spellings`] or the table of operators has.
    pub spelling: Cow<'a, str>,
    pub bound: Option<Bound>,
    /// For `(`, whether a comma stands directly inside.
    pub has_comma: bool,
    /// Whether a formula starts here, going by what follows.
    pub starts_operand: bool,
}

impl<'a> Lexeme<'a> {
    pub fn new(token: Token, spelling: impl Into<Cow<'a, str>>) -> Self {
        let spelling = spelling.into();
        Self { token, spelling, bound: None, has_comma: false, starts_operand: false }
    }

    /// Its spelling, if it is a name without quotes.
    pub fn word(&self) -> Option<&str> {
        (self.token.is_name() && self.token.kind != TokenKind::Quoted).then_some(&self.spelling)
    }

    /// What it means between two formulas.
    pub fn infix(&self) -> Option<Meaning> {
        let is_sign = self.token.is_binary_connective();
        self.word().or(is_sign.then_some(&self.spelling)).and_then(spellings::infix)
    }

    /// What it means before a formula, from the outside in.
    pub fn prefixes(&self) -> impl Iterator<Item = Operator> {
        let (sign, letters) = match self.token.kind {
            TokenKind::Not | TokenKind::Modality => (Operator::spelled(&self.spelling), ""),
            TokenKind::Prefixes => (None, &*self.spelling),
            _ => (None, self.word().and_then(spellings::prefix_word).unwrap_or("")),
        };
        sign.into_iter().chain(letters.chars().map(|c| prefix_letter(c).unwrap_or(Operator::Not)))
    }

    /// The temporal operator that a bound after it would belong to.
    pub fn temporal(&self) -> Option<Meaning> {
        let meaning = self.prefixes().last().map(Meaning::Plain).or_else(|| self.infix());
        meaning.filter(|meaning| match meaning {
            Meaning::Plain(operator) => operator.row().tense.is_some(),
            other => *other == Meaning::StrongRelease,
        })
    }

    /// Whether a formula ends here, whatever follows.
    pub fn ends_operand(&self) -> bool {
        let is_atom = || self.infix().is_none() && self.prefixes().next().is_none();
        self.token.closes()
            || self.token.kind == TokenKind::Constant
            || self.token.is_name() && is_atom()
    }
}

/// Sets what each lexeme knows of those after it.
pub(super) fn look_ahead(lexemes: &mut [Lexeme]) {
    let mut commas = Vec::new();
    let (mut operand_follows, mut arguments_follow) = (false, false);
    for lexeme in lexemes.iter_mut().rev() {
        let token = lexeme.token;
        match token.kind {
            _ if token.closes() => commas.push(false),
            _ if token.opens() => {
                lexeme.has_comma = commas.pop() == Some(true) && token.kind == TokenKind::OpenRound
            }
            TokenKind::Comma => commas.last_mut().into_iter().for_each(|has| *has = true),
            _ => {}
        }
        lexeme.starts_operand = match token.kind {
            TokenKind::Not | TokenKind::Modality | TokenKind::Constant => true,
            // `until` and `U` are atoms where they have no right side.
            _ if token.is_name() => {
                !operand_follows || arguments_follow || lexeme.infix().is_none()
            }
            _ => token.opens(),
        };
        (operand_follows, arguments_follow) = (lexeme.starts_operand, lexeme.has_comma);
    }
}
