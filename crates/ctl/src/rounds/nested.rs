//! The nested fixpoint for fair `EG` (Emerson and Lei, 1986).
//!
//! Z starts as all states where a path may stay. For each constraint, an inner least fixpoint Y finds
//! the states from which a path within Z takes an edge of that constraint, or comes to a state where
//! it may stop. The next Z is what all the Ys have in common. Once Z stays the same, a path can meet
//! one constraint after the other for ever.
//!
//! A strong constraint asks that only of the states that enable it, so each state must also keep a
//! successor in Z (Kesten, Pnueli and Raviv, 1998). This can drop a state on the way to a fair cycle,
//! which a fair path passes just once. A last least fixpoint adds those again.

use super::{Fixpoint, Phase, Trace};
use crate::States;
use crate::fixpoint::{pre, states_where};
use unfold_logic::Quantifier::Exists;
use unfold_logic::{Kripke, Strength};

/// The states with a fair path that stays in `may` for ever, or until it comes to one of `ends`.
pub(super) fn trace(kripke: &Kripke, ends: &States, may: &States) -> Trace {
    let model = kripke.model();
    let (mut z, is_strong) = (ends | may, kripke.fairness().strong_count() > 0);
    let mut trace = Trace(vec![(Phase::Outer(0), z.clone(), None)]);
    for outer in 0.. {
        let mut common = if is_strong { &z & &(ends | &pre(model, Exists, &z)) } else { z.clone() };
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
            if edges.strength() == Strength::Strong {
                y |= states_where(model, |state| !edges.is_enabled(state));
            }
            common &= y;
        }
        trace.0.push((Phase::Outer(outer + 1), common.clone(), Some(z.clone())));
        if std::mem::replace(&mut z, common) == z {
            break;
        }
    }
    if is_strong {
        let approach =
            Fixpoint { quantifier: Exists, sure: z, may: may.clone(), is_greatest: false };
        trace.0.extend(approach.rounds(kripke, may, Phase::Approach).0);
    }
    trace
}
