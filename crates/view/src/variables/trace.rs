//! The verdict's witness or counterexample, as values.

use super::{NO_VARIABLES, Table};
use crate::{Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::Path;
use unfold::internal::logic::Logic;
use unfold::internal::ltl::{Lasso, Timeline};
use unfold::internal::{Evidence, trace};

#[derive(Serialize, Deserialize)]
pub struct ShowTrace(pub Subject);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct TraceView {
    /// What the table shows, in a sentence or two.
    pub summary: String,
    /// Whether it is a witness or a counterexample, and not just an initial state.
    pub is_path: bool,
    pub table: Rc<Table>,
}

/// The step by which nothing could save the formula any more, if a counterexample has one.
fn loss(verdict: &Evidence, path: &Path) -> Option<usize> {
    let (formula, Path { stem, cycle, .. }) = (verdict.claim().formula(), path.clone());
    match formula.logic() {
        _ if verdict.holds() || !path.complete => None,
        Logic::Ltl => {
            let timeline =
                Timeline::of_path(formula, verdict.kripke(), &Lasso { stem, cycle }).ok()?;
            Some(timeline.bad_prefix().ok()??.saturating_sub(1))
        }
        _ => cycle.is_empty().then(|| stem.len() - 1),
    }
}

impl Question for ShowTrace {
    const NAME: &str = "trace";
    const COSTLY: bool = true;
    type Answer = TraceView;

    fn answer(self, session: &mut Session) -> Outcome<TraceView> {
        let verdict = session.verdict(&self.0)?;
        let (model, path) = (verdict.claim().model(), verdict.path());
        let trace = match &path {
            Some(path) => trace(model, &path.stem, &path.cycle, &[]),
            None => trace(model, &[verdict.state()], &[], &[]),
        };
        let trace = trace.ok_or(NO_VARIABLES)?;
        let mut table = Table::new(model, &trace)?;
        if let Some(last) =
            trace.steps.last().filter(|last| model.successors(last.state).is_empty())
        {
            table.end_in_deadlock(model, last.state);
        }
        let lost = path.as_ref().and_then(|path| loss(&verdict, path));
        table.lost = table.columns.iter().position(|column| Some(column.position as usize) == lost);
        let (noun, word) =
            if verdict.holds() { ("witness", "holds") } else { ("counterexample", "fails") };
        let summary = match (&path, lost) {
            (None, _) => {
                format!("No single path shows that it {word}. This is where it is checked.")
            }
            (Some(path), _) if !path.complete => {
                format!("Part of a {noun}: the proof has the rest.")
            }
            (_, Some(step)) if table.lost.is_some() => {
                format!("A {noun}: the formula is lost at step {step}.")
            }
            (Some(path), _) if !verdict.holds() && !path.cycle.is_empty() => {
                format!("A {noun}: the formula is lost as the loop repeats.")
            }
            _ => format!("A {noun}."),
        };
        Ok(TraceView { summary, is_path: path.is_some(), table: table.into() })
    }
}
