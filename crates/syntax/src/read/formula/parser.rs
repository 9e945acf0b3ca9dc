//! Operator-precedence parsing (Dijkstra's shunting yard), on a stack of its own: recursion could
//! overflow WebAssembly's stack, which has no guard.
//!
//! The parser alternates between reading an operand and reading what follows one. An operator waits
//! on its bracket's stack until one that binds more loosely, or the closing bracket, shows that its
//! last operand is complete. So the infix operators on a stack never bind more tightly than those
//! above them.

use super::ambiguity::{self, Chain, Dispute, Phrase};
use super::bounds::Bound;
use super::builder::{self, Builder, Operand};
use super::expand::Expansion;
use super::lexeme::Lexeme;
use super::outline::Outline;
use super::scan::{Scanned, scan};
use super::spellings::{self, Meaning};
use super::unexpected::Unexpected;
use super::vocabulary::Labels;
use super::{Atom, ParsedFormula, Vocabulary, Warnings, errors};
use crate::read::dots::IsAtom;
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind, constant};
use crate::{Diagnostic, Span, limits};
use unfold_logic::operator::Precedence;
use unfold_logic::{Id, Logic, Operator, Quantifier};

/// `AG` is two operators that wait, and one level.
const MOST_PENDING: usize = 2 * limits::NESTING;

/// An operator that waits for its last operand.
struct Pending {
    /// `None` for a prefix operator.
    left: Option<Phrase>,
    meaning: Meaning,
    bound: Option<Bound>,
    span: Span,
}

impl Pending {
    fn quantifier(&self) -> Option<Quantifier> {
        match self.meaning {
            Meaning::Plain(Operator::Quantifier(quantifier)) => Some(quantifier),
            _ => None,
        }
    }
}

/// An open bracket, or the whole formula.
#[derive(Default)]
struct Level<'a> {
    bracket: Option<Token>,
    /// The word before the bracket, in a term spelling.
    functor: Option<&'a Lexeme<'a>>,
    /// The `A` or `E` before the bracket.
    quantifier: Option<Quantifier>,
    arguments: Vec<Phrase>,
    pending: Vec<Pending>,
}

struct Parser<'a> {
    text: &'a str,
    term: &'a Tokens,
    lexemes: &'a [Lexeme<'a>],
    /// What is found past the last of `lexemes`.
    end: &'a Lexeme<'a>,
    labels: Labels<'a>,
    outline: Outline,
    at: usize,
    level: Level<'a>,
    outer: Vec<Level<'a>>,
    /// How many open brackets only group.
    groups: usize,
    builder: Builder<'a>,
    atoms: Vec<Atom>,
    /// Where the left side of the first infix operator outside all brackets stands.
    first_operand: Option<Span>,
    /// Whether the formula closes as many brackets as it opens.
    is_balanced: bool,
    has_words: bool,
    warnings: Warnings,
    /// The errors after which parsing could go on.
    errors: Vec<Diagnostic>,
}

type Outcome = Result<ParsedFormula, Vec<Diagnostic>>;

pub(in crate::read) fn parse(text: &str, term: &Tokens, vocabulary: Option<Vocabulary>) -> Outcome {
    let is_atom = |name: &str| vocabulary.is_some_and(|vocabulary| vocabulary.has(name));
    let is_open = vocabulary.is_none_or(|vocabulary| vocabulary.is_open);
    parse_with(text, term, Labels { is_atom: vocabulary.map(|_| &is_atom as IsAtom), is_open })
}

pub(super) fn parse_with(text: &str, term: &Tokens, labels: Labels) -> Outcome {
    if let Some(error) = term.tokens.iter().find_map(|token| token.unclosed(text)) {
        return Err(vec![error]);
    }
    let scan = |splits_words| scan(text, term, labels, splits_words).map_err(|error| vec![error]);
    let scanned = scan(true)?;
    let has_split = scanned.has_split;
    let split = parse_scanned(text, term, labels, scanned);
    // `ef(Fa)` is CTL only with `Fa` as an atom, which is likelier to be meant than CTL*.
    let is_plain = |outcome: &Outcome| {
        outcome.as_ref().is_ok_and(|read| read.formula.logic() != Logic::CtlStar)
    };
    if !has_split || is_plain(&split) {
        return split;
    }
    let whole = scan(false).and_then(|scanned| parse_scanned(text, term, labels, scanned));
    if is_plain(&whole) || split.is_err() && whole.is_ok() { whole } else { split }
}

fn parse_scanned(text: &str, term: &Tokens, labels: Labels, scanned: Scanned) -> Outcome {
    let mut parser = Parser {
        text,
        term,
        lexemes: &scanned.lexemes,
        end: &Lexeme::new(Token { kind: TokenKind::End, ..term.after }, ""),
        labels,
        outline: Outline::of(&scanned.lexemes),
        at: 0,
        level: Level::default(),
        outer: Vec::new(),
        groups: 0,
        builder: Builder::new(text),
        atoms: Vec::new(),
        first_operand: None,
        is_balanced: term.balance() == 0,
        has_words: false,
        warnings: scanned.warnings,
        errors: Vec::new(),
    };
    let root = parser.formula();
    let Parser { builder, atoms, mut warnings, has_words, mut errors, .. } = parser;
    if root.is_err() || errors.is_empty() {
        match root.and_then(|root| builder.finish(root, &mut warnings)) {
            Ok(formula) => return Ok(ParsedFormula { formula, atoms, warnings, has_words }),
            Err(error) => errors.push(error),
        }
    }
    Err(errors)
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a Lexeme<'a> {
        self.lexemes.get(self.at + ahead).unwrap_or(self.end)
    }

    fn before(&self) -> Option<&'a Lexeme<'a>> {
        self.lexemes.get(self.at.checked_sub(1)?)
    }

    fn unexpected(&self) -> Unexpected<'_> {
        Unexpected {
            text: self.text,
            before: self.before().map(|before| before.token),
            token: self.peek(0).token,
            after: self.peek(1).token,
            follows_label: self.before().is_some_and(|before| self.is_label(before)),
            precedes_operand: self.peek(1).starts_operand,
            bracket: self.level.bracket,
            functor: self.level.functor.map(|word| word.token),
        }
    }

    fn formula(&mut self) -> builder::Result<Id> {
        let mut operand = self.operand()?;
        loop {
            let token = self.peek(0).token;
            if let Some(meaning) = self.infix() {
                let left = self.reduce(operand, Some(meaning))?;
                if self.outer.is_empty() {
                    self.first_operand.get_or_insert(left.span.clone());
                }
                let (bound, span) = (self.peek(0).bound, token.span());
                self.level.pending.push(Pending { left: Some(left), meaning, bound, span });
            } else if token.kind == TokenKind::Comma && self.level.functor.is_some() {
                let argument = self.reduce(operand, None)?;
                self.level.arguments.push(argument);
                if self.peek(1).token.closes() {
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
                && self.lexemes[self.at - 1].token.closes()
            {
                return Err(errors::closed_early(self.lexemes[self.at - 1].token));
            } else if token.kind != TokenKind::End {
                return Err(self.unexpected().no_operator());
            } else if self.term.cut {
                return Err(errors::too_large(self.term.tokens[0].span()));
            } else if self.outer.is_empty() {
                let whole = self.reduce(operand, None)?;
                self.warn_of_scope(whole.span);
                return Ok(whole.operand.id);
            } else {
                return Err(self.unclosed());
            }
            self.at += 1;
            operand = self.operand()?;
        }
    }

    /// The infix operator here, after an operand.
    fn infix(&mut self) -> Option<Meaning> {
        let (lexeme, next) = (self.peek(0), self.peek(1));
        // In `or(p and(q, r))` a comma is missing.
        let is_term = lexeme.token.kind == TokenKind::Functor && next.has_comma;
        let meaning = lexeme.infix().filter(|_| !is_term)?;
        self.has_words |= matches!(lexeme.token.kind, TokenKind::Name | TokenKind::Functor);
        if meaning != Meaning::LongArrow {
            return Some(meaning);
        }
        let is_leads_to = self.outline.may_be_uppaal_leads_to();
        self.warnings.add(|| ambiguity::long_arrow(lexeme.token.span(), is_leads_to));
        Some(if is_leads_to { meaning } else { Meaning::Plain(Operator::Implies) })
    }

    /// Warns if another tool takes all that follows as the first operator's operand.
    fn warn_of_scope(&mut self, whole: Span) {
        if let Some((ours, (start, who))) = self.first_operand.take().zip(self.outline.wide_scope) {
            let dispute = Dispute { ours, theirs: start..whole.end, whole, who };
            self.warnings.add(|| dispute.warning(self.text));
        }
    }

    /// Reads prefix operators and opening brackets up to an atom or a constant.
    fn operand(&mut self) -> builder::Result<Phrase> {
        loop {
            let (lexeme, next) = (self.peek(0), self.peek(1));
            let token = lexeme.token;
            if self.groups > limits::NESTING || self.level.pending.len() > MOST_PENDING {
                return Err(errors::too_deep(self.lexemes[self.at - 1].token.span()));
            }
            let has_arguments = token.is_name() && next.token.kind == TokenKind::OpenRound;
            match token.kind {
                TokenKind::OpenRound | TokenKind::OpenSquare => self.open(token, None),
                TokenKind::Inverse => {
                    self.invert(token).ok_or_else(|| self.unexpected().no_operand())?
                }
                TokenKind::Not | TokenKind::Modality => self.prefixes(lexeme)?,
                TokenKind::Prefixes if self.is_operator(lexeme, next) => self.prefixes(lexeme)?,
                TokenKind::Name | TokenKind::Functor
                    if next.starts_operand
                        && !(has_arguments && token.kind == TokenKind::Functor)
                        && lexeme.prefixes().next().is_some() =>
                {
                    self.has_words = true;
                    self.prefixes(lexeme)?;
                }
                _ if has_arguments => {
                    if lexeme.word().and_then(spellings::functor).is_none() {
                        self.errors.push(errors::unknown_operator(self.text, token));
                    }
                    self.at += 1;
                    self.open(next.token, Some(lexeme));
                }
                _ if token.is_name() || token.kind == TokenKind::Constant => {
                    return Ok(Phrase::new(self.leaf(lexeme)?, token.span()));
                }
                TokenKind::End if self.term.cut => {
                    return Err(errors::too_deep(self.term.tokens[0].span()));
                }
                _ => return Err(self.unexpected().no_operand()),
            }
            self.at += 1;
        }
    }

    /// Turns the operator before an inverse sign into its mirror image, if it has one.
    fn invert(&mut self, sign: Token) -> Option<()> {
        let Pending { meaning: Meaning::Plain(Operator::Unary(operator)), span, .. } =
            self.level.pending.last_mut()?
        else {
            return None;
        };
        *operator = operator.inverse()?;
        span.end = sign.end;
        Some(())
    }

    fn is_label(&self, lexeme: &Lexeme) -> bool {
        lexeme.word().is_some_and(|word| self.labels.has(word))
    }

    /// A word such as `G` or `OFF` can be an atom, where no operand follows it.
    fn is_operator(&mut self, word: &Lexeme, next: &Lexeme) -> bool {
        let ends =
            next.token.closes() || matches!(next.token.kind, TokenKind::End | TokenKind::Comma);
        let is_alone = ends || next.infix().is_some() && !next.starts_operand;
        let is_long = word.spelling.len() > 1;
        let is_word = is_long && word.prefixes().any(Operator::is_past);
        if !self.labels.is_open || self.is_label(word) {
            let is_alone = is_alone || next.token.kind == TokenKind::InfixWord;
            return !(is_alone && (is_word || self.is_label(word)));
        } else if !is_alone || is_long {
            return !(is_alone && is_word);
        } else if matches!(&*word.spelling, "A" | "E") {
            return false;
        }
        // A lone `G` is more likely unfinished, unless the atoms around it are capitals too.
        let is_capital =
            |atom: &Atom| atom.name.len() == 1 && atom.name.as_bytes()[0].is_ascii_uppercase();
        let is_atom = !ends || self.atoms.last().is_some_and(is_capital);
        if is_atom {
            self.warnings.add(|| ambiguity::letter_as_atom(word.token.span(), &word.spelling));
        }
        !is_atom
    }

    fn prefixes(&mut self, lexeme: &Lexeme) -> builder::Result<()> {
        let token = lexeme.token;
        let is_letters =
            token.kind == TokenKind::Prefixes && token.text(self.text) == lexeme.spelling;
        let mut operators = lexeme.prefixes().zip(token.start..).peekable();
        while let Some((operator, at)) = operators.next() {
            let span = if is_letters { at..at + 1 } else { token.span() };
            if self.level.pending.len() > MOST_PENDING {
                return Err(errors::too_deep(span));
            }
            let bound = lexeme.bound.filter(|_| operators.peek().is_none());
            self.level.pending.push(Pending {
                left: None,
                meaning: Meaning::Plain(operator),
                bound,
                span,
            });
        }
        Ok(())
    }

    fn leaf(&mut self, lexeme: &Lexeme) -> builder::Result<Operand> {
        let (token, is_label) = (lexeme.token, self.is_label(lexeme));
        let next = self.peek(1);
        let lacks_left_side = token.kind == TokenKind::InfixWord
            && !is_label
            && next.token.kind == TokenKind::Name
            && next.starts_operand;
        if lacks_left_side || lexeme.bound.is_some() {
            return Err(self.unexpected().no_operand());
        }
        self.at += 1;
        let has_bits = self.labels.is_open && !is_label && !self.outline.has_numbers;
        let constant = match (token.kind, &*lexeme.spelling) {
            (TokenKind::Constant | TokenKind::ConstantWord, spelling) if !is_label => {
                constant(spelling)
            }
            (TokenKind::Name, "1") if has_bits => Some(Operator::True),
            (TokenKind::Name, "0") if has_bits => Some(Operator::False),
            _ => None,
        };
        if let Some(constant) = constant {
            return self.builder.apply(constant, &[], token.span());
        }
        self.atoms.push(Atom { token, name: lexeme.spelling.to_string() });
        self.builder.atom(&lexeme.spelling, token.span())
    }

    fn open(&mut self, bracket: Token, functor: Option<&'a Lexeme<'a>>) {
        let before = self.level.pending.last().filter(|_| functor.is_none());
        let quantifier = before.and_then(Pending::quantifier);
        let level = Level { bracket: Some(bracket), functor, quantifier, ..Level::default() };
        self.outer.push(std::mem::replace(&mut self.level, level));
        self.groups += usize::from(functor.is_none());
    }

    fn close(&mut self, last: Option<Phrase>) -> builder::Result<Phrase> {
        self.unexpected().check_closing()?;
        if let Some(last) = last {
            let last = self.reduce(last, None)?;
            self.level.arguments.push(last);
        }
        let end = self.peek(0).token.end;
        self.at += 1;
        let level = std::mem::replace(&mut self.level, self.outer.pop().unwrap_or_default());
        let opener = level.functor.map(|word| word.token).or(level.bracket);
        let span = opener.map_or(end, |token| token.start)..end;
        let first = Phrase { span: span.clone(), chain: None, ..level.arguments[0] };
        let Some(word) = level.functor else {
            self.groups -= 1;
            return Ok(first);
        };
        // An unknown name has been reported already.
        let Some((quantifier, meaning)) = word.word().and_then(spellings::functor) else {
            return Ok(first);
        };
        let count = level.arguments.len();
        if count != meaning.arity() && !(errors::is_variadic(meaning) && count > 2) {
            // A bracket in the wrong place changes the count, and is the better thing to report.
            if self.is_balanced {
                self.errors.push(errors::arity(self.text, word.token, meaning, count, end));
            }
            return Ok(first);
        }
        let mut term =
            Expansion { builder: &mut self.builder, span: word.token.span(), quantifier };
        let mut apply = |operands: &[Operand]| match word.bound {
            Some(bound) => term.bounded(meaning, bound, operands),
            None => term.unbounded(meaning, operands),
        };
        let applied = match &level.arguments[1..] {
            [] => apply(&[first.operand])?,
            rest => rest.iter().try_fold(first.operand, |a, b| apply(&[a, b.operand]))?,
        };
        Ok(Phrase::new(applied, span))
    }

    fn unclosed(&self) -> Diagnostic {
        let open = self.outer.iter().chain([&self.level]).filter_map(|level| level.bracket);
        errors::unclosed(self.text, self.term, &open.collect::<Vec<_>>())
    }

    /// Applies the pending operators that take `operand` before the infix operator `next` can; or,
    /// without one, all of them.
    fn reduce(&mut self, mut operand: Phrase, next: Option<Meaning>) -> builder::Result<Phrase> {
        // In `A[…]` and `E[…]` an until splits the whole bracket: `None` is below every rank.
        let quantified = self.level.quantifier.is_some();
        let rank = |meaning: Meaning| {
            (!quantified || meaning.precedence() != Precedence::Until).then(|| meaning.rank())
        };
        let is_due = |pending: &mut Pending| match next.filter(|_| pending.left.is_some()) {
            None => true,
            Some(next) if next.groups_left() => rank(pending.meaning) >= rank(next),
            Some(next) => rank(pending.meaning) > rank(next),
        };
        while let Some(pending) = self.level.pending.pop_if(is_due) {
            let quantifier = match self.level.pending.last() {
                Some(before) => before.quantifier(),
                None => self.level.quantifier.filter(|_| next.is_none()),
            };
            operand = self.apply(pending, operand, quantifier)?;
        }
        Ok(operand)
    }

    /// `above` is the quantifier that stands directly over the result.
    fn apply(
        &mut self,
        pending: Pending,
        last: Phrase,
        above: Option<Quantifier>,
    ) -> builder::Result<Phrase> {
        let whole =
            pending.left.as_ref().map_or(pending.span.start, |left| left.span.start)..last.span.end;
        if last.has_quantifier {
            return Ok(Phrase::new(last.operand, whole));
        }
        let Pending { left, meaning, bound, span } = pending;
        let chain = left.as_ref().map(|left| {
            for dispute in ambiguity::disputes(left, meaning, &last) {
                self.warnings.add(|| dispute.warning(self.text));
            }
            Chain { meaning, left_end: left.span.end, right_start: last.span.start }
        });
        let both = [left.as_ref().unwrap_or(&last).operand, last.operand];
        let operands = &both[2 - meaning.arity()..];
        // A quantifier can move in to each step of an expansion only if the operands speak of states.
        let quantifier = match meaning {
            _ if operands.iter().any(|operand| operand.is_path) => None,
            Meaning::Plain(operator) if bound.is_some() && !operator.is_past() => above,
            Meaning::LeadsTo if self.outline.has_quantifier => Some(Quantifier::All),
            Meaning::LongArrow if !self.labels.is_open => Some(Quantifier::All),
            _ => None,
        };
        let quantifier = quantifier.filter(|&own| above.is_none_or(|above| above == own));
        let mut expansion = Expansion { builder: &mut self.builder, span, quantifier };
        let operand = match bound {
            Some(bound) => expansion.bounded(meaning, bound, operands)?,
            None => expansion.unbounded(meaning, operands)?,
        };
        self.builder.locate(operand, whole.clone());
        Ok(Phrase { operand, span: whole, chain, has_quantifier: quantifier.and(above).is_some() })
    }
}
