//! What is said of a formula at a glance.

use super::Asked;
use crate::check::Checked;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Status {
    Holds,
    Fails,
    /// The model or the formula is past a budget.
    Undecided,
    Error,
    Pending,
    Hidden,
}

impl Status {
    /// A stale answer counts as none.
    pub fn of(checked: &Asked<Checked>, concealed: bool) -> Self {
        match checked.fresh().map(|checked| &checked.verdict) {
            _ if !checked.current && concealed => Self::Hidden,
            _ if !checked.current => Self::Pending,
            Some(Ok(_)) if concealed => Self::Hidden,
            Some(Ok(true)) => Self::Holds,
            Some(Ok(false)) => Self::Fails,
            _ if checked.fresh().is_some_and(|checked| checked.is_undecided) => Self::Undecided,
            _ => Self::Error,
        }
    }

    /// Also the value of `data-verdict`.
    pub fn class(self) -> &'static str {
        match self {
            Self::Holds => "holds",
            Self::Fails => "fails",
            Self::Undecided => "undecided",
            Self::Error => "error",
            Self::Pending | Self::Hidden => "pending",
        }
    }

    pub fn sign(self) -> &'static str {
        match self {
            Self::Holds => "✓",
            Self::Fails => "✗",
            Self::Undecided => "~",
            Self::Error => "!",
            Self::Pending => "…",
            Self::Hidden => "?",
        }
    }

    pub fn word(self) -> &'static str {
        match self {
            Self::Holds => "Holds",
            Self::Fails => "Fails",
            Self::Undecided => "Undecided",
            Self::Error => "No verdict",
            Self::Pending => "Checking",
            Self::Hidden => "Hidden",
        }
    }
}
