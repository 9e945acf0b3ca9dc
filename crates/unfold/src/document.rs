//! The one way from text to claims, or to the problems that stand in their way.

use crate::{Claim, Diagnostic, Formula, Logic, Model, Severity, StateId};
use std::sync::Arc;
use unfold_logic::{Kripke, Valuation};
use unfold_syntax::{FrontEnd, LabFile, Missing, Replaced, dead_ends, decode};

/// What to use in place of a file's own start state and formulas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The name of the state to start at.
    pub state: Option<String>,
    /// If there are any, they replace the file's.
    pub formulas: Vec<String>,
    /// Whether a file may lack a formula, and a start state, which is then the first state.
    pub model_only: bool,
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
}

/// Reads the model in `text`, by the front end of its language. `progress` is told the bytes read.
///
/// It is apart from [`Document::new`] so that the page can ask many things of one large model.
#[doc(hidden)]
pub fn front_end(text: String, progress: &mut dyn FnMut(usize)) -> Arc<dyn FrontEnd> {
    Arc::new(LabFile::read(text, progress))
}

/// A lab file, read. Reading never fails: what is wrong is in [`Document::problems`].
#[derive(Debug)]
pub struct Document {
    front_end: Arc<dyn FrontEnd>,
    options: Options,
    /// `None` if there are errors.
    kripke: Option<Kripke>,
    claims: Vec<Claim>,
    problems: Vec<Problem>,
}

impl Document {
    /// Reads a file with its own start state and formulas.
    pub fn read(text: &str) -> Self {
        Self::read_with(text, Options::default())
    }

    /// Reads text, or a file's bytes in UTF-8, UTF-16 or Windows-1252.
    pub fn read_with(bytes: impl Into<Vec<u8>>, options: Options) -> Self {
        match decode(bytes.into()) {
            Ok(text) => Self::new(front_end(text, &mut |_| {}), options),
            Err(diagnostic) => {
                let mut document = Self::empty(front_end(String::new(), &mut |_| {}), options);
                document.report(Source::File, vec![diagnostic]);
                document
            }
        }
    }

    /// Reads what remains once [`front_end`] has read the model.
    #[doc(hidden)]
    pub fn new(front_end: Arc<dyn FrontEnd>, options: Options) -> Self {
        let mut document = Self::empty(front_end, options);
        if let Some((kripke, formulas)) = document.assemble().filter(|_| !document.has_errors()) {
            let claim = |formula| Claim::new(kripke.clone(), formula);
            document.claims = formulas.into_iter().map(claim).collect();
            document.kripke = Some(kripke);
        }
        document
    }

    fn empty(front_end: Arc<dyn FrontEnd>, options: Options) -> Self {
        Self { front_end, options, kripke: None, claims: Vec::new(), problems: Vec::new() }
    }

    /// Puts the file and the options together, and reports every problem on the way.
    fn assemble(&mut self) -> Option<(Kripke, Vec<Formula>)> {
        let front_end = Arc::clone(&self.front_end);
        let Options { state, formulas: formula_texts, model_only } = self.options.clone();
        let replaced = Replaced { state: state.is_some(), formulas: !formula_texts.is_empty() };
        let contents = front_end.contents(replaced);
        self.report(Source::File, contents.diagnostics);

        let mut formulas = contents.formulas;
        for (index, text) in formula_texts.iter().enumerate() {
            let parsed = front_end.read_formula(text);
            self.report(Source::Formula(index), parsed.diagnostics);
            formulas.extend(parsed.value);
        }

        let model = front_end.model()?;
        let mut initial = contents.initial;
        if let Some(name) = &state {
            let parsed = front_end.read_state(model, name);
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
            if let Some(missing) = missing {
                self.report(Source::File, vec![front_end.report_missing(model, missing)]);
                return None;
            }
        } else if initial.is_empty() {
            return None;
        }

        let atoms = formulas.iter().flat_map(|formula| formula.table().names());
        let valuation = Valuation::new(model, atoms, |atom| front_end.states_where(model, atom));
        let kripke =
            Kripke::new(Arc::clone(model), &initial, valuation).with_fairness(contents.fairness);

        // CTL's rules give a dead end a meaning, though a surprising one. LTL needs infinite paths.
        let checks_ltl =
            !model_only && formulas.iter().any(|formula| formula.logic() == Logic::Ltl);
        let severity = if checks_ltl { Severity::Error } else { Severity::Warning };
        self.report(Source::File, dead_ends(&*front_end, &kripke, severity));
        Some((kripke, formulas))
    }

    fn report(&mut self, source: Source, diagnostics: Vec<Diagnostic>) {
        for diagnostic in diagnostics {
            let (line, column) = diagnostic.position(self.text(source));
            self.problems.push(Problem { source, line, column, diagnostic });
        }
    }

    /// The text that a problem's span refers to. The file's is decoded, with `\n` for line ends.
    pub fn text(&self, source: Source) -> &str {
        match source {
            Source::File => self.front_end.text(),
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

    /// The model and its start state; `None` if there are errors.
    pub fn model(&self) -> Option<(&Model, StateId)> {
        self.kripke.as_ref().map(|kripke| (&**kripke.model(), kripke.initial()[0]))
    }

    /// One claim for each formula; none if there are errors.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }
}
