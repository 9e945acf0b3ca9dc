//! A cell's reason in symbols and in words.

use super::reasons::Cell;
use super::{Evaluation, counted};
use crate::proof::SHOWN;
use crate::say;
use unfold_logic::{Id, Math, Node, Quantifier, Shorthand};
use unfold_ltl::{Case, Cause};
use unfold_proof::prose::{QUOTED, path_word, state};

fn node(evaluation: &Evaluation, id: Id) -> Node {
    evaluation.timeline.formula().table().node(id)
}

fn quote(evaluation: &Evaluation, id: Id) -> Math {
    evaluation.timeline.formula().table().math(id, QUOTED)
}

fn looks_back(evaluation: &Evaluation, id: Id) -> bool {
    node(evaluation, id).is_past()
}

pub fn judgement(evaluation: &Evaluation, shorthand: &Shorthand, (id, at): Cell) -> Math {
    let sign = if evaluation.timeline.value(id, at) { " ⊨ " } else { " ⊭ " };
    say!(at.to_string()).symbol(sign).then(shorthand.math(id, SHOWN.formula_bytes))
}

/// The operator, with a sign for whether the rule shows truth or falsity.
pub fn rule(evaluation: &Evaluation, (id, at): Cell) -> Math {
    let Some(operator) = node(evaluation, id).operator() else { return say!("atom") };
    let name = operator.row().symbol;
    if operator.arity() == 0 {
        return say!(name);
    }
    say!(name).subscript(say!(if evaluation.timeline.value(id, at) { "+" } else { "−" }))
}

pub fn condition(evaluation: &Evaluation, (id, at): Cell) -> Math {
    if let Node::Atom(_) = node(evaluation, id) {
        let letter = match evaluation.state(at) {
            Some((model, here)) => say!("L(", state(model, here), ")"),
            None => say!("A").subscript(say!(at.to_string())),
        };
        let sign = if evaluation.timeline.value(id, at) { " ∈ " } else { " ∉ " };
        return quote(evaluation, id).symbol(sign).then(letter);
    }
    if let (Node::Quantified(..), Some((model, here))) =
        (node(evaluation, id), evaluation.state(at))
    {
        return say!("paths from ", state(model, here));
    }
    match (evaluation.timeline.reason(id, at).case, looks_back(evaluation, id)) {
        (Case::Here | Case::Neighbour(_), _) => Math::default(),
        (Case::Origin, _) => say!("nothing precedes 0"),
        (Case::Reached(end) | Case::Stopped(end), true) => say!(format!("{end} ≤ {at}")),
        (Case::Reached(end) | Case::Stopped(end), false) => say!(format!("{end} ≥ {at}")),
        (Case::Throughout, true) => say!("back to 0"),
        (Case::Throughout, false) => say!("the loop repeats"),
    }
}

/// Why the cell has its value.
pub fn explanation(evaluation: &Evaluation, (id, at): Cell) -> Math {
    let is = |id, at| {
        say!(
            quote(evaluation, id),
            if evaluation.timeline.value(id, at) { " is true" } else { " is false" }
        )
    };
    let reason = evaluation.timeline.reason(id, at);
    let clause = |Cause { subformula, positions }: &Cause| {
        let (first, last) = (positions.start, positions.end - 1);
        let place = match reason.case {
            Case::Here => " there".into(),
            Case::Neighbour(_) if first < at => format!(" at the previous position, {first}"),
            Case::Neighbour(_) => format!(" at the next position, {first}"),
            Case::Throughout if !looks_back(evaluation, id) => {
                format!(" at every position from {first} on")
            }
            Case::Throughout if last > 0 => format!(" at every position up to {last}"),
            _ if first == last => format!(" at {first}"),
            _ => format!(" from {first} to {last}"),
        };
        say!(is(*subformula, first), place)
    };
    let value = evaluation.timeline.value(id, at);
    let because = match (&reason.causes[..], node(evaluation, id), evaluation.state(at)) {
        ([only], ..) => say!(", because ", clause(only), "."),
        ([first, second, ..], ..) => {
            say!(", because ", clause(first), " and ", clause(second), ".")
        }
        (_, Node::Atom(_), Some((model, here))) => {
            say!(
                if value { ": it labels " } else { ": it does not label " },
                state(model, here),
                "."
            )
        }
        (_, Node::Atom(_), None) => {
            say!(if value { ": it is" } else { ": it is not" }, " in that letter.")
        }
        (_, Node::Quantified(quantifier, path), Some((model, here))) => {
            let how_many = match (quantifier == Quantifier::All, value) {
                (true, true) => ": every ",
                (true, false) => ": not every ",
                (false, true) => ": some ",
                (false, false) => ": no ",
            };
            let paths = evaluation.path.as_ref().map_or("path", |it| path_word(&it.kripke));
            say!(
                how_many,
                paths,
                " from ",
                state(model, here),
                " satisfies ",
                quote(evaluation, path),
                "."
            )
        }
        _ if reason.case == Case::Origin => say!(", because there is no previous position."),
        _ => say!(", as everywhere."),
    };
    let furthest = reason.causes.iter().map(|cause| cause.positions.end - 1).fold(at, usize::max);
    let repeats = match evaluation.column(furthest) {
        column if column < furthest && reason.case != Case::Throughout => {
            format!(" Position {furthest} repeats position {column}.")
        }
        _ => String::new(),
    };
    say!(is(id, at), format!(" at position {at}"), because, repeats)
}

/// When the violation became certain. Empty if there is none.
pub fn bad_prefix(evaluation: &Evaluation) -> String {
    let unit = if evaluation.path.is_some() { "state" } else { "letter" };
    match &evaluation.bad_prefix {
        _ if evaluation.timeline.holds() || evaluation.difference.is_some() => String::new(),
        _ if evaluation.is_quantified() => String::new(),
        Ok(Some(0)) => "Nothing could have satisfied the formula: no word at all does.".into(),
        Ok(Some(length)) => format!(
            "The violation is certain after {}, a bad prefix: no continuation could satisfy the formula.",
            counted(*length, unit)
        ),
        Ok(None) => "The violation takes the whole infinite loop: any finite beginning could still go on so as to satisfy the formula.".into(),
        Err(error) => format!("It is unknown whether a finite beginning already shows the violation. {error}"),
    }
}
