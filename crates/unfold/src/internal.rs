//! The page's one door to the library. Nothing here is promised to any other program.
//!
//! It gives a [`Checker`] for a text, [`Evidence`] for a verdict, and the types that those are made of.

pub use crate::checker::{Checker, Progress as Reading, Run, Simulated};
pub use crate::engines::Engines;
pub use crate::evidence::Satisfying;
pub use crate::exercise::{
    Assessment, Difference, Judgement, Readiness, Sheet, build, decide, mark, prove, write,
};

use crate::export::{Format, Target, within_budget};
use crate::{Claim, Error, Formula, Model, StateId, Trace, Verdict};
use std::fmt::Write;
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_logic::{Id, Kripke, Math};
use unfold_ltl::StarLabelling;

/// A verdict, with what views are made of: sentences, sets of states, and proofs on demand.
pub struct Evidence(pub Verdict);

impl std::ops::Deref for Evidence {
    type Target = Verdict;

    fn deref(&self) -> &Verdict {
        &self.0
    }
}

impl Evidence {
    pub fn kripke(&self) -> &Kripke {
        self.claim().kripke()
    }

    /// [`Verdict::reason`], and then [`Verdict::other_initial_states`].
    pub fn sentences(&self) -> Math {
        self.others_math()
            .into_iter()
            .fold(self.reason_math(), |reason, others| reason.operator(" ").then(others))
    }

    /// [`Verdict::missing_fairness`], as its sentences and its constraints.
    pub fn way_out(&self) -> Option<(Math, Vec<Formula>)> {
        self.missing_fairness().map(|missing| (missing.sentence, missing.constraints))
    }

    /// The formula's value at each of `states`, where that is known without much work.
    pub fn values_at(&self, states: &[StateId]) -> Vec<Option<bool>> {
        self.claim().metered(|| states.iter().map(|&state| self.findings.holds_at(state)).collect())
    }

    pub fn satisfying(&self, subformula: Id) -> Result<Satisfying, Error> {
        self.claim().metered(|| self.findings.satisfying(subformula))
    }

    /// What proofs are read off, if the proof rules apply.
    pub fn labelling(&self) -> Option<&Arc<Labelling>> {
        self.findings.labelling()
    }

    /// The labels of a formula of CTL*.
    pub fn star_labelling(&self) -> Option<&StarLabelling> {
        Some(self.findings.quantifiers()?.0)
    }
}

pub fn kripke(claim: &Claim) -> &Kripke {
    claim.kripke()
}

/// The values along a path; `None` unless the model has variables.
pub fn trace(model: &Model, path: &[StateId]) -> Option<Trace> {
    Trace::new(model, path, &[])
}

/// Writes a model for Graphviz within the budget, with the `chosen` variables, and `path` thick.
pub fn write_dot(
    out: &mut dyn Write,
    kripke: &Kripke,
    chosen: Option<&[String]>,
    path: &[(StateId, StateId)],
) -> Result<(), Error> {
    within_budget(out, kripke.model(), Target::Format(Format::Dot), |out| {
        Ok(unfold_draw::graph::write_model_dot(out, kripke, chosen, path))
    })
}
