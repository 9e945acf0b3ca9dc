//! A program as diagrams, with its reachable states and what is wrong in them.

use crate::Result;
use crate::compile::{Compiled, compile, inline_definitions, to_current};
use crate::cone::{Cone, influence};
use crate::encoding::{Encoding, Point, next};
use crate::fixpoint::{Graph, Search};
use crate::path::{Layers, Path, contains, pick, singleton};
use crate::terms::{Translator, conjunction};
use crate::transitions::{Direction, Steps, Transitions};
use rustc_hash::FxHashSet;
use std::cell::{OnceCell, RefCell};
use std::sync::{Arc, PoisonError};
use unfold_bdd::{BigUint, Handle, Heap};
use unfold_logic::budget::Budget;
use unfold_system::relation::Time;
use unfold_system::relation::term::{Term, effect};
use unfold_system::{Excerpt, Predicate, Relation};

/// The formulas of one file often have the same cone of influence.
const KEPT_CONES: usize = 3;

/// The rounds of the search are kept while the diagrams have less than this part of the nodes that they may have.
const ROOM_FOR_LAYERS: usize = 32;

/// Its methods that take a [`Relation`] want the one that it was made of, or that with more terms.
pub struct Machine {
    pub(crate) heap: Heap,
    pub(crate) encoding: Encoding,
    pub(crate) transitions: Transitions,
    initial: Handle,
    faulty_starts: Handle,
    faults: Vec<Vec<Handle>>,
    search: Search,
    /// The states within each number of steps from an initial one, as far as they have been needed.
    layers: RefCell<Layers>,
    deadlocks: OnceCell<Handle>,
    /// The latest few.
    cones: RefCell<Vec<Arc<Cone>>>,
    /// The states with a fair path: by whether the program's justice applies, and its compassion.
    pub(crate) fair_states: [[OnceCell<Handle>; 2]; 2],
}

impl Machine {
    /// It has found only the initial states.
    pub fn new(relation: &Relation) -> Result<Self> {
        let heap = Heap::default();
        let mut encoding = Encoding::new(&heap, relation);
        inline_definitions(&heap, &mut encoding, relation)?;
        let Compiled { initial, faulty_starts, transitions, faults, is_total } =
            compile(&heap, &encoding, relation)?;
        let (search, fair_states) = (Search::new(Direction::Forward, &initial), Default::default());
        let deadlocks = if is_total { Handle::FALSE.into() } else { OnceCell::new() };
        Ok(Self {
            layers: Layers::new(&initial).into(),
            heap,
            encoding,
            transitions,
            initial,
            faulty_starts,
            faults,
            search,
            deadlocks,
            cones: RefCell::default(),
            fair_states,
        })
    }

    /// Finds the reachable states, or else a path whose last step has a fault, or whose start has. If the
    /// budget ends it, it can be called again, and goes on.
    pub fn explore(&mut self) -> Result<Option<Excerpt>> {
        if !self.faulty_starts.is_false() {
            return Ok(Some(
                self.path_at(pick(&self.heap, &self.faulty_starts, &Point::new())).excerpt(),
            ));
        }
        for round in 1usize.. {
            // What follows a fault is arbitrary, and may be far larger than the model.
            if (round.is_power_of_two() || self.search.is_done())
                && let Some(path) = self.fault()?
            {
                return Ok(Some(path));
            } else if self.search.is_done() {
                break;
            }
            let (heap, transitions) = (&self.heap, &self.transitions);
            let everything =
                Graph { heap, transitions, steps: transitions.all(), states: Handle::TRUE };
            let layers = self.layers.get_mut();
            let is_in_step =
                transitions.parts.len() == 1 && layers.search.found == self.search.found;
            self.search.advance(&everything)?;
            // A counterexample needs the same search, so its rounds are kept while there is room.
            if is_in_step && heap.live_nodes() < Budget::current().nodes / ROOM_FOR_LAYERS {
                layers.search = self.search.clone();
                layers.sets.push(self.search.found.clone());
            } else if is_in_step {
                *layers = Layers::new(&self.initial);
            }
        }
        Ok(None)
    }

    fn fault(&self) -> Result<Option<Excerpt>> {
        let mut faulty = Steps(vec![Handle::FALSE; self.transitions.parts.len()]);
        for (conditions, steps) in self.faults.iter().zip(&mut faulty.0) {
            for condition in conditions {
                if self.heap.intersects(condition, self.reached())? {
                    *steps = self.heap.or(steps, condition)?;
                }
            }
        }
        self.path_along(&faulty)
    }

    /// A shortest path whose last step is one of `steps`.
    pub(crate) fn path_along(&self, steps: &Steps) -> Result<Option<Excerpt>> {
        let last = self.graph().along(steps)?;
        let Some(mut path) = self.path_to(&last.image(Direction::Backward, &Handle::TRUE)?)? else {
            return Ok(None);
        };
        path.step(&last.within(Handle::TRUE))?;
        Ok(Some(path.excerpt()))
    }

    /// A shortest path from an initial state to `goal`.
    pub(crate) fn path_to(&self, goal: &Handle) -> Result<Option<Path<'_>>> {
        match self.heap.intersects(goal, self.reached())? {
            true => self.path_in(&*self.cone(std::slice::from_ref(goal))?, goal),
            false => Ok(None),
        }
    }

    /// The same for a goal that is a set of the states of `cone`.
    pub(crate) fn path_in(&self, cone: &Cone, goal: &Handle) -> Result<Option<Path<'_>>> {
        let (whole, starts) =
            (self.graph().within(Handle::TRUE), self.heap.project(&self.initial, cone.outside)?);
        let graph = Graph { transitions: &cone.transitions, ..whole.clone() };
        let (mut own, mut shared) =
            (cone.layers.lock().unwrap_or_else(PoisonError::into_inner), self.layers.borrow_mut());
        let is_whole = cone.transitions.state_bits == self.transitions.state_bits;
        // Rounds that have been kept cost nothing, whatever the cone.
        let (graph, layers) = match is_whole || shared.search.is_done() {
            true => (&whole, &mut *shared),
            false => (&graph, own.get_or_insert_with(|| Layers::new(&starts))),
        };
        let points = graph.route(layers, goal, &Point::new())?;
        points
            .map(|points| Path::lifted(&whole, &self.encoding, &self.initial, graph, points))
            .transpose()
    }

    pub(crate) fn path_at(&self, start: Point) -> Path<'_> {
        Path::new(&self.heap, &self.encoding, start)
    }

    /// The machine without the bits that cannot influence `conditions`.
    pub(crate) fn cone(&self, conditions: &[Handle]) -> Result<Arc<Cone>> {
        let bits = influence(&self.heap, &self.encoding, &self.transitions, conditions)?;
        let mut known = self.cones.borrow_mut();
        if let Some(cone) = known.iter().find(|cone| cone.transitions.state_bits == bits) {
            return Ok(Arc::clone(cone));
        }
        let cone = Arc::new(Cone::new(
            &self.heap,
            &self.encoding,
            &self.transitions,
            self.reached(),
            bits,
        )?);
        let old = known.len().saturating_sub(KEPT_CONES);
        known.splice(..old, []);
        known.push(Arc::clone(&cone));
        Ok(cone)
    }

    /// The reachable states and all their steps.
    pub(crate) fn graph(&self) -> Graph<'_> {
        let (heap, transitions) = (&self.heap, &self.transitions);
        Graph { heap, transitions, steps: transitions.all(), states: self.reached().clone() }
    }

    pub(crate) fn translator<'a>(&'a self, relation: &'a Relation) -> Translator<'a> {
        Translator::new(&self.heap, &self.encoding, relation)
    }

    pub fn initial(&self) -> &Handle {
        &self.initial
    }

    /// The reachable states, as far as they are found.
    pub fn reached(&self) -> &Handle {
        &self.search.found
    }

    pub fn heap(&self) -> &Heap {
        &self.heap
    }

    /// The set of one state.
    pub fn only(&self, state: &[u32]) -> Result<Handle> {
        singleton(&self.heap, &self.transitions.state_bits, &self.encoding.encode(state))
    }

    pub fn contains(&self, states: &Handle, state: &[u32]) -> bool {
        contains(&self.heap, states, &self.encoding.encode(state))
    }

    /// One of `states`, with low indices.
    pub fn pick(&self, states: &Handle) -> Vec<u32> {
        self.encoding.decode(&self.heap, &pick(&self.heap, states, &Point::new()))
    }

    /// The number of `states`, which must be reachable.
    pub fn count(&self, states: &Handle) -> Result<BigUint> {
        self.heap.count(states, self.encoding.state_bits())
    }

    pub fn successors(&self, states: &Handle) -> Result<Handle> {
        self.graph().image(Direction::Forward, states)
    }

    /// `states`, with all that they reach.
    pub fn reachable(&self, states: &Handle) -> Result<Handle> {
        if *states == self.initial {
            Ok(self.reached().clone())
        } else {
            self.graph().closure(Direction::Forward, states)
        }
    }

    /// A step from `state`, if it has one.
    pub fn step_from(&self, state: &[u32]) -> Result<Excerpt> {
        let mut path = self.path_at(self.encoding.encode(state));
        path.step(&self.graph())?;
        Ok(path.excerpt())
    }

    /// The number of pairs of a reachable state and a successor. It takes the whole relation as one diagram.
    pub fn count_edges(&self) -> Result<BigUint> {
        let (heap, bits, mut edges) = (&self.heap, &self.transitions.state_bits, Handle::FALSE);
        let inputs =
            heap.projection(self.encoding.inputs().flat_map(|(_, own)| own.bits.clone()), []);
        for part in &self.transitions.parts {
            let kept = bits.iter().filter(|&&bit| part.keeps(bit));
            let same = kept.map(|&bit| heap.iff(&heap.variable(bit)?, &heap.variable(next(bit))?));
            let same = conjunction(heap, same.collect::<Result<_>>()?)?;
            let own = part
                .clusters
                .iter()
                .try_fold(self.reached().clone(), |all, own| heap.and(&all, &own.relation))?;
            edges = heap.or(&edges, &heap.and_exists(&own, &same, inputs)?)?;
        }
        heap.count(&edges, bits.iter().flat_map(|&bit| [bit, next(bit)]))
    }

    /// The reachable states without a successor.
    pub fn deadlocks(&self) -> Result<Handle> {
        if let Some(known) = self.deadlocks.get() {
            return Ok(known.clone());
        }
        let mut found = self.reached().clone();
        for part in &self.transitions.parts {
            let enabled =
                part.image(&self.heap, Direction::Backward, &Handle::TRUE, &Handle::TRUE)?;
            found = self.heap.and(&found, &!enabled)?;
        }
        Ok(self.deadlocks.get_or_init(|| found).clone())
    }

    /// A shortest path to one of `states`, if any is reachable.
    pub fn way_to(&self, states: &Handle) -> Result<Option<Excerpt>> {
        Ok(self.path_to(states)?.map(Path::excerpt))
    }

    /// A shortest path to a state or through a step where `predicate` has no value.
    pub fn way_to_failure(
        &self,
        relation: &Relation,
        predicate: Predicate,
    ) -> Result<Option<Excerpt>> {
        if !relation.terms.has(predicate, effect::FAILS) {
            return Ok(None);
        }
        let fails = self.translator(relation).truth(predicate)?.fails;
        match relation.terms.has(predicate, effect::READS_STEP) {
            true => self.path_along(&self.transitions.steps(&self.heap, &fails)?),
            false => self.way_to(&fails),
        }
    }

    /// For each site, `false` if it is an arm of an assignment that no reachable state takes. An arm that reads
    /// an input or the next state counts as taken if any values of those would do.
    pub fn branches_taken(&self, relation: &Relation) -> Result<Vec<bool>> {
        let (heap, mut translator) = (&self.heap, self.translator(relation));
        let (mut taken, mut seen) = (vec![false; relation.sites.len()], FxHashSet::default());
        let shift = to_current(heap, &self.encoding);
        let mut stack = Vec::from_iter(
            relation.assignments.iter().map(|own| (own.time, own.term, Handle::TRUE)),
        );
        while let Some((time, term, mut left)) = stack.pop() {
            let Term::Case(_, arms) = &relation.terms[term] else { continue };
            // A module's instances share its arms, and one is enough.
            let is_known = |arm: &&unfold_system::relation::term::Arm| {
                taken[arm.site as usize] && !matches!(relation.terms[arm.value], Term::Case(..))
            };
            if arms.iter().all(|arm| is_known(&arm)) || left.is_true() && !seen.insert((time, term))
            {
                continue;
            }
            for (arm, (condition, _)) in arms.iter().zip(translator.branches(term)?) {
                let own = heap.and(&left, &condition.value)?;
                left = heap.and(&left, &!condition.value)?;
                let is_met = || match time {
                    Time::Next(_) => heap.intersects(&own, self.reached()),
                    Time::Init => heap.intersects(&heap.project(&own, shift)?, &self.initial),
                    Time::Always => heap.intersects(&heap.project(&own, shift)?, self.reached()),
                };
                if taken[arm.site as usize] || is_met()? {
                    taken[arm.site as usize] = true;
                    stack.push((time, arm.value, own));
                }
            }
        }
        Ok(taken)
    }
}
