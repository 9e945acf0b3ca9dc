//! Letters for long subformulas, as a textbook has them: `AG φ`, where φ is `¬c1 ∨ ¬c2`.

use crate::{Ctl, Id, Math, Node, Notation, Quantifier, Subformulas};
use rustc_hash::{FxHashMap, FxHashSet};

/// A subformula of more characters than this gets a name.
const LONG: usize = 22;

/// The same for one with two operands under an `AG` or the like, which a proof repeats at every
/// successor of every state.
const LONG_IF_REPEATED: usize = 8;

/// About how many characters an operator with two operands takes, and one with fewer.
const INFIX_LENGTH: usize = 3;
const PREFIX_LENGTH: usize = 1;

const LETTERS: [&str; 4] = ["φ", "ψ", "χ", "θ"];

/// The names of a formula's long subformulas. They depend on the formula alone, so a name stays
/// the same however much of a proof is shown.
#[derive(Clone, Debug)]
pub struct Shorthand<'a> {
    table: &'a Subformulas,
    names: FxHashMap<Id, String>,
}

/// The shortest length at which each subformula of `root` gets a name; `None` if it never does.
fn thresholds(table: &Subformulas, root: Id) -> Vec<Option<usize>> {
    let mut is_part = vec![false; table.len()];
    let mut thresholds = vec![None; table.len()];
    is_part[root.index()] = true;
    for (id, node) in table.iter().rev() {
        if !is_part[id.index()] {
            continue;
        }
        let ctl = table.ctl(id);
        let repeats = ctl.is_some_and(|ctl| {
            ctl.quantifier() == Some(Quantifier::All) && !matches!(ctl, Ctl::Next(..))
        });
        // The `G p` of `AG p` cannot be named apart from its quantifier.
        let operands =
            ctl.map_or_else(|| node.operands().collect(), |ctl| Vec::from_iter(ctl.operands()));
        for operand in operands {
            let least = match table.node(operand) {
                Node::True | Node::False | Node::Atom(_) => continue,
                Node::Not(a) if matches!(table.node(a), Node::Atom(_)) => continue,
                Node::And(..) | Node::Or(..) if repeats => LONG_IF_REPEATED,
                _ => LONG,
            };
            is_part[operand.index()] = true;
            let threshold = &mut thresholds[operand.index()];
            *threshold = Some(least.min(threshold.unwrap_or(least)));
        }
    }
    thresholds
}

/// `φ₁`, `φ₂`, …
pub fn numbered(letter: &str, number: usize) -> String {
    let lowered = |digit: char| char::from_u32('₀' as u32 + digit.to_digit(10)?);
    letter.chars().chain(number.to_string().chars().filter_map(lowered)).collect()
}

impl<'a> Shorthand<'a> {
    /// Names the long subformulas of `root`, the outermost first. No name is that of an atom.
    pub fn new(table: &'a Subformulas, root: Id) -> Self {
        let mut named = Vec::new();
        let mut lengths: Vec<usize> = Vec::with_capacity(table.len());
        for ((id, node), threshold) in table.iter().zip(thresholds(table, root)) {
            let own = match node {
                Node::Atom(symbol) => table.name(symbol).chars().count(),
                _ if node.operands().count() == 2 => INFIX_LENGTH,
                _ => PREFIX_LENGTH,
            };
            let length =
                node.operands().fold(own, |sum, id| sum.saturating_add(lengths[id.index()]));
            let is_named = threshold.is_some_and(|threshold| length > threshold);
            named.extend(is_named.then_some(id));
            lengths.push(if is_named { 1 } else { length });
        }
        let (atoms, are_few) = (FxHashSet::from_iter(table.names()), named.len() <= LETTERS.len());
        let letters = LETTERS.into_iter().filter(|_| are_few).map(String::from);
        let names = letters.chain((1..).map(|number| numbered(LETTERS[0], number)));
        let names = names.filter(|name| !atoms.contains(name.as_str()));
        Self { table, names: named.into_iter().rev().zip(names).collect() }
    }

    /// A subformula with its outermost operator written out, and names within it.
    pub fn math(&self, id: Id, limit: usize) -> Math {
        self.table.print_named(id, Notation::Math, limit, &self.names).math
    }

    /// A subformula's name, or else [`Shorthand::math`].
    pub fn brief(&self, id: Id, limit: usize) -> Math {
        self.names.get(&id).map_or_else(|| self.math(id, limit), |name| Math::default().name(name))
    }

    /// `φ = …` for each name that stands in `formulas`, or in such a definition; `most` at most.
    pub fn definitions(&self, formulas: impl IntoIterator<Item = Id>, most: usize) -> Vec<Math> {
        let mut is_used = vec![false; self.table.len()];
        for id in formulas {
            self.table.node(id).operands().for_each(|operand| is_used[operand.index()] = true);
        }
        let mut definitions = Vec::new();
        for (id, node) in self.table.iter().rev() {
            if is_used[id.index()] && definitions.len() < most {
                node.operands().for_each(|operand| is_used[operand.index()] = true);
                let defined = self.names.get(&id).map(|name| Math::default().name(name));
                definitions
                    .extend(defined.map(|name| name.symbol(" = ").then(self.math(id, usize::MAX))));
            }
        }
        definitions
    }
}
