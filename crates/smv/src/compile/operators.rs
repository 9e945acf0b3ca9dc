//! The types and the meanings of operators and functions.

use super::expression::{mismatch, wrong_type};
use super::words::no_set_of_words;
use super::{Compiler, Meaning, Scope, SiteKind, Typed};
use crate::ast::{Expr, Infix, Level, Op};
use crate::parse::{operators_apart, refuse_unsupported};
use crate::print::plain;
use crate::{Result, error, error_with_hint};
use unfold_logic::counted;
use unfold_syntax::{Diagnostic, Edit, Kind, Span, shown};
use unfold_system::relation::domain::Type::{self, Boolean, Integer, Symbolic};
use unfold_system::relation::term::{self, Arithmetic, Term, TermId, effect};

impl Compiler {
    pub(super) fn binary(&mut self, op: Arithmetic, a: TermId, b: TermId) -> TermId {
        self.add(Term::Binary(op, a, b))
    }

    fn negated(&mut self, term: TermId) -> TermId {
        let zero = self.terms.constant(0);
        self.binary(Arithmetic::Minus, zero, term)
    }

    /// The operands of `expr`, of which the first has been compiled.
    fn scalars(
        &mut self,
        first: Meaning,
        expr: &Expr,
        scope: Scope,
        wanted: Type,
    ) -> Result<Vec<TermId>> {
        let mut terms = vec![self.as_scalar(first, &expr.operands[0], scope, wanted)?];
        for operand in &expr.operands[1..] {
            terms.push(self.scalar_of(operand, scope, wanted)?);
        }
        Ok(terms)
    }

    pub(super) fn prefix(&mut self, expr: &Expr, scope: Scope) -> Result<Meaning> {
        let operand = self.compile(&expr.operands[0], scope)?;
        if let Some(word) = self.vector(&operand) {
            return Ok(self.word_prefix(&expr.op, word));
        }
        let of = if expr.op == Op::Not { Boolean } else { Integer };
        let operand = self.as_scalar(operand, &expr.operands[0], scope, of)?;
        let term = if of == Boolean { self.add(Term::Not(operand)) } else { self.negated(operand) };
        Ok(Meaning::scalar(term, of))
    }

    pub(super) fn infix(&mut self, infix: Infix, expr: &Expr, scope: Scope) -> Result<Meaning> {
        let first = match infix {
            Infix::Union => return self.set(&expr.operands, scope),
            Infix::Range => {
                let (low, high) = self.range(expr, scope)?;
                if expr.operands.iter().any(|bound| !matches!(bound.op, Op::Number(_))) {
                    let message =
                        "Except in a type, NuSMV refuses a range whose bounds are not numbers.";
                    self.tolerate(&expr.span, message);
                }
                let term = self.add(Term::Range(low, high));
                return Ok(Meaning::Typed(Typed { term, of: Integer, is_set: true }));
            }
            Infix::Equal | Infix::Unequal | Infix::In => {
                return self.comparison(infix, expr, scope);
            }
            _ => self.compile(&expr.operands[0], scope)?,
        };
        if first.is_word() || matches!(infix.level(), Level::Shift | Level::Concatenation) {
            return self.word_infix(infix, &first, expr, scope);
        }
        let wanted = if infix.is_connective() { Boolean } else { Integer };
        let operands = self.scalars(first, expr, scope, wanted)?;
        let (a, b) = (operands[0], operands[1]);
        let (term, of) = match infix {
            Infix::And | Infix::Or => {
                (Term::Junction(infix == Infix::Or, operands.into()), Boolean)
            }
            Infix::Implies => (Term::Junction(true, [self.add(Term::Not(a)), b].into()), Boolean),
            Infix::Iff | Infix::Xnor => (Term::Binary(Arithmetic::Equal, a, b), Boolean),
            Infix::Xor => (Term::Not(self.binary(Arithmetic::Equal, a, b)), Boolean),
            Infix::Less => (Term::Binary(Arithmetic::Less, a, b), Boolean),
            Infix::Greater => (Term::Binary(Arithmetic::Less, b, a), Boolean),
            Infix::AtLeast => (Term::Not(self.binary(Arithmetic::Less, a, b)), Boolean),
            Infix::AtMost => (Term::Not(self.binary(Arithmetic::Less, b, a)), Boolean),
            Infix::Plus => (Term::Binary(Arithmetic::Plus, a, b), Integer),
            Infix::Minus => (Term::Binary(Arithmetic::Minus, a, b), Integer),
            Infix::Times => (Term::Binary(Arithmetic::Times, a, b), Integer),
            _ => {
                let op =
                    if infix == Infix::Divide { Arithmetic::Divide } else { Arithmetic::Modulo };
                (Term::Binary(op(self.site(&expr.span, SiteKind::Division)), a, b), Integer)
            }
        };
        Ok(Meaning::scalar(self.add(term), of))
    }

    /// `=`, `!=` or `in`.
    fn comparison(&mut self, infix: Infix, expr: &Expr, scope: Scope) -> Result<Meaning> {
        let (a, b) = (self.value(&expr.operands[0], scope)?, self.value(&expr.operands[1], scope)?);
        let term = self.related(infix, expr, &a, &b)?;
        let is_refused = self.definition().is_some()
            || matches!(self.specification, Some(Kind::Ctl | Kind::Invariant));
        if matches!(a, Meaning::Array(..)) && is_refused {
            let message = "In a definition, a `CTLSPEC` or an `INVARSPEC`, NuSMV refuses to compare whole arrays.";
            self.tolerate(&expr.span, message);
        }
        let term = if infix == Infix::Unequal { self.add(Term::Not(term)) } else { term };
        Ok(Meaning::scalar(term, Boolean))
    }

    /// Whether the operands of `expr` are equal, or with `in`, the first is in the second.
    fn related(&mut self, infix: Infix, expr: &Expr, a: &Meaning, b: &Meaning) -> Result<TermId> {
        let (left, right) = (&expr.operands[0], &expr.operands[1]);
        self.check_operators(&expr.span, 0)?;
        let (a, b) = match (a, b) {
            _ if infix == Infix::In && a.is_word() => return no_set_of_words(left),
            _ if matches!(left.op, Op::Number(_)) && b.is_word() => {
                return wrong_type(left, a, b.of().unwrap_or(Integer));
            }
            (&Meaning::Wide(word, _), _) => {
                let Some((a, b)) =
                    self.vector(a).zip(self.vector(b)).filter(|both| both.1.of == word)
                else {
                    return wrong_type(right, b, Type::Word(word));
                };
                return Ok(self.equal(a, b));
            }
            (Meaning::Typed(a), Meaning::Wide(..)) => return wrong_type(right, b, a.of),
            (Meaning::Typed(a), Meaning::Typed(b)) => (*a, *b),
            (Meaning::Array(low, these), Meaning::Array(from, those)) if infix != Infix::In => {
                if (low, these.len()) != (from, those.len()) {
                    return mismatch(right, b, "an array with the same indices");
                }
                let pairs = these.iter().zip(those.iter());
                let equal = pairs.map(|(a, b)| self.related(infix, expr, a, b));
                let equal = equal.collect::<Result<_>>()?;
                return Ok(self.add(Term::Junction(false, equal)));
            }
            (Meaning::Typed(_), _) => return mismatch(right, b, "a value"),
            _ => return mismatch(left, a, "a value"),
        };
        let scalar = |typed: Typed| Meaning::scalar(typed.term, typed.of);
        match (a.of, b.of) {
            _ if infix != Infix::In && a.is_set => mismatch(left, &Meaning::Typed(a), "one value"),
            _ if infix != Infix::In && b.is_set => mismatch(right, &Meaning::Typed(b), "one value"),
            (Integer, Boolean) if matches!(left.op, Op::Number(_)) => {
                wrong_type(left, &scalar(a), Boolean)
            }
            (Integer, Symbolic) | (Symbolic, Integer) => wrong_type(right, &scalar(b), a.of),
            _ if a.of.join(b.of).is_none() => wrong_type(right, &scalar(b), a.of),
            _ if infix == Infix::In => Ok(self.add(Term::In(a.term, b.term))),
            _ => Ok(self.binary(Arithmetic::Equal, a.term, b.term)),
        }
    }

    pub(super) fn call(&mut self, name: &str, expr: &Expr, scope: Scope) -> Result<Meaning> {
        check_call(name, expr)
            .map_err(|error| self.as_index(name, expr, scope).map_or(error, Box::new))?;
        let first = &expr.operands[0];
        let argument = self.compile(first, scope)?;
        let (term, of) = match name {
            "next" => return self.in_next_state(argument, expr),
            "word1" | "signed" | "unsigned" | "sizeof" | "extend" | "resize" | "uwconst"
            | "swconst" => {
                return self.word_call(name, argument, expr, scope);
            }
            "toint" | "bool" | "min" | "max" if argument.is_word() => {
                return self.word_call(name, argument, expr, scope);
            }
            "toint" => match self.as_value(argument) {
                Meaning::Typed(Typed { term, of: Boolean | Integer, is_set: false }) => {
                    (term, Integer)
                }
                other => return mismatch(first, &other, "a Boolean or an integer"),
            },
            "bool" => match self.as_value(argument) {
                Meaning::Typed(Typed { term, of: Integer, is_set: false }) => {
                    let zero = self.terms.constant(0);
                    let is_zero = self.binary(Arithmetic::Equal, term, zero);
                    (self.add(Term::Not(is_zero)), Boolean)
                }
                Meaning::Typed(Typed { term, of: Boolean, is_set: false }) => {
                    if self.specification.is_some() || self.definition().is_some() {
                        let message = "In a definition or a specification, NuSMV refuses `bool` of a Boolean.";
                        self.tolerate(&expr.span, message);
                    }
                    (term, Boolean)
                }
                other => return mismatch(first, &other, "a Boolean or an integer"),
            },
            "count" => {
                let mut terms = self.scalars(argument, expr, scope, Boolean)?;
                // Summed in pairs, so that a long list makes no deep term.
                while terms.len() > 1 {
                    let sum = |pair: &[TermId]| match *pair {
                        [a, b] => self.binary(Arithmetic::Plus, a, b),
                        _ => pair[0],
                    };
                    terms = terms.chunks(2).map(sum).collect();
                }
                (terms[0], Integer)
            }
            _ => {
                let terms = self.scalars(argument, expr, scope, Integer)?;
                let (op, other) = match name {
                    "abs" => (Arithmetic::Max, self.negated(terms[0])),
                    "min" => (Arithmetic::Min, terms[1]),
                    _ => (Arithmetic::Max, terms[1]),
                };
                (self.binary(op, terms[0], other), Integer)
            }
        };
        Ok(Meaning::scalar(term, of))
    }

    /// The error for `a(i)`, if `a` is an array.
    fn as_index(&mut self, name: &str, call: &Expr, scope: Scope) -> Option<Diagnostic> {
        let meaning = self.member(scope, name, &call.span)?.ok()?;
        if !matches!(meaning, Meaning::Array(..) | Meaning::Stem(..)) {
            return None;
        }
        let indices = call.operands.iter().map(|index| format!("[{}]", plain(index)));
        let message =
            format!("{} is an array, so its index stands in square brackets.", shown(name));
        let error = Diagnostic::error(call.span.clone(), message);
        Some(error.with_replacement(&format!("{name}{}", String::from_iter(indices))))
    }

    /// An error unless `term`, which stands `place`, is about one state.
    pub fn check_state(&self, term: TermId, span: &Span, place: &str) -> Result<()> {
        if let Some(&slot) = self.terms.slots(term, effect::READS_INPUT).first() {
            let name = shown(&self.variables[term::variable(slot)].name);
            let message =
                format!("{name} belongs to a step and not to a state, so it cannot stand {place}.");
            let hint = "Inputs and `running` can stand in `next(x) :=`, `TRANS`, `FAIRNESS`, `LTLSPEC` and `INVARSPEC`.";
            return error_with_hint(span, message, hint);
        }
        self.check_without_next(term, span, place)
    }

    pub fn check_without_next(&self, term: TermId, span: &Span, place: &str) -> Result<()> {
        match self.terms.has(term, effect::READS_NEXT) {
            true => error(span, format!("`next` cannot stand {place}.")),
            false => Ok(()),
        }
    }
}

fn check_call(name: &str, expr: &Expr) -> Result<()> {
    let wanted = match name {
        "next" | "toint" | "bool" | "abs" | "word1" | "signed" | "unsigned" | "sizeof" => 1,
        "min" | "max" | "extend" | "resize" | "uwconst" | "swconst" => 2,
        "count" => expr.operands.len().max(1),
        "init" => {
            let hint = "After `INIT`, write the variable by itself: `INIT x = 0`.";
            return error_with_hint(&expr.span, "`init` stands only on the left of `:=`.", hint);
        }
        _ => {
            refuse_unsupported(name, &expr.span)?;
            if let (Some(apart), [only]) = (operators_apart(name), &expr.operands[..]) {
                // The span of the call may have taken in brackets around it.
                let edit =
                    Edit { span: expr.span.clone(), text: format!("({apart} ({}))", plain(only)) };
                let error = Diagnostic::error(expr.span.clone(), "Temporal operators stand apart.");
                return Err(error.with_fix(format!("Change to {apart}"), vec![edit]).into());
            }
            let hint = "The functions are `abs`, `min`, `max`, `count`, `toint` and `bool`; and for words `word1`, `signed`, `unsigned`, `extend`, `resize`, `sizeof`, `uwconst` and `swconst`.";
            return error_with_hint(
                &expr.span,
                format!("There is no function {}.", shown(name)),
                hint,
            );
        }
    };
    match expr.operands.len() == wanted {
        true => Ok(()),
        false => error(&expr.span, format!("`{name}` takes {}.", counted(wanted, "argument"))),
    }
}
