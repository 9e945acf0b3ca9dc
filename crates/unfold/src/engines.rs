//! Which front end reads a text, and which engine decides a formula. This is the one place where
//! either is chosen.

use crate::checker::{self, Explored, Preference};
use crate::evidence::{self, Answer, Decide, SymbolicEngine};
use crate::{Error, Language, Logic};
use std::sync::Arc;
use unfold_promela::PromelaFile;
use unfold_smv::SmvFile;
use unfold_syntax::{Compile, Environment, FrontEnd, listed_model};
use unfold_system::Program;

/// How the states of an SMV program are kept. Those of any other model are always listed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// One by one, with their edges.
    Explicit,
    /// As sets, in binary decision diagrams.
    Symbolic,
}

impl Engine {
    /// `explicit` or `symbolic`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Explicit => "explicit",
            Self::Symbolic => "symbolic",
        }
    }
}

type Explore = fn(&dyn FrontEnd, &Arc<dyn Program>, Preference, &mut dyn FnMut(usize)) -> Explored;

/// The front ends and the engines that a module has. They are values, and not calls in the code, so
/// that the linker leaves out of a small module what it does not name.
#[derive(Clone, Copy)]
pub struct Engines {
    /// Chooses the front end.
    pub compile: Compile,
    pub(crate) decide: Decide,
    pub(crate) answer: Answer,
    pub(crate) explore: Explore,
    pub(crate) symbolic: Option<SymbolicEngine>,
    pub(crate) preference: Preference,
}

pub(crate) fn front_end(
    text: String,
    environment: &Environment,
    progress: &mut dyn FnMut(usize),
) -> Box<dyn FrontEnd> {
    match Language::of(&text) {
        Language::Smv => Box::new(SmvFile::read(text)),
        Language::Promela => Box::new(PromelaFile::read(text, environment)),
        _ => listed_model(text, progress),
    }
}

impl Engines {
    /// Every language and every logic.
    pub const ALL: Self = Self {
        compile: |text, progress| front_end(text, &Environment::default(), progress),
        answer: evidence::of_runs,
        explore: checker::explore,
        symbolic: Some(evidence::SYMBOLIC),
        preference: Preference { engine: None, is_hurried: false },
        decide: |kripke, formula, progress| match formula.logic() {
            Logic::Ltl => evidence::of_ltl(kripke, formula),
            Logic::CtlStar => evidence::of_ctl_star(kripke, formula, progress),
            _ => evidence::of_ctl(kripke, formula, progress),
        },
    };

    /// Only CTL, on models that list their states.
    pub const LIGHT: Self = Self {
        compile: listed_model,
        answer: |_, _| None,
        explore: |_, _, _, _| Explored::default(),
        symbolic: None,
        preference: Self::ALL.preference,
        decide: |kripke, formula, progress| match formula.logic() {
            Logic::Ltl | Logic::CtlStar => Err(Error::Unsupported("this needs all engines".into())),
            _ => evidence::of_ctl(kripke, formula, progress),
        },
    };
}
