//! Assignments and constraints as trees of their arms, with the places and the terms of both.

use crate::ast::{Expr, Infix, Item, Op, Restriction};
use crate::compile::{Compiler, Findings, Meaning, Scope};
use crate::print::plain;
use crate::sections::Sections;
use crate::{Result, parse};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use unfold_system::relation::Time;
use unfold_system::relation::domain::Type;
use unfold_system::relation::solve::Goal;
use unfold_system::relation::term::{self, Term, TermId, effect};
use unfold_system::{Relation, Span};

/// How deeply arms are followed. Each level compiles what is within it again.
const DEPTH: u32 = 12;

/// A Boolean expression. Its term is about the step, so in `init`, `INIT`, `INVAR` and `x := e` it
/// reads the next state.
#[derive(Clone)]
pub struct Condition {
    pub term: TermId,
    pub expr: Arc<Expr>,
}

impl Condition {
    /// Whether it offers a set of values, as `next(x) in {1, 2}` does.
    pub fn is_choice(&self) -> bool {
        self.expr.op == Op::Infix(Infix::In)
    }
}

pub struct Arm {
    /// Whether it applies.
    pub test: TermId,
    /// The conjuncts of its condition. A default has none.
    pub guard: Vec<Condition>,
    pub span: Span,
    pub then: Tree,
}

pub enum Tree {
    /// A value: for each variable that it is assigned to, its term.
    Value { terms: Vec<(usize, TermId)>, is_choice: bool },
    /// A constraint without arms, and the variables whose next values it reads.
    Test(Condition, Vec<usize>),
    /// A conjunction.
    All(Vec<Tree>),
    /// A `case`, a `?:` or an implication: the first arm that applies counts, if any does.
    First(Vec<Arm>),
    /// A disjunction.
    Any(Vec<Arm>),
}

/// An assignment, or one conjunct of a constraint, in one instance.
pub struct Statement {
    pub span: Span,
    /// `None` for a constraint.
    pub time: Option<Time>,
    pub constraint: Option<(Restriction, Condition)>,
    /// The path of its instance; empty for `main`.
    pub instance: String,
    pub tree: Tree,
}

impl Statement {
    /// Whether it has a say in the initial states, or in the steps of a process.
    pub fn applies(&self, at: Time) -> bool {
        match (self.time, &self.constraint) {
            (Some(time), _) => time == at || time == Time::Always,
            (_, Some((Restriction::Init, _))) => at == Time::Init,
            (_, Some((Restriction::Trans, _))) => at != Time::Init,
            _ => true,
        }
    }
}

pub struct Statements {
    pub relation: Relation,
    pub all: Vec<Statement>,
    /// For each process, the goals of a step without the constraints.
    pub assignments: Vec<Vec<Goal>>,
    /// Where each process is declared; `main` is not.
    pub processes: Vec<Option<Span>>,
    /// Where each line starts.
    lines: Vec<usize>,
}

/// Compiles the parts of one statement.
struct Reader<'a> {
    compiler: &'a mut Compiler,
    scope: Scope,
    /// The instance's definitions, which may have arms of their own.
    definitions: &'a FxHashMap<String, Arc<Expr>>,
    /// Whether the statement speaks of the state that a step leads to.
    is_shifted: bool,
}

fn conjuncts(expr: &Arc<Expr>) -> Vec<&Arc<Expr>> {
    match expr.op {
        Op::Infix(Infix::And) => expr.operands.iter().flat_map(conjuncts).collect(),
        _ => vec![expr],
    }
}

impl Reader<'_> {
    fn timed(&mut self, term: TermId) -> TermId {
        if self.is_shifted { self.compiler.terms.shift(term) } else { term }
    }

    fn condition(&mut self, expr: &Arc<Expr>) -> Result<Condition> {
        self.compiler.reset_budget();
        let term = self.compiler.scalar_of(expr, self.scope, Type::Boolean)?;
        Ok(Condition { term: self.timed(term), expr: Arc::clone(expr) })
    }

    fn guard(&mut self, expr: &Arc<Expr>) -> Result<Vec<Condition>> {
        let written = conjuncts(expr).into_iter().filter(|part| part.op != Op::Boolean(true));
        written.map(|part| self.condition(part)).collect()
    }

    /// The definition that `expr` names, or else `expr`.
    fn defined(&self, expr: &Arc<Expr>) -> Arc<Expr> {
        let definition =
            if let Op::Name(name) = &expr.op { self.definitions.get(name) } else { None };
        Arc::clone(definition.unwrap_or(expr))
    }

    /// The arms of a `case`, a `?:` or an implication, with what `then` makes of their values.
    fn arms(
        &mut self,
        expr: &Expr,
        then: &dyn Fn(&mut Self, &Arc<Expr>) -> Result<Tree>,
    ) -> Result<Tree> {
        let arm = |pair: &[Arc<Expr>]| {
            let value = &pair[pair.len() - 1];
            let (test, guard) = match pair {
                [condition, _] => (self.condition(condition)?.term, self.guard(condition)?),
                _ => (self.compiler.terms.constant(1), Vec::new()),
            };
            Ok(Arm {
                test,
                guard,
                span: pair[0].span.start..value.span.end,
                then: then(self, value)?,
            })
        };
        expr.operands.chunks(2).map(arm).collect::<Result<_>>().map(Tree::First)
    }

    fn value(&mut self, target: &Meaning, expr: &Arc<Expr>, depth: u32) -> Result<Tree> {
        let defined = self.defined(expr);
        if matches!(defined.op, Op::Case | Op::Conditional) && depth < DEPTH {
            return self.arms(&defined, &|reader, value| reader.value(target, value, depth + 1));
        }
        self.compiler.reset_budget();
        let mut open = vec![(target.clone(), self.compiler.value(expr, self.scope)?)];
        let (mut terms, mut is_choice) = (Vec::new(), false);
        while let Some(pair) = open.pop() {
            match pair {
                (Meaning::Typed(target), Meaning::Typed(value)) => {
                    if let Term::Read(slot) = self.compiler.terms[target.term] {
                        terms.push((term::variable(slot), self.timed(value.term)));
                        is_choice |= value.is_set;
                    }
                }
                (targets, values) => {
                    open.extend(targets.parts().into_iter().zip(values.parts()).rev())
                }
            }
        }
        Ok(Tree::Value { terms, is_choice })
    }

    fn constraint(&mut self, expr: &Arc<Expr>, depth: u32) -> Result<Tree> {
        let (whole, defined) = (self.condition(expr)?, self.defined(expr));
        let reads_next = self.compiler.terms.has(whole.term, effect::READS_NEXT);
        let inner = |reader: &mut Self, part: &Arc<Expr>| reader.constraint(part, depth + 1);
        match defined.op {
            _ if depth >= DEPTH => {}
            Op::Case | Op::Conditional => return self.arms(&defined, &inner),
            // In a condition on one state, a premise is no earlier than what it implies.
            Op::Infix(Infix::Implies) if !self.is_shifted => return self.arms(&defined, &inner),
            Op::Infix(Infix::And) => {
                let parts = conjuncts(&defined).into_iter().map(|part| inner(self, part));
                return parts.collect::<Result<_>>().map(Tree::All);
            }
            Op::Infix(Infix::Or) if reads_next => {
                let arm = |part: &Arc<Expr>| {
                    let mut guard = self.guard(&self.defined(part))?;
                    guard.retain(|own| !self.compiler.terms.has(own.term, effect::READS_NEXT));
                    let (test, span) =
                        (self.condition(part)?.term, self.defined(part).span.clone());
                    Ok(Arm { test, guard, span, then: inner(self, part)? })
                };
                return defined.operands.iter().map(arm).collect::<Result<_>>().map(Tree::Any);
            }
            _ => {}
        }
        let slots = self.compiler.terms.slots(whole.term, effect::READS_NEXT);
        Ok(Tree::Test(whole, slots.into_iter().map(term::variable).collect()))
    }

    fn statements(&mut self, item: &Item) -> Result<Vec<Statement>> {
        let instance = &self.compiler.instances[self.scope];
        let (process, instance) = (instance.process, instance.path.clone());
        match item {
            Item::Assignment(left, right) => {
                let (time, target) = match &left.op {
                    Op::Call(name) if name == "init" => (Time::Init, &left.operands[0]),
                    Op::Call(_) => (Time::Next(process), &left.operands[0]),
                    _ => (Time::Always, left),
                };
                self.is_shifted = !matches!(time, Time::Next(_));
                let target = self.compiler.compile(target, self.scope)?;
                let (span, tree) =
                    (left.span.start..right.span.end, self.value(&target, right, 0)?);
                Ok(vec![Statement { span, time: Some(time), constraint: None, instance, tree }])
            }
            &Item::Constraint(kind, ref expr) if kind != Restriction::Fairness => {
                self.is_shifted = kind != Restriction::Trans;
                let statement = |part: &Arc<Expr>| {
                    Ok(Statement {
                        span: part.span.clone(),
                        time: None,
                        constraint: Some((kind, self.condition(part)?)),
                        instance: instance.clone(),
                        tree: self.constraint(part, 0)?,
                    })
                };
                conjuncts(expr).into_iter().map(statement).collect()
            }
            _ => Ok(Vec::new()),
        }
    }
}

impl Statements {
    /// `text` must have been compiled without an error.
    pub fn read(text: &str) -> Option<Self> {
        let mut findings = Findings::default();
        let mut compiler = Compiler::new(&parse::modules(text, &mut findings)?, &mut findings);
        let sections = Sections::new(&mut compiler, &mut findings);
        let (mut all, mut declared) = (Vec::new(), FxHashMap::default());
        for scope in 0..compiler.instances.len() {
            let (items, mut definitions) =
                (compiler.instances[scope].items.clone(), FxHashMap::default());
            for item in &items {
                match &**item {
                    Item::Definition(name, value) => {
                        definitions.insert(plain(name), Arc::clone(value));
                    }
                    Item::Declaration(own) if own.is_process => {
                        let path = compiler.qualified(&plain(&own.name), scope);
                        declared.insert(path, own.name.span.start..own.of.span.end);
                    }
                    _ => {}
                }
            }
            let definitions = &definitions;
            let mut reader =
                Reader { compiler: &mut compiler, scope, definitions, is_shifted: false };
            all.extend(items.iter().filter_map(|item| reader.statements(item).ok()).flatten());
        }
        let relation = sections.relation(&compiler);
        let constraints =
            rustc_hash::FxHashSet::from_iter(sections.constraints.iter().map(|own| own.1));
        let is_assignment =
            |goal: &&Goal| !matches!(goal, Goal::Is(term, 1) if constraints.contains(term));
        let assignments =
            relation.step.iter().map(|plan| plan.iter().filter(is_assignment).copied().collect());
        Some(Self {
            all,
            assignments: assignments.collect(),
            processes: relation.processes.iter().map(|name| declared.get(name).cloned()).collect(),
            lines: [0].into_iter().chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect(),
            relation,
        })
    }

    /// Counted from 1.
    pub fn line(&self, offset: usize) -> usize {
        self.lines.partition_point(|&start| start <= offset)
    }
}
