//! The verdict at each of several initial states.

use crate::{Outcome, Question, Scope, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{Model, StateId, equation, quote_name};

/// How many initial states get a verdict of their own.
const JUDGED_STATES: usize = 12;

/// The same for a program, whose states take more room, and how many values each is shown by.
const JUDGED_IN_PROGRAM: usize = 4;
const NAMED_VALUES: usize = 3;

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
    /// What each of those is shown as: its name, or the values that tell it from the others.
    pub labels: Vec<String>,
    pub unlisted: usize,
}

fn labels(model: &Model, states: &[StateId]) -> Vec<String> {
    let Some(variables) = model.variables() else {
        return states.iter().map(|&state| model.label(state).to_string()).collect();
    };
    let differs = |&nth: &usize| {
        states.iter().any(|&state| variables.index(state, nth) != variables.index(states[0], nth))
    };
    let telling = Vec::from_iter((0..variables.count()).filter(differs));
    let label = |&state: &StateId| {
        let values =
            telling.iter().map(|&nth| equation(variables.name(nth), &variables.value(state, nth)));
        let more =
            (telling.len() > NAMED_VALUES).then(|| format!("… {}", model.short_label(state)));
        Vec::from_iter(values.take(NAMED_VALUES).chain(more)).join(", ")
    };
    states.iter().map(label).collect()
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
        let most = if model.variables().is_some() { JUDGED_IN_PROGRAM } else { JUDGED_STATES };
        let (mut listed, own) =
            (Vec::from_iter(originals().take(most)), model.origin(verdict.state()));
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
            labels: labels(model, &listed),
            unlisted,
        })
    }
}
