//! What a program says of a formula, besides the formula.

// The crate `unfold` exports these types.
#![warn(missing_docs)]

/// What kind of question a specification asks. In SMV, that is the keyword before its formula.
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
    /// In Promela: that no assertion fails, and no statement has a fault such as a bad index.
    Assertions,
    /// In Promela: that no run stops where a process may not wait.
    EndStates,
    /// In Promela: a formula of LTL.
    LtlClaim,
    /// In Promela: a formula of CTL.
    CtlClaim,
    /// In Promela: that no run matches a `never` claim.
    NeverClaim,
    /// In Promela: that no run goes on for ever without passing `progress` labels.
    NonProgressCycles,
    /// In Promela: that no run passes `accept` labels again and again.
    AcceptanceCycles,
}

impl Kind {
    /// The questions that are asked of every program with statements.
    #[doc(hidden)]
    pub const STANDING: [Self; 2] = [Self::Assertions, Self::EndStates];

    /// `CTLSPEC`, `LTLSPEC` or `INVARSPEC`; or `CTL*`; or for Promela `assertions`, `end states`, `ltl`,
    /// `ctl`, `never`, `non-progress cycles` or `acceptance cycles`.
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Ctl => "CTLSPEC",
            Self::Ltl => "LTLSPEC",
            Self::Invariant => "INVARSPEC",
            Self::CtlStar => "CTL*",
            Self::Assertions => "assertions",
            Self::EndStates => "end states",
            Self::LtlClaim => "ltl",
            Self::CtlClaim => "ctl",
            Self::NeverClaim => "never",
            Self::NonProgressCycles => "non-progress cycles",
            Self::AcceptanceCycles => "acceptance cycles",
        }
    }

    /// What it claims, if the user has written no formula for it.
    #[doc(hidden)]
    pub fn sentence(self) -> Option<&'static str> {
        Some(match self {
            Self::Assertions => "No assertion ever fails.",
            Self::EndStates => {
                "Wherever a run stops, each process has ended or waits at an end label."
            }
            Self::NeverClaim => "No run matches the never claim.",
            Self::NonProgressCycles => {
                "No run goes on for ever without passing progress labels again and again."
            }
            Self::AcceptanceCycles => "No run is at an accept label again and again.",
            _ => return None,
        })
    }

    /// The kind that a keyword starts.
    pub fn of_keyword(word: &str) -> Option<Self> {
        let is_named = |kind: &Self| kind.keyword() == word || (*kind, word) == (Self::Ctl, "SPEC");
        [Self::Ctl, Self::Ltl, Self::Invariant].into_iter().find(is_named)
    }
}

/// Where and how a formula about a program was stated.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Specification {
    /// Its keyword. A formula that is given without one has that of its operators.
    pub kind: Kind,
    /// The instance whose names it uses: `main`, or a dotted path.
    pub instance: String,
    /// What follows `NAME`. In Promela, a claim's name as Spin gives it.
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
