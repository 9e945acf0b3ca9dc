//! Why a cell of a timeline has its value: as a tree of reasons, and in a sentence.

use crate::prose::{QUOTED, how_many, paths_satisfy, state};
use crate::tree::{Calculus, Fact, Fault, Line, Tree};
use crate::{Derivation, say};
use unfold_logic::{Id, Kripke, Math, Node, Shorthand, StateId, counted};
use unfold_ltl::{Case, Cause, Lasso, Reason, Timeline};

/// A subformula at a position of the infinite word.
pub type Cell = (Id, usize);

/// The cells of a timeline. The premises of each are the cells that force its value.
#[derive(Clone, Copy)]
pub struct Cells<'a> {
    pub timeline: &'a Timeline,
    /// What the timeline is of; `None` for a word.
    pub path: Option<(&'a Kripke, &'a Lasso)>,
}

impl Calculus for Cells<'_> {
    type Judgement = Cell;
    type Inference = Reason;
    const SKIPS_REPEATS: bool = false;

    fn infer(self, &(id, at): &Cell) -> Result<(Reason, usize), Fault> {
        let reason = self.timeline.reason(id, at);
        let premises = reason.causes.iter().map(|cause| cause.positions.len()).sum();
        Ok((reason, premises))
    }

    fn premises(self, _: &Cell, reason: &Reason) -> impl Iterator<Item = Cell> {
        reason.cells()
    }

    fn fact(&(formula, place): &Cell) -> Fact {
        Fact { formula, place, met: 0, inherits: false }
    }
}

impl Tree<Cells<'_>> {
    /// The lines shown, with letters for long subformulas.
    pub fn derivation(&self, formula_bytes: usize) -> Derivation {
        let (cells, formula) = (self.calculus, self.calculus.timeline.formula());
        let shorthand = Shorthand::new(formula.table(), formula.root());
        let steps =
            self.steps_with(|&Line { judgement: cell @ (id, at), ref inference, .. }| {
                let sign = cells.by_value(cell, " ⊨ ", " ⊭ ");
                let judgement =
                    say!(at.to_string()).symbol(sign).then(shorthand.math(id, formula_bytes));
                let condition = inference.as_ref().map(|reason| cells.condition(cell, reason.case));
                [judgement, cells.rule(cell), condition.unwrap_or_default()]
            });
        Derivation { steps, definitions: self.definitions(&shorthand) }
    }
}

/// The state at a position of the timeline of `lasso`.
pub(crate) fn state_at(timeline: &Timeline, Lasso { stem, cycle }: &Lasso, at: usize) -> StateId {
    let letter = timeline.letter(at);
    *stem.get(letter).unwrap_or_else(|| &cycle[letter - stem.len()])
}

/// When a cause has its value, unless that is for ever. Each position is a `unit`, and `place` names it.
pub(crate) fn when(case: Case, cause: &Cause, unit: &str, place: &dyn Fn(usize) -> Math) -> Math {
    match (cause.positions.start, cause.positions.end - 1) {
        (first, last) if first == last => say!("at ", place(first)),
        _ if case == Case::Throughout => say!("at every ", unit, " so far"),
        (first, last) => say!("at every ", unit, " from ", place(first), " to ", place(last)),
    }
}

impl<'a> Cells<'a> {
    /// The state at a position of a path.
    pub fn state(self, at: usize) -> Option<(&'a Kripke, StateId)> {
        self.path.map(|(kripke, lasso)| (kripke, state_at(self.timeline, lasso, at)))
    }

    pub fn state_name(self, at: usize) -> Option<Math> {
        self.state(at).map(|(kripke, here)| kripke.model().short_label(here))
    }

    fn node(self, id: Id) -> Node {
        self.timeline.formula().table().node(id)
    }

    fn quote(self, id: Id) -> Math {
        self.timeline.formula().table().math(id, QUOTED)
    }

    fn by_value<'t>(self, (id, at): Cell, if_true: &'t str, if_false: &'t str) -> &'t str {
        if self.timeline.value(id, at) { if_true } else { if_false }
    }

    /// The operator, with a sign for whether the rule shows truth or falsity.
    fn rule(self, cell: Cell) -> Math {
        match self.node(cell.0).operator() {
            None => say!("atom"),
            Some(operator) if operator.arity() == 0 => say!(operator.row().symbol),
            Some(operator) => {
                say!(operator.row().symbol).subscript(say!(self.by_value(cell, "+", "−")))
            }
        }
    }

    fn condition(self, cell @ (id, at): Cell, case: Case) -> Math {
        match (self.node(id), self.state_name(at), case) {
            (Node::Atom(_), here, _) => {
                let of_word = || say!("A").subscript(say!(at.to_string()));
                let letter = here.map_or_else(of_word, |here| say!("L(", here, ")"));
                self.quote(id).symbol(self.by_value(cell, " ∈ ", " ∉ ")).then(letter)
            }
            (Node::Quantified(..), Some(here), _) => say!("paths from ", here),
            (.., Case::Here | Case::Neighbour(_)) => Math::default(),
            (.., Case::Origin) => say!("nothing precedes 0"),
            (node, _, Case::Reached(end) | Case::Stopped(end)) => {
                say!(format!("{end} {} {at}", if node.is_past() { "≤" } else { "≥" }))
            }
            (node, _, Case::Throughout) if node.is_past() => say!("back to 0"),
            (.., Case::Throughout) => say!("the loop repeats"),
        }
    }

    /// Why the cell has its value. `column` gives the position shown that a later one repeats.
    pub fn explanation(self, cell @ (id, at): Cell, column: impl Fn(usize) -> usize) -> Math {
        let is =
            |cell: Cell| say!(self.quote(cell.0), self.by_value(cell, " is true ", " is false "));
        let Reason { case, causes } = self.timeline.reason(id, at);
        let clause = |cause: &Cause| {
            let first = cause.positions.start;
            let place = match case {
                Case::Here => say!("there"),
                Case::Neighbour(_) if first < at => {
                    say!(format!("at the previous position, {first}"))
                }
                Case::Neighbour(_) => say!(format!("at the next position, {first}")),
                Case::Throughout if !self.node(id).is_past() => {
                    say!(format!("at every position from {first} on"))
                }
                _ => when(case, cause, "position", &|at| say!(at.to_string())),
            };
            say!(is((cause.subformula, first)), place)
        };
        let because = match (&causes[..], self.node(id), self.state(at)) {
            ([only], ..) => say!(", because ", clause(only)),
            ([first, second, ..], ..) => say!(", because ", clause(first), " and ", clause(second)),
            (_, Node::Atom(_), Some((kripke, here))) => {
                let labels = self.by_value(cell, ": it labels ", ": it does not label ");
                say!(labels, state(kripke.model(), here))
            }
            (_, Node::Atom(_), None) => {
                say!(self.by_value(cell, ": it is", ": it is not"), " in that letter")
            }
            (_, Node::Quantified(quantifier, path), Some((kripke, here))) => {
                let how_many = how_many(quantifier, self.timeline.value(id, at));
                say!(
                    ": ",
                    paths_satisfy(kripke, how_many, state(kripke.model(), here), self.quote(path))
                )
            }
            _ if case == Case::Origin => say!(", because there is no previous position"),
            _ => say!(", as everywhere"),
        };
        let furthest = causes.iter().map(|cause| cause.positions.end - 1).fold(at, usize::max);
        let repeats = match column(furthest) {
            column if column < furthest && case != Case::Throughout => {
                format!(" Position {furthest} repeats position {column}.")
            }
            _ => String::new(),
        };
        say!(is(cell), format!("at position {at}"), because, ".", repeats)
    }
}

/// When a violation became certain, given the `length` of its bad prefix in `unit`s.
pub fn loss(length: &Result<Option<usize>, String>, unit: &str) -> String {
    match length {
        Ok(Some(0)) => "Nothing could have satisfied the formula: no word at all does.".into(),
        Ok(Some(length)) => format!(
            "The violation is certain after {}, a bad prefix: no continuation could satisfy the formula.",
            counted(*length, unit)
        ),
        Ok(None) => "The violation takes the whole infinite loop: any finite beginning could still go on so as to satisfy the formula.".into(),
        Err(error) => format!("It is unknown whether a finite beginning already shows the violation. {error}"),
    }
}
