//! The front end for lab files: two tables, a start state, formulas.

use super::model::resolve;
use super::prolog::Misread;
use super::report::Report;
use super::rest::Rest;
use super::tables::{Options, Tables};
use super::{Parsed, dead_ends, read_formula};
use crate::decode::check_size;
use crate::edit::{Change, plan};
use crate::name::unquote;
use crate::{
    Contents, Diagnostic, Edit, File, Fix, FrontEnd, Index, Language, Missing, Property, Replaced,
};
use std::sync::Arc;
use unfold_logic::{Formula, Model, StateId, quote_name};
use unfold_system::System;

/// A lab file whose two tables have been read.
#[derive(Debug, Default)]
pub struct LabFile {
    text: String,
    /// Kept also if `report` has errors, since it tells which names the rest of the file may use.
    model: Option<Arc<Model>>,
    /// Where the tables end, if reading got that far.
    end: Option<usize>,
    /// Whether the tables' brackets and commas are right.
    is_well_formed: bool,
    /// What there is to say about the tables. Reading the rest goes on from copies of these.
    report: Report,
    misread: Misread,
}

impl LabFile {
    /// `progress` is told the bytes read so far, about once a megabyte.
    pub fn read(text: String, progress: &mut dyn FnMut(usize)) -> Self {
        Self::read_with(text, Options::default(), progress)
    }

    /// [`LabFile::read`] without the fast path for plain rows, for tests to compare with.
    #[doc(hidden)]
    pub fn read_by_grammar(text: String) -> Self {
        Self::read_with(text, Options { grammar_only: true, skim: false }, &mut |_| {})
    }

    fn read_with(text: String, options: Options, progress: &mut dyn FnMut(usize)) -> Self {
        let mut file = Self { text, ..Self::default() };
        let Self { text, model, end, is_well_formed, report, misread } = &mut file;
        if report.take(check_size(text.len())).is_some() {
            let tables = Tables::read(text, options, report, progress);
            *is_well_formed = !report.has_errors();
            *model = tables.reliable.then(|| resolve(text, &tables, report, misread).into());
            *end = tables.end;
        }
        file
    }

    /// `None` if the tables have an error.
    pub fn model(&self) -> Option<&Arc<Model>> {
        self.model.as_ref().filter(|_| !self.report.has_errors())
    }
}

impl FrontEnd for LabFile {
    fn language(&self) -> Language {
        Language::Lab
    }

    fn text(&self) -> &str {
        &self.text
    }

    fn system(&self) -> Option<System> {
        self.model().cloned().map(System::Listed)
    }

    fn contents(&self, replaced: Replaced) -> Contents {
        let (mut report, mut misread) = (self.report.clone(), self.misread.clone());
        let mut contents = Contents::default();
        if let Some(at) = self.end.filter(|_| replaced != Replaced::ALL) {
            let is_sound = !report.has_errors();
            let mut rest = Rest {
                text: &self.text,
                at,
                model: self.model.as_deref(),
                is_sound,
                report: &mut report,
                misread: &mut misread,
            };
            contents.initial.extend(rest.start(replaced.state).filter(|_| is_sound));
            if !replaced.formulas {
                (contents.formulas, contents.unchecked) = rest.formulas();
            }
        }
        misread.warn(&self.text, &mut report);
        let mut diagnostics = report.finish();
        for diagnostic in
            diagnostics.iter_mut().filter(|diagnostic| Some(diagnostic.span.start) >= self.end)
        {
            if diagnostic.fix.is_none() && !diagnostic.is_error() {
                diagnostic.fix = self.repair_in_model(&self.text[diagnostic.span.clone()]);
            }
        }
        Contents { diagnostics, ..contents }
    }

    fn index(&self) -> Index {
        Index::after_tables(&self.text, self.end.filter(|_| self.is_well_formed))
    }

    fn read_formula(&self, text: &str) -> Parsed<(Formula, Option<Property>)> {
        read_formula(text, self.model().map(Arc::as_ref)).map(|formula| (formula, None))
    }

    /// A state's name is no atom here, as it is none for Prolog, but it can be made that state's label.
    fn repair_in_model(&self, spelling: &str) -> Option<Fix> {
        let (model, name) = (self.model()?, unquote(spelling).into_owned());
        model.state(&name).filter(|_| model.atom(&name).is_none())?;
        let label = format!("Add the label {}", quote_name(&name));
        let change = Change::SetAtom { state: name.clone(), atom: name, on: true };
        Some(Fix { label, edits: plan(&self.text, &change).ok()? })
    }

    fn locate_dead_ends(
        &self,
        model: &Model,
        dead_ends: Vec<(StateId, Diagnostic)>,
    ) -> Vec<Diagnostic> {
        dead_ends::locate(&self.text, model, dead_ends)
    }

    fn report_missing(&self, missing: Missing) -> Option<Diagnostic> {
        let model = self.model()?;
        let state = quote_name(model.states().next().map_or("s0", |state| model.name(state)));
        let atom = quote_name(model.atoms().next().map_or("p", |atom| model.atom_name(atom)));
        let (what, example) = match missing {
            Missing::State if !self.index().formulas.is_empty() => {
                let written = File::new(&*self.text).with_state(&state);
                let (edit, at) = (Edit::between(&self.text, written.text()), self.end.unwrap_or(0));
                return Some(
                    Diagnostic::error(at..at, "This file has no start state.")
                        .with_hint(format!("It follows the two tables, such as `{state}.`"))
                        .with_fix(format!("Start at {state}"), vec![edit]),
                );
            }
            Missing::State => ("no start state", format!("`{state}.`")),
            Missing::Formula => ("no formula", format!("`ef({atom}).`")),
            Missing::Both => {
                ("no start state and no formula", format!("`{state}.` and then `ef({atom}).`"))
            }
        };
        let end = self.text.trim_end().len();
        Some(
            Diagnostic::error(end..end, format!("This file has {what}."))
                .with_hint(format!("Add what is missing at the end, such as {example}")),
        )
    }
}
