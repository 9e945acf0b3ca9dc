//! What only a model with variables has: traces as tables, and the simulator.

mod simulation;
mod table;

pub use simulation::{Choice, Simulate, Simulation};
pub use table::{Cell, Column, Row, Table};

use crate::{Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{StateId, counted};

const NO_VARIABLES: &str = "This is for models with variables.";

/// The verdict's witness or counterexample, as values.
#[derive(Serialize, Deserialize)]
pub struct ShowTrace(pub Subject);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceView {
    /// What the table shows, in a sentence or two.
    pub summary: String,
    pub table: Table,
}

impl Question for ShowTrace {
    const NAME: &str = "trace";
    type Answer = TraceView;

    fn answer(self, session: &mut Session) -> Outcome<TraceView> {
        let verdict = session.verdict(&self.0)?;
        let (model, path) = (verdict.claim().model(), verdict.path());
        let noun = if verdict.holds() { "witness" } else { "counterexample" };
        let length =
            counted(path.as_ref().map_or(0, |path| path.stem.len() + path.cycle.len()), "state");
        let word = if verdict.holds() { "holds" } else { "fails" };
        let summary = match path {
            Some(path) if path.complete => format!("This is a {noun} of {length}."),
            Some(_) => {
                format!("This path of {length} is part of a {noun}. The proof shows the rest.")
            }
            None => {
                format!("No single path shows that it {word}. This is the state at which it does.")
            }
        };
        Ok(TraceView { summary, table: Table::new(model, &verdict.trace().ok_or(NO_VARIABLES)?) })
    }
}

/// A state's name, and each variable with its value there.
#[derive(Serialize, Deserialize)]
pub struct ShowValues(pub StateId);

impl Question for ShowValues {
    const NAME: &str = "values";
    type Answer = (String, Vec<String>);

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let model = session.model()?;
        if !model.states().contains(&self.0) {
            return Err("There is no such state.".into());
        }
        let values = model.values(self.0).into_iter().take(table::ROWS);
        let values = values.map(|(name, value)| format!("{name} = {value}"));
        Ok((model.name(self.0).into(), values.collect()))
    }
}
