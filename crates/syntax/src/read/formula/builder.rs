//! Building a formula within the limits.

use super::quantifiers::{Quantifiers, Temporal};
use super::{Warnings, errors};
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
    /// If its outermost operator is temporal, that operator's index in [`Quantifiers::temporals`].
    temporal: Option<usize>,
}

#[derive(Default)]
pub(super) struct Builder<'a> {
    text: &'a str,
    table: Subformulas,
    size: usize,
    quantifiers: Quantifiers,
}

impl<'a> Builder<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, ..Self::default() }
    }

    /// The formula, unless it has a past operator where CTL* has none.
    pub fn finish(self, root: Id, warnings: &mut Warnings) -> Result<Formula> {
        self.quantifiers.check(self.text, &self.table, root, warnings)?;
        Ok(self.table.formula(root))
    }

    /// Notes where `operand` stands with its own operands.
    pub fn locate(&mut self, operand: Operand, whole: Span) {
        if let Some(index) = operand.temporal {
            self.quantifiers.temporals[index].whole = whole;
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
        let id = self.table.add(Node::Quantified(quantifier, path.id));
        self.quantifiers.add(quantifier, span.clone(), path.temporal, path.is_path);
        let operand = match path.temporal.is_some() {
            true => Operand { id, ..path },
            false => self.add(self.table.node(id), &[path], path.depth + 1, span)?,
        };
        Ok(Operand { is_path: false, temporal: None, ..operand })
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
        let id = self.table.add(node);
        let temporal = node.operator().filter(|_| node.is_temporal()).map(|operator| {
            let temporals = &mut self.quantifiers.temporals;
            let mut temporal = Temporal::new(id, operator, span);
            temporal.precedes_operator = matches!(operands, [Operand { temporal: Some(_), .. }]);
            temporals.push(temporal);
            temporals.len() - 1
        });
        let is_path = temporal.is_some() || operands.iter().any(|operand| operand.is_path);
        Ok(Operand { id, depth, size, is_path, temporal })
    }
}
