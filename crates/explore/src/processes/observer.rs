//! The product of a model with an automaton that the user has written.

use super::Reached;
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{Rows, StateId};
use unfold_system::Stop;
use unfold_system::processes::Observer;

/// What a node and an edge take, here and in the search for a cycle.
const NODE_BYTES: usize = 32;
const EDGE_BYTES: usize = 8;

pub enum Observed {
    /// A shortest path after which the automaton matches, whatever follows.
    Matched(Vec<StateId>),
    /// The product. Its first nodes are the initial ones, and one at an open state has no successor.
    Product { states: Vec<StateId>, successors: Rows, accepting: Vec<StateId> },
}

pub fn observe(
    reached: &Reached,
    initial: &[StateId],
    observer: &mut dyn Observer,
) -> Result<Observed, Stop> {
    let (model, past) = (&reached.model, |_: Exceeded| Stop::Work);
    // Each node with its parent; and for each location, the node plus 1 of each state.
    let (mut nodes, mut numbers) =
        (Vec::<(StateId, u32, StateId)>::new(), Vec::<Vec<StateId>>::new());
    let mut node = |nodes: &mut Vec<_>, state: StateId, location: u32, parent: StateId| {
        numbers.resize(numbers.len().max(location as usize + 1), Vec::new());
        let own = &mut numbers[location as usize];
        if own.is_empty() {
            budget::hold(size_of::<StateId>() * model.state_count())?;
            *own = vec![0; model.state_count()];
        }
        if own[state as usize] == 0 {
            budget::hold(NODE_BYTES)?;
            nodes.push((state, location, parent));
            own[state as usize] = nodes.len() as StateId;
        }
        Ok(own[state as usize] - 1)
    };
    for &state in initial {
        node(&mut nodes, state, observer.start(), StateId::MAX).map_err(past)?;
    }
    let (mut successors, mut next, mut row, mut done) =
        (Rows::default(), Vec::new(), Vec::new(), 0);
    while let Some(&(state, location, _)) = nodes.get(done as usize) {
        next.clear();
        if observer
            .read(location, reached.runs.states.get(state), &mut next)
            .map_err(Stop::Fault)?
        {
            let way =
                std::iter::successors(nodes.get(done as usize), |own| nodes.get(own.2 as usize));
            return Ok(Observed::Matched(
                Vec::from_iter(way.map(|own| own.0)).into_iter().rev().collect(),
            ));
        }
        next.sort_unstable();
        next.dedup();
        row.clear();
        for &to in model.successors(state).iter().filter(|_| !reached.runs.is_open(state)) {
            for &location in &next {
                row.push(node(&mut nodes, to, location, done).map_err(past)?);
            }
        }
        budget::spend(8 + 4 * row.len() as u64)
            .and(budget::hold(EDGE_BYTES * row.len()))
            .map_err(past)?;
        successors.push(&row);
        done += 1;
    }
    let accepting = (0..done).filter(|&own| observer.is_accepting(nodes[own as usize].1)).collect();
    Ok(Observed::Product {
        states: nodes.into_iter().map(|own| own.0).collect(),
        successors,
        accepting,
    })
}
