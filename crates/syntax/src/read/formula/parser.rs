//! Operator-precedence parsing (Dijkstra's shunting yard), on a stack of its own: recursion could
//! overflow WebAssembly's stack, which has no guard.
//!
//! The parser alternates between reading an operand and reading what follows one. An operator waits
//! on its bracket's stack until one that binds more loosely, or the closing bracket, shows that its
//! last operand is complete. So the infix operators on a stack never bind more tightly than those
//! above them.

use super::builder::{self, Builder, Operand};
use super::unexpected::Unexpected;
use super::{ParsedFormula, Vocabulary, errors};
use crate::name::unquote;
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind, constant, prefix_letter};
use crate::{Diagnostic, Span, limits};
use unfold_logic::operator::{Functor, Precedence};
use unfold_logic::{Id, Operator};

/// `AG` is two operators that wait, and one level.
const MOST_PENDING: usize = 2 * limits::NESTING;

/// An operator that waits for its last operand.
enum Pending {
    Prefix(Operator, Span),
    Infix(Operand, Operator, Span),
}

/// An open bracket, or the whole formula.
#[derive(Default)]
struct Level {
    bracket: Option<Token>,
    /// The word before the bracket, in a term spelling.
    functor: Option<Token>,
    /// Whether `A` or `E` stands before the bracket.
    quantified: bool,
    arguments: Vec<Operand>,
    pending: Vec<Pending>,
}

struct Parser<'a> {
    text: &'a str,
    term: &'a Tokens,
    vocabulary: Option<Vocabulary<'a>>,
    at: usize,
    level: Level,
    outer: Vec<Level>,
    /// How many open brackets only group.
    groups: usize,
    builder: Builder<'a>,
    atoms: Vec<Token>,
    /// Whether the formula closes as many brackets as it opens.
    is_balanced: bool,
    /// The errors after which parsing could go on.
    errors: Vec<Diagnostic>,
}

pub(in crate::read) fn parse(
    text: &str,
    term: &Tokens,
    vocabulary: Option<Vocabulary>,
) -> Result<ParsedFormula, Vec<Diagnostic>> {
    if let Some(error) = term.tokens.iter().find_map(|token| token.unclosed(text)) {
        return Err(vec![error]);
    }
    let mut parser = Parser {
        text,
        term,
        vocabulary,
        at: 0,
        level: Level::default(),
        outer: Vec::new(),
        groups: 0,
        builder: Builder::new(text),
        atoms: Vec::new(),
        is_balanced: term.balance() == 0,
        errors: Vec::new(),
    };
    let root = parser.formula();
    let Parser { builder, atoms, mut errors, .. } = parser;
    if root.is_err() || errors.is_empty() {
        match root.and_then(|root| builder.finish(root)) {
            Ok(formula) => return Ok(ParsedFormula { formula, atoms }),
            Err(error) => errors.push(error),
        }
    }
    Err(errors)
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> Token {
        let end = Token { kind: TokenKind::End, ..self.term.after };
        self.term.tokens.get(self.at + ahead).copied().unwrap_or(end)
    }

    fn unexpected(&self) -> Unexpected<'_> {
        Unexpected {
            text: self.text,
            before: self.at.checked_sub(1).map(|at| self.term.tokens[at]),
            token: self.peek(0),
            after: self.peek(1),
            bracket: self.level.bracket,
            functor: self.level.functor,
        }
    }

    fn formula(&mut self) -> builder::Result<Id> {
        let mut operand = self.operand()?;
        loop {
            let token = self.peek(0);
            let is_infix = matches!(token.kind, TokenKind::Connective | TokenKind::InfixWord);
            if let Some(infix) = Operator::spelled(token.text(self.text)).filter(|_| is_infix) {
                let left = self.reduce(operand, Some(infix))?;
                self.level.pending.push(Pending::Infix(left, infix, token.span()));
            } else if token.kind == TokenKind::Comma && self.level.functor.is_some() {
                let argument = self.reduce(operand, None)?;
                self.level.arguments.push(argument);
                if self.peek(1).closes() {
                    self.at += 1;
                    operand = self.close(None)?;
                    continue;
                }
            } else if token.closes() {
                operand = self.close(Some(operand))?;
                continue;
            } else if token.kind == TokenKind::Comma
                && self.outer.is_empty()
                && !self.is_balanced
                && self.term.tokens[self.at - 1].closes()
            {
                return Err(errors::closed_early(self.term.tokens[self.at - 1]));
            } else if token.kind != TokenKind::End {
                return Err(self.unexpected().no_operator());
            } else if self.term.cut {
                return Err(errors::too_large(self.term.tokens[0].span()));
            } else if self.outer.is_empty() {
                return Ok(self.reduce(operand, None)?.id);
            } else {
                return Err(self.unclosed());
            }
            self.at += 1;
            operand = self.operand()?;
        }
    }

    /// Reads prefix operators and opening brackets up to an atom or a constant.
    fn operand(&mut self) -> builder::Result<Operand> {
        loop {
            let (token, next) = (self.peek(0), self.peek(1));
            if self.groups > limits::NESTING || self.level.pending.len() > MOST_PENDING {
                return Err(errors::too_deep(self.term.tokens[self.at - 1].span()));
            }
            match token.kind {
                TokenKind::OpenSquare if next.kind == TokenKind::CloseSquare => {
                    self.at += 1;
                    self.prefix(Operator::spelled("[]"), token.start..next.end)?;
                }
                TokenKind::OpenRound | TokenKind::OpenSquare => self.open(token, None),
                TokenKind::Inverse => {
                    self.invert(token).ok_or_else(|| self.unexpected().no_operand())?
                }
                TokenKind::Prefixes if self.is_operator(token, next) => {
                    for (at, letter) in token.span().zip(token.text(self.text).chars()) {
                        self.prefix(prefix_letter(letter), at..at + 1)?;
                    }
                }
                _ if token.is_name() && next.kind == TokenKind::OpenRound => {
                    if token.kind != TokenKind::Functor {
                        self.errors.push(errors::unknown_operator(self.text, token));
                    }
                    self.at += 1;
                    self.open(next, Some(token));
                }
                _ if token.is_name() || token.kind == TokenKind::Constant => {
                    return self.leaf(token);
                }
                TokenKind::End if self.term.cut => {
                    return Err(errors::too_deep(self.term.tokens[0].span()));
                }
                TokenKind::Not | TokenKind::Modality => {
                    self.prefix(Operator::spelled(token.text(self.text)), token.span())?;
                }
                _ => return Err(self.unexpected().no_operand()),
            }
            self.at += 1;
        }
    }

    /// Turns the operator before an inverse sign into its mirror image, if it has one.
    fn invert(&mut self, sign: Token) -> Option<()> {
        let Pending::Prefix(Operator::Unary(operator), span) = self.level.pending.last_mut()?
        else {
            return None;
        };
        *operator = operator.inverse()?;
        span.end = sign.end;
        Some(())
    }

    fn is_label(&self, token: Token) -> bool {
        self.vocabulary.is_some_and(|atoms| atoms.has(token.text(self.text)))
    }

    /// A word such as `G` or `OFF` can be an atom, where no operand follows it.
    fn is_operator(&self, word: Token, next: Token) -> bool {
        let is_alone = next.is_binary_connective()
            || next.closes()
            || matches!(next.kind, TokenKind::End | TokenKind::Comma | TokenKind::InfixWord);
        let is_word = self.vocabulary.is_some()
            && word.span().len() > 1
            && word.text(self.text).chars().filter_map(prefix_letter).any(Operator::is_past);
        !(is_alone && (self.is_label(word) || is_word))
    }

    fn prefix(&mut self, prefix: Option<Operator>, span: Span) -> builder::Result<()> {
        let prefix = prefix.ok_or_else(|| self.unexpected().no_operand())?;
        if self.level.pending.len() > MOST_PENDING {
            return Err(errors::too_deep(span));
        }
        self.level.pending.push(Pending::Prefix(prefix, span));
        Ok(())
    }

    fn leaf(&mut self, token: Token) -> builder::Result<Operand> {
        let (spelling, is_label) = (token.text(self.text), self.is_label(token));
        if token.kind == TokenKind::InfixWord && !is_label && self.peek(1).kind == TokenKind::Name {
            return Err(self.unexpected().no_operand());
        }
        self.at += 1;
        if let Some(constant) = constant(spelling).filter(|_| !is_label) {
            return self.builder.apply(constant, &[], token.span());
        }
        self.atoms.push(token);
        self.builder.atom(&unquote(spelling), token.span())
    }

    fn open(&mut self, bracket: Token, functor: Option<Token>) {
        let quantified = functor.is_none()
            && matches!(
                self.level.pending.last(),
                Some(Pending::Prefix(Operator::Quantifier(_), _))
            );
        let level = Level { bracket: Some(bracket), functor, quantified, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, level));
        self.groups += usize::from(functor.is_none());
    }

    fn close(&mut self, last: Option<Operand>) -> builder::Result<Operand> {
        self.unexpected().check_closing()?;
        if let Some(last) = last {
            let last = self.reduce(last, None)?;
            self.level.arguments.push(last);
        }
        let span_end = self.peek(0).end;
        self.at += 1;
        let level = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
        let (first, rest) = (level.arguments[0], &level.arguments[1..]);
        let Some(word) = level.functor else {
            self.groups -= 1;
            return Ok(first);
        };
        // An unknown name has been reported already.
        let Some(Functor { quantifier, operator }) = Functor::named(word.text(self.text)) else {
            return Ok(first);
        };
        let count = level.arguments.len();
        if count != operator.arity() && !(errors::is_variadic(operator) && count > 2) {
            // A bracket in the wrong place changes the count, and is the better thing to report.
            if self.is_balanced {
                self.errors.push(errors::arity(self.text, word, operator, count, span_end));
            }
            return Ok(first);
        }
        let mut apply =
            |operator, operands: &[_]| self.builder.apply(operator, operands, word.span());
        let applied = match rest {
            [] => apply(operator, &[first])?,
            _ => rest.iter().try_fold(first, |a, &b| apply(operator, &[a, b]))?,
        };
        quantifier.map_or(Ok(applied), |q| apply(Operator::Quantifier(q), &[applied]))
    }

    fn unclosed(&self) -> Diagnostic {
        let open = self.outer.iter().chain([&self.level]).filter_map(|level| level.bracket);
        errors::unclosed(self.text, self.term, &open.collect::<Vec<_>>())
    }

    /// Applies the pending operators that take `operand` before the infix operator `next` can; or,
    /// without one, all of them.
    fn reduce(&mut self, mut operand: Operand, next: Option<Operator>) -> builder::Result<Operand> {
        // In `A[…]` and `E[…]` an until splits the whole bracket: `None` is below every precedence.
        let quantified = self.level.quantified;
        let precedence = |operator: Operator| {
            Some(operator.precedence()).filter(|&it| !(quantified && it == Precedence::Until))
        };
        let is_due = |pending: &mut Pending| match (pending, next) {
            (Pending::Prefix(..), _) | (_, None) => true,
            (Pending::Infix(_, waiting, _), Some(next)) if next.groups_left() => {
                precedence(*waiting) >= precedence(next)
            }
            (Pending::Infix(_, waiting, _), Some(next)) => precedence(*waiting) > precedence(next),
        };
        while let Some(pending) = self.level.pending.pop_if(is_due) {
            operand = match pending {
                Pending::Prefix(operator, span) => {
                    self.builder.apply(operator, &[operand], span)?
                }
                Pending::Infix(left, operator, span) => {
                    self.builder.apply(operator, &[left, operand], span)?
                }
            };
        }
        Ok(operand)
    }
}
