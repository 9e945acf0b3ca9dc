//! The model's problems, and the names and constraints that it offers.

use super::{LEGEND_BYTES, LISTED};
use crate::problem::{Problem, as_sentence, problems};
use crate::{Outcome, Question, Session, Subject, say};
use serde::{Deserialize, Serialize};
use unfold::internal::logic::{Assumption, Math, quote_name};
use unfold::internal::syntax::{Contents, Replaced};
use unfold::internal::workbook::fairness::WEAK_FAIRNESS;
use unfold::{Computation, Engine, Kind, Options, Source};

/// What is there to say about the model? That depends on the selected formula, since for LTL a dead
/// end is an error.
#[derive(Serialize, Deserialize)]
pub struct ShowModel(pub Subject);

/// A specification that stands within a part of a program, such as a module.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Embedded {
    pub instance: String,
    /// As it would be written outside.
    pub text: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct ConstraintView {
    pub printed: String,
    pub formula: Math,
    /// Its place among those that are switched on, if it is.
    pub number: Option<u32>,
}

/// How many embedded specifications are listed.
const EMBEDDED: usize = 100;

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
    /// Every constraint, switched on or off.
    pub constraints: Vec<ConstraintView>,
    /// The numbers of states and of edges, if the model could be read.
    pub size: Option<(u32, u32)>,
    /// For a program that either engine could explore, once one has.
    pub engine: Option<EngineView>,
    pub states: Vec<String>,
    /// If the model has variables, what each of those is shown as.
    pub labels: Vec<String>,
    /// All that a formula can name.
    pub atoms: Vec<String>,
    pub embedded: Vec<Embedded>,
    pub has_computations: bool,
}

impl ModelView {
    /// Whether all its states are known, listed or not.
    pub fn is_explored(&self) -> bool {
        self.size.is_some() || self.engine.is_some()
    }
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct EngineView {
    pub name: String,
    /// What it does, in a sentence.
    pub about: String,
    /// The number of states, if they are not listed.
    pub states: Option<String>,
}

fn engine(session: &Session) -> Option<EngineView> {
    let (engine, language) = (session.checker().engine(), session.language());
    let (count, _) = session
        .checker()
        .size()
        .filter(|_| language.has_variables() && !language.has_statements())?;
    let is_symbolic = engine == Engine::Symbolic;
    let about = match is_symbolic {
        true => format!(
            "The {} states are too many to list, so they are kept as sets, in BDDs.",
            count.digits()
        ),
        false => "Every reachable state is listed.".into(),
    };
    Some(EngineView {
        name: format!("{} engine", engine.name()),
        about,
        states: is_symbolic.then(|| count.with_noun("state")),
    })
}

/// What are the values of the model's `COMPUTE`s?
#[derive(Serialize, Deserialize)]
pub struct ShowComputations;

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct Computed {
    pub text: String,
    pub instance: String,
    /// A number, `infinity` or `undefined`; or why there is none.
    pub value: Outcome<String>,
}

impl Question for ShowComputations {
    const NAME: &str = "computations";
    const COSTLY: bool = true;
    type Answer = Vec<Computed>;

    fn answer(self, session: &mut Session) -> Outcome<Vec<Computed>> {
        let document = session.checker().document(Options::default());
        let computed = |own: &Computation| Computed {
            text: own.text().into(),
            instance: own.instance().into(),
            value: own.compute().map(|value| value.to_string()).map_err(as_sentence),
        };
        Ok(document.computations().iter().take(EMBEDDED).map(computed).collect())
    }
}

fn constraints(session: &Session, active: Vec<Assumption>) -> Vec<ConstraintView> {
    let printed = Vec::from_iter(active.iter().map(Assumption::to_string));
    let all = session.switches().unwrap_or(&active);
    let view = |assumption: &Assumption| {
        let own = assumption.to_string();
        ConstraintView {
            number: printed.iter().position(|other| *other == own).map(|number| number as u32),
            formula: assumption.math(LEGEND_BYTES),
            printed: own,
        }
    };
    all.iter().map(view).collect()
}

/// The one switch of a model with statements.
fn weak_fairness(session: &Session) -> ConstraintView {
    let number = session.checker().assumes_weak_fairness().then_some(0);
    ConstraintView { printed: WEAK_FAIRNESS.into(), formula: say!("weak fairness"), number }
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
        let mut subject = self.0.clone();
        if session.lacks_start() {
            // A mistake in the formula would hide that.
            subject.formula = "true".into();
        }
        let mut found = session.problems(&subject);
        for undecided in found.iter_mut().filter(|problem| problem.is_undecided) {
            undecided.diagnostic.severity = unfold::Severity::Warning;
        }
        let of = |source| {
            found
                .iter()
                .filter(move |problem| problem.source == source)
                .map(|problem| &problem.diagnostic)
        };
        view.problems = problems(session.text(), of(Source::File));
        if session.language().has_variables() {
            // The subject's formula has replaced those in the text, which have problems of their own.
            let Contents { properties, mut diagnostics, computations, .. } =
                session.checker().contents(Replaced { state: true, formulas: false });
            view.has_computations = !computations.is_empty();
            diagnostics.retain(|own| of(Source::File).all(|known| known.span != own.span));
            view.problems.extend(problems(session.text(), &diagnostics));
            view.problems.sort_by_key(|problem| !problem.is_error);
            let embedded = properties.into_iter().map(|property| property.specification);
            // Those have rows of their own.
            let embedded =
                embedded.filter(|own| !Kind::STANDING.contains(&own.kind)).take(EMBEDDED);
            view.embedded =
                embedded.map(|own| Embedded { instance: own.instance, text: own.text }).collect();
        }
        view.start_problems = problems(&self.0.scope.state, of(Source::State));
        view.atoms = session.checker().front_end().names();
        view.atoms.truncate(if session.check_names().is_ok() { LISTED } else { 0 });
        if let Ok(model) = session.model() {
            view.size = Some((model.state_count() as u32, model.edge_count() as u32));
            view.states = model
                .states()
                .take(LISTED)
                .map(|state| quote_name(model.name(state)).into())
                .collect();
            let valued = model.states().take(LISTED).filter(|_| model.variables().is_some());
            view.labels = valued.map(|state| model.label(state).to_string()).collect();
            let labels = model.atoms().take(LISTED).map(|atom| model.atom_name(atom));
            view.atoms.extend(labels.map(|label| quote_name(label).into()));
            if session.language().has_state_atoms() {
                let unlabelled = view.states.iter().filter(|name| !view.atoms.contains(name));
                view.atoms.extend(Vec::from_iter(unlabelled.cloned()));
            }
            if let Ok(&[start]) = session.initial(&self.0.scope).as_deref() {
                view.start = Some(quote_name(model.name(start)).into());
            }
            let declared = session.declared();
            view.initial_count = declared.initial.len();
            if let [only] = declared.initial[..] {
                view.only_initial = Some(quote_name(model.name(only)).into());
            }
        }
        view.engine = engine(session);
        if view.is_explored() {
            let declared = session.declared().fairness;
            view.constraints =
                constraints(session, declared.iter().map(|own| own.written().clone()).collect());
        }
        if session.language().has_statements() {
            view.constraints =
                Vec::from_iter(session.check_names().ok().map(|()| weak_fairness(session)));
        }
        Ok(view)
    }
}
