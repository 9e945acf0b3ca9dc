//! What an SMV file says of a formula, besides the formula.

// The crate `unfold` exports these types.
#![warn(missing_docs)]

/// The keyword before a formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Kind {
    /// `CTLSPEC` or `SPEC`.
    Ctl,
    /// `LTLSPEC`
    Ltl,
    /// `INVARSPEC`, which is about every reachable state, whether or not a fair path starts there.
    Invariant,
    /// CTL*, which SMV has no keyword for. Such a formula is given outside the file.
    CtlStar,
}

impl Kind {
    /// `CTLSPEC`, `LTLSPEC` or `INVARSPEC`; or else `CTL*`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Ctl => "CTLSPEC",
            Self::Ltl => "LTLSPEC",
            Self::Invariant => "INVARSPEC",
            Self::CtlStar => "CTL*",
        }
    }

    /// The kind that a keyword starts.
    pub fn of_keyword(word: &str) -> Option<Self> {
        let is_named = |kind: &Self| kind.keyword() == word || (*kind, word) == (Self::Ctl, "SPEC");
        [Self::Ctl, Self::Ltl, Self::Invariant].into_iter().find(is_named)
    }
}

/// Where and how a formula about an SMV model was stated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Specification {
    /// Its keyword. A formula that is given without one has that of its operators.
    pub kind: Kind,
    /// The instance whose names it uses: `main`, or a dotted path.
    pub instance: String,
    /// What follows `NAME`.
    pub name: Option<String>,
    /// The whole of it on one line, as it could be written in the module `main`.
    pub text: String,
}

impl Specification {
    #[doc(hidden)]
    pub fn new(kind: Kind, instance: String, name: Option<String>, text: String) -> Self {
        Self { kind, instance, name, text }
    }
}
