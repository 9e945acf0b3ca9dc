//! The names that come with processes: `running`, `_process_selector_` and its constants.

use super::{Compiler, Findings, Instance, Meaning, Scope, Source};
use crate::ast::Role;
use unfold_syntax::Diagnostic;
use unfold_system::relation::domain::{Domain, FIRST_SYMBOL, Type, Value};
use unfold_system::relation::term::{Arithmetic, SiteKind, Term, TermId};

/// NuSMV's input that says which process runs. It is a name of `main`.
const SELECTOR: &str = "_process_selector_";

impl Compiler {
    pub(super) fn declare_processes(&mut self, findings: &mut Findings) {
        let Some(last) = self.processes.len().checked_sub(1) else { return };
        let domain = Domain::range(Type::Integer, 0, last as Value);
        let selector = self.add_variable("running".into(), 0..0, Role::Input, domain);
        for scope in 0..self.instances.len() {
            let Instance { path, process, names, .. } = &self.instances[scope];
            if scope > 0 && *path != self.processes[*process] {
                continue;
            } else if let Some(&own) = names.get("running") {
                let message = "With processes, `running` says whose turn it is.";
                let error = Diagnostic::error(self.bindings[own].span.clone(), message);
                findings.add(error.with_hint("Choose another name."));
                continue;
            }
            let number = self.terms.constant(*process as Value);
            let is_running = self.add(Term::Binary(Arithmetic::Equal, selector, number));
            let source = Source::Given(Meaning::scalar(is_running, Type::Boolean));
            findings.take(self.bind(scope, "running".into(), &(0..0), source));
        }
    }

    /// `_process_selector_`, or its constant `main`. The others are the names of instances.
    pub(super) fn process_name(&mut self, name: &str, scope: Scope) -> Option<Meaning> {
        let last = self.processes.len().checked_sub(1)? as Value;
        let term = match name {
            "main" => self.process_constant(name),
            SELECTOR if scope == 0 => {
                let names = self.processes.clone();
                let constants = names.iter().map(|name| self.process_constant(name)).collect();
                let site = self.site(&(0..0), SiteKind::Index(0, last));
                let selector = self.terms.read(0, true);
                self.add(Term::Select(site, selector, constants))
            }
            _ => return None,
        };
        Some(Meaning::scalar(term, Type::Symbolic))
    }

    pub fn is_process(&self, scope: Scope) -> bool {
        let Instance { path, process, .. } = &self.instances[scope];
        self.processes.get(*process) == Some(path)
    }

    fn process_constant(&mut self, name: &str) -> TermId {
        self.terms.constant(FIRST_SYMBOL + self.symbols.insert_full(name.into()).0 as Value)
    }

    /// Where a value is needed, an instance stands for the constant with its name, if there is one.
    pub(super) fn as_value(&mut self, meaning: Meaning) -> Meaning {
        let Meaning::Instance(scope) = meaning else { return meaning };
        let path = self.instances[scope].path.clone();
        // NuSMV has no constant with an index.
        match self.is_process(scope) && !path.contains('[') {
            true => Meaning::scalar(self.process_constant(&path), Type::Symbolic),
            false => self.constant(&path).unwrap_or(meaning),
        }
    }
}
