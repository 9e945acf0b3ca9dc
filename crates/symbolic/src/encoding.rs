//! A program's variables as bits. Each holds the index of its value in binary.

use crate::Result;
use crate::vector::Vector;
use fixedbitset::FixedBitSet;
use unfold_bdd::{Handle, Heap, Var};
use unfold_system::Relation;
use unfold_system::relation::term::{self, Slot};

/// The bits that are true in one state.
pub type Point = FixedBitSet;

/// The bits for the indices up to `last`.
pub fn width(last: u32) -> u32 {
    u32::BITS - last.leading_zeros()
}

/// The same bit in the next state. The two are neighbours in every order.
pub fn next(bit: Var) -> Var {
    bit + 1
}

pub struct Encoded {
    /// In the current state, lowest first.
    pub bits: Vec<Var>,
    pub last: u32,
    pub is_input: bool,
    /// If it is a function of other variables in every state, as by `x := e`: its index, in the current
    /// state and in the next. Its own bits are then not used.
    pub definition: Option<[Vector; 2]>,
}

pub struct Encoding {
    pub variables: Vec<Encoded>,
    /// The input that picks the process, if there is one.
    pub scheduler: Option<usize>,
}

impl Encoding {
    pub fn new(heap: &Heap, relation: &Relation) -> Self {
        let mut variables = Vec::from_iter(relation.variables.iter().map(|own| Encoded {
            bits: vec![0; width(own.last) as usize],
            last: own.last,
            is_input: own.is_input,
            definition: None,
        }));
        for (variable, bit) in crate::order::bits(relation).into_iter().rev() {
            let own = &mut variables[variable];
            own.bits[bit as usize] = heap.add_block(if own.is_input { 1 } else { 2 });
        }
        Self { variables, scheduler: (!relation.processes.is_empty()).then_some(0) }
    }

    /// The variables that a state is made of.
    pub fn stored(&self) -> impl Iterator<Item = (usize, &Encoded)> {
        let all = self.variables.iter().enumerate();
        all.filter(|(_, own)| !own.is_input && own.definition.is_none())
    }

    pub fn state_bits(&self) -> impl Iterator<Item = Var> {
        self.stored().flat_map(|(_, own)| own.bits.iter().copied())
    }

    /// Without the scheduler, which has one value in each part of the relation.
    pub fn inputs(&self) -> impl Iterator<Item = (usize, &Encoded)> {
        let all = self.variables.iter().enumerate();
        all.filter(|(variable, own)| own.is_input && Some(*variable) != self.scheduler)
    }

    pub fn bits(&self, slot: Slot) -> impl Iterator<Item = Var> {
        let bits = &self.variables[term::variable(slot)].bits;
        bits.iter().map(move |&bit| if slot % 2 == 1 { next(bit) } else { bit })
    }

    pub fn literals(&self, slot: Slot, index: u32) -> impl Iterator<Item = (Var, bool)> {
        self.bits(slot).zip(0..).map(move |(bit, at)| (bit, index >> at & 1 == 1))
    }

    pub fn index(&self, heap: &Heap, slot: Slot) -> Result<Vector> {
        match &self.variables[term::variable(slot)].definition {
            Some(both) => Ok(both[slot as usize % 2].clone()),
            None => Ok(Vector::unsigned(
                self.bits(slot).map(|bit| heap.variable(bit)).collect::<Result<_>>()?,
            )),
        }
    }

    pub fn has_index(&self, heap: &Heap, slot: Slot, index: u32) -> Result<Handle> {
        match &self.variables[term::variable(slot)].definition {
            Some(both) => both[slot as usize % 2].equal(heap, &Vector::constant(index.into())),
            None => heap.cube(&Vec::from_iter(self.literals(slot, index))),
        }
    }

    /// That the bits are the index of a value, which not every code is.
    pub fn is_valid(&self, heap: &Heap, slot: Slot) -> Result<Handle> {
        let own = &self.variables[term::variable(slot)];
        if own.definition.is_some() || own.last.count_ones() == width(own.last) {
            return Ok(Handle::TRUE);
        }
        Ok(!Vector::constant(own.last.into()).less(heap, &self.index(heap, slot)?)?)
    }

    /// The indices of all variables that are no inputs.
    pub fn decode(&self, heap: &Heap, point: &Point) -> Vec<u32> {
        let is_set = |bit: Var| point.contains(bit as usize);
        let index = |own: &Encoded| {
            let bit = |at: usize| match &own.definition {
                Some([index, _]) => heap.evaluate(index.bit(at), is_set),
                None => is_set(own.bits[at]),
            };
            (0..own.bits.len()).map(|at| u32::from(bit(at)) << at).sum()
        };
        self.variables.iter().filter(|own| !own.is_input).map(index).collect()
    }

    pub fn encode(&self, indices: &[u32]) -> Point {
        let states = self.variables.iter().enumerate().filter(|(_, own)| !own.is_input);
        let stored = states.zip(indices).filter(|((_, own), _)| own.definition.is_none());
        let literals = stored
            .flat_map(|((variable, _), &index)| self.literals(term::current(variable), index));
        literals.filter(|literal| literal.1).map(|literal| literal.0 as usize).collect()
    }
}
