//! An automaton with all its edges written out, and the letters of each as a truth table.

use crate::alphabet::{Letters, add_guard, full_letter};
use crate::automaton::{Automaton, State};
use crate::error::{Budget, Error, Result};
use unfold_logic::strong_components;

/// How many states there may be before any are merged.
const MAX_UNMERGED_STATES: usize = Budget::DrawnStates.limit() * 16;

/// The refusal of an automaton that is too large to draw, at whatever stage that shows.
pub const TOO_LARGE: Error = Error::Budget(Budget::DrawnStates);

pub fn allow_unmerged(states: usize) -> Result<()> {
    if states > MAX_UNMERGED_STATES { Err(TOO_LARGE) } else { Ok(()) }
}

/// A set of untils, with a bit for each.
pub type Untils = u128;

#[derive(Clone, Copy, PartialEq)]
pub struct Edge {
    pub target: usize,
    /// A run is accepting if no until is pending on all its edges from some point on.
    pub pending: Untils,
}

#[derive(Clone)]
pub struct ExplicitState {
    /// A state of the automaton that was explored, which accepts the same words.
    pub original: State,
    pub edges: Vec<(Edge, Letters)>,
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
    /// Reads every letter in every state, and keeps the states that accept some word.
    pub fn explore(automaton: &mut Automaton, atoms: usize) -> Result<Self> {
        Budget::DrawnAtoms.allow(atoms)?;
        let full = full_letter(atoms);
        let mut classes = Vec::new();
        for letter in 0..=full {
            let present: Vec<u32> =
                (0..atoms as u32).filter(|atom| letter >> atom & 1 == 1).collect();
            add_guard(&mut classes, automaton.letter(&present)?, Letters::cube(letter, full));
        }
        let mut untils: Vec<u32> = Vec::new();
        let mut states = Vec::new();
        while states.len() < automaton.state_count() {
            let (original, mut edges) = (states.len() as State, Vec::new());
            for &(class, letters) in &classes {
                let read = automaton.read(original, class)?;
                allow_unmerged(automaton.state_count())?;
                for edge in &automaton.edges[read.start as usize..read.end as usize] {
                    let mut pending = 0;
                    for until in automaton.pending.untils(edge.pending) {
                        untils.extend((!untils.contains(until)).then_some(until));
                        let bit = untils.iter().take_while(|other| *other != until).count();
                        pending |= Untils::checked_shl(1, bit as u32).ok_or(TOO_LARGE)?;
                    }
                    add_guard(&mut edges, Edge { target: edge.target as usize, pending }, letters);
                }
            }
            states.push(ExplicitState { original, edges });
        }
        Ok(Self { states }.live())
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
    fn live(self) -> Self {
        let condensation = self.condensation();
        let component = |state: usize| condensation.of_state[state];
        let mut live: Vec<_> =
            (0..condensation.inner.len()).map(|it| condensation.accepts(it)).collect();
        let mut order: Vec<_> = (0..self.states.len()).collect();
        order.sort_by_key(|&state| component(state));
        for state in order {
            let mut edges = self.states[state].edges.iter();
            live[component(state)] |= edges.any(|(edge, _)| live[component(edge.target)]);
        }
        self.redirected(|state| live[component(state)].then_some(state))
    }

    /// The automaton in which each edge, and the initial arrow, leads to the `image` of its target,
    /// or is dropped. The states still reachable are numbered breadth first.
    pub fn redirected(&self, image: impl Fn(usize) -> Option<usize>) -> Self {
        let mut order = Vec::from_iter(self.states.first().and_then(|_| image(0)));
        let mut numbers = vec![None; self.states.len()];
        order.iter().for_each(|&initial| numbers[initial] = Some(0));
        let mut states = Vec::new();
        while let Some(&old) = order.get(states.len()) {
            let mut edges = Vec::new();
            for &(Edge { target, pending }, letters) in &self.states[old].edges {
                let Some(target) = image(target).filter(|_| !letters.is_empty()) else { continue };
                let target = *numbers[target].get_or_insert_with(|| {
                    order.push(target);
                    order.len() - 1
                });
                add_guard(&mut edges, Edge { target, pending }, letters);
            }
            states.push(ExplicitState { original: self.states[old].original, edges });
        }
        Self { states }
    }
}
