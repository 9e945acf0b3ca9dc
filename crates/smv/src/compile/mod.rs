//! From modules to terms: names are resolved in each instance, and types are checked.

mod declare;
mod expression;
mod formula;
mod names;
mod operators;
mod paths;
mod processes;
mod tolerance;
mod vectors;
mod words;

use crate::ast::{Expr, Item, Role};
use crate::{Result, error, limits};
pub use expression::{mismatch, wrong_type};
pub use formula::Compiled;
use indexmap::{IndexMap, IndexSet};
use rustc_hash::FxBuildHasher;
use std::collections::BTreeSet;
use std::sync::Arc;
pub use tolerance::Tolerated;
use unfold_syntax::{Diagnostic, Kind, Span};
use unfold_system::Variable;
use unfold_system::relation::domain::{Domain, Symbols, Type, Value};
use unfold_system::relation::term::{self, Site, SiteKind, Term, TermId, Terms};
use unfold_system::relation::word::Word;

/// An instance's number. That of `main` is 0.
pub type Scope = usize;

#[derive(Clone, Copy, Debug)]
pub struct Typed {
    pub term: TermId,
    pub of: Type,
    pub is_set: bool,
}

/// What an expression stands for.
#[derive(Clone, Debug)]
pub enum Meaning {
    Typed(Typed),
    /// A word that is too wide for one term: its lower half and its upper, both unsigned.
    Wide(Word, [TermId; 2]),
    /// The first index, and the elements.
    Array(Value, Arc<[Meaning]>),
    Instance(Scope),
    /// The start of names that an instance declares: `a` for `a[0]` and `a[1]`, or for `a.b`.
    Stem(Scope, Arc<str>),
}

impl Meaning {
    fn scalar(term: TermId, of: Type) -> Self {
        Self::Typed(Typed { term, of, is_set: false })
    }

    /// The type of a value, or of a set's members.
    pub fn of(&self) -> Option<Type> {
        match self {
            Self::Typed(typed) => Some(typed.of),
            Self::Wide(word, _) => Some(Type::Word(*word)),
            _ => None,
        }
    }

    /// What is assigned or compared part by part: an array's elements, or a wide word's halves.
    pub fn parts(&self) -> Vec<Self> {
        match self {
            Self::Array(_, elements) => elements.to_vec(),
            Self::Wide(word, halves) => {
                let half = |(&term, of)| Self::scalar(term, Type::Word(of));
                halves.iter().zip(vectors::halves(*word)).map(half).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn noun(&self) -> String {
        let noun = match self {
            Self::Typed(typed) if typed.is_set => "a set",
            Self::Typed(typed) => return typed.of.noun(),
            Self::Wide(word, _) => return Type::Word(*word).noun(),
            Self::Array(..) => "an array",
            Self::Instance(_) => "an instance of a module",
            Self::Stem(..) => "only the start of a name",
        };
        noun.into()
    }
}

#[derive(Debug, Default)]
pub struct Instance {
    /// Empty for `main`.
    pub path: String,
    pub module: String,
    /// The number of the process whose steps its assignments belong to.
    pub process: usize,
    /// Its module's, with those that `ISA` includes.
    pub items: Vec<Arc<Item>>,
    names: IndexMap<String, usize, FxBuildHasher>,
    /// Those of its names that have a dot or an index.
    compound: BTreeSet<String>,
}

/// What gives a name its meaning.
#[derive(Clone, Debug)]
pub enum Source {
    /// An [`Item::Declaration`] of a variable.
    Variable(Arc<Item>),
    /// The type that it is declared with, and the instance.
    Instance(Arc<Expr>, Scope),
    /// With the scope of its expression.
    Definition(Arc<Expr>, Scope),
    /// The argument, with its scope. As in NuSMV, one that is never used is never checked.
    Parameter(Arc<Expr>, Scope),
    /// The language itself.
    Given(Meaning),
}

/// A name is compiled when it is first needed, since SMV lets it be used before it is declared.
#[derive(Clone, Debug)]
enum State {
    Pending,
    Compiling,
    Done(Result<Meaning>),
}

#[derive(Debug)]
pub struct Binding {
    /// With the path of its instance.
    pub name: String,
    /// Where it is declared.
    pub span: Span,
    pub scope: Scope,
    pub source: Source,
    /// Whether a constant of the same name was declared before it.
    follows_constant: bool,
    state: State,
}

#[derive(Debug, Default)]
pub struct Compiler {
    pub terms: Terms,
    /// The constants of enumerations, and after them any names of processes that are used as values.
    pub symbols: Symbols,
    /// How many of those are of enumerations.
    constants: usize,
    pub variables: Vec<Variable>,
    /// One for each variable.
    pub domains: Vec<Domain>,
    pub roles: Vec<Role>,
    /// `None` for a variable that is not declared in the text.
    pub written_types: Vec<Option<Arc<Expr>>>,
    pub instances: Vec<Instance>,
    /// Empty, or else `main` and the processes. Then variable 0 is the input that picks one.
    pub processes: Vec<String>,
    /// A module's instances share its sites.
    pub sites: IndexSet<(Span, SiteKind), FxBuildHasher>,
    /// The arms that some instance takes whatever the state, and so leave no trace in its terms.
    pub folded_arms: rustc_hash::FxHashSet<Site>,
    /// The atoms of the formulas so far, by name.
    pub atoms: rustc_hash::FxHashMap<String, TermId>,
    pub bindings: Vec<Binding>,
    pub tolerated: Tolerated,
    /// For each term that [`Compiler::settled`] has met, what it made of it.
    settled: rustc_hash::FxHashMap<TermId, TermId>,
    /// Whether some variable has only one value.
    has_fixed_variable: bool,
    /// The kind of the specification being compiled.
    specification: Option<Kind>,
    /// The bindings being compiled, outermost first.
    compiling: Vec<usize>,
    /// How deeply compilation has recursed.
    depth: u32,
    /// Counted against [`limits::OPERATORS`].
    operators: usize,
    /// Whether the expression being compiled stands in another text than the model.
    pub is_outside: bool,
}

/// Diagnostics without the repeats that a module's instances cause.
#[derive(Clone, Debug, Default)]
pub struct Findings {
    pub report: unfold_syntax::Report,
    places: rustc_hash::FxHashSet<(Span, bool)>,
}

impl Findings {
    pub fn add(&mut self, diagnostic: Diagnostic) {
        if self.places.insert((diagnostic.span.clone(), diagnostic.is_error())) {
            self.report.add(diagnostic);
        }
    }

    pub fn extend(&mut self, other: &Self) {
        other.report.clone().finish().into_iter().for_each(|diagnostic| self.add(diagnostic));
    }

    pub fn take<T>(&mut self, result: Result<T>) -> Option<T> {
        result.map_err(|error| self.add(*error)).ok()
    }
}

impl Compiler {
    fn site(&mut self, span: &Span, kind: SiteKind) -> Site {
        self.sites.insert_full((span.clone(), kind)).0 as Site
    }

    fn add(&mut self, term: Term) -> TermId {
        self.operators += match &term {
            Term::Select(_, _, list) => list.len(),
            _ => 1,
        };
        self.terms.add(term)
    }

    /// The value of a constant term. As in NuSMV, a variable with only one value is a constant.
    fn constant_value(&mut self, term: TermId) -> Option<Value> {
        let term = if self.has_fixed_variable { self.settled(term) } else { term };
        self.terms.as_constant(term)
    }

    /// `term` with the value of each variable that has only one.
    fn settled(&mut self, term: TermId) -> TermId {
        if let Some(&known) = self.settled.get(&term) {
            return known;
        }
        let only = |slot| {
            let domain = &self.domains[term::variable(slot)];
            (domain.last == 0).then(|| domain.value(0))
        };
        let settled = match self.terms[term].clone() {
            Term::Constant(_) | Term::Range(..) => term,
            Term::Read(slot) => only(slot).map_or(term, |value| self.terms.constant(value)),
            Term::Has(slot, wanted, sign) => only(slot)
                .map_or(term, |value| self.terms.constant(((value == wanted) == sign).into())),
            other => {
                let other = other.map(&mut |operand| self.settled(operand));
                self.add(other)
            }
        };
        self.settled.insert(term, settled);
        settled
    }

    /// Starts the count of operators anew, for a formula.
    pub fn reset_budget(&mut self) {
        self.operators = 0;
    }

    /// Counts what is not an operator, but takes as much.
    pub fn charge(&mut self, operators: usize) {
        self.operators += operators;
    }

    fn check_size(&self, span: &Span, meaning: &Meaning) -> Result<()> {
        let facts = match meaning {
            Meaning::Typed(typed) => self.terms.facts(typed.term),
            Meaning::Wide(_, [_, high]) => self.terms.facts(*high),
            Meaning::Array(_, elements) => return self.check_size(span, &elements[0]),
            Meaning::Instance(_) | Meaning::Stem(..) => return Ok(()),
        };
        if facts.depth > 2 * limits::DEPTH {
            return too_deep(span);
        }
        self.check_operators(span, facts.size as usize)
    }

    fn check_operators(&self, span: &Span, more: usize) -> Result<()> {
        if self.operators.max(more) > limits::OPERATORS {
            let limit = limits::OPERATORS / 1_000_000;
            return error(
                span,
                format!("Written out, the model has over {limit} million operators."),
            );
        }
        Ok(())
    }

    /// Whether a limit has been passed, so that all further expressions would be refused too.
    pub fn is_exhausted(&self) -> bool {
        self.operators > limits::OPERATORS
    }
}

fn too_deep<T>(span: &Span) -> Result<T> {
    let limit = limits::DEPTH;
    error(span, format!("With its definitions, this nests too deeply: the limit is {limit}."))
}
