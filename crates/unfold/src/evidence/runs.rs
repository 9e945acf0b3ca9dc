//! The questions about a system of processes that one run settles.

use super::{Decided, Findings, Satisfying};
use crate::linear::as_ltl;
use crate::{Claim, Error, Formula, Kind, Logic, Path, StateId};
use std::sync::{Arc, OnceLock};
use unfold_ctl::Labelling;
use unfold_explore::processes::{Observed, Reached, observe};
use unfold_logic::{
    Constraint, Effect, Id, Kripke, Math, Model, Node, Subformulas, Unary, Valuation, counted,
    shown,
};
use unfold_ltl::{Lasso, bad_path, check};
use unfold_proof::{plain, prose::with_code, say};
use unfold_system::Stop;

/// Decides a claim. It gives `None` if any engine can, on its model.
pub type Answer = fn(&Question, &Claim) -> Option<Decided>;

/// What a claim about processes needs besides its formula.
#[derive(Clone)]
pub struct Question {
    pub reached: Arc<Reached>,
    pub kind: Kind,
    pub name: Option<String>,
    /// Whether its model is whole, and is that of the other claims.
    pub is_shared: bool,
    /// A sentence, if an atom of its formula has a fault in some state.
    pub fault: Option<String>,
    pub answer: Answer,
}

impl std::fmt::Debug for Question {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.kind.fmt(f)
    }
}

struct Run {
    start: StateId,
    counterexample: Option<Path>,
    reason: Math,
    /// What the proof rules apply to, if they do.
    provable: Option<(Kripke, Formula)>,
    labelling: OnceLock<Option<Arc<Labelling>>>,
}

impl Findings for Run {
    fn failing(&self) -> Option<StateId> {
        self.counterexample.as_ref().map(|_| self.start)
    }

    fn path(&self, _: StateId) -> Option<Path> {
        self.counterexample.clone()
    }

    fn reason(&self, _: StateId) -> Math {
        self.reason.clone()
    }

    fn holds_at(&self, state: StateId) -> Option<bool> {
        (state == self.start).then_some(self.counterexample.is_none())
    }

    fn satisfying(&self, subformula: Id) -> Result<Satisfying, Error> {
        let labels = self
            .labelling()
            .ok_or(Error::Unsupported("this question has no value at single states".into()))?;
        Ok(Satisfying::known(labels.kripke(), |state| {
            labels.satisfies(state, labels.form().image(subformula))
        }))
    }

    fn labelling(&self) -> Option<&Arc<Labelling>> {
        let (kripke, formula) = self.provable.as_ref()?;
        self.labelling
            .get_or_init(|| Labelling::new(kripke, formula, &mut |_| {}).ok().map(Arc::new))
            .as_ref()
    }
}

/// A counterexample, with why it is one.
type Refutation = (Lasso, Math);

fn finite(stem: Vec<StateId>) -> Lasso {
    Lasso { stem, cycle: Vec::new() }
}

/// The reason for a path whose letters are a bad prefix. It is that of the lasso which repeats the last state,
/// unless it could rest on those repeats.
fn why_lost(kripke: &Kripke, formula: &Formula, path: &[StateId]) -> Math {
    let (stem, cycle) = path.split_at(path.len() - 1);
    let lasso = Lasso { stem: stem.into(), cycle: cycle.into() };
    let counts_steps = formula.table().iter().any(|(_, node)| {
        matches!(node, Node::Unary(Unary::Next | Unary::Previously | Unary::WeakPreviously, _))
    });
    if counts_steps || plain::concerns_loop(kripke, formula, &lasso) {
        return say!(format!(
            "After step {}, nothing that follows could satisfy the formula.",
            stem.len()
        ));
    }
    plain::failure(kripke, formula, &lasso)
}

impl Question {
    fn ending(&self, path: &[StateId]) -> String {
        let variables = self.reached.model.variables();
        variables
            .zip(path.last())
            .and_then(|(all, &last)| all.ending(last))
            .map(|own| own.text)
            .unwrap_or_default()
    }

    fn failed_assertion(&self, kripke: &Kripke) -> Option<Refutation> {
        let Reached { runs, model, failing, .. } = &*self.reached;
        let mut stem = self.reached.path(kripke.initial(), failing)?;
        let (last, step) = (stem[stem.len() - 1], stem.len());
        let Some(next) = runs.after_failure(model, last) else {
            let reason = with_code(&format!("After step {}, {}", step - 1, self.ending(&stem)));
            return Some((finite(stem), reason));
        };
        let taken = model.variables()?.moves(last, next).into_iter().next()?;
        let reason = taken.executed.iter().find_map(|own| {
            let Some(Effect::Failure(values)) = &own.effect else { return None };
            let values =
                if values.is_empty() { String::new() } else { format!(", with `{values}`") };
            Some(format!(
                "At step {step}, {} fails {} on line {}{values}.",
                shown(&own.process),
                shown(&own.text),
                own.line
            ))
        })?;
        stem.push(next);
        Some((finite(stem), with_code(&reason)))
    }

    fn invalid_end(&self, kripke: &Kripke) -> Option<Refutation> {
        let stem = self.reached.path(kripke.initial(), &self.reached.invalid_ends)?;
        let reason =
            with_code(&format!("Step {} is a deadlock. {}", stem.len() - 1, self.ending(&stem)));
        Some((finite(stem), reason))
    }

    fn matched(&self, kripke: &Kripke) -> Result<Option<Refutation>, Error> {
        let observer = self.reached.runs.system.observer(self.name.as_deref().unwrap_or_default());
        let observed = observe(
            &self.reached,
            kripke.initial(),
            &mut *observer.expect("the claim has been read"),
        );
        let (states, successors, accepting) = match observed {
            Ok(Observed::Product { states, successors, accepting }) => {
                (states, successors, accepting)
            }
            Ok(Observed::Matched(stem)) => {
                let reason = say!(format!(
                    "At step {} the claim comes to its end, or fails an assertion of its own.",
                    stem.len() - 1
                ));
                return Ok(Some((finite(stem), reason)));
            }
            Err(Stop::Fault(fault)) => {
                return Err(Error::Unsupported(format!("the claim has a fault. {}", fault.what)));
            }
            Err(Stop::Work) => {
                return Err(Error::Budget(
                    "no answer within the budget: the product with the claim is too large".into(),
                ));
            }
        };
        let (product, mut table) =
            (Arc::new(Model::of_edges(states.len(), successors)), Subformulas::default());
        let atom = table.atom("accepting");
        let rejecting = table.add(Node::Not(atom));
        let root = [Unary::Globally, Unary::Finally]
            .into_iter()
            .fold(rejecting, |inner, own| table.add(Node::Unary(own, inner)));
        let lifted = kripke.fairness().iter().map(|own| {
            Constraint::new(&product, own.formula().clone(), |from, to| {
                own.has_edge(kripke.model(), states[from as usize], states[to as usize])
            })
        });
        let fairness = lifted.chain([Constraint::trivial(&product)]).collect();
        let valuation = Valuation::new(&product, ["accepting"], |_| &accepting);
        let found = check(
            &Kripke::new(product, &[0], valuation).with_fairness(fairness),
            &table.formula(root),
        )?;
        let projected =
            |nodes: Vec<StateId>| nodes.into_iter().map(|node| states[node as usize]).collect();
        let reason = say!("On this run, the claim passes an accept label again and again.");
        Ok(found
            .map(|own| (Lasso { stem: projected(own.stem), cycle: projected(own.cycle) }, reason)))
    }

    /// A run that violates a formula of LTL, among those that are known. A finite one counts if
    /// nothing that follows could satisfy the formula.
    fn violation(&self, kripke: &Kripke, formula: &Formula) -> Result<Option<Refutation>, Error> {
        let is_open = |state: StateId| self.reached.runs.is_open(state);
        let explained = |lasso: Lasso| (lasso.clone(), plain::failure(kripke, formula, &lasso));
        let Some(lasso) = check(kripke, formula)? else { return Ok(None) };
        let is_known = |path: &Vec<StateId>| !path.iter().rev().skip(1).any(|&own| is_open(own));
        if let Some(stem) = bad_path(kripke, formula, &lasso).filter(is_known) {
            let reason = why_lost(kripke, formula, &stem);
            return Ok(Some((finite(stem), reason)));
        } else if !lasso.states().any(is_open) {
            return Ok(Some(explained(lasso)));
        }
        let closed =
            Constraint::of_states(kripke.model(), formula.clone(), |state| !is_open(state));
        Ok(check(&kripke.with_fairness(kripke.fairness().and([closed])), formula)?.map(explained))
    }

    /// The same for a formula that the user has not written, and so with a `reason` that does not quote it.
    fn cycle(
        &self,
        kripke: &Kripke,
        formula: &Formula,
        reason: &'static str,
    ) -> Result<Option<Refutation>, Error> {
        Ok(self.violation(kripke, formula)?.map(|(lasso, _)| (lasso, say!(reason))))
    }

    fn why_it_holds(&self, kripke: &Kripke) -> Result<Math, Error> {
        let Reached { model, limit, faulty, .. } = &*self.reached;
        let count = || {
            counted(
                if kripke.initial() == [0] {
                    model.state_count()
                } else {
                    model.reachable(kripke.initial()).len()
                },
                "reachable state",
            )
        };
        let run = if kripke.fairness().is_empty() { "run" } else { "weakly fair run" };
        Ok(say!(match (self.kind, limit) {
            _ if !faulty.is_empty() =>
                return Err(Error::Unsupported(
                    "a run meets a fault, and what follows that is unknown".into()
                )),
            (_, Some(limit)) => {
                let searched = counted(model.state_count(), "state");
                return Err(Error::Budget(format!(
                    "no answer within the budget of {limit}: no counterexample has been found among {searched}"
                )));
            }
            (Kind::Assertions, _) => format!(
                "Every step from the {} has been tried, and none fails an assertion.",
                count()
            ),
            (Kind::EndStates, _) => format!("Among the {}, there is no deadlock.", count()),
            (Kind::NonProgressCycles, _) => format!(
                "Among the {}, no {run} can loop without passing a progress label.",
                count()
            ),
            (Kind::AcceptanceCycles, _) => format!(
                "Among the {}, no {run} can loop through an accept label, or stop at one.",
                count()
            ),
            _ => format!(
                "On no {run} does the claim come to its end, fail an assertion, or pass an accept label again and again."
            ),
        }))
    }

    fn decide(&self, claim: &Claim) -> Decided {
        let (kripke, formula) = (claim.kripke(), claim.formula());
        let refutation = match self.kind {
            Kind::Assertions => self.failed_assertion(kripke),
            Kind::EndStates => self.invalid_end(kripke),
            Kind::NeverClaim => self.matched(kripke)?,
            Kind::NonProgressCycles => self.cycle(
                kripke,
                formula,
                "In this run's loop, no process is ever at a progress label.",
            )?,
            Kind::AcceptanceCycles => self.cycle(
                kripke,
                formula,
                "On this run, some process is at an accept label again and again.",
            )?,
            _ => {
                as_ltl(formula).map(|linear| self.violation(kripke, &linear)).transpose()?.flatten()
            }
        };
        let is_provable = Kind::STANDING.contains(&self.kind) && self.reached.is_whole();
        let (counterexample, reason) = match refutation {
            Some((Lasso { stem, cycle }, reason)) => (
                Some(Path { model: Arc::clone(kripke.model()), stem, cycle, complete: true }),
                reason,
            ),
            // A state that has a fault is a failure itself, so one without a known failure has none.
            None if self.kind == Kind::Assertions
                && !self.reached.failing.is_empty()
                && kripke.initial() == [0] =>
            {
                return Err(Error::Budget(
                    "an assertion fails, but the step is too long to be shown".into(),
                ));
            }
            None => (None, self.why_it_holds(kripke)?),
        };
        let provable = is_provable.then(|| (kripke.clone(), formula.clone()));
        Ok(Arc::new(Run {
            start: claim.state(),
            counterexample,
            reason,
            provable,
            labelling: OnceLock::new(),
        }))
    }
}

pub fn of_runs(question: &Question, claim: &Claim) -> Option<Decided> {
    let is_own = question.kind.sentence().is_some();
    if let Some(fault) = &question.fault {
        return Some(Err(Error::Unsupported(fault.clone())));
    }
    match claim.formula().logic() {
        _ if !is_own && question.reached.is_whole() => None,
        // It is about the initial state, which is known.
        Logic::Propositional => Some(super::of_ctl(claim.kripke(), claim.formula(), &mut |_| {})),
        _ => Some(question.decide(claim)),
    }
}
