//! The labelling algorithm, one stage at a time.

mod table;

pub use table::{ExportTable, TableFormat};

use crate::{Marks, Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{Id, Math, StateId};
use unfold::internal::proof::prose;
use unfold::internal::proof::stages::Run;

/// The most states and subformulas that the table has.
const MOST_STATES: usize = 100;
const MOST_SUBFORMULAS: usize = 60;

/// The same under fairness, where a fixpoint has an inner one for each constraint and round.
const MOST_FAIR_STATES: usize = 40;
const MOST_CONSTRAINTS: usize = 6;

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
    /// No fair path starts at the state, so it is in no set.
    Unfair,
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

fn run(session: &mut Session, subject: &Subject) -> Outcome<Run> {
    let claim = session.claim(subject)?;
    let (model, formula) = (claim.model(), claim.formula());
    let subformulas = formula.table().ctl_subformulas().count();
    if model.state_count() > MOST_STATES || subformulas > MOST_SUBFORMULAS {
        return Err(format!(
            "The labelling algorithm is shown for up to {MOST_STATES} states and {MOST_SUBFORMULAS} subformulas."
        ));
    }
    let constraints = claim.constraints().len();
    if constraints > MOST_CONSTRAINTS || constraints > 0 && model.state_count() > MOST_FAIR_STATES {
        return Err(format!(
            "Under fairness, the labelling algorithm is shown for up to {MOST_FAIR_STATES} states and {MOST_CONSTRAINTS} constraints."
        ));
    }
    Ok(Run::new(unfold::internal::kripke(&claim), formula)
        .ok_or("The labelling algorithm is for CTL formulas.")?)
}

/// A subformula's column at the stage with this `index`.
fn column(run: &Run, id: Id, index: usize) -> Column {
    let first_stage =
        run.stages.iter().position(|stage| stage.subformula == id).unwrap_or(0) as u32;
    let latest = run.stages[..=index].iter().rposition(|stage| stage.subformula == id);
    let cell = |state: usize| {
        let Some(latest) = latest else { return Cell::Unknown };
        if run.leaves_out(id, state as StateId) {
            return Cell::Unfair;
        }
        let now = run.stages[latest].states[state];
        match (run.stages[latest].previous.as_ref().map_or(now, |states| states[state]), now) {
            (true, true) => Cell::In,
            (false, false) => Cell::Out,
            (false, true) => Cell::Entered,
            (true, false) => Cell::Left,
        }
    };
    Column {
        formula: run.math(id),
        first_stage,
        cells: (0..run.model().state_count()).map(cell).collect(),
    }
}

impl Question for ShowStage {
    const NAME: &str = "stage";
    const URGENT: bool = true;
    type Answer = StageView;

    fn answer(self, session: &mut Session) -> Outcome<StageView> {
        let run = run(session, &self.subject)?;
        let index = (self.stage as usize).min(run.stages.len() - 1);
        let (stage, table) = (&run.stages[index], &run.table);
        let columns: Vec<_> =
            table.ctl_subformulas().map(|(id, _)| column(&run, id, index)).collect();
        let column = table.ctl_subformulas().take_while(|&(id, _)| id != stage.subformula).count();
        let (heading, legend) = run.heading(stage);
        let (reasons, edges) = run.reasons(index);
        let badge = |(state, cell): (StateId, &Cell)| match cell {
            Cell::Entered => Some((state, "enters".to_owned())),
            Cell::Left => Some((state, "leaves".to_owned())),
            _ => None,
        };
        let badges = run.model().states().zip(&columns[column].cells).filter_map(badge).collect();
        Ok(StageView {
            stage: index as u32,
            stages: run.stages.len() as u32,
            states: run.model().states().map(|state| prose::state(run.model(), state)).collect(),
            start: run.kripke.initial()[0],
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
