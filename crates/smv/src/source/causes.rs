//! The arms that one step takes, found by evaluating their conditions on it.

use super::statements::{Arm, Condition};
use super::{Statements, Tree};
use crate::ast::Level;
use crate::print::{operand, plain};
use unfold_logic::Cause;
use unfold_system::relation::Time;
use unfold_system::relation::solve::Solver;
use unfold_system::relation::term;
use unfold_system::{Indices, Span};

/// How many other values of a variable a constraint is tried with.
const TRIED_VALUES: u32 = 8;

/// The conjunction, as it is written.
pub fn conjunction<'a>(parts: impl IntoIterator<Item = &'a Condition>) -> String {
    match &Vec::from_iter(parts)[..] {
        [only] => plain(&only.expr),
        parts => {
            let written = parts.iter().map(|part| operand(&part.expr, Level::And, &str::to_owned));
            Vec::from_iter(written).join(" & ")
        }
    }
}

struct Search<'a> {
    statements: &'a Statements,
    solver: Solver<'a>,
    is_initial: bool,
    /// The arms that lead to the tree in hand, outermost first.
    taken: Vec<&'a Arm>,
    /// For each variable its cause so far, with the number of arms that lead to that. An assignment
    /// counts as deeper than any constraint.
    found: Vec<Option<(usize, Cause)>>,
}

impl<'a> Search<'a> {
    fn visit(&mut self, tree: &'a Tree, statement: &Span) {
        match tree {
            Tree::Value { terms, is_choice } => {
                for &(variable, _) in terms {
                    self.note(variable, usize::MAX, statement, *is_choice);
                }
            }
            Tree::Test(test, variables) => {
                for &variable in variables {
                    if test.is_choice() || self.decides(test, variable) {
                        self.note(variable, self.taken.len(), statement, test.is_choice());
                    }
                }
            }
            Tree::All(parts) => parts.iter().for_each(|part| self.visit(part, statement)),
            Tree::First(arms) | Tree::Any(arms) => {
                if let Some(arm) =
                    arms.iter().find(|arm| self.solver.evaluator.evaluate(arm.test) == 1)
                {
                    self.taken.push(arm);
                    self.visit(&arm.then, statement);
                    self.taken.pop();
                }
            }
        }
    }

    /// Whether a constraint is a reason for the variable's value, and does not just allow it: it forbids
    /// the old one, or if that is kept, all others.
    fn decides(&mut self, test: &Condition, variable: usize) -> bool {
        let (slot, domain) = (term::next(variable), &self.statements.relation.domains[variable]);
        let own = self.solver.interval(slot).0;
        let old = Some(self.solver.interval(term::current(variable)).0)
            .filter(|&old| !self.is_initial && old != own);
        let others = (0..=domain.last.min(TRIED_VALUES)).filter(|&other| other != own);
        let evaluator = &mut self.solver.evaluator;
        let mut forbids = |index| {
            evaluator.set(slot, domain.value(index));
            evaluator.evaluate(test.term) != 1
        };
        let decides = match old {
            Some(old) => forbids(old),
            None if self.is_initial => others.into_iter().any(forbids),
            None => others.into_iter().all(forbids),
        };
        evaluator.set(slot, domain.value(own));
        decides
    }

    fn note(&mut self, variable: usize, rank: usize, statement: &Span, is_choice: bool) {
        if self.found[variable].as_ref().is_some_and(|(known, _)| *known >= rank) {
            return;
        }
        let innermost = self.taken.last();
        let span = innermost.map_or(statement, |arm| &arm.span).clone();
        let guarded = self.taken.iter().filter(|arm| !arm.guard.is_empty());
        let is_unconditional =
            |arm: &&Arm| self.statements.relation.terms.as_constant(arm.test).is_some();
        let cause = Cause {
            variable,
            line: self.statements.line(span.start),
            span,
            guards: guarded.map(|arm| conjunction(&arm.guard)).collect(),
            is_default: innermost.is_some_and(|arm| arm.guard.is_empty() && is_unconditional(arm)),
            is_choice,
        };
        self.found[variable] = Some((rank, cause));
    }
}

impl Statements {
    pub fn causes(&self, steps: &[(Option<Indices>, Indices)]) -> Vec<Vec<Cause>> {
        let (solver, found) = (self.relation.solver(), vec![None; self.relation.variables.len()]);
        let mut search =
            Search { statements: self, solver, is_initial: true, taken: Vec::new(), found };
        let of_step = |(before, after): &(Option<Indices>, Indices)| {
            search.solver.start(&[]);
            search.is_initial = before.is_none();
            for (variable, &index) in after.iter().enumerate() {
                before
                    .as_ref()
                    .inspect(|before| search.solver.set_current(variable, before[variable]));
                search.solver.narrow(term::next(variable), (index, index));
            }
            let time = match before {
                None => Time::Init,
                Some(_) if self.relation.processes.is_empty() => Time::Next(0),
                Some(before) => Time::Next(before[0] as usize),
            };
            for statement in self.all.iter().filter(|statement| statement.applies(time)) {
                search.visit(&statement.tree, &statement.span);
            }
            search.found.iter_mut().filter_map(|own| Some(own.take()?.1)).collect()
        };
        steps.iter().map(of_step).collect()
    }
}
