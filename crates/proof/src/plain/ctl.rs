//! Why a CTL formula holds or fails, in one or two sentences that name states.
//!
//! The sentence tells the engine's own proof, of the formula or of its dual, from the root: first
//! the path that the E operators take, then what is true where it ends. So all that it states is
//! true by the labels, and its path is the witness that the graph shows.

use super::facts::{Facts, Ground};
use super::reading::{clause, throughout};
use crate::prose::{
    any_state, can_reach, lasso, path, path_word, sentence, state, state_list, states,
};
use crate::{loops, say};
use rustc_hash::FxHashSet;
use unfold_ctl::{Labelling, Witness};
use unfold_kernel::{Condition, Sequent};
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Ctl, Id, Kripke, Math, Model, Node, StateId, Subformulas, counted};

/// The most states that are gone through to name or count those that an A operator is about.
const EXPLORED: usize = 1000;

/// The most states that are listed as reachable.
const REACHED: usize = 10;

/// The most temporal operators that a sentence explains.
const TOLD: usize = 4;

/// Why the formula holds at `start`, or fails there, for a reader who is shown its `witness`.
pub fn reason(labelling: &Labelling, start: StateId, witness: Option<&Witness>) -> Math {
    let is_partial = witness.is_some_and(|witness| !witness.complete);
    let rest = if is_partial { " The path alone is only part of the reason." } else { "" };
    say!(reason_for(labelling, start), rest)
}

/// The same, for a reader who is shown no path.
pub fn reason_for(labelling: &Labelling, start: StateId) -> Math {
    if !labelling.kripke().is_fair(start) {
        return without_fair_path(labelling.model(), start);
    }
    let mut narrator = Narrator { labelling, is_proof: labelling.holds(start), told: 0, paths: 0 };
    let (way, facts) = narrator.follow(vec![start], labelling.root(start).formula);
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

/// That of the states which `start` can reach, `fact` is true of those `found` alone.
pub fn only_those(kripke: &Kripke, start: StateId, fact: Math, found: &[StateId]) -> Math {
    let model = kripke.model();
    let (those, are) = if found.len() == 1 { ("the only one", " is ") } else { ("those", " are ") };
    let among = say!("of the states that ", state(model, start), can_reach(kripke), ", ");
    say!(among, those, " where ", fact, are, state_list(model, found, "and", REACHED))
}

struct Narrator<'a> {
    labelling: &'a Labelling,
    /// `false` if it tells a refutation.
    is_proof: bool,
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
        let successors = self.model().successors(at).iter().copied();
        successors.filter(|&next| self.labelling.kripke().is_fair(next))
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
        clause(self.table(), id, true, self.path())
    }

    /// "a or b, where p holds"
    fn any_where(&self, states: &[StateId], id: Id) -> Math {
        say!(any_state(self.model(), states), ", where ", self.holds(id))
    }

    /// "paths from a pass only a, b and c"
    fn passes_only(&self, at: StateId, passed: &[StateId]) -> Math {
        let passed = state_list(self.model(), passed, "and", REACHED);
        say!(self.path(), "s from ", self.state(at), " pass only ", passed)
    }

    /// The successor that the proof of a subformula at a state goes on to.
    fn successor(&self, at: StateId, id: Id) -> Option<StateId> {
        self.labelling.choose(&Sequent::new(at, id))?.successor
    }

    /// What the proof of a subformula needs at one state.
    fn gather(&self, at: StateId, id: Id) -> Facts {
        Facts::gather(id, TOLD, &|id| {
            let rule = self.labelling.choose(&Sequent::new(at, id))?.rule;
            let instance = rule.instance(self.table(), id)?;
            Some(match (instance.onward, instance.condition, self.table().node(id)) {
                (Some(_), ..) => Ground::Temporal,
                (_, Condition::Unlabelled(_), Node::Not(atom)) => Ground::Literal(atom, false),
                (.., Node::Atom(_) | Node::True) => Ground::Literal(id, true),
                _ => Ground::Operands(instance.here),
            })
        })
    }

    /// For `EX φ` and `EF φ`: the path from `at` to where φ holds, and φ.
    fn way(&self, at: StateId, id: Id) -> Option<(Vec<StateId>, Id)> {
        match self.table().ctl(id)? {
            Ctl::Next(Exists, goal) => Some((vec![at, self.successor(at, id)?], goal)),
            Ctl::Finally(Exists, goal) => Some((self.labelling.shortest_path(id, at), goal)),
            _ => None,
        }
    }

    /// Extends `way`, at whose end a subformula holds, as long as there is nothing else to tell.
    /// Gives it, and the facts at its end.
    fn follow(&self, mut way: Vec<StateId>, mut id: Id) -> (Vec<StateId>, Facts) {
        loop {
            let end = way[way.len() - 1];
            let facts = self.gather(end, id);
            let Some((further, goal)) = facts.only().and_then(|only| self.way(end, only)) else {
                return (way, facts);
            };
            way.extend(&further[1..]);
            id = goal;
        }
    }

    fn tell(&mut self, at: StateId, facts: Facts) -> Math {
        let mut text = facts.opening(self.table(), self.is_proof);
        for (index, &id) in facts.temporal.iter().enumerate() {
            let also =
                if index == 0 { say!("") } else { say!("; also, at ", self.state(at), ", ") };
            text = say!(text, also, self.temporal(at, id));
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

    fn temporal(&mut self, at: StateId, id: Id) -> Math {
        self.told += 1;
        if self.told > TOLD {
            return self.holds(id);
        }
        if let Some((way, goal)) = self.way(at, id) {
            let (way, facts) = self.follow(way, goal);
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
            Some(Ctl::Next(All, a)) => Some(self.at_successors(at, a)),
            Some(Ctl::Globally(All, a)) => Some(self.invariant(at, a)),
            Some(Ctl::Finally(All, _) | Ctl::Until(All, ..)) => self
                .inevitable(&[at], id)
                .map(|does| say!("every ", self.path(), " from ", self.state(at), does)),
            Some(Ctl::Release(All, releasing, kept)) => self.released(at, id, releasing, kept),
            _ => None,
        };
        told.unwrap_or_else(|| say!("at ", self.state(at), ", ", self.holds(id)))
    }

    /// For `EG kept`, and for `E[releasing R kept]`.
    fn lasting(&mut self, at: StateId, id: Id, kept: Id, releasing: Option<Id>) -> Math {
        let (walk, model) = (self.labelling.walk(id, at), self.model());
        let (end, before) = (walk[walk.len() - 1], &walk[..walk.len() - 1]);
        let throughout = throughout(self.table(), kept, self.path());
        let can = say!(self.the_path(), " can ");
        let loop_start = before.iter().position(|&earlier| earlier == end);
        if let (None, Some(releasing)) = (loop_start, releasing) {
            let there = say!("; at ", self.state(end), ", ", self.holds(releasing));
            return say!(can, "go ", path(model, &walk), throughout, there);
        }
        let (stem, cycle) = before.split_at(loop_start.unwrap_or(0));
        say!(can, lasso(model, stem, cycle), throughout)
    }

    /// For `AX a`.
    fn at_successors(&mut self, at: StateId, a: Id) -> Math {
        let source = say!(self.state(at), self.if_fair(at));
        match &Vec::from_iter(self.successors(at))[..] {
            [] => say!(self.state(at), " has no successor, so nothing can fail in a next state"),
            &[only] => {
                let facts = self.gather(only, a);
                let edge = say!("the only edge from ", source, " leads to ", self.state(only));
                let joint = if facts.literals.is_empty() { ", and " } else { ", where " };
                say!(edge, joint, self.tell(only, facts))
            }
            all => {
                let listed = states(self.model(), all);
                say!("the successors of ", source, " are ", listed, ", and ", self.at_each(all, a))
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
            passed.extend(successors.filter(|&to| seen.insert(to)).take(EXPLORED + 1));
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
        let mut reach = match reached.len() {
            1 => say!("no edge leads from ", start, " to another state", self.if_fair(at)),
            _ => self.passes_only(at, &reached),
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
        if asked.is_empty() {
            return say!(reach, ", and ", self.at_each(&reached, excuse));
        } else if asked.len() < reached.len() {
            let condition = clause(self.table(), excuse, false, self.path());
            reach = only_those(self.labelling.kripke(), at, condition, &asked);
        }
        say!(reach, ", and ", self.at_each(&asked, demand))
    }

    /// That a subformula holds at each of the states just named, with where its paths lead.
    fn at_each(&self, starts: &[StateId], id: Id) -> Math {
        let (from, at) = match starts.len() {
            1 => ("from there ", "there, "),
            _ => ("from each of them ", "at each of them, "),
        };
        let ends = |end: &dyn Fn(StateId) -> Option<StateId>, goal| {
            let mut seen = FxHashSet::default();
            let ends =
                starts.iter().filter_map(|&start| end(start)).filter(|&end| seen.insert(end));
            self.any_where(&Vec::from_iter(ends), goal)
        };
        let is_small = || self.explore(starts, |_| false).is_some();
        let told = match self.table().ctl(id) {
            Some(Ctl::Next(Exists, goal)) if is_small() => {
                Some(say!(from, "an edge leads to ", ends(&|at| self.successor(at, id), goal)))
            }
            Some(Ctl::Finally(Exists, goal)) if is_small() => self.steps(starts, id).map(|steps| {
                let end = |at| self.labelling.shortest_path(id, at).pop();
                say!(from, "some path leads, ", steps, ", to ", ends(&end, goal))
            }),
            Some(Ctl::Finally(All, _) | Ctl::Until(All, ..)) => {
                self.inevitable(starts, id).map(|does| say!(from, "every ", self.path(), does))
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
        let there = self.any_where(&goals, goal);
        let ends = match (goals.is_empty(), dead_ends.is_empty()) {
            _ if self.labelling.has_constraints() && others.is_empty() => return None,
            _ if self.labelling.has_constraints() => {
                say!(" comes to ", there, ": ", loops::why_unfair(self.labelling.kripke(), &others))
            }
            (true, _) => stops,
            (false, true) => say!(" comes, ", self.steps(starts, id)?, ", to ", there),
            (false, false) => say!(stops, ", or comes to ", there),
        };
        let until = kept.map(|kept| say!("; until then, ", self.holds(kept)));
        Some(say!(ends, until.unwrap_or_default()))
    }

    /// For `A[releasing R kept]`.
    fn released(&self, at: StateId, id: Id, releasing: Id, kept: Id) -> Option<Math> {
        let is_released = |state| self.labelling.is_released(id, state);
        let passed = self.explore(&[at], is_released)?;
        let (ends, before): (Vec<_>, Vec<_>) = passed.iter().partition(|&&at| is_released(at));
        // `a W b` has become `b R (a ∨ b)`, which asks for `a` only before `b`.
        let (passed, kept, until) = match self.table().node(kept) {
            Node::Or(a, b) if b == releasing => (before, a, "before "),
            _ => (passed, kept, "up to "),
        };
        let passes = say!(self.passes_only(at, &passed), ", and ", self.at_each(&passed, kept));
        let until = say!(until, self.any_where(&ends, releasing), ", ");
        Some(if ends.is_empty() { passes } else { say!(until, passes) })
    }
}
