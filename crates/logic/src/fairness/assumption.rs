//! A fairness constraint as it is written, apart from any model.

use crate::{Formula, Id, Math, Node, Notation, Subformulas, Unary, quote_name};
use serde::{Deserialize, Serialize};
use std::fmt;

/// When a constraint must be taken infinitely often (Baier and Katoen, 2008, section 3.5).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Strength {
    /// On every fair path.
    Unconditional,
    /// If it is enabled from some point on.
    Weak,
    /// If it is enabled infinitely often.
    Strong,
}

impl Strength {
    /// `unconditional`, `weak` or `strong`.
    pub fn word(self) -> &'static str {
        match self {
            Self::Unconditional => "unconditional",
            Self::Weak => "weak",
            Self::Strong => "strong",
        }
    }
}

/// What follows `fair`: a formula, or an *action*, which is a set of edges.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assumption {
    formula: Formula,
    action: Option<(Strength, Vec<[String; 2]>)>,
}

impl From<Formula> for Assumption {
    fn from(formula: Formula) -> Self {
        Self { formula, action: None }
    }
}

fn twice(table: &mut Subformulas, [outer, inner]: [Unary; 2], operand: Id) -> Id {
    let inner = table.add(Node::Unary(inner, operand));
    table.add(Node::Unary(outer, inner))
}

const AGAIN_AND_AGAIN: [Unary; 2] = [Unary::Globally, Unary::Finally];
const FROM_SOME_POINT_ON: [Unary; 2] = [Unary::Finally, Unary::Globally];

fn conditional(mut table: Subformulas, strength: Strength, enabled: Id, taken: Id) -> Formula {
    let taken = twice(&mut table, AGAIN_AND_AGAIN, taken);
    let when = match strength {
        Strength::Unconditional => return table.formula(taken),
        Strength::Weak => FROM_SOME_POINT_ON,
        Strength::Strong => AGAIN_AND_AGAIN,
    };
    let enabled = twice(&mut table, when, enabled);
    let root = table.add(Node::Implies(enabled, taken));
    table.formula(root)
}

impl Assumption {
    /// `G F enabled → G F taken`
    pub fn strong(enabled: &Formula, taken: &Formula) -> Self {
        let mut table = Subformulas::default();
        let [enabled, taken] = [enabled, taken].map(|half| table.import(half.table(), half.root()));
        conditional(table, Strength::Strong, enabled, taken).into()
    }

    /// Fairness of the edges between the states with these names. There must be one.
    pub fn of_action(strength: Strength, edges: Vec<[String; 2]>) -> Self {
        let (mut table, mut sources, mut steps) = (Subformulas::default(), Vec::new(), Vec::new());
        for edge in &edges {
            let [from, to] = edge.each_ref().map(|name| table.atom(name));
            let next = table.add(Node::Unary(Unary::Next, to));
            sources.push(from);
            steps.push(table.add(Node::And(from, next)));
        }
        sources.sort_unstable();
        sources.dedup();
        let [enabled, taken] = [sources, steps].map(|parts| {
            parts.into_iter().reduce(|a, b| table.add(Node::Or(a, b))).expect("there is an edge")
        });
        let formula = conditional(table, strength, enabled, taken);
        Self { formula, action: Some((strength, edges)) }
    }

    /// The formula as it was written. For an action it is the same assumption in LTL, with the
    /// states' names as atoms.
    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Its edges, if it was written as a list of them.
    pub fn action(&self) -> Option<&[[String; 2]]> {
        self.action.as_ref().map(|(_, edges)| &edges[..])
    }

    /// The formula's strength, and its subformulas for "enabled", if any, and for "taken".
    pub(super) fn parts(&self) -> Option<(Strength, Option<Id>, Id)> {
        let (table, root) = (self.formula.table(), self.formula.root());
        let under = |operators: [Unary; 2], id: Id| {
            operators.into_iter().try_fold(id, |id, wanted| match table.node(id) {
                Node::Unary(operator, operand) if operator == wanted => Some(operand),
                _ => None,
            })
        };
        if !table.iter().any(|(_, node)| node.is_temporal()) {
            return Some((Strength::Unconditional, None, root));
        }
        let Node::Implies(condition, demand) = table.node(root) else {
            return Some((Strength::Unconditional, None, under(AGAIN_AND_AGAIN, root)?));
        };
        let (strength, enabled) = match under(FROM_SOME_POINT_ON, condition) {
            Some(enabled) => (Strength::Weak, enabled),
            None => (Strength::Strong, under(AGAIN_AND_AGAIN, condition)?),
        };
        Some((strength, Some(enabled), under(AGAIN_AND_AGAIN, demand)?))
    }

    fn print(&self, notation: Notation, most_bytes: usize) -> Math {
        let Some((strength, edges)) = &self.action else {
            return self.formula.table().print(self.formula.root(), notation, most_bytes).math;
        };
        let arrow = if notation == Notation::Math { " → " } else { " -> " };
        let (mut math, mut bytes) = (Math::default().operator(strength.word()), 0usize);
        for (index, [from, to]) in edges.iter().enumerate() {
            math = math.symbol(if index == 0 { " " } else { ", " });
            if bytes >= most_bytes {
                return math.symbol("…");
            }
            math = math.name(&quote_name(from)).symbol(arrow).name(&quote_name(to));
            bytes += from.len() + arrow.len() + to.len();
        }
        math
    }

    /// In mathematical symbols, cut short after about so many bytes.
    pub fn math(&self, most_bytes: usize) -> Math {
        self.print(Notation::Math, most_bytes)
    }

    /// The same in the signs of a keyboard.
    pub fn typed(&self, most_bytes: usize) -> Math {
        self.print(Notation::Ascii, most_bytes)
    }

    /// As it can be written after `fair`.
    pub fn spelled(&self, notation: Notation) -> String {
        self.print(notation, usize::MAX).to_string()
    }
}

impl fmt::Display for Assumption {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.math(usize::MAX).fmt(f)
    }
}
