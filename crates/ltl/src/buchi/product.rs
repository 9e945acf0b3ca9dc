//! The product of a model and a drawn automaton, with its strongly connected components: the argument
//! for a verdict as courses give it (Baier and Katoen, 2008, section 4.4).
//!
//! Model checking itself never builds this. It is built to be shown, and is held against the verdict.

use super::Buchi;
use crate::error::{Error, Limit, Result};
use crate::lasso::{Lasso, minimise_lasso};
use fixedbitset::FixedBitSet;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use unfold_logic::{FairComponents, Flaw, Kripke, StateId, Steps, strong_components};

const SHOWN: Limit = Limit { most: 3_000_000, unit: "states and edges in a product that is shown" };

/// The model is at `state`, and the automaton has just read that state's atoms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pair {
    pub state: StateId,
    pub automaton_state: u32,
}

/// What a component that has a cycle means for the verdict.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Acceptance {
    NoAcceptingState,
    /// It has an accepting state, but no fair cycle through one. This is the flaw of the whole.
    Unfair(Flaw),
    /// It has a fair cycle through an accepting state.
    Accepting,
}

/// A strongly connected component that has a cycle.
#[derive(Clone, Debug)]
pub struct Component {
    /// Ascending.
    pub members: Vec<u32>,
    pub acceptance: Acceptance,
}

/// The pairs that can be reached, numbered breadth first.
struct Reached {
    /// Each with the pair that it was first reached from, which an initial pair lacks.
    pairs: IndexMap<Pair, Option<u32>, FxBuildHasher>,
    /// Where the edges of each pair start in `targets`, and where the last ones end.
    offsets: Vec<usize>,
    targets: Vec<u32>,
    /// For each edge, which of its state's successors it goes to.
    nths: Vec<u32>,
}

/// For each state of an automaton, each target with the states of the model whose atoms lead there.
type Guards = Vec<Vec<(u32, FixedBitSet)>>;

impl Reached {
    /// For a graph whose nodes each have the atoms of the model's state `label(node)`.
    fn new<'a>(
        guards: &Guards,
        starts: &[StateId],
        successors: &dyn Fn(StateId) -> &'a [StateId],
        label: &dyn Fn(StateId) -> StateId,
    ) -> Result<Self> {
        let entering = |from: u32, state: StateId| {
            let edges = guards.get(from as usize).into_iter().flatten();
            let edges = edges.filter(move |(_, states)| states.contains(label(state) as usize));
            edges.map(move |&(automaton_state, _)| Pair { state, automaton_state })
        };
        let initial = starts.iter().flat_map(|&state| entering(0, state));
        let mut pairs: IndexMap<_, _, FxBuildHasher> = initial.map(|pair| (pair, None)).collect();
        let (mut offsets, mut targets, mut nths) = (vec![0], Vec::new(), Vec::new());
        while let Some((&source, _)) = pairs.get_index(offsets.len() - 1) {
            for (&state, nth) in successors(source.state).iter().zip(0..) {
                for pair in entering(source.automaton_state, state) {
                    let entry = pairs.entry(pair);
                    targets.push(entry.index() as u32);
                    nths.push(nth);
                    entry.or_insert(Some(offsets.len() as u32 - 1));
                }
            }
            offsets.push(targets.len());
            SHOWN.allow(pairs.len() + targets.len())?;
        }
        Ok(Self { pairs, offsets, targets, nths })
    }

    fn pair(&self, node: u32) -> Pair {
        *self.pairs.get_index(node as usize).expect("a node").0
    }

    fn edges(&self, node: u32) -> std::ops::Range<usize> {
        self.offsets[node as usize]..self.offsets[node as usize + 1]
    }

    fn successors(&self, node: u32) -> &[u32] {
        &self.targets[self.edges(node)]
    }

    /// The members of each component that has a cycle, in the order in which they are first reached.
    fn cyclic_components(&self) -> Vec<Vec<u32>> {
        let mut components = Vec::new();
        let visit = |members: &[u32]| {
            if members.len() > 1 || self.successors(members[0]).contains(&members[0]) {
                let mut members = members.to_vec();
                members.sort_unstable();
                components.push(members);
            }
        };
        strong_components(self.pairs.len(), |node| self.successors(node), |_| true, visit);
        components.sort_by_key(|members| members[0]);
        components
    }

    /// A shortest way to `node`, which must be on a cycle, and a shortest way from it back to it.
    fn lasso_through(&self, node: u32) -> [Vec<u32>; 2] {
        let mut parents = IndexMap::<u32, u32, FxBuildHasher>::default();
        let (mut from, mut expanded) = (node, 0);
        while !self.successors(from).contains(&node) {
            self.successors(from).iter().for_each(|&to| _ = parents.entry(to).or_insert(from));
            from = *parents.get_index(expanded).expect("it is on a cycle").0;
            expanded += 1;
        }
        let parent = |&node: &u32| self.pairs[node as usize];
        let stem = std::iter::successors(parent(&node), parent).collect();
        let cycle = std::iter::successors(Some(from), |at| parents.get(at).copied()).collect();
        [stem, cycle].map(|mut nodes: Vec<u32>| {
            nodes.reverse();
            nodes
        })
    }
}

impl Steps for Reached {
    fn node_count(&self) -> usize {
        self.pairs.len()
    }

    fn targets(&self, node: u32) -> &[u32] {
        self.successors(node)
    }

    fn step(&self, node: u32, edge: usize) -> (StateId, usize) {
        (self.pair(node).state, self.nths[self.edges(node).start + edge] as usize)
    }
}

/// Its nodes are numbered from 0, the initial ones first.
pub struct BuchiProduct {
    reached: Reached,
    pub components: Vec<Component>,
    /// The counterexample as an accepting path, whose stem and cycle are nodes.
    pub run: Option<Lasso>,
}

impl BuchiProduct {
    /// The product with the `automaton` of a formula's negation, given what [`check`](crate::check)
    /// has found for the formula. It is an error if the two disagree.
    pub fn new(kripke: &Kripke, automaton: &Buchi, counterexample: Option<&Lasso>) -> Result<Self> {
        let model = kripke.model();
        let satisfying = |guard| kripke.valuation().satisfying(guard).expect("guards are Boolean");
        let guards: Guards = (automaton.states.iter())
            .map(|state| {
                state.edges.iter().map(|(to, guard)| (*to as u32, satisfying(guard))).collect()
            })
            .collect();
        let accepts = |reached: &Reached, node: u32| {
            automaton.states[reached.pair(node).automaton_state as usize].accepting
        };
        let reached =
            Reached::new(&guards, kripke.initial(), &|state| model.successors(state), &|state| {
                state
            })?;

        let fairness = kripke.fairness();
        let fair = FairComponents::new(model, fairness, &reached, |_| true, |_| false);
        let component = |members: Vec<u32>| {
            let mut accepting = members.iter().filter(|&&node| accepts(&reached, node)).peekable();
            let (reached, is_member) = (&reached, |node| members.binary_search(node).is_ok());
            let steps = members.iter().flat_map(|&node| {
                let edges = reached.successors(node).iter().enumerate();
                edges
                    .filter(|(_, to)| is_member(*to))
                    .map(move |(edge, _)| reached.step(node, edge))
            });
            let acceptance = if accepting.peek().is_none() {
                Acceptance::NoAcceptingState
            } else if accepting.any(|&node| fair.component(node).is_some()) {
                Acceptance::Accepting
            } else {
                fairness.flaw(model, steps).map_or(Acceptance::Accepting, Acceptance::Unfair)
            };
            Component { members, acceptance }
        };
        let components: Vec<_> = reached.cyclic_components().into_iter().map(component).collect();
        if components.iter().any(|component| component.acceptance == Acceptance::Accepting)
            != counterexample.is_some()
        {
            return Err(Error::Replay);
        }

        // The counterexample is itself a graph, whose nodes are its positions.
        let run = |lasso: &Lasso| -> Result<Lasso> {
            let states: Vec<StateId> = lasso.states().collect();
            let next: Vec<u32> =
                (1..states.len() as u32).chain([lasso.stem.len() as u32]).collect();
            let successors = |at: u32| std::slice::from_ref(&next[at as usize]);
            let runs = Reached::new(&guards, &[0], &successors, &|at| states[at as usize])?;
            let looping = runs.cyclic_components().into_iter().flatten();
            let node = looping.filter(|&node| accepts(&runs, node)).min().ok_or(Error::Replay)?;
            let in_product = |node| {
                let pair = runs.pair(node);
                let pair = Pair { state: states[pair.state as usize], ..pair };
                reached.pairs.get_index_of(&pair).map(|node| node as u32).ok_or(Error::Replay)
            };
            let [stem, cycle] = runs
                .lasso_through(node)
                .map(|nodes| nodes.into_iter().map(in_product).collect::<Result<_>>());
            let mut run = Lasso { stem: stem?, cycle: cycle? };
            minimise_lasso(&mut run.stem, &mut run.cycle);
            Ok(run)
        };
        Ok(Self { run: counterexample.map(run).transpose()?, reached, components })
    }

    pub fn node_count(&self) -> usize {
        self.reached.pairs.len()
    }

    pub fn edge_count(&self) -> usize {
        self.reached.targets.len()
    }

    pub fn pair(&self, node: u32) -> Pair {
        self.reached.pair(node)
    }

    pub fn is_initial(&self, node: u32) -> bool {
        self.reached.pairs[node as usize].is_none()
    }

    pub fn successors(&self, node: u32) -> &[u32] {
        self.reached.successors(node)
    }
}
