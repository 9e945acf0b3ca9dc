//! What an engine has found out about a formula. Verdicts and views ask this, and never an engine.

mod ctl;
mod ltl;
mod runs;
mod star;
mod symbolic;

pub use ctl::of_ctl;
pub use ltl::of_ltl;
pub use runs::{Answer, Question, of_runs};
pub use star::{QuantifierVerdict, of_ctl_star};
pub use symbolic::{OnSets, SYMBOLIC, SymbolicEngine};

use crate::{Count, Error, Formula, Path, StateId};
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_logic::{Id, Kripke, Math};
use unfold_ltl::StarLabelling;

pub type Decided = Result<Arc<dyn Findings>, Error>;

/// An engine. Its last argument is told the fraction done, where that is known.
pub type Decide = fn(&Kripke, &Formula, &mut dyn FnMut(f32)) -> Decided;

/// Where a subformula is true.
pub struct Satisfying {
    /// For each state. It is `None` where the engine has no answer.
    pub values: Vec<Option<bool>>,
    /// Why it has none, at the first such state.
    pub unknown: Option<Error>,
    /// Whether it is a path formula, and so is asked of every path from a state.
    pub is_about_paths: bool,
}

impl Satisfying {
    fn known(kripke: &Kripke, is_true: impl Fn(StateId) -> bool) -> Self {
        let values = kripke.model().states().map(|state| Some(is_true(state))).collect();
        Self { values, unknown: None, is_about_paths: false }
    }
}

pub trait Findings: Send + Sync + UnwindSafe + RefUnwindSafe {
    /// The first initial state at which the formula fails.
    fn failing(&self) -> Option<StateId>;

    /// The witness or the counterexample at `state`, which is the [`explained_state`].
    fn path(&self, state: StateId) -> Option<Path>;

    /// Why the formula has its value there. A fair path starts there.
    fn reason(&self, state: StateId) -> Math;

    /// Whether the reason rests on the loop of the path, if that has one.
    fn concerns_loop(&self) -> bool {
        true
    }

    /// The formula's value at any state, if that is known without much work.
    fn holds_at(&self, _state: StateId) -> Option<bool> {
        None
    }

    /// Where the initial states are not listed: how many count, and at how many it fails if that is known.
    fn initial_counts(&self) -> Option<(Count, Option<Count>)> {
        None
    }

    /// Only a listed model has an answer.
    fn satisfying(&self, _subformula: Id) -> Result<Satisfying, Error> {
        Err(Error::Unsupported("the states are not listed, so they cannot be marked".into()))
    }

    /// The labels that proofs are read off, if the proof rules apply.
    fn labelling(&self) -> Option<&Arc<Labelling>> {
        None
    }

    /// For CTL*, the labels and the quantifiers that settle the verdict.
    fn quantifiers(&self) -> Option<(&StarLabelling, &[QuantifierVerdict])> {
        None
    }
}

/// See [`Verdict::state`](crate::Verdict::state).
pub fn explained_state(kripke: &Kripke, failing: Option<StateId>) -> StateId {
    let fair = || kripke.initial().iter().copied().find(|&state| kripke.is_fair(state));
    failing.or_else(fair).unwrap_or(kripke.initial()[0])
}
