//! Past elimination, step by step.

use super::{counted, math};
use crate::problem::as_sentence;
use crate::{Outcome, Question, Session, say};
use serde::{Deserialize, Serialize};
use unfold_logic::{Formula, Math, Notation};
use unfold_ltl::{Positions, eliminate_past, has_past};

/// How many bytes of a step's side, and of the result, are shown.
const SHOWN: (usize, usize) = (300, 3000);

#[derive(Serialize, Deserialize)]
pub struct ShowElimination(pub String);

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct RewriteView {
    pub name: String,
    pub equation: Math,
    /// The rule in general, unless the step is not one rule.
    pub schema: Math,
    pub idea: String,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub struct EliminationView {
    pub result: Math,
    /// The whole result, as it can be typed.
    pub text: String,
    /// Both sizes and the number of steps, in words.
    pub summary: String,
    pub steps: Vec<RewriteView>,
}

fn equation(left: &Formula, positions: Positions, right: &Formula) -> Math {
    let sign = Math::default().symbol(" \u{a0}≡");
    let sign = if positions == Positions::All { sign } else { sign.subscript(say!("0")) };
    say!(math(left, SHOWN.0), sign, "\u{a0} ", math(right, SHOWN.0))
}

impl Question for ShowElimination {
    const NAME: &str = "eliminate-past";
    type Answer = EliminationView;

    fn answer(self, session: &mut Session) -> Outcome<EliminationView> {
        let formula = session.formula(&self.0)?;
        let found = eliminate_past(&formula).map_err(as_sentence)?;
        if !has_past(&formula) {
            return Err(
                "This formula has no past operator. Try one with `Y`, `O`, `H` or `S`.".into()
            );
        }
        let rewrite = |unfold_ltl::Rewrite { schema, before, after }: &_| RewriteView {
            name: schema.name.into(),
            equation: equation(before, schema.positions, after),
            schema: equation(&schema.left, schema.positions, &schema.right),
            idea: schema.idea.into(),
        };
        let mut steps: Vec<_> = found.rewrites.iter().map(rewrite).collect();
        let mut conclude = |name: &str, equation, idea: &str| {
            steps.push(RewriteView {
                name: name.into(),
                equation,
                schema: Math::default(),
                idea: idea.into(),
            });
        };
        let omitted = found.rewrite_count - found.rewrites.len();
        let name = match omitted {
            0 => "Put together".into(),
            _ => format!("Put together, after {}", counted(omitted, "further step")),
        };
        conclude(
            &name,
            equation(&formula, Positions::First, &found.unsimplified),
            "Each part gives way to its right side. Boolean laws and dualities, such as G φ ≡ ¬F ¬φ, do the rest.",
        );
        if found.result != found.unsimplified {
            conclude(
                "Simplify",
                equation(&found.unsimplified, Positions::All, &found.result),
                "Parts are dropped or restated wherever the equivalence checker proves that nothing changes.",
            );
        }
        let (before, after) = (counted(formula.size() as usize, "symbol"), found.result.size());
        Ok(EliminationView {
            result: math(&found.result, SHOWN.1),
            text: found.result.spelled(Notation::Ascii),
            summary: format!("{before} with past, {after} without."),
            steps,
        })
    }
}
