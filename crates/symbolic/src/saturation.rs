//! Saturation (Ciardo, Lüttgen and Siminiceanu, 2001), within a set of states (Zhao and Ciardo, 2009).
//!
//! A part of the transitions touches no bit above its *top*. So it can be applied to each node at that height
//! alone, and equal nodes share the work. A node is closed under all lower parts before a higher one is
//! applied to it, and again afterwards. Closed nodes are mostly those of the result, so little else is built.
//!
//! Invariant: each call returns a superset of its states that has only what they lead to. Unless the run has
//! been cut short, that is closed under its groups.

use crate::Result;
use crate::fixpoint::Graph;
use crate::transitions::Direction;
use unfold_bdd::Handle;

/// It recurses once for each bit, so it is for machines of at most this many.
pub const MOST_BITS: usize = 1500;

struct Saturation<'a> {
    graph: &'a Graph<'a>,
    direction: Direction,
    /// The parts by their tops, which are positions in the order, lowest first.
    groups: Vec<(u32, Vec<usize>)>,
    /// It is cut short when the heap has another order, or has done this much work.
    orders: usize,
    most_work: u64,
}

impl Saturation<'_> {
    fn is_cut_short(&self) -> bool {
        self.graph.heap.orders() != self.orders || self.graph.heap.work() > self.most_work
    }

    /// Closes `states` under the first `count` groups.
    fn close(&self, states: Handle, within: &Handle, count: usize) -> Result<Handle> {
        let heap = self.graph.heap;
        if count == 0
            || states.is_false()
            || states.is_true()
            || within.is_false()
            || states == *within
            || self.is_cut_short()
        {
            return Ok(states);
        } else if let Some(known) = heap.recall(count as u32, &states, within) {
            return Ok(known);
        }
        let (top, parts) = &self.groups[count - 1];
        let closed = match heap
            .split([&states, within])
            .filter(|(bit, _)| heap.position(*bit) > *top)
        {
            Some((bit, [[low, high], [low_within, high_within]])) => {
                let (low, high) =
                    (self.close(low, &low_within, count)?, self.close(high, &high_within, count)?);
                heap.join(bit, &low, &high)?
            }
            None => {
                let (mut found, mut parts) =
                    (self.close(states.clone(), within, count - 1)?, parts.clone());
                loop {
                    let wider =
                        self.graph.chained(self.direction, &found, within, &parts, &mut |_| {
                            self.is_cut_short()
                        })?;
                    if wider == found {
                        break found;
                    }
                    found = self.close(wider, within, count - 1)?;
                    parts.reverse();
                }
            }
        };
        heap.remember(count as u32, &states, within, &closed);
        heap.remember(count as u32, &closed, within, &closed);
        Ok(closed)
    }
}

/// More states that `states` lead to, or that lead there, for about so much `work`; and whether those are all.
pub fn saturate(
    graph: &Graph,
    direction: Direction,
    states: &Handle,
    work: u64,
) -> Result<(Handle, bool)> {
    let (heap, mut tops) = (graph.heap, Vec::new());
    for (nth, (part, guard)) in graph.transitions.parts.iter().zip(&graph.steps.0).enumerate() {
        if !guard.is_false() && !part.written.is_empty() {
            let read = part.touched().chain(heap.support(guard)?);
            tops.extend(read.map(|bit| heap.position(bit)).max().map(|top| (top, nth)));
        }
    }
    tops.sort_unstable();
    let groups = tops
        .chunk_by(|a, b| a.0 == b.0)
        .map(|own| (own[0].0, own.iter().map(|part| part.1).collect()));
    let (groups, orders, most_work) =
        (groups.collect(), heap.orders(), heap.work().saturating_add(work));
    let saturation = Saturation { graph, direction, groups, orders, most_work };
    heap.forget();
    let found = saturation.close(states.clone(), &graph.states, saturation.groups.len())?;
    Ok((found, !saturation.is_cut_short()))
}
