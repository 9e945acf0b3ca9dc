//! Building a formula within the limits, and within one logic.

use super::operator::{Infix, Prefix};
use super::slips;
use crate::{Diagnostic, Formula, Id, Node, Quantifier, Span, Subformulas, limits};

pub(super) type Step<T> = Result<T, Diagnostic>;

#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub id: Id,
    depth: usize,
    /// The index in [`Builder::bare`] of its outermost operator.
    bare: Option<usize>,
}

#[derive(Default)]
pub(super) struct Builder<'a> {
    text: &'a str,
    pub table: Subformulas,
    size: usize,
    /// The temporal operators and whether they are past; `None` once a quantifier has claimed one.
    bare: Vec<Option<(Span, bool)>>,
    is_ctl: bool,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    pub fn finish(self, root: Id) -> Step<Formula> {
        match self.bare.into_iter().flatten().min_by_key(|(span, _)| span.start) {
            Some((span, is_past)) if self.is_ctl => Err(slips::mixed(self.text, span, is_past)),
            _ => Ok(self.table.formula(root)),
        }
    }

    pub fn apply_prefix(&mut self, prefix: Prefix, operand: Operand, span: Span) -> Step<Operand> {
        let node = match prefix {
            Prefix::Not => Node::Not(operand.id),
            Prefix::Temporal(quantifier, op) => Node::Unary(quantifier, op, operand.id),
            Prefix::Quantifier(quantifier) => return self.quantify(quantifier, operand, span),
        };
        self.add(node, operand.depth + 1, span)
    }

    pub fn apply_infix(
        &mut self,
        a: Operand,
        infix: Infix,
        b: Operand,
        span: Span,
    ) -> Step<Operand> {
        let node = infix.node(a.id, b.id);
        let is_chain = infix.groups_left()
            && std::mem::discriminant(&self.table.node(a.id)) == std::mem::discriminant(&node);
        self.add(node, (a.depth + usize::from(!is_chain)).max(b.depth + 1), span)
    }

    fn quantify(&mut self, quantifier: Quantifier, operand: Operand, span: Span) -> Step<Operand> {
        let node =
            match (operand.bare.and_then(|at| self.bare[at].take()), self.table.node(operand.id)) {
                (Some((operator, true)), _) => return Err(slips::mixed(self.text, operator, true)),
                (Some(_), Node::Unary(_, op, a)) => Node::Unary(Some(quantifier), op, a),
                (Some(_), Node::Binary(_, op, a, b)) => Node::Binary(Some(quantifier), op, a, b),
                _ => return Err(slips::lone_quantifier(quantifier, span)),
            };
        self.size -= 1;
        self.add(node, operand.depth, span)
    }

    pub fn add(&mut self, node: Node, depth: usize, span: Span) -> Step<Operand> {
        self.size += 1;
        if depth > limits::NESTING {
            return Err(slips::too_deep(span));
        } else if self.size > limits::FORMULA_SIZE {
            return Err(slips::too_large(span));
        }
        let is_past = match node {
            Node::Unary(None, op, _) => Some(op.is_past()),
            Node::Binary(None, op, ..) => Some(op.is_past()),
            _ => None,
        };
        self.is_ctl |= matches!(node, Node::Unary(Some(_), ..) | Node::Binary(Some(_), ..));
        let bare = is_past.map(|_| self.bare.len());
        self.bare.extend(is_past.map(|is_past| Some((span, is_past))));
        Ok(Operand { id: self.table.add(node), depth, bare })
    }
}
