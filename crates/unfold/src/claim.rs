//! Claims, and the verdicts on them.

use crate::{Diagnostic, Error, Formula, Logic, Model, Path, Proof, ShortProof, StateId, reason};
use std::{fmt, sync::Arc};
use unfold_ctl::Labelling;
use unfold_kernel::NormalForm;
use unfold_logic::{Kripke, Math};
use unfold_proof::plain;
use unfold_proof::verify::Place;
use unfold_syntax::{decode_up_to, limits::PROOF_BYTES};

/// How many bytes of a condition the sentence on vacuity quotes.
const QUOTED_BYTES: usize = 80;

/// The claim that a formula holds at a state of a model.
#[derive(Clone, Debug)]
pub struct Claim {
    kripke: Kripke,
    formula: Formula,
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
}

fn only_ctl() -> Error {
    Error::Unsupported("the proof rules are for CTL, and this is an LTL formula".into())
}

impl Claim {
    /// `kripke` must give a meaning to the atoms of `formula`.
    pub(crate) fn new(kripke: Kripke, formula: Formula) -> Self {
        Self { kripke, formula }
    }

    #[doc(hidden)]
    pub fn kripke(&self) -> &Kripke {
        &self.kripke
    }

    /// The model that it is about.
    pub fn model(&self) -> &Model {
        self.kripke.model()
    }

    /// The start state.
    pub fn state(&self) -> StateId {
        self.kripke.initial()[0]
    }

    /// What is claimed there.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The formula as a sentence of English. `None` if it has over 60 atoms and operators.
    pub fn english(&self) -> Option<String> {
        plain::reading(&self.formula).map(|sentence| sentence.to_string())
    }

    /// Decides the claim, in time linear in the model.
    ///
    /// # Errors
    /// [`Error::Budget`] if an LTL formula's automaton, or the labels, grow too large.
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
        } else {
            let labelling = Labelling::new(&self.kripke, &self.formula, progress)?;
            let failing = self.kripke.initial().iter().copied().find(|&s| !labelling.holds(s));
            (Evidence::Labels(Arc::new(labelling)), failing)
        };
        Ok(Verdict { claim: self.clone(), evidence, failing })
    }

    /// The claim of another formula over the same atoms, such as a subformula.
    pub(crate) fn about(&self, formula: Formula) -> Self {
        Self::new(self.kripke.clone(), formula)
    }

    /// Passes a whole proof, a tree or a short one, as [`ProofFormat::Json`](crate::ProofFormat::Json) has it, through the
    /// kernel, and holds its root against this claim.
    ///
    /// # Errors
    /// [`Error::WrongStep`], [`Error::WrongLine`], [`Error::NotAProof`], or [`Error::Unsupported`] for LTL.
    pub fn verify(&self, json: impl Into<Vec<u8>>) -> Result<Verified, Error> {
        let &[state] = self.kripke.initial() else {
            return Err(Error::Unsupported(
                "a proof is about one state, and this model starts in several".into(),
            ));
        };
        let form = NormalForm::new(&self.formula).ok_or_else(only_ctl)?;
        let json = decode_up_to(PROOF_BYTES, json.into()).map_err(|diagnostic| {
            Error::NotAProof { line: 1, column: 1, message: diagnostic.message }
        })?;
        let json = json.trim_start_matches('\u{feff}');
        let accepted = unfold_proof::verify::verify(&self.kripke, state, &form, json).map_err(
            |rejection| {
                let (line, column) =
                    Diagnostic::error(rejection.offset..rejection.offset, "").position(json);
                let message = rejection.message;
                match rejection.place {
                    Place::Step(step) => Error::WrongStep { step, line, column, message },
                    Place::Line(number) => Error::WrongLine { number, line, column, message },
                    Place::Text => Error::NotAProof { line, column, message },
                }
            },
        )?;
        Ok(Verified { holds: accepted.holds, steps: accepted.steps, is_short: accepted.is_short })
    }
}

#[derive(Clone)]
enum Evidence {
    Labels(Arc<Labelling>),
    /// The counterexample, if there is one.
    Lasso(Option<unfold_ltl::Lasso>),
}

/// Whether a [`Claim`] holds, and why.
#[derive(Clone)]
pub struct Verdict {
    claim: Claim,
    evidence: Evidence,
    /// An initial state at which the formula fails, if there is one.
    failing: Option<StateId>,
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

    /// The initial state that the path and the proof start at.
    #[doc(hidden)]
    pub fn state(&self) -> StateId {
        self.failing.unwrap_or(self.claim.state())
    }

    /// The witness, or the counterexample. `None` where the verdict is about all paths.
    pub fn path(&self) -> Option<Path> {
        let (stem, cycle, complete) = match &self.evidence {
            Evidence::Labels(labelling) => {
                let witness = labelling.witness(self.state())?;
                (witness.stem, witness.cycle, witness.complete)
            }
            Evidence::Lasso(lasso) => lasso.clone().map(|lasso| (lasso.stem, lasso.cycle, true))?,
        };
        Some(Path { model: Arc::clone(self.claim.kripke.model()), stem, cycle, complete })
    }

    /// The proof of the formula, or, where it fails, of its dual. Steps are made on demand.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL.
    pub fn proof(&self) -> Result<Proof, Error> {
        Ok(Proof::new(Arc::clone(self.labelling().ok_or_else(only_ctl)?), self.state()))
    }

    /// The short proof of the formula or of its dual, made and checked by the kernel in time linear
    /// in the model.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL, and [`Error::Budget`] past 50 million lines and references.
    pub fn short_proof(&self) -> Result<ShortProof, Error> {
        ShortProof::new(self.labelling().ok_or_else(only_ctl)?, self.state())
    }

    /// One or two sentences on why, which name states. Their wording may change between releases.
    pub fn reason(&self) -> String {
        self.reason_math().to_string()
    }

    #[doc(hidden)]
    pub fn reason_math(&self) -> Math {
        match &self.evidence {
            Evidence::Labels(labelling) => plain::reason(labelling, self.state()),
            Evidence::Lasso(Some(counterexample)) => reason::failure(&self.claim, counterexample),
            Evidence::Lasso(None) => reason::success(&self.claim),
        }
    }

    /// If the formula holds only because an implication's condition is never met: that condition.
    pub fn unmet_condition(&self) -> Option<Formula> {
        crate::vacuity::unmet_condition(self)
    }

    /// [`Verdict::unmet_condition`] as a sentence.
    pub fn vacuity(&self) -> Option<String> {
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
            Evidence::Lasso(_) => None,
        }
    }
}

impl fmt::Debug for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Verdict").field("holds", &self.holds()).finish_non_exhaustive()
    }
}
