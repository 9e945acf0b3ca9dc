//! Why a question has no answer.

use std::fmt;
use unfold_logic::budget::{self, Exceeded};
use unfold_logic::{StateId, grouped};

pub(crate) type Result<T> = std::result::Result<T, Error>;

/// A bound on the size of one thing, which is of no use beyond it however cheap it is to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limit {
    pub most: usize,
    pub unit: &'static str,
}

impl Limit {
    /// Fails if `used` is over the limit.
    pub(crate) fn allow(self, used: usize) -> Result<()> {
        if used > self.most { Err(Error::TooLarge(self)) } else { Ok(()) }
    }
}

/// Draws the work for `count` things from the question's budget.
#[inline]
pub(crate) fn spend(count: usize, work_each: u64) -> Result<()> {
    Ok(budget::spend((count as u64).saturating_mul(work_each))?)
}

/// Fails unless the question's budget has room for a table of this size.
pub(crate) fn allow_bytes(bytes: usize) -> Result<()> {
    if bytes > budget::bytes_left() { Err(Exceeded::Bytes.into()) } else { Ok(()) }
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The question's budget has run out.
    Budget(Exceeded),
    /// Something on the way has passed its own limit.
    TooLarge(Limit),
    /// A state without successors can be reached, and LTL speaks of infinite paths only.
    DeadEnd { state: StateId, name: String },
    /// The formula has a path quantifier.
    Ctl,
    /// A word's loop has no letter.
    EmptyLoop,
    /// The independent evaluator disagreed with an answer, which is therefore withheld.
    Replay,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut refuse = |limit: &dyn fmt::Display| {
            write!(f, "no answer within the budget of {limit}; try a smaller formula")
        };
        match self {
            Self::Budget(limit) => refuse(limit),
            Self::TooLarge(Limit { most, unit }) => refuse(&format!("{} {unit}", grouped(*most))),
            Self::DeadEnd { name, .. } => write!(
                f,
                "LTL is defined on infinite paths only, as is CTL*, but the reachable state {name} has no \
                 successor; give it a self-loop"
            ),
            Self::Ctl => f.write_str("this needs an LTL formula: one without A or E"),
            Self::EmptyLoop => f.write_str("a word's loop needs at least one letter"),
            Self::Replay => f.write_str(
                "the answer failed its independent check, so it is withheld; this is a fault in \
                 Unfold, please report it",
            ),
        }
    }
}

impl std::error::Error for Error {}

impl From<Exceeded> for Error {
    fn from(limit: Exceeded) -> Self {
        Self::Budget(limit)
    }
}
