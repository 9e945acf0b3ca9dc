//! Formulas of CTL* that one path can satisfy if any model can, such as `A F G p ∧ ¬A G F p`.
//!
//! Take a conjunction of formulas `A φ` and at most one `E ψ`, where φ and ψ are LTL. In a model of it,
//! the path that satisfies ψ satisfies every φ too. And a word that satisfies them all is a model with
//! one path.

use unfold_logic::{Formula, Logic, Node, Quantifier};

/// The formula of LTL that has a word exactly if the state formula has a model, if it has that shape.
pub fn on_one_path(formula: &Formula) -> Option<Formula> {
    let (source, mut table) = (formula.table(), formula.table().clone());
    let (mut whole, mut has_path) = (table.add(Node::True), false);
    // Each conjunct, with the value that it must have.
    let (mut conjuncts, mut seen) = (vec![(formula.root(), true)], vec![[false; 2]; source.len()]);
    while let Some((id, value)) = conjuncts.pop() {
        if std::mem::replace(&mut seen[id.index()][usize::from(value)], true) {
            continue;
        }
        let path = match (source.node(id), value) {
            (Node::Not(a), _) => {
                conjuncts.push((a, !value));
                continue;
            }
            (Node::And(a, b), true) | (Node::Or(a, b), false) => {
                conjuncts.extend([(a, value), (b, value)]);
                continue;
            }
            (Node::Implies(a, b), false) => {
                conjuncts.extend([(a, true), (b, false)]);
                continue;
            }
            (Node::Quantified(quantifier, path), _) => {
                let needs_path = (quantifier == Quantifier::Exists) == value;
                if needs_path && std::mem::replace(&mut has_path, true) {
                    return None;
                }
                path
            }
            _ => id,
        };
        let conjunct = if value { path } else { table.add(Node::Not(path)) };
        whole = table.add(Node::And(whole, conjunct));
    }
    let result = table.formula(whole);
    matches!(result.logic(), Logic::Propositional | Logic::Ltl).then_some(result)
}
