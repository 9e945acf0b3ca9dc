//! The worker's model, and the verdicts that it has reached on it.
//!
//! A session decides nothing. It reads the model once, makes a [`Document`] of it for each
//! [`Subject`], and remembers the latest of those with their verdicts.

use crate::listener::{self, Listener, Progress, SentFile};
use crate::problem::{as_sentence, sentence};
use crate::{Outcome, Scope, Subject};
use std::cell::OnceCell;
use std::{rc::Rc, sync::Arc};
use unfold::export::Target;
use unfold::internal::ctl::Labelling;
use unfold::internal::draw::graph::{Projection, Start};
use unfold::internal::logic::{Assumption, Formula, Kripke, Model, StateId, budget};
use unfold::internal::syntax::{Contents, Diagnostic, Index, Language, Parsed, Replaced};
use unfold::internal::workbook::fairness::{has_switched_off, switches};
use unfold::internal::{Checker, Engines, Evidence, Reading, Sheet};
use unfold::{Claim, Document, Error, Options, ShortProof};

/// How many subjects are remembered, with their labels.
const CACHED: usize = 24;

/// The same for a model of over [`HUGE_MODEL_BYTES`]: a verdict can hold several numbers a state.
const CACHED_IF_HUGE: usize = 4;
const HUGE_MODEL_BYTES: usize = 16 << 20;

/// A smaller model is checked too quickly for progress to be worth telling.
const SLOW_MODEL_BYTES: usize = 1 << 20;

/// What an edge takes in a text that lists them.
const EDGE_BYTES: usize = 8;

/// The least progress that is told, as a fraction of the work.
const PROGRESS_STEP: f32 = 0.02;

struct Cached {
    subject: Subject,
    document: Document,
    verdict: OnceCell<Result<Rc<Evidence>, Error>>,
}

pub struct Session {
    pub(crate) engines: Engines,
    checker: Arc<Checker>,
    /// How much of the front end's text is the model. After opening a file, the rest follows it.
    model_bytes: usize,
    /// Whether the text is a whole lab file, whose start state is missing or has a mistake.
    lacks_start: bool,
    switches: OnceCell<Option<Vec<Assumption>>>,
    /// The most recently used last.
    cache: Vec<Rc<Cached>>,
    /// The latest initial states of a graph.
    reach: Option<Start>,
    /// The latest projection of a graph, with its variables.
    projection: Option<(Vec<usize>, Rc<Option<Projection>>)>,
    /// The latest short proof, which can be several times the size of its model.
    short: Option<(Subject, ShortProof)>,
    /// The latest timeline.
    pub(crate) evaluation: Option<Rc<crate::ltl::Evaluation>>,
    /// The latest exercise that was scored, with its verdicts.
    pub(crate) sheet: Option<Sheet>,
    /// The latest reply to each question that is [costly](crate::Question::COSTLY): its name, the
    /// question and the reply.
    pub(crate) replies: Vec<(&'static str, Vec<u8>, Vec<u8>)>,
    pub listener: Option<Rc<dyn Listener>>,
}

impl Default for Session {
    fn default() -> Self {
        Self::new(Engines::ALL)
    }
}

impl Session {
    fn new(engines: Engines) -> Self {
        Self {
            engines,
            checker: Checker::read(String::new(), engines, &mut |_| {}),
            model_bytes: 0,
            lacks_start: false,
            switches: OnceCell::new(),
            cache: Vec::new(),
            reach: None,
            projection: None,
            short: None,
            evaluation: None,
            sheet: None,
            replies: Vec::new(),
            listener: None,
        }
    }
}

/// The value, or else its first error as a sentence.
pub(crate) fn value<T>(parsed: Parsed<T>) -> Outcome<T> {
    parsed.value.ok_or_else(|| first_error(&parsed.diagnostics))
}

fn first_error<'a>(diagnostics: impl IntoIterator<Item = &'a Diagnostic>) -> String {
    let error = diagnostics.into_iter().find(|diagnostic| diagnostic.is_error());
    sentence(error.map_or("", |error| &error.message))
}

impl Session {
    /// The session of the page's own module, for [light](crate::protocol::respond_lightly) work.
    pub fn light() -> Self {
        Self::new(Engines::LIGHT)
    }

    pub fn with_model(text: &str) -> Self {
        let mut session = Self::default();
        session.load(text.into());
        session
    }

    /// Replaces the model.
    pub fn load(&mut self, text: String) {
        // The old model goes first: two large ones may not fit.
        *self = Self {
            listener: self.listener.take(),
            sheet: self.sheet.take(),
            ..Self::new(self.engines)
        };
        let length = text.len();
        self.checker = Checker::read(text, self.engines, &mut |progress| match progress {
            Reading::Bytes(bytes) => self.report(Progress::Fraction(bytes as f32 / length as f32)),
            Reading::States(count) => self.report(Progress::States(count)),
        });
        self.model_bytes = length;
        let has_start = self.language().has_start_state() && self.checker.model().is_some();
        self.lacks_start = has_start && self.checker.front_end().index().lacks_start;
    }

    /// Loads a whole file's model, and gives what `reply` makes of the file and its index.
    pub fn open<T>(&mut self, file: String, reply: impl FnOnce(&str, &Index) -> T) -> T {
        // Its specifications are left out first: a mistake in one is then none of the model's.
        if Language::is_program(&file) {
            let index = Index::of(&file);
            self.load(index.model_of(&file).into_owned());
            return reply(&file, &index);
        }
        self.load(file);
        let checker = Arc::clone(&self.checker);
        let (whole, index) = (checker.front_end(), checker.front_end().index());
        let (model, replied) = (index.model_of(whole.text()), reply(whole.text(), &index));
        // A model that the file starts with has been read already.
        if !model.is_empty() && whole.text().starts_with(&*model) {
            self.model_bytes = model.len();
        } else {
            self.load(model.into_owned());
        }
        replied
    }

    pub(crate) fn report(&self, progress: Progress) {
        self.listener.as_ref().inspect(|listener| listener.progress(progress));
    }

    /// Sends the page the file that `write` writes, without holding it whole. Writing never fails.
    /// `write` gives a sentence on each thing that the file cannot hold.
    pub fn send_file(
        &mut self,
        write: impl FnOnce(&mut Self, &mut dyn std::fmt::Write) -> Outcome<Vec<String>>,
    ) -> Outcome<SentFile> {
        listener::send_file(self.listener.clone().as_deref(), |out| write(self, out))
    }

    /// [`Session::send_file`] for a text that is made already.
    pub(crate) fn send_text(&mut self, text: &str) -> Outcome<SentFile> {
        self.send_file(|_, out| out.write_str(text).map(|()| Vec::new()).map_err(as_sentence))
    }

    /// About the bytes that the model would take in a text that lists its states.
    fn weight(&self) -> usize {
        let edges = self
            .checker
            .model()
            .filter(|model| model.variables().is_some())
            .map(|model| model.edge_count());
        edges.map_or(self.model_bytes, |edges| edges.saturating_mul(EDGE_BYTES))
    }

    /// The model's text.
    pub fn text(&self) -> &str {
        &self.checker.front_end().text()[..self.model_bytes]
    }

    pub fn model(&self) -> Outcome<Arc<Model>> {
        match (self.checker.model(), self.checker.undecided()) {
            (Some(model), _) => Ok(Arc::clone(model)),
            (_, Some(reason)) => Err(reason.message.clone()),
            _ if self.text().trim().is_empty() => Err("There is no model yet.".into()),
            _ => Err("The model has a mistake.".into()),
        }
    }

    /// Fails if formulas cannot be read: a program declares what they may name.
    pub(crate) fn check_names(&self) -> Outcome<()> {
        let is_known = !self.language().has_variables() || self.checker.undecided().is_some();
        if is_known { Ok(()) } else { self.model().map(drop) }
    }

    pub(crate) fn language(&self) -> Language {
        self.checker.language()
    }

    pub(crate) fn lacks_start(&self) -> bool {
        self.lacks_start
    }

    /// Every constraint, on or off, if some are switched off. Finding them reads the model's text.
    pub(crate) fn switches(&self) -> Option<&[Assumption]> {
        let (text, language) = (self.text(), self.language());
        let read =
            || has_switched_off(text, language).then(|| switches(text, self.engines.compile));
        self.switches.get_or_init(read).as_deref()
    }

    pub(crate) fn checker(&self) -> &Arc<Checker> {
        &self.checker
    }

    /// The initial states and the constraints that are part of the model's text.
    pub(crate) fn declared(&self) -> Contents {
        self.checker.contents(Replaced { state: self.language().has_start_state(), formulas: true })
    }

    fn options(&self, scope: &Scope) -> Options {
        match self.lacks_start {
            true => Options::default(),
            false => self.checker.options(&scope.state),
        }
    }

    /// The states at which formulas are checked.
    pub fn initial(&self, scope: &Scope) -> Outcome<Vec<StateId>> {
        let model = self.model()?;
        match self.options(scope).state {
            Some(name) => value(self.checker.read_state(&model, &name)).map(|state| vec![state]),
            None if self.lacks_start => Err("The start state is missing, or has a mistake.".into()),
            None => Ok(self.declared().initial),
        }
    }

    /// The structure for what needs no verdict, with a meaning for the atoms of `formulas`.
    pub(crate) fn kripke(&self, scope: &Scope, formulas: &[Formula]) -> Outcome<Kripke> {
        let (model, initial, fairness) =
            (self.model()?, self.initial(scope)?, self.declared().fairness);
        budget::metered(|| self.checker.kripke(&model, &initial, fairness, formulas))
            .map_err(|why| why.message)
    }

    /// The scope of what stands in the file: a state that is only picked does not.
    pub(crate) fn as_written(&self, scope: &Scope) -> Scope {
        if self.language().has_start_state() { scope.clone() } else { Scope::default() }
    }

    /// The initial states with all that they reach.
    pub(crate) fn reach(&mut self, scope: &Scope) -> Outcome<&Start> {
        let (model, states) = (self.model()?, self.initial(scope)?);
        self.reach.take_if(|known| known.states != states);
        Ok(self.reach.get_or_insert_with(|| Start::new(&model, &states)))
    }

    /// The model projected on these variables, if that merges any states.
    pub(crate) fn projection(&mut self, chosen: Vec<usize>) -> Outcome<Rc<Option<Projection>>> {
        let model = self.model()?;
        self.projection.take_if(|known| known.0 != chosen);
        let made = || (chosen.clone(), Projection::new(&model, &chosen).into());
        Ok(Rc::clone(&self.projection.get_or_insert_with(made).1))
    }

    /// A formula as it is read on the model, for what needs no verdict. It works without a model too.
    pub(crate) fn read_formula(&self, text: &str) -> Parsed<Formula> {
        self.checker.read_formula(text)
    }

    /// [`Session::read_formula`] without its warnings.
    pub fn formula(&self, text: &str) -> Outcome<Formula> {
        value(self.read_formula(text))
    }

    fn cached(&mut self, subject: &Subject) -> Rc<Cached> {
        let cached = match self.cache.iter().position(|cached| cached.subject == *subject) {
            Some(index) => self.cache.remove(index),
            None => {
                let mut options = self.options(&subject.scope);
                options.formulas = vec![subject.formula.clone()];
                let document = self.checker.document(options);
                Rc::new(Cached { subject: subject.clone(), document, verdict: OnceCell::new() })
            }
        };
        let most = if self.weight() > HUGE_MODEL_BYTES { CACHED_IF_HUGE } else { CACHED };
        self.cache.drain(..self.cache.len().saturating_sub(most - 1));
        self.cache.push(Rc::clone(&cached));
        cached
    }

    /// The problems of the model, of the subject's start state and of its formula.
    pub(crate) fn problems(&mut self, subject: &Subject) -> Vec<unfold::Problem> {
        self.cached(subject).document.problems().to_vec()
    }

    /// Writes the model with `formulas`, and gives what the target cannot hold.
    pub(crate) fn write(
        &self,
        scope: &Scope,
        formulas: Vec<String>,
        target: Target,
        out: &mut dyn std::fmt::Write,
    ) -> Outcome<Vec<String>> {
        self.initial(scope)?;
        let mut options = self.options(scope);
        (options.formulas, options.model_only) = (formulas, true);
        self.checker.document(options).write(target, out).map_err(as_sentence)
    }

    /// What the subject claims, undecided.
    pub(crate) fn claim(&mut self, subject: &Subject) -> Outcome<Claim> {
        let cached = self.cached(subject);
        if let Some(claim) = cached.document.claims().first() {
            return Ok(claim.clone());
        }
        // A mistake in the model or the start state comes first, as the likely cause of the others.
        self.initial(&subject.scope)?;
        Err(first_error(cached.document.problems().iter().map(|problem| &problem.diagnostic)))
    }

    pub fn verdict(&mut self, subject: &Subject) -> Outcome<Rc<Evidence>> {
        let (claim, mut told) = (self.claim(subject)?, 0.0);
        let cached = self.cached(subject);
        let mut progress = |fraction| {
            if fraction > told + PROGRESS_STEP && self.weight() > SLOW_MODEL_BYTES {
                told = fraction;
                self.report(Progress::Fraction(fraction));
            }
        };
        let check = || claim.check_with(&mut progress).map(|verdict| Evidence(verdict).into());
        cached.verdict.get_or_init(check).clone().map_err(as_sentence)
    }

    /// Whether [`Session::verdict`] has given none only because of a budget.
    pub(crate) fn is_undecided(&mut self, subject: &Subject) -> bool {
        let cached = self.cached(subject);
        let mut errors =
            cached.document.problems().iter().filter(|problem| problem.diagnostic.is_error());
        match cached.verdict.get() {
            Some(verdict) => matches!(verdict, Err(Error::Budget(_))),
            None => cached.document.has_errors() && errors.all(|problem| problem.is_undecided),
        }
    }

    /// The short proof of a CTL formula's verdict, which the kernel has checked.
    pub(crate) fn short_proof(&mut self, subject: &Subject) -> Outcome<ShortProof> {
        let proof = match self.short.take().filter(|(known, _)| known == subject) {
            Some((_, proof)) => proof,
            None => self.verdict(subject)?.short_proof().map_err(as_sentence)?,
        };
        self.short = Some((subject.clone(), proof.clone()));
        Ok(proof)
    }

    /// The labels of a CTL formula, and the state that its proof starts at.
    pub fn labelling(&mut self, subject: &Subject) -> Outcome<(Arc<Labelling>, StateId)> {
        let verdict = self.verdict(subject)?;
        let labelling = verdict.labelling().ok_or("This is for CTL formulas.")?;
        Ok((Arc::clone(labelling), verdict.state()))
    }
}
