//! Garbage collection, by marking and compacting.
//!
//! A node comes after its children, so one pass from the end marks all that is live, and sliding the live
//! nodes down keeps that order. The results in the computed table that are still live are kept, since
//! one round of a fixpoint needs much of what the round before has computed.

use crate::manager::{Node, hash};
use crate::{Bdd, BddManager};

const DEAD: u32 = u32::MAX;

/// How many nodes or entries are gone through in the time of one step.
const ITEMS_PER_STEP: usize = 8;

impl BddManager {
    /// Frees what `roots` do not reach, and updates them. `relevel` must keep the order of the levels in use.
    pub(crate) fn collect(&mut self, roots: &mut [Bdd], relevel: impl Fn(u32) -> u32) {
        // If this fails, so does the next step.
        _ = self.spend((self.nodes.len() + self.cache.len()) / ITEMS_PER_STEP);
        let mut moved = vec![DEAD; self.nodes.len()];
        roots.iter().chain([&Bdd::TRUE]).for_each(|root| moved[root.index()] = 0);
        for (index, node) in self.nodes.iter().enumerate().rev() {
            if moved[index] != DEAD {
                (moved[node.low.index()], moved[node.high.index()]) = (0, 0);
            }
        }
        let mut count = 1;
        for index in 1..self.nodes.len() {
            if moved[index] != DEAD {
                let Node { level, low, high } = self.nodes[index];
                let [low, high] = [low, high].map(|child| child.moved(moved[child.index()]));
                self.nodes[count] = Node { level: relevel(level), low, high };
                (moved[index], count) = (count as u32, count + 1);
            }
        }
        self.nodes.truncate(count);
        roots.iter_mut().for_each(|root| *root = root.moved(moved[root.index()]));
        self.rehash(self.unique_slots());

        let is_live = |edges: &[Bdd; 3]| edges.iter().all(|edge| moved[edge.index()] != DEAD);
        let now = |edges: [Bdd; 3]| edges.map(|edge| edge.moved(moved[edge.index()]));
        let memo = std::mem::take(&mut self.memo)
            .into_iter()
            .map(|((name, a, b), result)| (name, [a, b, result]));
        for (name, [a, b, result]) in
            memo.filter(|own| is_live(&own.1)).map(|(name, edges)| (name, now(edges)))
        {
            self.memo.insert((name, a, b), result);
        }
        let mut kept = Vec::new();
        for entry in &mut self.cache {
            let [name, edges @ ..] = std::mem::take(entry);
            if edges[1] != 0 && is_live(&edges.map(Bdd)) {
                let [a, b, result] = now(edges.map(Bdd)).map(|edge| edge.0);
                kept.push([name, a, b, result]);
            }
        }
        let mask = self.cache.len() - 1;
        for entry @ [name, a, b, _] in kept {
            self.cache[hash(name, a, b) as usize & mask] = entry;
        }
    }
}
