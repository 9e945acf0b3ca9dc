//! Formulas of CTL, of LTL with past and of CTL*, as tables of shared subformulas.
//!
//! Operands come before the formulas that use them, so a loop over the table does the work of a
//! recursion. That matters: a flat conjunction is a chain as deep as it is long.

use crate::{Binary, Operator, Quantifier, Unary};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A subformula's place in its [`Subformulas`]. Equal subformulas have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    /// Its position in the table, for vectors with an entry for each subformula.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An atom's name in its [`Subformulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    /// Its position in [`Subformulas::names`].
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A subformula's outermost operator, with its operands.
///
/// A quantifier is a node of its own, so CTL's `AG p` is `Quantified` over `Unary`. Code that is
/// about CTL alone sees the two as one through [`Subformulas::ctl`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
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
    /// `A ψ` or `E ψ`, for a path formula ψ.
    Quantified(Quantifier, Id),
    /// `X φ` and the like.
    Unary(Unary, Id),
    /// `φ U ψ` and the like.
    Binary(Binary, Id, Id),
}

impl Node {
    /// `operator` on `operands`, of which there must be [`Operator::arity`].
    pub fn new(operator: Operator, operands: &[Id]) -> Self {
        assert_eq!(operands.len(), operator.arity(), "the operands of {operator:?}");
        match operator {
            Operator::True => Self::True,
            Operator::False => Self::False,
            Operator::Not => Self::Not(operands[0]),
            Operator::And => Self::And(operands[0], operands[1]),
            Operator::Or => Self::Or(operands[0], operands[1]),
            Operator::Implies => Self::Implies(operands[0], operands[1]),
            Operator::Iff => Self::Iff(operands[0], operands[1]),
            Operator::Quantifier(quantifier) => Self::Quantified(quantifier, operands[0]),
            Operator::Unary(operator) => Self::Unary(operator, operands[0]),
            Operator::Binary(operator) => Self::Binary(operator, operands[0], operands[1]),
        }
    }

    /// `None` for an atom.
    pub fn operator(self) -> Option<Operator> {
        Some(match self {
            Self::Atom(_) => return None,
            Self::True => Operator::True,
            Self::False => Operator::False,
            Self::Not(_) => Operator::Not,
            Self::And(..) => Operator::And,
            Self::Or(..) => Operator::Or,
            Self::Implies(..) => Operator::Implies,
            Self::Iff(..) => Operator::Iff,
            Self::Quantified(quantifier, _) => Operator::Quantifier(quantifier),
            Self::Unary(operator, _) => Operator::Unary(operator),
            Self::Binary(operator, ..) => Operator::Binary(operator),
        })
    }

    /// Whether its operator is a temporal one. A quantifier is not.
    pub fn is_temporal(self) -> bool {
        self.operator().is_some_and(|operator| operator.row().tense.is_some())
    }

    /// Whether its operator looks at earlier positions.
    pub fn is_past(self) -> bool {
        self.operator().is_some_and(Operator::is_past)
    }

    /// The operands, left to right.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> {
        let pair = match self {
            Self::True | Self::False | Self::Atom(_) => [None, None],
            Self::Not(a) | Self::Quantified(_, a) | Self::Unary(_, a) => [Some(a), None],
            Self::And(a, b)
            | Self::Or(a, b)
            | Self::Implies(a, b)
            | Self::Iff(a, b)
            | Self::Binary(_, a, b) => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }

    /// The same operator on other operands.
    pub fn map(self, mut f: impl FnMut(Id) -> Id) -> Self {
        match self {
            Self::True | Self::False | Self::Atom(_) => self,
            Self::Not(a) => Self::Not(f(a)),
            Self::And(a, b) => Self::And(f(a), f(b)),
            Self::Or(a, b) => Self::Or(f(a), f(b)),
            Self::Implies(a, b) => Self::Implies(f(a), f(b)),
            Self::Iff(a, b) => Self::Iff(f(a), f(b)),
            Self::Quantified(quantifier, a) => Self::Quantified(quantifier, f(a)),
            Self::Unary(operator, a) => Self::Unary(operator, f(a)),
            Self::Binary(operator, a, b) => Self::Binary(operator, f(a), f(b)),
        }
    }
}

/// A table in which each subformula is stored once.
#[derive(Clone, Debug, Default)]
pub struct Subformulas {
    nodes: IndexSet<Node, FxBuildHasher>,
    names: IndexSet<String, FxBuildHasher>,
    /// Whether the atoms' names are expressions, such as `x = 1`, which are printed without quotes.
    pub(crate) has_expressions: bool,
}

impl Subformulas {
    /// The id of `node`, whose operands must be in this table.
    pub fn add(&mut self, node: Node) -> Id {
        Id(self.nodes.insert_full(node).0 as u32)
    }

    /// The id of the atom with this name.
    pub fn atom(&mut self, name: &str) -> Id {
        let known = self.names.get_index_of(name);
        let index = known.unwrap_or_else(|| self.names.insert_full(name.to_owned()).0);
        self.add(Node::Atom(Symbol(index as u32)))
    }

    /// The id of the atom that is this expression of a model's language.
    pub fn expression(&mut self, text: &str) -> Id {
        self.has_expressions = true;
        self.atom(text)
    }

    /// The id of the atom with this name, which is printed as `other` prints its atoms.
    pub fn atom_like(&mut self, other: &Subformulas, name: &str) -> Id {
        self.has_expressions |= other.has_expressions;
        self.atom(name)
    }

    /// A subformula's outermost operator.
    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    /// An atom's name, unquoted.
    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// The atoms' names, in the order of [`Symbol::index`].
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    /// The number of subformulas.
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// Whether there is no subformula yet.
    pub fn is_empty(&self) -> bool {
        self.nodes.is_empty()
    }

    /// The id with this [`Id::index`], if there is one.
    pub fn id(&self, index: usize) -> Option<Id> {
        (index < self.len()).then_some(Id(index as u32))
    }

    /// Every subformula, operands first.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Id, Node)> + ExactSizeIterator {
        self.nodes.iter().enumerate().map(|(index, &node)| (Id(index as u32), node))
    }

    /// Each subformula's number of atoms and operators when it is written out, saturating. CTL's
    /// `AG` and the like count as one operator.
    pub fn sizes(&self) -> Vec<u64> {
        let mut sizes: Vec<u64> = Vec::with_capacity(self.len());
        for (id, node) in self.iter() {
            let is_ctl_operator = self.ctl(id).is_some_and(|ctl| ctl.quantifier().is_some());
            let own = u64::from(!is_ctl_operator);
            sizes.push(node.operands().fold(own, |sum, id| sum.saturating_add(sizes[id.index()])));
        }
        sizes
    }

    /// For each subformula, whether it has a node that passes `test`, at any depth.
    pub fn containing(&self, test: impl Fn(Node) -> bool) -> Vec<bool> {
        let mut contains: Vec<bool> = Vec::with_capacity(self.len());
        for (_, node) in self.iter() {
            contains.push(test(node) || node.operands().any(|operand| contains[operand.index()]));
        }
        contains
    }

    /// Copies `root` from another table into this one.
    pub fn import(&mut self, from: &Subformulas, root: Id) -> Id {
        let mut copies = rustc_hash::FxHashMap::<Id, Id>::default();
        let mut stack = vec![root];
        while let Some(&id) = stack.last() {
            let node = from.node(id);
            if let Some(operand) = node.operands().find(|operand| !copies.contains_key(operand)) {
                stack.push(operand);
                continue;
            }
            let copy = match node {
                Node::Atom(symbol) => self.atom_like(from, from.name(symbol)),
                _ => self.add(node.map(|operand| copies[&operand])),
            };
            copies.insert(id, copy);
            stack.pop();
        }
        copies[&root]
    }

    /// The subformula `root` as a formula of its own.
    pub fn formula(&self, root: Id) -> Formula {
        let mut table = Self::default();
        let root = table.import(self, root);
        Formula { table, root }
    }
}

/// The logic that a formula belongs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Logic {
    /// No temporal operator: it is both CTL and LTL.
    Propositional,
    /// Each temporal operator is about the future, and has its own `A` or `E`.
    Ctl,
    /// Temporal operators, past ones included, and no `A` or `E`.
    Ltl,
    /// Any other mixture of temporal operators and quantifiers.
    CtlStar,
}

impl Logic {
    /// What JSON calls it. A propositional formula is checked as CTL.
    #[doc(hidden)]
    pub fn id(self) -> &'static str {
        match self {
            Self::Propositional | Self::Ctl => "ctl",
            Self::Ltl => "ltl",
            Self::CtlStar => "ctl*",
        }
    }

    /// `propositional logic`, `CTL`, `LTL` or `CTL*`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Propositional => "propositional logic",
            Self::Ctl => "CTL",
            Self::Ltl => "LTL",
            Self::CtlStar => "CTL*",
        }
    }
}

/// A formula. Its table holds its subformulas and nothing else, left to right and inside out.
#[derive(Clone, Debug)]
pub struct Formula {
    table: Subformulas,
    root: Id,
}

// The crate `unfold` exports this type. What is hidden here is not part of its stable API.
impl Formula {
    #[doc(hidden)]
    pub fn table(&self) -> &Subformulas {
        &self.table
    }

    #[doc(hidden)]
    pub fn root(&self) -> Id {
        self.root
    }

    /// The same with atoms that are names, and so are quoted, where they were expressions.
    #[doc(hidden)]
    #[must_use]
    pub fn with_plain_atoms(&self) -> Self {
        Self { table: Subformulas { has_expressions: false, ..self.table.clone() }, ..*self }
    }

    /// The smallest logic that has this formula.
    pub fn logic(&self) -> Logic {
        let nodes = || self.table.iter().map(|(_, node)| node);
        if nodes().any(|node| matches!(node, Node::Quantified(..))) {
            if self.table.is_ctl(self.root) { Logic::Ctl } else { Logic::CtlStar }
        } else if nodes().any(Node::is_temporal) {
            Logic::Ltl
        } else {
            Logic::Propositional
        }
    }

    /// The number of atoms and operators when it is written out, saturating.
    pub fn size(&self) -> u64 {
        self.table.sizes()[self.root.index()]
    }
}

/// Tables are built in a canonical order, so equal formulas have equal tables.
impl PartialEq for Formula {
    fn eq(&self, other: &Self) -> bool {
        self.table.iter().eq(other.table.iter()) && self.table.names().eq(other.table.names())
    }
}

impl Eq for Formula {}
