//! How the tabs that ignore the model read a formula: as the command line does, except that the
//! model's own atoms keep their meaning.

use super::math;
use crate::page::Tab;
use crate::session::value;
use crate::{Outcome, Question, Session, say};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{Formula, Math};
use unfold::internal::syntax::{Parsed, Vocabulary, read_formula, read_formula_in};

/// How many bytes of a formula stand in a note.
const SHOWN: usize = 120;

impl Session {
    /// A formula that need not be about the model. A program's are expressions over its variables.
    pub(super) fn read_alone(&self, text: &str) -> Parsed<Formula> {
        if self.language().has_variables() {
            return self.read_formula(text);
        }
        let (model, has_states) = (self.model().ok(), self.language().has_state_atoms());
        let open = |model| Vocabulary { model, has_states, is_open: true };
        read_formula_in(text, model.as_deref().map(open))
    }

    /// [`Session::read_alone`] without its warnings.
    pub(super) fn formula_alone(&self, text: &str) -> Outcome<Formula> {
        value(self.read_alone(text))
    }
}

/// What the tab with this id takes a program's atoms to be.
pub fn types_note(tab: &str) -> &'static str {
    if tab == Tab::Word.id() {
        "Letters list conditions. Only the declared types limit the values, not what the model reaches."
    } else if tab == Tab::Equivalence.id() || tab == Tab::Satisfiability.id() {
        "Variables have any values of their declared types, whether or not the model reaches them."
    } else {
        "Each atom is taken by itself here, so this is right for any types and any values."
    }
}

/// Where does a tab read these formulas otherwise than the list does, or than the command line would?
#[derive(Serialize, Deserialize)]
pub struct ReadingNotes {
    /// The one that is selected in the list.
    pub formula: String,
    /// The one that it is compared with.
    pub other: String,
}

/// The note for a text that is read otherwise without the model.
fn owed_to_model(session: &Session, text: &str) -> Option<Math> {
    let (here, without) = (session.read_alone(text).value?, read_formula(text, None).value?);
    let is_new = |name: &&str| without.table().names().all(|other| other != *name);
    let (name, model) = (here.table().names().find(is_new)?, session.model().ok()?);
    let kind = if model.atom(name).is_some() { "an atom" } else { "a state" };
    Some(say!(
        format!("The model has {kind} "),
        Math::default().name(name),
        ", so the formula is read as ",
        math(&here, SHOWN),
        ". Without the model it is ",
        math(&without, SHOWN),
        "."
    ))
}

/// The note for a text that is read otherwise in the list.
fn unlike_the_list(session: &Session, text: &str) -> Option<Math> {
    let (here, listed) = (session.read_alone(text).value?, session.formula(text).ok()?);
    (here != listed).then(|| {
        say!(
            "Here the formula is read as ",
            math(&here, SHOWN),
            ". On the model it is read as ",
            math(&listed, SHOWN),
            "."
        )
    })
}

impl Question for ReadingNotes {
    const NAME: &str = "reading notes";
    const URGENT: bool = true;
    type Answer = Vec<Math>;

    fn answer(self, session: &mut Session) -> Outcome<Vec<Math>> {
        if session.language().has_variables() {
            return Ok(Vec::new());
        }
        let owed = [&self.formula, &self.other].map(|text| owed_to_model(session, text));
        let mut notes = Vec::from_iter(unlike_the_list(session, &self.formula));
        notes.extend(owed.into_iter().flatten());
        notes.dedup();
        Ok(notes)
    }
}
