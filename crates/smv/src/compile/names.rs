//! What a name stands for in an instance, and what a name that stands for nothing was meant to be.

use super::declare::dotted;
use super::{Compiler, Instance, Meaning, Scope, State, Typed};
use crate::ast::{Expr, Item, Op};
use crate::print::plain;
use crate::{Result, error, error_with_hint};
use unfold_syntax::{Diagnostic, Span, nearest, shown};
use unfold_system::relation::domain::{FIRST_SYMBOL, Type, Value};
use unfold_system::relation::term::Term;

impl Instance {
    /// One of its names, as `main` knows it.
    pub(super) fn qualified(&self, name: &str) -> String {
        if self.path.is_empty() { name.into() } else { format!("{}.{name}", self.path) }
    }

    /// Whether it declares `name`, or `name[0]` and the like.
    fn declares(&self, name: &str) -> bool {
        let is_base = |known: &String| {
            known.strip_prefix(name).is_some_and(|rest| rest.starts_with(['[', '.']))
        };
        self.names.contains_key(name) || self.names.keys().any(is_base)
    }
}

impl Compiler {
    /// A name that is written in `scope`, as `main` knows it.
    pub fn qualified(&self, name: &str, scope: Scope) -> String {
        let instance = &self.instances[scope];
        match name {
            _ if scope == 0 => name.into(),
            "self" => instance.path.clone(),
            _ if self.symbols.contains(name) || !instance.declares(name) => name.into(),
            _ => instance.qualified(name),
        }
    }

    /// All that `main` can name, by dotted paths.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let own = self
            .bindings
            .iter()
            .filter(|binding| !binding.is_parameter)
            .map(|binding| binding.name.as_str());
        own.chain(self.symbols.iter().map(String::as_str))
    }

    /// The meaning of a binding that is used at `span`.
    pub(super) fn force(&mut self, binding: usize, span: &Span) -> Result<Meaning> {
        let state = std::mem::replace(&mut self.bindings[binding].state, State::Compiling);
        self.compiling.push(binding);
        let result = match state {
            State::Done(result) => result,
            State::Compiling => {
                self.compiling.pop();
                return self.circular(binding, span);
            }
            State::Expression(expr, scope) => {
                self.compile(&expr, scope).map(|meaning| self.shared(meaning))
            }
            State::Variable(item) => {
                let Item::Declaration(declaration) = &*item else {
                    unreachable!("it declares one")
                };
                let (name, scope) =
                    (self.bindings[binding].name.clone(), self.bindings[binding].scope);
                self.add_variables(name, declaration, scope)
            }
        };
        self.compiling.pop();
        self.bindings[binding].state = State::Done(result.clone());
        match result {
            Err(inner) if self.is_outside && self.compiling.is_empty() => error_with_hint(
                span,
                "This is defined by an expression with a mistake.",
                inner.message,
            ),
            result => result,
        }
    }

    fn shared(&mut self, meaning: Meaning) -> Meaning {
        match meaning {
            Meaning::Typed(Typed { term, of, is_set: false }) => {
                Meaning::scalar(self.add(Term::Shared(term)), of)
            }
            other => other,
        }
    }

    fn circular<T>(&self, binding: usize, span: &Span) -> Result<T> {
        let cycle = self.compiling.iter().skip_while(|&&it| it != binding).chain([&binding]);
        let names = Vec::from_iter(cycle.map(|&binding| self.bindings[binding].name.as_str()));
        error_with_hint(
            span,
            format!(
                "{} is defined in terms of itself: {}.",
                shown(names[0]),
                shown(&names.join(" → "))
            ),
            "A definition is only an abbreviation. What depends on its own earlier value is a variable, with `next`.",
        )
    }

    fn ambiguous<T>(&self, name: &str, span: &Span) -> Result<T> {
        let message = format!(
            "{} is both a name in this module and a constant of an enumeration.",
            shown(name)
        );
        error_with_hint(span, message, "Rename one of them.")
    }

    fn symbol(&mut self, name: &str) -> Option<Meaning> {
        let value = FIRST_SYMBOL + self.symbols.get_index_of(name)? as Value;
        Some(Meaning::scalar(self.terms.constant(value), Type::Symbolic))
    }

    pub(super) fn name(&mut self, name: &str, span: &Span, scope: Scope) -> Result<Meaning> {
        match (self.instances[scope].names.get(name).copied(), self.symbol(name)) {
            _ if name == "self" => Ok(Meaning::Instance(scope)),
            (Some(binding), None) => self.force(binding, span),
            (None, Some(symbol)) => Ok(symbol),
            (Some(_), Some(_)) => self.ambiguous(name, span),
            (None, None) => Err(self.unknown(name, span, scope).into()),
        }
    }

    pub(super) fn instance(&mut self, expr: &Expr, scope: Scope) -> Result<Scope> {
        match self.compile(expr, scope)? {
            Meaning::Instance(instance) => Ok(instance),
            other => {
                let name = shown(&plain(expr));
                error(
                    &expr.span,
                    format!("{name} is {}, not an instance of a module.", other.noun()),
                )
            }
        }
    }

    pub(super) fn field(&mut self, expr: &Expr, name: &str, scope: Scope) -> Result<Meaning> {
        let instance = match self.instance(&expr.operands[0], scope) {
            Ok(instance) => instance,
            Err(error) => return self.declared_whole(expr, scope).unwrap_or(Err(error)),
        };
        let names = &self.instances[instance].names;
        if let Some(&binding) = names.get(name) {
            return self.force(binding, &expr.span);
        }
        let span = expr.span.end.saturating_sub(name.len())..expr.span.end;
        let message = format!("{} has no {}.", shown(&plain(&expr.operands[0])), shown(name));
        let error = Diagnostic::error(span, message);
        Err(self.with_guess(error, name, &mut names.keys().map(String::as_str), instance).into())
    }

    /// `bit[0]` and `a.b` may each be declared as one name.
    pub(super) fn declared_whole(&mut self, expr: &Expr, scope: Scope) -> Option<Result<Meaning>> {
        if let Some(symbol) = dotted(expr).and_then(|name| self.symbol(&name)) {
            return Some(Ok(symbol));
        }
        let (mut name, mut base) = (String::new(), expr);
        while base.op == Op::Index {
            let index = self.scalar_of(&base.operands[1], scope, Type::Integer).ok()?;
            name = format!("[{}]{name}", self.terms.as_constant(index)?);
            base = &base.operands[0];
        }
        let (instance, own) =
            match (&base.op, self.instances[scope].names.contains_key(&plain(base))) {
                (Op::Field(field), false) if !name.is_empty() => {
                    (self.instance(&base.operands[0], scope).ok()?, field.clone())
                }
                _ => (scope, plain(base)),
            };
        let binding = *self.instances[instance].names.get(&(own + &name))?;
        Some(self.force(binding, &expr.span))
    }

    fn unknown(&self, name: &str, span: &Span, scope: Scope) -> Diagnostic {
        let error = Diagnostic::error(span.clone(), format!("{} is not declared.", shown(name)));
        let upper = name.to_ascii_uppercase();
        let is_letters = name.len() > 1 && name.chars().all(|c| "AEXFG".contains(c));
        let elsewhere = self.instances.iter().find(|instance| instance.names.contains_key(name));
        match elsewhere {
            _ if upper == "TRUE" || upper == "FALSE" => error
                .with_hint(format!("SMV writes `{upper}` in capitals."))
                .with_replacement(&upper),
            _ if name == "running" => {
                error.with_hint("Only an instance that is declared with `process` has it.")
            }
            _ if is_letters => error.with_hint("Temporal operators stand apart, as in `G F p`."),
            Some(other) if scope == 0 => {
                error.with_hint(format!("Did you mean {}?", shown(&other.qualified(name))))
            }
            Some(_) => error.with_hint("A module sees only its own names. Pass it as a parameter."),
            None => {
                let own = self.instances[scope].names.keys().chain(&self.symbols);
                self.with_guess(error, name, &mut own.map(String::as_str), scope)
            }
        }
    }

    fn with_guess(
        &self,
        error: Diagnostic,
        name: &str,
        candidates: &mut dyn Iterator<Item = &str>,
        scope: Scope,
    ) -> Diagnostic {
        let is_known = |part: &str| {
            part.bytes().all(|byte| byte.is_ascii_digit())
                || self.instances[scope].names.contains_key(part)
                || self.symbols.contains(part)
                || part == "TRUE"
                || part == "FALSE"
        };
        let mut minus_signs = name.match_indices('-').map(|(at, _)| (&name[..at], &name[at + 1..]));
        if let Some((left, right)) = minus_signs.find(|(left, _)| is_known(left)) {
            let apart = match right {
                _ if right.is_empty() || right.starts_with('-') => format!("{left} -{right}"),
                _ if is_known(right) => format!("{left} - {right}"),
                _ => String::new(),
            };
            if !apart.is_empty() {
                let hint = "A name may contain `-`, so this is read as one name. Put a space before the `-`.";
                return error.with_hint(hint).with_replacement(&apart);
            }
        }
        match nearest(name, candidates) {
            Some(meant) => {
                error.with_hint(format!("Did you mean {}?", shown(meant))).with_replacement(meant)
            }
            None => error,
        }
    }
}
