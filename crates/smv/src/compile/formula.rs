//! Specifications as formulas. Each largest part without a connective or a temporal operator is an
//! atom, whose name is its expression as `main` would write it.

use super::{Compiler, Scope};
use crate::ast::{self, Expr, Infix, Level, Modality, Op, Property, Temporal};
use crate::print::{operand, plain, print};
use crate::{Result, error, error_with_hint};
use unfold_logic::{Binary, Formula, Id, Logic, Node, Quantifier, Subformulas, Unary};
use unfold_syntax::{Computation, Diagnostic, Kind, Span, Specification, limits};
use unfold_system::Condition;
use unfold_system::relation::domain::Type;
use unfold_system::relation::term::{TermId, effect};

/// A formula, with its [`Property::conditions`](unfold_syntax::Property::conditions).
#[derive(Clone, Debug)]
pub struct Compiled {
    pub formula: Formula,
    pub conditions: Vec<Condition>,
}

/// How operands are built.
type Build<B> = fn(&mut B, &Expr) -> Result<Id>;

struct Builder<'a> {
    compiler: &'a mut Compiler,
    scope: Scope,
    table: Subformulas,
    conditions: Vec<Condition>,
    /// How many more levels bounded operators may unroll to.
    levels: u32,
}

/// The kind of a property, which its operators must fit.
fn kind(property: &Property) -> Result<Kind> {
    let first = |is_ctl| {
        property.formula.find_temporal(&|operator| operator.quantifier.is_some() == is_ctl)
    };
    let (ctl, ltl) = (first(true), first(false));
    let rename = |span: &Span, message: &str, kind: Kind| {
        let error = Diagnostic::error(span.clone(), message);
        Err(error.with_replacement(kind.keyword()).into())
    };
    match (&property.keyword, ctl, ltl) {
        (Some((keyword, _)), Some(ctl), Some(ltl)) => error_with_hint(
            if *keyword == Kind::Ltl { &ctl.span } else { &ltl.span },
            "This formula mixes CTL with LTL.",
            "In CTL each temporal operator has its `A` or `E`, as in `AG (p -> AF q)` and `A [p U q]`. In LTL none has. CTL* goes in a comment, after `-- CTLSTARSPEC`.",
        ),
        (Some((Kind::Ctl | Kind::Invariant, span)), _, Some(_)) => {
            rename(span, "This formula is LTL, so its keyword is `LTLSPEC`.", Kind::Ltl)
        }
        (Some((Kind::Ltl | Kind::Invariant, span)), Some(_), _) => {
            rename(span, "This formula is CTL, so its keyword is `CTLSPEC`.", Kind::Ctl)
        }
        (Some((kind, _)), ..) => Ok(*kind),
        (None, None, Some(_)) => Ok(Kind::Ltl),
        (None, ..) => Ok(Kind::Ctl),
    }
}

impl Compiler {
    fn builder(&mut self, scope: Scope) -> Builder<'_> {
        let levels = limits::NESTING as u32 / 2;
        Builder {
            compiler: self,
            scope,
            table: Subformulas::default(),
            conditions: Vec::new(),
            levels,
        }
    }

    /// A fairness constraint, or one half of a `COMPASSION`.
    pub fn constraint(&mut self, expr: &Expr, scope: Scope) -> Result<(TermId, Compiled)> {
        let term = self.scalar_of(expr, scope, Type::Boolean)?;
        self.check_without_next(term, &expr.span, "in a fairness constraint")?;
        let mut builder = self.builder(scope);
        let root = builder.build(expr)?;
        Ok((term, builder.finish(root, &expr.span)?))
    }

    pub fn property(
        &mut self,
        property: &Property,
        scope: Scope,
    ) -> Result<(Compiled, Specification)> {
        let scope =
            property.context.as_ref().map_or(Ok(scope), |context| self.instance(context, scope))?;
        let (kind, expr) = (kind(property)?, &property.formula);
        let compiled = self.formula(kind, expr, scope)?;
        let kind = if compiled.formula.logic() == Logic::CtlStar { Kind::CtlStar } else { kind };
        if compiled.formula.table().nested_past(compiled.formula.root()).is_some() {
            return error(&expr.span, "Past operators cannot stand where quantifiers nest.");
        }
        let text =
            format!("{} {}", kind.keyword(), print(expr, &|name| self.qualified(name, scope)));
        let name = property.name.as_deref().map(plain);
        Ok((compiled, Specification::new(kind, self.path(scope).into(), name, text)))
    }

    pub fn computation(&mut self, written: &ast::Computation, scope: Scope) -> Result<Computation> {
        let ast::Computation { is_max, name, from, to, context, span, .. } = written;
        let scope = context.as_ref().map_or(Ok(scope), |context| self.instance(context, scope))?;
        let mut end = |expr: &Expr| match expr.find_temporal(&|it| it.quantifier.is_none()) {
            Some(linear) => error_with_hint(
                &linear.span,
                "This operator is of LTL, and `COMPUTE` takes formulas of CTL.",
                "In CTL each temporal operator has its `A` or `E`, as in `AF p`.",
            ),
            None => self.formula(Kind::Ctl, expr, scope),
        };
        let (first, second) = (end(from)?, end(to)?);
        let [from, to] = [from, to].map(|expr| print(expr, &|name| self.qualified(name, scope)));
        Ok(Computation {
            is_max: *is_max,
            from: first.formula,
            to: second.formula,
            conditions: [first.conditions, second.conditions].concat(),
            instance: self.path(scope).into(),
            name: name.as_deref().map(plain),
            text: format!("COMPUTE {} [{from}, {to}]", if *is_max { "MAX" } else { "MIN" }),
            span: span.clone(),
        })
    }

    fn path(&self, scope: Scope) -> &str {
        if scope == 0 { "main" } else { &self.instances[scope].path }
    }

    fn formula(&mut self, kind: Kind, expr: &Expr, scope: Scope) -> Result<Compiled> {
        self.specification = Some(kind);
        let mut builder = self.builder(scope);
        let root = builder.build(expr);
        builder.compiler.specification = None;
        let mut root = root?;
        match kind {
            Kind::Invariant => root = builder.invariant(root, expr)?,
            Kind::Ltl => {}
            _ => {
                for Condition { predicate, span } in &builder.conditions {
                    builder.compiler.check_state(*predicate, span, "in CTL")?;
                }
            }
        }
        let compiled = builder.finish(root, &expr.span)?;
        // Such a formula can also pick among next states.
        if let (Kind::Ctl, false, [only]) = (kind, expr.has_temporal, &compiled.conditions[..]) {
            self.terms.shift(only.predicate);
        }
        Ok(compiled)
    }
}

impl Builder<'_> {
    fn finish(self, root: Id, span: &Span) -> Result<Compiled> {
        let formula = self.table.formula(root);
        if formula.size() > limits::FORMULA_SIZE as u64 {
            let limit = limits::FORMULA_SIZE;
            return error(span, format!("Written out, this formula has over {limit} symbols."));
        }
        Ok(Compiled { formula, conditions: self.conditions })
    }

    fn atom(&mut self, expr: &Expr) -> Result<Id> {
        let name =
            operand(expr, Level::Comparison, &|name| self.compiler.qualified(name, self.scope));
        let term = self.compiler.scalar_of(expr, self.scope, Type::Boolean)?;
        let id = self.table.expression(&name);
        self.compiler.atoms.insert(name, term);
        Ok(id)
    }

    /// `AG root`. An invariant of steps is one atom, which holds wherever no step is possible.
    fn invariant(&mut self, mut root: Id, expr: &Expr) -> Result<Id> {
        if self
            .conditions
            .iter()
            .any(|part| self.compiler.terms.has(part.predicate, effect::READS_STEP))
        {
            root = self.atom(expr)?;
        }
        Ok(self.quantified(Some(Quantifier::All), Node::Unary(Unary::Globally, root)))
    }

    fn build(&mut self, expr: &Expr) -> Result<Id> {
        let is_connective = matches!(expr.op, Op::Infix(infix) if infix.is_connective());
        let is_operator = is_connective || matches!(expr.op, Op::Not | Op::Temporal(_));
        if expr.has_temporal && is_operator {
            return self.operator(expr, Self::build);
        }
        let term = self.compiler.scalar_of(expr, self.scope, Type::Boolean)?;
        self.conditions.push(Condition { predicate: term, span: expr.span.clone() });
        self.propositional(expr)
    }

    /// For an expression whose types have been checked.
    fn propositional(&mut self, expr: &Expr) -> Result<Id> {
        self.operator(expr, Self::propositional)
    }

    fn operator(&mut self, expr: &Expr, build: Build<Self>) -> Result<Id> {
        let node = match &expr.op {
            Op::Boolean(true) => Node::True,
            Op::Boolean(false) => Node::False,
            Op::Not => Node::Not(build(self, &expr.operands[0])?),
            Op::Infix(infix) if infix.is_connective() => {
                return self.connective(*infix, expr, build);
            }
            Op::Temporal(temporal) => return self.temporal(temporal, expr),
            _ => return self.atom(expr),
        };
        Ok(self.table.add(node))
    }

    fn connective(&mut self, infix: Infix, expr: &Expr, build: Build<Self>) -> Result<Id> {
        // A chain groups to the left, so its start may be one part without a temporal operator.
        let count =
            expr.operands.iter().position(|operand| operand.has_temporal).unwrap_or(0).max(1);
        let (start, rest) = expr.operands.split_at(count);
        let span = start[0].span.start..start[count - 1].span.end;
        let joined = || Expr { operands: start.into(), span, has_temporal: false, ..expr.clone() };
        let mut left = if count == 1 { build(self, &start[0])? } else { build(self, &joined())? };
        for right in rest {
            let right = build(self, right)?;
            let node = match infix {
                Infix::And => Node::And(left, right),
                Infix::Or => Node::Or(left, right),
                Infix::Implies => Node::Implies(left, right),
                Infix::Xor => Node::Not(self.table.add(Node::Iff(left, right))),
                _ => Node::Iff(left, right),
            };
            left = self.table.add(node);
        }
        Ok(left)
    }

    fn quantified(&mut self, quantifier: Option<Quantifier>, node: Node) -> Id {
        let path = self.table.add(node);
        quantifier.map_or(path, |quantifier| self.table.add(Node::Quantified(quantifier, path)))
    }

    fn temporal(&mut self, temporal: &Temporal, expr: &Expr) -> Result<Id> {
        let first = self.build(&expr.operands[0])?;
        let (node, meanwhile, goal) = match temporal.modality {
            Modality::Absent => {
                return Ok(self.quantified(temporal.quantifier, self.table.node(first)));
            }
            Modality::Unary(unary) => (Node::Unary(unary, first), None, first),
            Modality::Binary(binary) => {
                let second = self.build(&expr.operands[1])?;
                (Node::Binary(binary, first, second), Some(first), second)
            }
        };
        let Some((from, to)) = temporal.bounds else {
            return Ok(self.quantified(temporal.quantifier, node));
        };
        let Some(left) = self.levels.checked_sub(to) else {
            let limit = limits::NESTING / 2;
            return error(
                &temporal.span,
                format!("The bounds of a formula may add up to {limit}."),
            );
        };
        self.levels = left;
        let (step, is_universal) = match node {
            Node::Unary(Unary::Globally, _) => (Unary::Next, true),
            Node::Unary(Unary::Historically, _) => (Unary::WeakPreviously, true),
            Node::Unary(Unary::Once, _) | Node::Binary(Binary::Since, ..) => {
                (Unary::Previously, false)
            }
            _ => (Unary::Next, false),
        };
        // `rest` says what must hold from one step on, and is built from the last step back.
        let mut rest = goal;
        for at in (0..to).rev() {
            rest = self.quantified(temporal.quantifier, Node::Unary(step, rest));
            rest = meanwhile.map_or(rest, |held| self.table.add(Node::And(held, rest)));
            if at >= from {
                let join = if is_universal { Node::And } else { Node::Or };
                rest = self.table.add(join(goal, rest));
            }
        }
        Ok(rest)
    }
}
