//! The verdict's witness or counterexample, as values.

use super::{NO_VARIABLES, Table};
use crate::{Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use std::rc::Rc;
use unfold::internal::logic::{Model, StateId, counted};
use unfold::internal::{Evidence, has_shared_model, loss, trace};
use unfold::{Engine, Path, Trace};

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

/// Whether the verdict is on a formula of the user's, and not on a question such as `assertions`.
pub(super) fn is_written(verdict: &Evidence) -> bool {
    verdict.claim().specification().is_none_or(|own| own.kind.sentence().is_none())
}

/// Along the verdict's `path`, or else of the state at which it is checked.
pub(super) fn trace_of(verdict: &Evidence, path: Option<&Path>) -> Outcome<Trace> {
    let model = verdict.claim().model();
    let trace = match path {
        // A run that has stopped takes no step to stay where it is.
        Some(Path { stem, cycle, .. }) if has_stopped(model, cycle) => {
            trace(model, &[&stem[..], cycle].concat(), &[], &[])
        }
        Some(path) => trace(model, &path.stem, &path.cycle, &[]),
        None => trace(model, &[verdict.state()], &[], &[]),
    };
    trace.ok_or(NO_VARIABLES.into())
}

fn has_stopped(model: &Model, cycle: &[StateId]) -> bool {
    let (Some(all), &[last]) = (model.variables(), cycle) else { return false };
    all.has_statements() && all.moves(last, last).is_empty()
}

impl Question for ShowTrace {
    const NAME: &str = "trace";
    const COSTLY: bool = true;
    type Answer = TraceView;

    fn answer(self, session: &mut Session) -> Outcome<TraceView> {
        let verdict = session.verdict(&self.0)?;
        let (model, path) = (verdict.claim().model(), verdict.path());
        let trace = trace_of(&verdict, path.as_ref())?;
        let mut table = Table::new(model, &trace)?;
        if let Some(last) = trace.steps.last() {
            table.end_at(model, last.state, model.successors(last.state).is_empty());
        }
        table.is_apart = !has_shared_model(verdict.claim());
        if let Some(all) =
            model.variables().filter(|_| verdict.claim().engine() == Engine::Symbolic)
        {
            // The simulator then knows a state by its values.
            for column in &mut table.columns {
                column.key =
                    Some((0..all.count()).map(|nth| all.index(column.state, nth)).collect());
            }
        } else if table.is_apart {
            // Among processes, it knows a state by its place among the successors of the one before.
            let (is_followed, mut before) = (session.checker().has_searched(verdict.claim()), None);
            for column in &mut table.columns {
                let place =
                    |before| model.successors(before).iter().position(|&own| own == column.state);
                column.key = before
                    .replace(column.state)
                    .map_or(Some(0), place)
                    .filter(|_| is_followed)
                    .map(|place| vec![place as u32]);
            }
        }
        let lost = path.as_ref().and_then(|path| loss(&verdict, path));
        table.lost = table.columns.iter().position(|column| Some(column.position as usize) == lost);
        let (noun, word) =
            if verdict.holds() { ("witness", "holds") } else { ("counterexample", "fails") };
        let is_written = is_written(&verdict);
        table.lost.take_if(|_| !is_written);
        let summary = match (&path, lost) {
            (Some(_), _) if !is_written && trace.loop_start.is_some() => {
                "A run that ends in a loop.".into()
            }
            (Some(path), _) if !is_written => {
                format!("A run of {}.", counted(path.stem.len() + path.cycle.len() - 1, "step"))
            }
            (None, _) => {
                format!("No single path shows that it {word}. This is where it is checked.")
            }
            (Some(path), _) if !path.complete && table.is_apart => format!("Part of a {noun}."),
            (Some(path), _) if !path.complete => {
                format!("Part of a {noun}: the proof has the rest.")
            }
            (_, Some(step)) if table.lost.is_some() => {
                format!("A {noun}: the formula is lost at step {step}.")
            }
            (Some(path), _) if has_stopped(model, &path.cycle) => {
                format!("A {noun}: the run stops, and its last step lasts for ever.")
            }
            (Some(path), _) if !verdict.holds() && !path.cycle.is_empty() => {
                format!("A {noun}: the formula is lost as the loop repeats.")
            }
            _ => format!("A {noun}."),
        };
        Ok(TraceView { summary, is_path: path.is_some(), table: table.into() })
    }
}
