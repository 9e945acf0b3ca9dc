//! The product of a model and an automaton, explored breadth first so that lassos are short.
//!
//! Nodes are numbered in the order of discovery, and those below `expanded` have all their edges.
//! So `nodes` is also the queue, parents give shortest stems, and a cycle among expanded nodes is
//! one of the whole product. Edges are not stored: they are the automaton's edges paired with the
//! model's successors, and are listed again when needed.
//!
//! Alternating this search with the emptiness check of [`Components`] is our own arrangement. The
//! usual one checks during a depth-first search, whose lassos can be very long.

mod explored;
mod starts;

use crate::Lasso;
use crate::automaton::pending::PendingSets;
use crate::automaton::{Automaton, Letter, State};
use crate::components::Components;
use crate::error::{Result, allow_bytes, spend};
use explored::Explored;
use rustc_hash::FxHashMap;
use std::ops::Range;
use unfold_logic::{Fairness, Formula, Kripke, Model, StateId, Valuation, budget};

const ABSENT: u32 = u32::MAX;

/// How many entries the arrays of a [`NodeIndex`] may have in all.
const MAX_DENSE_ENTRIES: usize = 1 << 24;

/// The first emptiness check comes after this many nodes are expanded.
const FIRST_CHECK: usize = 256;

/// Each later one comes when the expanded part has grown by this factor.
const GROWTH: usize = 4;

/// An automaton of more states has cost about as much as guessing does.
const LARGE_AUTOMATON_STATES: usize = 100;

/// Up to this many times the model's edges, a product is merely linear in the model. It is charged
/// less than it takes, so that a large model alone does not exhaust the budget.
const LINEAR_FACTOR: usize = 8;

/// The work of exploring an edge: within that size, beyond it while the nodes fit the processor's
/// cache, and otherwise.
const LINEAR_EDGE_WORK: u64 = 1;
const CACHED_EDGE_WORK: u64 = 5;
const EDGE_WORK: u64 = 24;
const CACHED_NODES: usize = 1 << 16;

/// The search for cycles takes this many times as much, since it goes depth first.
const CYCLE_FACTOR: u64 = 4;

/// The percentage of the work left that a round of exploring gets. The rest is for that search.
const EXPLORING_SHARE: u64 = 75;

/// A node takes the work of this many edges.
const EDGES_PER_NODE: usize = 4;

/// A node with its part of the stacks of that search, and an entry of a hash table.
const NODE_BYTES: usize = 56;
const ENTRY_BYTES: usize = 40;

/// How much of the automaton and of the product a search has built.
#[derive(Clone, Copy, Debug)]
pub struct Searched {
    pub automaton_states: usize,
    pub states: usize,
    pub edges: usize,
}

/// The node of each pair of states: an array for each of the automaton's first states, and a hash
/// table for the rest.
struct NodeIndex {
    /// The number of the model's states.
    width: usize,
    dense: Vec<u32>,
    sparse: FxHashMap<(State, StateId), u32>,
}

impl NodeIndex {
    fn new(width: usize) -> Self {
        Self { width, dense: Vec::new(), sparse: FxHashMap::default() }
    }

    #[inline]
    fn slot(&self, automaton_state: State, state: StateId) -> Option<usize> {
        let end = (u64::from(automaton_state) + 1) * self.width as u64;
        (end <= MAX_DENSE_ENTRIES as u64).then(|| end as usize - self.width + state as usize)
    }

    #[inline]
    fn get(&self, automaton_state: State, state: StateId) -> u32 {
        match self.slot(automaton_state, state) {
            Some(slot) => self.dense[slot],
            None => self.sparse[&(automaton_state, state)],
        }
    }

    #[inline]
    fn entry(&mut self, automaton_state: State, state: StateId) -> &mut u32 {
        let Some(slot) = self.slot(automaton_state, state) else {
            return self.sparse.entry((automaton_state, state)).or_insert(ABSENT);
        };
        if slot >= self.dense.len() {
            self.dense.resize((automaton_state as usize + 1) * self.width, ABSENT);
        }
        &mut self.dense[slot]
    }
}

/// The model is at `state`, whose letter the automaton is about to read in `automaton_state`.
struct Node {
    state: StateId,
    automaton_state: State,
    parent: u32,
    /// The automaton's edges on that letter. Empty until the node is expanded.
    edges: Range<u32>,
}

pub struct Product<'a> {
    model: &'a Model,
    valuation: &'a Valuation,
    fairness: &'a Fairness,
    automaton: Automaton,
    /// For each of the valuation's atoms, its index among the formula's names.
    symbols: Vec<u32>,
    /// The letter of each of the model's states, or `ABSENT` until it is first read.
    letters: Vec<Letter>,
    index: NodeIndex,
    nodes: Vec<Node>,
    expanded: usize,
    edge_count: usize,
}

impl<'a> Product<'a> {
    /// The product of `kripke` with the automaton of the paths on which `formula` has `value`.
    pub fn new(kripke: &'a Kripke, formula: &Formula, value: bool) -> Result<Self> {
        let automaton = Automaton::new(formula, value)?;
        let model = &**kripke.model();
        let valuation = kripke.valuation();
        let mut symbols = vec![ABSENT; valuation.atom_count()];
        for (name, symbol) in formula.table().names().zip(0..) {
            symbols[valuation.number(name) as usize] = symbol;
        }
        let width = model.state_count();
        spend(width, 1)?;
        let mut index = NodeIndex::new(width);
        let mut nodes = Vec::new();
        for &state in kripke.initial() {
            let entry = index.entry(0, state);
            if *entry == ABSENT {
                *entry = nodes.len() as u32;
                nodes.push(Node { state, automaton_state: 0, parent: ABSENT, edges: 0..0 });
            }
        }
        let letters = vec![ABSENT; width];
        Ok(Self {
            model,
            valuation,
            fairness: kripke.fairness(),
            automaton,
            symbols,
            letters,
            index,
            nodes,
            expanded: 0,
            edge_count: 0,
        })
    }

    /// A path of the model that the automaton accepts.
    ///
    /// Cycles are looked for each time the explored part has grown by a constant factor, which
    /// finds a near one early and keeps the whole search linear.
    ///
    /// Once the automaton has grown large, `guess` gets one chance to supply the path.
    pub fn accepted_path(&mut self, guess: &dyn Fn() -> Option<Lasso>) -> Result<Option<Lasso>> {
        let (mut node_limit, mut guess) = (FIRST_CHECK, Some(guess));
        loop {
            let outcome = budget::share(EXPLORING_SHARE, || self.explore(node_limit));
            // A counterexample in the part explored is an answer even if no more can be.
            if let Some(lasso) = self.lasso()? {
                return Ok(Some(lasso));
            }
            outcome?;
            if self.expanded == self.nodes.len() {
                return Ok(None);
            }
            let is_large = self.automaton.state_count() > LARGE_AUTOMATON_STATES;
            if let Some(lasso) = guess.take_if(|_| is_large).and_then(|guess| guess()) {
                return Ok(Some(lasso));
            }
            node_limit *= GROWTH;
        }
    }

    /// How much has been built so far.
    pub fn size(&self) -> Searched {
        let automaton_states = self.automaton.state_count();
        Searched { automaton_states, states: self.nodes.len(), edges: self.edge_count }
    }

    fn edge_work(&self) -> u64 {
        match self.nodes.len() {
            _ if self.edge_count / LINEAR_FACTOR < self.model.edge_count() => LINEAR_EDGE_WORK,
            ..CACHED_NODES => CACHED_EDGE_WORK,
            _ => EDGE_WORK,
        }
    }

    /// Expands nodes until `node_limit` of them are expanded, or all.
    fn explore(&mut self, node_limit: usize) -> Result<()> {
        let model = self.model;
        let mut atoms = Vec::new();
        while self.expanded < node_limit.min(self.nodes.len()) {
            let Node { state, automaton_state, .. } = self.nodes[self.expanded];
            if self.letters[state as usize] == ABSENT {
                let symbols =
                    self.valuation.atoms_at(state).iter().map(|&atom| self.symbols[atom as usize]);
                atoms.clear();
                atoms.extend(symbols.filter(|&symbol| symbol != ABSENT));
                atoms.sort_unstable();
                self.letters[state as usize] = self.automaton.letter(&atoms)?;
            }
            let edges = self.automaton.read(automaton_state, self.letters[state as usize])?;
            let parent = self.expanded as u32;
            let edge_work = self.edge_work();
            spend(EDGES_PER_NODE, edge_work)?;
            for edge in edges.clone() {
                let automaton_state = self.automaton.edges[edge as usize].target;
                for &state in model.successors(state) {
                    let entry = self.index.entry(automaton_state, state);
                    if *entry == ABSENT {
                        *entry = self.nodes.len() as u32;
                        self.nodes.push(Node { state, automaton_state, parent, edges: 0..0 });
                    }
                }
                self.edge_count += model.successors(state).len();
                spend(model.successors(state).len(), edge_work)?;
                allow_bytes(self.nodes.len() * NODE_BYTES + self.index.sparse.len() * ENTRY_BYTES)?;
            }
            self.nodes[self.expanded].edges = edges;
            self.expanded += 1;
        }
        Ok(())
    }

    /// Gives `then` the explored part and its fair accepting components.
    fn with_components<T>(
        &mut self,
        then: impl FnOnce(&Explored, &Components, &mut PendingSets) -> T,
    ) -> Result<T> {
        let automaton_components = Components::of_automaton(&mut self.automaton);
        let may_accept =
            |node: &&Node| automaton_components.accepting(node.automaton_state).is_some();
        let unit = CYCLE_FACTOR * self.edge_work();
        for node in self.nodes[..self.expanded].iter().filter(may_accept) {
            let edges = node.edges.len() * self.model.successors(node.state).len();
            spend(EDGES_PER_NODE + self.fairness.len() + edges, unit)?;
        }
        let mut sets = std::mem::take(&mut self.automaton.pending);
        let mut graph = Explored::new(self, automaton_components);
        let components = graph.fair_components(&mut sets, unit);
        let result = components.map(|components| then(&graph, &components, &mut sets));
        self.automaton.pending = sets;
        result
    }

    /// An accepted lasso within the explored part, through its nearest accepting component.
    fn lasso(&mut self) -> Result<Option<Lasso>> {
        self.with_components(|graph, components, sets| {
            let nodes = &graph.product.nodes;
            // Nodes are in breadth-first order, so the first one has the shortest stem.
            let entry =
                (0..nodes.len() as u32).find(|&node| components.accepting(node).is_some())?;
            let parent = |&node: &u32| Some(nodes[node as usize].parent).filter(|&n| n != ABSENT);
            let state = |node: u32| nodes[node as usize].state;
            let mut stem: Vec<_> =
                std::iter::successors(parent(&entry), parent).map(state).collect();
            stem.reverse();
            let cycle = graph.cycle(entry, components, sets);
            Some(Lasso { stem, cycle: cycle.into_iter().map(state).collect() })
        })
    }
}
