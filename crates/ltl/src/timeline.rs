//! The value of every subformula at every position of a lasso, straight from the definitions.
//!
//! This evaluator shares nothing with the automata, so it can vouch for their answers.
//!
//! Invariant: each subformula's values are ultimately periodic, with the period of the word. A
//! future operator needs no longer a stem than its operands. A past step may need one more
//! position, and a since one more turn of the loop.

use crate::Lasso;
use crate::error::{Error, Result, spend};
use fixedbitset::FixedBitSet;
use rustc_hash::FxHashMap;
use unfold_logic::{Binary, Formula, Id, Kripke, Node, Unary, Word, budget};

/// The work of a cell, and of making a row.
const CELL_WORK: u64 = 3;
const ROW_WORK: u64 = 60;

/// Truth values that repeat from position `stem` on. The bits hold the stem and one period.
#[derive(Clone, Debug)]
struct Row {
    stem: usize,
    period: usize,
    bits: FixedBitSet,
}

impl Row {
    fn new(stem: usize, period: usize) -> Self {
        Self { stem, period, bits: FixedBitSet::with_capacity(stem + period) }
    }

    #[inline]
    fn at(&self, position: usize) -> bool {
        match position < self.stem + self.period {
            true => self.bits.contains(position),
            false => self.bits.contains(self.stem + (position - self.stem) % self.period),
        }
    }

    /// With the stem no longer than it has to be.
    fn trimmed(mut self) -> Self {
        while self.stem > 0 && self.at(self.stem - 1) == self.at(self.stem - 1 + self.period) {
            self.stem -= 1;
        }
        self
    }
}

/// Whether a quantified subformula holds at one of a lasso's letters.
type Labels<'a> = &'a dyn Fn(Id, usize) -> bool;

/// A formula evaluated on a lasso.
#[derive(Clone, Debug)]
pub struct Timeline {
    formula: Formula,
    rows: Vec<Row>,
    stem: usize,
    period: usize,
    loop_start: usize,
}

impl Timeline {
    pub fn of_word(formula: &Formula, word: &Word) -> Result<Self> {
        let symbols: FxHashMap<&str, usize> = formula.table().names().zip(0..).collect();
        let letters = word.stem.iter().chain(&word.cycle).enumerate();
        let facts = letters.flat_map(|(position, letter)| {
            letter.iter().filter_map(|atom| symbols.get(atom.as_str())).map(move |&s| (s, position))
        });
        budget::metered(|| Self::new(formula, word.stem.len(), word.cycle.len(), facts, None))
    }

    /// On the atoms that are true along a path.
    pub fn of_path(formula: &Formula, kripke: &Kripke, path: &Lasso) -> Result<Self> {
        Self::of_labelled_path(formula, kripke, path, None)
    }

    /// The same for a path formula of CTL*, whose quantified subformulas are like atoms.
    pub(crate) fn of_labelled_path(
        formula: &Formula,
        kripke: &Kripke,
        path: &Lasso,
        quantified: Option<Labels>,
    ) -> Result<Self> {
        let valuation = kripke.valuation();
        let symbols: FxHashMap<u32, usize> =
            formula.table().names().map(|name| valuation.number(name)).zip(0..).collect();
        let facts = path.states().enumerate().flat_map(|(position, state)| {
            let atoms = valuation.atoms_at(state).iter();
            atoms.filter_map(|atom| symbols.get(atom)).map(move |&symbol| (symbol, position))
        });
        budget::metered(|| Self::new(formula, path.stem.len(), path.cycle.len(), facts, quantified))
    }

    /// `facts` lists each atom, by its index among the formula's names, with a position where it
    /// is true.
    fn new(
        formula: &Formula,
        stem: usize,
        period: usize,
        facts: impl Iterator<Item = (usize, usize)>,
        quantified: Option<Labels>,
    ) -> Result<Self> {
        if period == 0 {
            return Err(Error::EmptyLoop);
        }
        let table = formula.table();
        spend(table.len(), ROW_WORK + CELL_WORK * (stem + period) as u64)?;
        let mut atoms = vec![Row::new(stem, period); table.names().len()];
        for (symbol, position) in facts {
            atoms[symbol].bits.insert(position);
        }
        let mut rows = Vec::with_capacity(table.len());
        for (id, node) in table.iter() {
            let row = match node {
                Node::Quantified(..) => {
                    let (holds, mut row) = (quantified.ok_or(Error::Ctl)?, Row::new(stem, period));
                    row.bits.extend((0..stem + period).filter(|&letter| holds(id, letter)));
                    row
                }
                Node::Atom(symbol) => std::mem::replace(&mut atoms[symbol.index()], Row::new(0, 0)),
                _ => evaluate(node, &rows, period),
            };
            // Past operators make a row longer than the word.
            spend(row.bits.len().saturating_sub(stem + period), CELL_WORK)?;
            rows.push(row.trimmed());
        }
        let settled = rows.iter().map(|row| row.stem).fold(stem, usize::max);
        let loop_start = stem + (settled - stem).next_multiple_of(period);
        Ok(Self { formula: formula.clone(), rows, stem, period, loop_start })
    }

    pub fn formula(&self) -> &Formula {
        &self.formula
    }

    /// Whether the word satisfies the formula: its value at position 0.
    pub fn holds(&self) -> bool {
        self.value(self.formula.root(), 0)
    }

    /// The value of a subformula at any position of the infinite word.
    pub fn value(&self, subformula: Id, position: usize) -> bool {
        self.rows[subformula.index()].at(position)
    }

    /// The number of letters before the word's loop.
    pub fn stem(&self) -> usize {
        self.stem
    }

    /// The number of letters in the word's loop.
    pub fn period(&self) -> usize {
        self.period
    }

    /// Where the first turn of the loop starts that all later turns repeat in every subformula.
    pub fn loop_start(&self) -> usize {
        self.loop_start
    }

    /// The number of positions up to the end of that turn.
    pub fn columns(&self) -> usize {
        self.loop_start + self.period
    }

    /// The position below [`Self::columns`] that `position` repeats.
    pub fn column(&self, position: usize) -> usize {
        fold(position, self.loop_start, self.period)
    }

    /// Which of the lasso's letters stands at `position`.
    pub fn letter(&self, position: usize) -> usize {
        fold(position, self.stem, self.period)
    }
}

/// The position within the stem and the first turn that `position` repeats.
fn fold(position: usize, stem: usize, period: usize) -> usize {
    position.checked_sub(stem).map_or(position, |beyond| stem + beyond % period)
}

/// The row of `node`, given the `rows` of its operands.
fn evaluate(node: Node, rows: &[Row], period: usize) -> Row {
    let mut operands = node.operands().map(|id| &rows[id.index()]);
    let Some(a) = operands.next() else {
        let mut row = Row::new(0, period);
        row.bits.set_range(.., node == Node::True);
        return row;
    };
    let b = operands.next().unwrap_or(a);
    let stem = a.stem.max(b.stem);
    // Each takes the position and the value at the position that was filled in before it.
    type Recurrence<'a> = &'a dyn Fn(usize, bool) -> bool;
    let forwards = |stem: usize, mut value: bool, rule: Recurrence| {
        let mut row = Row::new(stem, period);
        for position in 0..stem + period {
            value = rule(position, value);
            row.bits.set(position, value);
        }
        row
    };
    // `value` starts false for a least fixpoint and true for a greatest. One pass over the loop
    // gets its first position right, as a full turn lies ahead of that, and a second pass the rest.
    let backwards = |mut value: bool, rule: Recurrence| {
        let mut row = Row::new(stem, period);
        for position in (stem..stem + period).rev().chain((0..stem + period).rev()) {
            value = rule(position, value);
            row.bits.set(position, value);
        }
        row
    };
    let until: Recurrence = &|i, other| b.at(i) || a.at(i) && other;
    let release: Recurrence = &|i, other| b.at(i) && (a.at(i) || other);
    let some: Recurrence = &|i, other| a.at(i) || other;
    let every: Recurrence = &|i, other| a.at(i) && other;
    match node {
        Node::And(..) => forwards(stem, false, &|i, _| a.at(i) && b.at(i)),
        Node::Or(..) => forwards(stem, false, &|i, _| a.at(i) || b.at(i)),
        Node::Implies(..) => forwards(stem, false, &|i, _| !a.at(i) || b.at(i)),
        Node::Iff(..) => forwards(stem, false, &|i, _| a.at(i) == b.at(i)),
        Node::Unary(operator, _) => match operator {
            Unary::Next => forwards(stem, false, &|i, _| a.at(i + 1)),
            Unary::Finally => backwards(false, some),
            Unary::Globally => backwards(true, every),
            Unary::Previously => forwards(stem + 1, false, &|i, _| i > 0 && a.at(i - 1)),
            Unary::WeakPreviously => forwards(stem + 1, false, &|i, _| i == 0 || a.at(i - 1)),
            // One turn of the loop either overwrites what came before or never will.
            Unary::Once => forwards(stem + period, false, some),
            Unary::Historically => forwards(stem + period, true, every),
        },
        Node::Binary(operator, ..) => match operator {
            Binary::Until => backwards(false, until),
            Binary::WeakUntil => backwards(true, until),
            Binary::Release => backwards(true, release),
            Binary::Since => forwards(stem + period, false, until),
            Binary::Trigger => forwards(stem + period, true, release),
        },
        Node::Not(_) => forwards(stem, false, &|i, _| !a.at(i)),
        Node::True | Node::False | Node::Atom(_) | Node::Quantified(..) => {
            unreachable!("{node:?} has been dealt with")
        }
    }
}
