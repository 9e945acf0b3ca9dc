//! Formulas of CTL and of LTL with past, as tables of shared subformulas.
//!
//! Operands come before the formulas that use them, so a loop over the table does the work of a
//! recursion. That matters: a flat conjunction is a chain as deep as it is long.

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;

/// A subformula's place in its [`Subformulas`]. Equal subformulas have equal ids.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Id(u32);

impl Id {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// An atom's name in its [`Subformulas`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Symbol(u32);

impl Symbol {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A path quantifier.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Quantifier {
    All,
    Exists,
}

impl Quantifier {
    pub fn dual(self) -> Self {
        match self {
            Self::All => Self::Exists,
            Self::Exists => Self::All,
        }
    }

    pub fn letter(self) -> char {
        match self {
            Self::All => 'A',
            Self::Exists => 'E',
        }
    }
}

/// A temporal operator with one operand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Next,
    Finally,
    Globally,
    Previously,
    WeakPreviously,
    Once,
    Historically,
}

impl Unary {
    pub fn letter(self) -> char {
        match self {
            Self::Next => 'X',
            Self::Finally => 'F',
            Self::Globally => 'G',
            Self::Previously => 'Y',
            Self::WeakPreviously => 'Z',
            Self::Once => 'O',
            Self::Historically => 'H',
        }
    }

    pub fn is_past(self) -> bool {
        !matches!(self, Self::Next | Self::Finally | Self::Globally)
    }
}

/// A temporal operator with two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Until,
    WeakUntil,
    Release,
    Since,
    Trigger,
}

impl Binary {
    pub fn letter(self) -> char {
        match self {
            Self::Until => 'U',
            Self::WeakUntil => 'W',
            Self::Release => 'R',
            Self::Since => 'S',
            Self::Trigger => 'T',
        }
    }

    pub fn is_past(self) -> bool {
        matches!(self, Self::Since | Self::Trigger)
    }
}

/// A subformula's outermost operator. Temporal operators have a quantifier in CTL, none in LTL.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    True,
    False,
    Atom(Symbol),
    Not(Id),
    And(Id, Id),
    Or(Id, Id),
    Implies(Id, Id),
    Iff(Id, Id),
    Unary(Option<Quantifier>, Unary, Id),
    Binary(Option<Quantifier>, Binary, Id, Id),
}

impl Node {
    /// The operands, left to right.
    pub fn operands(self) -> impl DoubleEndedIterator<Item = Id> {
        let pair = match self {
            Self::True | Self::False | Self::Atom(_) => [None, None],
            Self::Not(a) | Self::Unary(_, _, a) => [Some(a), None],
            Self::And(a, b)
            | Self::Or(a, b)
            | Self::Implies(a, b)
            | Self::Iff(a, b)
            | Self::Binary(_, _, a, b) => [Some(a), Some(b)],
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
            Self::Unary(q, op, a) => Self::Unary(q, op, f(a)),
            Self::Binary(q, op, a, b) => Self::Binary(q, op, f(a), f(b)),
        }
    }
}

/// A table in which each subformula is stored once.
#[derive(Clone, Debug, Default)]
pub struct Subformulas {
    nodes: IndexSet<Node, FxBuildHasher>,
    names: IndexSet<String, FxBuildHasher>,
}

impl Subformulas {
    /// The id of `node`, whose operands must be in this table.
    pub fn add(&mut self, node: Node) -> Id {
        Id(self.nodes.insert_full(node).0 as u32)
    }

    pub fn atom(&mut self, name: &str) -> Id {
        let known = self.names.get_index_of(name);
        let index = known.unwrap_or_else(|| self.names.insert_full(name.to_owned()).0);
        self.add(Node::Atom(Symbol(index as u32)))
    }

    pub fn node(&self, id: Id) -> Node {
        self.nodes[id.index()]
    }

    pub fn name(&self, symbol: Symbol) -> &str {
        &self.names[symbol.index()]
    }

    /// The atoms' names, in the order of [`Symbol::index`].
    pub fn names(&self) -> impl ExactSizeIterator<Item = &str> {
        self.names.iter().map(String::as_str)
    }

    pub fn len(&self) -> usize {
        self.nodes.len()
    }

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

    /// Each subformula's number of atoms and operators when it is written out, saturating.
    pub fn sizes(&self) -> Vec<u64> {
        let mut sizes: Vec<u64> = Vec::with_capacity(self.len());
        for (_, node) in self.iter() {
            sizes.push(node.operands().fold(1, |sum, id| sum.saturating_add(sizes[id.index()])));
        }
        sizes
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
                Node::Atom(symbol) => self.atom(from.name(symbol)),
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
    Ctl,
    Ltl,
}

/// A formula. Its table holds its subformulas and nothing else, left to right and inside out.
#[derive(Clone, Debug)]
pub struct Formula {
    table: Subformulas,
    root: Id,
}

impl Formula {
    #[doc(hidden)]
    pub fn table(&self) -> &Subformulas {
        &self.table
    }

    #[doc(hidden)]
    pub fn root(&self) -> Id {
        self.root
    }

    pub fn logic(&self) -> Logic {
        let quantifier = self.table.iter().find_map(|(_, node)| match node {
            Node::Unary(quantifier, ..) | Node::Binary(quantifier, ..) => Some(quantifier),
            _ => None,
        });
        match quantifier {
            None => Logic::Propositional,
            Some(Some(_)) => Logic::Ctl,
            Some(None) => Logic::Ltl,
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
