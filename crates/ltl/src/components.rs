//! The emptiness check: strongly connected components in which nothing stays pending.
//!
//! This is Couvreur's (1999) path-based search, run to the end so that it labels every component. A
//! depth-first search keeps a stack of *roots*, the first nodes of the components that are still
//! open. An edge back into an open component closes a cycle, so all later components merge into
//! that one. A component is finished when the search leaves its root.
//!
//! Invariant: the nodes of `open` from one root up to the next are strongly connected, and the
//! root's `inside` is the intersection of the pending sets on the edges seen between them. If that
//! is empty, a cycle through all those edges is accepting.

use crate::automaton::pending::{Pending, PendingSets};
use crate::automaton::{Automaton, Edge};

/// How far the edges of a node have been listed.
#[derive(Clone, Copy, Default)]
pub struct Cursor {
    pub edge: u32,
    /// In a product, each edge of the automaton is paired with each successor in the model.
    pub successor: u32,
}

/// Nodes numbered from 0, with edges that leave untils pending.
pub trait Graph {
    fn node_count(&self) -> usize;

    /// Whether an accepting cycle might pass through `node`.
    fn may_accept(&self, _node: u32) -> bool {
        true
    }

    /// The edge of `node` at `cursor`, which starts as the default and is moved on.
    fn next_edge(&self, node: u32, cursor: &mut Cursor) -> Option<Edge>;
}

/// Lists of edges.
impl Graph for Vec<Vec<Edge>> {
    fn node_count(&self) -> usize {
        self.len()
    }

    fn next_edge(&self, node: u32, cursor: &mut Cursor) -> Option<Edge> {
        cursor.edge += 1;
        self[node as usize].get(cursor.edge as usize - 1).copied()
    }
}

// Each node has a mark. That of an open node is one more than its index in the stack `open`.
const UNSEEN: u32 = 0;
/// Marks from here up are those of finished components: an accepting one has this plus its root.
const FINISHED: u32 = 1 << 31;
/// The mark of all finished components that are not accepting.
const REJECTING: u32 = u32::MAX;

/// For each node, the accepting component that it lies in.
pub struct Components(Vec<u32>);

/// The first node of a component that is still open.
struct Root {
    mark: u32,
    /// What is pending on the edge that led here, which is inside the component once that merges
    /// with the one before.
    entry: Pending,
    /// What is pending on every edge inside the component.
    inside: Pending,
}

impl Components {
    /// Takes time linear in the graph, and does not recurse.
    pub fn new(graph: &impl Graph, sets: &mut PendingSets) -> Self {
        let mut marks = vec![UNSEEN; graph.node_count()];
        let mut open: Vec<u32> = Vec::new();
        let mut path: Vec<(u32, Cursor)> = Vec::new();
        let mut roots: Vec<Root> = Vec::new();
        for start in (0..graph.node_count() as u32).filter(|&node| graph.may_accept(node)) {
            let first = Edge { target: start, pending: Pending::ALL };
            let mut edge = (marks[start as usize] == UNSEEN).then_some(first);
            while edge.is_some() || !path.is_empty() {
                match edge.map(|edge| (edge, marks[edge.target as usize])) {
                    Some((Edge { target, pending }, UNSEEN)) if graph.may_accept(target) => {
                        open.push(target);
                        let mark = open.len() as u32;
                        marks[target as usize] = mark;
                        roots.push(Root { mark, entry: pending, inside: Pending::ALL });
                        path.push((target, Cursor::default()));
                    }
                    // No accepting cycle leads back from a node that is ruled out or finished.
                    Some((_, UNSEEN | FINISHED..)) => {}
                    // The target is open, so this edge closes a cycle.
                    Some((Edge { mut pending, .. }, mark)) => {
                        while let Some(root) = roots.pop_if(|root| root.mark > mark) {
                            let merged = sets.meet(root.entry, root.inside);
                            pending = sets.meet(pending, merged);
                        }
                        let root = roots.last_mut().expect("an open node has a root");
                        root.inside = sets.meet(root.inside, pending);
                    }
                    // The last node of the path has no more edges.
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
        for &(source, edge) in &automaton.unlabelled_edges {
            graph[source as usize].push(edge);
        }
        Self::new(&graph, &mut automaton.pending)
    }

    /// Makes the components whose numbers fail `test` rejecting.
    pub fn retain(&mut self, test: impl Fn(u32) -> bool) {
        let accepting = self.0.iter_mut().filter(|mark| (FINISHED..REJECTING).contains(*mark));
        accepting.filter(|mark| !test(**mark)).for_each(|mark| *mark = REJECTING);
    }

    /// A number for the accepting component of `node`, if it is in one.
    #[inline]
    pub fn accepting(&self, node: u32) -> Option<u32> {
        Some(self.0[node as usize]).filter(|mark| (FINISHED..REJECTING).contains(mark))
    }
}
