//! The verdict at each of several initial states.

use crate::{Outcome, Question, Scope, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold_logic::{StateId, quote_name};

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
        let verdict = session.verdict(&Subject {
            scope: Scope { state: String::new(), ..self.0.scope },
            ..self.0
        })?;
        let kripke = verdict.claim().kripke();
        let mut listed: Vec<StateId> =
            kripke.initial().iter().copied().take(JUDGED_STATES).collect();
        listed.extend((!listed.contains(&verdict.state())).then_some(verdict.state()));
        let judged = |&state: &StateId| {
            let value = match kripke.is_fair(state).then(|| verdict.holds_at(state)) {
                None => AtState::Unfair,
                Some(None) => AtState::Unknown,
                Some(Some(true)) => AtState::Holds,
                Some(Some(false)) => AtState::Fails,
            };
            (quote_name(kripke.model().name(state)).into(), value)
        };
        let unlisted = kripke.initial().len() - listed.len();
        Ok(InitialView {
            holds: verdict.holds(),
            states: listed.iter().map(judged).collect(),
            unlisted,
        })
    }
}
