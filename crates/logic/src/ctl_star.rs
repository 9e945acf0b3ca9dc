//! Formulas as CTL* has them. A *state formula* has no temporal operator outside every quantifier,
//! so a state alone decides it. Any other is a *path formula*.

use crate::{Formula, Id, Node, Quantifier, Subformulas};
use rustc_hash::FxHashMap;

impl Subformulas {
    /// For each subformula, whether it is a state formula.
    pub fn state_formulas(&self) -> Vec<bool> {
        let mut is_state: Vec<bool> = Vec::with_capacity(self.len());
        for (_, node) in self.iter() {
            let is_connective = !node.is_temporal() && node.operands().all(|a| is_state[a.index()]);
            is_state.push(is_connective || matches!(node, Node::Quantified(..)));
        }
        is_state
    }

    /// `root` with an atom in place of each largest subformula that passes `test`; and for each of its atoms,
    /// the subformula that it stands for. Every atom must pass.
    pub fn with_atoms_for(&self, root: Id, test: impl Fn(Id) -> bool) -> (Formula, Vec<Id>) {
        let (mut table, mut images) = (Self::default(), FxHashMap::<Id, Id>::default());
        let (mut stack, mut parts) = (vec![root], Vec::new());
        while let Some(id) = stack.pop() {
            let node = self.node(id);
            let image = if images.contains_key(&id) {
                continue;
            } else if test(id) {
                parts.push(id);
                table.atom(&parts.len().to_string())
            } else if let Some(operand) = node.operands().find(|id| !images.contains_key(id)) {
                stack.extend([id, operand]);
                continue;
            } else {
                table.add(node.map(|operand| images[&operand]))
            };
            images.insert(id, image);
        }
        // It goes from left to right, as a formula's own table does, so the atoms keep their order.
        (table.formula(images[&root]), parts)
    }

    /// A past operator in `root` that stands under a quantifier together with another quantifier.
    /// Such a formula has no agreed meaning: the past may or may not reach back beyond the inner one.
    pub fn nested_past(&self, root: Id) -> Option<Id> {
        #[derive(Clone, Copy, Default)]
        struct Within {
            past: Option<Id>,
            has_quantifier: bool,
            nested_past: Option<Id>,
        }
        let quantified = |inner: Within| Within {
            has_quantifier: true,
            nested_past: inner.past.filter(|_| inner.has_quantifier),
            ..inner
        };
        let mut within: Vec<Within> = Vec::with_capacity(self.len());
        for (id, node) in self.iter() {
            let own = Within { past: node.is_past().then_some(id), ..Within::default() };
            let all = node.operands().map(|a| within[a.index()]).fold(own, |all, one| Within {
                past: all.past.or(one.past),
                has_quantifier: all.has_quantifier || one.has_quantifier,
                nested_past: all.nested_past.or(one.nested_past),
            });
            within.push(if let Node::Quantified(..) = node { quantified(all) } else { all });
        }
        let whole = within[root.index()];
        if self.state_formulas()[root.index()] { whole } else { quantified(whole) }.nested_past
    }
}

// The crate `unfold` exports this type. What is hidden here is not part of its stable API.
impl Formula {
    /// The state formula that it stands for: a path formula on its own is under an `A`. Its
    /// subformulas keep their ids.
    #[doc(hidden)]
    #[must_use]
    pub fn as_state_formula(&self) -> Self {
        if self.table().state_formulas()[self.root().index()] {
            return self.clone();
        }
        self.under(|path| Node::Quantified(Quantifier::All, path))
    }

    /// The formula with one more operator on top.
    #[doc(hidden)]
    #[must_use]
    pub fn under(&self, operator: fn(Id) -> Node) -> Self {
        let mut table = self.table().clone();
        let root = table.add(operator(self.root()));
        table.formula(root)
    }

    /// The formula and `other`, joined by an operator.
    #[doc(hidden)]
    #[must_use]
    pub fn joined(&self, operator: fn(Id, Id) -> Node, other: &Self) -> Self {
        let mut table = self.table().clone();
        let other = table.import(other.table(), other.root());
        let root = table.add(operator(self.root(), other));
        table.formula(root)
    }
}
