//! Names with dots and indices. `a.b` may be the `b` of an instance `a`, or be declared as one name,
//! and so may `a[0]`. The `a` of such a name is its *stem*, which can be passed to a module.

use super::declare::dotted;
use super::{Compiler, Instance, Meaning, Scope, Source};
use crate::ast::{Expr, Op};
use crate::print::plain;
use crate::{Result, error, error_with_hint};
use std::ops::Bound;
use unfold_syntax::{Diagnostic, Span, shown};
use unfold_system::relation::domain::Type;

impl Instance {
    /// Its names that go on from `stem` with `sign`, a dot or a bracket.
    fn continuing(&self, stem: &str, sign: char) -> impl Iterator<Item = &String> {
        let start = format!("{stem}{sign}");
        let later = self.compound.range::<str, _>((Bound::Included(&*start), Bound::Unbounded));
        later.take_while(move |name| name.starts_with(&start))
    }

    pub(super) fn has_stem(&self, stem: &str) -> bool {
        ['.', '['].into_iter().any(|sign| self.continuing(stem, sign).next().is_some())
    }
}

impl Compiler {
    /// What an instance calls `name`, if that is one of its names or stems.
    pub(super) fn member(
        &mut self,
        owner: Scope,
        name: &str,
        span: &Span,
    ) -> Option<Result<Meaning>> {
        let instance = &self.instances[owner];
        match instance.names.get(name) {
            Some(&binding) => Some(self.force(binding, span)),
            None => instance.has_stem(name).then(|| Ok(Meaning::Stem(owner, name.into()))),
        }
    }

    /// The instance that `path` leads to, and the rest of it as a name there, declared or not.
    pub(super) fn home(&mut self, path: &Expr, scope: Scope) -> Option<(Scope, String)> {
        let suffix = match &path.op {
            Op::Name(name) => return Some((scope, name.clone())),
            Op::Field(field) => format!(".{field}"),
            Op::Index => format!("[{}]", plain(&path.operands[1])),
            _ => return None,
        };
        let (owner, base) = self.home(&path.operands[0], scope)?;
        let container = match self.instances[owner].names.get(&base).copied() {
            _ if base == "self" => Some(Meaning::Instance(owner)),
            Some(binding) if !matches!(self.bindings[binding].source, Source::Variable(_)) => {
                self.force(binding, &path.span).ok()
            }
            _ => None,
        };
        Some(match (container, &path.op) {
            (Some(Meaning::Instance(instance)), Op::Field(field)) => (instance, field.clone()),
            (Some(Meaning::Stem(instance, stem)), _) => (instance, format!("{stem}{suffix}")),
            _ => (owner, base + &suffix),
        })
    }

    /// The number of the binding that `path` names as a whole.
    pub fn binding_of(&mut self, path: &Expr, scope: Scope) -> Option<usize> {
        let (owner, name) = self.home(path, scope)?;
        self.instances[owner].names.get(&name).copied()
    }

    pub(super) fn instance(&mut self, expr: &Expr, scope: Scope) -> Result<Scope> {
        match self.compile(expr, scope)? {
            Meaning::Instance(instance) => Ok(instance),
            other => no_instance(expr, &other),
        }
    }

    pub(super) fn field(&mut self, expr: &Expr, field: &str, scope: Scope) -> Result<Meaning> {
        let base = &expr.operands[0];
        let (owner, stem) = match self.compile(base, scope) {
            Ok(Meaning::Instance(instance)) => (instance, String::new()),
            Ok(Meaning::Stem(instance, stem)) => (instance, format!("{stem}.")),
            other => {
                let whole = self.declared_whole(expr, scope);
                return whole.unwrap_or_else(|| no_instance(base, &other?));
            }
        };
        let found = self.member(owner, &format!("{stem}{field}"), &expr.span);
        found.or_else(|| self.constant(&dotted(expr)?).map(Ok)).unwrap_or_else(|| {
            let span = expr.span.end.saturating_sub(field.len())..expr.span.end;
            let message = format!("{} has no {}.", shown(&plain(base)), shown(field));
            let names = self.instances[owner].names.keys();
            let fields = &mut names.filter_map(|name| name.strip_prefix(&stem));
            Err(self.with_guess(Diagnostic::error(span, message), field, fields, owner).into())
        })
    }

    /// `stem[index]`, where each element is declared by itself.
    pub(super) fn single_element(
        &mut self,
        expr: &Expr,
        (owner, stem): (Scope, &str),
        scope: Scope,
    ) -> Result<Meaning> {
        let (array, index) = (&expr.operands[0], &expr.operands[1]);
        let term = self.scalar_of(index, scope, Type::Integer)?;
        let Some(at) = self.terms.as_constant(term) else {
            let array = shown(&plain(array));
            let message = format!(
                "The elements of {array} are declared one by one, so an index must be a constant."
            );
            return error_with_hint(&index.span, message, "Choose among them with a `case`.");
        };
        let name = format!("{stem}[{at}]");
        if !matches!(index.op, Op::Number(_)) {
            let message =
                "NuSMV refuses this index: for what is declared one by one, it must be a number.";
            self.tolerate(&index.span, message);
        }
        self.member(owner, &name, &expr.span).unwrap_or_else(|| {
            let known = self.instances[owner].continuing(stem, '[').take(8).map(|name| shown(name));
            let known = Vec::from_iter(known).join(", ");
            let message = format!("{} has no element {at}.", shown(&plain(array)));
            match known.is_empty() {
                true => error(&index.span, message),
                false => error_with_hint(&index.span, message, format!("Declared are {known}.")),
            }
        })
    }

    /// `a[0]` or `a.b` as one name, where `a` means something else too.
    pub(super) fn declared_whole(&mut self, expr: &Expr, scope: Scope) -> Option<Result<Meaning>> {
        if let Some(constant) = dotted(expr).and_then(|name| self.constant(&name)) {
            return Some(Ok(constant));
        }
        let (owner, name) = self.home(expr, scope)?;
        self.member(owner, &name, &expr.span)
    }

    /// Whether NuSMV takes `path` for a variable: it follows parameters, and definitions only to an
    /// array of which `is_indexed` an element is wanted.
    pub fn names_variable(&mut self, path: &Expr, scope: Scope, is_indexed: bool) -> bool {
        match self.binding_of(path, scope).map(|binding| self.bindings[binding].source.clone()) {
            Some(Source::Parameter(argument, outer)) => {
                self.names_variable(&argument, outer, is_indexed)
            }
            Some(Source::Definition(value, own)) => {
                is_indexed && self.names_variable(&value, own, true)
            }
            Some(_) => true,
            None if path.op == Op::Index => self.names_variable(&path.operands[0], scope, true),
            None => matches!(path.op, Op::Name(_) | Op::Field(_)),
        }
    }
}

fn no_instance<T>(expr: &Expr, found: &Meaning) -> Result<T> {
    let (name, noun) = (shown(&plain(expr)), found.noun());
    error(&expr.span, format!("{name} is {noun}, not an instance of a module."))
}
