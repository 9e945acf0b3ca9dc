//! The sections of all instances, as goals for the initial states and for a step.
//!
//! Both are solved for the slots of the next state. So `INVAR` and `x := e` are the same
//! goals in both.

use crate::ast::{Expr, Item, Op, Restriction, Role};
use crate::compile::{Compiled, Findings, Meaning, Program, Scope, Typed, mismatch};
use crate::domain::{Type, Value};
use crate::print::plain;
use crate::solve::Goal;
use crate::term::{self, Term, TermId, effect};
use crate::{Result, error, error_with_hint, limits};
use rustc_hash::FxHashMap;
use unfold_logic::{Formula, strong_components};
use unfold_syntax::{Diagnostic, Span, shown};

/// When an assignment applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Time {
    Init,
    /// In the steps of this process.
    Next(usize),
    Always,
}

#[derive(Clone, Debug)]
pub struct Assignment {
    pub variable: usize,
    pub time: Time,
    pub term: TermId,
    /// Of its left side.
    pub span: Span,
}

#[derive(Debug)]
pub struct Fair {
    /// Its expression, as `main` would write it.
    pub text: String,
    pub term: TermId,
    pub compiled: Compiled,
    pub span: Span,
}

#[derive(Debug, Default)]
pub struct System {
    /// One plan.
    pub initial: Vec<Vec<Goal>>,
    /// A plan for each process.
    pub step: Vec<Vec<Goal>>,
    pub assignments: Vec<Assignment>,
    /// Those of `INIT`, `TRANS` and `INVAR`.
    pub constraints: Vec<(Restriction, TermId, Span)>,
    pub fairness: Vec<Fair>,
    pub compassion: Vec<[Formula; 2]>,
    /// As in [`Compiled`], for `compassion`.
    pub compassion_parts: Vec<(TermId, Span)>,
    /// For each variable the indices of its assignments.
    assigned: FxHashMap<usize, Vec<usize>>,
}

impl System {
    pub fn new(program: &mut Program, findings: &mut Findings) -> Self {
        let mut system = Self::default();
        for scope in 0..program.instances.len() {
            for item in program.instances[scope].items.clone() {
                if findings.report.is_full() || program.is_exhausted() {
                    return system;
                }
                match &*item {
                    Item::Unchecked(span) => findings.add(Diagnostic::warning(
                        span.clone(),
                        "This is not checked: Unfold has neither `PSLSPEC` nor `COMPUTE`.",
                    )),
                    item => drop(findings.take(system.add(program, item, scope))),
                }
            }
        }
        if program.processes.len() * (program.terms.len() + system.constraints.len())
            > 10 * limits::OPERATORS
        {
            findings.add(Diagnostic::error(
                0..0,
                "There are too many processes for a model of this size.",
            ));
            return system;
        }
        if let Some((_, span)) = system.compassion_parts.first()
            && system.step_conditions(program).len() > 1
        {
            let message = "With `COMPASSION` and several constraints on `running` or inputs, NuSMV 2.7 calls some false `LTLSPEC`s true.";
            let hint = "Unfold follows the manual. To have NuSMV agree, write `(G F p -> G F q) -> …` in the formula.";
            findings.add(Diagnostic::warning(span.clone(), message).with_hint(hint));
        }
        system.initial.extend(findings.take(system.plan(program, Time::Init)));
        for process in 0..program.processes.len().max(1) {
            system.step.extend(findings.take(system.plan(program, Time::Next(process))));
        }
        system
    }

    /// The constraints on steps: those that read an input.
    pub fn step_conditions(&self, program: &Program) -> Vec<TermId> {
        let terms = self.fairness.iter().map(|fair| fair.term);
        terms.filter(|&term| program.terms.has(term, effect::READS_STEP)).collect()
    }

    fn add(&mut self, program: &mut Program, item: &Item, scope: Scope) -> Result<()> {
        match item {
            Item::Assignment(left, right) => self.add_assignment(program, left, right, scope)?,
            Item::Constraint(Restriction::Fairness, expr) => {
                let (term, compiled) = program.constraint(expr, scope)?;
                let text = crate::print::print(expr, &|it| program.qualified(it, scope));
                self.fairness.push(Fair { text, term, compiled, span: expr.span.clone() });
                if self.fairness.len() > unfold_syntax::limits::CONSTRAINTS
                    || self.step_conditions(program).len() > limits::STEP_CONDITIONS
                {
                    self.fairness.pop();
                    return error(&expr.span, "There are too many fairness constraints.");
                }
            }
            Item::Constraint(restriction, expr) => {
                let mut term = program.scalar_of(expr, scope, Type::Boolean)?;
                if *restriction != Restriction::Trans {
                    program.check_state(term, &expr.span, "in `INIT` or `INVAR`")?;
                    term = program.terms.shift(term);
                }
                self.constraints.push((*restriction, term, expr.span.clone()));
            }
            Item::Compassion(request, response) => {
                let pair =
                    [program.constraint(request, scope)?.1, program.constraint(response, scope)?.1];
                self.compassion_parts.extend(pair.iter().flat_map(|it| it.parts.clone()));
                self.compassion.push(pair.map(|it| it.formula));
            }
            _ => {}
        }
        Ok(())
    }

    fn add_assignment(
        &mut self,
        program: &mut Program,
        left: &Expr,
        right: &Expr,
        scope: Scope,
    ) -> Result<()> {
        let (time, target) = match (&left.op, &left.operands[..]) {
            (Op::Call(name), [target]) if name == "init" => (Time::Init, &**target),
            (Op::Call(name), [target]) if name == "next" => {
                (Time::Next(program.instances[scope].process), &**target)
            }
            (Op::Call(_), _) => {
                return error(&left.span, "The left of `:=` is `init(x)`, `next(x)` or `x`.");
            }
            _ => (Time::Always, left),
        };
        let (variables, values) = (program.compile(target, scope)?, program.compile(right, scope)?);
        self.assign(program, time, (&variables, target), (&values, right), &left.span)
    }

    fn assign(
        &mut self,
        program: &mut Program,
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
                return pairs.try_for_each(|it| {
                    self.assign(program, time, (it.0, left), (it.1, right), span)
                });
            }
            (Meaning::Array(..), _) => {
                return mismatch(right, value, "an array with the same indices");
            }
            (Meaning::Typed(target), Meaning::Typed(typed)) => (target, typed),
            (Meaning::Typed(target), _) => return mismatch(right, value, target.of.noun()),
            (Meaning::Instance(_), _) => return mismatch(left, target, "a variable"),
        };
        let variable = assignable(program, target, left, time)?;
        if target.of.join(typed.of) != Some(target.of) {
            let (wrong, found) =
                (wrong_value(right), Meaning::Typed(Typed { is_set: false, ..*typed }));
            return mismatch(wrong, &found, target.of.noun());
        }
        let mut term = typed.term;
        if !matches!(time, Time::Next(_)) {
            program.check_state(
                term,
                &right.span,
                "in an assignment without `next` on its left",
            )?;
            term = program.terms.shift(term);
        }
        let own = self.assigned.entry(variable).or_default();
        let mut times = own.iter().map(|&it| self.assignments[it].time);
        if let Some(other) =
            times.find(|&it| it == time || it == Time::Always || time == Time::Always)
        {
            let hint = match other == time {
                true => "Put all its values in one `case`.",
                false => {
                    "`x := e` fixes x in every state, which leaves nothing to `init` and `next`."
                }
            };
            let name = shown(&program.variables[variable].name);
            return error_with_hint(span, format!("{name} is assigned twice."), hint);
        }
        own.push(self.assignments.len());
        self.assignments.push(Assignment { variable, time, term, span: span.clone() });
        Ok(())
    }

    /// The assignment that gives `variable` its value at `time`.
    pub fn assignment(&self, variable: usize, time: Time) -> Option<&Assignment> {
        let own = self.assigned.get(&variable)?.iter().map(|&it| &self.assignments[it]);
        own.into_iter().find(|it| it.time == time || it.time == Time::Always)
    }

    /// Whether a variable that nothing assigns in a step keeps its value: it is frozen, or it is
    /// another process's to change.
    fn is_kept(&self, program: &Program, variable: usize) -> bool {
        let mut own = self.assigned.get(&variable).into_iter().flatten();
        program.variables[variable].role == Role::Frozen
            || own.any(|&it| self.assignments[it].time != Time::Init)
    }

    /// First the assignments that need no guess, then the constraints, then the other assignments.
    fn plan(&self, program: &mut Program, time: Time) -> Result<Vec<Goal>> {
        let (mut goals, mut later) = (Vec::new(), Vec::new());
        if let (Time::Next(process), false) = (time, program.processes.is_empty()) {
            goals.push(Goal::Is(program.terms.read(0, true), process as Value));
        }
        let selector = (!goals.is_empty()).then_some(term::current(0));
        let own = |variable| self.assignment(variable, time).map(|it| it.term);
        let slots = |variable, effects| {
            own(variable).map_or(Vec::new(), |it| program.terms.slots(it, effects))
        };
        let read = |variable| {
            slots(variable, effect::READS_NEXT)
                .iter()
                .map(|&it| term::variable(it) as u32)
                .collect()
        };
        let reads: Vec<Vec<u32>> = (0..program.variables.len()).map(read).collect();
        let (mut is_early, mut cycle) = (vec![false; reads.len()], None);
        // A component comes after those that it depends on.
        strong_components(
            reads.len(),
            |it| &reads[it as usize][..],
            |_| true,
            |members: &[u32]| {
                let variable = members[0] as usize;
                if members.len() > 1 || reads[variable].contains(&members[0]) {
                    cycle.get_or_insert(members.to_vec());
                }
                let term = own(variable);
                let keeps = |term| program.terms[term] == Term::Read(term::current(variable));
                let goal = match term {
                    Some(term) if !keeps(term) => Goal::Assign(term::next(variable), term),
                    _ if time != Time::Init && self.is_kept(program, variable) => {
                        Goal::Keep(members[0])
                    }
                    _ => return,
                };
                is_early[variable] = reads[variable].iter().all(|&it| is_early[it as usize])
                    && slots(variable, effect::READS_INPUT)
                        .iter()
                        .all(|&slot| Some(slot) == selector);
                if is_early[variable] { &mut goals } else { &mut later }.push(goal);
            },
        );
        if let Some(cycle) = cycle {
            return self.circular(program, time, cycle);
        }
        let phase = if time == Time::Init { Restriction::Init } else { Restriction::Trans };
        let constraints =
            self.constraints.iter().filter(|it| [phase, Restriction::Invar].contains(&it.0));
        Ok(goals.into_iter().chain(constraints.map(|it| Goal::Is(it.1, 1))).chain(later).collect())
    }

    fn circular<T>(&self, program: &Program, time: Time, mut cycle: Vec<u32>) -> Result<T> {
        cycle.sort_unstable();
        let first = self.assignment(cycle[0] as usize, time).expect("it depends on something");
        let names = cycle.iter().take(6).map(|&it| shown(&program.variables[it as usize].name));
        let names = Vec::from_iter(names).join(", ");
        error_with_hint(
            &first.span,
            match cycle.len() {
                1 => format!("The value of {names} is defined in terms of itself."),
                _ => format!("The values of {names} depend on each other in a circle."),
            },
            "Only `next(x) := …` can use the value of x, and then its current one.",
        )
    }
}

/// Within a value whose type is wrong, a 0 or a 1 that may be meant as a Boolean.
fn wrong_value(value: &Expr) -> &Expr {
    let first = match value.op {
        Op::Case | Op::Conditional => wrong_value(&value.operands[1]),
        Op::Set => &value.operands[0],
        _ => value,
    };
    if matches!(first.op, Op::Number(0 | 1)) { first } else { value }
}

/// The variable that the left side of an assignment names.
fn assignable(program: &Program, target: &Typed, left: &Expr, time: Time) -> Result<usize> {
    let name = shown(&plain(left));
    let (message, hint) = match program.terms[target.term] {
        Term::Read(slot) if slot == term::current(term::variable(slot)) => {
            match program.variables[term::variable(slot)].role {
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
        Term::Select(..) => (
            "cannot be assigned: its index must be a constant within the array's range",
            "Assign each element, with a `case` on the index.",
        ),
        _ => ("is not a variable, so it cannot be assigned", "Variables are declared after `VAR`."),
    };
    error_with_hint(&left.span, format!("{name} {message}."), hint)
}
