//! The model languages, and how a text's is told from its content.

use crate::read::{arrows::statement::has_statement, tables};
use crate::{promela, smv};
use serde::{Deserialize, Serialize};

/// A way to write a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// Two Prolog tables, a start state and formulas.
    Lab,
    /// A statement a line: `a -> b`, `a: p`, `fair p`, `check EF p`.
    Arrows,
    /// NuSMV's language of modules and variables.
    Smv,
    /// Spin's language of processes and channels.
    Promela,
}

impl Language {
    /// The language of `text`. Unless it starts as SMV does, whatever has a table is a lab file,
    /// since that may have any title. So is a text with no sign of any language.
    pub fn of(text: &str) -> Self {
        if let Some(language) = Self::of_program(text) {
            language
        } else if !tables::has_table(text) && has_statement(text) {
            Self::Arrows
        } else {
            Self::Lab
        }
    }

    /// Whether its states are computed from variables, which it declares. Otherwise the text lists them.
    pub fn has_variables(self) -> bool {
        matches!(self, Self::Smv | Self::Promela)
    }

    /// Whether it is made of processes that execute statements. It has questions that need no formula, and
    /// its only fairness is that of those processes.
    #[doc(hidden)]
    pub fn has_statements(self) -> bool {
        self == Self::Promela
    }

    /// Whether a model can be changed by drawing on its graph.
    pub fn can_be_drawn(self) -> bool {
        !self.has_variables()
    }

    /// Whether a file names one start state after its model. Otherwise the model has initial states.
    pub fn has_start_state(self) -> bool {
        self == Self::Lab
    }

    /// Whether a state's name is an atom that is true there.
    pub fn has_state_atoms(self) -> bool {
        self == Self::Arrows
    }

    /// The language that a model has to be written in before it can have fairness constraints.
    #[must_use]
    pub fn with_fairness(self) -> Self {
        if self == Self::Lab { Self::Arrows } else { self }
    }

    /// Whether [`Language::of`] gives a language with variables. For any other text, it looks only at the start.
    #[doc(hidden)]
    pub fn is_program(text: &str) -> bool {
        Self::of_program(text).is_some()
    }

    fn of_program(text: &str) -> Option<Self> {
        let is_other = || tables::has_table(text) || !text.contains(';') && has_statement(text);
        if smv::starts_with_module(text) {
            Some(Self::Smv)
        } else if promela::is_promela(text, || is_other() || smv::has_section(text)) {
            Some(Self::Promela)
        } else {
            (smv::has_section(text) && !tables::has_table(text)).then_some(Self::Smv)
        }
    }
}
