//! A formula's full tableau, as decision diagrams, for the questions that range over all words.
//!
//! It is the symbolic tableau of Clarke, Grumberg and Hamaguchi (1994), with a bit for each
//! temporal operator, but with past operators too, and with letters and fairness on the edges.
//!
//! A state stands between two positions, and an edge is a position. A future operator reads its bit
//! in the state after the edge and fixes it in the state before; a past operator does the reverse.
//! A step's bit holds the value of its operand, and an until's its own value. These constraints
//! alone would let an until be true while its goal never comes, so each future until has a fairness
//! constraint: again and again, it is false or its goal is true.
//!
//! Invariant: on a fair run from an initial state, every gate has its true value at every position.
//! Letters stay symbolic, so many atoms cost little.

use crate::circuit::{Circuit, GATE_WORK, Gate, Literal, Time};
use crate::error::{Result, spend};
use crate::kinds::{KINDS, and_exists, rename};
use unfold_bdd::{Bdd, BddManager, Var};

// The kinds of variable: an edge's atoms, and the bits of the states before and after it.
pub const LETTER: u32 = 0;
pub const BEFORE: u32 = 1;
pub const AFTER: u32 = 2;

pub struct Tableau<'a> {
    pub bdds: &'a mut BddManager,
    /// Each atom's index among the formula's names with its variable, highest variable first.
    pub atoms: Vec<(usize, Var)>,
    /// The variables of a state, highest first.
    pub bits: Vec<Var>,
    /// The states before position 0 of a word that satisfies the formula.
    pub initial: Bdd,
    /// Over a state, a letter and the next state.
    pub edges: Bdd,
    /// The same without the letter.
    pub moves: Bdd,
    /// Sets of edges, each of which an accepting run takes again and again. There is at least one.
    pub fairness: Vec<Bdd>,
}

impl<'a> Tableau<'a> {
    pub fn new(circuit: &Circuit, bdds: &'a mut BddManager) -> Result<Self> {
        spend(circuit.len(), GATE_WORK)?;
        let slots = variable_order(circuit);
        let variable = |gate: usize, kind: u32| slots[gate] * KINDS + kind;
        let mut atoms = Vec::new();
        let mut bits = Vec::new();
        // Each gate's value, as a function of an edge.
        let mut values: Vec<Bdd> = Vec::new();
        let mut constraints = Vec::new();
        let mut initial = Bdd::TRUE;
        let mut fairness = Vec::new();
        for (index, gate) in circuit.gates() {
            let of = |literal: Literal| values[literal.gate()].signed(literal.is_positive());
            let mut bit = |kind| bdds.variable(variable(index, kind));
            // The bit that the gate reads, and the one that it writes.
            let (read, written) = match gate.time() {
                Some(Time::Future) => (bit(AFTER)?, bit(BEFORE)?),
                Some(Time::Past) => (bit(BEFORE)?, bit(AFTER)?),
                None => (Bdd::TRUE, Bdd::TRUE),
            };
            let value = match gate {
                Gate::True => Bdd::TRUE,
                Gate::Atom(atom) => {
                    atoms.push((atom, variable(index, LETTER)));
                    bit(LETTER)?
                }
                Gate::And(a, b) => bdds.and(of(a), of(b))?,
                Gate::Iff(a, b) => bdds.iff(of(a), of(b))?,
                Gate::Step(..) => read,
                Gate::Until(_, hold, goal) => bdds.until_step(of(hold), of(goal), read)?,
            };
            if let Some(time) = gate.time() {
                let recorded = if let Gate::Step(_, a) = gate { of(a) } else { value };
                constraints.push((slots[index], bdds.iff(written, recorded)?));
                bits.push(variable(index, BEFORE));
                if time == Time::Past {
                    // Nothing is true before position 0.
                    initial = bdds.and(initial, !read)?;
                } else if let Gate::Until(_, _, goal) = gate {
                    fairness.push(bdds.or(!written, of(goal))?);
                }
            }
            values.push(value);
        }
        // One more bit says that the formula is due, as it is before position 0 and never again.
        let top = circuit.len() as u32 * KINDS;
        let due = bdds.variable(top + BEFORE)?;
        let due_again = bdds.variable(top + AFTER)?;
        bits.push(top + BEFORE);
        initial = bdds.and(initial, due)?;
        let root = values[circuit.root.gate()].signed(circuit.root.is_positive());
        // Lowest variables first, so that the conjunction grows at its root.
        constraints.sort();
        let mut edges = Bdd::TRUE;
        let last = [bdds.or(!due, root)?, !due_again];
        for constraint in constraints.into_iter().map(|(_, constraint)| constraint).chain(last) {
            edges = bdds.and(edges, constraint)?;
        }
        // With no until, a fair run must still be infinite.
        if fairness.is_empty() {
            fairness.push(Bdd::TRUE);
        }
        atoms.reverse();
        bits.sort_unstable();
        bits.reverse();
        let moves = and_exists(bdds, edges, Bdd::TRUE, LETTER)?;
        Ok(Self { bdds, atoms, bits, initial, edges, moves, fairness })
    }

    /// The states that `moves` lead to from `states`.
    pub fn image(&mut self, states: Bdd, moves: Bdd) -> Result<Bdd> {
        let after = and_exists(self.bdds, states, moves, BEFORE)?;
        rename(self.bdds, after, BEFORE)
    }

    /// The states of `within` from which `moves` lead into `states`.
    pub fn preimage(&mut self, states: Bdd, moves: Bdd, within: Bdd) -> Result<Bdd> {
        let after = rename(self.bdds, states, AFTER)?;
        let before = and_exists(self.bdds, after, moves, AFTER)?;
        Ok(self.bdds.and(before, within)?)
    }

    /// The moves of those edges that also satisfy `edges`: the letter is quantified away.
    pub fn moves_along(&mut self, edges: Bdd) -> Result<Bdd> {
        and_exists(self.bdds, self.edges, edges, LETTER)
    }

    /// The onion rings of a backward search: the states of `within` that reach `target` in at most
    /// 0, 1, 2, … moves, as far as they grow or until they meet `stop_at`.
    pub fn rings(&mut self, target: Bdd, within: Bdd, stop_at: Bdd) -> Result<Vec<Bdd>> {
        let mut rings = vec![target];
        let mut ring = target;
        while ring != within && self.bdds.and(ring, stop_at)? == Bdd::FALSE {
            let before = self.preimage(ring, self.moves, within)?;
            let wider = self.bdds.or(ring, before)?;
            if wider == ring {
                break;
            }
            ring = wider;
            rings.push(ring);
        }
        Ok(rings)
    }

    /// The states on fair runs from an initial state, by the fixpoint of Emerson and Lei (1986).
    ///
    /// It starts from the reachable states. For each fairness constraint in turn, it keeps those
    /// that can reach, within the set, an edge of that constraint that stays in the set. No state
    /// of a fair run is ever dropped, and once no constraint drops any, each state left starts one.
    pub fn fair_states(&mut self) -> Result<Bdd> {
        let mut fair = self.initial;
        loop {
            let after = self.image(fair, self.moves)?;
            let wider = self.bdds.or(fair, after)?;
            if std::mem::replace(&mut fair, wider) == wider {
                break;
            }
        }
        let fairness = self.fairness.clone().into_iter();
        let fair_moves =
            fairness.map(|edges| self.moves_along(edges)).collect::<Result<Vec<_>>>()?;
        // How many constraints in a row have dropped nothing.
        let mut stable = 0;
        for &moves in fair_moves.iter().cycle() {
            let target = self.preimage(fair, moves, fair)?;
            let narrower = self.rings(target, fair, Bdd::FALSE)?.pop().unwrap_or(target);
            // The set only shrinks, so without an initial state there is no fair run.
            if self.bdds.and(narrower, self.initial)? == Bdd::FALSE {
                return Ok(Bdd::FALSE);
            }
            stable = if narrower == fair { stable + 1 } else { 0 };
            fair = narrower;
            if stable == fair_moves.len() {
                break;
            }
        }
        Ok(fair)
    }
}

/// Each gate's position in the order of variables: just above the last atom inside it. Two formulas
/// that say the same about the same atoms then have their bits side by side.
fn variable_order(circuit: &Circuit) -> Vec<u32> {
    let mut order: Vec<(u32, u32)> = Vec::with_capacity(circuit.len());
    for (index, gate) in circuit.gates() {
        let anchor = gate.operands().map(|operand| order[operand.gate()].0).max();
        order.push((anchor.unwrap_or(index as u32), index as u32));
    }
    order.sort();
    let mut slots = vec![0; order.len()];
    for (slot, (_, gate)) in (0..).zip(order) {
        slots[gate as usize] = slot;
    }
    slots
}
