//! Questions about LTL formulas that need no model. To check one on a model, see
//! [`Claim`](crate::Claim).
//!
//! ```
//! use unfold::ltl::{self, Positions};
//!
//! let past = ltl::read_formula("G (green -> !Y red)").unwrap();
//!
//! let word = ltl::read_word("{red} ({green})^w").unwrap();
//! let evaluation = ltl::evaluate(&past, &word)?;
//! assert_eq!((evaluation.holds, evaluation.bad_prefix), (false, Some(2)));
//!
//! let future = ltl::eliminate_past(&past)?.formula;
//! assert_eq!(future.to_string(), "G (red → ¬X green)");
//!
//! assert!(ltl::distinguish(&past, &future, Positions::First)?.is_none());
//! assert_eq!(ltl::distinguish(&past, &future, Positions::All)?.unwrap().position, 1);
//! # Ok::<(), unfold::Error>(())
//! ```
//!
//! # Errors
//! Each question fails with [`Error::Budget`] if its work would pass a stated budget, and with
//! [`Error::Unsupported`] if a formula has a path quantifier: [`ctl`](crate::ctl) is for those.

use crate::{Diagnostic, Error, Formula};
use std::fmt;
pub use unfold_logic::Word;
pub use unfold_ltl::{Difference, Positions};
use unfold_syntax::Parsed;

/// How much of each side of a rewrite is printed.
const SHOWN_BYTES: usize = 400;

fn value<T>(parsed: Parsed<T>) -> Result<T, Vec<Diagnostic>> {
    parsed.value.ok_or(parsed.diagnostics)
}

/// Reads a formula, or says what is wrong with it.
pub fn read_formula(text: &str) -> Result<Formula, Vec<Diagnostic>> {
    value(unfold_syntax::read_formula(text, None))
}

/// Reads a lasso such as `{p} {} ({p,q} {q})^w`, or says what is wrong with it.
pub fn read_word(text: &str) -> Result<Word, Vec<Diagnostic>> {
    value(unfold_syntax::read_word(text))
}

/// A formula's verdict on a word.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Evaluation {
    /// The value at position 0.
    pub holds: bool,
    /// The least number of letters after which no continuation could satisfy the formula. `None`
    /// if there is no such number.
    pub bad_prefix: Option<usize>,
}

/// Whether `word` satisfies `formula`, and if not, when that became certain.
pub fn evaluate(formula: &Formula, word: &Word) -> Result<Evaluation, Error> {
    let timeline = unfold_ltl::Timeline::of_word(formula, word)?;
    Ok(Evaluation { holds: timeline.holds(), bad_prefix: timeline.bad_prefix()? })
}

/// A word and a position where two formulas differ, or `None` if they are equivalent.
pub fn distinguish(
    left: &Formula,
    right: &Formula,
    positions: Positions,
) -> Result<Option<Difference>, Error> {
    Ok(unfold_ltl::distinguish(left, right, positions)?)
}

/// A short word that satisfies `formula`, or `None` if it is unsatisfiable.
pub fn satisfy(formula: &Formula) -> Result<Option<Word>, Error> {
    Ok(unfold_ltl::satisfy(formula)?)
}

/// A short word that violates `formula`, or `None` if it is valid.
pub fn falsify(formula: &Formula) -> Result<Option<Word>, Error> {
    Ok(unfold_ltl::falsify(formula)?)
}

/// One step of past elimination, on a subformula.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewrite {
    /// The rule's name, for people to read.
    pub rule: &'static str,
    /// The subformula that is rewritten.
    pub before: Formula,
    /// What it becomes.
    pub after: Formula,
    /// Where the two agree.
    pub positions: Positions,
}

/// The rule and both sides, each cut short after about 400 bytes. `≡₀` is initial equivalence.
impl fmt::Display for Rewrite {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [before, after] =
            [&self.before, &self.after].map(|side| side.table().math(side.root(), SHOWN_BYTES));
        write!(f, "{}: {before}  {}  {after}", self.rule, self.positions.sign())
    }
}

/// A formula without past operators, and how it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Elimination {
    /// Initially equivalent to the formula given. Its ASCII spelling reads back.
    pub formula: Formula,
    /// The first hundred steps.
    pub steps: Vec<Rewrite>,
    /// How many there were in all.
    pub step_count: usize,
}

/// Removes the past operators by Gabbay's separation, and simplifies the result.
pub fn eliminate_past(formula: &Formula) -> Result<Elimination, Error> {
    let found = unfold_ltl::eliminate_past(formula)?;
    let steps = found.rewrites.into_iter().map(|unfold_ltl::Rewrite { schema, before, after }| {
        Rewrite { rule: schema.name, before, after, positions: schema.positions }
    });
    Ok(Elimination {
        formula: found.result,
        steps: steps.collect(),
        step_count: found.rewrite_count,
    })
}
