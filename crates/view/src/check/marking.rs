//! A verdict's marks on the graph: its path, and the states that satisfy a subformula.

use super::LEGEND_BYTES;
use crate::marks::{StateSet, Unknown, Walk};
use crate::problem::as_sentence;
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::{Claim, Verdict};
use unfold_ctl::Labelling;
use unfold_logic::{Formula, Id, Kripke, Logic, Math, StateId};
use unfold_ltl::StarLabelling;
use unfold_proof::prose::path_word;

/// How many steps of a proof are followed to find the edges that it uses.
const TRACED_STEPS: usize = 10_000;

/// The witness or counterexample, and where that is not all, the edges that the proof uses.
#[derive(Serialize, Deserialize)]
pub struct Evidence(pub Subject);

impl Question for Evidence {
    const NAME: &str = "evidence";
    type Answer = Marks;

    fn answer(self, session: &mut Session) -> Outcome<Marks> {
        Ok(evidence(&*session.verdict(&self.0)?))
    }
}

pub(crate) fn evidence(verdict: &Verdict) -> Marks {
    let (claim, path) = (verdict.claim(), verdict.path());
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
        walk: path.map(|path| Walk::new(label, claim.kripke(), &path.stem, &path.cycle)),
        ..Marks::default()
    }
}

/// How many states an LTL subformula is checked at, one run of the checker each.
const LTL_MARKED_STATES: usize = 200;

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
        let table = verdict.claim().formula().table();
        let id = table.id(self.subformula as usize).ok_or("There is no such subformula.")?;
        let legend = table.math(id, LEGEND_BYTES);
        if let Some(labelling) = verdict.labelling() {
            return Ok(labelled(labelling, labelling.form().image(id), legend));
        }
        let (claim, formula) = (verdict.claim(), table.formula(id));
        if let Some(star) = verdict.star_labelling() {
            return starred(star, id, legend);
        } else if formula.logic() == Logic::Ltl {
            return checked_at_each_state(claim, &formula, legend);
        }
        // It looks at no path, so it has a value also where LTL meets a dead end.
        let labelling =
            Labelling::new(claim.kripke(), &formula, &mut |_| {}).map_err(as_sentence)?;
        Ok(labelled(&labelling, labelling.form().goal(true), legend))
    }
}

/// The states, as the graph has them, that count and pass `test`. Where a model has copies of a
/// state, all that count must pass.
fn marked(kripke: &Kripke, mut test: impl FnMut(StateId) -> bool) -> StateSet {
    let model = kripke.model();
    let mut passes = vec![None; model.state_count()];
    for state in model.states().filter(|&state| kripke.is_fair(state)) {
        *passes[model.origin(state) as usize].get_or_insert(true) &= test(state);
    }
    (0..passes.len()).filter(|&state| passes[state] == Some(true)).collect()
}

fn labelled(labelling: &Labelling, id: Id, legend: Math) -> Marks {
    let states = labelling.states(id);
    let marked = marked(labelling.kripke(), |state| states.contains(state as usize));
    Marks { satisfying: Some((marked, legend)), ..Marks::default() }
}

/// Marks a subformula of CTL*. A path formula stands under an `A`, as it would on its own.
fn starred(star: &StarLabelling, id: Id, legend: Math) -> Outcome<Marks> {
    let kripke = star.kripke();
    let satisfying = if star.states(id).is_some() {
        (marked(kripke, |state| star.satisfies(state, id)), legend)
    } else {
        let path = star.formula().table().formula(id);
        let own = StarLabelling::new(kripke, &path, &mut |_| {}).map_err(as_sentence)?;
        (marked(kripke, |state| own.holds(state)), on_every_path(kripke, legend))
    };
    Ok(Marks { satisfying: Some(satisfying), ..Marks::default() })
}

fn on_every_path(kripke: &Kripke, legend: Math) -> Math {
    say!(legend, " on every ", path_word(kripke), " that starts there")
}

/// Marks an LTL formula's states. Where the checker has no answer, the state is marked as unknown:
/// left blank, it would read as one where the formula fails.
fn checked_at_each_state(claim: &Claim, formula: &Formula, legend: Math) -> Outcome<Marks> {
    if claim.model().state_count() > LTL_MARKED_STATES {
        return Err(format!(
            "LTL subformulas are marked on models of up to {LTL_MARKED_STATES} states."
        ));
    }
    let mut marks = Marks::default();
    let satisfying = marked(claim.kripke(), |state| {
        match unfold_ltl::check(&claim.kripke().starting_at(state), formula) {
            Ok(counterexample) => counterexample.is_none(),
            Err(error) => {
                marks.badges.push((claim.model().origin(state), "unknown".into()));
                marks
                    .unknown
                    .get_or_insert_with(|| Unknown { count: 0, reason: as_sentence(error) })
                    .count += 1;
                false
            }
        }
    });
    let legend = on_every_path(claim.kripke(), legend);
    Ok(Marks { satisfying: Some((satisfying, legend)), ..marks })
}
