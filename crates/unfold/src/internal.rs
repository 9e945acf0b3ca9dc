//! The one door to the library for the project's own page and command. Nothing here is promised to any other program.
//!
//! It gives a [`Checker`] for a text, [`Evidence`] for a verdict, and the types that those are made of.

pub use crate::alphabet::{Alphabet, ValuedWord};
pub use crate::automaton::{Figure, Picture, state_name};
pub use crate::checker::{Checker, Diagram, Progress as Reading, Run, Simulated, waiting};
pub use crate::engines::Engines;
pub use crate::evidence::Satisfying;
pub use crate::exercise::{
    Assessment, Difference, Judgement, MOST_STEPS, Readiness, Sheet, Walk, build, can_be_refuted,
    decide, mark, prove, refute, write,
};
pub use crate::first_look::read_with_first_look;
pub use crate::linear::as_ltl;
pub use crate::trace::{CHOSEN_MOVES, loss};
pub use {
    unfold_draw as draw, unfold_logic as logic, unfold_proof as proof, unfold_syntax as syntax,
    unfold_workbook as workbook,
};

/// What views show of the CTL engine and of the proof rules.
pub mod ctl {
    pub use unfold_ctl::{Labelling, States};
    pub use unfold_kernel::{Abbreviation, Choice, Rule, RuleSet};
}

/// What views show of the LTL engine: automata, products, timelines and rewriting.
pub mod ltl {
    pub use unfold_ltl::{
        Acceptance, Buchi, BuchiProduct, BuchiState, Component, Elimination, Error, Lasso, Method,
        Pair, Positions, Reading, Refusal, Rewrite, Routes, StarLabelling, Timeline, any_fair_path,
        biconditional, distinguish, has_past, negation, searched,
    };
}

use crate::export::{Format, Target, within_budget};
use crate::{
    Claim, Error, Formula, Model, ProofFormat, ShortProof, StateId, Trace, TraceStep, Verdict,
};
use std::fmt::Write;
use std::sync::Arc;
use unfold_ctl::Labelling;
use unfold_logic::{Cause, Id, Kripke, Math, Move, Variables};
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

    /// [`Verdict::fairness_hint`], as its sentences and its constraints.
    pub fn hint(&self) -> Option<(Math, Vec<logic::Assumption>)> {
        self.fairness_hint().map(|hint| (hint.sentences, hint.assumptions))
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

pub fn certificate(proof: &ShortProof) -> &proof::short::Certificate {
    proof.certificate()
}

/// Writes a tree that the kernel has made: the engine's proof, or a student's.
pub fn write_tree(
    tree: &proof::ProofTree,
    holds: bool,
    format: ProofFormat,
) -> Result<String, Error> {
    format.write(tree, holds)
}

/// The value of `formula` in an example, with a reason that speaks of no marked path.
pub fn explain(example: &crate::ctl::Example, formula: &Formula) -> Result<(bool, Math), Error> {
    example.explain(formula)
}

/// For each state of an example about a program's formulas, the values of its variables.
pub fn example_values(example: &crate::ctl::Example) -> &[Vec<String>] {
    &example.values
}

/// [`crate::marking::mark`], which tells `progress` the fraction done.
pub fn mark_class(
    sheet: &str,
    answers: &[(&str, &str)],
    progress: &mut dyn FnMut(f32),
) -> Result<crate::marking::Table, Error> {
    crate::marking::mark_with(sheet, answers, progress)
}

/// The values along a path; `None` unless the model has variables. Each step of the stem takes the
/// move that is `chosen` for it, if that is one.
pub fn trace(
    model: &Model,
    stem: &[StateId],
    cycle: &[StateId],
    chosen: &[Vec<u32>],
) -> Option<Trace> {
    Trace::without_lines(model, stem, cycle, chosen)
}

/// The move by which a step is left.
pub fn taken(step: &TraceStep) -> Option<&Move> {
    step.taken.as_ref()
}

/// What gives each step its values, and then the step that closes the loop.
pub fn causes(trace: &Trace, variables: &dyn Variables) -> Vec<Vec<Cause>> {
    trace.causes(variables)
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

/// Whether a claim is checked on the whole of its checker's model. If not, its states are numbered otherwise,
/// and only its trace can be shown.
pub fn has_shared_model(claim: &Claim) -> bool {
    claim.on_sets.is_none() && claim.question.as_ref().is_none_or(|question| question.is_shared)
}
