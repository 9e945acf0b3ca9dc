//! A formula's negation, as one would write it on the board.

use unfold::internal::logic::{Binary, Formula, Id, Node};

/// The negation of an LTL formula, moved inwards as far as the atoms.
pub fn inwards(formula: &Formula) -> Formula {
    let mut table = formula.table().clone();
    // For each subformula, its negation.
    let mut negations: Vec<Id> = Vec::new();
    for (id, node) in formula.table().iter() {
        let not = |operand: Id| negations[operand.index()];
        let negated = match node {
            Node::True => Node::False,
            Node::False => Node::True,
            Node::Atom(_) | Node::Quantified(..) => Node::Not(id),
            Node::Not(a) => table.node(a),
            Node::And(a, b) => Node::Or(not(a), not(b)),
            Node::Or(a, b) => Node::And(not(a), not(b)),
            Node::Implies(a, b) => Node::And(a, not(b)),
            Node::Iff(a, b) => Node::Iff(a, not(b)),
            Node::Unary(operator, a) => Node::Unary(operator.dual(), not(a)),
            Node::Binary(operator, a, b) => match operator.dual() {
                Some(dual) => Node::Binary(dual, not(a), not(b)),
                // a W b fails just if a position with neither comes before any with b.
                None => Node::Binary(Binary::Until, not(b), table.add(Node::And(not(a), not(b)))),
            },
        };
        negations.push(table.add(negated));
    }
    table.formula(negations[formula.root().index()])
}
