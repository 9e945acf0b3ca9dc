//! A table of formulas that knows their written sizes, and joins them as a person would.

use unfold_logic::{Id, Node, Subformulas};

#[derive(Clone, Copy, PartialEq)]
pub enum Junction {
    And,
    Or,
}

impl Junction {
    /// The junction at the top of `node`, if it has one.
    pub fn of(node: Node) -> Option<Self> {
        match node {
            Node::And(..) => Some(Self::And),
            Node::Or(..) => Some(Self::Or),
            _ => None,
        }
    }

    pub fn node(self, left: Id, right: Id) -> Node {
        match self {
            Self::And => Node::And(left, right),
            Self::Or => Node::Or(left, right),
        }
    }
}

pub struct FormulaBuilder {
    pub table: Subformulas,
    /// Whether it writes guards: without `→`, and in the order of the atoms.
    pub for_guards: bool,
    sizes: Vec<u64>,
}

impl FormulaBuilder {
    pub fn new(table: &Subformulas) -> Self {
        Self { table: table.clone(), for_guards: false, sizes: Vec::new() }
    }

    pub fn size(&mut self, id: Id) -> u64 {
        while self.sizes.len() <= id.index() {
            let node = self.table.node(self.table.id(self.sizes.len()).expect("below `id`"));
            let sum = |sum: u64, id: Id| sum.saturating_add(self.sizes[id.index()]);
            self.sizes.push(node.operands().fold(1, sum));
        }
        self.sizes[id.index()]
    }

    /// The first of the smallest.
    pub fn smallest(&mut self, ids: impl IntoIterator<Item = Id>) -> Option<Id> {
        ids.into_iter().min_by_key(|&id| self.size(id))
    }

    pub fn not(&mut self, id: Id) -> Id {
        if let Node::Not(operand) = self.table.node(id) {
            operand
        } else {
            self.table.add(Node::Not(id))
        }
    }

    /// The members of `id` as a flat conjunction or disjunction.
    pub fn members(&self, junction: Junction, id: Id) -> Vec<Id> {
        let mut members = Vec::new();
        let mut stack = vec![id];
        while let Some(id) = stack.pop() {
            let node = self.table.node(id);
            if Junction::of(node) == Some(junction) {
                stack.extend(node.operands().rev());
            } else {
                members.push(id);
            }
        }
        members
    }

    /// One flat chain of at least one part. In a disjunction, negated members become the condition
    /// of an implication.
    pub fn join(&mut self, junction: Junction, parts: &[Id]) -> Id {
        let mut members: Vec<Id> =
            parts.iter().flat_map(|&id| self.members(junction, id)).collect();
        // The author's subformulas come first in the table, in the author's order.
        members.sort_by_key(|&id| {
            let inwards = |&id: &Id| match self.table.node(id) {
                Node::Not(operand) => Some(operand),
                node => node.operands().next().filter(|_| self.for_guards),
            };
            std::iter::successors(Some(id), inwards).last()
        });
        if junction == Junction::And || self.for_guards {
            return self.chain(junction, &members);
        }
        let mut conditions = Vec::new();
        let mut cases = Vec::new();
        for member in members {
            match self.table.node(member) {
                Node::Not(a) => conditions.extend(self.members(Junction::And, a)),
                Node::Implies(a, b) => {
                    conditions.extend(self.members(Junction::And, a));
                    cases.extend(self.members(Junction::Or, b));
                }
                _ => cases.push(member),
            }
        }
        if cases.is_empty() {
            cases.extend(conditions.pop().map(|last| self.not(last)));
        }
        let cases = self.chain(Junction::Or, &cases);
        if conditions.is_empty() {
            return cases;
        }
        let conditions = self.join(Junction::And, &conditions);
        self.table.add(Node::Implies(conditions, cases))
    }

    fn chain(&mut self, junction: Junction, members: &[Id]) -> Id {
        members[1..]
            .iter()
            .fold(members[0], |chain, &member| self.table.add(junction.node(chain, member)))
    }
}
