//! Why a CTL formula holds or fails, in one or two sentences that name states.
//!
//! The sentence tells the engine's own proof, of the formula or of its dual, from the root: first
//! the path that the E operators take, then what is true where it ends. So all that it states is
//! true by the labels, and its path is the witness that the graph shows.

use super::reading::throughout;
use super::{Literals, clause, on_paths_of};
use crate::prose::{any_state, can_reach, lasso, list, path, path_word, sentence, state, states};
use crate::{loops, say};
use rustc_hash::FxHashSet;
use unfold_ctl::Labelling;
use unfold_kernel::{Condition, Sequent};
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Ctl, Id, Kripke, Math, Model, Node, StateId, Subformulas, counted};

/// The most states that are gone through to name or count those that an A operator is about.
const EXPLORED: usize = 1000;

/// The most states that are listed as reachable.
const REACHED: usize = 10;

/// The most subformulas that are gone through at one state.
const GATHERED: usize = 200;

/// The most temporal operators that a sentence explains.
const TOLD: usize = 4;

/// Why the formula holds at `start`, or fails there.
pub fn reason(labelling: &Labelling, start: StateId) -> Math {
    let reason = reason_for(labelling, start);
    match labelling.witness(start) {
        Some(witness) if !witness.complete => {
            say!(reason, " The path alone is only part of the reason.")
        }
        _ => reason,
    }
}

/// The same, for a reader who is shown no path.
pub fn reason_for(labelling: &Labelling, start: StateId) -> Math {
    if !labelling.kripke().is_fair(start) {
        return without_fair_path(labelling.model(), start);
    }
    let mut narrator = Narrator { labelling, fails: !labelling.holds(start), told: 0, paths: 0 };
    let (way, facts) = narrator.follow(start, labelling.root(start).formula);
    let place = match &way[..] {
        [_] if facts.literals.is_empty() && !facts.temporal.is_empty() => say!(""),
        [_] => say!("at ", narrator.state(start), ", "),
        _ => say!("after ", path(labelling.model(), &way), ", "),
    };
    sentence(say!(place, narrator.tell(way[way.len() - 1], facts)))
}

/// Why any formula holds at `start`.
pub fn without_fair_path(model: &Model, start: StateId) -> Math {
    say!("No fair path starts at ", state(model, start), ", so every formula holds there.")
}

fn listed(model: &Model, states: &[StateId]) -> Math {
    list(states.iter().map(|&it| state(model, it)), "and", REACHED)
}

/// That of the states which `start` can reach, `fact` is true of those `found` alone.
pub fn only_those(kripke: &Kripke, start: StateId, fact: Math, found: &[StateId]) -> Math {
    let model = kripke.model();
    let (those, are) = if found.len() == 1 { ("the only one", " is ") } else { ("those", " are ") };
    let found = listed(model, found);
    say!(
        "of the states that ",
        state(model, start),
        can_reach(kripke),
        ", ",
        those,
        " where ",
        fact,
        are,
        found
    )
}

/// What a proof needs at one state, with the connectives taken apart.
#[derive(Default)]
struct Facts {
    literals: Literals,
    /// The subformulas whose rules look at successors, each with the successor chosen.
    temporal: Vec<(Id, Option<StateId>)>,
    /// Whether there are more.
    is_partial: bool,
}

struct Narrator<'a> {
    labelling: &'a Labelling,
    /// Whether it tells a refutation.
    fails: bool,
    /// How many temporal operators it has explained, and how many loops it has named.
    told: usize,
    paths: usize,
}

impl<'a> Narrator<'a> {
    fn model(&self) -> &'a Model {
        self.labelling.model()
    }

    /// "path", or "fair path".
    fn path(&self) -> &'static str {
        path_word(self.labelling.kripke())
    }

    /// The successors that count.
    fn successors(&self, at: StateId) -> impl Iterator<Item = StateId> {
        self.model()
            .successors(at)
            .iter()
            .copied()
            .filter(|&it| self.labelling.kripke().is_fair(it))
    }

    /// " with a fair path", if that rules out a successor of `at`.
    fn if_fair(&self, at: StateId) -> &'static str {
        if self.successors(at).count() < self.model().successors(at).len() {
            " with a fair path"
        } else {
            ""
        }
    }

    fn table(&self) -> &'a Subformulas {
        self.labelling.form().table()
    }

    fn state(&self, at: StateId) -> Math {
        state(self.model(), at)
    }

    /// That a subformula holds at the state just named.
    fn holds(&self, id: Id) -> Math {
        on_paths_of(self.labelling.kripke(), clause(self.table(), id, true))
    }

    fn gather(&self, at: StateId, id: Id) -> Facts {
        let (mut facts, mut stack, mut seen) = (Facts::default(), vec![id], FxHashSet::default());
        while let Some(id) = stack.pop() {
            if seen.len() == GATHERED || facts.temporal.len() == TOLD {
                facts.is_partial = true;
                break;
            }
            let choice = seen.insert(id).then(|| self.labelling.choose(&Sequent::new(at, id)));
            let Some(choice) = choice.flatten() else { continue };
            let Some(instance) = choice.rule.instance(self.table(), id) else { continue };
            match (instance.onward, instance.condition, self.table().node(id)) {
                (Some(_), ..) => facts.temporal.push((id, choice.successor)),
                (_, Condition::Unlabelled(_), Node::Not(atom)) => facts.literals.add(atom, false),
                (.., Node::Atom(_) | Node::True) => facts.literals.add(id, true),
                _ => stack.extend(instance.here.into_iter().rev()),
            }
        }
        facts
    }

    /// For `EX φ` and `EF φ`: the path from `at` to where φ holds, and φ.
    fn way(
        &self,
        at: StateId,
        (id, successor): (Id, Option<StateId>),
    ) -> Option<(Vec<StateId>, Id)> {
        match self.table().ctl(id)? {
            Ctl::Next(Exists, goal) => Some((vec![at, successor?], goal)),
            Ctl::Finally(Exists, goal) => Some((self.labelling.shortest_path(id, at), goal)),
            _ => None,
        }
    }

    /// Goes along the path as long as there is nothing else to tell. Gives it, and the facts at its end.
    fn follow(&self, start: StateId, id: Id) -> (Vec<StateId>, Facts) {
        let (mut way, mut facts) = (vec![start], self.gather(start, id));
        while let ([only], true) =
            (&facts.temporal[..], facts.literals.is_empty() && !facts.is_partial)
            && let Some((further, goal)) = self.way(way[way.len() - 1], *only)
        {
            way.extend(&further[1..]);
            facts = self.gather(way[way.len() - 1], goal);
        }
        (way, facts)
    }

    fn tell(&mut self, at: StateId, facts: Facts) -> Math {
        let mut text = Math::default();
        if !facts.literals.is_empty() {
            let but = if self.fails { ", but " } else { ", and " };
            text = say!(
                facts.literals.clause(self.table()),
                if facts.temporal.is_empty() { "" } else { but }
            );
        }
        for (index, &fact) in facts.temporal.iter().enumerate() {
            let also =
                if index == 0 { say!("") } else { say!("; also, at ", self.state(at), ", ") };
            text = say!(text, also, self.temporal(at, fact));
        }
        match (facts.is_partial, facts.literals.is_empty() && facts.temporal.is_empty()) {
            (true, true) => say!("more holds than a sentence can list: see the proof"),
            (true, false) => say!(text, ", and so on: the proof has the rest"),
            (false, _) => text,
        }
    }

    /// "the path" for the one that the graph shows, and "a path" for any other.
    fn the_path(&mut self) -> &'static str {
        self.paths += 1;
        if self.paths == 1 { "the path" } else { "a path" }
    }

    fn temporal(&mut self, at: StateId, fact @ (id, _): (Id, Option<StateId>)) -> Math {
        self.told += 1;
        if self.told > TOLD {
            return self.holds(id);
        }
        if let Some((mut way, goal)) = self.way(at, fact) {
            let (further, facts) = self.follow(way[way.len() - 1], goal);
            way.extend(&further[1..]);
            let there = self.tell(way[way.len() - 1], facts);
            return say!("after ", path(self.model(), &way), ", ", there);
        }
        let told = match self.table().ctl(id) {
            Some(Ctl::Until(Exists, kept, goal)) => {
                let way = self.labelling.shortest_path(id, at);
                let (last, can) = (way[way.len() - 1], self.the_path());
                let facts = self.gather(last, goal);
                let there = say!("; at ", self.state(last), ", ", self.tell(last, facts));
                let before = say!(": at each state before the last, ", self.holds(kept));
                Some(say!(can, " can go ", path(self.model(), &way), before, there))
            }
            Some(Ctl::Globally(Exists, kept)) => Some(self.lasting(at, id, kept, None)),
            Some(Ctl::Release(Exists, releasing, kept)) => {
                Some(self.lasting(at, id, kept, Some(releasing)))
            }
            Some(Ctl::Next(All, a)) => Some(match &Vec::from_iter(self.successors(at))[..] {
                [] => {
                    say!(self.state(at), " has no successor, so nothing can fail in a next state")
                }
                &[only] => {
                    let facts = self.gather(only, a);
                    let edge = say!(
                        "the only edge from ",
                        self.state(at),
                        self.if_fair(at),
                        " leads to ",
                        self.state(only)
                    );
                    let joint = if facts.literals.is_empty() { ", and " } else { ", where " };
                    say!(edge, joint, self.tell(only, facts))
                }
                all => say!(
                    "the successors of ",
                    self.state(at),
                    self.if_fair(at),
                    " are ",
                    states(self.model(), all),
                    ", and ",
                    self.at_each(all, a)
                ),
            }),
            Some(Ctl::Globally(All, a)) => Some(self.invariant(at, a)),
            Some(Ctl::Finally(All, _) | Ctl::Until(All, ..)) => self
                .inevitable(&[at], id)
                .map(|it| say!("every ", self.path(), " from ", self.state(at), it)),
            Some(Ctl::Release(All, releasing, kept)) => self.released(at, id, releasing, kept),
            _ => None,
        };
        told.unwrap_or_else(|| say!("at ", self.state(at), ", ", self.holds(id)))
    }

    /// For `EG kept`, and for `E[releasing R kept]`.
    fn lasting(&mut self, at: StateId, id: Id, kept: Id, releasing: Option<Id>) -> Math {
        let (walk, model) = (self.labelling.walk(id, at), self.model());
        let (end, before) = (walk[walk.len() - 1], &walk[..walk.len() - 1]);
        let throughout = on_paths_of(self.labelling.kripke(), throughout(self.table(), kept));
        let can = say!(self.the_path(), " can ");
        match (before.iter().position(|&it| it == end), releasing) {
            (None, Some(releasing)) => say!(
                can,
                "go ",
                path(model, &walk),
                throughout,
                "; at ",
                self.state(end),
                ", ",
                self.holds(releasing)
            ),
            (start, _) => {
                let (stem, cycle) = before.split_at(start.unwrap_or(0));
                say!(can, lasso(model, stem, cycle), throughout)
            }
        }
    }

    /// The states that paths from `starts` pass, up to and including those that `stop` them.
    /// `None` if they are more than [`EXPLORED`].
    fn explore(&self, starts: &[StateId], stop: impl Fn(StateId) -> bool) -> Option<Vec<StateId>> {
        let mut passed = Some(starts).filter(|starts| starts.len() <= EXPLORED)?.to_vec();
        let mut seen: FxHashSet<_> = starts.iter().copied().collect();
        let mut next = 0;
        while let Some(&state) = passed.get(next) {
            let successors = self.successors(state).take(if stop(state) { 0 } else { usize::MAX });
            passed.extend(successors.filter(|&it| seen.insert(it)).take(EXPLORED + 1));
            if passed.len() > EXPLORED {
                return None;
            }
            next += 1;
        }
        Some(passed)
    }

    /// For `AG a`.
    fn invariant(&self, at: StateId, a: Id) -> Math {
        let start = self.state(at);
        let Some(reached) = self.explore(&[at], |_| false) else {
            let reaches = can_reach(self.labelling.kripke());
            return say!("at every state that ", start, reaches, ", ", self.holds(a));
        };
        let reach = match reached.len() {
            1 => say!("no edge leads from ", start, " to another state", self.if_fair(at)),
            _ => say!(self.path(), "s from ", start, " pass only ", listed(self.model(), &reached)),
        };
        // An implication asks something only where its condition is met.
        let is_temporal = |id| self.labelling.is_temporal(id);
        let sides = match self.table().node(a) {
            Node::Or(left, right) if is_temporal(left) != is_temporal(right) => {
                Some(if is_temporal(right) { (left, right) } else { (right, left) })
            }
            _ => None,
        };
        let Some((excuse, demand)) = sides else {
            return say!(reach, ", and ", self.at_each(&reached, a));
        };
        let mut asked = reached.clone();
        asked.retain(|&state| !self.labelling.satisfies(state, excuse));
        match asked.len() {
            0 => say!(reach, ", and ", self.at_each(&reached, excuse)),
            count if count == reached.len() => {
                say!(reach, ", and ", self.at_each(&reached, demand))
            }
            _ => {
                let those = only_those(
                    self.labelling.kripke(),
                    at,
                    clause(self.table(), excuse, false),
                    &asked,
                );
                say!(those, ", and ", self.at_each(&asked, demand))
            }
        }
    }

    /// That a subformula holds at each of the states just named, with where its paths lead.
    fn at_each(&self, starts: &[StateId], id: Id) -> Math {
        let (from, at) = match starts.len() {
            1 => ("from there ", "there, "),
            _ => ("from each of them ", "at each of them, "),
        };
        let ends = |end: &dyn Fn(StateId) -> Option<StateId>| {
            let mut seen = FxHashSet::default();
            let ends: Vec<_> =
                starts.iter().filter_map(|&it| end(it)).filter(|&it| seen.insert(it)).collect();
            any_state(self.model(), &ends)
        };
        let is_small = || self.explore(starts, |_| false).is_some();
        let told = match self.table().ctl(id) {
            Some(Ctl::Next(Exists, goal)) if is_small() => {
                let next = |at| self.labelling.choose(&Sequent::new(at, id))?.successor;
                Some(say!(from, "an edge leads to ", ends(&next), ", where ", self.holds(goal)))
            }
            Some(Ctl::Finally(Exists, goal)) if is_small() => self.steps(starts, id).map(|steps| {
                let end = |at| self.labelling.shortest_path(id, at).pop();
                say!(
                    from,
                    "some path leads, ",
                    steps,
                    ", to ",
                    ends(&end),
                    ", where ",
                    self.holds(goal)
                )
            }),
            Some(Ctl::Finally(All, _) | Ctl::Until(All, ..)) => {
                self.inevitable(starts, id).map(|it| say!(from, "every ", self.path(), it))
            }
            _ => None,
        };
        told.unwrap_or_else(|| say!(at, self.holds(id)))
    }

    /// How soon an `F` or `U` reaches its goal from `starts`. `None` if they are all there.
    fn steps(&self, starts: &[StateId], id: Id) -> Option<String> {
        let most = starts.iter().filter_map(|&at| self.labelling.round(id, at)).max()?;
        (most > 0).then(|| format!("within {}", counted(most as usize, "step")))
    }

    /// What every path from `starts` does, for `AF` and `AU`.
    fn inevitable(&self, starts: &[StateId], id: Id) -> Option<Math> {
        let mut operands = self.table().ctl(id)?.operands();
        let (goal, kept) = (operands.next_back()?, operands.next());
        let is_goal = |at| self.labelling.satisfies(at, goal);
        let (goals, others): (Vec<_>, Vec<_>) =
            self.explore(starts, is_goal)?.into_iter().partition(|&at| is_goal(at));
        let mut dead_ends = others.clone();
        dead_ends.retain(|&at| self.model().successors(at).is_empty());
        let stops = say!(
            " stops at the dead end ",
            any_state(self.model(), &dead_ends),
            ", where the rules ask no more"
        );
        let (to, there) = (any_state(self.model(), &goals), self.holds(goal));
        let ends = match (goals.is_empty(), dead_ends.is_empty()) {
            _ if self.labelling.has_constraints() && others.is_empty() => return None,
            _ if self.labelling.has_constraints() => {
                say!(
                    " comes to ",
                    to,
                    ", where ",
                    there,
                    ": ",
                    loops::why_unfair(self.labelling.kripke(), &others)
                )
            }
            (true, _) => stops,
            (false, true) => {
                say!(" comes, ", self.steps(starts, id)?, ", to ", to, ", where ", there)
            }
            (false, false) => say!(stops, ", or comes to ", to, ", where ", there),
        };
        Some(
            kept.map_or_else(
                || ends.clone(),
                |kept| say!(ends, "; until then, ", self.holds(kept)),
            ),
        )
    }

    /// For `A[releasing R kept]`.
    fn released(&self, at: StateId, id: Id, releasing: Id, kept: Id) -> Option<Math> {
        let is_released = |state| self.labelling.is_released(id, state);
        let passed = self.explore(&[at], is_released)?;
        let (ends, before): (Vec<_>, Vec<_>) = passed.iter().partition(|&&it| is_released(it));
        // `a W b` has become `b R (a ∨ b)`, which asks for `a` only before `b`.
        let (passed, kept, until) = match self.table().node(kept) {
            Node::Or(a, b) if b == releasing => (before, a, "before "),
            _ => (passed, kept, "up to "),
        };
        let passes = say!(
            self.path(),
            "s from ",
            self.state(at),
            " pass only ",
            listed(self.model(), &passed),
            ", and ",
            self.at_each(&passed, kept)
        );
        Some(match ends.len() {
            0 => passes,
            _ => say!(
                until,
                any_state(self.model(), &ends),
                ", where ",
                self.holds(releasing),
                ", ",
                passes
            ),
        })
    }
}
