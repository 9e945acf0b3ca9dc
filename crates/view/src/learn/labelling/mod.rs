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
use unfold_proof::prose;
use unfold_syntax::{Binary, Formula, Id, Math, Model, Node, StateId, Unary};

/// The most states and subformulas that the table has.
pub const TABLE_SIZE: (usize, usize) = (100, 60);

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
        let (model, formula) = (session.model()?, session.formula(&subject.formula)?);
        let (states, subformulas) = TABLE_SIZE;
        if model.state_count() > states || formula.table().len() > subformulas {
            return Err(format!(
                "The labelling algorithm is shown for up to {states} states and {subformulas} subformulas."
            ));
        }
        let stages =
            stages(&model, &formula).ok_or("The labelling algorithm is for CTL formulas.")?;
        Ok(Self { model, formula, stages })
    }

    fn math(&self, id: Id) -> Math {
        self.formula.table().math(id, 80)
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
        let columns: Vec<_> = table.iter().map(|(id, _)| run.column(id, index)).collect();
        let formula = run.math(stage.subformula);
        let grows = matches!(
            table.node(stage.subformula),
            Node::Unary(_, Unary::Finally, _) | Node::Binary(_, Binary::Until, ..)
        );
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
        let badges = run
            .model
            .states()
            .zip(&columns[stage.subformula.index()].cells)
            .filter_map(badge)
            .collect();
        Ok(StageView {
            stage: index as u32,
            stages: run.stages.len() as u32,
            states: run.model.states().map(|state| prose::state(&run.model, state)).collect(),
            start: session.start(&self.subject.state)?,
            column: stage.subformula.index() as u32,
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
