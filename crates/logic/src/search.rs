//! A search that takes time in proportion to what it finds, however large the model is.

use crate::StateId;
use rustc_hash::FxHashSet;

/// `starts` and the states that `onward` leads to from them, nearest first. `None` if they are more
/// than `most`.
pub fn breadth_first_up_to<'a, I: Iterator<Item = &'a StateId>>(
    most: usize,
    starts: &[StateId],
    onward: impl Fn(StateId) -> I,
) -> Option<Vec<StateId>> {
    let mut found = (starts.len() <= most).then(|| starts.to_vec())?;
    let mut seen = FxHashSet::from_iter(starts.iter().copied());
    let mut next = 0;
    while let Some(&state) = found.get(next) {
        for &new in onward(state).filter(|&&to| seen.insert(to)) {
            if found.len() == most {
                return None;
            }
            found.push(new);
        }
        next += 1;
    }
    Some(found)
}

/// `start` and the states that `onward` leads to from it, nearest first.
pub fn breadth_first<'a, I: Iterator<Item = &'a StateId>>(
    start: StateId,
    onward: impl Fn(StateId) -> I,
) -> Vec<StateId> {
    breadth_first_up_to(usize::MAX, &[start], onward).expect("no model has that many states")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_nearest_come_first_and_the_limit_is_exact() {
        let rows: [&[StateId]; 5] = [&[2, 1], &[0], &[3], &[3], &[0]];
        let onward = |state: StateId| rows[state as usize].iter();
        assert_eq!(breadth_first(0, onward), [0, 2, 1, 3]);
        assert_eq!(breadth_first_up_to(4, &[3, 1], onward), Some(vec![3, 1, 0, 2]));
        assert_eq!(breadth_first_up_to(3, &[3, 1], onward), None);
        assert_eq!(breadth_first_up_to(0, &[3], onward), None);
    }
}
