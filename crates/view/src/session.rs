//! The worker's model, and the verdicts that it has reached on it.

use crate::Outcome;
use serde::{Deserialize, Serialize};
use std::{rc::Rc, sync::Arc};
use unfold::{Claim, Verdict};
use unfold_ctl::Labelling;
use unfold_draw::graph::Start;
use unfold_syntax::{
    Diagnostic, Formula, Model, Parts, Reading, StateId, read_formula, read_model, read_state,
};

/// How many verdicts are kept, with their labels.
const KEPT: usize = 24;

/// A formula at a start state, both as the user typed them.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Subject {
    /// If it is empty, the first state.
    pub state: String,
    pub formula: String,
}

#[derive(Default)]
pub struct Session {
    text: String,
    model: Option<Arc<Model>>,
    diagnostics: Vec<Diagnostic>,
    /// The most recently used last.
    verdicts: Vec<(Subject, Outcome<Rc<Verdict>>)>,
    /// The latest start state of a graph.
    reach: Option<Start>,
    /// The latest timeline.
    pub(crate) study: Option<Rc<crate::ltl::Study>>,
    /// Told the fraction done of long work.
    pub progress: Option<Box<dyn Fn(f32)>>,
}

fn value<T>(reading: Reading<T>) -> Outcome<T> {
    let error = reading.diagnostics.into_iter().find(Diagnostic::is_error);
    reading.value.ok_or_else(|| {
        crate::problem::sentence(&error.map(|error| error.message).unwrap_or_default())
    })
}

impl Session {
    pub fn with_model(text: &str) -> Self {
        let mut session = Self::default();
        session.load(text.into());
        session
    }

    pub fn load(&mut self, text: String) {
        self.begin(text);
        let reading = read_model(&self.text, &mut |bytes| self.report_read(bytes));
        (self.model, self.diagnostics) = (reading.value.map(Arc::new), reading.diagnostics);
    }

    /// Splits a whole lab file, and loads its model on the way.
    pub fn open(&mut self, file: String) -> Parts {
        self.begin(file);
        let (parts, reading) = Parts::read(&self.text, &mut |bytes| self.report_read(bytes));
        (self.model, self.diagnostics) = (reading.value.map(Arc::new), reading.diagnostics);
        self.text.truncate(parts.model.len());
        parts
    }

    /// The old model goes first: two large ones may not fit.
    fn begin(&mut self, text: String) {
        *self = Self { text, progress: self.progress.take(), ..Self::default() };
    }

    fn report_read(&self, bytes: usize) {
        self.report(bytes as f32 / self.text.len() as f32);
    }

    fn report(&self, fraction: f32) {
        if let Some(progress) = &self.progress {
            progress(fraction);
        }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    pub fn model(&self) -> Outcome<Arc<Model>> {
        self.model.clone().ok_or_else(|| {
            if self.text.trim().is_empty() {
                "There is no model yet."
            } else {
                "The model has a mistake."
            }
            .into()
        })
    }

    pub fn start(&self, state: &str) -> Outcome<StateId> {
        let model = self.model()?;
        if state.trim().is_empty() {
            return model.states().next().ok_or_else(|| "The model has no states yet.".into());
        }
        value(read_state(state, &model))
    }

    /// The start state with all that it reaches.
    pub(crate) fn reach(&mut self, state: &str) -> Outcome<&Start> {
        let (model, state) = (self.model()?, self.start(state)?);
        self.reach.take_if(|known| known.state != state);
        Ok(self.reach.get_or_insert_with(|| Start::new(&model, state)))
    }

    /// Works without a model too.
    pub fn formula(&self, text: &str) -> Outcome<Formula> {
        value(read_formula(text, self.model.as_deref()))
    }

    pub fn verdict(&mut self, subject: &Subject) -> Outcome<Rc<Verdict>> {
        let verdict = match self.verdicts.iter().position(|(known, _)| known == subject) {
            Some(index) => self.verdicts.remove(index).1,
            None => self.check(subject),
        };
        // Large models keep fewer: each verdict can hold several numbers a state.
        let kept = if self.text.len() > 16 << 20 { 4 } else { KEPT };
        self.verdicts.drain(..self.verdicts.len().saturating_sub(kept - 1));
        self.verdicts.push((subject.clone(), verdict.clone()));
        verdict
    }

    fn check(&self, subject: &Subject) -> Outcome<Rc<Verdict>> {
        let claim =
            Claim::new(self.model()?, self.start(&subject.state)?, self.formula(&subject.formula)?);
        let mut shown = 0.0;
        let verdict = claim.check_with(&mut |fraction| {
            if fraction > shown + 0.02 && self.text.len() > 1 << 20 {
                shown = fraction;
                self.report(fraction);
            }
        });
        verdict.map(Rc::new).map_err(crate::problem::told)
    }

    /// The labels of a CTL formula, and the start state.
    pub fn labelling(&mut self, subject: &Subject) -> Outcome<(Arc<Labelling>, StateId)> {
        let verdict = self.verdict(subject)?;
        let labelling = verdict.labelling().ok_or("This is for CTL formulas.")?;
        Ok((Arc::clone(labelling), verdict.claim().state()))
    }
}
