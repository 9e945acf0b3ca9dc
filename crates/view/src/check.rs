//! The model's problems, verdicts, and their marks on the graph.

use crate::marks::{Unknown, Walk};
use crate::problem::{Problem, as_sentence, problems};
use crate::{Marks, Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::{Claim, Source, Verdict};
use unfold_ctl::Labelling;
use unfold_logic::{Formula, Id, Logic, Math, Notation, quote_name};
use unfold_proof::plain;

crate::questions![ShowModel, Check, Why, Evidence, Satisfying];

/// How many names are offered in the start-state picker and in completions.
pub const LISTED: usize = 300;

/// How many bytes of a formula are echoed.
pub const ECHOED: usize = 600;

/// How many bytes of a subformula the graph's legend quotes.
const LEGEND_BYTES: usize = 80;

/// How many steps of a proof are followed to find the edges that it uses.
const TRACED_STEPS: usize = 10_000;

/// What is there to say about the model? That depends on the selected formula, since for LTL a dead
/// end is an error.
#[derive(Serialize, Deserialize)]
pub struct ShowModel(pub Subject);

/// Names are quoted where they have to be.
#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ModelView {
    pub problems: Vec<Problem>,
    /// The problems of the start state's text.
    pub start_problems: Vec<Problem>,
    pub start: Option<String>,
    /// The numbers of states and of edges, if the model could be read.
    pub size: Option<(u32, u32)>,
    pub states: Vec<String>,
    pub atoms: Vec<String>,
}

impl Question for ShowModel {
    const NAME: &str = "model";
    const URGENT: bool = true;
    type Answer = ModelView;

    fn answer(self, session: &mut Session) -> Outcome<ModelView> {
        let mut view = ModelView::default();
        if session.text().trim().is_empty() {
            return Ok(view);
        }
        let found = session.problems(&self.0);
        let of =
            |source| found.iter().filter(move |it| it.source == source).map(|it| &it.diagnostic);
        view.problems = problems(session.text(), of(Source::File));
        view.start_problems = problems(&self.0.state, of(Source::State));
        if let Ok(model) = session.model() {
            view.size = Some((model.state_count() as u32, model.edge_count() as u32));
            view.states = model
                .states()
                .take(LISTED)
                .map(|state| quote_name(model.name(state)).into())
                .collect();
            view.atoms = model
                .atoms()
                .take(LISTED)
                .map(|atom| quote_name(model.atom_name(atom)).into())
                .collect();
            let start = session.start(&self.0.state).ok();
            view.start = start.map(|start| quote_name(model.name(start)).into());
        }
        Ok(view)
    }
}

/// Does it hold?
#[derive(Serialize, Deserialize)]
pub struct Check(pub Subject);

/// Where a subformula stands in an echo.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Occurrence {
    pub subformula: u32,
    /// Its range of the echo's pieces.
    pub start: u32,
    pub end: u32,
}

/// Which panes a formula has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum FormulaKind {
    /// It has those of CTL, and some of LTL's.
    Propositional,
    #[default]
    Ctl,
    Ltl,
}

impl FormulaKind {
    pub(crate) fn of(formula: &Formula) -> Self {
        match formula.logic() {
            Logic::Propositional => Self::Propositional,
            Logic::Ltl => Self::Ltl,
            _ => Self::Ctl,
        }
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// How the formula was read; empty if it could not be.
    pub echo: Math,
    /// Outermost and leftmost first.
    pub occurrences: Vec<Occurrence>,
    /// The formula in English, unless it is too long for that.
    pub english: Option<Math>,
    /// `None` if it could not be read.
    pub kind: Option<FormulaKind>,
    pub problems: Vec<Problem>,
    pub verdict: Outcome<bool>,
    /// The start state's name, quoted where it has to be.
    pub state: String,
    pub vacuity: Option<String>,
}

impl Question for Check {
    const NAME: &str = "check";
    const URGENT: bool = true;
    type Answer = Checked;

    fn answer(self, session: &mut Session) -> Outcome<Checked> {
        let text = &self.0.formula;
        if text.trim().is_empty() {
            return Err("Type a formula.".into());
        }
        let parsed = session.read_formula(text);
        let formula = parsed.value.as_ref();
        let printed = formula
            .map(|formula| formula.table().print(formula.root(), Notation::Math, ECHOED))
            .unwrap_or_default();
        let occurrences = printed.occurrences.iter().map(|(id, pieces)| Occurrence {
            subformula: id.index() as u32,
            start: pieces.start as u32,
            end: pieces.end as u32,
        });
        let verdict = if formula.is_some() {
            session.verdict(&self.0)
        } else {
            Err("The formula has a mistake.".into())
        };
        let state = verdict
            .as_ref()
            .map(|verdict| quote_name(verdict.claim().model().name(verdict.state())).into());
        Ok(Checked {
            occurrences: occurrences.collect(),
            echo: printed.math,
            english: formula.and_then(plain::reading),
            kind: formula.map(FormulaKind::of),
            problems: problems(text, &parsed.diagnostics),
            state: state.unwrap_or_default(),
            vacuity: verdict.as_ref().ok().and_then(|verdict| verdict.vacuity()),
            verdict: verdict.map(|verdict| verdict.holds()),
        })
    }
}

/// Why does it hold, or fail, in a sentence or two?
#[derive(Serialize, Deserialize)]
pub struct Why(pub Subject);

impl Question for Why {
    const NAME: &str = "why";
    type Answer = Math;

    fn answer(self, session: &mut Session) -> Outcome<Math> {
        Ok(session.verdict(&self.0)?.reason_math())
    }
}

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
        walk: path.map(|path| Walk::new(label, claim.model(), &path.stem, &path.cycle)),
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
        if formula.logic() == Logic::Ltl {
            return checked_at_each_state(claim, &formula, legend);
        }
        // It looks at no path, so it has a value also where LTL meets a dead end.
        let labelling =
            Labelling::new(claim.kripke(), &formula, &mut |_| {}).map_err(as_sentence)?;
        Ok(labelled(&labelling, labelling.form().goal(true), legend))
    }
}

fn labelled(labelling: &Labelling, id: Id, legend: Math) -> Marks {
    Marks { satisfying: Some((labelling.states(id).ones().collect(), legend)), ..Marks::default() }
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
    let mut satisfying = Vec::new();
    for state in claim.model().states() {
        match unfold_ltl::check(&claim.kripke().starting_at(state), formula) {
            Ok(None) => satisfying.push(state as usize),
            Ok(Some(_)) => {}
            Err(error) => {
                marks.badges.push((state, "unknown".into()));
                marks
                    .unknown
                    .get_or_insert_with(|| Unknown { count: 0, reason: as_sentence(error) })
                    .count += 1;
            }
        }
    }
    let legend = say!(legend, " on every path that starts there");
    Ok(Marks { satisfying: Some((satisfying.into_iter().collect(), legend)), ..marks })
}
