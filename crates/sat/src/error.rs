//! Why a search has no result.

use crate::tableau::{MODEL_STATES, STEPS};
use std::fmt;
use unfold_logic::grouped;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Error {
    /// The tableau would take more than [`STEPS`].
    Steps,
    /// The formula is satisfiable, but the model that the tableau gives has over [`MODEL_STATES`].
    ModelStates,
    /// Not even the models of one state can all be tried.
    Enumeration,
    Ctl(unfold_ctl::Error),
    Ltl(unfold_ltl::Error),
    /// The model checker disagreed with a model, which is therefore withheld.
    Replay,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let budget = match self {
            Self::Steps => format!("{} steps of the tableau", grouped(STEPS)),
            Self::ModelStates => format!("{} states in a model", grouped(MODEL_STATES)),
            Self::Enumeration => "models to try, which grows with the atoms".into(),
            Self::Ctl(error) => return error.fmt(f),
            Self::Ltl(error) => return error.fmt(f),
            Self::Replay => return unfold_ltl::Error::Replay.fmt(f),
        };
        write!(f, "no answer within the budget of {budget}; try a smaller formula")
    }
}

impl std::error::Error for Error {}

impl From<unfold_ctl::Error> for Error {
    fn from(error: unfold_ctl::Error) -> Self {
        Self::Ctl(error)
    }
}

impl From<unfold_ltl::Error> for Error {
    fn from(error: unfold_ltl::Error) -> Self {
        Self::Ltl(error)
    }
}
