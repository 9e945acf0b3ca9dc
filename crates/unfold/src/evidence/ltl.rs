//! LTL, by a search for a counterexample.

use super::{Decided, Findings, Satisfying, of_ctl};
use crate::{Error, Formula, Logic, Path, StateId};
use std::sync::Arc;
use unfold_logic::{Id, Kripke, Math};
use unfold_ltl::{Lasso, check, check_earliest};
use unfold_proof::plain;

/// Each further state takes a run of the checker. For initial states, this bounds the runs times the
/// model's edges, and the runs themselves.
const EFFORT: usize = 2_000_000;
const RUNS: usize = 32;

/// The most states of a model at all of which a subformula is checked.
const MARKED_STATES: usize = 200;

struct Search {
    kripke: Kripke,
    formula: Formula,
    counterexample: Option<Lasso>,
}

pub fn of_ltl(kripke: &Kripke, formula: &Formula) -> Decided {
    let counterexample = match kripke.model().variables().is_some_and(|own| own.has_statements()) {
        true => check_earliest(kripke, formula)?,
        false => check(kripke, formula)?,
    };
    Ok(Arc::new(Search { kripke: kripke.clone(), formula: formula.clone(), counterexample }))
}

impl Findings for Search {
    fn failing(&self) -> Option<StateId> {
        self.counterexample.as_ref()?.states().next()
    }

    fn path(&self, _: StateId) -> Option<Path> {
        let Lasso { stem, cycle } = self.counterexample.clone()?;
        Some(Path { model: Arc::clone(self.kripke.model()), stem, cycle, complete: true })
    }

    fn reason(&self, state: StateId) -> Math {
        match &self.counterexample {
            Some(lasso) => plain::failure(&self.kripke, &self.formula, lasso),
            None => plain::success(&self.kripke, &self.formula, state),
        }
    }

    fn concerns_loop(&self) -> bool {
        self.counterexample
            .as_ref()
            .is_some_and(|lasso| plain::concerns_loop(&self.kripke, &self.formula, lasso))
    }

    fn holds_at(&self, state: StateId) -> Option<bool> {
        let (initial, edges) = (self.kripke.initial(), self.kripke.model().edge_count());
        match self.failing() {
            Some(failing) if failing == state => Some(false),
            None if initial.contains(&state) => Some(true),
            _ if initial.len() > RUNS || initial.len().saturating_mul(edges) > EFFORT => None,
            _ => Some(check(&self.kripke.starting_at(state), &self.formula).ok()?.is_none()),
        }
    }

    fn satisfying(&self, subformula: Id) -> Result<Satisfying, Error> {
        let (formula, model) = (self.formula.table().formula(subformula), self.kripke.model());
        if formula.logic() != Logic::Ltl {
            // It looks at no path, so it has a value also where LTL meets a dead end.
            return of_ctl(&self.kripke, &formula, &mut |_| {})?.satisfying(formula.root());
        } else if model.state_count() > MARKED_STATES {
            let refusal =
                format!("LTL subformulas are marked on models of up to {MARKED_STATES} states");
            return Err(Error::Budget(refusal));
        }
        let mut unknown = None;
        let values =
            model.states().map(|state| match check(&self.kripke.starting_at(state), &formula) {
                Ok(counterexample) => Some(counterexample.is_none()),
                Err(error) => {
                    unknown.get_or_insert(error.into());
                    None
                }
            });
        Ok(Satisfying { values: values.collect(), unknown, is_about_paths: true })
    }
}
