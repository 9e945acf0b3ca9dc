//! What the page says of a sign or a word that is pointed at.

use crate::schema;

/// Something that a beginner may not know.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Term {
    Turnstile,
    Satisfies,
    Visited,
    Labels,
    Omega,
    Kernel,
    Part,
    Finished,
    Fair,
}

impl Term {
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Turnstile => {
                "s ⊢ φ is a sequent. It says that the formula φ holds at the state s, and what stands over its bar proves it."
            }
            Self::Satisfies => {
                "s ⊨ φ says that the formula φ holds at s, and s ⊭ φ that it does not."
            }
            Self::Visited => {
                "U lists the states that this branch has already passed with this formula, so that a proof can tell when it has come round a loop. It stands small after ⊢, and has nothing to do with “until”."
            }
            Self::Labels => "L(s) is the set of atoms that are true at the state s: its labels.",
            Self::Omega => {
                "ω, omega, means “for ever”: the states in the brackets repeat without end."
            }
            Self::Kernel => {
                "The kernel is a small, separate part of Unfold that only checks steps against the rules. What it accepts is right even if the rest of Unfold has a fault."
            }
            Self::Part => {
                "𝒟 with a number names a part of the proof that is set apart, further down. A click goes there."
            }
            Self::Fair => {
                "A path is fair when it is infinite and satisfies every constraint. A plain one must be met infinitely often. A weak one must be taken if it stays enabled, and a strong one if it is enabled again and again. With constraints, only fair paths count, and a state without one is as if it were not there."
            }
            Self::Finished => "This branch is finished. A click shows it again.",
        }
    }
}

/// What a rule does, by its name as the page shows it, without the lowering: `EF2`.
pub fn rule_explanation(name: &str) -> String {
    let is_named = |schema: &schema::Schema| {
        schema.rule.0.iter().map(|piece| piece.text.as_str()).collect::<String>() == name
    };
    match (schema::all().into_iter().find(is_named), name.strip_suffix(['+', '−'])) {
        (Some(schema), _) => schema.meaning,
        (None, Some(operator)) => {
            let value = if name.ends_with('+') { "true" } else { "false" };
            format!(
                "By the definition of {operator}, what stands over the bar makes the formula under it {value}."
            )
        }
        (None, None) => "This is read straight off the path or the word.".into(),
    }
}
