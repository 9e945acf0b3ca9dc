//! Families of large models, for timing a checker.

use serde::{Deserialize, Serialize};
use std::fmt::Write;

/// How the states are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Family {
    /// Every state leads to every state.
    Complete,
    /// Each state leads to the next, and the last to the first.
    Ring,
    /// A ring, and three random edges from each state.
    Sparse,
}

impl Family {
    /// The most states, such that the file stays under [`FILE_BYTES`](crate::limits::FILE_BYTES).
    pub fn most_states(self) -> usize {
        match self {
            Self::Complete => 5_000,
            Self::Ring => 5_000_000,
            Self::Sparse => 3_000_000,
        }
    }
}

/// A lab file that asks `ag(ef(q))` at `s0`, with `q` at the last state only and `p` at about half
/// of the states. `states` is brought within 1 and [`Family::most_states`]. A seed gives the same
/// file on every platform.
pub fn generate(family: Family, states: usize, seed: u64) -> String {
    let count = states.clamp(1, family.most_states()) as u32;
    let mut random = fastrand::Rng::with_seed(seed);
    let mut file = String::new();
    let mut successors = Vec::new();
    let opening = |state| if state == 0 { "[" } else { ",\n " };
    for state in 0..count {
        successors.clear();
        match family {
            Family::Complete => successors.extend(0..count),
            Family::Ring | Family::Sparse => successors.push((state + 1) % count),
        }
        while family == Family::Sparse && successors.len() < count.min(4) as usize {
            let target = random.u32(0..count);
            if !successors.contains(&target) {
                successors.push(target);
            }
        }
        let _ = write!(file, "{}[s{state}, [s{}", opening(state), successors[0]);
        for target in &successors[1..] {
            let _ = write!(file, ", s{target}");
        }
        file.push_str("]]");
    }
    file.push_str("].\n\n");
    for state in 0..count {
        let atoms = match (random.bool(), state + 1 == count) {
            (true, true) => "p, q",
            (true, false) => "p",
            (false, true) => "q",
            (false, false) => "",
        };
        let _ = write!(file, "{}[s{state}, [{atoms}]]", opening(state));
    }
    file + "].\n\ns0.\n\nag(ef(q)).\n"
}
