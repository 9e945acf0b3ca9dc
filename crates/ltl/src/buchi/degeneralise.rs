//! From pending untils on edges to accepting states.

use super::explicit::{Edge, Explicit, Guards, Untils};
use crate::error::{Limit, Result};
use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use unfold_bdd::BddManager;

/// What is pending on every edge from a state that is not accepting. Nothing is on the others.
pub const NOT_ACCEPTING: Untils = 1;

/// The usual counter construction, for each strongly connected component by itself.
///
/// The untils that can be pending inside a component are put in a row, and a state is paired with a
/// count: how many of them, in turn, have had an edge on which they were not pending. One edge may
/// pass several. A full count is accepting, and starts again from 0, as does the count on entering
/// a component. So a run is accepting again and again just if no until stays pending.
pub fn degeneralised(
    automaton: &Explicit,
    bdds: &mut BddManager,
    limit: Limit,
) -> Result<Explicit> {
    let condensation = automaton.condensation();
    let row = |component: usize| -> Option<Vec<Untils>> {
        let all = condensation.inner[component].iter().fold(0, |all, pending| all | pending);
        let untils = (0..Untils::BITS).map(|bit| 1 << bit).filter(|until| all & until != 0);
        condensation.accepts(component).then(|| untils.collect())
    };
    let rows: Vec<_> = (0..condensation.inner.len()).map(row).collect();
    let row_at = |state: usize| rows[condensation.of_state[state]].as_ref();
    let mut pairs = IndexSet::<(usize, usize), FxBuildHasher>::from_iter([(0, 0)]);
    let mut states = Vec::new();
    while let Some(&(source, count)) = pairs.get_index(states.len()) {
        limit.allow(pairs.len())?;
        let accepting = row_at(source).is_some_and(|row| row.len() == count);
        let mut edges = Guards::default();
        for &(Edge { target, pending }, letters) in &automaton.states[source].edges {
            let is_inner = condensation.of_state[source] == condensation.of_state[target];
            let count = if is_inner && !accepting { count } else { 0 };
            let awaited = row_at(target).into_iter().flatten().skip(count);
            let count = count + awaited.take_while(|&until| pending & until == 0).count();
            let (target, _) = pairs.insert_full((target, count));
            let pending = if accepting { 0 } else { NOT_ACCEPTING };
            edges.add(Edge { target, pending }, letters, bdds)?;
        }
        states.push(edges.into_state(automaton.states[source].original));
    }
    // All copies of a state accept the same words. So a copy gives way to one in the last component
    // that has any, and the counts that occur only at the start of a run disappear.
    let counting = Explicit { states };
    let component = counting.condensation().of_state;
    let mut copies = vec![Vec::new(); automaton.states.len()];
    pairs.iter().enumerate().for_each(|(copy, &(state, _))| copies[state].push(copy));
    counting.redirected(bdds, |state| {
        copies[pairs[state].0].iter().copied().min_by_key(|&copy| (component[copy], copy != state))
    })
}
