//! The nested fixpoint for fair `EG` (Emerson and Lei, 1986).
//!
//! Z starts as all states where a path may stay. For each constraint, an inner least fixpoint Y finds
//! the states from which a path within Z takes an edge of that constraint, or comes to a state where
//! it may stop. The next Z is what all the Ys have in common. Once Z stays the same, a path can meet
//! one constraint after the other for ever.

use super::{Phase, Trace};
use crate::States;
use crate::fixpoint::{pre, states_where};
use unfold_logic::Kripke;
use unfold_logic::Quantifier::Exists;

/// The states with a fair path that stays in `may` for ever, or until it comes to one of `ends`.
pub(super) fn trace(kripke: &Kripke, ends: &States, may: &States) -> Trace {
    let model = kripke.model();
    let mut z = ends | may;
    let mut trace = Trace(vec![(Phase::Outer(0), z.clone(), None)]);
    for outer in 0.. {
        let mut common = z.clone();
        for (constraint, edges) in kripke.fairness().iter().enumerate() {
            let meets = |state| edges.successors(model, state).any(|to| z[to as usize]);
            let (mut y, mut previous) = (ends | &(&z & &states_where(model, meets)), None);
            for round in 0.. {
                let next = &y | &(&z & &pre(model, Exists, &y));
                let is_last = next == y;
                trace.0.push((
                    Phase::Inner { outer, constraint, round, is_last },
                    y.clone(),
                    previous,
                ));
                if is_last {
                    break;
                }
                previous = Some(std::mem::replace(&mut y, next));
            }
            common &= y;
        }
        trace.0.push((Phase::Outer(outer + 1), common.clone(), Some(z.clone())));
        if std::mem::replace(&mut z, common) == z {
            break;
        }
    }
    trace
}
