//! The paths that show why a subformula has its value. They are paths of the whole machine, and not of a cone.

use super::{Goal, Labels};
use crate::Result;
use crate::encoding::Point;
use crate::fixpoint::Graph;
use crate::machine::Machine;
use crate::path::{Path, contains, pick};
use unfold_bdd::Handle;
use unfold_logic::Id;
use unfold_system::Excerpt;

impl Labels {
    /// A fair lasso from `state`, which must count.
    pub fn any_lasso(&self, machine: &Machine, state: &[u32]) -> Result<Excerpt> {
        let mut path = machine.path_at(machine.encoding.encode(state));
        path.close_loop(&machine.graph().within(self.fair.clone()), &self.fairness)?;
        Ok(path.excerpt())
    }

    /// The path that shows an `E` to hold at `state`, or an `A` to fail there. It ends as soon as it has,
    /// unless it `must_loop` or is about more than one operator.
    pub fn witness(
        &self,
        machine: &Machine,
        state: &[u32],
        id: Id,
        must_loop: bool,
    ) -> Result<Excerpt> {
        let (heap, graph, start) = (
            &machine.heap,
            machine.graph().within(self.fair.clone()),
            machine.encoding.encode(state),
        );
        let mut path = machine.path_at(start.clone());
        match &self.goals[&id] {
            Goal::Next(goal) => _ = path.step(&graph.within(goal.clone()))?,
            Goal::Until { hold, goal, lasting } => {
                let known = self
                    .counterexample
                    .as_ref()
                    .filter(|own| id == self.formula.root() && own.start == state);
                if let Some(known) = known.filter(|_| !must_loop && self.broken.is_none()) {
                    return Ok(known.clone());
                }
                let passed = if *hold == self.fair { Handle::TRUE } else { heap.or(hold, goal)? };
                if passed.is_true()
                    && machine.only(state)? == *machine.initial()
                    && let Some(found) = machine.path_in(&self.cone, goal)?
                {
                    path = found;
                } else if goal.is_false() || !path.go_to(&graph.within(passed), goal)? {
                    debug_assert!(contains(heap, lasting, &start));
                    path.close_loop(&graph.within(lasting.clone()), &self.fairness)?;
                    return Ok(path.excerpt());
                }
            }
            Goal::Accepted { product, live, core } => {
                let starts = heap.and(&heap.and(live, &product.initial)?, &machine.only(state)?)?;
                let mut path: Path = machine.path_at(pick(heap, &starts, &Point::new()));
                let transitions = &product.with(heap, &machine.transitions)?;
                let all = Graph { transitions, states: live.clone(), ..graph };
                path.go_to(&all, &core.1)?;
                path.close_loop(
                    &Graph { steps: core.0.clone(), states: core.1.clone(), ..all },
                    &product.fairness,
                )?;
                return Ok(path.excerpt());
            }
        }
        if let Some(broken) = &self.broken {
            path.step(&graph.along(broken)?)?;
        } else if must_loop {
            path.close_loop(&graph, &self.fairness)?;
        }
        Ok(path.excerpt())
    }
}
