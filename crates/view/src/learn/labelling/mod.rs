//! The labelling algorithm, one stage at a time.

mod equation;
mod reasons;
mod table;

pub use table::{ExportTable, TableFormat};

use crate::{Marks, Outcome, Question, Session, Subject, say};
use equation::z;
use serde::{Deserialize, Serialize};
use std::sync::Arc;
use unfold_ctl::States;
use unfold_ctl::rounds::{Stage, stages};
use unfold_logic::{Ctl, Formula, Id, Math, Model, StateId};
use unfold_proof::prose;

/// The most states and subformulas that the table has.
const MOST_STATES: usize = 100;
const MOST_SUBFORMULAS: usize = 60;

/// How many bytes of a subformula a heading shows.
const HEADING_BYTES: usize = 80;

#[derive(Serialize, Deserialize)]
pub struct ShowStage {
    pub subject: Subject,
    pub stage: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Cell {
    /// The algorithm has not come to this subformula.
    Unknown,
    In,
    Out,
    /// It changed in this round of a fixpoint.
    Entered,
    Left,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Column {
    pub formula: Math,
    /// The stage at which the algorithm starts on it.
    pub first_stage: u32,
    pub cells: Vec<Cell>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct StageView {
    pub stage: u32,
    pub stages: u32,
    pub states: Vec<Math>,
    pub start: StateId,
    pub columns: Vec<Column>,
    /// The column being worked on.
    pub column: u32,
    pub heading: Math,
    /// The set equation, and the set that it gives.
    pub equation: Math,
    pub reasons: Vec<Math>,
    pub marks: Marks,
}

/// A whole run of the algorithm.
struct Run {
    model: Arc<Model>,
    formula: Formula,
    stages: Vec<Stage>,
}

impl Run {
    fn new(session: &mut Session, subject: &Subject) -> Outcome<Self> {
        let claim = session.claim(subject)?;
        let (model, formula) = (Arc::clone(claim.kripke().model()), claim.formula().clone());
        let subformulas = formula.table().ctl_subformulas().count();
        if model.state_count() > MOST_STATES || subformulas > MOST_SUBFORMULAS {
            return Err(format!(
                "The labelling algorithm is shown for up to {MOST_STATES} states and {MOST_SUBFORMULAS} subformulas."
            ));
        }
        let stages = stages(claim.kripke(), &formula)
            .ok_or("The labelling algorithm is for CTL formulas.")?;
        Ok(Self { model, formula, stages })
    }

    fn math(&self, id: Id) -> Math {
        self.formula.table().math(id, HEADING_BYTES)
    }

    /// The set of the round before, within a fixpoint.
    fn previous(&self, index: usize) -> Option<&States> {
        self.stages[index].round.filter(|&round| round > 0).map(|_| &self.stages[index - 1].states)
    }

    fn column(&self, id: Id, index: usize) -> Column {
        let first_stage =
            self.stages.iter().position(|stage| stage.subformula == id).unwrap_or(0) as u32;
        let latest = self.stages[..=index].iter().rposition(|stage| stage.subformula == id);
        let cell = |state: usize| {
            let Some(latest) = latest else { return Cell::Unknown };
            let now = self.stages[latest].states[state];
            match (self.previous(latest).map_or(now, |states| states[state]), now) {
                (true, true) => Cell::In,
                (false, false) => Cell::Out,
                (false, true) => Cell::Entered,
                (true, false) => Cell::Left,
            }
        };
        Column {
            formula: self.math(id),
            first_stage,
            cells: (0..self.model.state_count()).map(cell).collect(),
        }
    }
}

impl Question for ShowStage {
    const NAME: &str = "stage";
    const URGENT: bool = true;
    type Answer = StageView;

    fn answer(self, session: &mut Session) -> Outcome<StageView> {
        let run = Run::new(session, &self.subject)?;
        let index = (self.stage as usize).min(run.stages.len() - 1);
        let (stage, table) = (&run.stages[index], run.formula.table());
        let columns: Vec<_> =
            table.ctl_subformulas().map(|(id, _)| run.column(id, index)).collect();
        let column = table.ctl_subformulas().take_while(|&(id, _)| id != stage.subformula).count();
        let formula = run.math(stage.subformula);
        let grows = matches!(stage.operator, Ctl::Finally(..) | Ctl::Until(..));
        let (heading, legend) = match stage.round {
            None => (formula.clone(), formula),
            Some(0) if grows => {
                (say!(formula, ": a least fixpoint, which starts small and grows"), z(0))
            }
            Some(0) => {
                (say!(formula, ": a greatest fixpoint, which starts large and shrinks"), z(0))
            }
            Some(round) => (
                say!(formula, format!(": round {round}")),
                if stage.settled { formula } else { z(round) },
            ),
        };
        let (reasons, edges) = run.reasons(index);
        let badge = |(state, cell): (StateId, &Cell)| match cell {
            Cell::Entered => Some((state, "enters".to_owned())),
            Cell::Left => Some((state, "leaves".to_owned())),
            _ => None,
        };
        let badges = run.model.states().zip(&columns[column].cells).filter_map(badge).collect();
        Ok(StageView {
            stage: index as u32,
            stages: run.stages.len() as u32,
            states: run.model.states().map(|state| prose::state(&run.model, state)).collect(),
            start: session.start(&self.subject.state)?,
            column: column as u32,
            columns,
            heading,
            equation: run.equation(stage),
            reasons,
            marks: Marks {
                satisfying: Some((stage.states.ones().collect(), legend)),
                edges,
                badges,
                ..Marks::default()
            },
        })
    }
}
