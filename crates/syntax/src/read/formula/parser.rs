//! Operator-precedence parsing, on a stack of its own.

use super::builder::{Builder, Operand, Step};
use super::operator::{Functor, Infix, Prefix};
use super::stuck::Place;
use super::{Parsed, slips};
use crate::name::unquote;
use crate::read::terms::Tokens;
use crate::read::token::{Rule, Token};
use crate::{Diagnostic, Id, Model, Node, Span, limits};

/// `AG` is two operators that wait, and one level.
const MOST_PENDING: usize = 2 * limits::NESTING;

/// An operator that waits for its last operand.
enum Pending {
    Prefix(Prefix, Span),
    Infix(Operand, Infix, Span),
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
    model: Option<&'a Model>,
    at: usize,
    level: Level,
    outer: Vec<Level>,
    /// How many open brackets only group.
    groups: usize,
    builder: Builder<'a>,
    atoms: Vec<Token>,
    is_balanced: bool,
    /// Those after which parsing could go on.
    errors: Vec<Diagnostic>,
}

pub(in crate::read) fn parse(
    text: &str,
    term: &Tokens,
    model: Option<&Model>,
) -> Result<Parsed, Vec<Diagnostic>> {
    if let Some(error) = term.tokens.iter().find_map(|token| token.unclosed(text)) {
        return Err(vec![error]);
    }
    let mut parser = Parser {
        text,
        term,
        model,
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
            Ok(formula) => return Ok(Parsed { formula, atoms }),
            Err(error) => errors.push(error),
        }
    }
    Err(errors)
}

impl Parser<'_> {
    fn peek(&self, ahead: usize) -> Token {
        let end = Token { kind: Rule::EOI, ..self.term.after };
        self.term.tokens.get(self.at + ahead).copied().unwrap_or(end)
    }

    fn place(&self) -> Place<'_> {
        Place {
            text: self.text,
            before: self.at.checked_sub(1).map(|at| self.term.tokens[at]),
            token: self.peek(0),
            after: self.peek(1),
            bracket: self.level.bracket,
            functor: self.level.functor,
        }
    }

    fn formula(&mut self) -> Step<Id> {
        let mut operand = self.operand()?;
        loop {
            let token = self.peek(0);
            if let Some(infix) = Infix::of(token.kind, token.text(self.text)) {
                let least =
                    infix.precedence(self.level.quantified) + u8::from(!infix.groups_left());
                let left = self.reduce(operand, least)?;
                self.level.pending.push(Pending::Infix(left, infix, token.span()));
            } else if token.kind == Rule::comma && self.level.functor.is_some() {
                let argument = self.reduce(operand, 0)?;
                self.level.arguments.push(argument);
                if self.peek(1).closes() {
                    self.at += 1;
                    operand = self.close(None)?;
                    continue;
                }
            } else if token.closes() {
                operand = self.close(Some(operand))?;
                continue;
            } else if token.kind == Rule::comma
                && self.outer.is_empty()
                && !self.is_balanced
                && self.term.tokens[self.at - 1].closes()
            {
                return Err(slips::closed_early(self.term.tokens[self.at - 1]));
            } else if token.kind != Rule::EOI {
                return Err(self.place().no_operator());
            } else if self.term.cut {
                return Err(slips::too_large(self.term.tokens[0].span()));
            } else if self.outer.is_empty() {
                return Ok(self.reduce(operand, 0)?.id);
            } else {
                return Err(self.unclosed());
            }
            self.at += 1;
            operand = self.operand()?;
        }
    }

    /// Reads prefix operators and opening brackets up to an atom or a constant.
    fn operand(&mut self) -> Step<Operand> {
        loop {
            let (token, next) = (self.peek(0), self.peek(1));
            if self.groups > limits::NESTING || self.level.pending.len() > MOST_PENDING {
                return Err(slips::too_deep(self.term.tokens[self.at - 1].span()));
            }
            match token.kind {
                Rule::open_square if next.kind == Rule::close_square => {
                    self.at += 1;
                    self.prefix(Prefix::of_letter(b'G'), token.start..next.end)?;
                }
                Rule::open_round | Rule::open_square => self.open(token, None),
                Rule::inverse => match self.level.pending.last_mut() {
                    Some(Pending::Prefix(prefix, span)) if prefix.inverse().is_some() => {
                        *prefix = prefix.inverse().unwrap_or(*prefix);
                        span.end = token.end;
                    }
                    _ => return Err(self.place().no_operand()),
                },
                Rule::prefixes if self.is_operator(token, next) => {
                    for (at, letter) in token.span().zip(token.text(self.text).bytes()) {
                        self.prefix(Prefix::of_letter(letter), at..at + 1)?;
                    }
                }
                _ if token.is_name() && next.kind == Rule::open_round => {
                    if token.kind != Rule::functor {
                        self.errors.push(slips::unknown_operator(self.text, token));
                    }
                    self.at += 1;
                    self.open(next, Some(token));
                }
                _ if token.is_name() || matches!(token.kind, Rule::top | Rule::bottom) => {
                    return self.leaf(token);
                }
                Rule::EOI if self.term.cut => {
                    return Err(slips::too_deep(self.term.tokens[0].span()));
                }
                kind => self.prefix(Prefix::of_symbol(kind), token.span())?,
            }
            self.at += 1;
        }
    }

    fn is_label(&self, token: Token) -> bool {
        self.model.is_some_and(|model| model.atom(token.text(self.text)).is_some())
    }

    /// A word such as `G` or `OFF` can be an atom, where no operand follows it.
    fn is_operator(&self, word: Token, next: Token) -> bool {
        let is_alone = next.is_binary_connective()
            || next.closes()
            || matches!(next.kind, Rule::EOI | Rule::comma | Rule::infix);
        let is_word = self.model.is_some()
            && word.span().len() > 1
            && word.text(self.text).contains(['O', 'H', 'Y', 'Z']);
        !(is_alone && (self.is_label(word) || is_word))
    }

    fn prefix(&mut self, prefix: Option<Prefix>, span: Span) -> Step<()> {
        let prefix = prefix.ok_or_else(|| self.place().no_operand())?;
        if self.level.pending.len() > MOST_PENDING {
            return Err(slips::too_deep(span));
        }
        self.level.pending.push(Pending::Prefix(prefix, span));
        Ok(())
    }

    fn leaf(&mut self, token: Token) -> Step<Operand> {
        let node = match token.kind {
            Rule::top | Rule::truth if !self.is_label(token) => Node::True,
            Rule::bottom | Rule::falsity if !self.is_label(token) => Node::False,
            Rule::infix if !self.is_label(token) && self.peek(1).kind == Rule::name => {
                return Err(self.place().no_operand());
            }
            _ => {
                self.atoms.push(token);
                let id = self.builder.table.atom(&unquote(token.text(self.text)));
                self.builder.table.node(id)
            }
        };
        self.at += 1;
        self.builder.add(node, 0, token.span())
    }

    fn open(&mut self, bracket: Token, functor: Option<Token>) {
        let quantified = functor.is_none()
            && matches!(self.level.pending.last(), Some(Pending::Prefix(Prefix::Quantifier(_), _)));
        let level = Level { bracket: Some(bracket), functor, quantified, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, level));
        self.groups += usize::from(functor.is_none());
    }

    fn close(&mut self, last: Option<Operand>) -> Step<Operand> {
        self.place().check_closing()?;
        if let Some(last) = last {
            let last = self.reduce(last, 0)?;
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
        match self.functor(word) {
            Some(functor) if !functor.takes(level.arguments.len()) => {
                // A bracket in the wrong place changes the count, and is the better thing to report.
                if self.is_balanced {
                    let count = level.arguments.len();
                    self.errors.push(slips::arity(self.text, word, functor, count, span_end));
                }
                Ok(first)
            }
            Some(Functor::Prefix(prefix)) => self.builder.apply_prefix(prefix, first, word.span()),
            Some(Functor::Infix(infix)) => rest
                .iter()
                .try_fold(first, |a, &b| self.builder.apply_infix(a, infix, b, word.span())),
            None => Ok(first),
        }
    }

    fn functor(&self, word: Token) -> Option<Functor> {
        Functor::of(word.text(self.text)).filter(|_| word.kind == Rule::functor)
    }

    fn unclosed(&self) -> Diagnostic {
        let open = self.outer.iter().chain([&self.level]).filter_map(|level| level.bracket);
        slips::unclosed(self.text, self.term, &open.collect::<Vec<_>>())
    }

    /// Applies the pending operators that bind at least as tightly as `least`.
    fn reduce(&mut self, mut operand: Operand, least: u8) -> Step<Operand> {
        let quantified = self.level.quantified;
        let is_due = |pending: &mut Pending| match pending {
            Pending::Prefix(..) => true,
            Pending::Infix(_, infix, _) => infix.precedence(quantified) >= least,
        };
        while let Some(pending) = self.level.pending.pop_if(is_due) {
            operand = match pending {
                Pending::Prefix(prefix, span) => {
                    self.builder.apply_prefix(prefix, operand, span)?
                }
                Pending::Infix(left, infix, span) => {
                    self.builder.apply_infix(left, infix, operand, span)?
                }
            };
        }
        Ok(operand)
    }
}
