//! From a flat run of operands and operators to a tree, by precedence climbing. The levels are Spin's.

use super::{Builder, Pair, Rule, parts};
use crate::ast::{Connective, Expr, Op, Place, Reference};
use crate::code::Operator;
use crate::{Result, limits};
use std::iter::Peekable;
use unfold_logic::{Binary, Quantifier, Unary};
use unfold_syntax::shown;

/// What a temporal prefix takes as its operand: a comparison, or anything that binds more tightly.
const COMPARISON: u8 = 8;
const TIGHTEST: u8 = u8::MAX;

fn infix(word: &str) -> (Op, u8) {
    use Operator::*;
    let (operator, level) = match word {
        "∪→" => return (Op::Connective(Connective::Implies), 1),
        "∪↔" => return (Op::Connective(Connective::Iff), 1),
        "||" => return (Op::Connective(Connective::Or), 2),
        "&&" => return (Op::Connective(Connective::And), 3),
        "∪U" => return (Op::Binary(Binary::Until), 4),
        "∪W" => return (Op::Binary(Binary::WeakUntil), 4),
        "∪R" => return (Op::Binary(Binary::Release), 4),
        "∪S" => return (Op::Binary(Binary::Since), 4),
        "∪T" => return (Op::Binary(Binary::Trigger), 4),
        "|" => (BitOr, 5),
        "^" => (BitXor, 6),
        "&" => (BitAnd, 7),
        "==" => (Equal, COMPARISON),
        "!=" => (Unequal, COMPARISON),
        "<" => (Less, 9),
        "<=" => (AtMost, 9),
        ">" => (Greater, 9),
        ">=" => (AtLeast, 9),
        "<<" => (ShiftLeft, 10),
        ">>" => (ShiftRight, 10),
        "+" => (Add, 11),
        "-" => (Subtract, 11),
        "*" => (Multiply, 12),
        "/" => (Divide, 12),
        _ => (Remainder, 12),
    };
    (Op::Arithmetic(operator), level)
}

fn prefix(sign: char) -> Op {
    match sign {
        '!' => Op::Not,
        '-' => Op::Negative,
        '~' => Op::Complement,
        'A' => Op::Quantified(Quantifier::All),
        'E' => Op::Quantified(Quantifier::Exists),
        'X' => Op::Unary(Unary::Next),
        'F' => Op::Unary(Unary::Finally),
        'G' => Op::Unary(Unary::Globally),
        'Y' => Op::Unary(Unary::Previously),
        'Z' => Op::Unary(Unary::WeakPreviously),
        'O' => Op::Unary(Unary::Once),
        _ => Op::Unary(Unary::Historically),
    }
}

type Run<'a> = Peekable<pest::iterators::Pairs<'a, Rule>>;

impl Builder<'_> {
    fn too_deep<T>(&self, at: &Place) -> Result<T> {
        self.error(at, format!("Operators nest too deeply here: the limit is {}.", limits::DEPTH))
    }

    fn node(&self, op: Op, operands: Vec<Expr>, at: Place) -> Result<Expr> {
        let indices = match &op {
            Op::Variable(own) | Op::Poll { channel: own, .. } | Op::Remote(_, own) => {
                &own.parts[..]
            }
            _ => &[],
        };
        let inner = || operands.iter().chain(indices.iter().flat_map(|part| &part.1));
        let depth = 1 + inner().map(|operand| operand.depth).max().unwrap_or(0);
        if depth > limits::DEPTH {
            return self.too_deep(&at);
        }
        let has_temporal = matches!(op, Op::Unary(_) | Op::Binary(_) | Op::Quantified(_))
            || inner().any(|operand| operand.has_temporal);
        Ok(Expr { op, operands, outer: at.clone(), at, depth, has_temporal })
    }

    pub(super) fn expression(&self, pair: Pair) -> Result<Expr> {
        match pair.as_rule() {
            Rule::expression => self.climb(&mut pair.into_inner().peekable(), 0, 0, false),
            _ => self.operand(pair),
        }
    }

    pub(super) fn expressions<'a>(
        &self,
        pairs: impl Iterator<Item = Pair<'a>>,
    ) -> Result<Vec<Expr>> {
        pairs.map(|pair| self.expression(pair)).collect()
    }

    /// An operand with the operators of at least this `level`. In `A[…]` an until `splits` the whole bracket.
    fn climb(&self, run: &mut Run, level: u8, depth: u32, splits: bool) -> Result<Expr> {
        let first = run.next().expect("the grammar has an operand here");
        let start = self.place(&first).start;
        let mut left = if first.as_rule() == Rule::prefix {
            let signs = first.as_str().trim_end();
            let (own, signs) =
                signs.strip_prefix('◇').map_or((TIGHTEST, signs), |rest| (COMPARISON, rest));
            if depth > limits::DEPTH {
                return self.too_deep(&self.place(&first));
            }
            let operand = self.climb(run, own, depth + 1, false)?;
            let at = start..operand.outer.end;
            signs
                .chars()
                .rev()
                .try_fold(operand, |inner, sign| self.node(prefix(sign), vec![inner], at.clone()))?
        } else {
            self.operand(first)?
        };
        let next = |run: &mut Run| {
            let (op, own) = infix(run.peek()?.as_str().trim_end());
            let own = if splits && matches!(op, Op::Binary(_)) { 0 } else { own };
            (own >= level).then_some((op, own))
        };
        while let Some((op, own)) = next(run) {
            run.next();
            let right = self.climb(run, own + 1, depth + 1, splits)?;
            let at = start..right.outer.end;
            let is_chained = matches!((&op, &left.op), (Op::Connective(a @ (Connective::And | Connective::Or)), Op::Connective(b)) if a == b);
            if is_chained && left.at == left.outer && right.depth < left.depth {
                left.has_temporal |= right.has_temporal;
                left.operands.push(right);
                (left.at, left.outer) = (at.clone(), at);
            } else {
                left = self.node(op, vec![left, right], at)?;
            }
        }
        Ok(left)
    }

    pub(super) fn number(&self, pair: &Pair) -> Result<i32> {
        let text = &*self.token(pair).text;
        Ok(match text.as_bytes() {
            [b'\'', b'\\', b'n', _] => 10,
            [b'\'', b'\\', b'r', _] => 13,
            [b'\'', b'\\', b't', _] => 9,
            [b'\'', b'\\', b'f', _] => 12,
            [b'\'', .., own, _] => (*own).into(),
            _ if ["true ", "skip "].contains(&pair.as_str()) => 1,
            _ if pair.as_str() == "false " => 0,
            // As in Spin, one that fits 32 bits without a sign stands for those bits.
            _ => match text.parse::<u32>() {
                Ok(number) => number as i32,
                Err(_) => {
                    return self.error(
                        &self.place(pair),
                        format!("{} is too large: integers have 32 bits.", shown(text)),
                    );
                }
            },
        })
    }

    pub(super) fn reference(&self, pair: Pair) -> Result<Reference> {
        let at = self.place(&pair);
        let part = |part: Pair| {
            let name = self.name(&part);
            let index = part.into_inner().nth(1).and_then(|index| parts(index).next());
            Ok((name, index.map(|index| self.expression(index)).transpose()?))
        };
        Ok(Reference { parts: pair.into_inner().map(part).collect::<Result<_>>()?, at })
    }

    fn operand(&self, pair: Pair) -> Result<Expr> {
        let (at, name, rule) = (self.place(&pair), self.name(&pair), pair.as_rule());
        let mut inner = parts(pair.clone());
        let mut next = || inner.next().expect("the grammar has this part");
        let (op, operands) = match rule {
            Rule::number => (Op::Number(self.number(&pair)?), Vec::new()),
            Rule::negative => (Op::Number(self.number(&next())?.wrapping_neg()), Vec::new()),
            Rule::predefined => (Op::Predefined(name), Vec::new()),
            Rule::reference => (Op::Variable(self.reference(pair)?), Vec::new()),
            Rule::function => (Op::Function(name), self.expressions(inner)?),
            Rule::eval => (Op::Eval, self.expressions(inner)?),
            Rule::run => (Op::Run(self.name(&next())), self.expressions(inner)?),
            Rule::polled => match (self.reference(next())?, inner.next()) {
                (channel, Some(poll)) => (
                    Op::Poll { channel, is_random: self.token(&poll).is("??") },
                    self.expressions(parts(poll))?,
                ),
                (variable, None) => (Op::Variable(variable), Vec::new()),
            },
            Rule::remote => {
                let mut rest = Vec::from_iter(inner.skip(1));
                let last = rest.pop().expect("it has a label or a variable");
                let op = match last.as_rule() {
                    Rule::at_label => {
                        Op::AtLabel(name, self.name(&parts(last).next().expect("it has a name")))
                    }
                    _ => Op::Remote(name, self.reference(last)?),
                };
                (op, self.expressions(rest.into_iter().flat_map(parts))?)
            }
            Rule::quantified => {
                return Ok(Expr {
                    outer: at,
                    ..self.climb(&mut next().into_inner().peekable(), 0, 0, true)?
                });
            }
            _ => match self.expressions(inner)? {
                mut only if only.len() == 1 => return Ok(Expr { outer: at, ..only.remove(0) }),
                three => (Op::Conditional, three),
            },
        };
        self.node(op, operands, at)
    }
}
