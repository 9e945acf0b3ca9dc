//! The model's text in the other language, or with further fairness constraints.

use crate::graph::Revision;
use crate::{Outcome, Question, Scope, Session};
use serde::{Deserialize, Serialize};
use unfold_syntax::{Language, Parts, convert, listed_model};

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
        if [self.language, session.front_end().language()].contains(&Language::Smv) {
            return Err("Only arrows and tables are rewritten here. The Save menu has SMV.".into());
        }
        let (mut text, mut start, mut losses) = (session.text().to_owned(), None, Vec::new());
        if self.language != session.front_end().language() {
            // The session's own front end may have the rest of a file that was opened.
            let alone = listed_model(text, &mut |_| {});
            let Parts { state, formulas, .. } = alone.parts();
            if state.is_some() || !formulas.is_empty() {
                return Err("Move the formulas out of the model's text first.".into());
            }
            let kripke = session.kripke(&Scope::at(&session.as_written(&self.scope).state), &[])?;
            let converted = convert(&*alone, &kripke, &self.formulas, self.language);
            let Parts { model, state, tail, .. } = Parts::split(&converted.text);
            let comments = state.as_ref().map_or("", |state| state.before.trim_end());
            (text, losses) = (model + comments + tail.trim_end(), converted.losses);
            start = Some(state.map(|state| state.text).unwrap_or_default());
        }
        for constraint in &self.constraints {
            text = format!("{}\nfair {constraint}", text.trim_end());
        }
        Ok((Revision { start, ..Revision::between(session.text(), &text) }, losses))
    }
}
