//! Why a CTL formula holds or fails in a model with variables.
//!
//! It tells the same proof as [`super::ctl`], but the states have no names that the user knows. One on the
//! trace is called by its step there, and others are counted.

use super::Census;
use super::facts::Facts;
use super::proof_path::{TOLD, follow, gather, way};
use super::reading::{clause, throughout};
use crate::prose::{self, LISTED, constraint, list, path_word, sentence, values};
use crate::say;
use unfold_ctl::{Labelling, Witness};
use unfold_logic::Quantifier::{All, Exists};
use unfold_logic::{
    Constraint, Ctl, Id, Kripke, Math, Meeting, Model, Node, StateId, Subformulas, counted,
};

/// " (with x = 3)": the values behind the atoms of `facts`, unless the atoms say them already.
pub(super) fn with_values(model: &Model, at: StateId, table: &Subformulas, facts: &Facts) -> Math {
    let Some(variables) = model.variables() else { return Math::default() };
    let atoms = facts.literals.0.iter().filter_map(|&(id, value)| match table.node(id) {
        Node::Atom(symbol) => Some((table.name(symbol), value)),
        _ => None,
    });
    let atoms = Vec::from_iter(atoms);
    let is_unsaid = |&nth: &usize| {
        let (name, value) = (variables.name(nth), variables.value(at, nth));
        let says = |&(atom, holds): &(&str, bool)| {
            atom == name || holds && atom == format!("{name} = {value}")
        };
        !atoms.iter().any(says)
    };
    let mut read = Vec::from_iter(atoms.iter().flat_map(|(atom, _)| model.read_by(atom)).copied());
    read.sort_unstable();
    read.dedup();
    match Vec::from_iter(read.into_iter().filter(is_unsaid)) {
        unsaid if unsaid.is_empty() => Math::default(),
        unsaid => say!(" (with ", values(model, at, &unsaid), ")"),
    }
}

/// "The counterexample is fair: its loop meets C₁ (p).", for a fair `cycle`. It is empty if the only
/// constraint is that a path goes on.
pub fn fair_constraints(kripke: &Kripke, noun: &str, cycle: &[StateId]) -> Math {
    let those = |is_told: fn(Meeting) -> bool, verb: &str, word| {
        let is_own = |&index: &usize| {
            let own = &kripke.fairness()[index];
            !is_trivial(own) && own.met_on(kripke.model(), cycle).is_some_and(is_told)
        };
        let named = Vec::from_iter((0..kripke.fairness().len()).filter(is_own));
        let names = named.iter().map(|&index| constraint(kripke, index));
        (!named.is_empty()).then(|| say!(verb, list(names, word, LISTED)))
    };
    let parts = [
        those(|way| matches!(way, Meeting::Taken(_)), "meets ", "and"),
        those(|way| matches!(way, Meeting::Disabled(_)), "keeps disabling ", "and"),
        those(|way| way == Meeting::NeverEnabled, "never enables ", "or"),
    ];
    let told = parts.into_iter().flatten().reduce(|text, next| say!(text, "; it ", next));
    told.map(|told| say!("The ", noun, " is fair: its loop ", told, ".")).unwrap_or_default()
}

/// Why every formula holds at an initial state from which no fair path starts.
pub(super) fn without_fair_path(kripke: &Kripke, start: StateId) -> Math {
    let start = prose::start(kripke, start);
    let why = match kripke.fairness().iter().all(is_trivial) {
        true => {
            say!("every path from ", start, " ends in a deadlock, and only infinite paths count")
        }
        false => say!("no fair path leads on from ", start),
    };
    sentence(say!(why, ", so every formula holds there"))
}

fn is_trivial(constraint: &Constraint) -> bool {
    let formula = constraint.formula();
    formula.table().node(formula.root()) == Node::True
}

/// Why the formula has its value at `start`, from which a fair path starts. `witness` is the trace.
pub(super) fn reason(
    labelling: &Labelling,
    census: &impl Census,
    start: StateId,
    witness: Option<&Witness>,
) -> Math {
    let (kripke, root) = (labelling.kripke(), labelling.root(start).formula);
    let mut narrator =
        Narrator { labelling, census, witness, is_proof: labelling.holds(start), told: 0 };
    // What holds of all paths is told of every initial state at once.
    let facts = gather(labelling, start, root);
    let universal = |&id: &Id| {
        let starts = census.initial()?;
        let holds = census.count(&census.without(&starts, id)?)?.saturated() == 0;
        let only = (census.count(&starts)?.saturated() == 1).then_some(start);
        holds.then(|| narrator.universal(&starts, only, id, None)).flatten()
    };
    if witness.is_none()
        && facts.literals.is_empty()
        && !facts.is_partial
        && let Some(told) = facts.temporal.iter().map(universal).collect::<Option<Vec<_>>>()
        && let Some(told) = told.into_iter().reduce(|text, next| say!(text, ". Also, ", next))
    {
        return sentence(told);
    }
    let (path, facts) = follow(labelling, vec![start], root);
    let (end, step) = (path[path.len() - 1], narrator.step_after(Some(0), &path));
    let values = with_values(labelling.model(), end, narrator.table(), &facts);
    let place = match step {
        Some(0) if facts.literals.is_empty() && !facts.temporal.is_empty() => Math::default(),
        Some(step) => say!(format!("at step {step}"), values, ", "),
        None if path.len() == 1 => say!("at ", prose::start(kripke, start), values, ", "),
        None => say!("after ", counted(path.len() - 1, "step"), " of some path", values, ", "),
    };
    sentence(say!(place, narrator.tell(end, step, facts)))
}

struct Narrator<'a, C> {
    labelling: &'a Labelling,
    census: &'a C,
    witness: Option<&'a Witness>,
    /// `false` if it tells a refutation.
    is_proof: bool,
    /// How many temporal operators it has explained.
    told: usize,
}

impl<'a, C: Census> Narrator<'a, C> {
    fn kripke(&self) -> &'a Kripke {
        self.labelling.kripke()
    }

    fn table(&self) -> &'a Subformulas {
        self.labelling.form().table()
    }

    /// "path", or "fair path".
    fn path(&self) -> &'static str {
        path_word(self.kripke())
    }

    fn holds(&self, id: Id) -> Math {
        clause(self.table(), id, true, self.path())
    }

    /// The step at which `path` ends, if the trace takes it from `step` on.
    fn step_after(&self, step: Option<usize>, path: &[StateId]) -> Option<usize> {
        let (Witness { stem, cycle, .. }, step) = (self.witness?, step?);
        let trace = stem.iter().chain(cycle.iter().cycle()).skip(step);
        trace.take(path.len()).eq(path).then_some(step + path.len() - 1)
    }

    /// The facts at a state that has just been named, and is at `step` of the trace if that is known.
    fn tell(&mut self, at: StateId, step: Option<usize>, facts: Facts) -> Math {
        let mut text = facts.opening(self.table(), self.is_proof);
        for (index, &id) in facts.temporal.iter().enumerate() {
            // What the first has told may end at another state.
            let (also, told) = match (index, step) {
                (0, _) => (say!(""), self.temporal(at, step, id)),
                (_, Some(step)) => (say!(format!("; also, at step {step}, ")), self.holds(id)),
                _ => return say!(text, ", and so on: the proof has the rest"),
            };
            text = say!(text, also, told);
        }
        match (facts.is_partial, facts.literals.is_empty() && facts.temporal.is_empty()) {
            (true, true) => say!("more holds than a sentence can list: see the proof"),
            (true, false) => say!(text, ", and so on: the proof has the rest"),
            (false, _) => text,
        }
    }

    /// Where `path` ends, and the `facts` there.
    fn arrival(&mut self, step: Option<usize>, path: &[StateId], facts: Facts) -> Math {
        let (end, last) = (path[path.len() - 1], self.step_after(step, path));
        let values = with_values(self.labelling.model(), end, self.table(), &facts);
        let place = match last {
            Some(last) => format!("at step {last}"),
            None if path.len() == 1 => "right there".into(),
            None => format!("{} later on some path", counted(path.len() - 1, "step")),
        };
        say!(place, values, ", ", self.tell(end, last, facts))
    }

    fn temporal(&mut self, at: StateId, step: Option<usize>, id: Id) -> Math {
        self.told += 1;
        if self.told > TOLD {
            return self.holds(id);
        } else if let Some((path, goal)) = way(self.labelling, at, id) {
            let (path, facts) = follow(self.labelling, path, goal);
            return self.arrival(step, &path, facts);
        }
        let told = match self.table().ctl(id) {
            Some(Ctl::Until(Exists, kept, goal)) => {
                let path = self.labelling.shortest_path(id, at);
                self.step_after(step, &path).zip(step).map(|(last, first)| {
                    let facts = gather(self.labelling, path[path.len() - 1], goal);
                    let before = match last - first {
                        0 => Math::default(),
                        1 => say!(format!("at step {first}, "), self.holds(kept), "; "),
                        _ => say!(
                            format!("from step {first} to step {}, ", last - 1),
                            self.holds(kept),
                            "; "
                        ),
                    };
                    say!(before, self.arrival(step, &path, facts))
                })
            }
            Some(Ctl::Globally(Exists, kept)) => self.lasting(at, step, id, kept, None),
            Some(Ctl::Release(Exists, releasing, kept)) => {
                self.lasting(at, step, id, kept, Some(releasing))
            }
            _ => self
                .census
                .only(at)
                .and_then(|own| self.universal(&own, Some(at), id, Some("from there"))),
        };
        told.unwrap_or_else(|| self.holds(id))
    }

    /// For `EG kept` and `E[releasing R kept]`, if the trace shows it.
    fn lasting(
        &self,
        at: StateId,
        step: Option<usize>,
        id: Id,
        kept: Id,
        releasing: Option<Id>,
    ) -> Option<Math> {
        let walk = self.labelling.walk(id, at);
        let (first, last) = (step?, self.step_after(step, &walk)?);
        let throughout = throughout(self.table(), kept, self.path());
        let (end, before) = walk.split_last()?;
        Some(match releasing.filter(|_| !before.contains(end)) {
            Some(releasing) if first == last => {
                say!(self.holds(kept), "; also, ", self.holds(releasing))
            }
            Some(releasing) => {
                let there = say!(format!("; at step {last}, "), self.holds(releasing));
                say!(format!("the trace goes from step {first} to step {last}"), throughout, there)
            }
            None if first == 0 => say!("the trace goes on for ever", throughout),
            None => say!("from there the trace goes on for ever", throughout),
        })
    }

    /// For a formula that starts with `A`, and holds at each of `starts`. `from` names those, unless they
    /// are the initial states. `only` is the state, if there is just one.
    fn universal(
        &self,
        starts: &C::Set,
        only: Option<StateId>,
        id: Id,
        from: Option<&str>,
    ) -> Option<Math> {
        let (kripke, from_there) =
            (self.kripke(), from.map(|from| format!(" {from}")).unwrap_or_default());
        let fairly = if kripke.fairness().is_empty() { "" } else { " on a fair path" };
        match self.table().ctl(id)? {
            Ctl::Next(All, a) => {
                let next = self.census.count(&self.census.successors(only?)?)?;
                let states = match next.saturated() {
                    0 => return Some(say!("there is a deadlock, and so no next state")),
                    1 => "the only next state".into(),
                    _ => format!("each of the {next} next states"),
                };
                Some(say!("in ", states, fairly, ", ", self.holds(a)))
            }
            Ctl::Globally(All, a) => {
                let reached = self.census.reachable(starts)?;
                let all = self.census.count(&reached)?;
                let reachable = format!("that can be reached{from_there}{fairly}");
                let is_temporal = |id| self.labelling.is_temporal(id);
                let each = match all.saturated() {
                    1 => format!("in the only state {reachable}, "),
                    _ => format!("in each of the {all} states {reachable}, "),
                };
                // An implication asks something only where its condition is met.
                let (excuse, demand) = match self.table().node(a) {
                    Node::Or(left, right) if is_temporal(left) != is_temporal(right) => {
                        if is_temporal(right) {
                            (left, right)
                        } else {
                            (right, left)
                        }
                    }
                    _ => return Some(say!(each, self.at_each(&reached, a))),
                };
                let reached = self.census.without(&reached, excuse)?;
                let some = self.census.count(&reached)?;
                Some(match some.saturated() {
                    0 => say!(each, self.holds(excuse)),
                    _ if some == all => say!(each, self.at_each(&reached, demand)),
                    count => say!(
                        format!("in {some} of the {all} states {reachable}, "),
                        clause(self.table(), excuse, false, self.path()),
                        if count == 1 { ". There, " } else { ". In each of those, " },
                        self.at_each(&reached, demand)
                    ),
                })
            }
            Ctl::Finally(All, _) | Ctl::Until(All, ..) => self.inevitable(starts, id, &from_there),
            _ => None,
        }
    }

    /// That a subformula holds at each of the states just counted, with how soon its paths arrive.
    fn at_each(&self, states: &C::Set, id: Id) -> Math {
        let told = match self.table().ctl(id) {
            Some(Ctl::Finally(Exists, goal)) => self.within(states, id).map(|within| {
                say!("some ", self.path(), " leads", within, " to a state where ", self.holds(goal))
            }),
            Some(Ctl::Finally(All, _) | Ctl::Until(All, ..)) => self.inevitable(states, id, ""),
            _ => None,
        };
        told.unwrap_or_else(|| self.holds(id))
    }

    /// ", within 3 steps,": how soon an `F` or a `U` reaches its goal. `None` if all `starts` are there.
    fn within(&self, starts: &C::Set, id: Id) -> Option<String> {
        let most = self.census.last_round(starts, id);
        Some(format!(", within {},", counted(most.filter(|&most| most > 0)? as usize, "step")))
    }

    /// What every path from `starts` does, for `AF` and `AU`.
    fn inevitable(&self, starts: &C::Set, id: Id, from: &str) -> Option<Math> {
        let mut operands = self.table().ctl(id)?.operands();
        let (goal, kept) = (operands.next_back()?, operands.next());
        let is_fair = self.labelling.has_constraints();
        // Fairness sets no bound on how long a path may take.
        let within = if is_fair { String::new() } else { self.within(starts, id)? };
        let until = kept.map(|kept| say!("; until then, ", self.holds(kept))).unwrap_or_default();
        let is_assumed = !self.kripke().fairness().iter().all(is_trivial);
        let why = if is_assumed { ", as no loop on the way is fair" } else { "" };
        Some(say!(
            "every ",
            self.path(),
            from,
            " comes",
            within,
            " to a state where ",
            self.holds(goal),
            until,
            why
        ))
    }
}
