//! Reading a lab file into claims, or into the problems that stand in their way.

use crate::{Claim, Diagnostic, Formula, Logic, Model, Severity, StateId};
use std::sync::Arc;
use unfold_syntax::{Replaced, dead_ends, decode, read_file_with, read_formula, read_state};

/// What to use in place of a file's own start state and formulas.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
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
    pub source: Source,
    /// Counted from 1.
    pub line: usize,
    /// Counted from 1, in characters.
    pub column: usize,
    pub diagnostic: Diagnostic,
}

/// A lab file, read. Reading never fails: what is wrong is in [`Document::problems`].
#[derive(Debug)]
pub struct Document {
    text: String,
    options: Options,
    model: Option<(Arc<Model>, StateId)>,
    claims: Vec<Claim>,
    problems: Vec<Problem>,
}

impl Document {
    pub fn read(text: &str) -> Self {
        Self::read_with(text, Options::default())
    }

    /// Reads text, or a file's bytes in UTF-8, UTF-16 or Windows-1252.
    pub fn read_with(bytes: impl Into<Vec<u8>>, options: Options) -> Self {
        let mut document = Self {
            text: String::new(),
            options,
            model: None,
            claims: Vec::new(),
            problems: Vec::new(),
        };
        match decode(bytes.into()) {
            Ok(text) => {
                document.text = text;
                document.parse();
            }
            Err(diagnostic) => document.report(Source::File, vec![diagnostic]),
        }
        document
    }

    fn parse(&mut self) {
        let options = self.options.clone();
        let replaced =
            Replaced { state: options.state.is_some(), formulas: !options.formulas.is_empty() };
        let file = read_file_with(&self.text, replaced, &mut |_| {});
        self.report(Source::File, file.diagnostics);
        let mut formulas: Vec<Formula> =
            file.formulas.into_iter().map(|(_, formula)| formula).collect();
        for (index, text) in options.formulas.iter().enumerate() {
            let reading = read_formula(text, file.model.as_ref());
            self.report(Source::Formula(index), reading.diagnostics);
            formulas.extend(reading.value);
        }
        let Some(model) = file.model else { return };
        let mut start = file.start;
        if let Some(name) = &options.state {
            let reading = read_state(name, &model);
            self.report(Source::State, reading.diagnostics);
            start = reading.value;
        }
        if self.has_errors() {
            return;
        }
        let start = start.or(model.states().next().filter(|_| options.model_only));
        let Some(start) = start.filter(|_| options.model_only || !formulas.is_empty()) else {
            return self.report_missing(&model, start.is_none(), formulas.is_empty());
        };
        let is_ltl = formulas.iter().any(|formula| formula.logic() == Logic::Ltl);
        let severity =
            if is_ltl && !options.model_only { Severity::Error } else { Severity::Warning };
        self.report(Source::File, dead_ends(&self.text, &model, start, severity));
        if !self.has_errors() {
            let model = Arc::new(model);
            self.claims = formulas
                .into_iter()
                .map(|formula| Claim::new(Arc::clone(&model), start, formula))
                .collect();
            self.model = Some((model, start));
        }
    }

    fn report_missing(&mut self, model: &Model, state: bool, formula: bool) {
        let first = model
            .states()
            .next()
            .map_or("s0".into(), |state| unfold_syntax::quote_name(model.name(state)));
        let atom = model
            .atoms()
            .next()
            .map_or("p".into(), |atom| unfold_syntax::quote_name(model.atom_name(atom)));
        let (what, example) = match (state, formula && !self.options.model_only) {
            (true, true) => {
                ("no start state and no formula", format!("`{first}.` and then `ef({atom}).`"))
            }
            (true, false) => ("no start state", format!("`{first}.`")),
            _ => ("no formula", format!("`ef({atom}).`")),
        };
        let end = self.text.trim_end().len();
        let diagnostic = Diagnostic::error(end..end, format!("This file has {what}."))
            .with_hint(format!("Add what is missing at the end, such as {example}"));
        self.report(Source::File, vec![diagnostic]);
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
            Source::File => &self.text,
            Source::State => self.options.state.as_deref().unwrap_or_default(),
            Source::Formula(index) => self.options.formulas.get(index).map_or("", String::as_str),
        }
    }

    pub fn problems(&self) -> &[Problem] {
        &self.problems
    }

    pub fn has_errors(&self) -> bool {
        self.problems.iter().any(|problem| problem.diagnostic.is_error())
    }

    /// The model and its start state; `None` if there are errors.
    pub fn model(&self) -> Option<(&Model, StateId)> {
        self.model.as_ref().map(|(model, start)| (&**model, *start))
    }

    /// One claim for each formula; none if there are errors.
    pub fn claims(&self) -> &[Claim] {
        &self.claims
    }
}
