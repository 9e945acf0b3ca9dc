//! The interface between a language with variables and the engines.

use crate::relation::term::{self, effect};
use crate::{Condition, Evaluate, Fair, Predicate, Relation, Source, Stepper, Variable, Watched};
use std::panic::{RefUnwindSafe, UnwindSafe};

/// A system that is given by variables and rules. States are packed by its [`Layout`](crate::Layout).
pub trait Program: Send + Sync + UnwindSafe + RefUnwindSafe {
    fn variables(&self) -> &[Variable];

    /// A variable's value, by its index.
    fn show(&self, variable: usize, index: u32) -> String;

    /// The input that picks which process takes a step, if there are several.
    fn scheduler(&self) -> Option<usize>;

    /// The condition, as a user writes it, that the process with this index takes the step.
    fn running(&self, process: u32) -> String;

    fn fairness(&self) -> &[Fair];

    /// Further conditions of the model that must have a value in every reachable state.
    fn conditions(&self) -> &[Condition];

    /// What an atom of a formula stands for.
    fn atom(&self, name: &str) -> Predicate;

    /// Whether it speaks of an input or of the next state.
    fn is_about_steps(&self, predicate: Predicate) -> bool;

    /// Whether it may lack a value.
    fn can_fail(&self, predicate: Predicate) -> bool;

    /// Evaluates a predicate that is about one state.
    fn evaluator(&self, predicate: Predicate) -> Evaluate<'_>;

    fn stepper(&self, watched: Watched) -> Box<dyn Stepper + '_>;

    /// The variables that a predicate reads, in ascending order, if that is known.
    fn reads(&self, _: Predicate) -> Vec<usize> {
        Vec::new()
    }

    /// The way back to the text, if the language keeps one.
    fn source(&self) -> Option<&dyn Source> {
        None
    }

    /// The initial states and the steps as expressions, if the language can give them.
    fn relation(&self) -> Option<&Relation> {
        None
    }
}

/// `x = 1, y = 2` in backticks, for variables with the indices of their values. A long list is cut short.
pub fn equations(program: &dyn Program, values: impl IntoIterator<Item = (usize, u32)>) -> String {
    const NAMED: usize = 8;
    let equation = |(at, (variable, index)): (usize, (usize, u32))| match at {
        NAMED => "…".into(),
        _ => format!("{} = {}", program.variables()[variable].name, program.show(variable, index)),
    };
    format!(
        "`{}`",
        Vec::from_iter(values.into_iter().take(NAMED + 1).enumerate().map(equation)).join(", ")
    )
}

impl Program for Relation {
    fn variables(&self) -> &[Variable] {
        &self.variables
    }

    fn show(&self, variable: usize, index: u32) -> String {
        let domain = &self.domains[variable];
        match self.processes.get(index as usize).filter(|_| variable == 0) {
            Some(process) => process.clone(),
            None => domain.of.show(domain.value(index), &self.symbols),
        }
    }

    fn scheduler(&self) -> Option<usize> {
        (!self.processes.is_empty()).then_some(0)
    }

    fn running(&self, process: u32) -> String {
        match process {
            0 => "running".into(),
            _ => format!("{}.running", self.processes[process as usize]),
        }
    }

    fn fairness(&self) -> &[Fair] {
        &self.fairness
    }

    fn conditions(&self) -> &[Condition] {
        &self.conditions
    }

    fn atom(&self, name: &str) -> Predicate {
        self.atoms[name]
    }

    fn is_about_steps(&self, predicate: Predicate) -> bool {
        self.terms.has(predicate, effect::READS_STEP)
    }

    fn can_fail(&self, predicate: Predicate) -> bool {
        self.terms.has(predicate, effect::FAILS)
    }

    fn evaluator(&self, predicate: Predicate) -> Evaluate<'_> {
        self.evaluate(predicate)
    }

    fn stepper(&self, watched: Watched) -> Box<dyn Stepper + '_> {
        self.steps(watched)
    }

    fn reads(&self, predicate: Predicate) -> Vec<usize> {
        let slots = self.terms.slots(predicate, effect::READS_CURRENT | effect::READS_STEP);
        let mut variables = Vec::from_iter(slots.into_iter().map(term::variable));
        variables.dedup();
        variables
    }

    fn source(&self) -> Option<&dyn Source> {
        self.source.as_deref()
    }

    fn relation(&self) -> Option<&Relation> {
        Some(self)
    }
}
