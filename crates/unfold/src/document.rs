//! The one way from text to claims, or to the problems that stand in their way.

use crate::{
    Claim, Conversion, Diagnostic, Error, Formula, Language, Logic, Model, Severity, StateId,
    export, flatten, front_end,
};
use std::sync::Arc;
use unfold_logic::{Fairness, Kripke, quote_name};
use unfold_syntax::{
    File, FrontEnd, Missing, Replaced, convert, dead_ends, decode, kripke_for, lab_file,
    unfair_starts, without_colour_codes,
};

/// What to use in place of a file's own start state and formulas.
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
}

impl Options {
    /// As the page has them. Without a `state`, a lab file starts at its first, and any other model at
    /// its initial states.
    #[doc(hidden)]
    pub fn of_page(front_end: &dyn FrontEnd, state: &str) -> Self {
        let first = front_end.model().and_then(|model| Some(model.name(model.states().next()?)));
        let state = match (state.trim().is_empty(), front_end.language()) {
            (false, _) => Some(state.into()),
            (true, Language::Lab) => Some(first.map(quote_name).unwrap_or_default().into()),
            (true, _) => None,
        };
        Self { state, ..Self::default() }
    }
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
    /// Whether it says that a budget was reached, and not that the input is wrong.
    pub is_undecided: bool,
}

/// A file, read: a lab file, a model in arrows or an SMV file, as its content shows. Reading never
/// fails: what is wrong is in [`Document::problems`].
#[derive(Debug)]
pub struct Document {
    front_end: Arc<dyn FrontEnd>,
    options: Options,
    /// `None` if there are errors.
    kripke: Option<Kripke>,
    claims: Vec<Claim>,
    unchecked: usize,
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

    /// Reads what remains once [`front_end`] has read the model. The two are apart so that the page
    /// can ask many things of one large model.
    #[doc(hidden)]
    pub fn new(front_end: Arc<dyn FrontEnd>, options: Options) -> Self {
        let mut document = Self::empty(front_end, options);
        if let Some((kripke, claims)) = document.assemble() {
            (document.kripke, document.claims) = (Some(kripke), claims);
        }
        document
    }

    fn empty(front_end: Arc<dyn FrontEnd>, mut options: Options) -> Self {
        for text in options.formulas.iter_mut().chain(&mut options.state) {
            *text = without_colour_codes(text).into();
        }
        Self {
            front_end,
            options,
            kripke: None,
            claims: Vec::new(),
            unchecked: 0,
            problems: Vec::new(),
        }
    }

    /// Puts the file and the options together, and reports every problem on the way.
    fn assemble(&mut self) -> Option<(Kripke, Vec<Claim>)> {
        let front_end = Arc::clone(&self.front_end);
        let Options { state, formulas: formula_texts, model_only, .. } = self.options.clone();
        let replaced = Replaced { state: state.is_some(), formulas: !formula_texts.is_empty() };
        let contents = front_end.contents(replaced);
        self.report(Source::File, contents.diagnostics);

        self.unchecked = contents.unchecked;
        let mut formulas = contents.formulas;
        let mut specifications = contents.specifications;
        for (index, text) in formula_texts.iter().enumerate() {
            let parsed = front_end.read_specification(text);
            self.report(Source::Formula(index), parsed.diagnostics);
            if let Some((formula, specification)) = parsed.value {
                formulas.push(formula);
                specifications.extend(specification);
            }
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
            // As in NuSMV, a file without specifications is whole.
            let needs_formula = !model_only && front_end.language() != Language::Smv;
            let missing = match (initial.is_empty(), formulas.is_empty() && needs_formula) {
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

        let fairness =
            if self.options.ignore_fairness { Fairness::default() } else { contents.fairness };
        let kripke = kripke_for(&*front_end, model, &initial, fairness, &formulas);

        // CTL's rules give a dead end a meaning, though a surprising one. LTL and CTL* need infinite paths,
        // which fair ones are.
        let checks_ltl = !model_only
            && kripke.fairness().is_empty()
            && formulas.iter().any(|it| matches!(it.logic(), Logic::Ltl | Logic::CtlStar));
        let severity = if checks_ltl { Severity::Error } else { Severity::Warning };
        self.report(Source::File, dead_ends(&*front_end, &kripke, severity));
        self.report(
            Source::File,
            Vec::from_iter(unfair_starts(&kripke, contents.first_constraint)),
        );
        if self.has_errors() {
            return None;
        }
        let (mut claims, mut specifications) = (Vec::new(), specifications.into_iter());
        for formula in formulas {
            let specification = specifications.next();
            match front_end.structure(&kripke, &formula, specification.as_ref()) {
                Ok(own) => claims.push(Claim::new(own, formula).stated_as(specification)),
                Err(error) => self.report(Source::File, vec![*error]),
            }
        }
        (!self.has_errors()).then_some((kripke, claims))
    }

    fn report(&mut self, source: Source, diagnostics: Vec<Diagnostic>) {
        for diagnostic in diagnostics {
            let (line, column) = diagnostic.position(self.text(source));
            self.problems.push(Problem { source, line, column, diagnostic, is_undecided: false });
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

    /// The model and its start state, which is the first of several; `None` if there are errors.
    pub fn model(&self) -> Option<(&Model, StateId)> {
        self.kripke.as_ref().map(|kripke| (&**kripke.model(), kripke.initial()[0]))
    }

    pub(crate) fn kripke(&self) -> Option<&Kripke> {
        self.kripke.as_ref()
    }

    /// The number of states and the number of edges; `None` if there are errors. An SMV model with
    /// too many edges to keep has only the first, and no [`Document::model`].
    pub fn size(&self) -> Option<(usize, Option<u64>)> {
        self.front_end.size().filter(|_| !self.has_errors())
    }

    /// One claim for each formula; none if there are errors.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }

    /// How many of the file's formulas have no claim because of a mistake. Each has a warning.
    pub fn unchecked_formulas(&self) -> usize {
        self.unchecked
    }

    /// The language that the file is in.
    pub fn language(&self) -> Language {
        self.front_end.language()
    }

    /// The file in `language`, with its comments; `None` if there are errors. Formulas stay as they
    /// are written: [`lab_file`](crate::lab_file) makes the file that Prolog reads.
    ///
    /// From SMV, the reachable states are written out, with the atoms of the formulas as labels.
    pub fn convert(&self, language: Language) -> Option<Conversion> {
        let kripke = self.kripke.as_ref()?;
        match (self.language(), language) {
            (_, Language::Smv) => {
                Some(Conversion::new(self.export(export::Format::Smv)?, Vec::new()))
            }
            (Language::Smv, _) => {
                let (text, losses) = flatten::arrows(kripke, &self.claims);
                if language == Language::Arrows {
                    return Some(Conversion::new(text, losses));
                }
                let options = Options { model_only: true, ..Options::default() };
                let converted = Self::read_with(text, options).convert(language)?;
                Some(Conversion::new(converted.text, [losses, converted.losses].concat()))
            }
            _ => Some(convert(&*self.front_end, kripke, &self.options.formulas, language)),
        }
    }

    /// As [`export::model`], with all initial states and constraints; `None` if there are errors.
    /// An SMV file in [`export::Format::Smv`] is its own text, with [`Options::formulas`] if given.
    pub fn export(&self, format: export::Format) -> Option<String> {
        let kripke = self.kripke.as_ref()?;
        if (self.language(), format) == (Language::Smv, export::Format::Smv) {
            let file = File::new(self.front_end.text()).with_formulas(&self.options.formulas);
            return Some(file.text().to_string());
        }
        let formulas: Vec<&Formula> = self.claims.iter().map(Claim::formula).collect();
        Some(export::structure(kripke, &formulas, format))
    }

    /// The file to hand in, as [`lab_file`] makes it, and a sentence on each thing that it cannot hold.
    ///
    /// # Errors
    /// [`Error::Unsupported`] if the document has errors, or a formula is outside the lab's fragment.
    pub fn hand_in(&self) -> Result<(String, Vec<String>), Error> {
        let unread = || Error::Unsupported("the file has a mistake".into());
        if self.language() != Language::Lab {
            let Conversion { text, losses, .. } = self.convert(Language::Lab).ok_or_else(unread)?;
            let options = Options { model_only: true, ..Options::default() };
            return Ok((Self::read_with(text, options).hand_in()?.0, losses));
        }
        let (model, start) = self.model().ok_or_else(unread)?;
        let formulas: Vec<Formula> =
            self.claims.iter().map(|claim| claim.formula().clone()).collect();
        Ok((lab_file(model, start, &formulas).map_err(Error::Unsupported)?, Vec::new()))
    }
}
