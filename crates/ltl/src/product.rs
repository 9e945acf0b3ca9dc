//! The product of a model and an automaton, explored breadth first so that lassos are short.

use crate::Lasso;
use crate::automaton::pending::{Pending, PendingSets};
use crate::automaton::{Automaton, Edge, Letter, State};
use crate::components::{Components, Graph};
use crate::error::{Budget, Error, Result};
use rustc_hash::FxHashMap;
use std::ops::Range;
use unfold_logic::{Formula, Kripke, Model, StateId, Valuation};

const ABSENT: u32 = u32::MAX;

/// How many entries the arrays of an [`Index`] may have in all.
const DENSE: usize = 1 << 24;

/// The node of each pair of states: an array for each of the automaton's first states, and a hash
/// table for the rest.
struct Index {
    width: usize,
    dense: Vec<u32>,
    sparse: FxHashMap<(State, StateId), u32>,
}

impl Index {
    #[inline]
    fn place(&self, obligation: State, state: StateId) -> Option<usize> {
        let end = (u64::from(obligation) + 1) * self.width as u64;
        (end <= DENSE as u64).then(|| end as usize - self.width + state as usize)
    }

    #[inline]
    fn get(&self, obligation: State, state: StateId) -> u32 {
        match self.place(obligation, state) {
            Some(place) => self.dense[place],
            None => self.sparse[&(obligation, state)],
        }
    }

    #[inline]
    fn entry(&mut self, obligation: State, state: StateId) -> &mut u32 {
        let Some(place) = self.place(obligation, state) else {
            return self.sparse.entry((obligation, state)).or_insert(ABSENT);
        };
        if place >= self.dense.len() {
            self.dense.resize((obligation as usize + 1) * self.width, ABSENT);
        }
        &mut self.dense[place]
    }
}

/// The model is at `state`, whose letter the automaton is about to read in its state `obligation`.
struct Node {
    state: StateId,
    obligation: State,
    parent: u32,
    /// The automaton's edges on that letter. Empty until the node is expanded.
    edges: Range<u32>,
}

pub struct Product<'a> {
    model: &'a Model,
    valuation: &'a Valuation,
    automaton: Automaton,
    /// For each of the valuation's atoms, its index among the formula's names.
    symbols: Vec<u32>,
    letters: Vec<Letter>,
    index: Index,
    nodes: Vec<Node>,
    expanded: usize,
    edge_count: usize,
}

impl<'a> Product<'a> {
    pub fn new(kripke: &'a Kripke, formula: &Formula, automaton: Automaton) -> Self {
        let (model, valuation) = (&**kripke.model(), kripke.valuation());
        let mut symbols = vec![ABSENT; valuation.atom_count()];
        for (name, symbol) in formula.table().names().zip(0..) {
            symbols[valuation.number(name) as usize] = symbol;
        }
        let width = model.state_count();
        let mut index = Index { width, dense: Vec::new(), sparse: FxHashMap::default() };
        let mut nodes = Vec::new();
        for &state in kripke.initial() {
            let entry = index.entry(0, state);
            if *entry == ABSENT {
                *entry = nodes.len() as u32;
                nodes.push(Node { state, obligation: 0, parent: ABSENT, edges: 0..0 });
            }
        }
        let letters = vec![ABSENT; width];
        Self {
            model,
            valuation,
            automaton,
            symbols,
            letters,
            index,
            nodes,
            expanded: 0,
            edge_count: 0,
        }
    }

    /// A path of the model that the automaton accepts.
    ///
    /// Cycles are looked for each time the explored part has grown by a constant factor, which
    /// finds a near one early and keeps the whole search linear.
    pub fn accepted_path(mut self) -> Result<Option<Lasso>> {
        let mut target = 256;
        loop {
            let outcome = self.explore(target);
            if let Some(lasso) = self.lasso() {
                return Ok(Some(lasso));
            }
            outcome?;
            if self.expanded == self.nodes.len() {
                return Ok(None);
            }
            target *= 4;
        }
    }

    fn explore(&mut self, target: usize) -> Result<()> {
        let model = self.model;
        let most_nodes = Budget::ProductStates.limit() + 10 * model.state_count();
        let most_edges = model.edge_count().saturating_mul(50);
        let most_edges = most_edges.saturating_add(Budget::ProductEdges.limit());
        let mut atoms = Vec::new();
        while self.expanded < target.min(self.nodes.len()) {
            let Node { state, obligation, .. } = self.nodes[self.expanded];
            if self.letters[state as usize] == ABSENT {
                let symbols =
                    self.valuation.atoms_at(state).iter().map(|&atom| self.symbols[atom as usize]);
                atoms.clear();
                atoms.extend(symbols.filter(|&symbol| symbol != ABSENT));
                atoms.sort_unstable();
                self.letters[state as usize] = self.automaton.letter(&atoms)?;
            }
            let edges = self.automaton.read(obligation, self.letters[state as usize])?;
            let parent = self.expanded as u32;
            for edge in edges.clone() {
                let obligation = self.automaton.edges[edge as usize].target;
                for &state in model.successors(state) {
                    let entry = self.index.entry(obligation, state);
                    if *entry == ABSENT {
                        *entry = self.nodes.len() as u32;
                        self.nodes.push(Node { state, obligation, parent, edges: 0..0 });
                    }
                }
                self.edge_count += model.successors(state).len();
                if self.nodes.len() > most_nodes {
                    return Err(Error::Budget(Budget::ProductStates));
                } else if self.edge_count > most_edges {
                    return Err(Error::Budget(Budget::ProductEdges));
                }
            }
            self.nodes[self.expanded].edges = edges;
            self.expanded += 1;
        }
        Ok(())
    }

    /// An accepted lasso within the explored part, through its nearest accepting component.
    fn lasso(&mut self) -> Option<Lasso> {
        let promising = Components::of_automaton(&mut self.automaton);
        let mut sets = std::mem::take(&mut self.automaton.pending);
        let graph = Explored { product: self, promising };
        let components = Components::new(&graph, &mut sets);
        let entry = (0..self.nodes.len() as u32).find(|&node| components.accepting(node).is_some());
        let lasso = entry.map(|entry| {
            let parent =
                |&node: &u32| Some(self.nodes[node as usize].parent).filter(|&n| n != ABSENT);
            let state = |node: u32| self.nodes[node as usize].state;
            let mut stem: Vec<_> =
                std::iter::successors(parent(&entry), parent).map(state).collect();
            stem.reverse();
            let cycle = graph.cycle(entry, &components, &mut sets);
            Lasso { stem, cycle: cycle.into_iter().map(state).collect() }
        });
        self.automaton.pending = sets;
        lasso
    }
}

struct Explored<'a> {
    product: &'a Product<'a>,
    /// A cycle of the product is accepting only if its shadow in the automaton is.
    promising: Components,
}

impl Graph for Explored<'_> {
    fn node_count(&self) -> usize {
        self.product.nodes.len()
    }

    #[inline]
    fn matters(&self, node: u32) -> bool {
        (node as usize) < self.product.expanded
            && self.promising.accepting(self.product.nodes[node as usize].obligation).is_some()
    }

    #[inline]
    fn next_edge(&self, node: u32, [edge, successor]: &mut [u32; 2]) -> Option<Edge> {
        let Product { model, automaton, index, nodes, .. } = self.product;
        let Node { state, obligation, ref edges, .. } = nodes[node as usize];
        while edges.start + *edge < edges.end {
            let Edge { target, pending } = automaton.edges[(edges.start + *edge) as usize];
            if let Some(&state) = model.successors(state).get(*successor as usize)
                && self.promising.accepting(target) == self.promising.accepting(obligation)
            {
                *successor += 1;
                return Some(Edge { target: index.get(target, state), pending });
            }
            (*edge, *successor) = (*edge + 1, 0);
        }
        None
    }
}

impl Explored<'_> {
    /// A cycle from `entry` on which nothing stays pending: each leg is a shortest path to an edge
    /// that settles something, and the last one leads back.
    fn cycle(&self, entry: u32, components: &Components, sets: &mut PendingSets) -> Vec<u32> {
        let (mut cycle, mut at, mut pending) = (Vec::new(), entry, Pending::ALL);
        let mut parents = vec![ABSENT; self.node_count()];
        while pending != Pending::NONE || at != entry {
            let (mut queue, mut next) = (vec![at], 0);
            parents[at as usize] = at;
            let (last, edge) = 'search: loop {
                let node = queue[next];
                next += 1;
                for edge in self.edges(node) {
                    if components.accepting(edge.target) != components.accepting(entry) {
                        continue;
                    }
                    let arrived = match pending {
                        Pending::NONE => edge.target == entry,
                        _ => sets.meet(pending, edge.pending) != pending,
                    };
                    if arrived {
                        break 'search (node, edge);
                    } else if parents[edge.target as usize] == ABSENT {
                        parents[edge.target as usize] = node;
                        queue.push(edge.target);
                    }
                }
            };
            let leg = cycle.len();
            let parent = |&node: &u32| (node != at).then(|| parents[node as usize]);
            cycle.extend(std::iter::successors(Some(last), parent));
            cycle[leg..].reverse();
            queue.iter().for_each(|&node| parents[node as usize] = ABSENT);
            (at, pending) = (edge.target, sets.meet(pending, edge.pending));
        }
        cycle
    }
}
