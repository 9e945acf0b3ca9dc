//! The model's problems, verdicts, and their marks on the graph.

use crate::marks::Walk;
use crate::problem::{Problem, problems};
use crate::{Marks, Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold_syntax::{
    Logic, Math, Notation, Severity, dead_ends, quote_name, read_formula, read_state,
};

crate::questions![Survey, Check, Evidence, Satisfying];

/// How many names are offered in the start-state picker and in completions.
pub const LISTED: usize = 300;

/// How many bytes of a formula are echoed.
pub const ECHOED: usize = 600;

/// What is there to say about the model?
#[derive(Serialize, Deserialize)]
pub struct Survey {
    pub state: String,
    /// The selected formula: for LTL a dead end is an error.
    pub formula: String,
}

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

impl Question for Survey {
    const NAME: &str = "survey";
    const URGENT: bool = true;
    type Answer = ModelView;

    fn answer(self, session: &mut Session) -> Outcome<ModelView> {
        let mut view = ModelView::default();
        if session.text().trim().is_empty() {
            return Ok(view);
        }
        let mut diagnostics = session.diagnostics().to_vec();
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
            if let Ok(start) = session.start(&self.state) {
                let is_ltl = session
                    .formula(&self.formula)
                    .is_ok_and(|formula| formula.logic() == Logic::Ltl);
                let severity = if is_ltl { Severity::Error } else { Severity::Warning };
                diagnostics.extend(dead_ends(session.text(), &model, start, severity));
                view.start = Some(quote_name(model.name(start)).into());
            } else if !self.state.trim().is_empty() {
                view.start_problems =
                    problems(&self.state, &read_state(&self.state, &model).diagnostics);
            }
        }
        view.problems = problems(session.text(), &diagnostics);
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

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// How the formula was read; empty if it could not be.
    pub echo: Math,
    /// Outermost and leftmost first.
    pub occurrences: Vec<Occurrence>,
    pub is_ltl: bool,
    pub is_propositional: bool,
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
        let reading = read_formula(text, session.model().ok().as_deref());
        let formula = reading.value.as_ref();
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
        let state = verdict.as_ref().map(|verdict| {
            quote_name(verdict.claim().model().name(verdict.claim().state())).into()
        });
        Ok(Checked {
            occurrences: occurrences.collect(),
            echo: printed.math,
            is_ltl: formula.is_some_and(|formula| formula.logic() == Logic::Ltl),
            is_propositional: formula
                .is_some_and(|formula| formula.logic() == Logic::Propositional),
            problems: problems(text, &reading.diagnostics),
            state: state.unwrap_or_default(),
            vacuity: verdict.as_ref().ok().and_then(|verdict| verdict.vacuity()),
            verdict: verdict.map(|verdict| verdict.holds()),
        })
    }
}

/// The witness or counterexample, and where that is not all, the edges that the proof uses.
#[derive(Serialize, Deserialize)]
pub struct Evidence(pub Subject);

impl Question for Evidence {
    const NAME: &str = "evidence";
    type Answer = Marks;

    fn answer(self, session: &mut Session) -> Outcome<Marks> {
        let verdict = session.verdict(&self.0)?;
        let (claim, path) = (verdict.claim(), verdict.path());
        let label = if verdict.holds() { "Witness" } else { "Counterexample" };
        let branches =
            verdict.labelling().filter(|_| path.as_ref().is_none_or(|path| !path.complete));
        Ok(Marks {
            used: branches
                .map(|labelling| labelling.edges_used(claim.state(), 10_000))
                .unwrap_or_default(),
            walk: path.map(|path| Walk::new(label, claim.model(), &path.stem, &path.cycle)),
            ..Marks::default()
        })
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
        let mut legend = table.math(id, 80);
        let states = if let Some(labelling) = verdict.labelling() {
            labelling.states(labelling.form().image(id)).ones().collect()
        } else {
            let (model, formula) = (session.model()?, table.formula(id));
            if model.state_count() > LTL_MARKED_STATES {
                return Err(format!(
                    "LTL subformulas are marked on models of up to {LTL_MARKED_STATES} states."
                ));
            }
            if formula.logic() == Logic::Ltl {
                legend = crate::say!(legend, " on every path that starts there");
            }
            let holds =
                |&state: &u32| matches!(unfold_ltl::check(&model, state, &formula), Ok(None));
            model.states().filter(holds).map(|state| state as usize).collect()
        };
        Ok(Marks { satisfying: Some((states, legend)), ..Marks::default() })
    }
}
