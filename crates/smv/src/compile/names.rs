//! What a name stands for in an instance, and what a name that stands for nothing was meant to be.

use super::{Compiler, Instance, Meaning, Scope, Source, State, Typed};
use crate::ast::Item;
use crate::parse::operators_apart;
use crate::{Result, error_with_hint};
use unfold_syntax::{Diagnostic, Span, nearest, shown};
use unfold_system::relation::domain::{FIRST_SYMBOL, Type, Value};
use unfold_system::relation::term::Term;

impl Instance {
    /// One of its names, as `main` knows it.
    pub(super) fn qualified(&self, name: &str) -> String {
        if self.path.is_empty() { name.into() } else { format!("{}.{name}", self.path) }
    }

    /// Whether it declares `name`, or `name[0]` and the like.
    pub(super) fn declares(&self, name: &str) -> bool {
        self.names.contains_key(name) || self.has_stem(name)
    }

    /// Gives whether the name was free.
    pub(super) fn add_name(&mut self, name: &str, binding: usize) -> bool {
        if name.contains(['.', '[']) {
            self.compound.insert(name.into());
        }
        *self.names.entry(name.into()).or_insert(binding) == binding
    }
}

impl Compiler {
    /// A name that is written in `scope`, as `main` knows it.
    pub fn qualified(&self, name: &str, scope: Scope) -> String {
        let instance = &self.instances[scope];
        match name {
            _ if scope == 0 => name.into(),
            "self" => instance.path.clone(),
            _ if self.is_constant(name) || !instance.declares(name) => name.into(),
            _ => instance.qualified(name),
        }
    }

    /// All that `main` can name, by dotted paths.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        let own = self
            .bindings
            .iter()
            .filter(|binding| !matches!(binding.source, Source::Parameter(..)))
            .map(|binding| binding.name.as_str());
        own.chain(self.constant_names())
    }

    fn constant_names(&self) -> impl Iterator<Item = &str> {
        self.symbols.iter().take(self.constants).map(String::as_str)
    }

    /// Whether some enumeration has `name`.
    pub(super) fn is_constant(&self, name: &str) -> bool {
        self.symbols.get_index_of(name).is_some_and(|at| at < self.constants)
    }

    /// The meaning of a binding that is used at `span`.
    pub fn force(&mut self, binding: usize, span: &Span) -> Result<Meaning> {
        let state = std::mem::replace(&mut self.bindings[binding].state, State::Compiling);
        self.compiling.push(binding);
        let result = match state {
            State::Done(result) => result,
            State::Compiling => {
                self.compiling.pop();
                return self.circular(binding, span);
            }
            State::Pending => self.meaning_of(binding),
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

    fn meaning_of(&mut self, binding: usize) -> Result<Meaning> {
        match self.bindings[binding].source.clone() {
            Source::Given(meaning) => Ok(meaning),
            Source::Instance(_, instance) => Ok(Meaning::Instance(instance)),
            Source::Definition(expr, scope) | Source::Parameter(expr, scope) => {
                self.compile(&expr, scope).map(|meaning| self.shared(meaning))
            }
            Source::Variable(item) => {
                let Item::Declaration(declaration) = &*item else {
                    unreachable!("it declares one")
                };
                let (name, scope) =
                    (self.bindings[binding].name.clone(), self.bindings[binding].scope);
                self.add_variables(name, declaration, scope)
            }
        }
    }

    fn shared(&mut self, meaning: Meaning) -> Meaning {
        match meaning {
            Meaning::Typed(Typed { term, of, is_set: false }) => {
                Meaning::scalar(self.add(Term::Shared(term)), of)
            }
            Meaning::Wide(word, halves) => {
                Meaning::Wide(word, halves.map(|half| self.add(Term::Shared(half))))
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

    pub(super) fn constant(&mut self, name: &str) -> Option<Meaning> {
        let at = self.symbols.get_index_of(name).filter(|&at| at < self.constants)?;
        Some(Meaning::scalar(self.terms.constant(FIRST_SYMBOL + at as Value), Type::Symbolic))
    }

    pub(super) fn name(&mut self, name: &str, span: &Span, scope: Scope) -> Result<Meaning> {
        let binding = self.instances[scope].names.get(name).copied();
        let source = binding.map(|binding| &self.bindings[binding].source);
        // Its place tells which is meant: see `as_value`.
        let is_instance = scope == 0 && matches!(source, Some(Source::Instance(..)));
        match (binding, self.constant(name)) {
            _ if name == "self" => Ok(Meaning::Instance(scope)),
            (Some(_), Some(_)) if !is_instance => self.ambiguous(name, span),
            (Some(binding), _) => self.force(binding, span),
            (None, Some(constant)) => Ok(constant),
            (None, None) => (self.member(scope, name, span))
                .or_else(|| self.process_name(name, scope).map(Ok))
                .unwrap_or_else(|| Err(self.unknown(name, span, scope).into())),
        }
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
            _ if name == "_process_selector_" => {
                error.with_hint("Only `main` has it, and only if there are processes.")
            }
            _ if is_letters => error.with_hint("Temporal operators stand apart, as in `G F p`."),
            Some(other) if scope == 0 => {
                error.with_hint(format!("Did you mean {}?", shown(&other.qualified(name))))
            }
            Some(_) => error.with_hint("A module sees only its own names. Pass it as a parameter."),
            None => match self.words_apart(name, scope) {
                Some(apart) => error
                    .with_hint(format!("An operator stands apart from a name: {}.", shown(&apart)))
                    .with_replacement(&apart),
                None => self.with_guess(error, name, &mut self.visible(scope), scope),
            },
        }
    }

    /// The names that can be written in `scope`.
    fn visible(&self, scope: Scope) -> impl Iterator<Item = &str> {
        self.instances[scope].names.keys().map(String::as_str).chain(self.constant_names())
    }

    /// Whether `word` is a name in `scope`, or a literal.
    fn is_operand(&self, word: &str, scope: Scope) -> bool {
        !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
            || self.instances[scope].declares(word)
            || self.is_constant(word)
            || ["TRUE", "FALSE"].contains(&word)
    }

    /// `F served` for `Fserved`, `p U q` for `pUq`, and `x mod 2` for `xmod2`.
    fn words_apart(&self, name: &str, scope: Scope) -> Option<String> {
        const LONGEST: usize = 100;
        let meant = nearest(name, self.visible(scope));
        if name.len() > LONGEST || meant.is_some_and(|meant| meant.eq_ignore_ascii_case(name)) {
            return None;
        }
        let is_temporal = self.specification.is_some() && self.compiling.is_empty();
        let cuts = || (1..name.len()).filter_map(|at| name.split_at_checked(at));
        let after_operators = |word: &'_ str, fits: &dyn Fn(&str) -> bool| {
            (1..word.len()).filter(|_| is_temporal).find_map(|at| {
                let (operators, rest) = word.split_at_checked(at)?;
                Some(format!("{} {rest}", operators_apart(operators).filter(|_| fits(rest))?))
            })
        };
        let operand = |word: &str| match self.is_operand(word, scope) {
            true => Some(word.to_owned()),
            false => after_operators(word, &|rest| self.is_operand(rest, scope)),
        };
        let infixes = ["mod", "xor", "U", "V", "S", "T"];
        let infixes = &infixes[..if is_temporal { 6 } else { 2 }];
        let around_infix = |(left, rest): (&str, &str)| {
            let infix = infixes.iter().find(|&infix| rest.starts_with(infix))?;
            Some(format!("{} {infix} {}", operand(left)?, operand(&rest[infix.len()..])?))
        };
        // The nearest name alone would be a repair that drops the operator.
        let misspelt = || {
            let meant = meant.filter(|meant| !meant[..1].eq_ignore_ascii_case(&name[..1]))?;
            let apart = after_operators(name, &|rest| nearest(rest, [meant]).is_some())?;
            Some(format!("{} {meant}", apart.rsplit_once(' ')?.0))
        };
        operand(name).or_else(|| cuts().find_map(around_infix)).or_else(misspelt)
    }

    pub(super) fn with_guess(
        &self,
        error: Diagnostic,
        name: &str,
        candidates: &mut dyn Iterator<Item = &str>,
        scope: Scope,
    ) -> Diagnostic {
        let is_known = |part: &str| self.is_operand(part, scope);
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
