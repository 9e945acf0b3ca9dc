//! Why an LTL formula fails: the causes of its value on the counterexample's timeline, in words. A
//! witness of CTL* is told in the same way.

use crate::{Claim, StateId};
use unfold_logic::{Id, Math, Model, Node, Subformulas, Unary};
use unfold_ltl::{Case, Lasso, Timeline};
use unfold_proof::plain::{Literals, clause};
use unfold_proof::prose::{QUOTED, lasso, path, sentence, state};
use unfold_proof::say;

/// The most subformulas that are gone through at one position.
const GATHERED: usize = 200;

/// The most temporal operators that a sentence explains.
const TOLD: usize = 3;

/// Why `claim` fails on its counterexample.
pub fn failure(claim: &Claim, counterexample: &Lasso) -> Math {
    let Lasso { stem, cycle } = counterexample;
    match Timeline::of_path(claim.formula(), claim.kripke(), counterexample) {
        Ok(timeline) => on_lasso(claim.model(), counterexample, timeline),
        Err(_) => say!("It fails on the path that can ", lasso(claim.model(), stem, cycle), "."),
    }
}

/// Why the formula of `timeline` has its value on `lasso`.
pub fn on_lasso(model: &Model, lasso: &Lasso, timeline: Timeline) -> Math {
    Narrator { model, lasso, timeline }.tell()
}

struct Narrator<'a> {
    model: &'a Model,
    lasso: &'a Lasso,
    timeline: Timeline,
}

/// What settles a subformula at one position, with the connectives taken apart.
#[derive(Default)]
struct Facts {
    literals: Literals,
    temporal: Vec<Id>,
    is_partial: bool,
}

impl Narrator<'_> {
    fn table(&self) -> &Subformulas {
        self.timeline.formula().table()
    }

    fn state_at(&self, position: usize) -> StateId {
        let (Lasso { stem, cycle }, letter) = (self.lasso, self.timeline.letter(position));
        *stem.get(letter).unwrap_or_else(|| &cycle[letter - stem.len()])
    }

    /// "x (step 2)": the step tells apart two visits of one state.
    fn place(&self, position: usize) -> Math {
        say!(state(self.model, self.state_at(position)), format!(" (step {position})"))
    }

    /// What a subformula's value at a position says.
    fn fact(&self, id: Id, position: usize) -> Math {
        clause(self.table(), id, self.timeline.value(id, position))
    }

    /// For an atom or a quantified subformula, negated or not: that, and its own value.
    fn literal(&self, id: Id, position: usize) -> Option<(Math, bool)> {
        let atom = if let Node::Not(atom) = self.table().node(id) { atom } else { id };
        let is_atom = matches!(self.table().node(atom), Node::Atom(_) | Node::Quantified(..));
        is_atom.then(|| (self.table().math(atom, QUOTED), self.timeline.value(atom, position)))
    }

    fn gather(&self, id: Id, position: usize) -> Facts {
        let (mut facts, mut stack) = (Facts::default(), vec![id]);
        for _ in 0..GATHERED {
            let Some(id) = stack.pop() else { break };
            match self.table().node(id) {
                Node::Atom(_) | Node::True | Node::False => {
                    facts.literals.add(id, self.timeline.value(id, position));
                }
                _ if facts.temporal.contains(&id) => {}
                Node::Unary(..) | Node::Binary(..) | Node::Quantified(..) => {
                    facts.temporal.push(id)
                }
                _ => stack.extend(
                    self.timeline.reason(id, position).causes.iter().rev().map(|it| it.subformula),
                ),
            }
        }
        facts.is_partial = !stack.is_empty() || facts.temporal.len() > TOLD;
        facts.temporal.truncate(TOLD);
        facts
    }

    /// The later position, and the operand there, that alone settle an `X`, an `F` or a `G`.
    fn settled_later(&self, id: Id, position: usize) -> Option<(Id, usize)> {
        match (self.table().node(id), self.timeline.reason(id, position).case) {
            (Node::Unary(operator, a), Case::Neighbour(later) | Case::Reached(later))
                if !operator.is_past() =>
            {
                Some((a, later))
            }
            _ => None,
        }
    }

    fn tell(&self) -> Math {
        let (mut position, mut facts) = (0, self.gather(self.timeline.formula().root(), 0));
        while let ([only], true) =
            (&facts.temporal[..], facts.literals.is_empty() && !facts.is_partial)
            && let Some((operand, later)) = self.settled_later(*only, position)
        {
            (position, facts) = (later, self.gather(operand, later));
        }
        let prefix: Vec<_> = (0..=position).map(|at| self.state_at(at)).collect();
        let mut text = match position {
            0 => say!("at ", state(self.model, prefix[0]), ", "),
            _ => say!("after ", path(self.model, &prefix), ", "),
        };
        let looks_ahead = facts.temporal.iter().any(|&id| self.looks_ahead(id));
        if !facts.literals.is_empty() {
            let but = if self.timeline.holds() { ", and " } else { ", but " };
            let but = if facts.temporal.is_empty() { "" } else { but };
            text = say!(text, facts.literals.clause(self.table()), but);
        } else if position == 0 && looks_ahead {
            text = Math::default();
        }
        if looks_ahead {
            text = say!(text, "the path can ", self.rest(position), ". On it, ");
        }
        for (index, &id) in facts.temporal.iter().enumerate() {
            text =
                say!(text, if index == 0 { "" } else { "; also, " }, self.temporal(id, position));
        }
        sentence(say!(
            text,
            if facts.is_partial { ", and so on: the timeline has the rest" } else { "" }
        ))
    }

    /// Whether a subformula has a future operator, so that the rest of the path matters.
    fn looks_ahead(&self, id: Id) -> bool {
        if self.table().state_formulas()[id.index()] {
            return false;
        }
        let alone = self.table().formula(id);
        alone.table().iter().any(|(_, node)| node.is_temporal() && !node.is_past())
    }

    /// What the counterexample does from `position` on.
    fn rest(&self, position: usize) -> Math {
        let start = position.max(self.lasso.stem.len());
        let states =
            |range: std::ops::Range<usize>| range.map(|at| self.state_at(at)).collect::<Vec<_>>();
        lasso(self.model, &states(position..start), &states(start..start + self.lasso.cycle.len()))
    }

    /// Why a temporal subformula has its value. That of a quantified one is only stated.
    fn temporal(&self, id: Id, position: usize) -> Math {
        if let Node::Quantified(..) = self.table().node(id) {
            let value = if self.timeline.value(id, position) { " holds at " } else { " fails at " };
            let here = state(self.model, self.state_at(position));
            return say!(self.table().math(id, QUOTED), value, here);
        }
        let (reason, is_past) =
            (self.timeline.reason(id, position), self.table().node(id).is_past());
        let cause = |cause: &unfold_ltl::Cause| {
            let (first, last) = (cause.positions.start, cause.positions.end - 1);
            let place = match reason.case {
                Case::Throughout if !is_past => return self.for_ever(cause.subformula, first),
                Case::Throughout if last > 0 => say!("at every step so far"),
                Case::Neighbour(_) if is_past => {
                    say!("one step earlier, at ", state(self.model, self.state_at(first)))
                }
                _ if first == last => say!("at ", self.place(first)),
                _ => say!("at every step from ", self.place(first), " to ", self.place(last)),
            };
            match self.literal(cause.subformula, first) {
                Some((atom, true)) => say!(atom, " holds ", place),
                Some((atom, false)) => say!(atom, " is false ", place),
                None => say!(place, ", ", self.fact(cause.subformula, first)),
            }
        };
        match &reason.causes[..] {
            [] => say!("there is no earlier step"),
            [only] => cause(only),
            [first, second, ..] => say!(cause(first), ", and ", cause(second)),
        }
    }

    /// That a subformula keeps its value from `position` on.
    fn for_ever(&self, id: Id, position: usize) -> Math {
        let from =
            if position == 0 { say!("") } else { say!("from ", self.place(position), " on, ") };
        // Within the part that repeats, what settles an `F` or a `G` comes again at each turn.
        let recurring = self.settled_later(id, position.max(self.timeline.loop_start()));
        match (self.literal(id, position), self.table().node(id), recurring) {
            (Some((atom, value)), ..) => {
                say!(from, atom, if value { " always holds" } else { " never holds" })
            }
            (_, Node::Unary(Unary::Finally | Unary::Globally, _), Some((operand, at))) => {
                let place = state(self.model, self.state_at(at));
                say!("each time round at ", place, ", ", self.fact(operand, at))
            }
            _ => say!(from, "at every step, ", self.fact(id, position)),
        }
    }
}
