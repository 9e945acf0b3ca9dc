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
        self.class_sign_and_word().0
    }

    pub fn sign(self) -> &'static str {
        self.class_sign_and_word().1
    }

    pub fn word(self) -> &'static str {
        self.class_sign_and_word().2
    }

    fn class_sign_and_word(self) -> (&'static str, &'static str, &'static str) {
        match self {
            Self::Holds => ("holds", "✓", "Holds"),
            Self::Fails => ("fails", "✗", "Fails"),
            Self::Undecided => ("undecided", "~", "Undecided"),
            Self::Error => ("error", "!", "No verdict"),
            Self::Pending => ("pending", "…", "Checking"),
            Self::Hidden => ("pending", "?", "Hidden"),
        }
    }
}
