//! Claims, and the verdicts on them.

use crate::star::{QuantifierVerdict, Star};
use crate::{
    Diagnostic, Error, Formula, Logic, MissingFairness, Model, Path, Proof, ShortProof,
    Specification, StateId,
};
use std::fmt;
use std::sync::{Arc, OnceLock};
use unfold_ctl::{Labelling, Witness};
use unfold_kernel::NormalForm;
use unfold_logic::{Kripke, Math};
use unfold_ltl::StarLabelling;
use unfold_proof::verify::{Accepted, Place};
use unfold_proof::{plain, prose, say};
use unfold_syntax::{decode_up_to, limits::PROOF_BYTES};

/// How many bytes of a condition the sentence on vacuity quotes.
const QUOTED_BYTES: usize = 80;

/// The claim that a formula holds at every initial state of a model. With fairness constraints, only
/// fair paths count, and only the states from which one starts.
#[derive(Clone, Debug)]
pub struct Claim {
    kripke: Kripke,
    formula: Formula,
    specification: Option<Specification>,
}

/// What an accepted proof shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// `false` if it is a refutation.
    pub holds: bool,
    /// How many steps, or lines of a short proof, the kernel has checked.
    pub steps: usize,
    /// Whether it is a [`ShortProof`], and not a tree.
    pub is_short: bool,
    /// The initial state that it starts at.
    pub state: StateId,
    /// Whether it settles the claim. A tree proves the formula at one state, which is not enough
    /// where there are several initial ones.
    pub is_whole: bool,
}

fn only_ctl(formula: &Formula) -> Error {
    let logic = if formula.logic() == Logic::Ltl { "an LTL" } else { "a CTL*" };
    Error::Unsupported(format!("the proof rules are for CTL, and this is {logic} formula"))
}

impl Claim {
    /// `kripke` must give a meaning to the atoms of `formula`.
    pub(crate) fn new(kripke: Kripke, formula: Formula) -> Self {
        Self { kripke, formula, specification: None }
    }

    pub(crate) fn stated_as(self, specification: Option<Specification>) -> Self {
        Self { specification, ..self }
    }

    /// How it is stated, if the model is in SMV.
    pub fn specification(&self) -> Option<&Specification> {
        self.specification.as_ref()
    }

    #[doc(hidden)]
    pub fn kripke(&self) -> &Kripke {
        &self.kripke
    }

    /// The model that it is about.
    pub fn model(&self) -> &Model {
        self.kripke.model()
    }

    /// The start state: the first of [`Claim::initial_states`].
    pub fn state(&self) -> StateId {
        self.kripke.initial()[0]
    }

    /// The states at which the formula is claimed: at least one.
    pub fn initial_states(&self) -> &[StateId] {
        self.kripke.initial()
    }

    /// The fairness constraints, as they were written.
    pub fn constraints(&self) -> impl ExactSizeIterator<Item = &Formula> {
        self.kripke.fairness().iter().map(|constraint| constraint.formula())
    }

    /// The same claim with `state` as the only initial one.
    ///
    /// # Panics
    /// If the model has no such state.
    #[must_use]
    pub fn at(&self, state: StateId) -> Self {
        assert!(self.model().states().contains(&state), "the model has no state {state}");
        Self { kripke: self.kripke.starting_at(state), ..self.clone() }
    }

    /// What is claimed there.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The formula as a sentence of English. `None` if it has over 60 atoms and operators.
    pub fn english(&self) -> Option<String> {
        plain::reading(&self.formula, Some(&self.kripke)).map(|reading| reading.to_string())
    }

    /// Decides the claim, in time linear in the model.
    ///
    /// # Errors
    /// [`Error::Budget`] if a path formula's automaton, or the labels, grow too large.
    pub fn check(&self) -> Result<Verdict, Error> {
        self.check_with(&mut |_| {})
    }

    /// [`Claim::check`], telling `progress` the fraction done where that is known.
    pub fn check_with(&self, progress: &mut dyn FnMut(f32)) -> Result<Verdict, Error> {
        // The formula must hold at every initial state, so the first that fails is the one to explain.
        let (evidence, failing) = if self.formula.logic() == Logic::Ltl {
            let counterexample = unfold_ltl::check(&self.kripke, &self.formula)?;
            let failing = counterexample.as_ref().and_then(|lasso| lasso.states().next());
            (Evidence::Lasso(counterexample), failing)
        } else if self.formula.logic() == Logic::CtlStar {
            let labelling = StarLabelling::new(&self.kripke, &self.formula, progress)?;
            let failing = self.kripke.initial().iter().copied().find(|&s| !labelling.holds(s));
            let state = explained_state(&self.kripke, failing);
            (Evidence::Star(Arc::new(Star::new(labelling, state)?)), failing)
        } else {
            let labelling = Labelling::new(&self.kripke, &self.formula, progress)?;
            let failing = self.kripke.initial().iter().copied().find(|&s| !labelling.holds(s));
            (Evidence::Labels(Arc::new(labelling)), failing)
        };
        Ok(Verdict { claim: self.clone(), evidence, failing, witness: OnceLock::new() })
    }

    /// The claim of another formula over the same atoms, such as a subformula.
    pub(crate) fn about(&self, formula: Formula) -> Self {
        Self::new(self.kripke.clone(), formula)
    }

    /// Passes a whole proof, a tree or a short one, as
    /// [`ProofFormat::Json`](crate::ProofFormat::Json) has it, through the kernel, and holds its
    /// root against this claim.
    ///
    /// # Errors
    /// [`Error::WrongStep`], [`Error::WrongLine`], [`Error::NotAProof`], or [`Error::Unsupported`] for LTL and CTL*.
    pub fn verify(&self, json: impl Into<Vec<u8>>) -> Result<Verified, Error> {
        let form = NormalForm::new(&self.formula).ok_or_else(|| only_ctl(&self.formula))?;
        let json = decode_up_to(PROOF_BYTES, json.into()).map_err(|diagnostic| {
            Error::NotAProof { line: 1, column: 1, message: diagnostic.message }
        })?;
        let json = json.trim_start_matches('\u{feff}');
        let accepted =
            unfold_proof::verify::verify(&self.kripke, &form, json).map_err(|rejection| {
                let (line, column) =
                    Diagnostic::error(rejection.offset..rejection.offset, "").position(json);
                let message = rejection.message;
                match rejection.place {
                    Place::Step(step) => Error::WrongStep { step, line, column, message },
                    Place::Line(number) => Error::WrongLine { number, line, column, message },
                    Place::Text => Error::NotAProof { line, column, message },
                }
            })?;
        let Accepted { holds, steps, is_short, state, is_whole } = accepted;
        Ok(Verified { holds, steps, is_short, state, is_whole })
    }
}

#[derive(Clone)]
enum Evidence {
    Labels(Arc<Labelling>),
    /// The counterexample, if there is one.
    Lasso(Option<unfold_ltl::Lasso>),
    Star(Arc<Star>),
}

/// See [`Verdict::state`].
fn explained_state(kripke: &Kripke, failing: Option<StateId>) -> StateId {
    let fair = || kripke.initial().iter().copied().find(|&state| kripke.is_fair(state));
    failing.or_else(fair).unwrap_or(kripke.initial()[0])
}

/// Whether a [`Claim`] holds, and why.
#[derive(Clone)]
pub struct Verdict {
    claim: Claim,
    evidence: Evidence,
    /// An initial state at which the formula fails, if there is one.
    failing: Option<StateId>,
    /// For CTL, kept since both the path and the reason need it.
    witness: OnceLock<Option<Witness>>,
}

impl Verdict {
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
        let (stem, cycle, complete) = match &self.evidence {
            Evidence::Labels(labelling) => {
                let witness = self.witness(labelling)?.clone();
                (witness.stem, witness.cycle, witness.complete)
            }
            Evidence::Lasso(lasso) => lasso.clone().map(|lasso| (lasso.stem, lasso.cycle, true))?,
            Evidence::Star(star) => return star.path(),
        };
        Some(Path { model: Arc::clone(self.claim.kripke.model()), stem, cycle, complete })
    }

    /// For CTL*, the quantifiers that settle the verdict, from the outside in: after each that has a
    /// lasso come those that settle its value on that lasso. There are at most twelve, and none for
    /// any other logic.
    pub fn quantifiers(&self) -> &[QuantifierVerdict] {
        if let Evidence::Star(star) = &self.evidence { &star.quantifiers } else { &[] }
    }

    fn witness(&self, labelling: &Labelling) -> Option<&Witness> {
        self.witness.get_or_init(|| labelling.witness(self.state())).as_ref()
    }

    fn ctl_labelling(&self) -> Result<&Arc<Labelling>, Error> {
        self.labelling().ok_or_else(|| only_ctl(&self.claim.formula))
    }

    /// The proof of the formula, or, where it fails, of its dual. Steps are made on demand.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL and CTL*.
    pub fn proof(&self) -> Result<Proof, Error> {
        Ok(Proof::new(Arc::clone(self.ctl_labelling()?), self.state()))
    }

    /// The short proof of the formula at every initial state, or of its dual at one, made and
    /// checked by the kernel in time linear in the model.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL and CTL*, and [`Error::Budget`] past 50 million lines and references.
    pub fn short_proof(&self) -> Result<ShortProof, Error> {
        let state = self.state();
        let others = self.claim.initial_states().iter().filter(|&&it| self.holds() && it != state);
        let starts: Vec<StateId> = [state].iter().chain(others).copied().collect();
        ShortProof::new(self.ctl_labelling()?, &starts)
    }

    /// One or two sentences on why, which name states. Their wording may change between releases.
    pub fn reason(&self) -> String {
        self.reason_math().to_string()
    }

    #[doc(hidden)]
    pub fn reason_math(&self) -> Math {
        let kripke = self.claim.kripke();
        let reason = match &self.evidence {
            _ if !kripke.is_fair(self.state()) => {
                plain::without_fair_path(kripke.model(), self.state())
            }
            Evidence::Labels(labelling) => {
                plain::reason(labelling, self.state(), self.witness(labelling))
            }
            Evidence::Lasso(Some(lasso)) => plain::failure(kripke, &self.claim.formula, lasso),
            Evidence::Star(star) => {
                plain::of_quantifiers(&star.labelling, self.state(), &star.outermost())
            }
            Evidence::Lasso(None) => plain::success(kripke, &self.claim.formula, self.state()),
        };
        let lasso = (!kripke.fairness().is_empty()).then(|| self.path()).flatten();
        match lasso.filter(|path| !path.cycle.is_empty()) {
            Some(path) => say!(
                reason,
                if self.holds() { " The witness" } else { " The counterexample" },
                " is fair: its loop meets ",
                prose::meetings(kripke, &path.cycle),
                "."
            ),
            None => reason,
        }
    }

    /// With several initial states, a sentence on those other than [`Verdict::state`].
    pub fn other_initial_states(&self) -> Option<String> {
        self.other_initial_states_math().map(|sentence| sentence.to_string())
    }

    #[doc(hidden)]
    pub fn other_initial_states_math(&self) -> Option<Math> {
        crate::initial::others(self)
    }

    /// Whether the formula holds at a state, if that is known without much work.
    #[doc(hidden)]
    pub fn holds_at(&self, state: StateId) -> Option<bool> {
        crate::initial::holds_at(self, state)
    }

    /// If the formula fails only on loops that pass by a way out for ever: constraints with which it
    /// holds. They are looked for in models of up to 50,000 edges.
    pub fn missing_fairness(&self) -> Option<MissingFairness> {
        crate::way_out::missing_fairness(self)
    }

    /// If the formula holds only because an implication's condition is never met: that condition.
    pub fn unmet_condition(&self) -> Option<Formula> {
        crate::vacuity::unmet_condition(self)
    }

    /// A sentence if the verdict says less than it seems to: for [`Verdict::unmet_condition`], or
    /// because it passes over a deadlock of an SMV model.
    pub fn vacuity(&self) -> Option<String> {
        if let Some(sentence) = crate::vacuity::deadlock(self) {
            return Some(sentence);
        }
        let condition = self.unmet_condition()?;
        let condition = condition.table().math(condition.root(), QUOTED_BYTES);
        Some(format!(
            "It holds vacuously: the condition {condition} is never true where it is tested."
        ))
    }

    #[doc(hidden)]
    pub fn labelling(&self) -> Option<&Arc<Labelling>> {
        match &self.evidence {
            Evidence::Labels(labelling) => Some(labelling),
            Evidence::Lasso(_) | Evidence::Star(_) => None,
        }
    }

    #[doc(hidden)]
    pub fn star_labelling(&self) -> Option<&StarLabelling> {
        if let Evidence::Star(star) = &self.evidence { Some(&star.labelling) } else { None }
    }
}

impl fmt::Debug for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verdict").field("holds", &self.holds()).finish_non_exhaustive()
    }
}
