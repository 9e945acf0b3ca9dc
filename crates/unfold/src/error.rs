//! Why a well-formed question has no answer.

use std::fmt;

/// Why a well-formed question has no answer. Mistakes in a file are [`Problem`](crate::Problem)s.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// The work would pass a stated budget.
    Budget(String),
    /// This cannot be done for this formula or model.
    Unsupported(String),
    /// The proof is too large to print. Printing it up to `fits` levels works, if that is given.
    #[non_exhaustive]
    ProofTooLarge {
        /// The greatest depth that can be printed.
        fits: Option<u32>,
    },
    /// The text to verify is not a proof in JSON.
    #[non_exhaustive]
    NotAProof {
        /// Counted from 1.
        line: usize,
        /// Counted from 1, in characters.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// The first wrong step of the proof to verify, counted from 1 in the order written.
    #[non_exhaustive]
    WrongStep {
        /// The step's number.
        step: usize,
        /// Counted from 1.
        line: usize,
        /// Counted from 1, in characters.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// The first wrong line of the short proof to verify.
    #[non_exhaustive]
    WrongLine {
        /// Its number in the proof, counted from 0 as the references are.
        number: usize,
        /// Where it stands in the text, counted from 1.
        line: usize,
        /// Counted from 1, in characters.
        column: usize,
        /// What is wrong there.
        message: String,
    },
    /// An engine's result did not pass its independent check: a fault in Unfold.
    Fault(String),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Budget(message) | Self::Unsupported(message) | Self::Fault(message) => {
                f.write_str(message)
            }
            Self::ProofTooLarge { fits: Some(fits) } => {
                write!(f, "this proof is too large to print whole; it fits up to depth {fits}")
            }
            Self::ProofTooLarge { fits: None } => f.write_str(
                "this formula is too long to print once negation is pushed to the atoms",
            ),
            Self::NotAProof { line, column, message } => {
                write!(f, "this is not a proof: at line {line}, column {column}, {message}")
            }
            Self::WrongStep { step, line, column, message } => {
                write!(f, "step {step} (line {line}, column {column}) is wrong. {message}")
            }
            Self::WrongLine { number, line, column, message } => {
                write!(
                    f,
                    "line {number} of the proof is wrong (at {line}:{column} in its text). {message}"
                )
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<unfold_proof::Fault> for Error {
    fn from(fault: unfold_proof::Fault) -> Self {
        Self::Fault(fault.to_string())
    }
}

impl From<unfold_ctl::Error> for Error {
    fn from(error: unfold_ctl::Error) -> Self {
        match error {
            unfold_ctl::Error::NotCtl => Self::Unsupported(error.to_string()),
            unfold_ctl::Error::Budget(_) => Self::Budget(error.to_string()),
        }
    }
}

impl From<unfold_ltl::Error> for Error {
    fn from(error: unfold_ltl::Error) -> Self {
        match error {
            unfold_ltl::Error::Budget(_) | unfold_ltl::Error::TooLarge(_) => {
                Self::Budget(error.to_string())
            }
            unfold_ltl::Error::Replay => Self::Fault(error.to_string()),
            _ => Self::Unsupported(error.to_string()),
        }
    }
}
