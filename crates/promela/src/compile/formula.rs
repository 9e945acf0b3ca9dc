//! Formulas. An atom is a largest part without a connective or a temporal operator, or all of a macro.

use super::Compiler;
use crate::Result;
use crate::ast::{self, Connective, Op};
use crate::code::{Expr, Operator};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use std::sync::Arc;
use unfold_logic::{Formula, Id, Node, Subformulas};

/// The atoms of all formulas so far, by their names. Each has its text with macros expanded.
pub type Atoms = IndexMap<String, (String, Arc<Expr>), FxBuildHasher>;

impl Compiler<'_> {
    pub fn formula(&mut self, expr: &ast::Expr, atoms: &mut Atoms) -> Result<Formula> {
        let mut table = Subformulas::default();
        let root = self.subformula(expr, &mut table, atoms)?;
        Ok(table.formula(root))
    }

    fn atom(
        &mut self,
        expr: &ast::Expr,
        at: &ast::Place,
        table: &mut Subformulas,
        atoms: &mut Atoms,
    ) -> Result<Id> {
        let (value, expanded, mut name) =
            (self.value(expr)?, self.source.expanded(at), self.source.quoted(at));
        if let Expr::Constant(value) = value {
            return Ok(table.add(if value != 0 { Node::True } else { Node::False }));
        } else if atoms.get(&name).is_some_and(|known| known.0 != expanded) {
            // The macro has had another meaning.
            name.clone_from(&expanded);
        }
        let id = table.expression(&name);
        atoms.entry(name).or_insert((expanded, value.into()));
        Ok(id)
    }

    fn subformula(
        &mut self,
        expr: &ast::Expr,
        table: &mut Subformulas,
        atoms: &mut Atoms,
    ) -> Result<Id> {
        if !expr.has_temporal
            && let Some(at) =
                [&expr.at, &expr.outer].into_iter().find(|at| self.source.is_macro(at))
        {
            return self.atom(expr, at, table, atoms);
        }
        let op = match expr.op {
            Op::Arithmetic(Operator::BitAnd) if expr.has_temporal => {
                &Op::Connective(Connective::And)
            }
            Op::Arithmetic(Operator::BitOr) if expr.has_temporal => &Op::Connective(Connective::Or),
            Op::Not | Op::Connective(_) | Op::Unary(_) | Op::Binary(_) | Op::Quantified(_) => {
                &expr.op
            }
            _ => return self.atom(expr, &expr.at, table, atoms),
        };
        let mut id = self.subformula(&expr.operands[0], table, atoms)?;
        for operand in &expr.operands[1..] {
            let next = self.subformula(operand, table, atoms)?;
            id = table.add(match op {
                Op::Connective(Connective::And) => Node::And(id, next),
                Op::Connective(Connective::Or) => Node::Or(id, next),
                Op::Connective(Connective::Implies) => Node::Implies(id, next),
                Op::Binary(operator) => Node::Binary(*operator, id, next),
                _ => Node::Iff(id, next),
            });
        }
        Ok(match op {
            Op::Not => table.add(Node::Not(id)),
            Op::Unary(operator) => table.add(Node::Unary(*operator, id)),
            Op::Quantified(quantifier) => table.add(Node::Quantified(*quantifier, id)),
            _ => id,
        })
    }
}
