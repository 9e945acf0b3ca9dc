//! Formulas as CTL has them, where a quantifier and its temporal operator are one operator.

use crate::{Binary, Id, Node, Quantifier, Subformulas, Symbol, Unary};

/// The outermost operator of a CTL formula. Its operands are state formulas.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ctl {
    /// `⊤`
    True,
    /// `⊥`
    False,
    /// `p`
    Atom(Symbol),
    /// `¬φ`
    Not(Id),
    /// `φ ∧ ψ`
    And(Id, Id),
    /// `φ ∨ ψ`
    Or(Id, Id),
    /// `φ → ψ`
    Implies(Id, Id),
    /// `φ ↔ ψ`
    Iff(Id, Id),
    /// `AX φ`, `EX φ`
    Next(Quantifier, Id),
    /// `AF φ`, `EF φ`
    Finally(Quantifier, Id),
    /// `AG φ`, `EG φ`
    Globally(Quantifier, Id),
    /// `A[φ U ψ]`, `E[φ U ψ]`
    Until(Quantifier, Id, Id),
    /// `A[φ W ψ]`, `E[φ W ψ]`
    WeakUntil(Quantifier, Id, Id),
    /// `A[φ R ψ]`, `E[φ R ψ]`
    Release(Quantifier, Id, Id),
}

impl Ctl {
    /// The quantifier, if there is one, and the node under it.
    fn parts(self) -> (Option<Quantifier>, Node) {
        match self {
            Self::True => (None, Node::True),
            Self::False => (None, Node::False),
            Self::Atom(symbol) => (None, Node::Atom(symbol)),
            Self::Not(a) => (None, Node::Not(a)),
            Self::And(a, b) => (None, Node::And(a, b)),
            Self::Or(a, b) => (None, Node::Or(a, b)),
            Self::Implies(a, b) => (None, Node::Implies(a, b)),
            Self::Iff(a, b) => (None, Node::Iff(a, b)),
            Self::Next(q, a) => (Some(q), Node::Unary(Unary::Next, a)),
            Self::Finally(q, a) => (Some(q), Node::Unary(Unary::Finally, a)),
            Self::Globally(q, a) => (Some(q), Node::Unary(Unary::Globally, a)),
            Self::Until(q, a, b) => (Some(q), Node::Binary(Binary::Until, a, b)),
            Self::WeakUntil(q, a, b) => (Some(q), Node::Binary(Binary::WeakUntil, a, b)),
            Self::Release(q, a, b) => (Some(q), Node::Binary(Binary::Release, a, b)),
        }
    }

    /// `None` unless the operator is temporal.
    pub fn quantifier(self) -> Option<Quantifier> {
        self.parts().0
    }

    /// The operands, left to right.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> {
        self.parts().1.operands()
    }
}

impl Subformulas {
    /// The outermost operator of a subformula, if it is one of CTL's. A temporal operator without
    /// its quantifier is not, nor is a quantifier before anything but a future operator.
    pub fn ctl(&self, id: Id) -> Option<Ctl> {
        Some(match self.node(id) {
            Node::True => Ctl::True,
            Node::False => Ctl::False,
            Node::Atom(symbol) => Ctl::Atom(symbol),
            Node::Not(a) => Ctl::Not(a),
            Node::And(a, b) => Ctl::And(a, b),
            Node::Or(a, b) => Ctl::Or(a, b),
            Node::Implies(a, b) => Ctl::Implies(a, b),
            Node::Iff(a, b) => Ctl::Iff(a, b),
            Node::Quantified(quantifier, path) => return quantified(quantifier, self.node(path)),
            Node::Unary(..) | Node::Binary(..) => return None,
        })
    }

    /// The id of `ctl`, whose operands must be in this table.
    pub fn add_ctl(&mut self, ctl: Ctl) -> Id {
        let (quantifier, node) = ctl.parts();
        let id = self.add(node);
        quantifier.map_or(id, |quantifier| self.add(Node::Quantified(quantifier, id)))
    }

    /// The subformulas that [`Subformulas::ctl`] knows, operands first. For a CTL formula these
    /// are its state formulas: the `G p` inside `AG p` is passed over.
    pub fn ctl_subformulas(&self) -> impl DoubleEndedIterator<Item = (Id, Ctl)> {
        self.iter().filter_map(|(id, _)| Some((id, self.ctl(id)?)))
    }

    /// Whether `root` is built with CTL's operators alone.
    pub(crate) fn is_ctl(&self, root: Id) -> bool {
        let mut is_ctl = vec![false; self.len()];
        for (id, ctl) in self.ctl_subformulas() {
            is_ctl[id.index()] = ctl.operands().all(|operand| is_ctl[operand.index()]);
        }
        is_ctl[root.index()]
    }
}

fn quantified(q: Quantifier, path: Node) -> Option<Ctl> {
    if let Node::Unary(operator, a) = path {
        match operator {
            Unary::Next => Some(Ctl::Next(q, a)),
            Unary::Finally => Some(Ctl::Finally(q, a)),
            Unary::Globally => Some(Ctl::Globally(q, a)),
            Unary::Previously | Unary::WeakPreviously | Unary::Once | Unary::Historically => None,
        }
    } else if let Node::Binary(operator, a, b) = path {
        match operator {
            Binary::Until => Some(Ctl::Until(q, a, b)),
            Binary::WeakUntil => Some(Ctl::WeakUntil(q, a, b)),
            Binary::Release => Some(Ctl::Release(q, a, b)),
            Binary::Since | Binary::Trigger => None,
        }
    } else {
        None
    }
}
