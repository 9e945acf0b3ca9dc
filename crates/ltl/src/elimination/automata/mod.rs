//! Past elimination through automata: from a formula to its minimal [`monitor`], and from that back
//! to a formula without past.
//!
//! The monitor of an LTL formula is counter-free, so there always is a way back (Wilke, 1999; Boker,
//! Lehtinen and Sickert, 2022). The general constructions give vast formulas. This one takes a class
//! that has short ones: the safety properties whose bad prefixes are a finite union of [`pattern`]s.
//! They lie in the common fragment of LTL and ACTL (Maidl, 2000). Their negations are taken too, and
//! Boolean combinations of both, a *part* at a time.
//!
//! Invariant: a part is replaced only once the replacement is proved: by the tableau, or where that
//! runs out, by its having the same minimal monitor.

mod abstraction;
mod alphabet;
mod cover;
mod monitor;
mod pattern;

use super::{Derivation, Rewrite, proves};
use crate::decide::{Positions, has_past};
use crate::error::{Error, Result};
use crate::terms::Decompiler;
use abstraction::Abstraction;
use alphabet::ATOMS;
use monitor::{Monitor, States};
use pattern::{Pattern, any_of};
use std::fmt;
use unfold_logic::budget::Exceeded;
use unfold_logic::{Formula, Id, Node, Unary};

/// How many parts of one formula are tried, and for how many of them the search for patterns, which
/// is the costly thing to fail at, may fail.
const MAX_PARTS: usize = 200;
const MAX_FAILED_SEARCHES: usize = 4;

/// Why the route does not apply to a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Uncovered {
    /// It is not written as a safety property, and neither is its negation.
    Liveness,
    Atoms,
    States,
    /// No cover by patterns was found, or none was proved.
    Patterns,
}

impl fmt::Display for Uncovered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Liveness => f.write_str(
                "both it and its negation wait for something that depends on the past, which a \
                 monitor cannot do",
            ),
            Self::Atoms => write!(f, "its past depends on more than {ATOMS} conditions"),
            Self::States => {
                write!(
                    f,
                    "its monitor has more than {} states, or needs too many on the way",
                    States::BITS
                )
            }
            Self::Patterns => f.write_str("no short list of patterns was found for its monitor"),
        }
    }
}

/// A monitor, and the patterns that were read off it.
#[derive(Clone, Debug)]
pub struct Reading {
    /// Whether a prefix that the monitor cannot read makes the formula true, and not false: it is
    /// then the monitor of the negation.
    pub is_negated: bool,
    /// For each state, each target with its guard. State 0 is initial. The target one past the last
    /// state stands for the letters that cannot be read. There may be no state.
    pub edges: Vec<Vec<(usize, Formula)>>,
    /// A word satisfies one of these just if the monitor cannot read all of it.
    pub patterns: Vec<Formula>,
}

/// Why the route gives no result.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Refusal {
    /// It applies to no part of the formula.
    Uncovered(Uncovered),
    /// It applies, but the whole has no answer.
    Failed(Error),
}

impl From<Uncovered> for Refusal {
    fn from(reason: Uncovered) -> Self {
        Self::Uncovered(reason)
    }
}

impl From<Error> for Refusal {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Replaces the parts of the derivation's formula that the route covers. If there are none, the
/// reason is that of the first.
pub fn replace_parts(derivation: &mut Derivation) -> std::result::Result<(), Refusal> {
    let mut refused: Vec<(Formula, Uncovered)> = Vec::new();
    let mut failed_searches = 0;
    for _ in 0..MAX_PARTS {
        let is_new = |part: &Formula| refused.iter().all(|(other, _)| other != part);
        let part = parts(&derivation.formula).find(is_new);
        let Some(part) = part.filter(|_| failed_searches < MAX_FAILED_SEARCHES) else { break };
        let outcome = match through_monitor(&part) {
            Ok(rewrite) => Ok(rewrite),
            Err(Refusal::Uncovered(reason)) => Err(reason),
            Err(Refusal::Failed(Error::Budget(_) | Error::TooLarge(_))) => Err(Uncovered::Patterns),
            Err(failed) => return Err(failed),
        };
        failed_searches += usize::from(matches!(outcome, Err(Uncovered::Patterns)));
        match outcome.or_else(|reason| split(&part).ok_or(reason)) {
            Ok(mut rewrite) => {
                rewrite.whole =
                    Some(with_part_replaced(&derivation.formula, &part, &rewrite.after));
                derivation.push(rewrite);
            }
            Err(reason) => refused.push((part, reason)),
        }
    }
    if derivation.rewrites.iter().any(|rewrite| rewrite.reading.is_some()) {
        return Ok(());
    }
    Err(refused.first().map_or(Uncovered::Patterns, |&(_, reason)| reason).into())
}

/// The subformulas with past that have a temporal operator on top and none above them.
fn parts(formula: &Formula) -> impl Iterator<Item = Formula> {
    let table = formula.table();
    let is_temporal: Vec<bool> = table.iter().map(|(_, node)| node.is_temporal()).collect();
    let outside = abstraction::cone(table, formula.root(), &is_temporal);
    let tops = table.iter().filter(move |(id, node)| outside[id.index()] && node.is_temporal());
    tops.map(|(id, _)| table.formula(id)).filter(has_past)
}

/// `formula` with `new` for `part`, wherever that is under no temporal operator.
fn with_part_replaced(formula: &Formula, part: &Formula, new: &Formula) -> Formula {
    let mut table = formula.table().clone();
    let [part, new] = [part, new].map(|side| table.import(side.table(), side.root()));
    let mut copies: Vec<Id> = Vec::new();
    for (id, node) in formula.table().iter() {
        copies.push(match node {
            _ if id == part => new,
            _ if node.is_temporal() => id,
            _ => table.add(node.map(|operand| copies[operand.index()])),
        });
    }
    table.formula(copies[formula.root().index()])
}

/// `G a ∧ G b` for `G (a ∧ b)`, since the route may cover the halves.
fn split(part: &Formula) -> Option<Rewrite> {
    let mut table = part.table().clone();
    let Node::Unary(Unary::Globally, body) = table.node(part.root()) else { return None };
    let Node::And(a, b) = table.node(body) else { return None };
    let [a, b] = [a, b].map(|half| table.add(Node::Unary(Unary::Globally, half)));
    let both = table.add(Node::And(a, b));
    Some(Rewrite {
        name: "Split the invariant",
        idea: "Both always hold just if each always holds, and each has a smaller monitor.",
        schema: None,
        before: part.clone(),
        after: table.formula(both),
        positions: Positions::All,
        whole: None,
        reading: None,
    })
}

fn through_monitor(part: &Formula) -> std::result::Result<Rewrite, Refusal> {
    let abstraction = Abstraction::new(part);
    let (monitor, is_negated) = match Monitor::new(&abstraction.formula, true) {
        Err(Uncovered::Liveness) => (Monitor::new(&abstraction.formula, false)?, true),
        monitor => (monitor?, false),
    };
    let covers = if monitor.edges.is_empty() {
        // Every word is bad, which the pattern without stages says.
        vec![vec![Pattern(Vec::new())]]
    } else {
        cover::covers(&monitor)?
    };
    if covers.is_empty() {
        return Err(Uncovered::Patterns.into());
    }
    Ok(rewrite(part, &abstraction, &monitor, is_negated, &covers)?)
}

/// The step from `part` to the shortest formula that one of the `covers` gives.
fn rewrite(
    part: &Formula,
    abstraction: &Abstraction,
    monitor: &Monitor,
    is_negated: bool,
    covers: &[Vec<Pattern>],
) -> Result<Rewrite> {
    let mut decompiler = Decompiler::over_atoms(&abstraction.formula);
    let mut formula_of = |patterns: &[Pattern], positive: bool| {
        let rows = patterns.iter().map(|pattern| &pattern.0[..]).collect();
        let term = any_of(rows, &mut decompiler.terms)?;
        decompiler.formula(term.signed(positive))
    };
    let results = covers.iter().map(|cover| Ok((formula_of(cover, is_negated)?, cover)));
    let results = results.collect::<Result<Vec<_>>>()?;
    let size = |(result, _): &(Formula, _)| abstraction.restored(result).size();
    let (result, cover) = results.into_iter().min_by_key(size).expect("there is a cover");
    let after = abstraction.restored(&result);
    let has_same_monitor = || {
        // The first conjunct is true, and only gives the atoms their order.
        let always = abstraction.formula.joined(Node::Iff, &abstraction.formula);
        Monitor::new(&always.joined(Node::And, &result), !is_negated).as_ref() == Ok(monitor)
    };
    if !proves(part, &after)? && !has_same_monitor() {
        return Err(Exceeded::Work.into());
    }
    let pattern = |pattern| Ok(abstraction.restored(&formula_of(pattern, true)?));
    let patterns = cover.chunks(1).map(pattern).collect::<Result<_>>()?;

    let mut guards = Decompiler::for_guards(&abstraction.formula);
    let mut edges = Vec::new();
    for (state, own) in monitor.edges.iter().enumerate() {
        let bad = Some((monitor.edges.len(), monitor.bad_letters(state)));
        let own = own.iter().copied().chain(bad.filter(|(_, letters)| !letters.is_empty()));
        let own = own.map(|(to, letters)| {
            let guard = letters.term(&mut guards.terms)?;
            Ok((to, abstraction.restored(&guards.formula(guard)?)))
        });
        edges.push(own.collect::<Result<_>>()?);
    }
    Ok(Rewrite {
        name: "Go through the monitor",
        idea: if is_negated {
            "The formula holds just if the monitor reaches ⊤, which is just if a pattern occurs."
        } else {
            "The formula holds just if the monitor never reaches ⊥, which is just if no pattern occurs."
        },
        schema: None,
        before: part.clone(),
        after,
        positions: Positions::First,
        whole: None,
        reading: Some(Reading { is_negated, edges, patterns }),
    })
}
