//! Operators that are written out in those of the table: `xor`, `M`, leads-to, and bounded ones.

use super::bounds::Bound;
use super::builder::{Builder, Operand, Result};
use super::errors;
use super::spellings::Meaning;
use crate::{Span, limits};
use unfold_logic::{Binary, Operator, Quantifier, Unary};

/// Up to this step, `F[0:2] p` is `p ∨ X p ∨ X X p`. That form grows with the square of the bound.
const LAST_FLAT_STEP: usize = 4;

/// Writes out one operator.
pub(super) struct Expansion<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    /// Where the operator stands.
    pub span: Span,
    /// What each temporal operator gets, so that the result is CTL.
    pub quantifier: Option<Quantifier>,
}

impl Expansion<'_, '_> {
    fn apply(&mut self, operator: Operator, operands: &[Operand]) -> Result<Operand> {
        let applied = self.builder.apply(operator, operands, self.span.clone())?;
        match self.quantifier.filter(|_| operator.row().tense.is_some()) {
            Some(quantifier) => self.apply(Operator::Quantifier(quantifier), &[applied]),
            None => Ok(applied),
        }
    }

    pub fn unbounded(&mut self, meaning: Meaning, operands: &[Operand]) -> Result<Operand> {
        match meaning {
            Meaning::Plain(operator) => self.apply(operator, operands),
            Meaning::Xor => {
                let same = self.apply(Operator::Iff, operands)?;
                self.apply(Operator::Not, &[same])
            }
            Meaning::StrongRelease => {
                let both = self.apply(Operator::And, operands)?;
                self.apply(Operator::Binary(Binary::Until), &[operands[1], both])
            }
            Meaning::LeadsTo | Meaning::LongArrow => {
                let answer = self.apply(Operator::Unary(Unary::Finally), &[operands[1]])?;
                let response = self.apply(Operator::Implies, &[operands[0], answer])?;
                self.apply(Operator::Unary(Unary::Globally), &[response])
            }
        }
    }

    pub fn bounded(
        &mut self,
        meaning: Meaning,
        bound: Bound,
        operands: &[Operand],
    ) -> Result<Operand> {
        use {Binary::*, Operator::And, Operator::Or, Unary::*};
        let span = self.span.clone();
        let Meaning::Plain(operator) = meaning else { return Err(errors::takes_no_bound(span)) };
        // The operator that takes one step, and the one that joins the steps.
        let (step, join) = match operator {
            Operator::Unary(step @ (Next | Previously | WeakPreviously)) => match bound.last {
                Some(last) if last == bound.first => (step, Or),
                _ => return Err(errors::range_of_steps(span)),
            },
            Operator::Unary(Finally) | Operator::Binary(Until) => (Next, Or),
            Operator::Unary(Globally) | Operator::Binary(Release) => (Next, And),
            Operator::Unary(Once) | Operator::Binary(Since) => (Previously, Or),
            Operator::Unary(Historically) | Operator::Binary(Trigger) => (WeakPreviously, And),
            _ => return Err(errors::takes_no_bound(span)),
        };
        match bound.last.unwrap_or(bound.first) {
            last if last < bound.first => Err(errors::empty_bound(span)),
            last if last > limits::NESTING => Err(errors::large_bound(span)),
            _ => self
                .unroll(operator, Operator::Unary(step), join, bound, operands)
                .map_err(|_| errors::large_bound(span)),
        }
    }

    /// `p U[1,2] q` is `p ∧ X (q ∨ p ∧ X q)`, and `F` is `U` without its `p`.
    fn unroll(
        &mut self,
        operator: Operator,
        step: Operator,
        join: Operator,
        Bound { first, last }: Bound,
        operands: &[Operand],
    ) -> Result<Operand> {
        let (goal, condition) = (operands[operands.len() - 1], operands.iter().rev().nth(1));
        let is_plain = condition.is_none() && self.quantifier.is_none();
        if let Some(last) = last.filter(|&last| is_plain && last <= LAST_FLAT_STEP) {
            let mut shifted = (0..first).try_fold(goal, |inner, _| self.apply(step, &[inner]))?;
            return (first..last).try_fold(shifted, |all, _| {
                shifted = self.apply(step, &[shifted])?;
                self.apply(join, &[all, shifted])
            });
        }
        let meet = if join == Operator::Or { Operator::And } else { Operator::Or };
        let mut rest = if last.is_some() { goal } else { self.apply(operator, operands)? };
        for position in (0..last.unwrap_or(first)).rev() {
            rest = self.apply(step, &[rest])?;
            if let Some(&condition) = condition {
                rest = self.apply(meet, &[condition, rest])?;
            }
            if position >= first {
                rest = self.apply(join, &[goal, rest])?;
            }
        }
        Ok(rest)
    }
}
