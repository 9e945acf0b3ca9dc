//! What to say of a formula's quantifiers. CTL* takes nearly any mixture of them with temporal
//! operators, so a slip in a CTL formula is a formula too, and gets a warning.

use super::Warnings;
use crate::name::shown;
use crate::{Diagnostic, Edit, Span};
use unfold_logic::{Id, Operator, Quantifier, Subformulas};

/// With more operators than this that lack a quantifier, CTL* is taken to be meant.
const MOST_SLIPS: usize = 3;

/// A temporal operator where it is written.
pub(super) struct Temporal {
    id: Id,
    operator: Operator,
    span: Span,
    /// Where it stands with its operands.
    pub whole: Span,
    /// Whether it is unary, and another temporal operator stands directly after it.
    pub precedes_operator: bool,
    is_quantified: bool,
}

impl Temporal {
    pub fn new(id: Id, operator: Operator, span: Span) -> Self {
        let whole = span.clone();
        Self { id, operator, span, whole, precedes_operator: false, is_quantified: false }
    }
}

#[derive(Default)]
pub(super) struct Quantifiers {
    pub temporals: Vec<Temporal>,
    has_any: bool,
    /// Whether one is written as only CTL* is: `E G F p` with its spaces, or `E (F p & F q)`.
    is_meant_as_ctl_star: bool,
    /// The first that stands before a state formula.
    idle: Option<(Quantifier, Span)>,
}

impl Quantifiers {
    /// Notes a quantifier. `temporal` is the index of the operator directly after it.
    pub fn add(&mut self, it: Quantifier, span: Span, temporal: Option<usize>, is_path: bool) {
        self.has_any = true;
        match temporal.map(|index| &mut self.temporals[index]) {
            Some(temporal) => {
                temporal.is_quantified = true;
                self.is_meant_as_ctl_star |=
                    temporal.precedes_operator && temporal.span.start > span.end;
            }
            None if is_path => self.is_meant_as_ctl_star = true,
            None => drop(self.idle.get_or_insert((it, span))),
        }
    }

    pub fn check(
        &self,
        text: &str,
        table: &Subformulas,
        root: Id,
        warnings: &mut Warnings,
    ) -> Result<(), Diagnostic> {
        if !self.has_any {
            return Ok(());
        }
        let past = self.temporals.iter().find(|temporal| temporal.operator.is_past());
        if let Some(id) = past.and_then(|_| table.nested_past(root)) {
            let written = self.temporals.iter().find(|temporal| temporal.id == id).or(past);
            return Err(nested_past(text, written.map_or(0..0, |temporal| temporal.span.clone())));
        }
        if let Some((quantifier, span)) = &self.idle {
            warnings.add(|| idle_quantifier(*quantifier, span.clone()));
        } else if past.is_none() && !self.is_meant_as_ctl_star {
            let slips = || self.temporals.iter().filter(|temporal| !temporal.is_quantified);
            if slips().count() <= MOST_SLIPS {
                slips().for_each(|slip| warnings.add(|| missing_quantifier(text, slip)));
            }
        }
        Ok(())
    }
}

fn nested_past(text: &str, span: Span) -> Diagnostic {
    let typed = shown(&text[span.clone()]);
    Diagnostic::error(span, format!("The past operator {typed} cannot stand where quantifiers nest."))
        .with_hint("CTL has no past operators, and CTL* has them only under one `A` or `E`, with no other inside or around it. For LTL, remove every `A` and `E`.")
}

fn idle_quantifier(quantifier: Quantifier, span: Span) -> Diagnostic {
    let q = quantifier.letter();
    let message = format!(
        "This `{q}` has no temporal operator of its own, so it changes nothing. The formula is CTL*."
    );
    Diagnostic::warning(span, message).with_hint(format!(
        "For CTL, write `{q}X p`, `{q}F p`, `{q}G p` or `{q}[p U q]`. A longer operand goes in brackets: `{q}F (p & q)`."
    ))
}

fn missing_quantifier(text: &str, slip: &Temporal) -> Diagnostic {
    let (typed, letter) = (&text[slip.span.clone()], slip.operator.row().symbol);
    let message = format!(
        "This {} has no `A` or `E` of its own, so the formula is CTL*, not CTL.",
        shown(typed)
    );
    let warning = Diagnostic::warning(slip.span.clone(), message);
    // The operator may be one of an expansion, and then its letter is no way to write what was typed.
    if Operator::spelled(typed) != Some(slip.operator) {
        return warning.with_hint("For CTL, each temporal operator needs its own.");
    }
    let Span { start, end } = slip.whole;
    let repair = |q: &str| match slip.operator.arity() {
        1 => (format!("{q}{letter}"), vec![Edit::insert(slip.span.start, q)]),
        _ => (
            format!("{q}[… {letter} …]"),
            vec![Edit::insert(start, format!("{q}[")), Edit::insert(end, "]")],
        ),
    };
    let (all, some) = (repair("A"), repair("E"));
    warning
        .with_hint(format!("For CTL, write `{}` (every path) or `{}` (some path).", all.0, some.0))
        .with_fix(format!("Change to {}", all.0), all.1)
        .with_other_fix(format!("Change to {}", some.0), some.1)
}
