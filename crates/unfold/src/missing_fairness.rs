//! Fairness constraints for a property that fails only because a loop passes by a way out for ever.
//!
//! A candidate is false all round the counterexample's loop, and true where some edge leaves it. It
//! must leave a fair path at every state that had one, or it would hide behaviour and not just
//! delay. Constraints are offered only once the formula has been checked to hold with them.

use crate::{Formula, StateId, Verdict};
use unfold_logic::{Constraint, Ctl, Kripke, Math, Model, Notation, Subformulas};
use unfold_proof::prose::{LISTED, list, path};
use unfold_proof::say;
use unfold_syntax::state_constraint;

/// Each candidate costs a run of the checker, so the model and the formula must be small.
const MOST_EDGES: usize = 50_000;
const LARGEST_FORMULA: u64 = 60;

/// How many candidates are tried against one loop, and how many loops are ruled out in turn.
const CANDIDATES: usize = 6;
const LOOPS: usize = 3;

/// How many exits, and how many labels of each, are looked through for candidates.
const SCANNED: usize = 36;

/// The most states of a loop that a candidate names.
const NAMED_STATES: usize = 3;

/// Fairness constraints with which a formula that fails would hold.
///
/// ```
/// let verdict = unfold::Document::read("a -> a, b\nb -> b\ncheck AF b").claims()[0].check()?;
/// assert_eq!(verdict.missing_fairness().unwrap().way_out, (0, 1));
/// # Ok::<(), unfold::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct MissingFairness {
    /// What to write after `fair`, a line each.
    pub constraints: Vec<Formula>,
    /// An edge that the counterexample's loop passes by for ever.
    pub way_out: (StateId, StateId),
    pub(crate) sentence: Math,
}

impl MissingFairness {
    /// Two sentences that say so.
    pub fn explanation(&self) -> String {
        self.sentence.to_string()
    }
}

struct Candidate {
    constraint: Constraint,
    way_out: (StateId, StateId),
}

/// Formulas that are false all round `cycle`: literals, and then "not at one of these states".
fn avoiding(model: &Model, cycle: &[StateId], exits: &[(StateId, StateId)]) -> Vec<Formula> {
    let mut table = Subformulas::default();
    let mut roots = Vec::new();
    let count = |atom| cycle.iter().filter(|&&state| model.labels(state).contains(&atom)).count();
    let near = [cycle[0]].into_iter().chain(exits.iter().map(|exit| exit.1).take(SCANNED));
    for &atom in near.flat_map(|state| model.labels(state).iter().take(SCANNED)) {
        let id = table.atom(model.atom_name(atom));
        let root = match count(atom) {
            0 => id,
            all if all == cycle.len() => table.add_ctl(Ctl::Not(id)),
            _ => continue,
        };
        roots.extend((!roots.contains(&root)).then_some(root));
    }
    // The weakest assumption first.
    let truth_count = |formula: &Formula| {
        let atom = formula.table().names().next().and_then(|name| model.atom(name));
        let labelled = atom.map_or(0, |atom| model.labelled(atom).len());
        if formula.size() == 1 { labelled } else { model.state_count() - labelled }
    };
    let mut formulas: Vec<Formula> = roots.into_iter().map(|root| table.formula(root)).collect();
    formulas.sort_by_key(|formula| std::cmp::Reverse(truth_count(formula)));
    let mut states = cycle.to_vec();
    states.sort_unstable();
    states.dedup();
    if states.len() <= NAMED_STATES
        && states.iter().all(|&state| model.atom(model.name(state)).is_none())
    {
        let names: Vec<_> = states.iter().map(|&state| table.atom(model.name(state))).collect();
        let any = names.into_iter().reduce(|a, b| table.add_ctl(Ctl::Or(a, b)));
        let root = any.map(|any| table.add_ctl(Ctl::Not(any)));
        formulas.extend(root.map(|root| table.formula(root)));
    }
    formulas
}

fn with(kripke: &Kripke, constraint: &Constraint) -> Kripke {
    kripke.with_fairness(kripke.fairness().iter().chain([constraint]).cloned().collect())
}

fn candidates(kripke: &Kripke, cycle: &[StateId]) -> Vec<Candidate> {
    let (model, reached) = (kripke.model(), kripke.fairly_reachable(kripke.initial()));
    let on_cycle: rustc_hash::FxHashSet<StateId> = cycle.iter().copied().collect();
    let edges =
        cycle.iter().flat_map(|&from| model.successors(from).iter().map(move |&to| (from, to)));
    let exits: Vec<_> = edges.filter(|(_, to)| !on_cycle.contains(to)).collect();
    let candidate = |formula| {
        let constraint = state_constraint(model, formula)?;
        let way_out = *exits.iter().find(|exit| constraint.is_met_at(model, exit.1))?;
        let fairer = with(kripke, &constraint);
        reached
            .iter()
            .all(|&state| fairer.is_fair(state))
            .then_some(Candidate { constraint, way_out })
    };
    let formulas = if exits.is_empty() { Vec::new() } else { avoiding(model, cycle, &exits) };
    formulas.into_iter().take(SCANNED).filter_map(candidate).take(CANDIDATES).collect()
}

/// The candidates, in order, with which the formula of a failed `verdict` holds.
fn repair(verdict: &Verdict) -> Option<Vec<Candidate>> {
    let (mut verdict, mut chosen) = (verdict.clone(), Vec::new());
    for _ in 0..LOOPS {
        let (claim, cycle) =
            (verdict.claim(), verdict.path().filter(|path| !path.cycle.is_empty())?.cycle);
        let mut first = None;
        for candidate in candidates(claim.kripke(), &cycle) {
            let fairer =
                claim.on(with(claim.kripke(), &candidate.constraint), claim.formula().clone());
            let fairer = fairer.check().ok()?;
            if fairer.holds() {
                chosen.push(candidate);
                return Some(chosen);
            }
            first.get_or_insert((fairer, candidate));
        }
        let (fairer, candidate) = first?;
        verdict = fairer;
        chosen.push(candidate);
    }
    None
}

impl Verdict {
    /// If the formula fails only on loops that pass by a way out for ever: constraints with which it
    /// holds. They are looked for in models of up to 50,000 edges.
    pub fn missing_fairness(&self) -> Option<MissingFairness> {
        let claim = self.claim();
        // The candidates are made of labels, which a model with variables lacks.
        if self.holds()
            || claim.model().variables().is_some()
            || claim.model().edge_count() > MOST_EDGES
            || claim.formula().size() > LARGEST_FORMULA
        {
            return None;
        }
        let chosen = claim.metered(|| repair(self))?;
        let way_out = chosen[0].way_out;
        let constraints: Vec<Formula> =
            chosen.iter().map(|candidate| candidate.constraint.formula().clone()).collect();
        let line = |formula: &Formula| {
            say!(
                "“fair ",
                formula.table().print(formula.root(), Notation::Ascii, usize::MAX).math,
                "”"
            )
        };
        let sentence = say!(
            "The loop passes by the way out ",
            path(claim.model(), &[way_out.0, way_out.1]),
            " for ever. If that cannot really happen, assume ",
            list(constraints.iter().map(line), "and", LISTED),
            ", and it holds."
        );
        Some(MissingFairness { constraints, way_out, sentence })
    }
}
