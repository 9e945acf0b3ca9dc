//! The model languages, and how a text's is told from its content.

use crate::read::{arrows, tables};
use crate::{ArrowFile, FrontEnd, LabFile};
use serde::{Deserialize, Serialize};
use std::sync::Arc;

/// A way to write a model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Language {
    /// Two Prolog tables, a start state and formulas.
    Lab,
    /// A statement a line: `a -> b`, `a: p`, `fair p`, `check EF p`.
    Arrows,
}

impl Language {
    /// The language of `text`. Whatever has a table is a lab file, since that may have any title.
    /// So is a text with no sign of either.
    pub fn of(text: &str) -> Self {
        if !tables::has_table(text) && arrows::has_statement(text) {
            Self::Arrows
        } else {
            Self::Lab
        }
    }
}

/// Reads the model in `text`, by the front end of its language. `progress` is told the bytes read.
pub fn front_end(text: String, progress: &mut dyn FnMut(usize)) -> Arc<dyn FrontEnd> {
    match Language::of(&text) {
        Language::Lab => Arc::new(LabFile::read(text, progress)),
        Language::Arrows => Arc::new(ArrowFile::read(text, progress)),
    }
}
