//! The claims about a system of processes. Its states need not all be known: a run that refutes a claim
//! does so whatever the other runs are.

use super::{Checker, Explored, state_prefix};
use crate::evidence::Question;
use crate::{Claim, Diagnostic, Error, Formula, Kind, Severity, StateId};
use std::sync::{Arc, OnceLock};
use unfold_explore::processes::Reached;
use unfold_logic::budget::{self, Budget};
use unfold_logic::{Constraint, Fairness, Kripke, Model, Subformulas, Valuation, counted};
use unfold_syntax::{Exploration, FrontEnd, Marker, Property};
use unfold_system::processes::Processes;
use unfold_system::{Fault, Stop};

pub struct Searched {
    pub reached: Arc<Reached>,
    /// The same for the system as a claim sees it, if that differs.
    watched: OnceLock<Option<Arc<Reached>>>,
}

impl Searched {
    fn all(&self) -> impl Iterator<Item = &Reached> {
        self.watched.get().into_iter().flatten().chain([&self.reached]).map(|own| &**own)
    }

    /// The search that has found the states of `model`.
    pub fn with_model(&self, model: &Model) -> Option<&Reached> {
        let variables = model.variables()?;
        self.all().find(|own| std::ptr::addr_eq(&*own.runs, variables))
    }
}

fn search(
    front_end: &dyn FrontEnd,
    system: &Arc<dyn Processes>,
    progress: &mut dyn FnMut(usize),
) -> Result<Reached, Fault> {
    Budget::current()
        .for_processes()
        .run(|| Reached::new(system, &state_prefix(front_end, false), progress))
}

/// Why some runs are not known, if so.
fn gap(reached: &Reached) -> Option<Diagnostic> {
    let fault = reached
        .path(&[0], &reached.faulty)
        .and_then(|path| Some((reached.model.variables()?.ending(*path.last()?)?, path.len() - 1)));
    Some(match (fault, &reached.limit) {
        (Some((ending, steps)), _) => {
            let message = format!("A run meets a fault after {}. {}", counted(steps, "step"), ending.text);
            let hint = "The assertions fail with a shortest such run. What follows it is unknown, so nothing can be shown to hold.";
            Diagnostic::error(ending.spans.first().cloned().unwrap_or_default(), message).with_hint(hint)
        }
        (_, Some(limit)) => Diagnostic::error(0..0, format!("This model is too large to search whole: the budget is {limit}."))
            .with_hint("A question that fails in the part searched is answered. For the others, use fewer processes, shorter channels or smaller values."),
        _ => return None,
    })
}

pub(super) fn explore(
    front_end: &dyn FrontEnd,
    system: &Arc<dyn Processes>,
    progress: &mut dyn FnMut(usize),
) -> Explored {
    let reached = match search(front_end, system, progress) {
        Ok(reached) => reached,
        Err(Fault { span, what }) => {
            let about_model =
                vec![Diagnostic::error(span, format!("{what}, in the initial state."))];
            return Explored { about_model, ..Explored::default() };
        }
    };
    let (branches_taken, is_whole) = (&reached.coverage[..], reached.is_whole());
    Explored {
        about_model: front_end.review(&Exploration {
            branches_taken,
            is_whole,
            deadlocks: None,
            sound: Vec::new(),
        }),
        undecided: gap(&reached).map(|why| (why, None)),
        searched: Some(Searched { reached: reached.into(), watched: OnceLock::new() }),
        ..Explored::default()
    }
}

fn weak_fairness(reached: &Reached) -> Result<Fairness, String> {
    let processes = reached.runs.weak_fairness(&reached.model).as_ref()?;
    let constraint = |process: &unfold_logic::Process| {
        let mut table = Subformulas::default();
        let root = table.expression(&process.running);
        Constraint::of_edges(&reached.model, table.formula(root), process.edges.clone())
    };
    Ok(processes.iter().map(constraint).collect())
}

/// The states at which an atom is true. The error is a sentence on a fault, or else the budget has run out.
pub(super) fn states_where(reached: &Reached, atom: &str) -> Result<Vec<StateId>, Option<String>> {
    let Some(predicate) = reached.runs.system.atom(atom) else { return Ok(Vec::new()) };
    let states = reached.states_where(predicate).map_err(|(stop, state)| {
        let Stop::Fault(Fault { what, .. }) = stop else { return None };
        let steps = reached.path(&[0], &[state]).map_or(0, |path| path.len() - 1);
        Some(format!(
            "{what}, when {} is evaluated after {}.",
            unfold_logic::shown(atom),
            counted(steps, "step")
        ))
    })?;
    // A valuation has them by atom, and again by state.
    budget::hold(2 * size_of_val(&states[..])).map_err(|_| None)?;
    Ok(states)
}

impl Checker {
    /// Whether the text itself asks for weak fairness.
    pub fn assumes_weak_fairness(&self) -> bool {
        !Marker::WeakFairness.places(self.language(), self.front_end.text()).is_empty()
    }

    /// The first of [`Kind::STANDING`] that fails, if one does.
    pub fn standing_failure(&self) -> Option<Kind> {
        let Reached { failing, invalid_ends, .. } = &*self.searched()?.reached;
        Kind::STANDING
            .into_iter()
            .zip([failing, invalid_ends])
            .find(|own| !own.1.is_empty())
            .map(|own| own.0)
    }

    /// Whether a claim is about the states that the search has found. It may see others: see [`Processes::watched`].
    pub fn has_searched(&self, claim: &Claim) -> bool {
        self.searched()
            .zip(claim.question.as_ref())
            .is_some_and(|(own, asked)| Arc::ptr_eq(&own.reached, &asked.reached))
    }

    /// Whether the budget has ended a search.
    pub(crate) fn is_cut_short(&self) -> bool {
        self.searched().is_some_and(|own| own.all().any(|reached| reached.limit.is_some()))
    }

    pub(crate) fn searched(&self) -> Option<&Searched> {
        self.explored.searched.as_ref()
    }

    /// [`Checker::undecided`] as a warning, since a system of processes has claims all the same.
    pub(crate) fn unknown_runs(&self) -> Option<Diagnostic> {
        let mut why = self.undecided()?.clone();
        why.severity = Severity::Warning;
        Some(why)
    }

    /// The constraints of weak fairness on the model, unless they are past the budget.
    pub(super) fn weak_fairness(&self) -> Option<Fairness> {
        weak_fairness(&self.searched()?.reached).ok()
    }

    fn reached_for<'a>(
        &self,
        searched: &'a Searched,
        kind: Kind,
        start: StateId,
    ) -> &'a Arc<Reached> {
        let watch = || {
            Some(
                search(&*self.front_end, &searched.reached.runs.system.watched()?, &mut |_| {})
                    .ok()?
                    .into(),
            )
        };
        let is_watched =
            matches!(kind, Kind::LtlClaim | Kind::NeverClaim | Kind::NonProgressCycles)
                && start == 0;
        is_watched
            .then(|| searched.watched.get_or_init(watch).as_ref())
            .flatten()
            .unwrap_or(&searched.reached)
    }

    /// The claim of one question at the state `start`.
    pub(crate) fn claim_on_runs(
        &self,
        searched: &Searched,
        start: StateId,
        is_fair: bool,
        formula: Formula,
        property: Property,
    ) -> Claim {
        let kind = property.specification.kind;
        let reached = self.reached_for(searched, kind, start);
        let (model, mut refusal, mut fault) = (&reached.model, None, None);
        let valuation = Valuation::new(model, formula.table().names(), |atom| {
            match kind {
            Kind::Assertions => reached.failing.clone(),
            Kind::EndStates => reached.invalid_ends.clone(),
            _ => states_where(reached, atom).unwrap_or_else(|why| {
                (refusal, fault) = (Some("no answer within the budget: the formula has too many atoms for so many states".into()), fault.take().or(why));
                Vec::new()
            }),
        }
        });
        refusal.take_if(|_| fault.is_some());
        let is_safety = Kind::STANDING.contains(&kind);
        let fairness =
            if is_fair && !is_safety { weak_fairness(reached) } else { Ok(Fairness::default()) };
        let fairness = fairness.map_err(|why| refusal = Some(why)).unwrap_or_default();
        let predicates = formula
            .table()
            .names()
            .filter_map(|atom| Some((atom, reached.runs.system.atom(atom)?)));
        let reads = predicates
            .map(|(atom, predicate)| (atom.into(), reached.runs.presentation().reads(predicate)));
        let kripke = Kripke::new(Arc::clone(model), &[start], valuation)
            .with_fairness(fairness)
            .showing(reads.collect());
        let decide = match reached.is_whole() {
            true => self.engines.decide,
            false => |_: &Kripke, _: &Formula, _: &mut dyn FnMut(f32)| {
                Err(Error::Budget("not every run is known".into()))
            },
        };
        let mut claim = Claim::new(kripke, formula, decide);
        let is_shared = reached.is_whole() && Arc::ptr_eq(reached, &searched.reached);
        let (name, answer) = (property.specification.name.clone(), self.engines.answer);
        claim.question =
            Some(Question { reached: Arc::clone(reached), kind, name, is_shared, fault, answer });
        (claim.specification, claim.refusal) = (Some(property.specification), refusal);
        claim
    }
}
