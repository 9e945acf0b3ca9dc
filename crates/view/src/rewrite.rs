//! The model's text in the other language, or with further fairness constraints.

use crate::graph::Revision;
use crate::{Outcome, Question, Scope, Session};
use serde::{Deserialize, Serialize};
use unfold_syntax::{Language, Parts, convert};

crate::questions![Rewrite];

#[derive(Serialize, Deserialize)]
pub struct Rewrite {
    pub scope: Scope,
    /// They stay as they are, but their atoms must keep their meaning.
    pub formulas: Vec<String>,
    pub language: Language,
    /// What to write after `fair`, a line each.
    pub constraints: Vec<String>,
}

impl Question for Rewrite {
    const NAME: &str = "rewrite";
    /// With a sentence on each thing that the new language cannot hold.
    type Answer = (Revision, Vec<String>);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let (mut text, mut start, mut losses) = (session.text().to_owned(), None, Vec::new());
        if self.language != session.front_end().language() {
            let scope = Scope::at(&session.as_written(&self.scope).state);
            let converted = convert(
                session.front_end(),
                &session.kripke(&scope, &[])?,
                &self.formulas,
                self.language,
            );
            let Parts { model, state, .. } = Parts::split(&converted.text);
            // `check` lines that are still in the editor would be dropped with the other formulas.
            if !Parts::split(&text).formulas.is_empty() {
                return Err("Move the formulas out of the model's text first.".into());
            }
            let comments = state.as_ref().map_or("", |state| state.before.trim_end());
            (text, losses) = (model + comments, converted.losses);
            start = Some(state.map(|state| state.text).unwrap_or_default());
        }
        for constraint in &self.constraints {
            text = format!("{}\nfair {constraint}", text.trim_end());
        }
        Ok((Revision { start, ..Revision::between(session.text(), &text) }, losses))
    }
}
