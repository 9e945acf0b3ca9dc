//! The sections of all instances, as goals for the initial states and for a step.
//!
//! Both are goals on the next state. So `INVAR` and `x := e` are the same goals in both.

use crate::ast::{Expr, Item, Op, Restriction, Role};
use crate::compile::{Compiler, Findings, Meaning, Scope, Typed, mismatch, wrong_type};
use crate::print::plain;
use crate::{Result, error, error_with_hint, limits};
use rustc_hash::FxHashMap;
use unfold_logic::{Assumption, Formula, strong_components};
use unfold_syntax::{Diagnostic, Span, shown};
use unfold_system::relation::domain::{Type, Value};
use unfold_system::relation::solve::Goal;
use unfold_system::relation::term::{self, SiteKind, Term, TermId, effect};
use unfold_system::relation::{Assignment, Time};
use unfold_system::{Condition, Fair, Relation};

#[derive(Debug, Default)]
pub struct Sections {
    /// One plan.
    initial: Vec<Vec<Goal>>,
    /// A plan for each process.
    step: Vec<Vec<Goal>>,
    pub assignments: Vec<Assignment>,
    /// Those of `INIT`, `TRANS` and `INVAR`.
    pub constraints: Vec<(Restriction, TermId, Span)>,
    /// Each with its expression, as `main` would write it.
    pub fairness: Vec<(Fair, String)>,
    /// Each as `G F p → G F q`.
    pub compassion: Vec<Formula>,
    pub compassion_conditions: Vec<Condition>,
    /// For each variable the indices of its assignments.
    assigned: FxHashMap<usize, Vec<usize>>,
}

impl Sections {
    pub fn new(compiler: &mut Compiler, findings: &mut Findings) -> Self {
        let mut sections = Self::default();
        for scope in 0..compiler.instances.len() {
            for item in compiler.instances[scope].items.clone() {
                if findings.report.is_full() || compiler.is_exhausted() {
                    return sections;
                }
                match &*item {
                    Item::Unchecked(span) => findings.add(Diagnostic::warning(
                        span.clone(),
                        "This is not checked: Unfold has no `PSLSPEC`.",
                    )),
                    item => drop(findings.take(sections.add(compiler, item, scope))),
                }
            }
        }
        if compiler.processes.len() * (compiler.terms.count() + sections.constraints.len())
            > 10 * limits::OPERATORS
        {
            findings.add(Diagnostic::error(
                0..0,
                "There are too many processes for a model of this size.",
            ));
            return sections;
        }
        let has_choice = compiler.variables.iter().any(|input| input.is_input && input.last > 0);
        if let Some(Condition { span, .. }) = sections.compassion_conditions.first()
            && has_choice
        {
            let paths = match compiler.processes.is_empty() {
                true => "no input ever changes",
                false => "one process runs for ever and no input changes",
            };
            let message = format!(
                "With `COMPASSION`, NuSMV 2.7 checks only the paths on which {paths}, so it calls some false `LTLSPEC`s true."
            );
            let hint = "Unfold follows the manual. To have NuSMV agree, remove each `COMPASSION (p, q)` and write `(G F p -> G F q) -> …` in the formula.";
            findings.add(Diagnostic::warning(span.clone(), message).with_hint(hint));
        }
        sections.initial.extend(findings.take(sections.plan(compiler, Time::Init)));
        for process in 0..compiler.processes.len().max(1) {
            sections.step.extend(findings.take(sections.plan(compiler, Time::Next(process))));
        }
        sections
    }

    /// How many fairness constraints read an input.
    fn step_constraints(&self, compiler: &Compiler) -> usize {
        let predicates = self.fairness.iter().map(|(fair, _)| fair.condition.predicate);
        predicates.filter(|&term| compiler.terms.has(term, effect::READS_STEP)).count()
    }

    /// The model, with the atoms that `compiler` has so far.
    pub fn relation(&self, compiler: &Compiler) -> Relation {
        Relation {
            terms: compiler.terms.frozen(),
            symbols: compiler.symbols.clone(),
            variables: compiler.variables.clone(),
            domains: compiler.domains.clone(),
            processes: compiler.processes.clone(),
            sites: compiler.sites.iter().cloned().collect(),
            initial: self.initial.clone(),
            step: self.step.clone(),
            assignments: self.assignments.clone(),
            fairness: self.fairness.iter().map(|(fair, _)| fair.clone()).collect(),
            conditions: self.compassion_conditions.clone(),
            atoms: compiler.atoms.clone(),
            source: None,
        }
    }

    fn add(&mut self, compiler: &mut Compiler, item: &Item, scope: Scope) -> Result<()> {
        match item {
            Item::Assignment(left, right) => self.add_assignment(compiler, left, right, scope)?,
            Item::Constraint(Restriction::Fairness, expr) => {
                let (term, compiled) = compiler.constraint(expr, scope)?;
                let text = crate::print::print(expr, &|name| compiler.qualified(name, scope));
                let condition = Condition { predicate: term, span: expr.span.clone() };
                self.fairness.push((Fair { formula: compiled.formula, condition }, text));
                if self.fairness.len() > unfold_syntax::limits::CONSTRAINTS
                    || self.step_constraints(compiler) > limits::STEP_CONDITIONS
                {
                    self.fairness.pop();
                    return error(&expr.span, "There are too many fairness constraints.");
                }
            }
            Item::Constraint(restriction, expr) => {
                let mut term = compiler.scalar_of(expr, scope, Type::Boolean)?;
                if *restriction != Restriction::Trans {
                    compiler.check_state(term, &expr.span, "in `INIT` or `INVAR`")?;
                    term = compiler.terms.shift(term);
                }
                self.constraints.push((*restriction, term, expr.span.clone()));
            }
            Item::Compassion(request, response) => {
                let pair = [
                    compiler.constraint(request, scope)?.1,
                    compiler.constraint(response, scope)?.1,
                ];
                self.compassion_conditions
                    .extend(pair.iter().flat_map(|half| half.conditions.clone()));
                self.compassion
                    .push(Assumption::strong(&pair[0].formula, &pair[1].formula).formula().clone());
                if self.compassion.len() > unfold_syntax::limits::CONSTRAINTS {
                    self.compassion.pop();
                    return error(&request.span, "There are too many fairness constraints.");
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn add_assignment(
        &mut self,
        compiler: &mut Compiler,
        left: &Expr,
        right: &Expr,
        scope: Scope,
    ) -> Result<()> {
        let (time, target) = match (&left.op, &left.operands[..]) {
            (Op::Call(name), [target]) if name == "init" => (Time::Init, &**target),
            (Op::Call(name), [target]) if name == "next" => {
                (Time::Next(compiler.instances[scope].process), &**target)
            }
            (Op::Call(_), _) => {
                return error(&left.span, "The left of `:=` is `init(x)`, `next(x)` or `x`.");
            }
            _ => (Time::Always, left),
        };
        let variables = compiler.compile(target, scope)?;
        let values = compiler.value(right, scope);
        if let Some(of) = variables.of() {
            let found = values.as_ref().ok().and_then(Meaning::of);
            if found.and_then(|found| of.join(found)) != Some(of) {
                compiler.blame_choice(right, scope, of)?;
            }
        }
        self.assign(compiler, time, (&variables, target), (&values?, right), &left.span)?;
        let name = || shown(&plain(target));
        if !compiler.names_variable(target, scope, false) {
            let message = format!(
                "{} is only an expression for a variable, and NuSMV refuses to assign it.",
                name()
            );
            compiler.tolerate(&target.span, message);
        }
        if self.assignments.last().is_some_and(|last| compiler.domains[last.variable].last == 0) {
            let message = format!(
                "{} has only one value, and NuSMV refuses to assign such a variable.",
                name()
            );
            compiler.tolerate(&target.span, message);
        }
        Ok(())
    }

    fn assign(
        &mut self,
        compiler: &mut Compiler,
        time: Time,
        (target, left): (&Meaning, &Expr),
        (value, right): (&Meaning, &Expr),
        span: &Span,
    ) -> Result<()> {
        let (target, typed) = match (target, value) {
            (Meaning::Array(low, targets), Meaning::Array(from, values))
                if (low, targets.len()) == (from, values.len()) =>
            {
                let mut pairs = targets.iter().zip(values.iter());
                return pairs.try_for_each(|assignment| {
                    self.assign(compiler, time, (assignment.0, left), (assignment.1, right), span)
                });
            }
            (Meaning::Array(..), _) => {
                return mismatch(right, value, "an array with the same indices");
            }
            (Meaning::Wide(..), _) if target.of() == value.of() => {
                return target.parts().iter().zip(&value.parts()).try_for_each(|halves| {
                    self.assign(compiler, time, (halves.0, left), (halves.1, right), span)
                });
            }
            (Meaning::Wide(word, _), _) => return wrong_type(right, value, Type::Word(*word)),
            (Meaning::Typed(target), Meaning::Typed(typed)) => (target, typed),
            (Meaning::Typed(target), _) => return wrong_type(right, value, target.of),
            (Meaning::Instance(_) | Meaning::Stem(..), _) => {
                return mismatch(left, target, "a variable");
            }
        };
        let variable = assignable(compiler, target, left, time)?;
        if target.of.join(typed.of) != Some(target.of) {
            let found = Meaning::Typed(Typed { is_set: false, ..*typed });
            return wrong_type(right, &found, target.of);
        }
        let mut term = typed.term;
        if !matches!(time, Time::Next(_)) {
            compiler.check_state(
                term,
                &right.span,
                "in an assignment without `next` on its left",
            )?;
            term = compiler.terms.shift(term);
        }
        let own = self.assigned.entry(variable).or_default();
        let mut times = own.iter().map(|&at| self.assignments[at].time);
        if let Some(other) =
            times.find(|&other| other == time || other == Time::Always || time == Time::Always)
        {
            let hint = match other == time {
                true => "Put all its values in one `case`.",
                false => {
                    "`x := e` fixes x in every state, which leaves nothing to `init` and `next`."
                }
            };
            let name = shown(&compiler.variables[variable].name);
            return error_with_hint(span, format!("{name} is assigned twice."), hint);
        }
        own.push(self.assignments.len());
        self.assignments.push(Assignment { variable, time, term, span: span.clone() });
        Ok(())
    }

    /// The assignment that gives `variable` its value at `time`.
    fn assignment(&self, variable: usize, time: Time) -> Option<&Assignment> {
        let own = self.assigned.get(&variable)?.iter().map(|&at| &self.assignments[at]);
        own.into_iter()
            .find(|assignment| assignment.time == time || assignment.time == Time::Always)
    }

    /// Whether a variable that nothing assigns in a step keeps its value: it is frozen, or it is
    /// another process's to change.
    fn is_kept(&self, compiler: &Compiler, variable: usize) -> bool {
        let mut own = self.assigned.get(&variable).into_iter().flatten();
        compiler.roles[variable] == Role::Frozen
            || own.any(|&at| self.assignments[at].time != Time::Init)
    }

    /// First the assignments that need no guess, then the constraints, then the other assignments.
    fn plan(&self, compiler: &mut Compiler, time: Time) -> Result<Vec<Goal>> {
        let (mut goals, mut later) = (Vec::new(), Vec::new());
        if let (Time::Next(process), false) = (time, compiler.processes.is_empty()) {
            goals.push(Goal::Is(compiler.terms.read(0, true), process as Value));
        }
        let selector = (!goals.is_empty()).then_some(term::current(0));
        let own = |variable| self.assignment(variable, time).map(|assignment| assignment.term);
        let slots = |variable, effects| {
            own(variable).map_or(Vec::new(), |value| compiler.terms.slots(value, effects))
        };
        let read = |variable| {
            slots(variable, effect::READS_NEXT)
                .iter()
                .map(|&slot| term::variable(slot) as u32)
                .collect()
        };
        let reads: Vec<Vec<u32>> = (0..compiler.variables.len()).map(read).collect();
        let (mut is_early, mut cycle) = (vec![false; reads.len()], None);
        // A component comes after those that it depends on.
        strong_components(
            reads.len(),
            |variable| &reads[variable as usize][..],
            |_| true,
            |members: &[u32]| {
                let variable = members[0] as usize;
                if members.len() > 1 || reads[variable].contains(&members[0]) {
                    cycle.get_or_insert(members.to_vec());
                }
                let term = own(variable);
                let keeps = |term| compiler.terms[term] == Term::Read(term::current(variable));
                let goal = match term {
                    Some(term) if !keeps(term) => Goal::Assign(term::next(variable), term),
                    _ if time != Time::Init && self.is_kept(compiler, variable) => {
                        Goal::Keep(members[0])
                    }
                    _ => return,
                };
                is_early[variable] = reads[variable].iter().all(|&read| is_early[read as usize])
                    && slots(variable, effect::READS_INPUT)
                        .iter()
                        .all(|&slot| Some(slot) == selector);
                if is_early[variable] { &mut goals } else { &mut later }.push(goal);
            },
        );
        if let Some(cycle) = cycle {
            return self.circular(compiler, time, &circle(&reads, &cycle));
        }
        let phase = if time == Time::Init { Restriction::Init } else { Restriction::Trans };
        let constraints = self
            .constraints
            .iter()
            .filter(|constraint| [phase, Restriction::Invar].contains(&constraint.0));
        Ok(goals
            .into_iter()
            .chain(constraints.map(|constraint| Goal::Is(constraint.1, 1)))
            .chain(later)
            .collect())
    }

    /// `circle` has variables of which each needs the next, and the last the first.
    fn circular<T>(&self, compiler: &Compiler, time: Time, circle: &[usize]) -> Result<T> {
        const SHOWN: usize = 6;
        let name = |variable: usize| &compiler.variables[variable].name;
        let assignment = |variable| self.assignment(variable, time).expect("it needs something");
        let side = |&variable: &usize| match assignment(variable).time {
            Time::Init => shown(&format!("init({})", name(variable))),
            Time::Next(_) => shown(&format!("next({})", name(variable))),
            Time::Always => shown(name(variable)),
        };
        let first = side(&circle[0]);
        let others =
            Vec::from_iter(circle[1..].iter().take(SHOWN).map(side)).join(", which needs ");
        let message = match circle.len() - 1 {
            0 => format!("{first} is defined in terms of itself."),
            count => format!(
                "These values depend on each other in a circle: {first} needs {others}, {} {first}.",
                if count > SHOWN { "and so on back to" } else { "which needs" }
            ),
        };
        let is_step = |&at: &usize| matches!(assignment(circle[at]).time, Time::Next(_));
        let hint = match (0..circle.len()).find(is_step) {
            Some(at) => {
                let needed = name(circle[(at + 1) % circle.len()]);
                let (now, then) = (shown(needed), shown(&format!("next({needed})")));
                format!(
                    "In {}, read the current value {now} in place of {then}.",
                    side(&circle[at])
                )
            }
            None => format!(
                "All these are values in one state. To read the state before, assign {}.",
                shown(&format!("next({})", name(circle[0])))
            ),
        };
        error_with_hint(&assignment(circle[0]).span, message, hint)
    }
}

/// A circle within `component`, which is strongly connected by `reads`. It starts at its least variable.
fn circle(reads: &[Vec<u32>], component: &[u32]) -> Vec<usize> {
    let members = rustc_hash::FxHashSet::from_iter(component);
    let (mut path, mut at) =
        (indexmap::IndexSet::<usize, rustc_hash::FxBuildHasher>::default(), component[0] as usize);
    while path.insert(at) {
        at = *reads[at].iter().find(|read| members.contains(read)).expect("it is connected")
            as usize;
    }
    let mut circle = Vec::from_iter(path.into_iter().skip_while(|&variable| variable != at));
    let least = (0..circle.len()).min_by_key(|&at| circle[at]).unwrap_or(0);
    circle.rotate_left(least);
    circle
}

/// The variable that the left side of an assignment names.
fn assignable(compiler: &Compiler, target: &Typed, left: &Expr, time: Time) -> Result<usize> {
    let name = shown(&plain(left));
    let (message, hint) = match compiler.terms[target.term] {
        Term::Read(slot) if slot == term::current(term::variable(slot)) => {
            match compiler.roles[term::variable(slot)] {
                Role::Input => (
                    "is an input, so it cannot be assigned",
                    "Declare it after `VAR`, or restrict it with `TRANS`.",
                ),
                Role::Frozen if time != Time::Init => {
                    ("is frozen, so only its `init` can be assigned", "Declare it after `VAR`.")
                }
                _ => return Ok(term::variable(slot)),
            }
        }
        Term::Select(site, index, _) => match compiler.sites[site as usize].1 {
            SiteKind::Index(low, high) if compiler.terms.as_constant(index).is_some() => {
                let index = low + compiler.terms.as_constant(index).unwrap_or(0);
                let message = format!(
                    "{name} does not exist: its index is {index}, which is not in `{low}..{high}`."
                );
                return error(&left.span, message);
            }
            _ => (
                "cannot be assigned: its index must be a constant",
                "Assign each element, with a `case` on the index.",
            ),
        },
        _ if left.op == Op::Selection => (
            "is only a part of a word, so it cannot be assigned",
            "Assign the whole word, and join its parts with `::`.",
        ),
        _ => ("is not a variable, so it cannot be assigned", "Variables are declared after `VAR`."),
    };
    error_with_hint(&left.span, format!("{name} {message}."), hint)
}
