//! An automaton with all its edges written out, each with a *guard*: a Boolean function of the atoms.

use crate::automaton::{Automaton, State};
use crate::circuit::Gate;
use crate::error::{Limit, Result};
use crate::terms::{Terms, term_of};
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use unfold_bdd::{Bdd, BddManager};
use unfold_logic::strong_components;

/// With more states than this, what is left after merging is too large to be drawn.
pub const UNMERGED_STATES: Limit =
    Limit { most: 640, unit: "states before any are merged, in a drawn automaton" };

const UNTILS: Limit = Limit { most: Untils::BITS as usize, unit: "eventualities in an automaton" };

/// The steps charged for adding to a guard, beside the disjunction itself.
const GUARD_STEPS: usize = 4;

/// Those for picking a letter, beside one for each gate.
const LETTER_STEPS: usize = 32;

/// A set of untils, with a bit for each.
pub type Untils = u128;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Edge {
    pub target: usize,
    /// A run is accepting if no until is pending on all its edges from some point on.
    pub pending: Untils,
}

#[derive(Clone)]
pub struct ExplicitState {
    /// A state of the automaton that was explored, which accepts the same words.
    pub original: State,
    pub edges: Vec<(Edge, Bdd)>,
}

/// The edges of a state in the making, each once.
#[derive(Default)]
pub struct Guards(IndexMap<Edge, Bdd, FxBuildHasher>);

impl Guards {
    pub fn add(&mut self, edge: Edge, letters: Bdd, bdds: &mut BddManager) -> Result<()> {
        let guard = self.0.entry(edge).or_insert(Bdd::FALSE);
        *guard = bdds.or(*guard, letters)?;
        Ok(bdds.spend(GUARD_STEPS)?)
    }

    pub fn into_state(self, original: State) -> ExplicitState {
        ExplicitState { original, edges: Vec::from_iter(self.0) }
    }
}

/// State 0 is initial, and every state is reachable.
#[derive(Clone)]
pub struct Explicit {
    pub states: Vec<ExplicitState>,
}

/// The strongly connected components of an [`Explicit`], numbered so that no edge leads upwards.
pub struct Condensation {
    pub of_state: Vec<usize>,
    /// For each component, what is pending on each edge inside it.
    pub inner: Vec<Vec<Untils>>,
}

impl Condensation {
    pub fn accepts(&self, component: usize) -> bool {
        self.inner[component].iter().copied().reduce(|a, b| a & b) == Some(0)
    }
}

impl Explicit {
    /// Writes out every state, and keeps those that accept some word.
    ///
    /// A state reads one letter for all that agree with it on the conditions that it asks about. So
    /// many atoms cost little, where few of them matter at a time.
    pub fn explore(automaton: &mut Automaton, terms: &mut Terms, limit: Limit) -> Result<Self> {
        let mut conditions: Vec<Bdd> = Vec::new();
        for (index, gate) in automaton.circuit.gates() {
            let is_condition = !automaton.is_temporal(index);
            let gate = if is_condition { gate } else { Gate::True };
            conditions.push(terms.gate(gate, &conditions)?);
        }
        let mut untils = IndexSet::<u32, FxBuildHasher>::default();
        let mut states = Vec::new();
        while states.len() < automaton.state_count() {
            let (original, mut edges, mut unread) =
                (states.len() as State, Guards::default(), Bdd::TRUE);
            while unread != Bdd::FALSE {
                terms.bdds.spend(LETTER_STEPS + conditions.len())?;
                let letter = automaton.letter(&terms.least_letter(unread))?;
                let read = automaton.read(original, letter)?;
                limit.allow(automaton.state_count())?;
                let mut alike = Bdd::TRUE;
                for &condition in automaton.asked() {
                    alike = terms.bdds.and(alike, term_of(&conditions, condition))?;
                }
                unread = terms.bdds.and(unread, !alike)?;
                for edge in &automaton.edges[read.start as usize..read.end as usize] {
                    let mut pending = 0;
                    for &until in automaton.pending.untils(edge.pending) {
                        let (bit, _) = untils.insert_full(until);
                        UNTILS.allow(untils.len())?;
                        pending |= 1 << bit;
                    }
                    edges.add(
                        Edge { target: edge.target as usize, pending },
                        alike,
                        &mut terms.bdds,
                    )?;
                }
            }
            states.push(edges.into_state(original));
        }
        Self { states }.live(&mut terms.bdds)
    }

    pub fn condensation(&self) -> Condensation {
        let targets = |state: &ExplicitState| -> Vec<u32> {
            state.edges.iter().map(|(edge, _)| edge.target as u32).collect()
        };
        let targets: Vec<_> = self.states.iter().map(targets).collect();
        let mut of_state = vec![usize::MAX; targets.len()];
        let mut inner = Vec::new();
        let visit = |members: &[u32]| {
            members.iter().for_each(|&state| of_state[state as usize] = inner.len());
            let edges = members.iter().flat_map(|&state| &self.states[state as usize].edges);
            let edges = edges.filter(|(edge, _)| of_state[edge.target] == inner.len());
            inner.push(edges.map(|(edge, _)| edge.pending).collect());
        };
        strong_components(targets.len(), |state| &targets[state as usize], |_| true, visit);
        Condensation { of_state, inner }
    }

    /// Without the states that reach no accepting component. That may leave none.
    fn live(self, bdds: &mut BddManager) -> Result<Self> {
        let condensation = self.condensation();
        let component = |state: usize| condensation.of_state[state];
        let mut live: Vec<_> = (0..condensation.inner.len())
            .map(|component| condensation.accepts(component))
            .collect();
        let mut order: Vec<_> = (0..self.states.len()).collect();
        order.sort_by_key(|&state| component(state));
        for state in order {
            let mut edges = self.states[state].edges.iter();
            live[component(state)] |= edges.any(|(edge, _)| live[component(edge.target)]);
        }
        self.redirected(bdds, |state| live[component(state)].then_some(state))
    }

    /// The automaton in which each edge, and the initial arrow, leads to the `image` of its target,
    /// or is dropped. The states still reachable are numbered breadth first.
    pub fn redirected(
        &self,
        bdds: &mut BddManager,
        image: impl Fn(usize) -> Option<usize>,
    ) -> Result<Self> {
        let mut order = Vec::from_iter(self.states.first().and_then(|_| image(0)));
        let mut numbers = vec![None; self.states.len()];
        order.iter().for_each(|&initial| numbers[initial] = Some(0));
        let mut states = Vec::new();
        while let Some(&old) = order.get(states.len()) {
            let mut edges = Guards::default();
            for &(Edge { target, pending }, letters) in &self.states[old].edges {
                let Some(target) = image(target).filter(|_| letters != Bdd::FALSE) else {
                    continue;
                };
                let target = *numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    order.len() - 1
                });
                edges.add(Edge { target, pending }, letters, bdds)?;
            }
            states.push(edges.into_state(self.states[old].original));
        }
        Ok(Self { states })
    }
}
