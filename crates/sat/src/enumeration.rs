//! Every small model, tried on a formula of CTL*.
//!
//! Graphs are taken once for each shape, and the formula is checked at all their states. Sets of atoms
//! that the formula cannot tell apart count once. Many models are checked in one run, as the parts of
//! one large model.

use crate::{Candidate, Error, SMALLEST_UP_TO, Search};
use std::sync::Arc;
use unfold_logic::names::Names;
use unfold_logic::{
    Formula, Id, Kripke, Model, ModelParts, Node, Rows, StateId, Valuation, budget,
};
use unfold_ltl::StarLabelling;

/// A size is not begun if the states of all its models, times the temporal operators, are more.
const EFFORT: usize = 6_000_000;

/// The work of a subformula on a set of atoms, and of making a state of a model.
const LETTER_WORK: u64 = 32;
const STATE_WORK: u64 = 60;

/// How many models are checked in one run.
const BATCH: usize = 2048;

/// A graph on up to four states: for each, a bit for each successor.
type Graph = [u8; SMALLEST_UP_TO];

/// A set of the formula's atoms, a bit each.
type Letter = u32;

/// The `size` digits of `number` in `base`, the lowest first.
fn digits(number: usize, base: usize, size: usize) -> impl Iterator<Item = usize> {
    (0..size as u32).map(move |place| number / base.pow(place) % base)
}

fn successors(row: u8) -> impl Iterator<Item = usize> {
    (0..SMALLEST_UP_TO).filter(move |&state| row >> state & 1 == 1)
}

/// One graph of each shape in which no state is a dead end, and some state reaches all.
fn graphs(size: usize) -> Vec<Graph> {
    let all = (1 << size) - 1;
    let orders =
        (0..size.pow(size as u32)).map(|number| Vec::from_iter(digits(number, size, size)));
    let orders =
        Vec::from_iter(orders.filter(|order| (0..size).all(|state| order.contains(&state))));
    let (mut seen, mut found) = (vec![false; 1 << (size * size)], Vec::new());
    for number in 0..seen.len() {
        let mut graph = Graph::default();
        graph
            .iter_mut()
            .zip(digits(number, all + 1, size))
            .for_each(|(row, bits)| *row = bits as u8);
        if seen[number] || graph[..size].contains(&0) {
            continue;
        }
        for order in &orders {
            let edges =
                (0..size).flat_map(|from| successors(graph[from]).map(move |to| (from, to)));
            seen[edges.map(|(from, to)| 1 << (order[from] * size + order[to])).sum::<usize>()] =
                true;
        }
        let grown = |set: u8, _| successors(set).fold(set, |set, state| set | graph[state]);
        if (0..size).any(|root| (0..size).fold(1 << root, grown) == all as u8) {
            found.push(graph);
        }
    }
    found
}

/// One letter for each way in which the largest propositional parts of `formula` can come out.
fn letters(formula: &Formula) -> Result<Vec<Letter>, Error> {
    let table = formula.table();
    let count = 2u64.saturating_pow(table.names().len() as u32);
    budget::spend(count.saturating_mul(table.len() as u64 * LETTER_WORK))?;
    let (mut letters, mut outcomes) = (Vec::new(), rustc_hash::FxHashSet::default());
    for letter in 0..count as Letter {
        let (mut values, mut outcome) = (Vec::<Option<bool>>::new(), Vec::new());
        for (_, node) in table.iter() {
            let of = |id: Id| values[id.index()];
            let both =
                |a, b, join: fn(bool, bool) -> bool| of(a).zip(of(b)).map(|(a, b)| join(a, b));
            let value = match node {
                Node::True | Node::False => Some(node == Node::True),
                Node::Atom(symbol) => Some(letter >> symbol.index() & 1 == 1),
                Node::Not(a) => of(a).map(|a| !a),
                Node::And(a, b) => both(a, b, |a, b| a && b),
                Node::Or(a, b) => both(a, b, |a, b| a || b),
                Node::Implies(a, b) => both(a, b, |a, b| !a || b),
                Node::Iff(a, b) => both(a, b, |a, b| a == b),
                Node::Quantified(..) | Node::Unary(..) | Node::Binary(..) => None,
            };
            outcome.extend(node.operands().filter(|_| value.is_none()).filter_map(of));
            values.push(value);
        }
        outcome.extend(values[formula.root().index()]);
        letters.extend(outcomes.insert(outcome).then_some(letter));
    }
    Ok(letters)
}

/// The models of one size, numbered: a graph, and a letter for each of its states.
struct Models<'a> {
    formula: &'a Formula,
    size: usize,
    graphs: Vec<Graph>,
    letters: &'a [Letter],
}

impl Models<'_> {
    fn labellings(&self) -> usize {
        self.letters.len().saturating_pow(self.size as u32)
    }

    /// The successors and the letter of each state of one model.
    fn states(&self, number: usize) -> impl Iterator<Item = (u8, Letter)> {
        let letters = digits(number % self.labellings(), self.letters.len(), self.size);
        self.graphs[number / self.labellings()]
            .into_iter()
            .zip(letters.map(|digit| self.letters[digit]))
    }

    /// One of the models with these numbers, renumbered to start at a state that satisfies the formula.
    fn find(&self, numbers: std::ops::Range<usize>) -> Result<Option<Candidate>, Error> {
        budget::spend((numbers.len() * self.size) as u64 * STATE_WORK)?;
        let (mut parts, mut letters) = (ModelParts::default(), Vec::new());
        for number in numbers.clone() {
            let first = letters.len();
            for (row, letter) in self.states(number) {
                let row = Vec::from_iter(successors(row).map(|next| (first + next) as StateId));
                parts.successors.push(&row);
                letters.push(letter);
            }
        }
        parts.states = Names::numbered("s", letters.len());
        parts.labels = Rows::from_parts(vec![0; letters.len()], Vec::new());
        let (model, names) = (Arc::new(Model::from(parts)), || self.formula.table().names());
        let mut bits = 0..;
        let valuation = Valuation::new(&model, names(), |_| {
            let bit = bits.next().unwrap_or(0);
            Vec::from_iter(model.states().filter(|&state| letters[state as usize] >> bit & 1 == 1))
        });
        let kripke = Kripke::new(Arc::clone(&model), &[0], valuation);
        let labelling = StarLabelling::new(&kripke, self.formula, &mut |_| {})?;
        let Some(found) = model.states().position(|state| labelling.holds(state)) else {
            return Ok(None);
        };

        let (number, start) = (numbers.start + found / self.size, found % self.size);
        let renumbered = |state: usize| ((state + self.size - start) % self.size) as StateId;
        let mut candidate = Candidate::default();
        for (row, letter) in self.states(number) {
            let atoms = names().enumerate().filter(|(bit, _)| letter >> bit & 1 == 1);
            candidate.successors.push(successors(row).map(renumbered).collect());
            candidate.labels.push(atoms.map(|(_, name)| name.to_owned()).collect());
        }
        candidate.successors.rotate_left(start);
        candidate.labels.rotate_left(start);
        Ok(Some(candidate))
    }
}

/// Tries the models of each size in turn, up to four states, as far as the budget reaches.
pub fn search(formula: &Formula) -> Result<Search, Error> {
    let letters = letters(formula)?;
    let weight = formula.table().iter().filter(|(_, node)| node.is_temporal()).count().max(1);
    for size in 1..=SMALLEST_UP_TO {
        let models = Models { formula, size, graphs: graphs(size), letters: &letters };
        let count = models.graphs.len().saturating_mul(models.labellings());
        if size > 1 && count.saturating_mul(size * weight) > EFFORT {
            return Ok(Search::NoneUpTo(size - 1));
        }
        for first in (0..count).step_by(BATCH) {
            match models.find(first..count.min(first + BATCH)) {
                Ok(None) => {}
                Ok(Some(model)) => return Ok(Search::Found { model, is_smallest: true }),
                Err(Error::Budget(_)) if size > 1 => return Ok(Search::NoneUpTo(size - 1)),
                Err(error) => return Err(error),
            }
        }
    }
    Ok(Search::NoneUpTo(SMALLEST_UP_TO))
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Every rooted graph without dead ends is one of them, with its states in some order.
    #[test]
    fn there_is_one_graph_of_each_shape() {
        let edges = |graph: &Graph| graph.iter().map(|row| row.count_ones()).sum::<u32>();
        assert_eq!(graphs(1), [[1, 0, 0, 0]]);
        // Of the six shapes on two states without dead ends, two separate loops have no root.
        assert_eq!(graphs(2).len(), 5);
        // Three states with one edge each: a ring, a path into a loop of one or of two, and a fork.
        // The fork has no root.
        assert_eq!(graphs(3).iter().filter(|graph| edges(graph) == 3).count(), 3);
        assert_eq!(graphs(4).iter().filter(|graph| edges(graph) == 4).count(), 4);
        assert_eq!(graphs(4).iter().filter(|graph| edges(graph) == 15).count(), 2);
    }
}
