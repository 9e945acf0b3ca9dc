//! From a flat run of operands and operators to a tree, by precedence climbing.

use super::word_constant::{is_word_constant, word_constant};
use super::{Pair, Rule, expressions, span};
use crate::ast::{Expr, Infix, Level, Modality, Op, Temporal};
use crate::{Result, error, limits};
use std::sync::Arc;
use unfold_logic::{Binary, Quantifier, Unary};
use unfold_syntax::{Diagnostic, Edit, Span, shown};

fn too_deep<T>(span: &Span) -> Result<T> {
    error(span, format!("Operators nest too deeply here: the limit is {}.", limits::DEPTH))
}

fn node(op: Op, operands: Vec<Arc<Expr>>, span: Span) -> Result<Arc<Expr>> {
    let depth = 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
    if depth > limits::DEPTH {
        return too_deep(&span);
    }
    let has_temporal =
        matches!(op, Op::Temporal(_)) || operands.iter().any(|operand| operand.has_temporal);
    Ok(Arc::new(Expr { op, operands, span, depth, has_temporal }))
}

pub fn expression(pair: Pair) -> Result<Arc<Expr>> {
    whole(&Vec::from_iter(pair.into_inner()))
}

pub fn word_type(pair: Pair) -> Result<Arc<Expr>> {
    let (op, span) = (Op::WordType(pair.as_str().starts_with("signed")), span(&pair));
    node(op, expressions(pair)?, span)
}

fn whole(parts: &[Pair]) -> Result<Arc<Expr>> {
    Run { parts, depth: 0 }.climb(&|_| true)
}

fn number(pair: &Pair) -> Result<i64> {
    let text = pair.as_str().trim_start_matches(|c: char| !c.is_ascii_digit());
    let problem = match text.parse::<i32>() {
        Ok(number) => return Ok(number.into()),
        Err(_) if text.bytes().all(|byte| byte.is_ascii_digit()) => {
            "is too large: integers have 32 bits"
        }
        Err(_) if text.contains('.') => "is a real number, and Unfold has only integers",
        Err(_) if is_word_constant(text) => "is a word, but an integer is needed here",
        Err(_) => "is neither a number nor a name, since a name starts with a letter",
    };
    error(&span(pair), format!("{} {problem}.", shown(text)))
}

fn bounds(pair: Pair) -> Result<(u32, u32)> {
    let at = span(&pair);
    let numbers: Vec<i64> = pair.into_inner().map(|bound| number(&bound)).collect::<Result<_>>()?;
    if numbers[0] > numbers[1] {
        return error(&at, "The first bound is greater than the second.");
    }
    Ok((numbers[0] as u32, numbers[1] as u32))
}

fn quantifier(text: &str) -> Option<Quantifier> {
    match text.as_bytes()[0] {
        b'A' => Some(Quantifier::All),
        b'E' => Some(Quantifier::Exists),
        _ => None,
    }
}

/// What is left of an expression's parts.
struct Run<'a, 'i> {
    parts: &'a [Pair<'i>],
    depth: u32,
}

impl<'i> Run<'_, 'i> {
    fn take(&mut self, rule: Rule) -> Option<Pair<'i>> {
        self.parts.first().filter(|part| part.as_rule() == rule)?;
        self.parts.split_off_first().cloned()
    }

    /// The temporal operator whose token has just been taken, with its bounds.
    fn temporal(&mut self, token: &Pair) -> Result<Temporal> {
        let letters = token.as_str().split(|c: char| !c.is_ascii_uppercase()).next().unwrap_or("");
        let modality = match &letters[letters.len() - 1..] {
            "A" | "E" => Modality::Absent,
            "X" => Modality::Unary(Unary::Next),
            "F" => Modality::Unary(Unary::Finally),
            "G" => Modality::Unary(Unary::Globally),
            "Y" => Modality::Unary(Unary::Previously),
            "Z" => Modality::Unary(Unary::WeakPreviously),
            "O" => Modality::Unary(Unary::Once),
            "H" => Modality::Unary(Unary::Historically),
            "U" => Modality::Binary(Binary::Until),
            "V" => Modality::Binary(Binary::Release),
            "S" => Modality::Binary(Binary::Since),
            _ => Modality::Binary(Binary::Trigger),
        };
        let steps = match ["F", "G", "O", "H", "U", "S"].contains(&letters) {
            true => self.take(Rule::bounds),
            false => token.clone().into_inner().next(),
        };
        let bounds = steps.map(bounds).transpose()?;
        Ok(Temporal { quantifier: quantifier(letters), modality, bounds, span: span(token) })
    }

    /// An operand, with the operators after it whose level `binds`.
    fn climb(&mut self, binds: &dyn Fn(Level) -> bool) -> Result<Arc<Expr>> {
        self.depth += 1;
        if self.depth > limits::DEPTH {
            return too_deep(&span(&self.parts[0]));
        }
        let mut left = self.operand()?;
        while let Some(token) = self.parts.first() {
            let infix = Infix::of(token.as_str());
            let level = match token.as_rule() {
                Rule::then => Level::Conditional,
                _ => infix.map_or(Level::Until, Infix::level),
            };
            if !binds(level) {
                break;
            }
            self.parts = &self.parts[1..];
            let (start, mut operands) = (left.span.start, vec![left]);
            let op = match infix {
                Some(infix) => Op::Infix(infix),
                None if level == Level::Until => self.linear(token)?,
                None => {
                    operands.extend(expressions(token.clone())?);
                    Op::Conditional
                }
            };
            let groups_right = matches!(level, Level::Implies | Level::Conditional);
            let is_chain = matches!(infix, Some(Infix::And | Infix::Or));
            loop {
                operands.push(self.climb(&|next| next > level || groups_right && next == level)?);
                match self.parts.split_first() {
                    Some((next, rest)) if is_chain && next.as_str() == token.as_str() => {
                        self.parts = rest;
                    }
                    _ => break,
                }
            }
            let end = operands[operands.len() - 1].span.end;
            left = node(op, operands, start..end)?;
        }
        self.depth -= 1;
        Ok(left)
    }

    /// A binary operator of LTL.
    fn linear(&mut self, token: &Pair) -> Result<Op> {
        match token.as_str().starts_with("BU") {
            true => error(&span(token), "`BU` stands only within `A [ … ]` or `E [ … ]`."),
            false => Ok(Op::Temporal(self.temporal(token)?.into())),
        }
    }

    fn operand(&mut self) -> Result<Arc<Expr>> {
        let Some(token) = self.take(Rule::prefix) else { return self.with_suffixes() };
        let (op, least) = match token.as_str() {
            "!" => (Op::Not, Level::Prefix),
            "-" => (Op::Negate, Level::Prefix),
            _ => (Op::Temporal(self.temporal(&token)?.into()), Level::Comparison),
        };
        let operand = self.climb(&|next| next >= least)?;
        let whole = span(&token).start..operand.span.end;
        match (op, &operand.op) {
            (Op::Negate, Op::Number(number)) => node(Op::Number(-number), Vec::new(), whole),
            (op, _) => node(op, vec![operand], whole),
        }
    }

    fn with_suffixes(&mut self) -> Result<Arc<Expr>> {
        let first = self.parts.split_off_first().expect("the grammar asks for an operand");
        let mut expr = primary(first.clone())?;
        while let Some(suffix) = self.take(Rule::field).or_else(|| self.take(Rule::index)) {
            let (whole, mut operands) = (expr.span.start..span(&suffix).end, vec![expr]);
            let op = match suffix.as_rule() {
                Rule::field => {
                    let name = suffix.into_inner().next().expect("the grammar asks for a name");
                    Op::Field(match name.as_rule() {
                        Rule::digits => number(&name)?.to_string(),
                        _ => name.as_str().into(),
                    })
                }
                _ => {
                    operands.extend(expressions(suffix)?);
                    if operands.len() == 2 { Op::Index } else { Op::Selection }
                }
            };
            expr = node(op, operands, whole)?;
        }
        Ok(expr)
    }
}

fn primary(pair: Pair) -> Result<Arc<Expr>> {
    let span = span(&pair);
    let op = match (pair.as_rule(), pair.as_str()) {
        (Rule::number, text) if is_word_constant(text) => {
            Op::Word(word_constant(text, &span)?.into())
        }
        (Rule::number, _) => Op::Number(number(&pair)?),
        (Rule::name, text @ ("TRUE" | "FALSE")) => Op::Boolean(text == "TRUE"),
        (Rule::name, text) => Op::Name(text.into()),
        (Rule::call, _) => {
            Op::Call(pair.clone().into_inner().next().map_or("", |name| name.as_str()).into())
        }
        (Rule::set, _) => Op::Set,
        (Rule::array, _) => Op::Array,
        (Rule::case, _) => Op::Case,
        (Rule::until, _) => return until(pair),
        (Rule::group, _) => {
            let mut inner = expressions(pair)?.remove(0);
            // A repair of a name must not take the brackets with it.
            if !inner.operands.is_empty() {
                Arc::make_mut(&mut inner).span = span;
            }
            return Ok(inner);
        }
        _ => return error(&span, "Only `F`, `G`, `O`, `H`, `U` and `S` take bounds."),
    };
    node(op, expressions(pair)?, span)
}

/// `A [p U q]`, where `U` binds more loosely than anything.
fn until(pair: Pair) -> Result<Arc<Expr>> {
    let (whole_span, quantifier) = (span(&pair), quantifier(pair.as_str()));
    let inner = pair.into_inner().filter(|part| part.as_rule() == Rule::expression);
    let parts = Vec::from_iter(inner.flat_map(Pair::into_inner));
    let Some(at) = parts.iter().position(is_until) else {
        return Err(missing_until(&parts, whole_span).into());
    };
    let mut right = Run { parts: &parts[at + 1..], depth: 0 };
    let temporal = Temporal { quantifier, ..right.temporal(&parts[at])? };
    let operands = vec![whole(&parts[..at])?, whole(right.parts)?];
    node(Op::Temporal(temporal.into()), operands, whole_span)
}

fn is_until(part: &Pair) -> bool {
    part.as_rule() == Rule::infix && (part.as_str() == "U" || part.as_str().starts_with("BU"))
}

/// The error for square brackets, at `whole`, none of whose own `parts` is a `U`.
fn missing_until(parts: &[Pair], whole: Span) -> Diagnostic {
    let holds_until = |group: &Pair| {
        let mut inner = group.clone().into_inner().flat_map(Pair::into_inner);
        group.as_rule() == Rule::group && inner.any(|part| is_until(&part))
    };
    let nested = parts.iter().flat_map(|part| part.clone().into_inner().flatten());
    if let Some(group) = parts.iter().cloned().chain(nested).find(holds_until) {
        let Span { start, end } = span(&group);
        let message = "CTL's `U` stands directly within the square brackets, not in round ones.";
        let error = Diagnostic::error(start..end, message).with_hint("Write `A [(p) U (q)]`.");
        let removals = [start..start + 1, end - 1..end].map(|span| Edit { span, text: "".into() });
        return match parts {
            [_] => error.with_fix("Remove the round brackets", removals.into()),
            _ => error,
        };
    }
    let is_glued = |part: &Pair| part.as_rule() == Rule::name && part.as_str().contains('U');
    Diagnostic::error(whole, "These square brackets have no `U`.").with_hint(
        match parts.iter().any(is_glued) {
            true => "Without a space on each side, as in `A [p U q]`, it is a part of a name.",
            false => "CTL's until is `A [p U q]`. Its other operators are single words: `AG p`, `EF p`. CTL* takes round brackets.",
        },
    )
}
