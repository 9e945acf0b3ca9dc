//! A formula's full tableau, as decision diagrams, for the questions that range over all words.
//!
//! A state stands between two positions. It has a bit for each past operator, what that will see
//! when it looks back, and one for each future operator, what that saw when it looked ahead. Letters
//! stay symbolic, so many atoms cost little.

use crate::bdd::{Bdd, Diagrams, KINDS, Var};
use crate::error::Result;
use crate::normal::{Gate, Literal, Normal, Time};

/// The kinds of variable.
pub const LETTER: u32 = 0;
pub const BEFORE: u32 = 1;
pub const AFTER: u32 = 2;

pub struct Tableau<'a> {
    pub bdds: &'a mut Diagrams,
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
    pub fn new(normal: &Normal, bdds: &'a mut Diagrams) -> Result<Self> {
        let slots = slots(normal);
        let variable = |gate: usize, kind: u32| slots[gate] * KINDS + kind;
        let (mut atoms, mut bits) = (Vec::new(), Vec::new());
        let (mut values, mut constraints) = (Vec::<Bdd>::new(), Vec::new());
        let (mut initial, mut fairness) = (Bdd::TRUE, Vec::new());
        for (index, gate) in normal.gates() {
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
                Gate::Until(_, hold, goal) => bdds.unfold(of(hold), of(goal), read)?,
            };
            if let Some(time) = gate.time() {
                let recorded = if let Gate::Step(_, a) = gate { of(a) } else { value };
                constraints.push((slots[index], bdds.iff(written, recorded)?));
                bits.push(variable(index, BEFORE));
                match (time, gate) {
                    (Time::Past, _) => initial = bdds.and(initial, !read)?,
                    (_, Gate::Until(_, _, goal)) => fairness.push(bdds.or(!written, of(goal))?),
                    _ => {}
                }
            }
            values.push(value);
        }
        // One more bit says that the formula is due, as it is before position 0 and never again.
        let top = normal.len() as u32 * KINDS;
        let (due, due_again) = (bdds.variable(top + BEFORE)?, bdds.variable(top + AFTER)?);
        bits.push(top + BEFORE);
        initial = bdds.and(initial, due)?;
        let root = values[normal.root.gate()].signed(normal.root.is_positive());
        constraints.sort_unstable();
        let mut edges = Bdd::TRUE;
        let last = [bdds.or(!due, root)?, !due_again];
        for constraint in constraints.into_iter().map(|(_, constraint)| constraint).chain(last) {
            edges = bdds.and(edges, constraint)?;
        }
        if fairness.is_empty() {
            fairness.push(Bdd::TRUE);
        }
        atoms.reverse();
        bits.sort_unstable();
        bits.reverse();
        let moves = bdds.and_exists(edges, Bdd::TRUE, &[LETTER])?;
        Ok(Self { bdds, atoms, bits, initial, edges, moves, fairness })
    }

    /// The states that `moves` lead to from `states`.
    pub fn image(&mut self, states: Bdd, moves: Bdd) -> Result<Bdd> {
        let after = self.bdds.and_exists(states, moves, &[BEFORE])?;
        self.bdds.rename(after, BEFORE)
    }

    /// The states of `within` from which `moves` lead into `states`.
    pub fn preimage(&mut self, states: Bdd, moves: Bdd, within: Bdd) -> Result<Bdd> {
        let after = self.bdds.rename(states, AFTER)?;
        let before = self.bdds.and_exists(after, moves, &[AFTER])?;
        self.bdds.and(before, within)
    }

    /// The moves that some letter makes along one of these edges.
    pub fn moves_among(&mut self, edges: Bdd) -> Result<Bdd> {
        self.bdds.and_exists(self.edges, edges, &[LETTER])
    }

    /// The states of `within` that reach `target` in at most 0, 1, 2, … moves, as far as they grow
    /// or until they include one of `enough`.
    pub fn rings(&mut self, target: Bdd, within: Bdd, enough: Bdd) -> Result<Vec<Bdd>> {
        let (mut rings, mut ring) = (vec![target], target);
        while ring != within && self.bdds.and(ring, enough)? == Bdd::FALSE {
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

    /// The states on accepting runs from an initial state (Emerson and Lei).
    pub fn live(&mut self) -> Result<Bdd> {
        let mut live = self.initial;
        loop {
            let after = self.image(live, self.moves)?;
            let wider = self.bdds.or(live, after)?;
            if std::mem::replace(&mut live, wider) == wider {
                break;
            }
        }
        let fairness = self.fairness.clone().into_iter();
        let fair_moves =
            fairness.map(|edges| self.moves_among(edges)).collect::<Result<Vec<_>>>()?;
        let mut stable = 0;
        for &moves in fair_moves.iter().cycle() {
            let target = self.preimage(live, moves, live)?;
            let narrower = self.rings(target, live, Bdd::FALSE)?.pop().unwrap_or(target);
            if self.bdds.and(narrower, self.initial)? == Bdd::FALSE {
                return Ok(Bdd::FALSE);
            }
            stable = if narrower == live { stable + 1 } else { 0 };
            live = narrower;
            if stable == fair_moves.len() {
                break;
            }
        }
        Ok(live)
    }
}

/// Each gate's place in the order of variables: just above the last atom inside it. Two formulas
/// that say the same about the same atoms then have their bits side by side.
fn slots(normal: &Normal) -> Vec<u32> {
    let mut order: Vec<(u32, u32)> = Vec::with_capacity(normal.len());
    for (index, gate) in normal.gates() {
        let anchor = gate.operands().map(|operand| order[operand.gate()].0).max();
        order.push((anchor.unwrap_or(index as u32), index as u32));
    }
    order.sort_unstable();
    let mut slots = vec![0; order.len()];
    for (slot, (_, gate)) in (0..).zip(order) {
        slots[gate as usize] = slot;
    }
    slots
}
