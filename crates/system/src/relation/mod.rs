//! A program as expressions: [goals](Goal) on the values of its variables in one state and the next.

pub(crate) mod chooser;
pub mod domain;
mod eval;
pub mod solve;
mod stepper;
pub mod term;
pub mod word;

use crate::{
    Condition, Evaluate, Fair, Fault, Layout, Predicate, Source, Span, Stepper, Stop, Variable,
    Watched,
};
use domain::{Domain, Symbols, Value};
use eval::Outcome;
use rustc_hash::FxHashMap;
use solve::{Failure, Goal, Solver};
use std::sync::Arc;
use term::{Site, SiteKind, Term, TermId, Terms, effect};
use unfold_logic::{budget, shown};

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

/// Both the initial states and a step are goals on the slots of the next state.
pub struct Relation {
    pub terms: Terms,
    pub symbols: Symbols,
    pub variables: Vec<Variable>,
    /// One for each variable.
    pub domains: Vec<Domain>,
    /// If there are any, variable 0 is the input that picks one.
    pub processes: Vec<String>,
    pub sites: Vec<(Span, SiteKind)>,
    /// One plan.
    pub initial: Vec<Vec<Goal>>,
    /// A plan for each process.
    pub step: Vec<Vec<Goal>>,
    /// Where the plans' assignments come from.
    pub assignments: Vec<Assignment>,
    pub fairness: Vec<Fair>,
    pub conditions: Vec<Condition>,
    pub atoms: FxHashMap<String, TermId>,
    pub source: Option<Arc<dyn Source>>,
}

impl Relation {
    pub fn solver(&self) -> Solver<'_> {
        Solver::new(&self.terms, &self.domains, self.sites.len())
    }

    /// The terms that pick an element of an array, by their sites.
    fn selections(&self, terms: impl Iterator<Item = TermId>) -> Vec<(Site, TermId)> {
        let selection =
            |id| if let Term::Select(site, ..) = self.terms[id] { Some((site, id)) } else { None };
        terms.filter_map(selection).collect()
    }

    /// The array that is read at `site` if it has a name, and how far its index is from the first.
    /// A module's instances share a site, so this is known only if all that leave the range agree.
    fn bad_index(
        &self,
        solver: &mut Solver,
        selections: &[(Site, TermId)],
        site: Site,
    ) -> Option<(Option<&str>, Value)> {
        let array = |element: &TermId| match self.terms[*element] {
            Term::Read(slot) => Some(self.variables[term::variable(slot)].name.rsplit_once('[')?.0),
            _ => None,
        };
        let mut found = selections.iter().filter(|it| it.0 == site).filter_map(|&(_, id)| {
            let Term::Select(_, index, elements) = &self.terms[id] else { return None };
            let offset = solver.evaluator.evaluate(*index);
            let name = array(elements.first()?)
                .filter(|&name| elements.last().and_then(array) == Some(name));
            let is_outside = !(0..elements.len() as Value).contains(&offset);
            (eval::is_value(offset) && is_outside).then_some((name, offset))
        });
        found.next().filter(|first| found.all(|other| other == *first))
    }

    fn fault_at(&self, solver: &mut Solver, selections: &[(Site, TermId)], site: Site) -> Fault {
        let (span, kind) = &self.sites[site as usize];
        let what = match kind {
            SiteKind::Index(low, high) => match self.bad_index(solver, selections, site) {
                Some((array, offset)) => {
                    let (array, index) = (array.map_or("an array".into(), shown), low + offset);
                    format!("The index of {array} is {index}, which is not in `{low}..{high}`")
                }
                None => format!("An index leaves the array's range {low}..{high}"),
            },
            SiteKind::Shift(width) => {
                format!("A word is shifted by a number that is not in `0..{width}`")
            }
            SiteKind::Division => "There is a division by zero".into(),
            _ => "No condition of a `case` is true".into(),
        };
        Fault { span: span.clone(), what }
    }

    /// The failure that `solver` has found. `span` is the place of the assignment, if it is in one.
    pub fn fault(&self, solver: &mut Solver, failure: Failure, mut span: Span) -> Fault {
        let (slot, mut term, value) = match failure {
            Failure::At(site) => {
                let is_index = matches!(self.sites[site as usize].1, SiteKind::Index(..));
                let searched = if is_index { self.terms.count() } else { 0 };
                solver.evaluator.work += searched as u64 / 8;
                return self.fault_at(solver, &self.selections(0..searched as TermId), site);
            }
            Failure::Outside(slot, term, value) => (slot, term, value),
        };
        while let Term::Case(..) | Term::Select(..) = &self.terms[term]
            && let Ok(branch) = solver.evaluator.chosen(term)
        {
            if let Term::Case(_, arms) = &self.terms[term]
                && let Some(arm) =
                    arms.iter().find(|arm| solver.evaluator.evaluate(arm.condition) == 1)
            {
                span = self.sites[arm.site as usize].0.clone();
            }
            term = branch;
        }
        let variable = term::variable(slot);
        let (name, domain) = (shown(&self.variables[variable].name), &self.domains[variable]);
        let (value, all) = (domain.of.show(value, &self.symbols), domain.show(&self.symbols));
        Fault {
            span,
            what: format!("{name} gets the value {}, which is not in `{all}`", shown(&value)),
        }
    }

    pub(crate) fn evaluate(&self, predicate: Predicate) -> Evaluate<'_> {
        let slots = self.terms.slots(predicate, effect::READS_CURRENT);
        let (mut fields, mut solver) = (Layout::new(&self.variables).fields, self.solver());
        fields.retain(|field| slots.binary_search(&term::current(field.variable)).is_ok());
        let selections = self.selections(self.terms.parts(predicate, effect::FAILS).into_iter());
        Box::new(move |packed| {
            fields.iter().for_each(|field| solver.set_current(field.variable, field.get(packed)));
            let outcome = Outcome::of(solver.evaluator.evaluate(predicate));
            budget::spend(std::mem::take(&mut solver.evaluator.work)).map_err(|_| Stop::Work)?;
            match outcome {
                Outcome::Fails(site) => {
                    Err(Stop::Fault(self.fault_at(&mut solver, &selections, site)))
                }
                outcome => Ok(matches!(outcome, Outcome::Known(1))),
            }
        })
    }

    pub(crate) fn steps(&self, watched: Watched) -> Box<dyn Stepper + '_> {
        Box::new(stepper::Solving::new(self, watched))
    }
}
