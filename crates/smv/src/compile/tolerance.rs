//! What has a clear meaning, and is read, although NuSMV refuses it. Each gets a warning, since a
//! file that is written here is often handed in for NuSMV.

use super::{Compiler, Findings, Meaning, Source, State};
use crate::ast::{Expr, Op};
use unfold_syntax::{Diagnostic, Span, shown};

/// NuSMV reserves these for its commands and its arrays of words.
const RESERVED: [&str; 9] = [
    "ITYPE",
    "SIMPWFF",
    "NEXTWFF",
    "CTLWFF",
    "LTLWFF",
    "COMPWFF",
    "COMPID",
    "CONSTARRAY",
    "typeof",
];

#[derive(Debug, Default)]
pub struct Tolerated {
    pub warnings: Findings,
    /// Constant indices out of range. One that is evaluated is an error, so these wait for that.
    pub indices: Findings,
}

impl Compiler {
    /// Whether a span of what is being compiled is one in the text that is being read.
    fn is_in_text(&self) -> bool {
        !self.is_outside || self.compiling.is_empty()
    }

    pub fn tolerate(&mut self, span: &Span, message: impl Into<String>) {
        if self.is_in_text() {
            self.tolerated.warnings.add(Diagnostic::warning(span.clone(), message));
        }
    }

    /// `problem` is a clause on the index at `span`.
    pub(super) fn tolerate_index(&mut self, span: &Span, problem: String) {
        if self.is_in_text() {
            let message =
                format!("{problem}. NuSMV refuses that, even where it is never evaluated.");
            let hint = "A guard does not help with a constant index. Keep it in range, perhaps with `mod`.";
            self.tolerated.indices.add(Diagnostic::warning(span.clone(), message).with_hint(hint));
        }
    }

    /// The value of the innermost definition that is being compiled.
    pub(super) fn definition(&self) -> Option<&Expr> {
        self.compiling.iter().rev().find_map(|&binding| match &self.bindings[binding].source {
            Source::Definition(value, _) => Some(&**value),
            _ => None,
        })
    }

    pub(super) fn check_reserved(&mut self, name: &str, span: &Span) {
        if RESERVED.contains(&name) {
            self.tolerate(span, format!("NuSMV refuses {} as a name.", shown(name)));
        }
    }

    /// For the name of a declaration or a definition.
    pub(super) fn check_declared_name(&mut self, name: &Expr) {
        let mut part = name;
        while let Some(base) = part.operands.first() {
            if let Some(index) = part.operands.get(1).filter(|it| !matches!(it.op, Op::Number(_))) {
                let message =
                    "NuSMV refuses this index: in a name that is declared, it must be a number.";
                self.tolerate(&index.span, message);
            }
            part = base;
        }
        if part.op == Op::Name("self".into()) {
            self.tolerate(&part.span, "NuSMV refuses `self` in a name that is declared.");
        }
    }

    /// For all names, once they have their meanings.
    pub(super) fn check_bindings(&mut self) {
        for scope in 0..self.instances.len() {
            for at in 0..self.instances[scope].names.len() {
                let (name, &binding) =
                    self.instances[scope].names.get_index(at).expect("it is within the length");
                if let Some(message) = self.objection(&name.clone(), binding) {
                    self.tolerate(&self.bindings[binding].span.clone(), message);
                }
            }
        }
    }

    fn objection(&mut self, name: &str, number: usize) -> Option<String> {
        let binding = &self.bindings[number];
        let is_constant = self.is_constant(name) || name == "main" && !self.processes.is_empty();
        let clashes = match binding.source {
            Source::Parameter(..) | Source::Given(_) => false,
            Source::Instance(_, inner) if !self.is_process(inner) => binding.follows_constant,
            _ => is_constant,
        };
        if clashes {
            return Some(format!(
                "{} is also a constant of an enumeration, and NuSMV refuses nearly every file in which a name is both.",
                shown(name)
            ));
        }
        if let Some((array, index)) = name.strip_suffix(']').and_then(|it| it.rsplit_once('['))
            && let Some(&array) = self.instances[binding.scope].names.get(array)
            && let State::Done(Ok(Meaning::Array(low, elements))) = &self.bindings[array].state
            && index.parse().is_ok_and(|at| (*low..low + elements.len() as i64).contains(&at))
        {
            return Some(declared_twice(name));
        }
        let (Source::Definition(..), State::Done(Ok(meaning))) = (&binding.source, &binding.state)
        else {
            return None;
        };
        match self.as_value(meaning.clone()) {
            Meaning::Typed(_) | Meaning::Wide(..) | Meaning::Array(..) => None,
            other => Some(format!(
                "{} stands for {}, and NuSMV refuses that in a definition.",
                shown(name),
                other.noun()
            )),
        }
    }
}

pub(super) fn declared_twice(name: &str) -> String {
    format!("{} is declared elsewhere too, and NuSMV refuses that.", shown(name))
}
