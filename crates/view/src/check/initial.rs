//! The verdict at each of several initial states.

use crate::{Outcome, Question, Scope, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{StateId, quote_name};

/// How many initial states get a verdict of their own.
const JUDGED_STATES: usize = 12;

/// What is the verdict at each of the model's initial states, whichever is picked?
#[derive(Serialize, Deserialize)]
pub struct ShowInitial(pub Subject);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum AtState {
    Holds,
    Fails,
    /// No fair path starts there.
    Unfair,
    /// It would take too long to find out, unless the state is picked.
    Unknown,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct InitialView {
    pub holds: bool,
    /// The first of them, with one that fails. Names are quoted where they have to be.
    pub states: Vec<(String, AtState)>,
    pub unlisted: usize,
}

impl Question for ShowInitial {
    const NAME: &str = "initial";
    type Answer = InitialView;

    fn answer(self, session: &mut Session) -> Outcome<InitialView> {
        let verdict = session.verdict(&Subject { scope: Scope::default(), ..self.0 })?;
        let kripke = verdict.kripke();
        let model = kripke.model();
        let originals =
            || kripke.initial().iter().copied().filter(|&state| model.origin(state) == state);
        let (mut listed, own) =
            (Vec::from_iter(originals().take(JUDGED_STATES)), model.origin(verdict.state()));
        listed.extend((!listed.contains(&own)).then_some(own));
        let judged = |&state: &StateId| {
            let copies = kripke
                .initial()
                .iter()
                .filter(|&&it| model.origin(it) == state && kripke.is_fair(it));
            let values = verdict.values_at(&Vec::from_iter(copies.copied()));
            let value = match values[..] {
                [] => AtState::Unfair,
                _ if values.contains(&Some(false)) => AtState::Fails,
                _ if values.contains(&None) => AtState::Unknown,
                _ => AtState::Holds,
            };
            (quote_name(model.name(state)).into(), value)
        };
        let unlisted = originals().count() - listed.len();
        Ok(InitialView {
            holds: verdict.holds(),
            states: listed.iter().map(judged).collect(),
            unlisted,
        })
    }
}
