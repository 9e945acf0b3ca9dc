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
//! Each question fails with [`Error::Budget`] if its work or memory would pass the budget for one question, and with
//! [`Error::Unsupported`] if a formula has a path quantifier: [`ctl`](crate::ctl) is for those.

pub use crate::automaton::{AutomatonFormat, automaton};
use crate::{Diagnostic, Error, Formula};
use std::fmt;
pub use unfold_logic::Word;
use unfold_logic::budget;
pub use unfold_ltl::{Difference, Method, Positions};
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
    budget::metered(|| {
        let timeline = unfold_ltl::Timeline::of_word(formula, word)?;
        Ok(Evaluation { holds: timeline.holds(), bad_prefix: timeline.bad_prefix()? })
    })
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

/// One step of past elimination, on the whole formula or on a part.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Rewrite {
    /// The rule's name, for people to read.
    pub rule: &'static str,
    /// The subformula that is rewritten.
    pub before: Formula,
    /// What it becomes.
    pub after: Formula,
    /// The whole formula after the step, unless it has grown too large to be read.
    pub whole: Option<Formula>,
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
    /// The route that led to it.
    pub method: Method,
    /// Whether the equivalence checker has proved the result as a whole. If that is beyond its
    /// budget, the proof is the derivation, each of whose rules is proved.
    pub is_proved_whole: bool,
    /// The steps. Of more than a hundred rules of separation, the later ones are left out.
    pub steps: Vec<Rewrite>,
    /// How many there were in all.
    pub step_count: usize,
}

/// Removes the past operators by both methods, and gives the smaller result.
pub fn eliminate_past(formula: &Formula) -> Result<Elimination, Error> {
    Ok(elimination(unfold_ltl::eliminate_past(formula, None)?))
}

/// Removes the past operators by one method. Where [`Method::Automata`] applies to no part of the
/// formula, the result is that of separation, and [`Elimination::method`] says so.
pub fn eliminate_past_by(formula: &Formula, method: Method) -> Result<Elimination, Error> {
    Ok(elimination(unfold_ltl::eliminate_past(formula, Some(method))?))
}

fn elimination(found: unfold_ltl::Elimination) -> Elimination {
    let step = |unfold_ltl::Rewrite { name, before, after, whole, positions, .. }| Rewrite {
        rule: name,
        before,
        after,
        whole,
        positions,
    };
    Elimination {
        formula: found.result,
        method: found.method,
        is_proved_whole: found.is_proved_whole,
        steps: found.rewrites.into_iter().map(step).collect(),
        step_count: found.rewrite_count,
    }
}
