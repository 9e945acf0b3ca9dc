//! A small formula's Büchi automaton.

use super::{counted, math};
use crate::problem::as_sentence;
use crate::{Outcome, Question, SentFile, Session, say};
use serde::{Deserialize, Serialize};
pub use unfold::internal::Figure;
use unfold::internal::draw::graph::{Hints, MAX_EDGES};
use unfold::internal::logic::{Formula, Math};
use unfold::internal::ltl::{Buchi, BuchiState, negation};
use unfold::internal::{Picture, state_name};
pub use unfold::ltl::AutomatonFormat;

/// How many bytes of a formula stand in the table.
const SHOWN: usize = 200;

#[derive(Serialize, Deserialize)]
pub struct ShowAutomaton {
    pub formula: String,
    pub negated: bool,
}

impl ShowAutomaton {
    fn formula(&self, session: &Session) -> Outcome<Formula> {
        let formula = session.formula_alone(&self.formula)?;
        Ok(if self.negated { negation(&formula) } else { formula })
    }
}

#[derive(Serialize, Deserialize)]
pub struct ExportAutomaton(pub ShowAutomaton, pub AutomatonFormat);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct StateView {
    pub name: String,
    pub accepting: bool,
    /// What must hold from here on, and what is remembered.
    pub meaning: Math,
    /// Empty if the picture has them all, with their guards in full.
    pub edges: Vec<Math>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct AutomatonView {
    pub summary: String,
    pub figure: Option<Figure>,
    pub states: Vec<StateView>,
}

fn state_view((index, state): (usize, &BuchiState)) -> StateView {
    let memory = state.memory.as_ref().map(|memory| say!(", given ", math(memory, SHOWN)));
    let edge = |(target, condition): &(usize, _)| {
        say!("to ", Math::default().name(&state_name(*target)), " on ", math(condition, SHOWN))
    };
    StateView {
        name: state_name(index),
        accepting: state.accepting,
        meaning: math(&state.obligation, SHOWN).then(memory.unwrap_or_default()),
        edges: state.edges.iter().map(edge).collect(),
    }
}

impl Question for ShowAutomaton {
    const NAME: &str = "automaton";
    type Answer = AutomatonView;

    fn answer(self, session: &mut Session) -> Outcome<AutomatonView> {
        let automaton = Buchi::new(&self.formula(session)?).map_err(as_sentence)?;
        let (states, picture) = (&automaton.states, Picture::of_buchi(&automaton));
        let verb = if self.negated { "violate" } else { "satisfy" };
        let summary = match (states.len(), picture.edges.len()) {
            (0, _) => format!("No words {verb} the formula, so this automaton has no states."),
            (states, edges) => format!(
                "{} and {}{}. It accepts the words that {verb} the formula: those with a run that \
                 passes a double ring again and again.",
                counted(states, "state"),
                counted(edges, "edge"),
                if edges > MAX_EDGES { ", too many to draw" } else { "" },
            ),
        };
        let figure = picture.figure(Hints::default().aspect);
        let mut states: Vec<_> = states.iter().enumerate().map(state_view).collect();
        let says_all =
            |figure: &Figure| figure.definitions.is_empty() && figure.drawing.crowded_labels == 0;
        if figure.as_ref().is_some_and(says_all) {
            states.iter_mut().for_each(|state| state.edges.clear());
        }
        Ok(AutomatonView { summary, figure, states })
    }
}

impl Question for ExportAutomaton {
    const NAME: &str = "export-automaton";
    type Answer = SentFile;

    fn answer(self, session: &mut Session) -> Outcome<SentFile> {
        let text = unfold::ltl::automaton(&self.0.formula(session)?, self.1);
        session.send_text(&text.map_err(as_sentence)?)
    }
}
