//! What a subformula demands of the next position, once the letter and the memory are known.
//!
//! This is the expansion of Couvreur (1999): `a U b` becomes `b ∨ (a ∧ pending ∧ next)`, where
//! `next` says that the until holds at the next position, and `pending` that its goal has been put
//! off. Two things differ. The letter is fixed beforehand, so atoms are constants and not
//! variables. And a past operator reads the state's memory: `Y a` is its bit, and `a S b` is
//! `b ∨ (a ∧ bit)`.
//!
//! Invariant: an expansion has only `NEXT` and `PENDING` variables, and the latter only positively,
//! so a prime implicant has an until pending only if it does put that until off.

use crate::circuit::{Circuit, Gate, Literal, Time};
use crate::error::Result;
use crate::kinds::KINDS;
use unfold_bdd::{Bdd, BddManager};

/// The kind of variable that says that its gate holds at the next position.
pub const NEXT: u32 = 0;

/// The kind of variable that says that its gate, an until, is put off.
const PENDING: u32 = 1;

/// The expansions of a circuit's literals for one letter and one memory, computed on demand.
pub struct Expansion {
    /// For each gate, whether it is or contains a temporal operator.
    temporal: Vec<bool>,
    /// The largest subformulas without temporal operators: all that matters of a letter.
    conditions: Vec<u32>,
    /// Counts the calls of `reset`, so that nothing has to be cleared.
    generation: u32,
    /// For each gate, the last generation in which it was a true condition or in the memory.
    true_in: Vec<u32>,
    /// For each literal, its expansion and the generation that this belongs to.
    expanded: Vec<(u32, Bdd)>,
    stack: Vec<Literal>,
    /// The conditions that have been looked up since `reset`, as the literals that are true.
    pub asked: Vec<Literal>,
}

impl Expansion {
    pub fn new(circuit: &Circuit) -> Self {
        let mut temporal: Vec<bool> = Vec::new();
        let mut used = vec![circuit.root];
        for (index, gate) in circuit.gates() {
            temporal.push(gate.time().is_some() || gate.operands().any(|a| temporal[a.gate()]));
            used.extend(gate.operands().filter(|_| temporal[index]));
        }
        let used = used.iter().filter(|literal| !temporal[literal.gate()]);
        let mut conditions: Vec<u32> = used.map(|literal| literal.gate() as u32).collect();
        conditions.sort_unstable();
        conditions.dedup();
        Self {
            temporal,
            conditions,
            generation: 0,
            true_in: vec![0; circuit.len()],
            expanded: vec![(0, Bdd::TRUE); circuit.len() * 2],
            stack: Vec::new(),
            asked: Vec::new(),
        }
    }

    pub fn is_temporal(&self, literal: Literal) -> bool {
        self.temporal[literal.gate()]
    }

    /// The conditions that hold when just these atoms, in ascending order, do.
    pub fn conditions(&self, circuit: &Circuit, atoms: &[u32]) -> Vec<u32> {
        let mut values: Vec<bool> = Vec::with_capacity(circuit.len());
        for (_, gate) in circuit.gates() {
            let value = |literal: Literal| values[literal.gate()] == literal.is_positive();
            values.push(match gate {
                Gate::Atom(atom) => atoms.binary_search(&(atom as u32)).is_ok(),
                Gate::And(a, b) => value(a) && value(b),
                Gate::Iff(a, b) => value(a) == value(b),
                Gate::True => true,
                // No condition depends on a temporal gate, so any value will do.
                Gate::Step(..) | Gate::Until(..) => true,
            });
        }
        self.conditions.iter().copied().filter(|&gate| values[gate as usize]).collect()
    }

    /// Moves on to a letter with these true `conditions`, and a state with this `memory`.
    pub fn reset(&mut self, conditions: &[u32], memory: &[u32]) {
        self.generation += 1;
        self.asked.clear();
        for &gate in conditions.iter().chain(memory) {
            self.true_in[gate as usize] = self.generation;
        }
    }

    /// The expansion of `literal`. It uses its own stack, since a circuit can be very deep.
    pub fn of(
        &mut self,
        literal: Literal,
        circuit: &Circuit,
        bdds: &mut BddManager,
    ) -> Result<Bdd> {
        loop {
            if let Some(function) = self.cached(literal) {
                return Ok(function);
            }
            bdds.spend(1)?;
            let top = self.stack.last().copied().unwrap_or(literal);
            if let Some(function) = self.try_expand(top, circuit, bdds)? {
                self.expanded[top.0 as usize] = (self.generation, function);
                self.stack.pop();
            }
        }
    }

    /// The value of a condition in the letter, or of a past gate's bit in the memory.
    fn given_value(&self, literal: Literal) -> Bdd {
        Bdd::constant((self.true_in[literal.gate()] == self.generation) == literal.is_positive())
    }

    fn cached(&mut self, literal: Literal) -> Option<Bdd> {
        if !self.is_temporal(literal) {
            let value = self.given_value(literal);
            self.asked.push(literal.signed(value == Bdd::TRUE));
            return Some(value);
        }
        let (generation, function) = self.expanded[literal.0 as usize];
        (generation == self.generation).then_some(function)
    }

    /// The expansion of `literal`, or `None` after stacking an operand that it waits for.
    ///
    /// A negated gate's expansion is not the negation of the gate's: only an until that must hold
    /// can be pending, and one that must fail cannot.
    fn try_expand(
        &mut self,
        literal: Literal,
        circuit: &Circuit,
        bdds: &mut BddManager,
    ) -> Result<Option<Bdd>> {
        let positive = literal.is_positive();
        macro_rules! expanded {
            ($operand:expr) => {
                match self.cached($operand) {
                    Some(function) => function,
                    None => {
                        self.stack.push($operand);
                        return Ok(None);
                    }
                }
            };
        }
        // Expands an operand in the polarity in which it is needed, and negates that back. With the
        // result negated again at the end, one formula serves a gate and its dual.
        macro_rules! operand {
            ($operand:expr) => {
                expanded!($operand.signed(positive)).signed(positive)
            };
        }
        let variable = |gate: usize, kind| gate as u32 * KINDS + kind;
        let function = match circuit.gate(literal.gate()) {
            Gate::And(a, b) => match operand!(a) {
                Bdd::FALSE => Bdd::FALSE,
                a => bdds.and(a, operand!(b))?,
            },
            Gate::Iff(a, b) => {
                // `¬(a ↔ b)` is `a ↔ ¬b`, and that is `(a ∧ b) ∨ (¬a ∧ ¬b)` in the expansions of
                // all four literals.
                let b = b.signed(positive);
                let both = bdds.and(expanded!(a), expanded!(b))?;
                let not_a = expanded!(!a);
                let neither = bdds.and(not_a, expanded!(!b))?;
                return Ok(Some(bdds.or(both, neither)?));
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
                        Time::Past => self.given_value(literal).signed(positive),
                        Time::Future if positive => bdds.cube(&[(pending, true), (next, true)])?,
                        Time::Future => bdds.variable(next)?,
                    };
                    bdds.until_step(hold, goal, later)?
                }
            },
            Gate::True | Gate::Atom(_) | Gate::Step(Time::Past, _) => {
                return Ok(Some(self.given_value(literal)));
            }
        };
        Ok(Some(function.signed(positive)))
    }
}
