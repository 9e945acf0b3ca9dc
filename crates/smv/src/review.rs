//! What there is to say once a model has been explored: of deadlocks, and of what is never reached.

use crate::ast::Restriction;
use crate::compile::{Compiler, Findings};
use crate::sections::Sections;
use unfold_syntax::{Diagnostic, Span};
use unfold_system::relation::domain::Type;
use unfold_system::relation::solve::{Goal, Solver};
use unfold_system::relation::term::{self, SiteKind, Slot, Term, TermId, effect};
use unfold_system::{Fault, Relation, equations};

/// The work for one search for a fault that is not reached, and for all of them.
const PROBE_WORK: u64 = 30_000;
const ALL_PROBES_WORK: u64 = 1_000_000;

pub fn deadlock(sections: &Sections, count: &unfold_logic::Count, hint: &str) -> Diagnostic {
    let restricting = sections.constraints.iter().find(|(kind, ..)| *kind != Restriction::Init);
    let others =
        if count.saturated() > 1 { format!(" There are {count} in all.") } else { String::new() };
    let message = format!(
        "There is a deadlock: a reachable state that `TRANS` and `INVAR` leave no successor.{others} `CTLSPEC` and `LTLSPEC` pass over it, since only an infinite path counts as fair."
    );
    let start = restricting.map_or(0, |(.., span)| span.start);
    Diagnostic::warning(start..start, message).with_hint(hint)
}

/// Warns of the arms of assignments that no reachable state takes. A last `TRUE :` is good practice.
pub fn untaken_arms(
    compiler: &Compiler,
    sections: &Sections,
    taken: &[bool],
    findings: &mut Findings,
) {
    let mut stack = Vec::from_iter(sections.assignments.iter().map(|assignment| assignment.term));
    let mut seen = rustc_hash::FxHashSet::default();
    while let Some(term) = stack.pop() {
        let Term::Case(_, arms) = &compiler.terms[term] else { continue };
        for (at, arm) in arms.iter().enumerate() {
            let (span, kind) = &compiler.sites[arm.site as usize];
            let is_default =
                at + 1 == arms.len() && compiler.terms.as_constant(arm.condition).is_some();
            if taken[arm.site as usize] || compiler.folded_arms.contains(&arm.site) {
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
    relation: &'a Relation,
    solver: Solver<'a>,
    /// What leads to the arm that is being looked at.
    conditions: Vec<Goal>,
    findings: &'a mut Findings,
}

impl Probe<'_> {
    /// `target` is the slot that `term` is assigned to, and the place of that.
    fn search(&mut self, term: TermId, target: Option<(Slot, &Span)>) {
        let (terms, domains) = (&self.relation.terms, &self.relation.domains);
        let domain = target.map(|target| &domains[term::variable(target.0)]);
        let fits = |term| match (&terms[term], domain) {
            (_, None) => true,
            (&Term::Read(slot), Some(domain)) => domains[term::variable(slot)] == *domain,
            (_, Some(domain)) => matches!(domain.of, Type::Boolean | Type::Word(_)),
        };
        if fits(term) && !terms.has(term, effect::FAILS)
            || self.solver.evaluator.work > ALL_PROBES_WORK
        {
            return;
        }
        let goal = target.map_or(Goal::Evaluate(term), |target| Goal::Assign(target.0, term));
        let Term::Case(_, arms) = &terms[term] else { return self.ask(goal, target) };
        let outer = self.conditions.len();
        for arm in arms {
            self.search(arm.condition, None);
            self.conditions.push(Goal::Is(arm.condition, 1));
            let span = &self.relation.sites[arm.site as usize].0;
            self.search(arm.value, target.map(|target| (target.0, span)));
            self.conditions.pop();
            self.conditions.push(Goal::Is(arm.condition, 0));
        }
        if arms.iter().all(|arm| terms.as_constant(arm.condition).is_none()) {
            self.ask(goal, target);
        }
        self.conditions.truncate(outer);
    }

    fn ask(&mut self, goal: Goal, target: Option<(Slot, &Span)>) {
        let (relation, solver, mut fault) = (self.relation, &mut self.solver, None);
        // The goal by itself is cheaper, and most have no fault under any condition.
        let is_case = matches!(goal, Goal::Assign(_, root) | Goal::Evaluate(root) if matches!(relation.terms[root], Term::Case(..)));
        for conditions in [&[][..], &self.conditions].into_iter().skip(is_case.into()) {
            solver.start(&[]);
            solver.most_work = solver.evaluator.work + PROBE_WORK;
            for &goal in [goal].iter().chain(conditions) {
                solver.push(goal);
            }
            fault =
                std::iter::from_fn(|| solver.advance().then(|| solver.failure())).flatten().next();
            if fault.is_none() && !solver.has_given_up() || self.conditions.is_empty() {
                break;
            }
        }
        let Some(fault) = fault else { return };
        let Fault { span, what } =
            relation.fault(solver, fault, target.map_or(0..0, |(_, span)| span.clone()));
        let slots = (0..2 * relation.variables.len() as Slot)
            .filter(|&slot| target.is_none_or(|target| target.0 != slot));
        let fixed = slots.filter(|&slot| solver.interval(slot).0 == solver.interval(slot).1);
        let fixed =
            Vec::from_iter(fixed.map(|slot| (term::variable(slot), solver.interval(slot).0)));
        let when = if fixed.is_empty() {
            String::new()
        } else {
            format!(" when {}", equations(relation, fixed))
        };
        let hint =
            "NuSMV tries all values, reachable or not. Add a guard, or a last arm `TRUE : …`.";
        let message =
            format!("{what}{when}. That is never reached, but NuSMV refuses the file for it.");
        self.findings.add(Diagnostic::warning(span, message).with_hint(hint));
    }
}

/// Warns of faults that exploration has not met. The search is bounded, and so may miss some.
pub fn unreached(
    relation: &Relation,
    sections: &Sections,
    parts: &[TermId],
    findings: &mut Findings,
) {
    let mut probe = Probe { relation, solver: relation.solver(), conditions: Vec::new(), findings };
    probe.solver.evaluator.is_state_open = true;
    for assignment in &sections.assignments {
        probe.search(assignment.term, Some((term::next(assignment.variable), &assignment.span)));
    }
    let others = sections
        .constraints
        .iter()
        .map(|found| found.1)
        .chain(relation.fairness.iter().map(|fair| fair.condition.predicate));
    others.chain(parts.iter().copied()).for_each(|term| probe.search(term, None));
}
