//! A formula as a circuit over few operators: and, iff, and a step and an until in each direction
//! of time. Every engine but the evaluator starts from this form.
//!
//! As in an and-inverter graph, negation is a bit on an edge and equal gates are shared. So `G φ`
//! and `F ¬φ` are one gate, and an engine handles an operator and its dual in one case.

use crate::error::{Error, Result};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_logic::{Binary, Formula, Node, Unary};

/// The work of translating a gate and setting an engine up for it.
pub const GATE_WORK: u64 = 60;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Time {
    Future,
    Past,
}

/// A gate's number, and in the lowest bit whether it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Literal(pub u32);

impl Literal {
    pub const TRUE: Self = Self(0);
    pub const FALSE: Self = Self(1);

    pub fn new(gate: usize, positive: bool) -> Self {
        Self((gate as u32) << 1 | u32::from(!positive))
    }

    pub fn gate(self) -> usize {
        self.0 as usize >> 1
    }

    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    /// Itself if `positive`, and otherwise its negation.
    pub fn signed(self, positive: bool) -> Self {
        if positive { self } else { !self }
    }
}

impl std::ops::Not for Literal {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Gate {
    True,
    /// The atom with this index among the formula's names.
    Atom(usize),
    And(Literal, Literal),
    Iff(Literal, Literal),
    /// `X` or `Y`. `Y` is false at position 0.
    Step(Time, Literal),
    /// `hold U goal` or `hold S goal`, with the operands in that order.
    Until(Time, Literal, Literal),
}

impl Gate {
    pub fn operands(self) -> impl Iterator<Item = Literal> {
        let pair = match self {
            Self::True | Self::Atom(_) => [None, None],
            Self::Step(_, a) => [Some(a), None],
            Self::And(a, b) | Self::Iff(a, b) | Self::Until(_, a, b) => [Some(a), Some(b)],
        };
        pair.into_iter().flatten()
    }

    pub fn time(self) -> Option<Time> {
        match self {
            Self::Step(time, _) | Self::Until(time, ..) => Some(time),
            Self::True | Self::Atom(_) | Self::And(..) | Self::Iff(..) => None,
        }
    }
}

/// A formula as a table of shared gates, operands first.
pub struct Circuit {
    table: IndexSet<Gate, FxBuildHasher>,
    /// What each subformula became.
    pub literals: Vec<Literal>,
    pub root: Literal,
}

impl Circuit {
    pub fn new(formula: &Formula) -> Result<Self> {
        let table = IndexSet::from_iter([Gate::True]);
        let mut circuit = Self { table, literals: Vec::new(), root: Literal::TRUE };
        for (_, node) in formula.table().iter() {
            let literal = circuit.translate(node)?;
            circuit.literals.push(literal);
        }
        circuit.root = circuit.literals[formula.root().index()];
        Ok(circuit)
    }

    /// The number of gates, of which the first is always [`Gate::True`].
    #[allow(clippy::len_without_is_empty)]
    pub fn len(&self) -> usize {
        self.table.len()
    }

    pub fn gate(&self, index: usize) -> Gate {
        self.table[index]
    }

    pub fn gates(&self) -> impl Iterator<Item = (usize, Gate)> {
        self.table.iter().copied().enumerate()
    }

    fn translate(&mut self, node: Node) -> Result<Literal> {
        let mut operands = node.operands().map(|id| self.literals[id.index()]);
        let mut operand = || operands.next().unwrap_or(Literal::TRUE);
        let a = operand();
        let b = operand();
        drop(operands);
        let time = |is_past| if is_past { Time::Past } else { Time::Future };
        Ok(match node {
            Node::Quantified(..) => return Err(Error::Ctl),
            Node::True => Literal::TRUE,
            Node::False => Literal::FALSE,
            Node::Atom(symbol) => self.add(Gate::Atom(symbol.index())),
            Node::Not(_) => !a,
            Node::And(..) => self.and(a, b),
            Node::Or(..) => !self.and(!a, !b),
            Node::Implies(..) => !self.and(a, !b),
            Node::Iff(..) if a.gate() == b.gate() => Literal::TRUE.signed(a == b),
            Node::Iff(..) => self.add(Gate::Iff(a.min(b), a.max(b))),
            Node::Unary(operator, _) => {
                let time = time(operator.is_past());
                match operator {
                    Unary::Next | Unary::Previously => self.step(time, a),
                    Unary::WeakPreviously => !self.step(time, !a),
                    Unary::Finally | Unary::Once => self.until(time, Literal::TRUE, a),
                    Unary::Globally | Unary::Historically => !self.until(time, Literal::TRUE, !a),
                }
            }
            Node::Binary(operator, ..) => {
                let time = time(operator.is_past());
                match operator {
                    Binary::Until | Binary::Since => self.until(time, a, b),
                    Binary::Release | Binary::Trigger => !self.until(time, !a, !b),
                    Binary::WeakUntil => {
                        // a W b fails just if a position with neither comes before any with b.
                        let neither = self.and(!a, !b);
                        !self.until(time, !b, neither)
                    }
                }
            }
        })
    }

    fn add(&mut self, gate: Gate) -> Literal {
        Literal::new(self.table.insert_full(gate).0, true)
    }

    fn and(&mut self, a: Literal, b: Literal) -> Literal {
        match (a.min(b), a.max(b)) {
            (a, b) if a == Literal::FALSE || a == !b => Literal::FALSE,
            (a, b) if a == Literal::TRUE || a == b => b,
            (a, b) => self.add(Gate::And(a, b)),
        }
    }

    fn step(&mut self, time: Time, a: Literal) -> Literal {
        match time {
            _ if a == Literal::FALSE => a,
            Time::Future if a == Literal::TRUE => a,
            // `X ¬a` is `¬X a`. That is not so of `Y`, at position 0.
            Time::Future if !a.is_positive() => !self.add(Gate::Step(time, !a)),
            Time::Future | Time::Past => self.add(Gate::Step(time, a)),
        }
    }

    fn until(&mut self, time: Time, hold: Literal, goal: Literal) -> Literal {
        // `a U (a U b)` is `a U b`.
        let repeated = goal.is_positive()
            && matches!(self.gate(goal.gate()), Gate::Until(t, h, _) if (t, h) == (time, hold));
        if repeated || goal.gate() == Literal::TRUE.gate() || hold == goal || hold == Literal::FALSE
        {
            return goal;
        }
        self.add(Gate::Until(time, hold, goal))
    }
}
