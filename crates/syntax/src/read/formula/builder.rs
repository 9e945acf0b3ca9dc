//! Building a formula within the limits, and within one logic.

use super::errors;
use crate::{Diagnostic, Span, limits};
use unfold_logic::{Formula, Id, Node, Operator, Quantifier, Subformulas};

pub(super) type Result<T> = std::result::Result<T, Diagnostic>;

/// A subformula that has been read.
#[derive(Clone, Copy)]
pub(super) struct Operand {
    pub id: Id,
    /// As [`limits::NESTING`] counts it.
    depth: usize,
    /// Its atoms and operators when it is written out. An expansion repeats its operands.
    size: usize,
    /// Whether it has a temporal operator outside every quantifier.
    pub is_path: bool,
    /// If its outermost operator is temporal, that operator's index in [`Builder::unquantified`].
    temporal: Option<usize>,
}

/// A temporal operator where it is written.
struct Temporal {
    span: Span,
    operator: Operator,
}

#[derive(Default)]
pub(super) struct Builder<'a> {
    text: &'a str,
    table: Subformulas,
    size: usize,
    /// The temporal operators so far; `None` once one has got its quantifier.
    unquantified: Vec<Option<Temporal>>,
    has_quantifier: bool,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// The formula, unless it mixes CTL and LTL.
    pub fn finish(self, root: Id) -> Result<Formula> {
        match self.unquantified.into_iter().flatten().min_by_key(|it| it.span.start) {
            Some(Temporal { span, operator }) if self.has_quantifier => {
                Err(errors::mixed(self.text, span, operator))
            }
            _ => Ok(self.table.formula(root)),
        }
    }

    pub fn atom(&mut self, name: &str, span: Span) -> Result<Operand> {
        let id = self.table.atom(name);
        self.add(self.table.node(id), &[], 0, span)
    }

    /// The operator written at `span`, on as many operands as it takes.
    pub fn apply(
        &mut self,
        operator: Operator,
        operands: &[Operand],
        span: Span,
    ) -> Result<Operand> {
        let (node, depth) = match (operator, operands) {
            (Operator::Quantifier(quantifier), &[path]) => {
                return self.quantify(quantifier, path, span);
            }
            (_, &[a, b]) => {
                let is_chain =
                    operator.groups_left() && self.table.node(a.id).operator() == Some(operator);
                let depth = (a.depth + usize::from(!is_chain)).max(b.depth + 1);
                (Node::new(operator, &[a.id, b.id]), depth)
            }
            (_, &[a]) => (Node::new(operator, &[a.id]), a.depth + 1),
            _ => (Node::new(operator, &[]), 0),
        };
        self.add(node, operands, depth, span)
    }

    /// For the limits, a quantifier and its temporal operator count as one.
    fn quantify(&mut self, quantifier: Quantifier, path: Operand, span: Span) -> Result<Operand> {
        match path.temporal.and_then(|index| self.unquantified[index].take()) {
            None => Err(errors::lone_quantifier(quantifier, span)),
            Some(Temporal { span, operator }) if operator.is_past() => {
                Err(errors::mixed(self.text, span, operator))
            }
            Some(_) => {
                self.has_quantifier = true;
                let id = self.table.add(Node::Quantified(quantifier, path.id));
                Ok(Operand { id, is_path: false, temporal: None, ..path })
            }
        }
    }

    fn add(
        &mut self,
        node: Node,
        operands: &[Operand],
        depth: usize,
        span: Span,
    ) -> Result<Operand> {
        self.size += 1;
        let size = 1 + operands.iter().map(|operand| operand.size).sum::<usize>();
        if depth > limits::NESTING {
            return Err(errors::too_deep(span));
        } else if self.size.max(size) > limits::FORMULA_SIZE {
            return Err(errors::too_large(span));
        }
        let temporal = node.operator().filter(|_| node.is_temporal()).map(|operator| {
            self.unquantified.push(Some(Temporal { span, operator }));
            self.unquantified.len() - 1
        });
        let is_path = temporal.is_some() || operands.iter().any(|operand| operand.is_path);
        Ok(Operand { id: self.table.add(node), depth, size, is_path, temporal })
    }
}
