//! Negation normal form: what the rules work on.

use unfold_logic::{Binary, Formula, Id, Logic, Node, Subformulas};

/// A CTL formula and its dual, with negation at the atoms and without `→`, `↔` and `W`.
///
/// The dual of a formula is the normal form of its negation. Every subformula enters the table
/// together with its dual, so negating costs nothing, and nested `↔` stays linear.
#[derive(Clone, Debug)]
pub struct NormalForm {
    table: Subformulas,
    duals: Vec<Id>,
    has_temporal: Vec<bool>,
    /// The normal form of each subformula as it was written.
    images: Vec<Id>,
    root: Id,
}

impl NormalForm {
    /// `None` unless every temporal operator is one of CTL's.
    pub fn new(formula: &Formula) -> Option<Self> {
        if !matches!(formula.logic(), Logic::Propositional | Logic::Ctl) {
            return None;
        }
        let (table, root) = (Subformulas::default(), formula.root());
        let mut form =
            Self { table, duals: Vec::new(), has_temporal: Vec::new(), images: Vec::new(), root };
        for (_, node) in formula.table().iter() {
            let image = form.add(node.map(|operand| form.image(operand)), formula.table());
            form.images.push(image);
        }
        form.root = form.image(root);
        Some(form)
    }

    /// The normal form of `node`, whose operands are in normal form. `names` has its atom.
    fn add(&mut self, node: Node, names: &Subformulas) -> Id {
        let dual = match node {
            Node::Atom(symbol) => {
                let atom = self.table.atom_like(names, names.name(symbol));
                return self.pair(atom, Node::Not(atom));
            }
            Node::Not(a) => return self.dual(a),
            Node::Implies(a, b) => return self.add(Node::Or(self.dual(a), b), names),
            Node::Iff(a, b) => {
                let forth = self.add(Node::Implies(a, b), names);
                let back = self.add(Node::Implies(b, a), names);
                return self.add(Node::And(forth, back), names);
            }
            Node::Binary(Binary::WeakUntil, a, b) => {
                let either = self.add(Node::Or(a, b), names);
                return self.add(Node::Binary(Binary::Release, b, either), names);
            }
            Node::True => Node::False,
            Node::False => Node::True,
            Node::And(a, b) => Node::Or(self.dual(a), self.dual(b)),
            Node::Or(a, b) => Node::And(self.dual(a), self.dual(b)),
            Node::Quantified(q, path) => Node::Quantified(q.dual(), self.dual(path)),
            Node::Unary(operator, a) => Node::Unary(operator.dual(), self.dual(a)),
            Node::Binary(operator, a, b) => {
                let operator =
                    operator.dual().expect("an operator without a dual is rewritten above");
                Node::Binary(operator, self.dual(a), self.dual(b))
            }
        };
        let id = self.table.add(node);
        self.pair(id, dual)
    }

    fn pair(&mut self, id: Id, dual: Node) -> Id {
        let dual = self.table.add(dual);
        // Duals enter the table together, so either both are new or neither is.
        if id.index() == self.duals.len() {
            self.duals.extend([dual, id]);
            let node = self.table.node(id);
            let is_temporal = node.is_temporal() || node.operands().any(|a| self.is_temporal(a));
            self.has_temporal.extend([is_temporal; 2]);
        }
        id
    }

    /// The subformulas of the normal form and of its dual.
    pub fn table(&self) -> &Subformulas {
        &self.table
    }

    /// What is proved to show that the formula holds, or that it fails.
    pub fn goal(&self, holds: bool) -> Id {
        if holds { self.root } else { self.dual(self.root) }
    }

    /// The normal form of the negation of `id`.
    pub fn dual(&self, id: Id) -> Id {
        self.duals[id.index()]
    }

    /// Whether a subformula has a temporal operator.
    pub fn is_temporal(&self, id: Id) -> bool {
        self.has_temporal[id.index()]
    }

    /// The normal form of a subformula of the formula as it was written.
    pub fn image(&self, written: Id) -> Id {
        self.images[written.index()]
    }
}
