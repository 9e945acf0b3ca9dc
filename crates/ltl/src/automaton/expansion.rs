//! What a subformula demands of the next position, once the letter and the memory are known.

use crate::bdd::{Bdd, Diagrams, KINDS};
use crate::error::Result;
use crate::normal::{Gate, Literal, Normal, Time};

/// The kind of variable that says that its gate holds at the next position.
pub const NEXT: u32 = 0;

/// The kind of variable that says that its gate, an until, is put off.
const PENDING: u32 = 1;

pub struct Expansion {
    temporal: Vec<bool>,
    /// The largest subformulas without temporal operators: all that matters of a letter.
    conditions: Vec<u32>,
    /// Counts the calls of `reset`, so that nothing has to be cleared.
    round: u32,
    /// For each gate, the last round in which it was a true condition or in the memory.
    given: Vec<u32>,
    /// For each literal, its expansion and the round that this belongs to.
    expanded: Vec<(u32, Bdd)>,
    stack: Vec<Literal>,
}

impl Expansion {
    pub fn new(normal: &Normal) -> Self {
        let mut temporal: Vec<bool> = Vec::new();
        let mut used = vec![normal.root];
        for (index, gate) in normal.gates() {
            temporal.push(gate.time().is_some() || gate.operands().any(|a| temporal[a.gate()]));
            used.extend(gate.operands().filter(|_| temporal[index]));
        }
        let used = used.iter().filter(|literal| !temporal[literal.gate()]);
        let mut conditions: Vec<u32> = used.map(|literal| literal.gate() as u32).collect();
        conditions.sort_unstable();
        conditions.dedup();
        let (given, expanded) = (vec![0; normal.len()], vec![(0, Bdd::TRUE); normal.len() * 2]);
        Self { temporal, conditions, round: 0, given, expanded, stack: Vec::new() }
    }

    pub fn is_temporal(&self, literal: Literal) -> bool {
        self.temporal[literal.gate()]
    }

    /// The conditions that hold when just these atoms, in ascending order, do.
    pub fn conditions(&self, normal: &Normal, atoms: &[u32]) -> Vec<u32> {
        let mut values: Vec<bool> = Vec::with_capacity(normal.len());
        for (_, gate) in normal.gates() {
            let value = |literal: Literal| values[literal.gate()] == literal.is_positive();
            values.push(match gate {
                Gate::Atom(atom) => atoms.binary_search(&(atom as u32)).is_ok(),
                Gate::And(a, b) => value(a) && value(b),
                Gate::Iff(a, b) => value(a) == value(b),
                _ => true,
            });
        }
        self.conditions.iter().copied().filter(|&gate| values[gate as usize]).collect()
    }

    pub fn reset(&mut self, conditions: &[u32], memory: &[u32]) {
        self.round += 1;
        for &gate in conditions.iter().chain(memory) {
            self.given[gate as usize] = self.round;
        }
    }

    pub fn of(&mut self, literal: Literal, normal: &Normal, bdds: &mut Diagrams) -> Result<Bdd> {
        loop {
            if let Some(function) = self.known(literal) {
                return Ok(function);
            }
            bdds.spend(1)?;
            let top = self.stack.last().copied().unwrap_or(literal);
            if let Some(function) = self.attempt(top, normal, bdds)? {
                self.expanded[top.0 as usize] = (self.round, function);
                self.stack.pop();
            }
        }
    }

    fn is_given(&self, literal: Literal) -> Bdd {
        Bdd::constant((self.given[literal.gate()] == self.round) == literal.is_positive())
    }

    fn known(&self, literal: Literal) -> Option<Bdd> {
        if !self.is_temporal(literal) {
            return Some(self.is_given(literal));
        }
        let (round, function) = self.expanded[literal.0 as usize];
        (round == self.round).then_some(function)
    }

    /// The expansion of `literal`, or `None` after stacking an operand that it waits for.
    ///
    /// A negation is expanded apart from its gate, because only an until that is asked for leaves
    /// something pending.
    fn attempt(
        &mut self,
        literal: Literal,
        normal: &Normal,
        bdds: &mut Diagrams,
    ) -> Result<Option<Bdd>> {
        let sign = literal.is_positive();
        macro_rules! expanded {
            ($operand:expr) => {
                match self.known($operand) {
                    Some(function) => function,
                    None => {
                        self.stack.push($operand);
                        return Ok(None);
                    }
                }
            };
        }
        // With both operand and result signed, one formula serves a gate and its dual.
        macro_rules! operand {
            ($operand:expr) => {
                expanded!($operand.signed(sign)).signed(sign)
            };
        }
        let variable = |gate: usize, kind| gate as u32 * KINDS + kind;
        let function = match normal.gate(literal.gate()) {
            Gate::And(a, b) => match operand!(a) {
                Bdd::FALSE => Bdd::FALSE,
                a => bdds.and(a, operand!(b))?,
            },
            Gate::Iff(a, b) => {
                let b = b.signed(sign);
                let both = bdds.and(expanded!(a), expanded!(b))?;
                return bdds.unfold(expanded!(!a), both, expanded!(!b)).map(Some);
            }
            Gate::Step(Time::Future, a) => {
                bdds.variable(variable(a.gate(), NEXT))?.signed(a.is_positive())
            }
            Gate::Until(time, hold, goal) => match operand!(goal) {
                Bdd::TRUE => Bdd::TRUE,
                goal => {
                    let hold = operand!(hold);
                    let [pending, next] =
                        [PENDING, NEXT].map(|kind| variable(literal.gate(), kind));
                    let later = match time {
                        Time::Past => self.is_given(literal).signed(sign),
                        Time::Future if sign => bdds.cube(&[(pending, true), (next, true)])?,
                        Time::Future => bdds.variable(next)?,
                    };
                    bdds.unfold(hold, goal, later)?
                }
            },
            _ => return Ok(Some(self.is_given(literal))),
        };
        Ok(Some(function.signed(sign)))
    }
}
