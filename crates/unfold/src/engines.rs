//! Which front end reads a text, and which engine decides a formula. This is the one place where
//! either is chosen.

use crate::evidence::{self, Answer, Decide};
use crate::{Error, Language, Logic};
use unfold_promela::PromelaFile;
use unfold_smv::SmvFile;
use unfold_syntax::{Compile, Environment, FrontEnd, listed_model};

/// The front ends and the engines that a module has. They are values, and not calls in the code, so
/// that the linker leaves out of a small module what it does not name.
#[derive(Clone, Copy)]
pub struct Engines {
    /// Chooses the front end.
    pub compile: Compile,
    pub(crate) decide: Decide,
    pub(crate) answer: Answer,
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
        decide: |kripke, formula, progress| match formula.logic() {
            Logic::Ltl | Logic::CtlStar => Err(Error::Unsupported("this needs all engines".into())),
            _ => evidence::of_ctl(kripke, formula, progress),
        },
    };
}
