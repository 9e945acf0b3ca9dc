//! Hiding the parts of a formula that have nothing to do with its past.
//!
//! Initial equivalence survives putting a formula in place of an atom. So a subformula without past
//! can stand aside as an atom, and come back into the result. That keeps the alphabet small, and it
//! makes a safety property of `G (p ∧ O q → F r)`.

use rustc_hash::FxHashMap;
use unfold_logic::{Formula, Id, Node, Subformulas};

pub struct Abstraction {
    /// The formula, with new atoms.
    pub formula: Formula,
    original: Formula,
    /// What each new atom stands for. Its name is its index here.
    hidden: Vec<Id>,
}

/// The nodes that `root` reaches without going into one that `stops`, as a bit for each index.
pub fn cone(table: &Subformulas, root: Id, stops: &[bool]) -> Vec<bool> {
    let mut inside = vec![false; table.len()];
    inside[root.index()] = true;
    for (id, node) in table.iter().rev() {
        if inside[id.index()] && !stops[id.index()] {
            node.operands().for_each(|operand| inside[operand.index()] = true);
        }
    }
    inside
}

impl Abstraction {
    /// A *condition* is a largest subformula without past, less any negations on top. Each is hidden
    /// whole, unless it is a Boolean combination with another condition in it: `p → q` beside `Y p`
    /// is kept, so that the monitor knows how the two are related.
    pub fn new(original: &Formula) -> Self {
        let table = original.table();
        let has_past = table.containing(Node::is_past);
        // Conditions, and the negations on top of them.
        let mut is_exposed = vec![false; table.len()];
        for (id, node) in table.iter().rev() {
            if has_past[id.index()] || is_exposed[id.index()] && matches!(node, Node::Not(_)) {
                node.operands().for_each(|operand| is_exposed[operand.index()] = true);
            }
        }
        let mut is_hidden: Vec<bool> = Vec::new();
        for (id, node) in table.iter() {
            let is_private = |operand: Id| {
                let inner =
                    if let Node::Not(inner) = table.node(operand) { inner } else { operand };
                is_hidden[inner.index()] && !is_exposed[inner.index()]
            };
            is_hidden.push(match node {
                _ if has_past[id.index()] => false,
                Node::True | Node::False | Node::Not(_) => false,
                _ => node.is_temporal() || node.operands().all(is_private),
            });
        }

        let used = cone(table, original.root(), &is_hidden);
        let (mut copy, mut copies) = (Subformulas::default(), FxHashMap::default());
        let mut hidden = Vec::new();
        for (id, node) in table.iter().filter(|(id, _)| used[id.index()]) {
            let new = if is_hidden[id.index()] {
                hidden.push(id);
                copy.atom(&(hidden.len() - 1).to_string())
            } else {
                copy.add(node.map(|operand| copies[&operand]))
            };
            copies.insert(id, new);
        }
        Self { formula: copy.formula(copies[&original.root()]), original: original.clone(), hidden }
    }

    /// A formula over the new atoms, with what they stand for in their place.
    pub fn restored(&self, formula: &Formula) -> Formula {
        let mut table = self.original.table().clone();
        let mut copies: Vec<Id> = Vec::new();
        for (_, node) in formula.table().iter() {
            copies.push(match node {
                Node::Atom(symbol) => {
                    let index: usize =
                        formula.table().name(symbol).parse().expect("named in `new`");
                    self.hidden[index]
                }
                _ => table.add(node.map(|operand| copies[operand.index()])),
            });
        }
        table.formula(copies[formula.root().index()])
    }
}
