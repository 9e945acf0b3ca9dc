//! The cone of influence: the variables on which some conditions depend, in any number of steps.
//!
//! An assignment leaves every state a successor, so that of a variable outside the cone can be dropped. A
//! constraint may not, so its variables are in every cone. What is left is bisimilar to the whole as far as
//! the conditions can tell, so a set of its states is also one of the whole machine's.

use crate::Result;
use crate::encoding::{Encoded, Encoding, next};
use crate::path::Layers;
use crate::transitions::Transitions;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Mutex;
use unfold_bdd::{Handle, Heap, Projection, Var};

/// A cone with more of the bits is not worth its own clusters.
const LARGEST_PERCENTAGE: usize = 95;

pub struct Cone {
    /// With as many parts as the whole has.
    pub transitions: Transitions,
    pub reached: Handle,
    /// Forgets the other bits.
    pub outside: Projection,
    /// The states within each number of steps from an initial one, as far as they have been needed.
    pub layers: Mutex<Option<Layers>>,
}

/// The bits of a state that are in the cone.
pub fn influence(
    heap: &Heap,
    encoding: &Encoding,
    whole: &Transitions,
    conditions: &[Handle],
) -> Result<Vec<Var>> {
    let both = |(variable, own): (usize, &Encoded)| {
        Vec::from_iter(own.bits.iter().flat_map(|&bit| [(bit, variable), (next(bit), variable)]))
    };
    let owners = FxHashMap::from_iter(encoding.stored().flat_map(both));
    let (mut reads, mut stack) = (vec![Vec::new(); encoding.variables.len()], Vec::new());
    for (assigned, own) in whole.parts.iter().flat_map(|part| &part.conjuncts) {
        let read = own.support.iter().filter_map(|bit| owners.get(bit));
        assigned.map_or(&mut stack, |variable| &mut reads[variable]).extend(read);
    }
    for condition in conditions {
        stack.extend(heap.support(condition)?.iter().filter_map(|bit| owners.get(bit)));
    }
    let mut inside = FxHashSet::<usize>::default();
    while let Some(variable) = stack.pop() {
        inside.insert(variable);
        stack.append(&mut reads[variable]);
    }
    let bits = Vec::from_iter(
        whole.state_bits.iter().copied().filter(|bit| inside.contains(&owners[bit])),
    );
    Ok(if 100 * bits.len() > LARGEST_PERCENTAGE * whole.state_bits.len() {
        whole.state_bits.clone()
    } else {
        bits
    })
}

impl Cone {
    pub fn new(
        heap: &Heap,
        encoding: &Encoding,
        whole: &Transitions,
        reached: &Handle,
        bits: Vec<Var>,
    ) -> Result<Self> {
        let inside = FxHashSet::from_iter(bits.iter().copied());
        let is_inside = |variable: usize| {
            let own = &encoding.variables[variable];
            own.is_input || own.bits.iter().all(|bit| inside.contains(bit))
        };
        let parts = whole.parts.iter().map(|part| part.reduced(heap, &inside, is_inside));
        let outside = heap
            .projection(whole.state_bits.iter().copied().filter(|bit| !inside.contains(bit)), []);
        Ok(Self {
            reached: heap.project(reached, outside)?,
            outside,
            layers: Mutex::default(),
            transitions: Transitions { parts: parts.collect::<Result<_>>()?, state_bits: bits },
        })
    }
}
