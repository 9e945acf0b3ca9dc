//! Claims, and the verdicts on them.

use crate::{Diagnostic, Error, Formula, Logic, Model, Proof, StateId};
use std::{fmt, sync::Arc};
use unfold_ctl::Labelling;
use unfold_kernel::NormalForm;
use unfold_syntax::quote_name;

/// The claim that a formula holds at a state of a model.
#[derive(Clone, Debug)]
pub struct Claim {
    model: Arc<Model>,
    state: StateId,
    formula: Formula,
}

/// What an accepted proof shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Verified {
    /// `false` if it is a refutation.
    pub holds: bool,
    pub steps: usize,
}

fn only_ctl() -> Error {
    Error::Unsupported("the proof rules are for CTL, and this is an LTL formula".into())
}

impl Claim {
    #[doc(hidden)]
    pub fn new(model: Arc<Model>, state: StateId, formula: Formula) -> Self {
        Self { model, state, formula }
    }

    pub fn model(&self) -> &Model {
        &self.model
    }

    pub fn state(&self) -> StateId {
        self.state
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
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
        let evidence = match self.formula.logic() {
            Logic::Ltl => {
                Evidence::Lasso(unfold_ltl::check(&self.model, self.state, &self.formula)?)
            }
            _ => Evidence::Labels(Arc::new(Labelling::new(
                Arc::clone(&self.model),
                &self.formula,
                progress,
            )?)),
        };
        Ok(Verdict { claim: self.clone(), evidence })
    }

    pub(crate) fn about(&self, formula: Formula) -> Self {
        Self::new(Arc::clone(&self.model), self.state, formula)
    }

    /// Passes a whole proof, as [`ProofFormat::Json`](crate::ProofFormat::Json) has it, through the
    /// kernel, and holds its root against this claim.
    ///
    /// # Errors
    /// [`Error::WrongStep`], [`Error::NotAProof`], or [`Error::Unsupported`] for LTL.
    pub fn verify(&self, json: impl Into<Vec<u8>>) -> Result<Verified, Error> {
        let form = NormalForm::new(&self.formula).ok_or_else(only_ctl)?;
        let json = unfold_syntax::decode(json.into()).map_err(|diagnostic| Error::NotAProof {
            line: 1,
            column: 1,
            message: diagnostic.message,
        })?;
        let json = json.trim_start_matches('\u{feff}');
        let (holds, steps) = unfold_proof::verify::verify(&self.model, self.state, &form, json)
            .map_err(|rejection| {
                let (line, column) =
                    Diagnostic::error(rejection.offset..rejection.offset, "").position(json);
                match rejection.step {
                    Some(step) => {
                        Error::WrongStep { step, line, column, message: rejection.message }
                    }
                    None => Error::NotAProof { line, column, message: rejection.message },
                }
            })?;
        Ok(Verified { holds, steps })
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
}

impl Verdict {
    pub fn claim(&self) -> &Claim {
        &self.claim
    }

    pub fn holds(&self) -> bool {
        match &self.evidence {
            Evidence::Labels(labelling) => labelling.holds(self.claim.state),
            Evidence::Lasso(counterexample) => counterexample.is_none(),
        }
    }

    /// The witness, or the counterexample. `None` where the verdict is about all paths.
    pub fn path(&self) -> Option<Path> {
        let (stem, cycle, complete) = match &self.evidence {
            Evidence::Labels(labelling) => {
                let witness = labelling.witness(self.claim.state)?;
                (witness.stem, witness.cycle, witness.complete)
            }
            Evidence::Lasso(lasso) => lasso.clone().map(|lasso| (lasso.stem, lasso.cycle, true))?,
        };
        Some(Path { model: Arc::clone(&self.claim.model), stem, cycle, complete })
    }

    /// The proof of the formula, or, where it fails, of its dual. Steps are made on demand.
    ///
    /// # Errors
    /// [`Error::Unsupported`] for LTL.
    pub fn proof(&self) -> Result<Proof, Error> {
        Ok(Proof::new(Arc::clone(self.labelling().ok_or_else(only_ctl)?), self.claim.state))
    }

    /// If the formula holds only because an implication's condition is never met: that condition.
    pub fn unmet_condition(&self) -> Option<Formula> {
        crate::vacuity::unmet_condition(self)
    }

    /// [`Verdict::unmet_condition`] as a sentence.
    pub fn vacuity(&self) -> Option<String> {
        let condition = self.unmet_condition()?;
        let condition = condition.table().math(condition.root(), 80);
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

/// A path from the start state: `stem`, and then, for a lasso, `cycle` for ever.
#[derive(Clone, Debug)]
pub struct Path {
    model: Arc<Model>,
    pub stem: Vec<StateId>,
    pub cycle: Vec<StateId>,
    /// Whether it is the whole explanation. Otherwise the proof also branches off it.
    pub complete: bool,
}

/// `a → b → (c → d)^ω`. The middle of a stem or a cycle of over 40 states is left out.
impl fmt::Display for Path {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names = |states: &[StateId]| {
            states
                .iter()
                .map(|&state| quote_name(self.model.name(state)))
                .collect::<Vec<_>>()
                .join(" → ")
        };
        let line = |states: &[StateId]| match states.len() {
            0..=40 => names(states),
            count => format!(
                "{} → … {} more … → {}",
                names(&states[..10]),
                count - 20,
                names(&states[count - 10..])
            ),
        };
        match (self.stem.is_empty(), self.cycle.is_empty()) {
            (_, true) => f.write_str(&line(&self.stem)),
            (true, _) => write!(f, "({})^ω", line(&self.cycle)),
            _ => write!(f, "{} → ({})^ω", line(&self.stem), line(&self.cycle)),
        }
    }
}
