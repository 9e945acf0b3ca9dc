//! The one way from text to claims, or to the problems that stand in their way.

use crate::checker::{Checker, Preference};
use crate::engines::{Engines, front_end};
use crate::{
    Claim, Computation, Count, Diagnostic, Engine, Formula, Kind, Language, Logic, Model, Severity,
    Specification, StateId,
};
use std::sync::Arc;
use unfold_logic::{Fairness, Kripke, Node, Valuation, budget::Budget, quote_name};
use unfold_syntax::{
    Environment, Includes, Missing, Property, Replaced, dead_ends, decode, without_colour_codes,
};

/// What to use in place of a file's own start state and formulas.
///
/// ```
/// let mut options = unfold::Options::default();
/// options.formulas = vec!["EX b".into(), "AG a".into()];
/// assert_eq!(unfold::Document::read_with("a <-> b", options).claims().len(), 2);
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The name of the state to start at, in place of all the file's initial states.
    pub state: Option<String>,
    /// If there are any, they replace the file's.
    pub formulas: Vec<String>,
    /// Whether a file may lack a formula, and a start state, which is then the first state.
    pub model_only: bool,
    /// Whether the file's fairness constraints are passed over, so that every path counts.
    pub ignore_fairness: bool,
    /// In Promela: whether only the runs count that are weakly fair to every process.
    pub weak_fairness: bool,
    /// In Promela: macros to define before the text is read, each as `NAME` or `NAME=TEXT`.
    pub definitions: Vec<String>,
    /// In Promela: what `#include` reads. Without it, that is an error.
    pub includes: Option<Includes>,
    /// In SMV: the engine to use. Without it, the states are listed if they fit the budget, and are otherwise
    /// kept as sets.
    pub engine: Option<Engine>,
    /// In SMV, without an engine: whether to take the faster one, although only a listing gives
    /// [`Document::model`], exports and short proofs.
    pub prefer_speed: bool,
}

/// The text that a [`Problem`] is in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Source {
    /// The file itself.
    File,
    /// [`Options::state`]
    State,
    /// One of [`Options::formulas`].
    Formula(usize),
}

/// An error or a warning, with its place.
///
/// ```
/// let document = unfold::Document::read("a -> a\ncheck AG (a &)");
/// assert!(document.problems()[0].diagnostic.is_error() && document.problems()[0].line == 2);
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Problem {
    /// The text that it is in; [`Document::text`] gives it.
    pub source: Source,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    /// What is wrong, and how to repair it.
    pub diagnostic: Diagnostic,
    /// Whether it is no mistake: the model is past a budget. It is an error all the same, since there is
    /// no verdict.
    pub is_undecided: bool,
}

/// A file, read: a lab file, a model in arrows, or one in SMV or Promela, as its content shows. Reading never
/// fails: what is wrong is in [`Document::problems`].
///
/// ```
/// let document = unfold::Document::read("MODULE main VAR x : 0..2; SPEC EF x = 2");
/// assert_eq!((document.size(), document.claims().len()), (Some((3, Some(9))), 1));
/// ```
pub struct Document {
    pub(crate) checker: Arc<Checker>,
    pub(crate) options: Options,
    /// `None` if there are errors.
    pub(crate) kripke: Option<Kripke>,
    claims: Vec<Claim>,
    computations: Vec<Computation>,
    unchecked: usize,
    pub(crate) problems: Vec<Problem>,
}

impl std::fmt::Debug for Document {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_struct("Document").field("problems", &self.problems).finish_non_exhaustive()
    }
}

impl Checker {
    /// The options that the page has. Without a `state`, a file that should name one starts at its
    /// first, and any other model at its initial states.
    pub fn options(&self, state: &str) -> Options {
        let first = self.model().and_then(|model| Some(model.name(model.states().next()?)));
        let state = match state.trim().is_empty() {
            false => Some(state.into()),
            true => self
                .language()
                .has_start_state()
                .then(|| first.map(quote_name).unwrap_or_default().into()),
        };
        Options { state, ..Options::default() }
    }

    /// Reads what remains of the file, and `options`.
    pub fn document(self: &Arc<Self>, options: Options) -> Document {
        let mut document = Document::empty(Arc::clone(self), options);
        let budget = Budget::current();
        let budget = if self.symbolic().is_some() { budget.for_diagrams() } else { budget };
        if let Some((kripke, claims)) = budget.run(|| document.assemble()) {
            (document.kripke, document.claims) =
                (kripke.filter(|_| self.model().is_some()), claims);
        }
        document
    }
}

impl Document {
    /// Reads a file with its own start state and formulas.
    pub fn read(text: &str) -> Self {
        Self::read_with(text, Options::default())
    }

    /// Reads text, or a file's bytes in UTF-8, UTF-16 or Windows-1252.
    pub fn read_with(bytes: impl Into<Vec<u8>>, options: Options) -> Self {
        Self::decoded(bytes.into(), options, Self::of_text)
    }

    /// What `read` makes of the text in `bytes`, or else the problem that there is none.
    pub(crate) fn decoded(
        bytes: Vec<u8>,
        options: Options,
        read: impl FnOnce(String, Options) -> Self,
    ) -> Self {
        match decode(bytes) {
            Ok(text) => read(text, options),
            Err(diagnostic) => {
                let mut document = Self::empty(Checker::of(""), options);
                document.report(Source::File, [diagnostic]);
                document
            }
        }
    }

    pub(crate) fn of_text(text: String, options: Options) -> Self {
        let environment = Environment {
            definitions: options.definitions.clone(),
            includes: options.includes.clone(),
        };
        // Only a listing has names for its states.
        let is_hurried = options.prefer_speed && options.state.is_none();
        let engines = Engines {
            preference: Preference { engine: options.engine, is_hurried },
            ..Engines::ALL
        };
        Checker::new(front_end(text, &environment, &mut |_| {}), engines, &mut |_| {})
            .document(options)
    }

    fn empty(checker: Arc<Checker>, mut options: Options) -> Self {
        for text in options.formulas.iter_mut().chain(&mut options.state) {
            *text = without_colour_codes(text).into();
        }
        Self {
            checker,
            options,
            kripke: None,
            claims: Vec::new(),
            computations: Vec::new(),
            unchecked: 0,
            problems: Vec::new(),
        }
    }

    /// Puts the file and the options together, and reports every problem on the way.
    fn assemble(&mut self) -> Option<(Option<Kripke>, Vec<Claim>)> {
        let checker = Arc::clone(&self.checker);
        let Options { state, formulas: formula_texts, model_only, .. } = self.options.clone();
        let replaced = Replaced { state: state.is_some(), formulas: !formula_texts.is_empty() };
        let contents = checker.contents(replaced);
        self.report(Source::File, contents.diagnostics);

        self.unchecked = contents.unchecked;
        let (mut formulas, mut properties) = (contents.formulas, contents.properties);
        for (index, text) in formula_texts.iter().enumerate() {
            let parsed = checker.read_property(text);
            self.report(Source::Formula(index), parsed.diagnostics);
            if let Some((formula, property)) = parsed.value {
                formulas.push(formula);
                properties.extend(property);
            }
        }

        if checker.searched().is_some() {
            return self.assemble_runs(formulas.into_iter().zip(properties).collect());
        }
        match checker.undecided().cloned() {
            Some(_) if checker.symbolic().is_some() && state.is_none() => {}
            Some(reason) if checker.symbolic().is_some() => {
                self.give_up(reason, formulas.len());
                return None;
            }
            Some(mut reason) if checker.size().is_some() && !replaced.formulas => {
                reason.severity = Severity::Warning;
                reason.message += " Its states are counted, but no formula can be checked.";
                self.report(Source::File, [reason]);
            }
            Some(reason) => self.give_up(reason, formulas.len()),
            None => {}
        }
        let model = checker.claimed_model()?;
        let mut initial = contents.initial;
        if let Some(name) = &state {
            let parsed = checker.read_state(model, name);
            self.report(Source::State, parsed.diagnostics);
            initial = Vec::from_iter(parsed.value);
        }

        // After an error, a part that seems to be missing is more likely the one with the error.
        if !self.has_errors() {
            if initial.is_empty() && model_only {
                initial.extend(model.states().next());
            }
            let missing = match (initial.is_empty(), formulas.is_empty() && !model_only) {
                (true, true) => Some(Missing::Both),
                (true, false) => Some(Missing::State),
                (false, true) => Some(Missing::Formula),
                (false, false) => None,
            };
            if let Some(error) =
                missing.and_then(|missing| checker.front_end().report_missing(missing))
            {
                self.report(Source::File, [error]);
                return None;
            }
        } else if initial.is_empty() {
            return None;
        }

        let fairness =
            if self.options.ignore_fairness { Fairness::default() } else { contents.fairness };
        let assumed =
            properties.iter().map(|property| &*property.assumed).find(|all| !all.is_empty());
        let joined = Vec::from_iter(
            contents.computations.iter().map(|own| own.from.joined(Node::And, &own.to)),
        );
        let named = formulas.iter().chain(&joined).chain(assumed.unwrap_or_default());
        let kripke = checker.kripke(model, &initial, fairness, named);
        let kripke = kripke.map_err(|reason| self.give_up(*reason, formulas.len())).ok()?;

        // CTL's rules give a dead end a meaning, though a surprising one. LTL and CTL* need infinite paths,
        // which fair ones are.
        let checks_ltl = !model_only
            && kripke.fairness().is_empty()
            && formulas
                .iter()
                .any(|formula| matches!(formula.logic(), Logic::Ltl | Logic::CtlStar));
        let severity = if checks_ltl { Severity::Error } else { Severity::Warning };
        if checker.model().is_some() {
            self.report(Source::File, dead_ends(checker.front_end(), &kripke, severity));
        }
        self.report(Source::File, checker.unfair_starts(&kripke, contents.first_constraint));
        self.report(
            Source::File,
            contents.computations.iter().filter_map(|own| checker.failure(&own.conditions)),
        );
        if self.has_errors() {
            return None;
        }
        for (own, formula) in contents.computations.into_iter().zip(joined) {
            let specification = Specification::new(Kind::Ctl, own.instance, own.name, own.text);
            let property = Property {
                specification,
                conditions: own.conditions,
                instances: 1,
                assumed: Arc::default(),
            };
            let claim = checker.claim(&kripke, formula, Some(property));
            self.computations
                .extend(claim.ok().map(|claim| Computation { claim, is_max: own.is_max }));
        }
        let mut properties = properties.into_iter();
        let claims =
            formulas.into_iter().map(|formula| checker.claim(&kripke, formula, properties.next()));
        let claims =
            claims.collect::<Result<_, _>>().map_err(|fault| self.report(Source::File, [*fault]));
        Some((Some(kripke), claims.ok()?))
    }

    /// The same for processes, which have claims even if their model is not whole.
    fn assemble_runs(
        &mut self,
        questions: Vec<(Formula, Property)>,
    ) -> Option<(Option<Kripke>, Vec<Claim>)> {
        let (checker, mut start) = (Arc::clone(&self.checker), 0);
        match (self.options.state.clone(), checker.model()) {
            (Some(name), Some(model)) => {
                let parsed = checker.read_state(model, &name);
                self.report(Source::State, parsed.diagnostics);
                start = parsed.value?;
            }
            (Some(_), None) => self.give_up(checker.undecided()?.clone(), questions.len()),
            _ => self.report(Source::File, checker.unknown_runs()),
        }
        let is_fair = self.options.weak_fairness
            || checker.assumes_weak_fairness() && !self.options.ignore_fairness;
        let searched = checker.searched().filter(|_| !self.has_errors())?;
        let claim = |(formula, property)| {
            checker.claim_on_runs(searched, start, is_fair, formula, property)
        };
        let kripke = checker
            .model()
            .map(|model| Kripke::new(Arc::clone(model), &[start], Valuation::of_labels(model, [])));
        Some((kripke, questions.into_iter().map(claim).collect()))
    }

    fn report(&mut self, source: Source, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        for diagnostic in diagnostics {
            let (line, column) = diagnostic.position(self.text(source));
            self.problems.push(Problem { source, line, column, diagnostic, is_undecided: false });
        }
    }

    /// Leaves so many formulas undecided.
    fn give_up(&mut self, reason: Diagnostic, formulas: usize) {
        self.report(Source::File, [reason]);
        self.problems.last_mut().expect("it has just been added").is_undecided = true;
        self.unchecked += formulas;
    }

    /// The text that a problem's span refers to. The file's is decoded, with `\n` for line ends.
    pub fn text(&self, source: Source) -> &str {
        match source {
            Source::File => self.checker.front_end().text(),
            Source::State => self.options.state.as_deref().unwrap_or_default(),
            Source::Formula(index) => self.options.formulas.get(index).map_or("", String::as_str),
        }
    }

    /// Every error and warning.
    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    /// Whether a problem is an error, so that there is neither a model nor a claim.
    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.diagnostic.is_error())
    }

    /// The model and its start state, which is the first of several; `None` if there are errors.
    pub fn model(&self) -> Option<(&Model, StateId)> {
        self.kripke.as_ref().map(|kripke| (&**kripke.model(), kripke.initial()[0]))
    }

    /// The number of states and the number of edges; `None` if there are errors. An SMV model that is not listed
    /// has no [`Document::model`], and may lack the second. One in Promela whose runs are not all known has
    /// neither, but has its claims. The first stops at `usize::MAX`: see [`Document::state_count`].
    pub fn size(&self) -> Option<(usize, Option<u64>)> {
        let (states, edges) = self.checker.size().filter(|_| !self.has_errors())?;
        Some((states.saturated(), edges))
    }

    /// The first of [`Document::size`], exactly.
    pub fn state_count(&self) -> Option<Count> {
        Some(self.checker.size().filter(|_| !self.has_errors())?.0)
    }

    /// The engine that has found the states.
    pub fn engine(&self) -> Engine {
        self.checker.engine()
    }

    /// One claim for each formula; none if there are errors.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// One for each `COMPUTE` of an SMV file; none if there are errors, or if formulas replace the file's.
    pub fn computations(&self) -> &[Computation] {
        if self.has_errors() { &[] } else { &self.computations }
    }

    /// How many of the file's formulas have no claim because of a mistake, which has a warning, or
    /// because the model is [undecided](Problem::is_undecided).
    pub fn unchecked_formulas(&self) -> usize {
        self.unchecked
    }

    /// The language that the file is in.
    pub fn language(&self) -> Language {
        self.checker.language()
    }
}
