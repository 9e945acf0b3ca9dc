//! The inputs with which an edge can be taken.

use crate::space::{Values, step_constraints};
use rustc_hash::FxHashSet;
use std::ops::{ControlFlow, RangeInclusive};
use unfold_logic::budget::Budget;
use unfold_logic::{Move, StateId, Variables};
use unfold_system::{Step, Watched};

/// The most work for the inputs of one edge.
const WORK: u64 = 50_000_000;

/// For each input, the indices that it may have.
type Inputs = Vec<RangeInclusive<u32>>;

impl Values {
    /// Tells `visit` the inputs of the steps along an edge, and the constraints that those meet.
    fn visit_steps(
        &self,
        (from, to): (StateId, StateId),
        mut visit: impl FnMut(Inputs, Vec<usize>) -> ControlFlow<()>,
    ) {
        let fair = step_constraints(&*self.program);
        let observed = [&fair[..], &self.atoms].concat();
        let mut stepper = self.program.stepper(Watched { observed, ..Watched::default() });
        let [source, target] = [from, to].map(|state| self.space.states.get(self.origin(state)));
        stepper.start(Some(source), Some(target));
        let variables = Vec::from_iter(self.named(true).map(|(variable, _)| variable));
        Budget { work: WORK, ..Budget::current() }.run(|| {
            while let Ok(Some(Step { observed, .. })) = stepper.advance() {
                let atoms = (observed >> fair.len()) as u64;
                if self.copies.get(from as usize).is_some_and(|copy| copy.1 != atoms) {
                    continue;
                }
                let inputs = variables.iter().map(|&variable| stepper.input(variable));
                let meets = (0..fair.len()).filter(|at| observed >> at & 1 == 1);
                if visit(inputs.collect(), meets.collect()).is_break() {
                    return;
                }
            }
        });
    }

    /// Whether each input may have any of several values.
    fn free(&self, inputs: &Inputs) -> Vec<bool> {
        let lasts = self.named(true).map(|(variable, _)| self.program.variables()[variable].last);
        inputs.iter().zip(lasts).map(|(own, last)| last > 0 && *own == (0..=last)).collect()
    }

    fn make_move(&self, indices: Vec<u32>, free: &[bool], meets: Vec<usize>) -> Move {
        let inputs =
            self.named(true).zip(&indices).zip(free).map(|(((variable, _), &index), is_free)| {
                (!is_free).then(|| self.program.show(variable, index))
            });
        Move { inputs: inputs.collect(), indices, meets, executed: Vec::new() }
    }

    /// See [`Variables::moves`].
    pub fn some_moves(&self, from: StateId, to: StateId) -> Vec<Move> {
        let (mut moves, mut kinds) = (Vec::new(), FxHashSet::default());
        self.visit_steps((from, to), |inputs, meets| {
            let process = inputs.first().filter(|_| self.has_processes()).cloned();
            if kinds.insert((meets.clone(), process)) {
                let first = inputs.iter().map(|own| *own.start()).collect();
                moves.push(self.make_move(first, &self.free(&inputs), meets));
            }
            ControlFlow::Continue(())
        });
        moves
    }

    /// See [`Variables::all_moves`]. An input that may have any value makes one move, and not many.
    pub fn every_move(&self, from: StateId, to: StateId, most: usize) -> Vec<Move> {
        let mut moves = Vec::<Move>::new();
        self.visit_steps((from, to), |inputs, meets| {
            let free = self.free(&inputs);
            let mut indices = Vec::from_iter(inputs.iter().map(|own| *own.start()));
            while moves.len() < most {
                let found = self.make_move(indices.clone(), &free, meets.clone());
                let covers = |known: &Move| {
                    known
                        .inputs
                        .iter()
                        .zip(&found.inputs)
                        .all(|(own, other)| own.is_none() || own == other)
                };
                if !moves.iter().any(covers) {
                    moves.push(found);
                }
                let can_grow = |&nth: &usize| !free[nth] && indices[nth] < *inputs[nth].end();
                let Some(nth) = (0..inputs.len()).rfind(can_grow) else {
                    return ControlFlow::Continue(());
                };
                indices[nth] += 1;
                (nth + 1..inputs.len()).for_each(|later| indices[later] = *inputs[later].start());
            }
            ControlFlow::Break(())
        });
        moves
    }
}
