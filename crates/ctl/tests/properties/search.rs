//! The oracle: backtracking through the rules as they are written down. It shares no code with the
//! engine or the kernel, and reads connectives by their truth tables.

use unfold_logic::{Binary, Id, Model, Node, Quantifier, StateId, Subformulas, Unary};

pub fn provable(model: &Model, table: &Subformulas, s: StateId, u: &[StateId], id: Id) -> bool {
    let here = |a| provable(model, table, s, &[], a);
    let next = |q: Quantifier, u: &[StateId], a| {
        let mut proofs = model.successors(s).iter().map(|&t| provable(model, table, t, u, a));
        if q == Quantifier::All { proofs.all(|found| found) } else { proofs.any(|found| found) }
    };
    let again = |q| next(q, &[u, &[s]].concat(), id);
    let looped = u.contains(&s);
    match table.node(id) {
        Node::True => true,
        Node::False => false,
        Node::Atom(p) => model.labels(s).iter().any(|&atom| model.atom_name(atom) == table.name(p)),
        Node::Not(a) => !here(a),
        Node::And(a, b) => here(a) && here(b),
        Node::Or(a, b) => here(a) || here(b),
        Node::Implies(a, b) => !here(a) || here(b),
        Node::Iff(a, b) => here(a) == here(b),
        Node::Quantified(q, path) => match table.node(path) {
            Node::Unary(Unary::Next, a) => next(q, &[], a),
            Node::Unary(Unary::Globally, a) => looped || here(a) && again(q),
            Node::Unary(Unary::Finally, a) => !looped && (here(a) || again(q)),
            Node::Binary(Binary::Until, a, b) => !looped && (here(b) || here(a) && again(q)),
            Node::Binary(Binary::WeakUntil, a, b) => looped || here(b) || here(a) && again(q),
            Node::Binary(Binary::Release, a, b) => looped || here(b) && (here(a) || again(q)),
            node => panic!("{node:?} is not CTL"),
        },
        node => panic!("{node:?} is not CTL"),
    }
}
