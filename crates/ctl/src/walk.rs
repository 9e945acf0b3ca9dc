//! Short lassos, for `EG` and `ER`.
//!
//! A shortest lasso is a shortest path to some state and then a shortest cycle through it. A greedy
//! walk gives a first bound. Then states are tried as the start of the loop, nearest first, with a
//! breadth-first search that stops at the bound. `best` is a valid walk throughout, so the search
//! can be given up at any point.

use crate::States;
use crate::fixpoint::nothing;
use unfold_logic::{Model, StateId};

/// A shortest lasso takes a search from every state. This many edges, on top of a few passes over
/// the model, make it exact on models of a classroom's size.
const EFFORT: usize = 1 << 20;

/// A short walk from `start` inside `within` whose last state passes `ends` or repeats an earlier
/// one. Every state of `within` must pass `ends` or have a successor in `within`.
pub fn short_walk(
    model: &Model,
    start: StateId,
    within: &States,
    ends: &dyn Fn(StateId) -> bool,
) -> Vec<StateId> {
    let mut best = greedy(model, start, within, ends);
    let mut stems = Search::new(model, within);
    let mut cycles = Search::new(model, within);
    if let Some(walk) = stems.run(start, best.len(), ends) {
        best = walk;
    }
    for &loop_start in &stems.order {
        let stem = stems.depths[loop_start as usize] as usize;
        // Even a self-loop here would give a walk of `stem + 2` states.
        if stem + 2 >= best.len() || cycles.effort > EFFORT + 2 * model.edge_count() {
            break;
        }
        if let Some(cycle) = cycles.run(loop_start, best.len() - stem, &|state| state == loop_start)
        {
            best = stems.path_to(loop_start);
            best.extend(&cycle[1..]);
        }
    }
    best
}

/// Some such walk: it closes the loop as soon as it can.
fn greedy(
    model: &Model,
    start: StateId,
    within: &States,
    ends: &dyn Fn(StateId) -> bool,
) -> Vec<StateId> {
    let (mut walk, mut seen, mut state) = (vec![start], nothing(model), start);
    while !ends(state) && !seen.put(state as usize) {
        let inside = model.successors(state).iter().filter(|&&next| within.contains(next as usize));
        let Some(&next) = inside.min_by_key(|&&next| !seen.contains(next as usize)) else { break };
        walk.push(next);
        state = next;
    }
    walk
}

/// Breadth-first search that can be run again at the cost of what it visits.
struct Search<'a> {
    model: &'a Model,
    unseen: States,
    order: Vec<StateId>,
    parents: Vec<StateId>,
    depths: Vec<u32>,
    /// The edges looked at in all runs.
    effort: usize,
}

impl<'a> Search<'a> {
    fn new(model: &'a Model, within: &States) -> Self {
        let (parents, depths) = (vec![0; model.state_count()], vec![0; model.state_count()]);
        Self { model, unseen: within.clone(), order: Vec::new(), parents, depths, effort: 0 }
    }

    /// A shortest walk of at least one edge, and fewer than `bound` states, to a `target`.
    fn run(
        &mut self,
        start: StateId,
        bound: usize,
        target: &dyn Fn(StateId) -> bool,
    ) -> Option<Vec<StateId>> {
        self.unseen.extend(self.order.drain(..).map(|state| state as usize));
        self.visit(start, start, 0);
        let mut index = 0;
        while let Some(&state) = self.order.get(index) {
            let depth = self.depths[state as usize];
            if depth as usize + 2 >= bound {
                break;
            }
            self.effort += self.model.successors(state).len();
            for &next in self.model.successors(state) {
                if target(next) {
                    return Some([self.path_to(state), vec![next]].concat());
                }
                if self.unseen.contains(next as usize) {
                    self.visit(next, state, depth + 1);
                }
            }
            index += 1;
        }
        None
    }

    fn visit(&mut self, state: StateId, parent: StateId, depth: u32) {
        self.unseen.remove(state as usize);
        self.order.push(state);
        self.parents[state as usize] = parent;
        self.depths[state as usize] = depth;
    }

    fn path_to(&self, end: StateId) -> Vec<StateId> {
        let back = std::iter::successors(Some(end), |&state| Some(self.parents[state as usize]));
        let mut path: Vec<_> = back.take(self.depths[end as usize] as usize + 1).collect();
        path.reverse();
        path
    }
}
