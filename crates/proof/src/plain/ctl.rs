//! Why a CTL formula holds or fails, in a few sentences that name states.
//!
//! The first tells the engine's own proof, of the formula or of its dual, from the root: first
//! the path that the E operators take, then what is true where it ends. So all that it states is
//! true by the labels, and its path is the witness that the graph shows. Further sentences give the
//! loops that fairness rules out, and the states that it leaves out.

use super::facts::Facts;
use super::proof_path::{TOLD, follow, gather, way};
use super::reading::throughout;
use crate::assertion::{Assertion, Explanation, Speaker};
use crate::loops::FEW_PARTS;
use crate::prose::{EXPLORED, any_state, can_reach, path_word, sentence, state};
use crate::say;
use rustc_hash::FxHashSet;
use std::cell::RefCell;
use unfold_ctl::{Labelling, Witness};
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{Ctl, Id, Kripke, Math, Model, Node, StateId, Subformulas, breadth_first_up_to};

/// Why the formula holds at `start`, or fails there, for a reader who is shown its `witness`.
pub fn reason(labelling: &Labelling, start: StateId, witness: Option<&Witness>) -> Math {
    reason_with(labelling, labelling, start, witness)
}

/// The same where the labels are those of an excerpt, and `census` knows the whole model.
pub fn reason_with(
    labelling: &Labelling,
    census: &impl super::Census,
    start: StateId,
    witness: Option<&Witness>,
) -> Math {
    let is_partial = witness.is_some_and(|witness| !witness.complete);
    let rest = if is_partial { " The path alone is only part of the reason." } else { "" };
    match labelling.model().variables().filter(|_| labelling.kripke().is_fair(start)) {
        Some(_) => say!(super::program::reason(labelling, census, start, witness), rest),
        None => say!(reason_for(labelling, start).text, rest),
    }
}

/// The same, for a reader who is shown no path.
pub fn reason_for(labelling: &Labelling, start: StateId) -> Explanation {
    if !labelling.kripke().is_fair(start) {
        return without_fair_path(labelling.kripke(), start);
    } else if labelling.model().variables().is_some() {
        let text = super::program::reason(labelling, labelling, start, None);
        return Explanation { text, assertions: Vec::new() };
    }
    let mut narrator = Narrator {
        labelling,
        speaker: Speaker::new(labelling.kripke(), labelling.form().table()),
        is_proof: labelling.holds(start),
        told: 0,
        paths: 0,
        afterwards: RefCell::default(),
        left_out: RefCell::default(),
    };
    let (way, facts) = follow(labelling, vec![start], labelling.root(start).formula);
    let place = match &way[..] {
        [_] if facts.literals.is_empty() && !facts.temporal.is_empty() => say!(""),
        [_] => say!("at ", narrator.state(start), ", "),
        _ => say!("after ", narrator.speaker.path(&way), ", "),
    };
    let first = sentence(say!(place, narrator.tell(way[way.len() - 1], facts)));
    let (mut further, mut left_out) = (narrator.afterwards.take(), narrator.left_out.take());
    left_out.sort_unstable();
    left_out.dedup();
    further.extend((!left_out.is_empty()).then(|| narrator.speaker.why_left_out(&left_out)));
    narrator.speaker.finish(further.into_iter().fold(first, |text, next| say!(text, " ", next)))
}

/// Why any formula holds at `start`.
pub fn without_fair_path(kripke: &Kripke, start: StateId) -> Explanation {
    let table = Subformulas::default();
    let speaker = Speaker::new(kripke, &table);
    if kripke.model().variables().is_some() {
        return speaker.finish(super::program::without_fair_path(kripke, start));
    }
    speaker.finish(sentence(say!(speaker.unfair(&[start]), ", so every formula holds there")))
}

struct Narrator<'a> {
    labelling: &'a Labelling,
    speaker: Speaker<'a>,
    /// `false` if it tells a refutation.
    is_proof: bool,
    /// How many temporal operators it has explained, and how many loops it has named.
    told: usize,
    paths: usize,
    /// The sentences that follow the first.
    afterwards: RefCell<Vec<Math>>,
    /// The states without a fair path that it has passed over.
    left_out: RefCell<Vec<StateId>>,
}

impl<'a> Narrator<'a> {
    fn model(&self) -> &'a Model {
        self.labelling.model()
    }

    /// "path", or "fair path".
    fn path(&self) -> &'static str {
        path_word(self.labelling.kripke())
    }

    fn counts(&self, state: StateId) -> bool {
        self.labelling.kripke().is_fair(state)
    }

    /// Notes the successors of `states` that do not count, and tells whether there are any.
    fn leave_out_after(&self, states: &[StateId]) -> bool {
        let mut left_out = self.left_out.borrow_mut();
        let (before, next) =
            (left_out.len(), states.iter().flat_map(|&at| self.model().successors(at)));
        left_out.extend(next.filter(|&&next| !self.counts(next)));
        left_out.len() > before
    }

    fn table(&self) -> &'a Subformulas {
        self.labelling.form().table()
    }

    fn state(&self, at: StateId) -> Math {
        state(self.model(), at)
    }

    /// That a subformula holds at the states just named.
    fn holds(&self, states: &[StateId], id: Id) -> Math {
        let is_about_all = |(_, node)| matches!(node, Node::Quantified(All, _));
        match self.table().ctl(id) {
            _ if !self.labelling.has_constraints() => {}
            Some(Ctl::Next(All, a)) if !self.labelling.is_temporal(a) => {
                _ = self.leave_out_after(states)
            }
            _ if self.table().formula(id).table().iter().any(is_about_all) => {
                self.leave_out_after(&self.explore(states, |_| false).unwrap_or_default());
            }
            _ => {}
        }
        self.speaker.holds(states, id)
    }

    /// ", where p holds", after a list of `states`.
    fn there(&self, states: &[StateId], id: Id) -> Math {
        say!(", where ", self.holds(states, id))
    }

    /// The successor that the proof of a subformula at a state goes on to.
    fn successor(&self, at: StateId, id: Id) -> Option<StateId> {
        self.labelling.first_step(at, id)?.successor
    }

    fn tell(&mut self, at: StateId, facts: Facts) -> Math {
        let with_literal =
            |words, &(atom, value): &_| self.speaker.value(&[at], atom, value, words);
        let opening = facts.opening(self.table(), self.is_proof);
        let mut text = facts.literals.0.iter().fold(opening, with_literal);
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
            return self.holds(&[at], id);
        }
        if let Some((way, goal)) = way(self.labelling, at, id) {
            let (way, facts) = follow(self.labelling, way, goal);
            let there = self.tell(way[way.len() - 1], facts);
            return say!("after ", self.speaker.path(&way), ", ", there);
        }
        let told = match self.table().ctl(id) {
            Some(Ctl::Until(Exists, kept, goal)) => {
                let way = self.labelling.shortest_path(id, at);
                let (last, can) = (way[way.len() - 1], self.the_path());
                let facts = gather(self.labelling, last, goal);
                let there = say!("; at ", self.state(last), ", ", self.tell(last, facts));
                let before = self.holds(&way[..way.len() - 1], kept);
                let before = say!(": at each state before the last, ", before);
                Some(say!(can, " can go ", self.speaker.path(&way), before, there))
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
        told.unwrap_or_else(|| say!("at ", self.state(at), ", ", self.holds(&[at], id)))
    }

    /// For `EG kept`, and for `E[releasing R kept]`.
    fn lasting(&mut self, at: StateId, id: Id, kept: Id, releasing: Option<Id>) -> Math {
        let walk = self.labelling.walk(id, at);
        let (end, before) = (walk[walk.len() - 1], &walk[..walk.len() - 1]);
        let throughout = throughout(self.table(), kept, self.path());
        let throughout = self.speaker.value(&walk, kept, true, throughout);
        let can = say!(self.the_path(), " can ");
        let loop_start = before.iter().position(|&earlier| earlier == end);
        if let (None, Some(releasing)) = (loop_start, releasing) {
            let there = say!("; at ", self.state(end), ", ", self.holds(&[end], releasing));
            return say!(can, "go ", self.speaker.path(&walk), throughout, there);
        }
        let (stem, cycle) = before.split_at(loop_start.unwrap_or(0));
        say!(can, self.speaker.lasso(stem, cycle), throughout)
    }

    /// For `AX a`.
    fn at_successors(&mut self, at: StateId, a: Id) -> Math {
        let (name, is_some_left_out) = (self.state(at), self.leave_out_after(&[at]));
        let (successors, listed) = self.speaker.successors(at, is_some_left_out);
        match successors[..] {
            [] => say!(self.speaker.dead_ends(&[at]), " is a dead end, so there is no next state"),
            [only] => {
                let (facts, counts) = (
                    gather(self.labelling, only, a),
                    if is_some_left_out { " that counts" } else { "" },
                );
                let joint = if facts.literals.is_empty() { ", and " } else { ", where " };
                say!(
                    "the only successor of ",
                    name,
                    counts,
                    " is ",
                    listed,
                    joint,
                    self.tell(only, facts)
                )
            }
            _ => {
                let count = if is_some_left_out { " that count" } else { "" };
                let at_each = self.at_each(&successors, a);
                say!("the successors of ", name, count, " are ", listed, ", and ", at_each)
            }
        }
    }

    /// The states that paths from `starts` pass, up to and including those that `stop` them.
    /// `None` if they are more than [`EXPLORED`].
    fn explore(&self, starts: &[StateId], stop: impl Fn(StateId) -> bool) -> Option<Vec<StateId>> {
        breadth_first_up_to(EXPLORED, starts, |state| {
            let successors = if stop(state) { &[] } else { self.model().successors(state) };
            successors.iter().filter(|&&to| self.counts(to))
        })
    }

    /// For `AG a`.
    fn invariant(&self, at: StateId, a: Id) -> Math {
        let (start, kripke) = (self.state(at), self.labelling.kripke());
        let Some(reached) = self.explore(&[at], |_| false) else {
            let holds = self.speaker.holds(&kripke.fairly_reachable(&[at]), a);
            return say!("at every state that ", start, can_reach(kripke), ", ", holds);
        };
        let counts = if self.leave_out_after(&reached) { " that counts" } else { "" };
        let reach = || match reached.len() {
            1 => {
                let words = say!("no edge leads from ", start, " to another state", counts);
                self.speaker.passes(&[at], &reached, &[], words)
            }
            _ => self.speaker.passes_only(at, &reached, &[]),
        };
        // An implication asks something only where its condition is met.
        let is_temporal = |id| self.labelling.is_temporal(id);
        let (excuse, demand) = match self.table().node(a) {
            Node::Or(left, right) if is_temporal(left) != is_temporal(right) => {
                if is_temporal(right) { (left, right) } else { (right, left) }
            }
            _ => return say!(reach(), ", and ", self.at_each(&reached, a)),
        };
        let mut asked = reached.clone();
        asked.retain(|&state| !self.labelling.satisfies(state, excuse));
        if asked.is_empty() {
            return say!(reach(), ", and ", self.at_each(&reached, excuse));
        }
        let are_all = asked.len() == reached.len();
        let among =
            if are_all { reach() } else { self.speaker.only_those(at, excuse, false, &asked) };
        say!(among, ", and ", self.at_each(&asked, demand))
    }

    /// That a subformula holds at each of the states just named, with where its paths lead.
    fn at_each(&self, starts: &[StateId], id: Id) -> Math {
        let (from, at) = match starts.len() {
            1 => ("from there ", "there, "),
            _ => ("from each of them ", "at each of them, "),
        };
        let ends = |end: &dyn Fn(StateId) -> Option<StateId>| {
            let mut seen = FxHashSet::default();
            Vec::from_iter(starts.iter().filter_map(|&at| end(at)).filter(|&end| seen.insert(end)))
        };
        let is_small = || self.explore(starts, |_| false).is_some();
        let told = match self.table().ctl(id) {
            Some(Ctl::Next(Exists, goal)) if is_small() => {
                let edges = starts.iter().filter_map(|&at| Some((at, self.successor(at, id)?)));
                let ends = ends(&|at| self.successor(at, id));
                let leads = say!("an edge leads to ", any_state(self.model(), &ends));
                let leads = self.speaker.assert(Assertion::Edges(edges.collect()), leads);
                Some(say!(from, leads, self.there(&ends, goal)))
            }
            Some(Ctl::Finally(Exists, goal)) if is_small() => self.steps(starts, id).map(|steps| {
                let ends = ends(&|at| self.labelling.shortest_path(id, at).pop());
                let to = self.speaker.arrives(Exists, starts, &ends, Some(steps));
                say!(from, "some path leads", to, self.there(&ends, goal))
            }),
            Some(Ctl::Finally(All, _) | Ctl::Until(All, ..)) => {
                self.inevitable(starts, id).map(|does| say!(from, "every ", self.path(), does))
            }
            _ => None,
        };
        told.unwrap_or_else(|| say!(at, self.holds(starts, id)))
    }

    /// How soon an `F` or `U` reaches its goal from `starts`. `None` if they are all there.
    fn steps(&self, starts: &[StateId], id: Id) -> Option<u32> {
        starts.iter().filter_map(|&at| self.labelling.round(id, at)).max().filter(|&most| most > 0)
    }

    /// What every path from `starts` does, for `AF` and `AU`.
    fn inevitable(&self, starts: &[StateId], id: Id) -> Option<Math> {
        let mut operands = self.table().ctl(id)?.operands();
        let (goal, kept) = (operands.next_back()?, operands.next());
        let is_goal = |at| self.labelling.satisfies(at, goal);
        let (goals, others): (Vec<_>, Vec<_>) =
            self.explore(starts, is_goal)?.into_iter().partition(|&at| is_goal(at));
        if others.is_empty() {
            return None;
        }
        let mut dead_ends = others.clone();
        dead_ends.retain(|&at| self.model().successors(at).is_empty());
        let comes = |within| {
            say!(
                " comes",
                self.speaker.arrives(All, starts, &goals, within),
                self.there(&goals, goal)
            )
        };
        let ends = if self.labelling.has_constraints() {
            self.leave_out_after(&others);
            self.afterwards.borrow_mut().push(self.speaker.why_unfair(&others, FEW_PARTS));
            comes(None)
        } else if dead_ends.is_empty() {
            comes(self.steps(starts, id))
        } else {
            let so = match self.is_proof {
                true => ", where the rules ask no more",
                false => ", and so does not go on for ever",
            };
            let mut words = say!(" stops at the dead end ", self.speaker.dead_ends(&dead_ends), so);
            if !goals.is_empty() {
                let to = any_state(self.model(), &goals);
                words = say!(words, ", or comes to ", to, self.there(&goals, goal));
            }
            let (from, to) = (starts.into(), [goals, dead_ends].concat());
            self.speaker
                .assert(Assertion::Arrives { quantifier: All, from, to, within: None }, words)
        };
        let until = kept.map(|kept| say!("; until then, ", self.holds(&others, kept)));
        Some(say!(ends, until.unwrap_or_default()))
    }

    /// For `A[releasing R kept]`.
    fn released(&self, at: StateId, id: Id, releasing: Id, kept: Id) -> Option<Math> {
        let is_released = |state| self.labelling.is_released(id, state);
        let passed = self.explore(&[at], is_released)?;
        let (ends, before): (Vec<_>, Vec<_>) = passed.iter().partition(|&&at| is_released(at));
        self.leave_out_after(&before);
        // `a W b` has become `b R (a ∨ b)`, which asks for `a` only before `b`.
        let (passed, kept, until) = match self.table().node(kept) {
            Node::Or(a, b) if b == releasing => (before, a, "before "),
            _ => (passed, kept, "up to "),
        };
        let passes = self.speaker.passes_only(at, &passed, &ends);
        let passes = say!(passes, ", and ", self.at_each(&passed, kept));
        if ends.is_empty() {
            return Some(passes);
        }
        Some(say!(
            until,
            any_state(self.model(), &ends),
            self.there(&ends, releasing),
            ", ",
            passes
        ))
    }
}
