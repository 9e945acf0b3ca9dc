//! The model's problems, verdicts, and their marks on the graph.

use crate::marks::{Unknown, Walk};
use crate::problem::{Problem, as_sentence, problems, replacements};
use crate::{Marks, Outcome, Question, Scope, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::{Claim, Source, Verdict};
use unfold_ctl::Labelling;
use unfold_logic::{Formula, Id, Logic, Math, Notation, StateId, counted, quote_name};
use unfold_proof::{plain, prose::path_word};
use unfold_syntax::Language;
use unfold_workbook::STORED_BYTES;

crate::questions![ShowModel, Check, Why, ShowInitial, Evidence, Satisfying];

/// How many names are offered in the start-state picker and in completions.
pub const LISTED: usize = 300;

/// How many initial states the echo names, and how many get a verdict of their own.
const ECHOED_STATES: usize = 3;
const JUDGED_STATES: usize = 12;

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
    /// `None` also where formulas are checked at several states.
    pub start: Option<String>,
    /// How many initial states the model's own text has.
    pub initial_count: usize,
    /// The one, if it has just one.
    pub only_initial: Option<String>,
    /// Every constraint, switched on or off: as it is printed, and as it is set.
    pub constraints: Vec<(String, Math)>,
    /// The numbers of states and of edges, if the model could be read.
    pub size: Option<(u32, u32)>,
    pub states: Vec<String>,
    /// In arrows, the states' names are among them.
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
        view.start_problems = problems(&self.0.scope.state, of(Source::State));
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
            if session.front_end().language() == Language::Arrows {
                let unlabelled = view.states.iter().filter(|name| !view.atoms.contains(name));
                view.atoms.extend(Vec::from_iter(unlabelled.cloned()));
            }
            if let Ok(&[start]) = session.initial(&self.0.scope).as_deref() {
                view.start = Some(quote_name(model.name(start)).into());
            }
            let declared = session.declared();
            let written = declared.fairness.iter().map(|constraint| constraint.formula());
            view.constraints = written
                .map(|it| (it.to_string(), it.table().math(it.root(), LEGEND_BYTES)))
                .collect();
            view.initial_count = declared.initial.len();
            if let [only] = declared.initial[..] {
                view.only_initial = Some(quote_name(model.name(only)).into());
            }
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
    /// Where it is checked: names, quoted where they have to be, or a count.
    pub state: String,
    /// The one of those at which it is refuted, if it fails.
    pub failing: String,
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
        let named = |pick: fn(&Verdict) -> Vec<StateId>| {
            let verdict = verdict.as_ref().ok()?;
            let names: Vec<_> = match pick(verdict) {
                states if states.len() > ECHOED_STATES => {
                    return Some(counted(states.len(), "initial state"));
                }
                states => {
                    states.iter().map(|&it| quote_name(verdict.claim().model().name(it))).collect()
                }
            };
            Some(names.join(", "))
        };
        let mut problems = problems(text, &parsed.diagnostics);
        for (problem, diagnostic) in problems.iter_mut().zip(&parsed.diagnostics) {
            if problem.fix.is_none() && !problem.is_error && session.text().len() <= STORED_BYTES {
                let fix = session.front_end().repair_in_model(&text[diagnostic.span.clone()]);
                problem.model_fix =
                    fix.map(|fix| (fix.label, replacements(session.text(), &fix.edits)));
            }
        }
        Ok(Checked {
            occurrences: occurrences.collect(),
            echo: printed.math,
            english: formula.and_then(plain::reading).map(|english| match &verdict {
                Ok(verdict) => plain::on_paths_of(verdict.claim().kripke(), english),
                Err(_) => english,
            }),
            kind: formula.map(FormulaKind::of),
            problems,
            state: named(|verdict| verdict.claim().initial_states().into()).unwrap_or_default(),
            failing: named(|verdict| vec![verdict.state()]).unwrap_or_default(),
            vacuity: verdict.as_ref().ok().and_then(|verdict| verdict.vacuity()),
            verdict: verdict.map(|verdict| verdict.holds()),
        })
    }
}

/// Why does it hold, or fail, in a sentence or two?
#[derive(Serialize, Deserialize)]
pub struct Why(pub Subject);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub sentences: Math,
    /// If it fails for want of fairness: the sentences that say so.
    pub way_out: Option<Math>,
    /// The constraints that those offer: as they are typed, and as they are printed.
    pub constraints: Vec<(String, String)>,
}

impl Question for Why {
    const NAME: &str = "why";
    type Answer = Reason;

    fn answer(self, session: &mut Session) -> Outcome<Reason> {
        let verdict = session.verdict(&self.0)?;
        let (reason, missing) = (verdict.reason_math(), verdict.missing_fairness());
        let constraints = missing.iter().flat_map(|it| &it.constraints);
        Ok(Reason {
            sentences: verdict
                .other_initial_states_math()
                .map_or(reason.clone(), |others| say!(reason, " ", others)),
            way_out: missing.as_ref().map(|it| it.explanation_math().clone()),
            constraints: constraints
                .map(|it| (it.spelled(Notation::Ascii), it.to_string()))
                .collect(),
        })
    }
}

/// What is the verdict at each of the model's initial states, whichever is picked?
#[derive(Serialize, Deserialize)]
pub struct ShowInitial(pub Subject);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum AtState {
    Holds,
    Fails,
    /// No fair path starts there.
    Unfair,
    /// It would take too long to find out, unless the state is picked.
    Unknown,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct InitialView {
    pub holds: bool,
    /// The first of them, with one that fails. Names are quoted where they have to be.
    pub states: Vec<(String, AtState)>,
    pub unlisted: usize,
}

impl Question for ShowInitial {
    const NAME: &str = "initial";
    type Answer = InitialView;

    fn answer(self, session: &mut Session) -> Outcome<InitialView> {
        let verdict = session.verdict(&Subject {
            scope: Scope { state: String::new(), ..self.0.scope },
            ..self.0
        })?;
        let kripke = verdict.claim().kripke();
        let mut listed: Vec<StateId> =
            kripke.initial().iter().copied().take(JUDGED_STATES).collect();
        listed.extend((!listed.contains(&verdict.state())).then_some(verdict.state()));
        let judged = |&state: &StateId| {
            let value = match kripke.is_fair(state).then(|| verdict.holds_at(state)) {
                None => AtState::Unfair,
                Some(None) => AtState::Unknown,
                Some(Some(true)) => AtState::Holds,
                Some(Some(false)) => AtState::Fails,
            };
            (quote_name(kripke.model().name(state)).into(), value)
        };
        let unlisted = kripke.initial().len() - listed.len();
        Ok(InitialView {
            holds: verdict.holds(),
            states: listed.iter().map(judged).collect(),
            unlisted,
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
    let states =
        labelling.states(id).ones().filter(|&state| labelling.kripke().is_fair(state as StateId));
    Marks { satisfying: Some((states.collect(), legend)), ..Marks::default() }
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
    for state in claim.model().states().filter(|&state| claim.kripke().is_fair(state)) {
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
    let legend = say!(legend, " on every ", path_word(claim.kripke()), " that starts there");
    Ok(Marks { satisfying: Some((satisfying.into_iter().collect(), legend)), ..marks })
}
