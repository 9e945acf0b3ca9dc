//! One step forward or back in a tab.

use crate::learn::labelling::ShowStage;
use crate::ltl::Source;
use crate::ltl::elimination::ShowElimination;
use crate::ltl::product::ShowProduct;
use crate::ltl::timeline::ShowTimeline;
use crate::ltl::words::{Classify, Compare};
use crate::proof::{Move, Navigate, ShowProof};
use crate::protocol::ask;
use crate::short::{ShortMove, ShowShortProof};
use crate::variables::{ShowTrace, Simulate};
use crate::{Outcome, Question, Session, StateId, Subject};
use serde::{Deserialize, Serialize};
use unfold::internal::workbook::{Cursor, Focus, Route, ShortCursor};

/// What a timeline is of.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Lasso {
    Given(Source),
    /// The word that tells the formula from this one.
    Difference(String),
    /// A word that satisfies the formula, or by choice one that violates it.
    Example {
        violating: bool,
    },
}

/// A tab that has steps, and how far it has come.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Place {
    Tree(Cursor),
    Short(ShortCursor),
    Labelling(u32),
    Reason(Lasso, Focus),
    Product(u32),
    Elimination(Option<Route>, u32),
    /// The column that the editor and the graph show.
    Trace(Option<u32>),
    Simulation(Vec<StateId>),
}

/// Where does a step lead? `None` if the tab has none in that direction, or shows nothing.
#[derive(Serialize, Deserialize)]
pub struct Step {
    pub subject: Subject,
    pub from: Option<Place>,
    pub forward: bool,
}

impl Lasso {
    fn source(&self, session: &mut Session, formula: &str) -> Option<Source> {
        match self {
            Self::Given(source) => Some(source.clone()),
            Self::Difference(other) => {
                ask(session, &Compare([formula.into(), other.clone()])).ok()?.source()
            }
            Self::Example { violating } => {
                ask(session, &Classify(formula.into())).ok()?.source(*violating)
            }
        }
    }
}

impl Step {
    pub(crate) fn is_in_ctl_tab(&self) -> bool {
        matches!(self.from, None | Some(Place::Tree(_) | Place::Short(_) | Place::Labelling(_)))
    }

    fn take<const ONLY_CTL: bool>(self, session: &mut Session) -> Outcome<Option<Place>> {
        let from = self.from.clone();
        // A proof that shows all it can stays where it is.
        Ok(self.target::<ONLY_CTL>(session).transpose()?.filter(|to| Some(to) != from.as_ref()))
    }

    /// A tab that cannot be shown says why itself, so only the failure of a move is an error.
    fn target<const ONLY_CTL: bool>(self, session: &mut Session) -> Option<Outcome<Place>> {
        let Self { subject, from, forward } = self;
        let (action, by) = if forward { (Move::Forward, 1) } else { (Move::Back, -1) };
        let allows = |can: [bool; 2]| can[usize::from(forward)].then_some(());
        let next = |at: u32, count: usize| {
            let last = (count as u32).checked_sub(1)?;
            at.min(last).checked_add_signed(by).filter(|&next| next <= last)
        };
        Some(Ok(match from? {
            Place::Tree(cursor) => {
                let from = ShowProof { subject, cursor };
                allows(ask(session, &from).ok()?.can_step())?;
                let moved = Navigate { from, action }.answer(session);
                return Some(moved.map(|(to, _)| Place::Tree(to.cursor)));
            }
            Place::Short(cursor) => {
                let view = ShowShortProof { subject, cursor }.answer(session).ok()?;
                allows(view.can_step())?;
                Place::Short(view.after(view.cursor.clone(), ShortMove::Step(forward)))
            }
            Place::Labelling(stage) => {
                let stages = ShowStage { subject, stage }.answer(session).ok()?.stages;
                Place::Labelling(next(stage, stages as usize)?)
            }
            _ if ONLY_CTL => return None,
            Place::Reason(lasso, focus) => {
                let source = lasso.source(session, &subject.formula)?;
                let shown = ShowTimeline { source, focus, action: None, counts_steps: false };
                allows(ask(session, &shown).ok()?.can_step())?;
                let moved = ShowTimeline { action: Some(action), ..shown }.answer(session);
                return Some(moved.map(|view| Place::Reason(lasso, view.focus)));
            }
            Place::Product(step) => {
                Place::Product(next(step, ask(session, &ShowProduct(subject)).ok()?.steps.len())?)
            }
            Place::Elimination(route, step) => {
                let view = ask(session, &ShowElimination(subject.formula)).ok()?;
                let route = view.chosen(route, step);
                let steps = view.route(route).as_ref().ok()?.steps.len();
                Place::Elimination(Some(route), next(step, steps)?)
            }
            Place::Trace(column) => {
                // Before the first column comes a step at which none is shown.
                let columns = ask(session, &ShowTrace(subject)).ok()?.table.columns.len();
                let shown = column
                    .filter(|&column| (column as usize) < columns)
                    .map_or(0, |column| column + 1);
                Place::Trace(next(shown, columns + 1)?.checked_sub(1))
            }
            Place::Simulation(path) => {
                let question = Simulate {
                    scope: subject.scope,
                    path,
                    moves: Vec::new(),
                    filter: String::new(),
                };
                Place::Simulation(question.answer(session).ok()?.stepped(forward)?)
            }
        }))
    }
}

impl Question for Step {
    const NAME: &str = "step";
    const URGENT: bool = true;
    type Answer = Option<Place>;

    fn answer(self, session: &mut Session) -> Outcome<Option<Place>> {
        self.take::<false>(session)
    }
}

/// A [`Step`] in a tab of CTL, as the page's module answers it: without the code of the other tabs.
#[derive(Serialize, Deserialize)]
pub(crate) struct CtlStep(pub Step);

impl Question for CtlStep {
    const NAME: &str = Step::NAME;
    type Answer = Option<Place>;

    fn answer(self, session: &mut Session) -> Outcome<Option<Place>> {
        self.0.take::<true>(session)
    }
}
