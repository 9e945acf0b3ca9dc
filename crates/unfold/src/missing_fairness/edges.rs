//! The search for fairness of edges with which a formula holds.
//!
//! Each counterexample's loop is ruled out in turn. Where every state of the loop has an edge that the
//! loop passes by, a weak constraint does that. Otherwise the loop is fair under every weak one, so
//! strong constraints are needed. A loop that passes by no edge is fair under every strong one too, and
//! then nothing helps. Once the formula holds, constraints are dropped, weakened and shortened for as
//! long as it still does.

use super::Trial;
use crate::{Path, StateId, Verdict};
use rustc_hash::FxHashSet;
use std::collections::BTreeSet;
use unfold_logic::Quantifier::Exists;
use unfold_logic::{AtomId, Constraint, Ctl, Model, Strength};
use unfold_proof::assertion::Edge;

/// The most constraints that are tried together.
const MOST_ACTIONS: usize = 200;

#[derive(Clone)]
pub struct Action {
    pub edges: Vec<Edge>,
    pub constraint: Constraint,
}

pub enum Found {
    /// The formula holds with these, and with nothing less.
    Enough(Vec<Action>),
    /// It fails even if every edge is strongly fair; on this path, if one shows that.
    Hopeless(Option<Path>),
}

/// The atoms that an edge makes false, and those that it makes true. Edges that agree on them are
/// likely to be one step of one process.
fn change(model: &Model, (from, to): Edge) -> [Vec<AtomId>; 2] {
    [(from, to), (to, from)].map(|(own, other)| {
        let mut atoms = model.labels(own).to_vec();
        atoms.retain(|atom| !model.labels(other).contains(atom));
        atoms.sort_unstable();
        atoms
    })
}

impl Trial<'_> {
    fn action(&self, strength: Strength, edges: Vec<Edge>) -> Action {
        Action { constraint: Constraint::of_action(self.claim.model(), strength, &edges), edges }
    }

    fn edges_from<'a>(&'a self, states: &'a [StateId]) -> impl Iterator<Item = Edge> + 'a {
        self.claim.model().edges_leaving(states.iter().copied())
    }

    fn counts(&self, (_, to): &Edge) -> bool {
        self.claim.kripke().is_fair(*to)
    }

    /// A weak action that each state of a loop enables, and that the loop never takes. `passed` has
    /// the edges that it passes by, state by state.
    fn weak_against(&self, passed: &[&[Edge]], taken: &FxHashSet<Edge>) -> Action {
        let change = |edge: &Edge| change(self.claim.model(), *edge);
        let is_everywhere = |wanted: &_| {
            passed.iter().all(|row| row.iter().any(|edge| change(edge) == *wanted))
                && taken.iter().all(|edge| change(edge) != *wanted)
        };
        let edges =
            match passed[0].iter().map(change).find(is_everywhere).filter(|_| passed.len() > 1) {
                Some(wanted) => {
                    let all = self.edges_from(&self.reached);
                    all.filter(|edge| self.counts(edge) && change(edge) == wanted).collect()
                }
                None => passed.iter().map(|row| row[0]).collect(),
            };
        self.action(Strength::Weak, edges)
    }

    /// Constraints that rule out a cycle, and whether it passes by any edge at all.
    fn against(&self, cycle: &[StateId]) -> (Vec<Action>, bool) {
        let taken =
            FxHashSet::from_iter(cycle.iter().copied().zip(cycle.iter().copied().cycle().skip(1)));
        let mut states = cycle.to_vec();
        states.sort_unstable();
        states.dedup();
        let mut passed =
            Vec::from_iter(self.edges_from(&states).filter(|edge| !taken.contains(edge)));
        let passes_any = !passed.is_empty();
        // An edge to a state without a fair path would hide the loop's states, and not just move on.
        passed.retain(|edge| self.counts(edge));
        let rows = Vec::from_iter(passed.chunk_by(|a, b| a.0 == b.0));
        if passes_any && rows.len() == states.len() {
            return (vec![self.weak_against(&rows, &taken)], true);
        }
        let strong = passed.iter().take(MOST_ACTIONS / 4);
        (strong.map(|&edge| self.action(Strength::Strong, vec![edge])).collect(), passes_any)
    }

    /// For a refutation in CTL that branches: a weak constraint against any loop that it could rest on.
    fn weak_against_any(&self, verdict: &Verdict) -> Option<Action> {
        let labelling = verdict.labelling().filter(|_| self.reached.len() <= MOST_ACTIONS)?;
        let (table, mut needed) =
            (labelling.form().table(), BTreeSet::from([labelling.form().goal(false)]));
        while let Some(id) = needed.pop_last() {
            let ctl = table.ctl(id)?;
            needed.extend(ctl.operands());
            let lasts = matches!(ctl, Ctl::Globally(Exists, _) | Ctl::Release(Exists, ..));
            for &start in self.reached.iter().filter(|&&at| lasts && labelling.satisfies(at, id)) {
                let walk = labelling.walk(id, start);
                let (end, before) = walk.split_last()?;
                let Some(first) = before.iter().position(|state| state == end) else { continue };
                let action = self.against(&before[first..]).0.pop();
                if action.as_ref().is_some_and(|own| own.constraint.strength() == Strength::Weak) {
                    return action;
                }
            }
        }
        None
    }

    /// A strong constraint for each edge that counts and has a rival, and whether every edge counts.
    fn strongest(&self) -> Option<(Vec<Action>, bool)> {
        let has_rival = |&(from, _): &Edge| self.claim.model().successors(from).len() > 1;
        let (edges, others): (Vec<_>, Vec<_>) =
            self.edges_from(&self.reached).filter(has_rival).partition(|edge| self.counts(edge));
        let strong = |edge| self.action(Strength::Strong, vec![edge]);
        (edges.len() <= MOST_ACTIONS)
            .then(|| (edges.into_iter().map(strong).collect(), others.is_empty()))
    }

    fn with_actions(&self, actions: &[Action]) -> Option<Verdict> {
        self.check(actions.iter().map(|action| action.constraint.clone()))
    }

    fn are_enough(&self, actions: &[Action]) -> Option<bool> {
        Some(self.is_honest(&self.with_actions(actions)?))
    }

    /// `None` past the budget, and where it cannot be told whether fairness helps.
    pub fn search_edges(&self, failed: &Verdict) -> Option<Found> {
        let (mut verdict, mut actions) = (failed.clone(), Vec::new());
        while !verdict.holds() {
            let path = verdict.path().filter(|path| !path.cycle.is_empty());
            let is_whole = path.as_ref().is_some_and(|path| path.complete);
            let (more, passes_any) = match (!is_whole)
                .then(|| self.weak_against_any(&verdict))
                .flatten()
            {
                Some(weak) => (vec![weak], true),
                None => path.as_ref().map_or((Vec::new(), true), |own| self.against(&own.cycle)),
            };
            if !passes_any && is_whole {
                return Some(Found::Hopeless(path));
            } else if more.is_empty() || actions.len() + more.len() > MOST_ACTIONS {
                // No one loop is to blame, so all are ruled out at once.
                let are_all;
                (actions, are_all) = self.strongest()?;
                verdict = self.with_actions(&actions)?;
                if !verdict.holds() {
                    let is_sure = are_all && self.is_monotone && self.hides_nothing(&verdict);
                    return is_sure.then_some(Found::Hopeless(None));
                }
            } else {
                actions.extend(more);
                verdict = self.with_actions(&actions)?;
            }
        }
        self.hides_nothing(&verdict).then(|| self.minimise(actions))?.map(Found::Enough)
    }

    /// What may stand in the place of an action, the least assumption first.
    fn lesser(&self, action: &Action) -> impl Iterator<Item = Option<Action>> {
        let (strength, edges) = (action.constraint.strength(), &action.edges);
        let weak =
            (strength == Strength::Strong).then(|| self.action(Strength::Weak, edges.clone()));
        let shorter = (0..edges.len()).filter(|_| edges.len() > 1).map(move |spared| {
            self.action(strength, [&edges[..spared], &edges[spared + 1..]].concat())
        });
        [None].into_iter().chain(weak.into_iter().chain(shorter).map(Some))
    }

    /// More fairness can also make a formula false, so it goes on until a whole pass changes nothing.
    fn minimise(&self, mut actions: Vec<Action>) -> Option<Vec<Action>> {
        let is_strong = |action: &Action| action.constraint.strength() == Strength::Strong;
        let mut has_changed = true;
        while std::mem::take(&mut has_changed) {
            // From the end, so that the strong ones go first.
            actions.sort_by_key(is_strong);
            for at in (0..actions.len()).rev() {
                let own = actions[at].clone();
                for lesser in self.lesser(&own) {
                    let mut trial = actions.clone();
                    trial.splice(at..=at, lesser);
                    if self.are_enough(&trial)? {
                        (actions, has_changed) = (trial, true);
                        break;
                    }
                }
            }
        }
        Some(actions)
    }
}
