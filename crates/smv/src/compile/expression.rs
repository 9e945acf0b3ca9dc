//! Expressions that choose or collect values: `case`, arrays and sets.

use super::words::{no_index_of_word, no_set_of_words, with_conversion};
use super::{Compiler, Meaning, Scope, SiteKind, Typed, too_deep};
use crate::ast::{Expr, Infix, Op};
use crate::print::plain;
use crate::{Result, error, error_with_hint, limits};
use std::sync::Arc;
use unfold_syntax::{Diagnostic, shown};
use unfold_system::relation::domain::{Type, Value};
use unfold_system::relation::term::{Arithmetic, Arm, Term, TermId};

/// One of several values that an expression may take, and where it is written.
type Branch<'a> = (Meaning, &'a Expr);

/// The error for `expr`, which is `found` where `wanted` belongs.
pub fn mismatch<T>(expr: &Expr, found: &Meaning, wanted: &str) -> Result<T> {
    let message =
        format!("{} is {}, but {wanted} is needed here.", shown(&plain(expr)), found.noun());
    let error = Diagnostic::error(expr.span.clone(), message);
    let wants = |of: Type| wanted == of.noun();
    Err(match (&expr.op, found) {
        (Op::Number(bit @ (0 | 1)), _) if wants(Type::Boolean) => error
            .with_hint("Since NuSMV 2.5, the Booleans are `TRUE` and `FALSE`, not 1 and 0.")
            .with_replacement(if *bit == 1 { "TRUE" } else { "FALSE" }),
        (_, Meaning::Typed(Typed { is_set: true, .. })) => error.with_hint(
            "A set is a choice for an assignment. To ask whether a value is in it, write `x in {a, b}`.",
        ),
        (_, Meaning::Typed(Typed { of: Type::Boolean, .. })) if wants(Type::Integer) => {
            error.with_hint("`toint(b)` makes 0 or 1 of a Boolean.")
        }
        (_, Meaning::Typed(Typed { of: Type::Mixed, .. })) if !wants(Type::Boolean) => error
            .with_hint("Its type counts, whatever the conditions rule out. Give each value an arm of its own."),
        (_, Meaning::Typed(_)) if wants(Type::Boolean) => error.with_hint(
            "Compare it with a value. `!` binds more tightly than `=`, so write `!(x = a)` or `x != a`.",
        ),
        _ => error,
    }
    .into())
}

/// The same, where a value of one type belongs.
pub fn wrong_type<T>(expr: &Expr, found: &Meaning, wanted: Type) -> Result<T> {
    let error = mismatch(expr, found, &wanted.noun());
    error.map_err(|error| with_conversion(*error, expr, found, wanted).into())
}

impl Compiler {
    pub fn compile(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        if self.depth > limits::DEPTH {
            return too_deep(&expr.span);
        }
        self.check_operators(&expr.span, 0)?;
        (self.depth, self.operators) = (self.depth + 1, self.operators + 1);
        let meaning = self.dispatch(expr, scope);
        self.depth -= 1;
        meaning.and_then(|meaning| self.check_size(&expr.span, &meaning).map(|()| meaning))
    }

    fn dispatch(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        match &expr.op {
            Op::Boolean(value) => {
                Ok(Meaning::scalar(self.terms.constant((*value).into()), Type::Boolean))
            }
            Op::Number(value) => Ok(Meaning::scalar(self.terms.constant(*value), Type::Integer)),
            Op::Word(constant) => Ok(self.word_constant(constant.of, constant.bits.into())),
            Op::WordType(_) => unreachable!("it stands only in a declaration"),
            Op::Selection => self.selection(expr, scope),
            Op::Name(name) => self.name(name, &expr.span, scope),
            Op::Field(name) => self.field(expr, name, scope),
            Op::Index => self.element(expr, scope),
            Op::Not | Op::Negate => self.prefix(expr, scope),
            Op::Infix(infix) => self.infix(*infix, expr, scope),
            Op::Case | Op::Conditional => self.case(expr, scope),
            Op::Set => self.set(&expr.operands, scope),
            Op::Array => self.array(expr, scope),
            Op::Call(name) => self.call(name, expr, scope),
            Op::Temporal(temporal) => error_with_hint(
                &temporal.span,
                "A temporal operator cannot stand here.",
                "It belongs in a specification, where only `!`, `&`, `|`, `xor`, `->`, `<->` and other temporal operators apply to it.",
            ),
        }
    }

    /// [`Compiler::compile`], where an instance cannot be meant.
    pub fn value(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        self.compile(expr, scope).map(|meaning| self.as_value(meaning))
    }

    /// An error for the first of the values that `expr` chooses among which is not of the type `wanted`.
    pub fn blame_choice(&mut self, expr: &Expr, scope: Scope, wanted: Type) -> Result<()> {
        let (first, stride) = match expr.op {
            Op::Case => (1, 2),
            Op::Conditional => (1, 1),
            Op::Set | Op::Infix(Infix::Union) => (0, 1),
            _ => {
                return match self.value(expr, scope) {
                    Ok(Meaning::Typed(Typed { term, of, .. }))
                        if wanted.join(of) != Some(wanted) =>
                    {
                        wrong_type(expr, &Meaning::scalar(term, of), wanted)
                    }
                    Ok(wide @ Meaning::Wide(..)) if wide.of() != Some(wanted) => {
                        wrong_type(expr, &wide, wanted)
                    }
                    _ => Ok(()),
                };
            }
        };
        let mut choices = expr.operands.iter().skip(first).step_by(stride);
        choices.try_for_each(|choice| self.blame_choice(choice, scope, wanted))
    }

    pub fn scalar_of(&mut self, expr: &Expr, scope: Scope, wanted: Type) -> Result<TermId> {
        let meaning = self.compile(expr, scope)?;
        self.as_scalar(meaning, expr, scope, wanted)
    }

    /// [`Compiler::scalar_of`], for an expression that has been compiled to `meaning`.
    pub(super) fn as_scalar(
        &mut self,
        meaning: Meaning,
        expr: &Expr,
        scope: Scope,
        wanted: Type,
    ) -> Result<TermId> {
        match meaning {
            Meaning::Typed(Typed { term, of, is_set: false }) if of == wanted => Ok(term),
            other => {
                self.blame_choice(expr, scope, wanted)?;
                wrong_type(expr, &other, wanted)
            }
        }
    }

    fn branches<'a>(
        &mut self,
        exprs: impl Iterator<Item = &'a Arc<Expr>>,
        scope: Scope,
    ) -> Result<Vec<Branch<'a>>> {
        exprs.map(|expr| Ok((self.value(expr, scope)?, &**expr))).collect()
    }

    /// The term that `make` builds of the branches' terms; for arrays, element by element.
    fn merge(
        &mut self,
        branches: &[Branch],
        make: &dyn Fn(Vec<TermId>) -> Term,
    ) -> Result<Meaning> {
        self.check_operators(&branches[0].1.span, 0)?;
        if let Meaning::Array(low, first) = &branches[0].0 {
            let mut merged = Vec::new();
            for at in 0..first.len() {
                let elements = branches.iter().map(|(meaning, expr)| match meaning {
                    Meaning::Array(from, all) if (from, all.len()) == (low, first.len()) => {
                        Ok((all[at].clone(), *expr))
                    }
                    other => mismatch(expr, other, "an array with the same indices"),
                });
                merged.push(self.merge(&elements.collect::<Result<Vec<_>>>()?, make)?);
            }
            return Ok(Meaning::Array(*low, merged.into()));
        }
        if let Meaning::Wide(word, _) = branches[0].0 {
            let halves = branches.iter().map(|(meaning, expr)| match meaning {
                Meaning::Wide(own, halves) if *own == word => Ok(*halves),
                other => wrong_type(expr, other, Type::Word(word)),
            });
            let all: Vec<_> = halves.collect::<Result<_>>()?;
            let half = |at: usize| self.add(make(all.iter().map(|halves| halves[at]).collect()));
            return Ok(Meaning::Wide(word, [0, 1].map(half)));
        }
        let (mut terms, mut joined, mut is_set) = (Vec::new(), None::<Type>, false);
        for (meaning, expr) in branches {
            let typed = match (meaning, joined) {
                (Meaning::Typed(typed), _) => typed,
                (Meaning::Wide(..), Some(before)) => return wrong_type(expr, meaning, before),
                _ => return mismatch(expr, meaning, "a value"),
            };
            let before = joined.unwrap_or(typed.of);
            joined = before.join(typed.of);
            match &branches[0] {
                _ if joined.is_some() => {}
                (first, expr) if matches!(expr.op, Op::Number(0 | 1)) => {
                    return wrong_type(expr, first, typed.of);
                }
                _ => return wrong_type(expr, &Meaning::scalar(typed.term, typed.of), before),
            }
            is_set |= typed.is_set;
            terms.push(typed.term);
        }
        let of = joined.expect("there is a branch");
        Ok(Meaning::Typed(Typed { term: self.add(make(terms)), of, is_set }))
    }

    fn case(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        let (mut arms, mut branches) = (Vec::new(), Vec::new());
        for pair in expr.operands.chunks(2) {
            let (condition, value) = match pair {
                [condition, value] => (self.scalar_of(condition, scope, Type::Boolean)?, value),
                otherwise => (self.terms.constant(1), &otherwise[0]),
            };
            let kind = if expr.op == Op::Case { SiteKind::Arm } else { SiteKind::Alternative };
            arms.push((condition, self.site(&(pair[0].span.start..value.span.end), kind)));
            branches.push((self.value(value, scope)?, &**value));
        }
        let first = arms.iter().find(|arm| self.terms.as_constant(arm.0) != Some(0));
        self.folded_arms.extend(
            first
                .filter(|branch| self.terms.as_constant(branch.0).is_some())
                .map(|branch| branch.1),
        );
        let site = self.site(&(expr.span.start..expr.operands[0].span.end), SiteKind::Case);
        self.merge(&branches, &|values| {
            let arm = |(&(condition, site), value)| Arm { condition, value, site };
            Term::Case(site, arms.iter().zip(values).map(arm).collect())
        })
    }

    pub(super) fn set(&mut self, members: &[Arc<Expr>], scope: Scope) -> Result<Meaning> {
        let mut branches = self.branches(members.iter(), scope)?;
        match &branches[..] {
            [(array @ Meaning::Array(..), expr), ..] => mismatch(expr, array, "a value"),
            [_] => Ok(branches.remove(0).0),
            [(first, expr), ..] if first.is_word() => no_set_of_words(expr),
            _ => match self.merge(&branches, &|members| Term::Union(members.into()))? {
                Meaning::Typed(typed) => Ok(Meaning::Typed(Typed { is_set: true, ..typed })),
                _ => unreachable!("the first member is no array"),
            },
        }
    }

    fn array(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        if self.definition().is_none_or(|value| value.op != Op::Array) {
            let message =
                "NuSMV refuses an array that is written out, except as a whole definition.";
            self.tolerate(&expr.span, message);
        }
        let elements = self.branches(expr.operands.iter(), scope)?;
        // The elements must fit together as they would under a variable index.
        self.merge(&elements, &|members| Term::Union(members.into()))?;
        let mut nesting = std::iter::successors(Some(&elements[0].0), |meaning| match meaning {
            Meaning::Array(_, inner) => inner.first(),
            _ => None,
        });
        if nesting.nth(limits::BRACKETS).is_some() {
            return too_deep(&expr.span);
        }
        Ok(Meaning::Array(0, elements.into_iter().map(|element| element.0).collect()))
    }

    fn element(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        let array = &expr.operands[0];
        let (low, elements) = match self.compile(array, scope) {
            Ok(Meaning::Array(low, elements)) => (low, elements),
            Ok(Meaning::Stem(owner, stem)) => {
                return self.single_element(expr, (owner, &stem), scope);
            }
            // Outside `main`, an atom's name would not tell this from a constant.
            Ok(other) if scope > 0 && self.is_constant(&plain(array)) => {
                return mismatch(array, &other, "an array");
            }
            other => {
                let whole = self.declared_whole(expr, scope);
                return whole.unwrap_or_else(|| match other? {
                    word if word.is_word() => no_index_of_word(expr),
                    other => mismatch(array, &other, "an array"),
                });
            }
        };
        let high = low + elements.len() as Value - 1;
        let index = self.index(expr, scope, (low, high))?;
        match self.constant_value(index) {
            Some(at) if (low..=high).contains(&at) => {
                return Ok(elements[(at - low) as usize].clone());
            }
            Some(at) => {
                if let Some(whole) = self.declared_whole(expr, scope) {
                    return whole;
                }
                let (array, instance) = (shown(&plain(array)), &self.instances[scope].path);
                let place =
                    if scope == 0 { String::new() } else { format!(" in {}", shown(instance)) };
                let problem =
                    format!("The index of {array} is {at}{place}, which is not in `{low}..{high}`");
                self.tolerate_index(&expr.span, problem);
            }
            None => {}
        }
        let first = self.terms.constant(low);
        let offset =
            if low == 0 { index } else { self.add(Term::Binary(Arithmetic::Minus, index, first)) };
        let site = self.site(&expr.span, SiteKind::Index(low, high));
        let branches = Vec::from_iter(elements.iter().map(|element| (element.clone(), expr)));
        self.merge(&branches, &|elements| Term::Select(site, offset, elements.into()))
    }

    /// `next(expr)`
    pub(super) fn in_next_state(&mut self, meaning: Meaning, expr: &Expr) -> Result<Meaning> {
        self.operators += 1;
        self.check_operators(&expr.span, 0)?;
        match meaning {
            Meaning::Typed(typed) => {
                self.check_state(typed.term, &expr.span, "within `next`")?;
                Ok(Meaning::Typed(Typed { term: self.terms.shift(typed.term), ..typed }))
            }
            Meaning::Wide(word, halves) => {
                for half in halves {
                    self.check_state(half, &expr.span, "within `next`")?;
                }
                Ok(Meaning::Wide(word, halves.map(|half| self.terms.shift(half))))
            }
            Meaning::Array(low, elements) => {
                let shifted =
                    elements.iter().map(|element| self.in_next_state(element.clone(), expr));
                Ok(Meaning::Array(low, shifted.collect::<Result<_>>()?))
            }
            other => {
                error(&expr.span, format!("`next` applies to a value, not to {}.", other.noun()))
            }
        }
    }
}
