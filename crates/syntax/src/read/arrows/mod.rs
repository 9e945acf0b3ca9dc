//! The front end for the arrow notation: a model as people write it on a board.

mod fairness;
mod keywords;
mod lexeme;
mod mistakes;
mod model;
pub(crate) mod outline;
mod plain;
mod relation;
pub(crate) mod statement;
mod surprises;

use super::formula::{ParsedFormula, Vocabulary, read_formula_in, read_to_end};
use super::report::Report;
use super::token::Token;
use crate::Property;
use crate::decode::check_size;
use crate::name::{shown, unquote};
use crate::{
    Contents, Diagnostic, FrontEnd, Language, Missing, Parsed, Replaced, Severity, Span,
    WrittenConstraint, limits,
};
use outline::Outline;
use statement::{Body, Statement};
use std::borrow::Cow;
use std::sync::Arc;
use unfold_logic::{Constraint, Fairness, Formula, Model, StateId, quote_name};
use unfold_system::System;

/// A file in the arrow notation whose model has been read.
#[derive(Debug, Default)]
pub struct ArrowFile {
    text: String,
    /// Kept also if `report` has errors, since it tells which names the formulas may use.
    model: Arc<Model>,
    initial: Vec<StateId>,
    fairness: Fairness,
    /// Where each constraint is written.
    fair: Vec<Span>,
    checks: Vec<Statement>,
    /// What there is to say about all but the `check` lines.
    report: Report,
}

impl ArrowFile {
    /// `progress` is told the bytes read so far, about once a megabyte.
    pub fn read(text: String, progress: &mut dyn FnMut(usize)) -> Self {
        Self::read_with(text, false, progress)
    }

    /// [`ArrowFile::read`] without the fast path for plain lines, for tests to compare with.
    #[doc(hidden)]
    pub fn read_by_grammar(text: String) -> Self {
        Self::read_with(text, true, &mut |_| {})
    }

    fn read_with(text: String, grammar_only: bool, progress: &mut dyn FnMut(usize)) -> Self {
        let mut report = Report::default();
        if report.take(check_size(text.len())).is_none() {
            return Self { text, report, ..Self::default() };
        }
        let outline = Outline::read(&text, grammar_only, &mut report, progress);
        let model = Arc::new(model::resolve(&text, &outline));
        if !report.has_errors() {
            surprises::warn_of_stray_labels(&text, &outline, &model, &mut report);
            if model.state_count() == 0 {
                let error = Diagnostic::error(0..0, "The model has no states.");
                report.add(error.with_hint("Write an edge such as `idle -> busy`."));
            }
        }
        let mut seen = rustc_hash::FxHashSet::default();
        let initial = outline
            .initial_states()
            .into_iter()
            .filter_map(|span| model.state(&unquote(&text[span])));
        let initial = initial.filter(|&state| seen.insert(state)).collect();
        let Outline { fair, checks, .. } = outline;
        let spans = fair.iter().map(|statement| statement.span.start..statement.end()).collect();
        let file = Self { text, model, initial, fair: spans, checks, report, ..Self::default() };
        let mut report = file.report.clone();
        let fairness = file.constraints(&fair, &mut report);
        Self { fairness, report, ..file }
    }

    /// `None` if the model has an error.
    pub fn model(&self) -> Option<&Arc<Model>> {
        Some(&self.model).filter(|_| !self.report.has_errors())
    }

    /// A mistake in the model can hide an atom, so then none is called unknown.
    fn vocabulary(&self) -> Option<Vocabulary<'_>> {
        self.model().map(|model| Vocabulary::labels_and_states(model))
    }

    /// The formula of a `fair` or a `check` line, with what is to be said about it.
    fn formula(&self, statement: &Statement) -> Parsed<ParsedFormula> {
        let (Body::Fair(span) | Body::Check(span)) = &statement.body else {
            unreachable!("it has no formula")
        };
        let mut report = Report::default();
        if span.is_empty() {
            let keyword = Token::at(&self.text, statement.span.start);
            let error = Diagnostic::error(
                keyword.span(),
                format!("A formula is missing after {}.", keyword.shown(&self.text)),
            );
            report.add(error.with_hint(keywords::keyword_hint(keyword.text(&self.text))));
            return report.parsed(None);
        }
        let parsed =
            read_to_end(&self.text[..span.end], span.start, self.vocabulary(), &mut report);
        report.parsed(parsed)
    }
}

/// A label's states; or, unless a label has that name, the state that is so called.
fn states_where<'a>(model: &'a Model, atom: &str) -> Cow<'a, [StateId]> {
    match model.atom(atom) {
        Some(label) => model.labelled(label).into(),
        None => Vec::from_iter(model.state(atom)).into(),
    }
}

impl FrontEnd for ArrowFile {
    fn language(&self) -> Language {
        Language::Arrows
    }

    fn text(&self) -> &str {
        &self.text
    }

    fn system(&self) -> Option<System> {
        self.model().cloned().map(System::Listed)
    }

    /// As in a lab file, a mistake in a formula after the first is only a warning.
    fn contents(&self, replaced: Replaced) -> Contents {
        let mut report = self.report.clone();
        let mut contents = Contents {
            initial: if replaced.state { Vec::new() } else { self.initial.clone() },
            fairness: self.fairness.clone(),
            first_constraint: self.fair.first().cloned().unwrap_or_default(),
            ..Contents::default()
        };
        for (index, statement) in self.checks.iter().enumerate().filter(|_| !replaced.formulas) {
            if index == limits::FORMULAS {
                let message = format!("This file has too many formulas: the limit is {index}.");
                report.add(Diagnostic::error(statement.span.clone(), message));
                break;
            }
            let Parsed { value, diagnostics } = self.formula(statement);
            for diagnostic in diagnostics {
                report.add(match diagnostic.is_error() && index > 0 {
                    true => {
                        let message =
                            format!("{} This formula is not checked.", diagnostic.message);
                        Diagnostic { severity: Severity::Warning, message, ..diagnostic }
                    }
                    false => diagnostic,
                });
            }
            contents.unchecked += usize::from(value.is_none());
            contents.formulas.extend(value.map(|parsed| parsed.formula));
        }
        Contents { diagnostics: report.finish(), ..contents }
    }

    fn read_formula(&self, text: &str) -> Parsed<(Formula, Option<Property>)> {
        read_formula_in(text, self.vocabulary()).map(|formula| (formula, None))
    }

    fn written_constraints(&self) -> Option<Vec<WrittenConstraint>> {
        let written = |(constraint, span): (&Constraint, &Span)| WrittenConstraint {
            assumption: constraint.written().clone(),
            statement: span.clone(),
            alone: self.text[span.clone()].into(),
        };
        self.model().map(|_| self.fairness.iter().zip(&self.fair).map(written).collect())
    }

    fn states_where<'a>(&'a self, model: &'a Model, atom: &str) -> Cow<'a, [StateId]> {
        states_where(model, atom)
    }

    fn locate_dead_ends(
        &self,
        model: &Model,
        dead_ends: Vec<(StateId, Diagnostic)>,
    ) -> Vec<Diagnostic> {
        // A state that a slip has made needs that slip mended, not a self-loop.
        let slips = self.report.clone().finish();
        let mut located = surprises::locate_dead_ends(&self.text, model, dead_ends);
        located.retain_mut(|dead_end| {
            let Some(slip) = slips.iter().find(|slip| slip.span == dead_end.span) else {
                return true;
            };
            (dead_end.hint, dead_end.fix) = (slip.hint.clone(), slip.fix.clone());
            dead_end.is_error()
        });
        located
    }

    /// A model always has an initial state, so it is a formula that is missing.
    fn report_missing(&self, _: Missing) -> Option<Diagnostic> {
        let atom = Vocabulary::labels_and_states(&self.model).names().next().unwrap_or("p");
        let end = self.text.trim_end().len();
        Some(Diagnostic::error(end..end, "This file has no formula.").with_hint(format!(
            "Add a line such as {}.",
            shown(&format!("check EF {}", quote_name(atom)))
        )))
    }
}
