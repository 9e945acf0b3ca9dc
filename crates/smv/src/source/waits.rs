//! Why a state has no successor.
//!
//! Assignments always allow a step, so it is the constraints that leave none. For each process, they
//! are given up one at a time, and each stays out if there is still no step. What remains is a minimal
//! set that cannot be met: the deletion method of Chinneck and Dravnieks (1991).

use super::causes::conjunction;
use super::statements::{Arm, Condition, Statement};
use super::{Statements, Tree};
use crate::ast::Restriction;
use crate::print::plain;
use unfold_logic::{Obstacle, Wait};
use unfold_system::Indices;
use unfold_system::relation::Time;
use unfold_system::relation::solve::{Goal, Solver};
use unfold_system::relation::term::{self, effect};

/// The most work for one state.
const WORK: u64 = 5_000_000;

/// The most processes that are asked.
const PROCESSES: usize = 64;

fn constraint(statement: &Statement) -> &(Restriction, Condition) {
    statement.constraint.as_ref().expect("only constraints are asked")
}

/// The conditions that are false now, and keep `tree` from being met whatever the step does. Each
/// is that of one alternative. It is empty unless there are such conditions for all alternatives.
fn awaited(tree: &Tree, solver: &mut Solver) -> Vec<String> {
    let terms = solver.evaluator.terms;
    let mut is_false = |own: &&Condition| solver.evaluator.evaluate(own.term) == 0;
    match tree {
        // Nothing could make it true.
        Tree::Test(own, _) if !terms.has(own.term, effect::READS_CURRENT) => Vec::new(),
        Tree::Test(own, _) => Vec::from_iter(is_false(&own).then(|| plain(&own.expr))),
        Tree::Value { .. } => Vec::new(),
        Tree::All(parts) => {
            let mut found = parts.iter().map(|part| awaited(part, solver));
            found.find(|own| !own.is_empty()).unwrap_or_default()
        }
        Tree::First(arms) => {
            let first = arms.iter().find(|arm| solver.evaluator.evaluate(arm.test) != 0);
            let taken = first.filter(|arm| solver.evaluator.evaluate(arm.test) == 1);
            taken.map(|arm| awaited(&arm.then, solver)).unwrap_or_default()
        }
        Tree::Any(arms) => {
            // The first conjunct of a guarded command usually says where its process stands.
            let is_in_place = |arm: &&Arm| arm.guard.first().is_none_or(|first| !is_false(&first));
            let near = Vec::from_iter(arms.iter().filter(is_in_place));
            let arms = if near.is_empty() { arms.iter().collect() } else { near };
            let missing = |arm: &&Arm| {
                let parts = arm.guard.iter().filter(|own| solver.evaluator.evaluate(own.term) == 0);
                Some(conjunction(parts)).filter(|parts| !parts.is_empty())
            };
            arms.iter().map(missing).collect::<Option<_>>().unwrap_or_default()
        }
    }
}

impl Statements {
    pub fn waits(&self, state: &Indices) -> Vec<Wait> {
        let relation = &self.relation;
        let mut solver = relation.solver();
        solver.most_work = WORK;
        for (variable, &index) in state.iter().enumerate() {
            if !relation.variables[variable].is_input {
                solver.set_current(variable, index);
            }
        }
        let mut waits = Vec::new();
        for process in 0..self.assignments.len().min(PROCESSES) {
            let mut allows = |constraints: &[&Statement]| {
                solver.start(&self.assignments[process..=process]);
                solver
                    .further
                    .extend(constraints.iter().map(|own| Goal::Is(constraint(own).1.term, 1)));
                solver.evaluator.work += constraints.len() as u64;
                solver.advance()
            };
            let applies =
                |own: &&Statement| own.constraint.is_some() && own.applies(Time::Next(process));
            let mut rest = Vec::from_iter(self.all.iter().filter(applies));
            // Parts that take their steps together may each be held up by a constraint of their own.
            let mut sets =
                Vec::from_iter(rest.iter().filter(|&&own| !allows(&[own])).map(|&own| vec![own]));
            if sets.is_empty() {
                for at in (0..rest.len()).rev() {
                    let given_up = rest.remove(at);
                    if allows(&rest) {
                        rest.insert(at, given_up);
                    }
                }
                sets.push(rest);
            }
            if solver.has_given_up() {
                return Vec::new();
            }
            solver.start(&[]);
            if !relation.processes.is_empty() {
                solver.narrow(term::current(0), (process as u32, process as u32));
                sets.truncate(1);
            }
            for set in sets.iter().filter(|set| !set.is_empty()) {
                let written = |own: &&Statement| {
                    let (kind, condition) = constraint(own);
                    let keyword = if *kind == Restriction::Trans { "TRANS" } else { "INVAR" };
                    let text = format!("{keyword} {}", plain(&condition.expr));
                    Obstacle { span: own.span.clone(), text, owner: own.instance.clone() }
                };
                let only = set.first().filter(|_| set.len() == 1);
                let owner = only.map(|own| &own.instance).filter(|path| !path.is_empty());
                let mut awaited =
                    only.map(|own| awaited(&own.tree, &mut solver)).unwrap_or_default();
                awaited.dedup();
                let who = relation.processes.get(process).or(owner).cloned();
                waits.push(Wait { who, constraints: set.iter().map(written).collect(), awaited });
            }
        }
        waits
    }
}
