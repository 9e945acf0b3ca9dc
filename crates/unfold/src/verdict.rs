//! Whether a claim holds, and why.

use crate::claim::{UNLISTED, only_ctl};
use crate::evidence::{Findings, explained_state};
use crate::{Claim, Error, Logic, Path, Proof, QuantifierVerdict, ShortProof, StateId, Trace};
use rustc_hash::FxHashSet;
use std::{fmt, sync::Arc};
use unfold_ctl::Labelling;
use unfold_logic::{Count, Math};
use unfold_proof::prose::{any_state, state, states};
use unfold_proof::{plain, say};

impl Claim {
    /// Decides the claim, in time linear in the model.
    ///
    /// # Errors
    /// [`Error::Budget`] if that takes too much work or memory, as a path formula's automaton may.
    pub fn check(&self) -> Result<Verdict, Error> {
        self.check_with(&mut |_| {})
    }

    /// [`Claim::check`], telling `progress` the fraction done where that is known.
    pub fn check_with(&self, progress: &mut dyn FnMut(f32)) -> Result<Verdict, Error> {
        self.refusal.clone().map_or(Ok(()), |reason| Err(Error::Budget(reason)))?;
        if let Some(question) = &self.on_sets {
            return (question.engine.check)(question, self);
        }
        let findings = self.metered(|| {
            let answered =
                self.question.as_ref().and_then(|question| (question.answer)(question, self));
            answered.unwrap_or_else(|| (self.decide)(self.kripke(), self.formula(), progress))
        })?;
        Ok(Verdict::new(self.clone(), findings))
    }
}

/// Whether a [`Claim`] holds, and why.
///
/// ```
/// let verdict = unfold::Document::read("a -> b -> b\ncheck AG a").claims()[0].check()?;
/// assert!(!verdict.holds() && verdict.reason().contains("a → b"));
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone)]
pub struct Verdict {
    claim: Claim,
    pub(crate) findings: Arc<dyn Findings>,
    /// An initial state at which the formula fails, if there is one.
    failing: Option<StateId>,
}

impl Verdict {
    pub(crate) fn new(claim: Claim, findings: Arc<dyn Findings>) -> Self {
        Self { claim, failing: findings.failing(), findings }
    }

    /// What was decided.
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    /// Whether the claim is true.
    pub fn holds(&self) -> bool {
        self.failing.is_none()
    }

    /// The initial state that the path and the proof start at: one where the formula fails, or else
    /// the first from which a fair path starts.
    pub fn state(&self) -> StateId {
        explained_state(self.claim.kripke(), self.failing)
    }

    /// The witness, or the counterexample. `None` where the verdict is about all paths.
    pub fn path(&self) -> Option<Path> {
        let mut path = self.findings.path(self.state())?;
        // An invariant about steps fails by the step that leaves the last state.
        if path.model.is_split() && path.cycle.is_empty() && !self.holds() {
            let next = path.stem.last().and_then(|&last| path.model.successors(last).first());
            path.stem.extend(next.copied());
        }
        Some(path)
    }

    /// [`Verdict::path`] as values, or else [`Verdict::state`] alone. `None` unless the model has variables.
    pub fn trace(&self) -> Option<Trace> {
        self.claim.model().variables()?;
        self.path().map_or_else(
            || Trace::new(self.claim.model(), &[self.state()], &[]),
            |path| path.trace(),
        )
    }

    /// For CTL*, the quantifiers that settle the verdict, from the outside in: after each that has a
    /// lasso come those that settle its value on that lasso. There are at most twelve, and none for
    /// any other logic.
    pub fn quantifiers(&self) -> &[QuantifierVerdict] {
        self.findings.quantifiers().map_or(&[], |(_, quantifiers)| quantifiers)
    }

    pub(crate) fn labelling(&self) -> Option<&Arc<Labelling>> {
        self.findings.labelling()
    }

    fn lacks_proof(&self) -> Error {
        match self.claim.formula().logic() {
            Logic::Ltl | Logic::CtlStar => only_ctl(self.claim.formula()),
            _ if self.claim.on_sets.is_some() => Error::Budget(UNLISTED.into()),
            _ => Error::Budget(
                "a proof needs every reachable state, and they are not all known".into(),
            ),
        }
    }

    /// The proof of the formula, or, where it fails, of its dual. Steps are made on demand.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL and CTL*, and [`Error::Budget`] if the states are not listed.
    pub fn proof(&self) -> Result<Proof, Error> {
        let labelling = self.labelling().ok_or_else(|| self.lacks_proof())?;
        Ok(Proof::new(Arc::clone(labelling), self.state()))
    }

    /// The short proof of the formula at every initial state, or of its dual at one, made and
    /// checked by the kernel in time linear in the model.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL and CTL*, and [`Error::Budget`] past 50 million lines and references.
    pub fn short_proof(&self) -> Result<ShortProof, Error> {
        let labelling = self.labelling().ok_or_else(|| self.lacks_proof())?;
        let own = self.state();
        let others =
            self.claim.initial_states().iter().filter(|&&other| self.holds() && other != own);
        ShortProof::new(labelling, &Vec::from_iter([own].iter().chain(others).copied()))
    }

    /// A few sentences on why. They name states, or if the model has variables, values and the steps of
    /// [`Verdict::trace`]. Their wording may change between releases.
    pub fn reason(&self) -> String {
        self.reason_math().to_string()
    }

    pub(crate) fn reason_math(&self) -> Math {
        let kripke = self.claim.kripke();
        let reason = match kripke.is_fair(self.state()) {
            true => self.claim.metered(|| self.findings.reason(self.state())),
            false => plain::without_fair_path(kripke, self.state()).text,
        };
        if kripke.model().variables().is_some() {
            let ending = self.path().map(|path| crate::trace::ending(self, &path));
            return ending.into_iter().flatten().fold(reason, |text, next| say!(text, " ", next));
        }
        let lasso = (!kripke.fairness().is_empty()).then(|| self.path()).flatten();
        let Some(path) = lasso.filter(|path| !path.cycle.is_empty()) else { return reason };
        let noun = if self.holds() { "witness" } else { "counterexample" };
        say!(reason, " ", plain::fair_loop(kripke, noun, &path.cycle).text)
    }

    /// With several initial states, a sentence on those other than [`Verdict::state`].
    pub fn other_initial_states(&self) -> Option<String> {
        self.others_math().map(|sentence| sentence.to_string())
    }

    pub(crate) fn others_math(&self) -> Option<Math> {
        let (kripke, model, own) = (self.claim.kripke(), self.claim.model(), self.state());
        let mut others = kripke.initial().to_vec();
        others.retain(|&other| other != own && kripke.is_fair(other));
        if model.variables().is_some() {
            return self.count_initial_states(&others);
        }
        let noun = match others.len() {
            0 => return None,
            1 => "state, ",
            _ => "states, ",
        };
        let those = say!("the other initial ", noun, states(model, &others));
        if self.holds() {
            return Some(say!("The formula also holds at ", those, "."));
        }
        let values: Vec<bool> = self.claim.metered(|| {
            others.iter().map(|&other| self.findings.holds_at(other)).collect::<Option<_>>()
        })?;
        let holding: Vec<StateId> =
            others.iter().zip(values).filter(|other| other.1).map(|other| *other.0).collect();
        Some(match holding.is_empty() {
            true => say!("The formula also fails at ", those, "."),
            false => say!(
                "The formula holds at ",
                states(model, &holding),
                ", so its negation fails too. A model satisfies a formula only if every initial state does: ",
                state(model, own),
                " refutes the formula, and ",
                any_state(model, &holding),
                " its negation."
            ),
        })
    }
}

impl Verdict {
    /// [`Verdict::others_math`] for states without names. A state fails if one of its copies does.
    fn count_initial_states(&self, others: &[StateId]) -> Option<Math> {
        let model = self.claim.model();
        let origins = |states: &mut dyn Iterator<Item = StateId>| {
            FxHashSet::from_iter(states.chain([self.state()]).map(|state| model.origin(state)))
                .len()
        };
        let failing = || {
            let values: Vec<bool> = self.claim.metered(|| {
                others.iter().map(|&other| self.findings.holds_at(other)).collect::<Option<_>>()
            })?;
            let mut failing =
                others.iter().zip(values).filter(|other| !other.1).map(|other| *other.0);
            Some(Count::of(origins(&mut failing)))
        };
        let (all, known) = self.findings.initial_counts().unzip();
        let all = all.unwrap_or_else(|| Count::of(origins(&mut others.iter().copied())));
        let each = match all.saturated() {
            0 | 1 => return None,
            2 => "both initial states".into(),
            _ => format!("all {all} initial states"),
        };
        if self.holds() {
            return Some(say!("The formula holds at ", each, "."));
        }
        Some(match known.unwrap_or_else(failing)? {
            failing if failing == all => say!("The formula fails at ", each, "."),
            failing => say!(format!(
                "The formula fails at {failing} of the {all} initial states and holds at the rest, so its negation fails too."
            )),
        })
    }
}

impl fmt::Debug for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verdict").field("holds", &self.holds()).finish_non_exhaustive()
    }
}
