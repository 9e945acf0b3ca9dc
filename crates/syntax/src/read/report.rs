//! Collecting diagnostics, up to a cap.

use crate::{Diagnostic, Severity, limits};

/// What was read, and what is to be said about it.
#[derive(Clone, Debug)]
pub struct Parsed<T> {
    /// `None` exactly when one of the diagnostics is an error.
    pub value: Option<T>,
    /// In order of position.
    pub diagnostics: Vec<Diagnostic>,
}

impl<T> Parsed<T> {
    pub fn map<U>(self, change: impl FnOnce(T) -> U) -> Parsed<U> {
        Parsed { value: self.value.map(change), diagnostics: self.diagnostics }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    diagnostics: Vec<Diagnostic>,
    errors: usize,
    warnings: usize,
}

impl Report {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        let (count, kind) = match diagnostic.severity {
            Severity::Error => (&mut self.errors, "errors"),
            Severity::Warning => (&mut self.warnings, "warnings"),
        };
        *count += 1;
        if *count < limits::DIAGNOSTICS {
            self.diagnostics.push(diagnostic);
        } else if *count == limits::DIAGNOSTICS {
            let message = format!("{} Any further {kind} are left out.", diagnostic.message);
            self.diagnostics.push(Diagnostic { message, ..diagnostic });
        }
    }

    pub fn has_errors(&self) -> bool {
        self.errors > 0
    }

    /// Whether further errors are dropped, so that it is no use looking for them.
    pub fn is_full(&self) -> bool {
        self.errors >= limits::DIAGNOSTICS
    }

    pub fn wants_warnings(&self) -> bool {
        self.warnings < limits::DIAGNOSTICS
    }

    pub fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics
    }

    /// The value, or else the error in its place.
    pub fn take<T>(&mut self, result: Result<T, Diagnostic>) -> Option<T> {
        result.map_err(|error| self.add(error)).ok()
    }

    /// `value`, unless an error has been reported.
    pub fn parsed<T>(self, value: Option<T>) -> Parsed<T> {
        Parsed { value: value.filter(|_| !self.has_errors()), diagnostics: self.finish() }
    }
}
