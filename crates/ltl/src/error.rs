//! Why a question has no answer, and the budgets that bound each search.

use std::fmt;
use unfold_logic::StateId;

pub(crate) type Result<T> = std::result::Result<T, Error>;

// What model checking gets beyond the fixed limits, so that a large model alone exhausts none. The
// messages below and `docs/ltl.md` give these figures.
pub(crate) const STEPS_PER_MODEL_STATE: usize = 500;
pub(crate) const PRODUCT_STATES_PER_MODEL_STATE: usize = 10;
pub(crate) const PRODUCT_EDGES_PER_MODEL_EDGE: usize = 50;

/// A bound on work or memory. None depends on the clock, so every machine stops at the same point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Budget {
    /// Steps spent on a formula's automaton. Model checking gets 500 more for each state.
    Steps,
    /// Nodes of decision diagrams.
    Nodes,
    /// States of the product of model and automaton, with 10 more for each state of the model.
    ProductStates,
    /// Edges of that product, with 50 more for each edge of the model.
    ProductEdges,
    /// Edges that leave one state of the automaton on one letter.
    Choices,
    /// Subformulas times positions, in evaluating a formula on a lasso.
    Cells,
    /// Subformulas times states, in labelling a model for CTL*.
    Labels,
    /// Rules applied in eliminating past operators.
    Rewrites,
    /// Atoms and operators in a formula without past.
    Size,
    /// Levels of nesting in a formula without past.
    Nesting,
    /// Atoms of a formula whose automaton is drawn.
    DrawnAtoms,
    /// States of an automaton that is drawn.
    DrawnStates,
    /// States and edges, together, of a product whose components are counted.
    ShownProduct,
}

impl Budget {
    pub const fn limit(self) -> usize {
        match self {
            Self::Steps => 50_000_000,
            Self::Nodes => 4_000_000,
            Self::ProductStates => 5_000_000,
            Self::ProductEdges => 100_000_000,
            Self::Choices => 50_000,
            Self::Cells => 1_000_000_000,
            Self::Labels => 4_000_000_000,
            Self::Rewrites => 20_000,
            Self::Size => 100_000,
            Self::Nesting => 200,
            Self::DrawnAtoms => 8,
            Self::DrawnStates => 40,
            Self::ShownProduct => 3_000_000,
        }
    }

    /// Fails if `used` is over the limit.
    pub(crate) fn allow(self, used: usize) -> Result<()> {
        if used > self.limit() { Err(Error::Budget(self)) } else { Ok(()) }
    }
}

/// The limit with its unit, such as `20,000 rewriting steps`.
impl fmt::Display for Budget {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&unfold_logic::grouped(self.limit()))?;
        f.write_str(match self {
            Self::Steps => " steps of work on the formula",
            Self::Nodes => " decision-diagram nodes",
            Self::ProductStates => " states, plus 10 for each of the model's, in the product",
            Self::ProductEdges => " edges, plus 50 for each of the model's, in the product",
            Self::Choices => " edges from one state of the automaton",
            Self::Cells => " timeline cells",
            Self::Labels => " labels, which are states times subformulas",
            Self::Rewrites => " rewriting steps",
            Self::Size => " symbols in the formula without past",
            Self::Nesting => " levels of nesting in the formula without past",
            Self::DrawnAtoms => " atoms in a drawn automaton",
            Self::DrawnStates => " states in a drawn automaton",
            Self::ShownProduct => " states and edges in a product that is shown",
        })
    }
}

/// Why there is no answer.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The search was given up.
    Budget(Budget),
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
        match self {
            Self::Budget(budget) => {
                write!(f, "no answer within the budget of {budget}; try a smaller formula")
            }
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
