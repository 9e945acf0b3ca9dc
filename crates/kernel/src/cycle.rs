//! Cycles in a directed graph whose nodes are numbered from 0.

use std::collections::VecDeque;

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

/// Finds the strongly connected components by the path-based search (Gabow, 2000).
///
/// Invariant: `open` holds the visited nodes whose component is not complete, and `bounds` cuts it
/// into runs that are known to be strongly connected. An edge back into `open` joins the runs from
/// its target on.
fn lowest_on_a_cycle<'a>(count: usize, edges: &impl Fn(usize) -> &'a [u32]) -> Option<u32> {
    /// The place of a node whose component is complete: beyond every run, so it joins none.
    const DONE: u32 = NONE - 1;
    let mut places = vec![NONE; count];
    let (mut open, mut bounds) = (Vec::new(), Vec::new());
    let mut lowest = None;
    // Each node of the search's path, with how many of its edges have been followed.
    let mut path: Vec<(u32, usize)> = Vec::new();
    for root in 0..count as u32 {
        path.extend((places[root as usize] == NONE).then_some((root, 0)));
        while let Some((node, followed)) = path.pop() {
            if followed == 0 {
                places[node as usize] = open.len() as u32;
                bounds.push(open.len() as u32);
                open.push(node);
            }
            if let Some(&next) = edges(node as usize).get(followed) {
                path.push((node, followed + 1));
                match places[next as usize] {
                    NONE => path.push((next, 0)),
                    place => while bounds.pop_if(|bound| *bound > place).is_some() {},
                }
            } else if let Some(start) = bounds.pop_if(|bound| *bound == places[node as usize]) {
                let component = &open[start as usize..];
                if component.len() > 1 || edges(node as usize).contains(&node) {
                    lowest = component.iter().copied().chain(lowest).min();
                }
                open.drain(start as usize..).for_each(|member| places[member as usize] = DONE);
            }
        }
    }
    lowest
}
