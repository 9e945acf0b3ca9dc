//! The file in the other language, or with other fairness constraints.

use crate::page::State;
use crate::{Outcome, Question, Scope, Session};
use serde::{Deserialize, Serialize};
use unfold::internal::syntax::{Edit, File, Language, convert};
use unfold::internal::workbook::fairness::{assume, switch};

#[derive(Serialize, Deserialize)]
pub struct Rewrite {
    /// Its model is the session's.
    pub file: File,
    pub scope: Scope,
    /// In an exercise, the formulas that are not in the file. Their atoms must keep their meaning.
    pub tasks: Vec<String>,
    pub language: Language,
    /// Constraints to switch on, or else to add: as they are typed, and as they are printed.
    pub constraints: Vec<(String, String)>,
}

impl Rewrite {
    pub fn of(state: &State, language: Language, constraints: Vec<(String, String)>) -> Self {
        let rows = state.book.formulas.iter().filter(|_| state.book.is_exercise());
        let tasks = rows.map(|row| row.text.clone()).collect();
        Self { file: state.book.file.clone(), scope: state.scope(), tasks, language, constraints }
    }
}

impl Question for Rewrite {
    const NAME: &str = "rewrite";
    /// With a sentence on each thing that the new language cannot hold.
    type Answer = (String, Vec<String>);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let (mut file, mut losses) = (self.file, Vec::new());
        if self.language != file.language() && !file.language().has_variables() {
            let kripke = session.kripke(&session.as_written(&self.scope), &[])?;
            let whole = (session.engines.compile)(file.text().to_string(), &mut |_| {});
            let converted = convert(&*whole, &kripke, &self.tasks, self.language);
            (file, losses) = (File::new(converted.text), converted.losses);
            if !self.tasks.is_empty() {
                file = file.without_formulas();
            }
        }
        if !self.constraints.is_empty() {
            file = file.edited(&file.edits_in_text(&assume(
                file.model(),
                session.engines.compile,
                self.constraints,
            )));
        }
        Ok((file.text().to_string(), losses))
    }
}

/// Which edits of the model switch the constraint that is printed so?
#[derive(Serialize, Deserialize)]
pub struct Switch {
    pub printed: String,
    pub on: bool,
}

impl Question for Switch {
    const NAME: &str = "switch";
    type Answer = Vec<Edit>;

    fn answer(self, session: &mut Session) -> Outcome<Vec<Edit>> {
        Ok(switch(session.text(), session.engines.compile, &[self.printed], self.on))
    }
}
