//! Every initial state from which the automaton accepts a path, in one search backwards from the
//! accepting components.
//!
//! A step of the product has two halves: the automaton reads the state's letter, and then the model
//! moves. The search undoes them one by one, so it needs lists of the first halves only.

use super::{ABSENT, NODE_BYTES, NodeIndex, Product};
use crate::error::{Result, allow_bytes, spend};
use fixedbitset::FixedBitSet;

/// A link of those lists, with its part of their index.
const LINK_WORK: u64 = 10;
const LINK_BYTES: usize = 16;

impl Product<'_> {
    /// The initial states at which a fair accepted path starts. It takes time linear in the product.
    pub fn accepted_starts(mut self) -> Result<FixedBitSet> {
        self.explore(usize::MAX)?;
        let count = self.nodes.len();
        let mut stack = self.with_components(|_, components, _| {
            Vec::from_iter((0..count as u32).filter(|&node| components.accepting(node).is_some()))
        })?;
        // For each pair of states after a first half, a linked list of the nodes that it comes from.
        let mut heads = NodeIndex::new(self.model.state_count());
        let mut links: Vec<(u32, u32)> = Vec::new();
        for (number, node) in self.nodes.iter().enumerate() {
            spend(node.edges.len(), LINK_WORK)?;
            allow_bytes(count * NODE_BYTES + links.len() * LINK_BYTES)?;
            for edge in node.edges.clone() {
                let head = heads.entry(self.automaton.edges[edge as usize].target, node.state);
                links.push((number as u32, *head));
                *head = links.len() as u32 - 1;
            }
        }
        let mut reaching = FixedBitSet::with_capacity(count);
        reaching.extend(stack.iter().map(|&node| node as usize));
        let mut starts = FixedBitSet::with_capacity(self.model.state_count());
        while let Some(node) = stack.pop().map(|number| &self.nodes[number as usize]) {
            if node.parent == ABSENT {
                starts.insert(node.state as usize);
            }
            for &before in self.model.predecessors(node.state) {
                let mut next = std::mem::replace(heads.entry(node.automaton_state, before), ABSENT);
                while let Some(&(source, rest)) = links.get(next as usize) {
                    stack.extend((!reaching.put(source as usize)).then_some(source));
                    next = rest;
                }
            }
        }
        Ok(starts)
    }
}
