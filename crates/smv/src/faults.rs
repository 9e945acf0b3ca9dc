//! What exploration has to report: faults with their paths, budgets that are passed, deadlocks, and
//! what is never reached.

use crate::compile::{Findings, Program, SiteKind};
use crate::explore::{Explorer, Resource, Space};
use crate::limits::Budget;
use crate::solve::{Fault, Goal, Solver};
use crate::system::{System, Time};
use crate::term::{self, Site, Slot, Term, TermId, effect};
use unfold_logic::{StateId, counted};
use unfold_syntax::{Diagnostic, Span, shown};

/// How many values of a state, and how many steps at the end of a path, a message names.
const NAMED_VALUES: usize = 8;
const NAMED_STEPS: usize = 6;

/// The work for one search for a fault that is not reached, and for all of them.
const PROBE_WORK: u64 = 30_000;
const ALL_PROBES_WORK: u64 = 1_000_000;

fn listed(mut values: Vec<String>) -> String {
    if values.len() > NAMED_VALUES {
        values.truncate(NAMED_VALUES);
        values.push("…".into());
    }
    format!("`{}`", values.join(", "))
}

/// The values of `state` that differ from those of `before`.
fn changes(program: &Program, space: &Space, state: StateId, before: Option<StateId>) -> String {
    let (own, before) = (space.states.get(state), before.map(|it| space.states.get(it)));
    let changed =
        space.fields.iter().filter(|it| before.is_none_or(|before| it.get(before) != it.get(own)));
    let changed = changed.take(NAMED_VALUES + 1);
    listed(changed.map(|it| program.equation(it.variable, it.get(own))).collect())
}

/// A sentence with a shortest path to `state`.
pub fn path_to(program: &Program, space: &Space, state: StateId) -> String {
    let path = space.path(state);
    let start = changes(program, space, path[0], None);
    if path.len() == 1 {
        return format!("That state is an initial one: {start}.");
    }
    let skipped = path.len().saturating_sub(NAMED_STEPS + 1);
    let mut steps = vec![start];
    if skipped > 0 {
        steps.extend(["…".into(), changes(program, space, path[skipped], None)]);
    }
    steps.extend(path[skipped..].windows(2).map(|it| changes(program, space, it[1], Some(it[0]))));
    let length = counted(path.len() - 1, "step");
    format!("It is reached in {length}, each shown by what it changes: {}.", steps.join(" → "))
}

/// What goes wrong at a site, as a sentence without its end.
pub fn failure(program: &Program, site: Site) -> (Span, String) {
    let (span, kind) = &program.sites[site as usize];
    let what = match kind {
        SiteKind::Index(low, high) => format!("An index leaves the array's range {low}..{high}"),
        SiteKind::Division => "There is a division by zero".into(),
        _ => "No condition of a `case` is true".into(),
    };
    (span.clone(), what)
}

/// The place and the description of the fault that `solver` has found. `own` is the place of the
/// assignment.
fn describe(
    program: &Program,
    solver: &mut Solver,
    fault: Fault,
    own: Option<Span>,
) -> (Span, String) {
    let (slot, mut term, value) = match fault {
        Fault::At(site) => return failure(program, site),
        Fault::Outside(slot, term, value) => (slot, term, value),
    };
    let mut span = own.unwrap_or_default();
    while let Term::Case(..) | Term::Select(..) = &program.terms[term]
        && let Ok(branch) = solver.evaluator.chosen(term)
    {
        if let Term::Case(_, arms) = &program.terms[term]
            && let Some(arm) = arms.iter().find(|arm| solver.evaluator.evaluate(arm.condition) == 1)
        {
            span = program.sites[arm.site as usize].0.clone();
        }
        term = branch;
    }
    let variable = term::variable(slot);
    let (name, domain) = (shown(&program.variables[variable].name), &program.domains[variable]);
    let (value, all) = (domain.of.show(value, &program.symbols), domain.show(&program.symbols));
    (span, format!("{name} gets the value {}, which is not in `{all}`", shown(&value)))
}

/// The values that the solver has fixed, of those among `slots`.
fn fixed(program: &Program, solver: &Solver, slots: impl Iterator<Item = Slot>) -> Option<String> {
    let single = |slot| Some(solver.interval(slot)).filter(|it| it.0 == it.1).map(|it| it.0);
    let values =
        slots.filter_map(|slot| Some(program.equation(term::variable(slot), single(slot)?)));
    Some(Vec::from_iter(values)).filter(|it| !it.is_empty()).map(listed)
}

/// The error for a fault in a step from a reachable state, or else in an initial state.
pub fn reached(
    program: &Program,
    system: &System,
    space: &Space,
    solver: &mut Solver,
    (fault, from): (Fault, Option<StateId>),
) -> Diagnostic {
    let process = if program.processes.is_empty() { 0 } else { solver.interval(0).0 as usize };
    let time = if from.is_some() { Time::Next(process) } else { Time::Init };
    let own = match fault {
        Fault::Outside(slot, ..) => system.assignment(term::variable(slot), time),
        Fault::At(_) => None,
    };
    let (span, what) = describe(program, solver, fault, own.map(|it| it.span.clone()));
    let Some(from) = from else {
        return Diagnostic::error(span, format!("{what}, in an initial state."));
    };
    let inputs = fixed(program, solver, program.variables_of(true).map(term::current));
    let inputs = inputs.map(|it| format!(" with {it}")).unwrap_or_default();
    Diagnostic::error(span, format!("{what}, in a step{inputs} from a reachable state."))
        .with_hint(path_to(program, space, from))
}

pub fn deadlock(program: &Program, system: &System, space: &Space, dead: &[StateId]) -> Diagnostic {
    let restricting = system.constraints.iter().find(|it| it.0 != crate::ast::Restriction::Init);
    let others = match dead.len() - 1 {
        0 => String::new(),
        count => format!(" There are {} in all.", count + 1),
    };
    let message = format!(
        "There is a deadlock: a reachable state that `TRANS` and `INVAR` leave no successor.{others} `CTLSPEC` and `LTLSPEC` pass over it, since only an infinite path counts as fair."
    );
    let start = restricting.map_or(0, |it| it.2.start);
    Diagnostic::warning(start..start, message).with_hint(path_to(program, space, dead[0]))
}

/// `6 million`
fn rounded(count: usize) -> String {
    match (count / 1_000_000, count % 1_000_000 / 100_000) {
        (0, _) => count.to_string(),
        (millions, 0) => format!("{millions} million"),
        (millions, tenths) => format!("{millions}.{tenths} million"),
    }
}

/// The refusal of a model, which names the variables with the most values so far.
pub fn too_large(
    program: &Program,
    space: &Space,
    explorer: &Explorer,
    (resource, budget): (Resource, Budget),
) -> Diagnostic {
    const SAMPLES: usize = 4_000;
    let mut sizes = Vec::new();
    for field in &space.fields {
        let sample =
            (0..space.states.len()).step_by(space.states.len().div_ceil(SAMPLES).max(1) | 1);
        let seen: rustc_hash::FxHashSet<_> =
            sample.map(|it| field.get(space.states.get(it as StateId))).collect();
        let all = u64::from(program.domains[field.variable].last) + 1;
        let is_open = explorer.open.iter().any(|it| it.variable == field.variable);
        let is_rich = is_open || space.states.len() == 0 || seen.len() > SAMPLES / 4;
        sizes.push((if is_rich { all } else { seen.len() as u64 }, all, field.variable));
    }
    if resource == Resource::Work {
        let all = |variable: usize| u64::from(program.domains[variable].last) + 1;
        sizes.extend(program.variables_of(true).map(|it| (all(it), all(it), it)));
    }
    sizes.retain(|it| it.0 > 1);
    sizes.sort_by_key(|it| std::cmp::Reverse(it.0));
    let name = |it: &(u64, u64, usize)| {
        format!("{} ({} values)", shown(&program.variables[it.2].name), it.1)
    };
    let mut names = Vec::from_iter(sizes.iter().take(4).map(name)).join(", ");
    if sizes.len() > 4 {
        names += &format!(", and {} more", sizes.len() - 4);
    }
    let excess = match resource {
        Resource::States => format!("it has more than {} reachable states", rounded(budget.states)),
        Resource::Edges => format!("it has more than {} edges", rounded(budget.edges)),
        Resource::Memory => format!("its states take more than {} MB", budget.state_bytes >> 20),
        Resource::Work => {
            format!(
                "its successors take too long to find, after {}",
                counted(space.states.len(), "state")
            )
        }
    };
    let span = sizes.first().map_or(0..0, |it| program.variables[it.2].span.clone());
    Diagnostic::error(span, format!("This model is too large to explore: {excess}.")).with_hint(format!(
        "The variables that multiply most are {names}. Narrow their ranges, assign those that are free, or declare what is only read in a step after `IVAR`."
    ))
}

/// Warns of the arms of assignments that no reachable state takes. A last `TRUE :` is good practice.
pub fn untaken_arms(program: &Program, system: &System, taken: &[bool], findings: &mut Findings) {
    let mut stack = Vec::from_iter(system.assignments.iter().map(|it| it.term));
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(term) = stack.pop() {
        let Term::Case(_, arms) = &program.terms[term] else { continue };
        for (at, arm) in arms.iter().enumerate() {
            let (span, kind) = &program.sites[arm.site as usize];
            let is_default =
                at + 1 == arms.len() && program.terms.as_constant(arm.condition).is_some();
            if taken[arm.site as usize] || program.folded_arms.contains(&arm.site) {
                stack.extend(seen.insert(arm.value).then_some(arm.value));
            } else if !is_default && *kind == SiteKind::Arm {
                let hint =
                    "In every reachable state, its condition is false or an earlier one is true.";
                findings.add(
                    Diagnostic::warning(span.clone(), "This arm is never taken.").with_hint(hint),
                );
            }
        }
    }
}

/// Looks for faults under any values at all, as NuSMV does.
struct Probe<'a> {
    program: &'a Program,
    solver: Solver<'a>,
    /// What leads to the arm that is being looked at.
    conditions: Vec<Goal>,
    findings: &'a mut Findings,
}

impl Probe<'_> {
    /// `target` is the slot that `term` is assigned to, and the place of that.
    fn search(&mut self, term: TermId, target: Option<(Slot, &Span)>) {
        let (terms, domains) = (&self.program.terms, &self.program.domains);
        let domain = target.map(|it| &domains[term::variable(it.0)]);
        let fits = |term| match (&terms[term], domain) {
            (_, None) => true,
            (&Term::Read(slot), Some(domain)) => domains[term::variable(slot)] == *domain,
            (_, Some(domain)) => domain.of == crate::domain::Type::Boolean,
        };
        if fits(term) && !terms.has(term, effect::FAILS)
            || self.solver.evaluator.work > ALL_PROBES_WORK
        {
            return;
        }
        let goal = target.map_or(Goal::Evaluate(term), |it| Goal::Assign(it.0, term));
        let Term::Case(_, arms) = &terms[term] else { return self.ask(goal, target) };
        let outer = self.conditions.len();
        for arm in arms {
            self.search(arm.condition, None);
            self.conditions.push(Goal::Is(arm.condition, 1));
            let span = &self.program.sites[arm.site as usize].0;
            self.search(arm.value, target.map(|it| (it.0, span)));
            self.conditions.pop();
            self.conditions.push(Goal::Is(arm.condition, 0));
        }
        if arms.iter().all(|arm| terms.as_constant(arm.condition).is_none()) {
            self.ask(goal, target);
        }
        self.conditions.truncate(outer);
    }

    fn ask(&mut self, goal: Goal, target: Option<(Slot, &Span)>) {
        let (program, solver, mut fault) = (self.program, &mut self.solver, None);
        // The goal by itself is cheaper, and most have no fault under any condition.
        let is_case = matches!(goal, Goal::Assign(_, it) | Goal::Evaluate(it) if matches!(program.terms[it], Term::Case(..)));
        for conditions in [&[][..], &self.conditions].into_iter().skip(is_case.into()) {
            solver.start(&[]);
            solver.most_work = solver.evaluator.work + PROBE_WORK;
            for &goal in [goal].iter().chain(conditions) {
                solver.push(goal);
            }
            fault =
                std::iter::from_fn(|| solver.advance().then(|| solver.fault())).flatten().next();
            if fault.is_none() && !solver.has_given_up() || self.conditions.is_empty() {
                break;
            }
        }
        let Some(fault) = fault else { return };
        let (span, what) = describe(program, solver, fault, target.map(|it| it.1.clone()));
        let slots = (0..2 * program.variables.len() as Slot)
            .filter(|&it| target.is_none_or(|target| target.0 != it));
        let when =
            fixed(program, solver, slots).map(|it| format!(" when {it}")).unwrap_or_default();
        let hint =
            "NuSMV tries all values, reachable or not. Add a guard, or a last arm `TRUE : …`.";
        let message =
            format!("{what}{when}. That is never reached, but NuSMV refuses the file for it.");
        self.findings.add(Diagnostic::warning(span, message).with_hint(hint));
    }
}

/// Warns of faults that exploration has not met. The search is bounded, and so may miss some.
pub fn unreached(program: &Program, system: &System, parts: &[TermId], findings: &mut Findings) {
    let mut probe = Probe { program, solver: program.solver(0), conditions: Vec::new(), findings };
    probe.solver.evaluator.is_state_open = true;
    for assignment in &system.assignments {
        probe.search(assignment.term, Some((term::next(assignment.variable), &assignment.span)));
    }
    let others =
        system.constraints.iter().map(|it| it.1).chain(system.fairness.iter().map(|it| it.term));
    others.chain(parts.iter().copied()).for_each(|term| probe.search(term, None));
}
