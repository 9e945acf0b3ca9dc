//! The emptiness check: strongly connected components in which nothing stays pending.

use crate::automaton::pending::{Pending, PendingSets};
use crate::automaton::{Automaton, Edge};

/// Nodes numbered from 0, with edges that leave untils pending.
pub trait Graph {
    fn node_count(&self) -> usize;

    /// Whether an accepting cycle might pass through `node`.
    fn matters(&self, _node: u32) -> bool {
        true
    }

    /// The edge of `node` at `cursor`, which starts as zeros and is moved on.
    fn next_edge(&self, node: u32, cursor: &mut [u32; 2]) -> Option<Edge>;

    fn edges(&self, node: u32) -> impl Iterator<Item = Edge> {
        let mut cursor = [0; 2];
        std::iter::from_fn(move || self.next_edge(node, &mut cursor))
    }
}

/// Lists of edges.
impl Graph for Vec<Vec<Edge>> {
    fn node_count(&self) -> usize {
        self.len()
    }

    fn next_edge(&self, node: u32, cursor: &mut [u32; 2]) -> Option<Edge> {
        cursor[0] += 1;
        self[node as usize].get(cursor[0] as usize - 1).copied()
    }
}

const UNSEEN: u32 = 0;
const REJECTING: u32 = u32::MAX;
/// Marks from here up are those of finished components.
const FINISHED: u32 = 1 << 31;

/// For each node, the accepting component that it lies in.
pub struct Components(Vec<u32>);

/// The first node of a component that is still open.
struct Root {
    mark: u32,
    /// On the edge that led here.
    entry: Pending,
    /// On every edge inside the component.
    inside: Pending,
}

impl Components {
    /// Couvreur's path-based search, on a stack of its own.
    pub fn new(graph: &impl Graph, sets: &mut PendingSets) -> Self {
        // An open node's mark is one more than its place in `open`.
        let mut marks = vec![UNSEEN; graph.node_count()];
        let (mut open, mut path, mut roots) = (Vec::new(), Vec::new(), Vec::<Root>::new());
        for start in (0..graph.node_count() as u32).filter(|&node| graph.matters(node)) {
            let first = Edge { target: start, pending: Pending::ALL };
            let mut edge = (marks[start as usize] == UNSEEN).then_some(first);
            while edge.is_some() || !path.is_empty() {
                match edge.map(|edge| (edge, marks[edge.target as usize])) {
                    Some((Edge { target, pending }, UNSEEN)) if graph.matters(target) => {
                        open.push(target);
                        let mark = open.len() as u32;
                        marks[target as usize] = mark;
                        roots.push(Root { mark, entry: pending, inside: Pending::ALL });
                        path.push((target, [0; 2]));
                    }
                    Some((_, UNSEEN | FINISHED..)) => {}
                    Some((Edge { mut pending, .. }, mark)) => {
                        while let Some(root) = roots.pop_if(|root| root.mark > mark) {
                            let merged = sets.meet(root.entry, root.inside);
                            pending = sets.meet(pending, merged);
                        }
                        let root = roots.last_mut().expect("an open node has a root");
                        root.inside = sets.meet(root.inside, pending);
                    }
                    None => {
                        let (node, _) = path.pop().expect("checked by the loop");
                        if let Some(root) = roots.pop_if(|root| root.mark == marks[node as usize]) {
                            let accepting = root.inside == Pending::NONE;
                            for member in open.drain(root.mark as usize - 1..) {
                                marks[member as usize] =
                                    if accepting { FINISHED + node } else { REJECTING };
                            }
                        }
                    }
                }
                edge = path.last_mut().and_then(|(node, cursor)| graph.next_edge(*node, cursor));
            }
        }
        Self(marks)
    }

    /// Those of an automaton's states, by the edges that have been built.
    pub fn of_automaton(automaton: &mut Automaton) -> Self {
        let mut graph = vec![Vec::new(); automaton.state_count()];
        for &(source, edge) in &automaton.skeleton {
            graph[source as usize].push(edge);
        }
        Self::new(&graph, &mut automaton.pending)
    }

    /// A number for the accepting component of `node`, if it is in one.
    #[inline]
    pub fn accepting(&self, node: u32) -> Option<u32> {
        Some(self.0[node as usize]).filter(|mark| (FINISHED..REJECTING).contains(mark))
    }
}
