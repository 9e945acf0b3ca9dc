//! Reordering by sifting (Rudell, 1993): each block of variables in turn is moved through the order, by
//! swaps of neighbouring levels, and is left where the diagrams were smallest.
//!
//! Invariant: every node keeps its function, and `references` counts its parents and the roots at it. So a
//! swap touches only the nodes of its two variables.

use crate::manager::{Node as Plain, hash};
use crate::{Bdd, BddManager, Var};
use std::ops::Range;

/// A block goes no further in a direction once the diagrams have grown by this part of their best size.
const GROWTH: usize = 8;

/// How many nodes are visited in the time of one step.
const VISITS_PER_STEP: usize = 3;

#[derive(Clone, Copy)]
struct Node {
    /// The level that its variable had at the start.
    var: u32,
    low: Bdd,
    high: Bdd,
    references: u32,
}

struct Sifter {
    nodes: Vec<Node>,
    free: Vec<u32>,
    /// The nodes of each variable.
    lists: Vec<Vec<u32>>,
    /// The blocks, lowest first, each with its variables.
    order: Vec<Range<u32>>,
    /// During a swap: the unique table of the variable that moves down, and the nodes that change.
    table: Vec<u32>,
    changing: Vec<u32>,
    visits: usize,
}

impl Sifter {
    fn size(&self) -> usize {
        self.nodes.len() - self.free.len()
    }

    /// The slot of the table that has the node with these children, or is free for it.
    #[inline]
    fn slot(&self, low: Bdd, high: Bdd) -> usize {
        let mask = self.table.len() - 1;
        let mut at = hash(0, low.0, high.0) as usize & mask;
        while self.table[at] != 0 {
            let node = &self.nodes[self.table[at] as usize];
            if (node.low, node.high) == (low, high) {
                break;
            }
            at = (at + 1) & mask;
        }
        at
    }

    /// The node with these children, which gains a reference.
    #[inline]
    fn node(&mut self, var: u32, low: Bdd, high: Bdd) -> Bdd {
        let mut found = low;
        if low != high {
            let is_positive = !high.is_complemented();
            let (low, high) = (low.signed(is_positive), high.signed(is_positive));
            let at = self.slot(low, high);
            if self.table[at] == 0 {
                let node = Node { var, low, high, references: 0 };
                let index = self.free.pop().unwrap_or_else(|| {
                    self.nodes.push(node);
                    self.nodes.len() as u32 - 1
                });
                self.nodes[index as usize] = node;
                self.nodes[low.index()].references += 1;
                self.nodes[high.index()].references += 1;
                self.lists[var as usize].push(index);
                self.table[at] = index;
            }
            found = Bdd(self.table[at] << 1).signed(is_positive);
        }
        self.nodes[found.index()].references += 1;
        found
    }

    /// Puts `lower` above `upper`, which is just above it now.
    fn swap(&mut self, upper: u32, lower: u32) {
        let Self { nodes, lists, changing, table, visits, .. } = self;
        *visits += 1;
        if lists[lower as usize].is_empty() {
            return;
        }
        let staying = &mut lists[upper as usize];
        *visits += staying.len();
        changing.clear();
        staying.retain(|&index| {
            let Node { low, high, .. } = nodes[index as usize];
            let changes = nodes[low.index()].var == lower || nodes[high.index()].var == lower;
            changing.extend(changes.then_some(index));
            !changes
        });
        if changing.is_empty() {
            return;
        }
        *visits += staying.len() + 4 * changing.len();
        table.clear();
        table.resize((2 * staying.len() + 4 * changing.len()).next_power_of_two(), 0);
        for nth in 0..staying.len() {
            let index = self.lists[upper as usize][nth];
            let at = self.slot(self.nodes[index as usize].low, self.nodes[index as usize].high);
            self.table[at] = index;
        }
        for nth in 0..self.changing.len() {
            let index = self.changing[nth] as usize;
            let Node { low, high, references, .. } = self.nodes[index];
            let [(f00, f01), (f10, f11)] = [low, high].map(|child| {
                let (node, is_positive) =
                    (&mut self.nodes[child.index()], !child.is_complemented());
                node.references -= 1;
                match node.var == lower {
                    true => (node.low.signed(is_positive), node.high.signed(is_positive)),
                    false => (child, child),
                }
            });
            let (low, high) = (self.node(upper, f00, f10), self.node(upper, f01, f11));
            self.nodes[index] = Node { var: lower, low, high, references };
        }
        // The children of a node that has died live on, under the new nodes.
        let Self { nodes, lists, changing, free, visits, .. } = self;
        *visits += lists[lower as usize].len();
        lists[lower as usize].retain(|&index| {
            let Node { low, high, references, .. } = nodes[index as usize];
            if references == 0 {
                nodes[low.index()].references -= 1;
                nodes[high.index()].references -= 1;
                free.push(index);
            }
            references > 0
        });
        lists[lower as usize].extend(&*changing);
    }

    /// Swaps the block at `place` with the one above it.
    fn swap_blocks(&mut self, place: usize) {
        for lower in self.order[place].clone().rev() {
            self.order[place + 1].clone().for_each(|upper| self.swap(upper, lower));
        }
        self.order.swap(place, place + 1);
    }

    /// Moves the block at `place` by one towards `goal`.
    fn step(&mut self, place: usize, goal: usize) -> usize {
        let next = if goal > place { place + 1 } else { place - 1 };
        self.swap_blocks(place.min(next));
        next
    }

    fn sift(&mut self, start: usize) {
        let (last, mut place) = (self.order.len() - 1, start);
        let mut best = (self.size(), start);

        for end in if start < last / 2 { [0, last] } else { [last, 0] } {
            // The way back to the start has been measured.
            let is_new = |place: usize| place.abs_diff(end) <= start.abs_diff(end);
            while place != end
                && (!is_new(place) || place == start || self.size() <= best.0 + best.0 / GROWTH)
            {
                place = self.step(place, end);
                if self.size() < best.0 {
                    best = (self.size(), place);
                }
            }
        }
        while place != best.1 {
            place = self.step(place, best.1);
        }
    }
}

impl BddManager {
    /// Sifts the `blocks`, which cover the variables from the lowest up, the largest first and for about
    /// `effort` steps at most. There must be no garbage. It updates `roots`, and gives for each new
    /// variable the one that it was.
    pub(crate) fn sift(
        &mut self,
        roots: &mut [Bdd],
        blocks: &[Range<Var>],
        effort: usize,
    ) -> Vec<Var> {
        let order = Vec::from_iter(blocks.iter().map(|block| block.start + 1..block.end + 1));
        let mut lists = vec![Vec::new(); order.last().map_or(1, |top| top.end as usize)];
        let mut nodes = Vec::<Node>::with_capacity(self.nodes.len() + self.nodes.len() / 2);
        for (Plain { level, low, high }, index) in self.nodes.drain(..).zip(0..) {
            nodes.push(Node { var: level, low, high, references: 0 });
            nodes[low.index()].references += 1;
            nodes[high.index()].references += 1;
            lists[level as usize].push(index);
        }
        roots.iter().for_each(|root| nodes[root.index()].references += 1);
        let size =
            |block: &Range<u32>| block.clone().map(|var| lists[var as usize].len()).sum::<usize>();
        let mut queue = Vec::from_iter(order.iter().filter(|block| size(block) > 0).cloned());
        queue.sort_by_cached_key(|block| std::cmp::Reverse(size(block)));
        let (free, table, changing, visits) = Default::default();
        let mut sifter = Sifter { nodes, free, lists, order, table, changing, visits };
        for block in queue {
            if sifter.visits / VISITS_PER_STEP < effort {
                let place = sifter.order.iter().position(|other| *other == block);
                sifter.sift(place.expect("no block is lost"));
            }
        }

        let Sifter { nodes, lists, order, visits, .. } = sifter;
        let vars = Vec::from_iter(order.into_iter().flatten());
        let mut moved = vec![0; nodes.len()];
        self.nodes.push(Plain { level: 0, low: Bdd::TRUE, high: Bdd::TRUE });
        for (&var, level) in vars.iter().zip(1..) {
            for &index in &lists[var as usize] {
                let Node { low, high, .. } = nodes[index as usize];
                let [low, high] = [low, high].map(|child| child.moved(moved[child.index()]));
                moved[index as usize] = self.nodes.len() as u32;
                self.nodes.push(Plain { level, low, high });
            }
        }
        roots.iter_mut().for_each(|root| *root = root.moved(moved[root.index()]));
        self.rehash(self.unique_slots().max((2 * self.nodes.len() + 2).next_power_of_two()));
        self.cache.fill([0; 4]);
        self.memo.clear();
        // If this fails, so does the next step.
        _ = self.spend_at(visits / VISITS_PER_STEP, self.lookup_work);
        vars.into_iter().map(|level| level - 1).collect()
    }
}
