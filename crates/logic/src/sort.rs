//! Stable sorts that share one copy of the algorithm.
//!
//! The standard sorts are compiled anew for every type of item and every closure, at 4 to 10 KB of
//! wasm each. These sort positions through a `dyn` comparison instead, which costs an allocation
//! and an indirect call for each comparison. Use them everywhere but in an engine's inner loops.

use std::cmp::Ordering;

/// Sorts like [`slice::sort`].
pub fn by_value<T: Ord>(items: &mut [T]) {
    by(items, T::cmp);
}

/// Sorts like [`slice::sort_by_key`].
pub fn by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    by(items, |a, b| key(a).cmp(&key(b)));
}

/// Sorts like [`slice::sort_by`].
pub fn by<T>(items: &mut [T], mut compare: impl FnMut(&T, &T) -> Ordering) {
    for (a, b) in sorting_swaps(items.len(), &mut |a, b| compare(&items[a], &items[b])) {
        items.swap(a, b);
    }
}

/// The swaps that sort `count` items, which `compare` knows by their positions before any swap.
#[inline(never)]
fn sorting_swaps(
    count: usize,
    compare: &mut dyn FnMut(usize, usize) -> Ordering,
) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    if (1..count).all(|at| compare(at - 1, at).is_le()) {
        return swaps;
    }
    // For each position, where the item that belongs there is now.
    let mut sources: Vec<usize> = (0..count).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    for start in 0..count {
        // Each swap settles `at`, and moves the item from `start` on along its cycle.
        let mut at = start;
        loop {
            let source = std::mem::replace(&mut sources[at], at);
            if source == start {
                break;
            }
            swaps.push((at, source));
            at = source;
        }
    }
    swaps
}

#[cfg(test)]
mod tests {
    /// Every list of up to six keys out of as many, so every permutation and every kind of tie.
    #[test]
    fn agrees_with_the_standard_stable_sort() {
        for length in 0..=6 {
            let keys = length as usize;
            for code in 0..keys.pow(length) {
                let item = |at| (code / keys.pow(at) % keys, at);
                let mut items: Vec<_> = (0..length).map(item).collect();
                let mut expected = items.clone();
                expected.sort_by_key(|item| item.0);
                super::by_key(&mut items, |item| item.0);
                assert_eq!(items, expected);
            }
        }
    }
}
