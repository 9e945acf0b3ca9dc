//! Why an LTL formula fails: the causes of its value on the counterexample's timeline, in words. A
//! witness of CTL* is told in the same way.

use super::facts::{Facts, Ground};
use super::program::with_values;
use super::reading::clause;
use crate::cells::{state_at, when};
use crate::prose::{QUOTED, lasso, path, path_word, sentence, state};
use crate::say;
use unfold_logic::{Formula, Id, Kripke, Math, Model, Node, StateId, Subformulas, Unary};
use unfold_ltl::{Case, Cause, Lasso, Reason, Timeline};

/// The most temporal operators that a sentence explains.
const TOLD: usize = 3;

/// Why `formula` fails on its counterexample.
pub fn failure(kripke: &Kripke, formula: &Formula, counterexample: &Lasso) -> Math {
    let Lasso { stem, cycle } = counterexample;
    match Timeline::of_path(formula, kripke, counterexample) {
        Ok(timeline) => on_lasso(kripke, counterexample, timeline),
        Err(_) if kripke.model().variables().is_some() => say!("It fails on the trace."),
        Err(_) => say!("It fails on the path that can ", lasso(kripke.model(), stem, cycle), "."),
    }
}

/// Whether the reason for that speaks of what the counterexample goes on to do.
pub fn concerns_loop(kripke: &Kripke, formula: &Formula, lasso: &Lasso) -> bool {
    let Ok(timeline) = Timeline::of_path(formula, kripke, lasso) else { return true };
    let narrator = Narrator { model: kripke.model(), path: path_word(kripke), lasso, timeline };
    let (position, facts) = narrator.settled();
    facts.temporal.iter().any(|&id| {
        let Reason { case, causes } = narrator.timeline.reason(id, position);
        let is_endless = case == Case::Throughout
            || causes.iter().any(|cause| narrator.looks_ahead(cause.subformula));
        is_endless && narrator.looks_ahead(id)
    })
}

/// Why the formula of `timeline` has its value on `lasso`.
pub fn on_lasso(kripke: &Kripke, lasso: &Lasso, timeline: Timeline) -> Math {
    Narrator { model: kripke.model(), path: path_word(kripke), lasso, timeline }.tell()
}

struct Narrator<'a> {
    model: &'a Model,
    /// "path", or "fair path".
    path: &'a str,
    lasso: &'a Lasso,
    timeline: Timeline,
}

impl Narrator<'_> {
    fn table(&self) -> &Subformulas {
        self.timeline.formula().table()
    }

    fn state_at(&self, position: usize) -> StateId {
        state_at(&self.timeline, self.lasso, position)
    }

    fn has_names(&self) -> bool {
        self.model.variables().is_none()
    }

    /// The state's name, or where states have none, "step 2".
    fn state(&self, position: usize) -> Math {
        match self.timeline.letter(position) {
            _ if self.has_names() => state(self.model, self.state_at(position)),
            first if first == position => say!(format!("step {position}")),
            first => say!(format!("step {position} (step {first} again)")),
        }
    }

    /// "x (step 2)": the step tells apart two visits of one state.
    fn place(&self, position: usize) -> Math {
        say!(
            self.state(position),
            if self.has_names() { format!(" (step {position})") } else { "".into() }
        )
    }

    /// What a subformula's value at a position says.
    fn fact(&self, id: Id, position: usize) -> Math {
        clause(self.table(), id, self.timeline.value(id, position), self.path)
    }

    /// For an atom or a quantified subformula, negated or not: that, and its own value.
    fn literal(&self, id: Id, position: usize) -> Option<(Math, bool)> {
        let atom = if let Node::Not(atom) = self.table().node(id) { atom } else { id };
        let is_atom = matches!(self.table().node(atom), Node::Atom(_) | Node::Quantified(..));
        is_atom.then(|| (self.table().math(atom, QUOTED), self.timeline.value(atom, position)))
    }

    fn gather(&self, id: Id, position: usize) -> Facts {
        let mut facts = Facts::gather(id, usize::MAX, &|id| {
            Some(match self.table().node(id) {
                Node::Atom(_) | Node::True | Node::False => {
                    Ground::Literal(id, self.timeline.value(id, position))
                }
                Node::Unary(..) | Node::Binary(..) | Node::Quantified(..) => Ground::Temporal,
                _ => {
                    let causes = self.timeline.reason(id, position).causes;
                    Ground::Operands(causes.iter().map(|cause| cause.subformula).collect())
                }
            })
        });
        facts.is_partial |= facts.temporal.len() > TOLD;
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

    /// The last position to which nothing but the way there is to be told, and the facts there.
    fn settled(&self) -> (usize, Facts) {
        let (mut position, mut facts) = (0, self.gather(self.timeline.formula().root(), 0));
        while let Some((operand, later)) =
            facts.only().and_then(|id| self.settled_later(id, position))
        {
            (position, facts) = (later, self.gather(operand, later));
        }
        (position, facts)
    }

    fn tell(&self) -> Math {
        let (position, facts) = self.settled();
        let prefix: Vec<_> = (0..=position).map(|at| self.state_at(at)).collect();
        let looks_ahead = facts.temporal.iter().any(|&id| self.looks_ahead(id));
        let is_about_here = facts.temporal.iter().any(|&id| self.table().node(id).is_past());
        let place = match position {
            0 if looks_ahead && facts.literals.is_empty() => Math::default(),
            // What it goes on to say has steps of its own.
            _ if !self.has_names()
                && facts.literals.is_empty()
                && !facts.temporal.is_empty()
                && !is_about_here =>
            {
                Math::default()
            }
            _ if !self.has_names() => {
                let values = with_values(self.model, prefix[position], self.table(), &facts);
                say!("at ", self.state(position), values, ", ")
            }
            0 => say!("at ", self.state(0), ", "),
            _ => say!("after ", path(self.model, &prefix), ", "),
        };
        let mut text = say!(place, facts.opening(self.table(), self.timeline.holds()));
        if looks_ahead && self.has_names() {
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
            return say!(self.table().math(id, QUOTED), value, self.state(position));
        }
        let (reason, is_past) =
            (self.timeline.reason(id, position), self.table().node(id).is_past());
        let cause = |cause: &Cause| {
            let first = cause.positions.start;
            let place = match reason.case {
                Case::Throughout if !is_past => return self.for_ever(cause.subformula, first),
                Case::Neighbour(_) if is_past => {
                    say!("one step earlier, at ", self.state(first))
                }
                case => when(case, cause, "step", &|at| self.place(at)),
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
                let place = self.state(self.timeline.letter(at));
                say!("each time round at ", place, ", ", self.fact(operand, at))
            }
            _ => say!(from, "at every step, ", self.fact(id, position)),
        }
    }
}
