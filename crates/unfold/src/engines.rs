//! Which front end reads a text, and which engine decides a formula. This is the one place where
//! either is chosen.

use crate::evidence::{self, Decide};
use crate::{Error, Language, Logic};
use unfold_smv::SmvFile;
use unfold_syntax::{Compile, listed_model};

/// The front ends and the engines that a module has. They are values, and not calls in the code, so
/// that the linker leaves out of a small module what it does not name.
#[derive(Clone, Copy)]
pub struct Engines {
    /// Chooses the front end.
    pub compile: Compile,
    pub(crate) decide: Decide,
}

impl Engines {
    /// Every language and every logic.
    pub const ALL: Self = Self {
        compile: |text, progress| match Language::of(&text) {
            Language::Smv => Box::new(SmvFile::read(text)),
            _ => listed_model(text, progress),
        },
        decide: |kripke, formula, progress| match formula.logic() {
            Logic::Ltl => evidence::of_ltl(kripke, formula),
            Logic::CtlStar => evidence::of_ctl_star(kripke, formula, progress),
            _ => evidence::of_ctl(kripke, formula, progress),
        },
    };

    /// Only CTL, on models that list their states.
    pub const LIGHT: Self = Self {
        compile: listed_model,
        decide: |kripke, formula, progress| match formula.logic() {
            Logic::Ltl | Logic::CtlStar => Err(Error::Unsupported("this needs all engines".into())),
            _ => evidence::of_ctl(kripke, formula, progress),
        },
    };
}
