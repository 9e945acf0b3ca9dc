//! Negation normal form: what the rules work on.

use unfold_syntax::{Binary, Formula, Id, Node, Subformulas, Unary};

/// A CTL formula and its dual, with negation at the atoms and without `→`, `↔` and `W`.
#[derive(Clone, Debug)]
pub struct NormalForm {
    table: Subformulas,
    duals: Vec<Id>,
    /// The normal form of each subformula as it was written.
    images: Vec<Id>,
    root: Id,
}

impl NormalForm {
    /// `None` unless every temporal operator is one of CTL's.
    pub fn new(formula: &Formula) -> Option<Self> {
        let (table, root) = (Subformulas::default(), formula.root());
        let mut form = Self { table, duals: Vec::new(), images: Vec::new(), root };
        for (_, node) in formula.table().iter() {
            let image = match node.map(|operand| form.image(operand)) {
                Node::Atom(symbol) => {
                    let atom = form.table.atom(formula.table().name(symbol));
                    form.pair(atom, Node::Not(atom))
                }
                Node::Not(a) => form.dual(a),
                Node::Implies(a, b) => form.add(Node::Or(form.dual(a), b))?,
                Node::Iff(a, b) => {
                    let forth = form.add(Node::Or(form.dual(a), b))?;
                    let back = form.add(Node::Or(form.dual(b), a))?;
                    form.add(Node::And(forth, back))?
                }
                Node::Binary(q, Binary::WeakUntil, a, b) => {
                    let either = form.add(Node::Or(a, b))?;
                    form.add(Node::Binary(q, Binary::Release, b, either))?
                }
                node => form.add(node)?,
            };
            form.images.push(image);
        }
        form.root = form.image(root);
        Some(form)
    }

    fn add(&mut self, node: Node) -> Option<Id> {
        let dual = match node.map(|operand| self.dual(operand)) {
            Node::True => Node::False,
            Node::False => Node::True,
            Node::And(a, b) => Node::Or(a, b),
            Node::Or(a, b) => Node::And(a, b),
            Node::Unary(Some(q), op, a) => {
                let op = match op {
                    Unary::Next => Unary::Next,
                    Unary::Finally => Unary::Globally,
                    Unary::Globally => Unary::Finally,
                    _ => return None,
                };
                Node::Unary(Some(q.dual()), op, a)
            }
            Node::Binary(Some(q), op, a, b) => {
                let op = match op {
                    Binary::Until => Binary::Release,
                    Binary::Release => Binary::Until,
                    _ => return None,
                };
                Node::Binary(Some(q.dual()), op, a, b)
            }
            _ => return None,
        };
        let id = self.table.add(node);
        Some(self.pair(id, dual))
    }

    fn pair(&mut self, id: Id, dual: Node) -> Id {
        let dual = self.table.add(dual);
        // Duals enter the table together, so either both are new or neither is.
        if id.index() == self.duals.len() {
            self.duals.extend([dual, id]);
        }
        id
    }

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

    /// The normal form of a subformula of the formula as it was written.
    pub fn image(&self, written: Id) -> Id {
        self.images[written.index()]
    }
}
