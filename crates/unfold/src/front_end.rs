//! Which front end reads a text.

use std::sync::Arc;
use unfold_smv::{Budget, SmvFile};
use unfold_syntax::{FrontEnd, Language, listed_model};

/// How far the reading of a model has come.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Progress {
    /// The bytes read.
    Bytes(usize),
    /// The states found, of a number that is not known yet.
    States(usize),
}

/// Reads the model in `text`, by the front end of its language.
pub fn front_end(text: String, progress: &mut dyn FnMut(Progress)) -> Arc<dyn FrontEnd> {
    match Language::of(&text) {
        Language::Smv => Arc::new(SmvFile::read(text, Budget::default(), &mut |it| {
            progress(Progress::States(it))
        })),
        _ => listed_model(text, &mut |it| progress(Progress::Bytes(it))),
    }
}
