//! Changes to a model as small edits of its text, which keep its comments and layout.

mod arrows;
mod tables;

use crate::name::shown;
use crate::read::token::{Token, TokenKind};
use crate::{Edit, Language};
use serde::{Deserialize, Serialize};
use unfold_logic::quote::quote_atom;
use unfold_logic::{Strength, quote_name};

/// One action of drawing. Names are unquoted.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Change {
    AddState {
        name: String,
    },
    RenameState {
        from: String,
        to: String,
    },
    DeleteState {
        name: String,
    },
    AddEdge {
        from: String,
        to: String,
    },
    RemoveEdge {
        from: String,
        to: String,
    },
    SetAtom {
        state: String,
        atom: String,
        on: bool,
    },
    /// Makes these edges, each from and to, one action of this strength; with `None`, no longer one.
    SetFair {
        edges: Vec<(String, String)>,
        strength: Option<Strength>,
    },
    /// A lab file's start state is set by [`File::drawn`](crate::File::drawn).
    SetInitial {
        state: String,
        on: bool,
    },
}

/// Why a model in SMV cannot be changed by drawing.
pub const NO_DRAWING: &str =
    "Drawing is off, since these states are computed from the variables. Change the text instead.";

/// The edits that make `change` in `text`, in order of position; none if it is so already. A text
/// without a model gets one in arrows. The error is a sentence for the user.
pub fn plan(text: &str, change: &Change) -> Result<Vec<Edit>, String> {
    match Language::of(text) {
        Language::Lab if Token::at(text, 0).kind != TokenKind::End => tables::plan(text, change),
        Language::Smv | Language::Promela => Err(NO_DRAWING.into()),
        _ => arrows::plan(text, change),
    }
}

fn spelled(name: &str) -> Result<String, String> {
    match name.trim().is_empty() {
        true => Err("A name cannot be empty.".into()),
        false => Ok(quote_name(name).into_owned()),
    }
}

/// A label is written as a formula would name it.
fn spelled_atom(name: &str) -> Result<String, String> {
    spelled(name).map(|_| quote_atom(name).into_owned())
}

fn no_state(name: &str) -> String {
    format!("There is no state {}.", shown(name))
}

fn taken_name(name: &str) -> String {
    format!("There is already a state {}.", shown(name))
}

fn uncorrected(message: &str) -> String {
    format!("Correct the model's text first. {message}")
}
