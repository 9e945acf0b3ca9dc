//! Cycles in a directed graph whose nodes are numbered from 0.

use std::collections::VecDeque;
use unfold_logic::strong_components;

const NONE: u32 = u32::MAX;

/// A shortest cycle through the lowest node that is on any cycle, starting with that node.
pub fn first_cycle<'a>(count: usize, edges: impl Fn(usize) -> &'a [u32]) -> Option<Vec<u32>> {
    let first = lowest_on_a_cycle(count, &edges)?;
    let mut parents = vec![NONE; count];
    let mut queue = VecDeque::from([first]);
    while let Some(node) = queue.pop_front().filter(|_| parents[first as usize] == NONE) {
        for &next in edges(node as usize) {
            if parents[next as usize] == NONE {
                parents[next as usize] = node;
                queue.push_back(next);
            }
        }
    }
    let back = |&node: &u32| (node != first).then(|| parents[node as usize]);
    let mut cycle: Vec<_> = std::iter::successors(Some(parents[first as usize]), back).collect();
    cycle.reverse();
    Some(cycle)
}

fn lowest_on_a_cycle<'a>(count: usize, edges: &impl Fn(usize) -> &'a [u32]) -> Option<u32> {
    let mut lowest = None;
    let edges = |node: u32| edges(node as usize);
    strong_components(
        count,
        edges,
        |_| true,
        |component| {
            if component.len() > 1 || edges(component[0]).contains(&component[0]) {
                lowest = component.iter().copied().chain(lowest).min();
            }
        },
    );
    lowest
}
