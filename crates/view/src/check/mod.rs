//! The model's problems, verdicts, and their marks on the graph.

mod initial;
mod marking;
mod model;

pub use initial::{AtState, InitialView, ShowInitial};
pub(crate) use marking::evidence;
pub use marking::{Satisfying, ShowEvidence};
pub use model::{
    Computed, ConstraintView, Embedded, EngineView, ModelView, ShowComputations, ShowModel,
};

use crate::problem::{Problem, problems};
use crate::{Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::internal::has_shared_model;
use unfold::internal::logic::{
    Assumption, Formula, Logic, Math, Notation, StateId, counted, quote_name,
};
use unfold::internal::proof::plain;
use unfold::internal::workbook::STORED_BYTES;
use unfold::{Engine, Kind, Verdict};

/// How many names are offered in the start-state picker and in completions.
pub const LISTED: usize = 300;

/// How many initial states the echo names.
const ECHOED_STATES: usize = 3;

/// How many bytes of a formula are echoed.
pub const ECHOED: usize = 600;

/// How many bytes of a subformula the graph's legend quotes.
const LEGEND_BYTES: usize = 80;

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
    /// Or propositional.
    #[default]
    Ctl,
    Ltl,
    LtlWithPast,
    CtlStar,
    /// A question about processes that needs no formula, and has only a run for evidence.
    Run,
    /// A formula with no more evidence than that, since not all states of its program are listed.
    OnRuns {
        is_ltl: bool,
        has_past: bool,
    },
}

impl FormulaKind {
    pub(crate) fn of(formula: &Formula) -> Self {
        match formula.logic() {
            Logic::Ltl if unfold::internal::ltl::has_past(formula) => Self::LtlWithPast,
            Logic::Ltl => Self::Ltl,
            Logic::CtlStar => Self::CtlStar,
            _ => Self::Ctl,
        }
    }

    /// Whether the proof rules apply to it.
    pub fn has_proofs(self) -> bool {
        self == Self::Ctl
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Checked {
    /// How the formula was read; empty if it could not be.
    pub echo: Math,
    /// That of a claim about processes, if it has one.
    pub name: Option<String>,
    /// Outermost and leftmost first.
    pub occurrences: Vec<Occurrence>,
    /// The formula in English, unless it is too long for that.
    pub english: Option<Math>,
    /// `None` if it could not be read.
    pub kind: Option<FormulaKind>,
    pub problems: Vec<Problem>,
    pub verdict: Outcome<bool>,
    /// Whether there is no verdict since a budget was reached, and not since something is wrong.
    pub is_undecided: bool,
    /// Where it is checked: names, quoted where they have to be, or a count. A whole program is `M`.
    pub state: String,
    /// The one of those at which it is refuted, if it fails.
    pub failing: String,
    pub vacuity: Option<String>,
    /// A sentence on a question that is asked of every program, if this holds and that one fails.
    pub other_failure: Option<String>,
}

fn other_failure(session: &Session) -> Option<String> {
    Some(match session.checker().standing_failure()? {
        Kind::Assertions => "But `assertions` fails.".into(),
        _ => "But there is a deadlock: see `end states`.".into(),
    })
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
        if parsed.value.is_none() {
            session.check_names()?;
        }
        let formula = parsed.value.as_ref();
        let claim =
            session.language().has_variables().then(|| session.claim(&self.0).ok()).flatten();
        let stated = claim
            .as_ref()
            .and_then(|own| own.specification())
            .filter(|_| session.language().has_statements());
        // The formula behind a question that the user has not written would only puzzle.
        let fixed =
            stated.and_then(|own| Some((say!(own.text.clone()), say!(own.kind.sentence()?))));
        let kind = formula.map(|own| match FormulaKind::of(own) {
            _ if fixed.is_some() => FormulaKind::Run,
            kind if claim.as_ref().is_none_or(has_shared_model) => kind,
            kind => FormulaKind::OnRuns {
                is_ltl: own.logic() == Logic::Ltl,
                has_past: kind == FormulaKind::LtlWithPast,
            },
        });
        let (title, sentence) = fixed.unzip();
        let printed = formula
            .filter(|_| title.is_none())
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
            let model = verdict.claim().model();
            if model.variables().is_some() {
                let is_picked = !self.0.scope.state.trim().is_empty();
                return Some(if is_picked {
                    model.label(verdict.state()).to_string()
                } else {
                    "M".into()
                });
            }
            let names: Vec<_> = match pick(verdict) {
                states if states.len() > ECHOED_STATES => {
                    return Some(counted(states.len(), "initial state"));
                }
                states => states.iter().map(|&state| quote_name(model.name(state))).collect(),
            };
            Some(names.join(", "))
        };
        let mut problems = problems(text, &parsed.diagnostics);
        for (problem, diagnostic) in problems.iter_mut().zip(&parsed.diagnostics) {
            if problem.fix.is_none() && !problem.is_error && session.text().len() <= STORED_BYTES {
                let fix =
                    session.checker().front_end().repair_in_model(&text[diagnostic.span.clone()]);
                problem.model_fix = fix.map(|fix| (fix.label, fix.edits));
            }
        }
        let kripke = verdict.as_ref().ok().map(|verdict| verdict.kripke());
        Ok(Checked {
            occurrences: occurrences.collect(),
            state: named(|verdict| verdict.claim().initial_states().into())
                .filter(|_| title.is_none())
                .unwrap_or_default(),
            echo: title.unwrap_or(printed.math),
            name: stated.filter(|_| sentence.is_none()).and_then(|own| own.name.clone()),
            english: sentence.or_else(|| plain::reading(formula?, kripke)),
            other_failure: other_failure(session)
                .filter(|_| verdict.as_ref().is_ok_and(|own| own.holds())),
            kind,
            problems,
            failing: named(|verdict| vec![verdict.state()]).unwrap_or_default(),
            vacuity: verdict.as_ref().ok().and_then(|verdict| verdict.vacuity()),
            is_undecided: session.is_undecided(&self.0),
            verdict: verdict.map(|verdict| verdict.holds()),
        })
    }
}

/// What is wrong with each of these formulas, as they are written?
#[derive(Serialize, Deserialize)]
pub struct FindProblems(pub Vec<String>);

impl Question for FindProblems {
    const NAME: &str = "find problems";
    type Answer = Vec<Vec<Problem>>;

    fn answer(self, session: &mut Session) -> Outcome<Self::Answer> {
        let is_unread = session.check_names().is_err();
        let of = |text: &String| match text.is_empty() || is_unread {
            true => Vec::new(),
            false => problems(text, &session.read_formula(text).diagnostics),
        };
        Ok(self.0.iter().map(of).collect())
    }
}

/// Why does it hold, or fail, in a few sentences?
#[derive(Serialize, Deserialize)]
pub struct Why(pub Subject);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Reason {
    pub sentences: Math,
    /// What the verdict rests on, if the states are not listed.
    pub basis: Option<String>,
    /// The sentences that say what fairness it lacks, or that none helps.
    pub hint: Option<Math>,
    /// The constraints that those offer: as they are typed, and as they are printed.
    pub constraints: Vec<(String, String)>,
}

fn basis(verdict: &Verdict) -> Option<&'static str> {
    let has_steps =
        verdict.path().is_some_and(|path| path.stem.len() > 1 || !path.cycle.is_empty());
    (verdict.claim().engine() == Engine::Symbolic).then_some(match has_steps {
        true => "The verdict comes from the symbolic engine’s BDDs. Each step of the trace has been checked against the model’s text.",
        false => "The verdict comes from the symbolic engine’s BDDs, and no proof has certified it.",
    })
}

impl Question for Why {
    const NAME: &str = "why";
    type Answer = Reason;

    fn answer(self, session: &mut Session) -> Outcome<Reason> {
        let verdict = session.verdict(&self.0)?;
        let (hint, constraints) = verdict.hint().unzip();
        let spellings = |own: &Assumption| (own.spelled(Notation::Ascii), own.to_string());
        Ok(Reason {
            sentences: verdict.sentences(),
            basis: basis(&verdict).map(String::from),
            hint,
            constraints: constraints.iter().flatten().map(spellings).collect(),
        })
    }
}
