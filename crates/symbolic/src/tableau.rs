//! The product of a machine with the tableau of a path formula (Clarke, Grumberg and Hamaguchi, 1994).
//!
//! Each temporal operator has a bit, as in the tableau of `unfold_ltl`: a future one reads it after a step and
//! fixes it before, and a past one does the reverse. A step is a position, so an atom may speak of inputs.
//!
//! Invariant: on a fair path, a gate that occurs positively is true at most where its formula is, and one that
//! occurs negatively at least there. That is all the formula needs. So a bit is bound in one direction only,
//! and an until that is only ever denied needs no fairness.

use crate::Result;
use crate::encoding::next;
use crate::fixpoint::{Fairness, Graph};
use crate::transitions::{Direction, Transitions};
use unfold_bdd::{Handle, Heap, Projection, Var};
use unfold_ltl::circuit::{Circuit, Gate, Literal, Time};

/// So many bits cost little at the top of the order, and moving them takes a pass over all nodes.
const FEW_BITS: usize = 4;

pub struct Product {
    transitions: Transitions,
    /// The tableau alone.
    bits: Vec<Var>,
    conjuncts: Vec<Handle>,
    pub fairness: Fairness,
    /// What the bits are at position 0 of a path that satisfies the formula.
    pub initial: Handle,
    /// Forgets them.
    pub to_machine: Projection,
}

/// For each gate, whether it occurs negatively, and whether positively.
fn signs(circuit: &Circuit) -> Vec<[bool; 2]> {
    let mut signs = vec![[false; 2]; circuit.len()];
    signs[circuit.root.gate()][usize::from(circuit.root.is_positive())] = true;
    for index in (0..circuit.len()).rev() {
        let (gate, [negative, positive]) = (circuit.gate(index), signs[index]);
        for operand in gate.operands() {
            let own = match gate {
                Gate::Iff(..) => [negative || positive; 2],
                _ if operand.is_positive() => [negative, positive],
                _ => [positive, negative],
            };
            signs[operand.gate()] = [0, 1].map(|side| signs[operand.gate()][side] || own[side]);
        }
    }
    signs
}

impl Product {
    /// `atoms` has a condition on steps for each of the circuit's atoms.
    pub fn new(
        machine: &Graph,
        circuit: &Circuit,
        atoms: &[Handle],
        fairness: &Fairness,
    ) -> Result<Self> {
        let (heap, signs) = (machine.heap, signs(circuit));
        // Each bit goes just above the highest bit of the machine that its subformula reads.
        let (mut anchors, mut bits, mut places) =
            (Vec::<Option<Var>>::new(), Vec::new(), Vec::new());
        for (index, gate) in circuit.gates() {
            let own = if let Gate::Atom(atom) = gate { heap.top(&atoms[atom]) } else { None };
            let below = gate.operands().filter_map(|operand| anchors[operand.gate()]).chain(own);
            anchors.push(below.max_by_key(|&bit| heap.position(bit)));
            bits.push(
                (gate.time().is_some() && signs[index] != [false; 2]).then(|| heap.add_block(2)),
            );
            places.extend(bits[index].zip(anchors[index]));
        }
        if places.len() > FEW_BITS {
            heap.place(&places);
        }
        // One more bit says that the formula is due.
        let due = heap.add_block(2);
        let (mut values, mut conjuncts, mut eventually) =
            (Vec::<Handle>::new(), Vec::new(), Vec::new());
        let mut initial = heap.variable(due)?;
        for (index, gate) in circuit.gates() {
            let of = |literal: Literal| values[literal.gate()].signed(literal.is_positive());
            let [before, after] = match bits[index] {
                Some(bit) => [heap.variable(bit)?, heap.variable(next(bit))?],
                None => [Handle::FALSE, Handle::FALSE],
            };
            let is_past = gate.time() == Some(Time::Past);
            let (read, written) = if is_past { (before, after) } else { (after, before) };
            let value = match gate {
                Gate::True => Handle::TRUE,
                Gate::Atom(atom) => atoms[atom].clone(),
                Gate::And(a, b) => heap.and(&of(a), &of(b))?,
                Gate::Iff(a, b) => heap.iff(&of(a), &of(b))?,
                Gate::Step(..) => read.clone(),
                Gate::Until(_, hold, goal) => heap.or(&of(goal), &heap.and(&of(hold), &read)?)?,
            };
            if bits[index].is_some() {
                let recorded = if let Gate::Step(_, a) = gate { of(a) } else { value.clone() };
                // Nothing is gained by a choice about the past.
                for sign in [false, true]
                    .into_iter()
                    .filter(|&sign| is_past || signs[index][usize::from(sign)])
                {
                    conjuncts.push(heap.or(&written.signed(!sign), &recorded.signed(sign))?);
                }
                if is_past {
                    initial = heap.and(&initial, &!&read)?;
                } else if let (Gate::Until(_, _, goal), [_, true]) = (gate, signs[index]) {
                    eventually.push(heap.or(&!&read, &of(goal))?);
                }
            }
            values.push(value);
        }
        let root = values[circuit.root.gate()].signed(circuit.root.is_positive());
        conjuncts.extend([heap.or(&!heap.variable(due)?, &root)?, !heap.variable(next(due))?]);

        let bits = Vec::from_iter(bits.into_iter().flatten().chain([due]));
        let transitions = machine.transitions.product(heap, &bits, &conjuncts)?;
        // The formula's own come first, so that a counterexample starts with what it is about.
        let own = eventually.iter().rev().map(|own| transitions.steps(heap, own));
        let justice = own.chain(fairness.justice.iter().cloned().map(Ok)).collect::<Result<_>>()?;
        let fairness = Fairness { justice, compassion: fairness.compassion.clone() };
        Ok(Self {
            transitions,
            fairness,
            initial,
            to_machine: heap.projection(bits.clone(), []),
            bits,
            conjuncts,
        })
    }

    /// The product of the same tableau with `whole`, of which its own machine may be only a cone.
    pub fn with(&self, heap: &Heap, whole: &Transitions) -> Result<Transitions> {
        match self.transitions.state_bits.len() == whole.state_bits.len() + self.bits.len() {
            true => Ok(self.transitions.clone()),
            false => whole.product(heap, &self.bits, &self.conjuncts),
        }
    }

    fn graph<'a>(&'a self, heap: &'a Heap, states: Handle) -> Graph<'a> {
        Graph { heap, transitions: &self.transitions, steps: self.transitions.all(), states }
    }

    /// The part that paths from `starts` pass, while the machine is `within` some states.
    pub fn reachable<'a>(
        &'a self,
        heap: &'a Heap,
        starts: &Handle,
        within: &Handle,
    ) -> Result<Graph<'a>> {
        let all = self.graph(heap, within.clone());
        Ok(all.within(all.closure(Direction::Forward, &heap.and(starts, &self.initial)?)?))
    }
}
