//! Moving the quantifiers of CTL* inwards, which makes CTL of many an LTL formula: `G (p → F q)`
//! becomes `AG (p → AF q)`.
//!
//! The laws are `A (φ ∧ ψ) ≡ A φ ∧ A ψ`, `A (s ∨ ψ) ≡ s ∨ A ψ` for a state formula s,
//! `A X ψ ≡ AX A ψ`, `A G ψ ≡ AG A ψ` and `A (s R ψ) ≡ A[s R A ψ]`, with their duals. They hold where
//! there are no dead ends.

use unfold_logic::{Binary, Formula, Id, Logic, Node, Quantifier, Subformulas, Unary};

/// An equivalent formula of CTL, if the laws lead to one.
pub fn quantifiers_moved_in(formula: &Formula) -> Option<Formula> {
    let formula = formula.as_state_formula();
    let (source, is_state) = (formula.table(), formula.table().state_formulas());
    let mut table = Subformulas::default();
    // For each subformula ψ: `A ψ` and `E ψ` in CTL, where they are known.
    let mut images: Vec<[Option<Id>; 2]> = Vec::new();
    for (id, node) in source.iter() {
        let mut image = |q: Quantifier| {
            let under =
                |q: Quantifier, a: Id| images[a.index()][usize::from(q == Quantifier::Exists)];
            let (is_all, is_state) = (q == Quantifier::All, |a: Id| is_state[a.index()]);
            let moved = match node {
                _ if node.is_past() => return None,
                Node::Atom(symbol) => return Some(table.atom_like(source, source.name(symbol))),
                Node::Quantified(own, path) => return under(own, path),
                Node::True | Node::False => node,
                Node::Not(a) => Node::Not(under(q.dual(), a)?),
                Node::And(a, b) if is_all || is_state(a) || is_state(b) => {
                    Node::And(under(q, a)?, under(q, b)?)
                }
                Node::Or(a, b) if !is_all || is_state(a) || is_state(b) => {
                    Node::Or(under(q, a)?, under(q, b)?)
                }
                Node::Implies(a, b) if !is_all || is_state(a) || is_state(b) => {
                    Node::Implies(under(q.dual(), a)?, under(q, b)?)
                }
                Node::Iff(a, b) if is_state(id) => Node::Iff(under(q, a)?, under(q, b)?),
                Node::Unary(operator, a)
                    if is_state(a)
                        || operator != if is_all { Unary::Finally } else { Unary::Globally } =>
                {
                    Node::Unary(operator, under(q, a)?)
                }
                Node::Binary(operator, a, b)
                    if is_state(a)
                        && (is_state(b)
                            || operator
                                == if is_all { Binary::Release } else { Binary::Until }) =>
                {
                    Node::Binary(operator, under(q, a)?, under(q, b)?)
                }
                _ => return None,
            };
            let moved = table.add(moved);
            Some(if node.is_temporal() { table.add(Node::Quantified(q, moved)) } else { moved })
        };
        let pair = [image(Quantifier::All), image(Quantifier::Exists)];
        images.push(pair);
    }
    let result = table.formula(images[formula.root().index()][0]?);
    matches!(result.logic(), Logic::Propositional | Logic::Ctl).then_some(result)
}
