//! What is claimed of a model.

use crate::evidence::{Decide, OnSets, Question};
use crate::{Diagnostic, Engine, Error, Formula, Logic, Model, Notation, Specification, StateId};
use unfold_kernel::NormalForm;
use unfold_logic::Kripke;
use unfold_logic::budget::Budget;
use unfold_proof::plain;
use unfold_proof::verify::{Accepted, Place};
use unfold_syntax::{decode_up_to, limits::PROOF_BYTES};

/// The claim that a formula holds at every initial state of a model. With fairness constraints, only
/// fair paths count, and only the states from which one starts.
///
/// ```
/// let document = unfold::Document::read("a -> b -> b\ncheck AG b");
/// let claim = &document.claims()[0];
/// assert!(!claim.check()?.holds() && claim.at(1).check()?.holds());
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Claim {
    kripke: Kripke,
    formula: Formula,
    pub(crate) decide: Decide,
    pub(crate) specification: Option<Specification>,
    /// Set if it is about processes.
    pub(crate) question: Option<Question>,
    /// Set if the symbolic engine decides it. The structure is then an excerpt.
    pub(crate) on_sets: Option<OnSets>,
    /// The instances of one written specification share a budget.
    pub(crate) instances: usize,
    /// Why the structure that it needs could not be made, if so.
    pub(crate) refusal: Option<String>,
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

pub const UNLISTED: &str = "this needs every reachable state, and they are not listed";

pub fn only_ctl(formula: &Formula) -> Error {
    let logic = if formula.logic() == Logic::Ltl { "an LTL" } else { "a CTL*" };
    Error::Unsupported(format!("the proof rules are for CTL, and this is {logic} formula"))
}

impl Claim {
    /// `kripke` must give a meaning to the atoms of `formula`.
    pub(crate) fn new(kripke: Kripke, formula: Formula, decide: Decide) -> Self {
        Self {
            kripke,
            formula,
            decide,
            specification: None,
            question: None,
            on_sets: None,
            instances: 1,
            refusal: None,
        }
    }

    /// How it is stated, if the model is a program.
    pub fn specification(&self) -> Option<&Specification> {
        self.specification.as_ref()
    }

    pub(crate) fn kripke(&self) -> &Kripke {
        &self.kripke
    }

    /// The same on a part of a larger model, in which the states that pass `test` have a fair path.
    pub(crate) fn with_fair_states(self, test: impl Fn(StateId) -> bool) -> Self {
        Self { kripke: self.kripke.with_fair_states(test), ..self }
    }

    /// The engine that decides it.
    pub fn engine(&self) -> Engine {
        if self.on_sets.is_some() { Engine::Symbolic } else { Engine::Explicit }
    }

    /// The model that it is about. For the [symbolic](Engine::Symbolic) engine it is an *excerpt*: one initial
    /// state, and in the claim of a verdict the steps that lead on from there in its paths.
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

    /// The fairness constraints, each as it can be written after `fair`.
    pub fn fairness(&self, notation: Notation) -> Vec<String> {
        self.kripke.fairness().iter().map(|own| own.written().spelled(notation)).collect()
    }

    /// The same as formulas. One that lists edges is in LTL here, with the states' names as atoms:
    /// `weak a -> b` is `F G a -> G F (a & X b)`.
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
        let unlisted = self.on_sets.as_ref().map(|_| UNLISTED.into());
        Self {
            kripke: self.kripke.starting_at(state),
            refusal: self.refusal.clone().or(unlisted),
            ..self.clone()
        }
    }

    /// What is claimed there.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// The formula in English. `None` if it has over 60 atoms and operators.
    pub fn english(&self) -> Option<String> {
        let fixed = self.specification.as_ref().and_then(|own| own.kind.sentence());
        fixed
            .map(String::from)
            .or_else(|| Some(plain::reading(&self.formula, Some(&self.kripke))?.to_string()))
    }

    /// The claim of another formula over the same atoms, such as a subformula.
    pub(crate) fn about(&self, formula: Formula) -> Self {
        self.on(self.kripke.clone(), formula)
    }

    /// A claim on another structure, for the same engines.
    pub(crate) fn on(&self, kripke: Kripke, formula: Formula) -> Self {
        Self::new(kripke, formula, self.decide)
    }

    /// Answers a question about it within its budget.
    pub(crate) fn metered<T>(&self, question: impl FnOnce() -> T) -> T {
        let budget = Budget::current();
        Budget { work: budget.work / self.instances as u64, ..budget }.run(question)
    }

    /// Passes a whole proof, a tree or a short one, as
    /// [`ProofFormat::Json`](crate::ProofFormat::Json) has it, through the kernel, and holds its
    /// root against this claim.
    ///
    /// ```
    /// let claim = unfold::Document::read("a <-> b\ncheck AF b").claims()[0].clone();
    /// let json = claim.check()?.proof()?.write(unfold::ProofFormat::Json, None)?;
    /// assert!(claim.verify(json)?.holds);
    /// # Ok::<(), unfold::Error>(())
    /// ```
    ///
    /// # Errors
    /// [`Error::WrongStep`], [`Error::WrongLine`], [`Error::NotAProof`], or [`Error::Unsupported`] for LTL and CTL*.
    pub fn verify(&self, json: impl Into<Vec<u8>>) -> Result<Verified, Error> {
        let form = NormalForm::new(&self.formula).ok_or_else(|| only_ctl(&self.formula))?;
        self.on_sets.as_ref().map_or(Ok(()), |_| Err(Error::Budget(UNLISTED.into())))?;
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
