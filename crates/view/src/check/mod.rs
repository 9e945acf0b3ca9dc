//! The model's problems, verdicts, and their marks on the graph.

mod initial;
mod marking;
mod model;

pub use initial::{AtState, InitialView, ShowInitial};
pub(crate) use marking::evidence;
pub use marking::{Satisfying, ShowEvidence};
pub use model::{ConstraintView, Embedded, ModelView, ShowModel};

use crate::problem::{Problem, problems};
use crate::{Outcome, Question, Session, Subject};
use serde::{Deserialize, Serialize};
use unfold::Verdict;
use unfold::internal::logic::{
    Assumption, Formula, Logic, Math, Notation, StateId, counted, quote_name,
};
use unfold::internal::proof::plain;
use unfold::internal::workbook::STORED_BYTES;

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
            echo: printed.math,
            english: formula.and_then(|formula| plain::reading(formula, kripke)),
            kind: formula.map(FormulaKind::of),
            problems,
            state: named(|verdict| verdict.claim().initial_states().into()).unwrap_or_default(),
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
    /// The sentences that say what fairness it lacks, or that none helps.
    pub hint: Option<Math>,
    /// The constraints that those offer: as they are typed, and as they are printed.
    pub constraints: Vec<(String, String)>,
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
            hint,
            constraints: constraints.iter().flatten().map(spellings).collect(),
        })
    }
}
