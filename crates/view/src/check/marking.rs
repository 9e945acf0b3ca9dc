//! A verdict's marks on the graph: its path, and the states that satisfy a subformula.

use super::LEGEND_BYTES;
use crate::marks::{Unknown, Walk};
use crate::problem::as_sentence;
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::internal::proof::prose::path_word;
use unfold::internal::{Evidence, has_shared_model};

/// How many steps of a proof are followed to find the edges that it uses.
const TRACED_STEPS: usize = 10_000;

/// The witness or counterexample, and where that is not all, the edges that the proof uses.
#[derive(Serialize, Deserialize)]
pub struct ShowEvidence(pub Subject);

impl Question for ShowEvidence {
    const NAME: &str = "evidence";
    type Answer = Marks;

    fn answer(self, session: &mut Session) -> Outcome<Marks> {
        Ok(evidence(&*session.verdict(&self.0)?))
    }
}

pub(crate) fn evidence(verdict: &Evidence) -> Marks {
    if !has_shared_model(verdict.claim()) {
        return Marks::default();
    }
    let path = verdict.path();
    let is_complete = path.as_ref().is_some_and(|path| path.complete);
    let label = match (verdict.holds(), is_complete) {
        (true, true) => "Witness",
        (true, false) => "Witness, in part",
        (false, true) => "Counterexample",
        (false, false) => "Counterexample, in part",
    };
    let branches = verdict.labelling().filter(|_| !is_complete);
    Marks {
        used: branches
            .map(|labelling| labelling.edges_used(verdict.state(), TRACED_STEPS))
            .unwrap_or_default(),
        walk: path.map(|path| Walk::new(label, verdict.kripke(), &path.stem, &path.cycle)),
        ..Marks::default()
    }
}

/// Which states satisfy this subformula?
#[derive(Serialize, Deserialize)]
pub struct Satisfying {
    pub subject: Subject,
    pub subformula: u32,
}

impl Question for Satisfying {
    const NAME: &str = "satisfying";
    type Answer = Marks;

    fn answer(self, session: &mut Session) -> Outcome<Marks> {
        let verdict = session.verdict(&self.subject)?;
        if !has_shared_model(verdict.claim()) {
            return Ok(Marks::default());
        }
        let table = verdict.claim().formula().table();
        let id = table.id(self.subformula as usize).ok_or("There is no such subformula.")?;
        let (kripke, found) = (verdict.kripke(), verdict.satisfying(id).map_err(as_sentence)?);
        let (model, mut marks, mut legend) =
            (kripke.model(), Marks::default(), table.math(id, LEGEND_BYTES));
        // Where a model has copies of a state, all that count must pass.
        let mut passes = vec![None; model.state_count()];
        for state in model.states().filter(|&state| kripke.is_fair(state)) {
            let value = found.values[state as usize];
            *passes[model.origin(state) as usize].get_or_insert(true) &= value == Some(true);
            // Left blank, it would read as a state where the formula fails.
            marks.badges.extend(value.is_none().then(|| (model.origin(state), "unknown".into())));
        }
        if let Some(error) = found.unknown.filter(|_| !marks.badges.is_empty()) {
            marks.unknown =
                Some(Unknown { count: marks.badges.len() as u32, reason: as_sentence(error) });
        }
        if found.is_about_paths {
            legend = say!(legend, " on every ", path_word(kripke), " that starts there");
        }
        let states = (0..passes.len()).filter(|&state| passes[state] == Some(true)).collect();
        Ok(Marks { satisfying: Some((states, legend)), ..marks })
    }
}
