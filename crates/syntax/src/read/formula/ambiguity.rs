//! Warnings that say which of two readings was taken.

use super::builder::Operand;
use super::spellings::Meaning;
use crate::name::shown;
use crate::{Diagnostic, Edit, Span};
use unfold_logic::Operator;
use unfold_logic::operator::Precedence;

/// A subformula as it is written.
#[derive(Clone)]
pub(super) struct Phrase {
    pub operand: Operand,
    /// With its brackets.
    pub span: Span,
    /// Its outermost operator, if that is infix and has no brackets around it.
    pub chain: Option<Chain>,
    /// Whether the quantifier before it has gone into its expansion.
    pub has_quantifier: bool,
}

#[derive(Clone, Copy)]
pub(super) struct Chain {
    pub meaning: Meaning,
    pub left_end: usize,
    pub right_start: usize,
}

impl Phrase {
    pub fn new(operand: Operand, span: Span) -> Self {
        Self { operand, span, chain: None, has_quantifier: false }
    }
}

/// Who gives the middle operand of `a first b second c` to the other operator than we do.
fn dissenter(first: Meaning, second: Meaning) -> Option<&'static str> {
    use Meaning::{LeadsTo, LongArrow, Plain, Xor};
    use Operator::{Iff, Implies, Or};
    use Precedence::{Since, Until};
    match (first, second) {
        (Plain(Implies), Plain(Iff)) => Some("NuSMV and Spot read"),
        (Plain(Iff), Plain(Implies)) => Some("NuSMV reads"),
        (Xor, Plain(Or)) => Some("Spot reads"),
        (Plain(Or), Xor) => Some("Some tools read"),
        (LeadsTo | LongArrow, Plain(Implies | Iff) | LeadsTo)
        | (Plain(Implies | Iff), LeadsTo | LongArrow) => Some("Some tools read"),
        _ => matches!(
            (first.precedence(), second.precedence()),
            (Until, Until | Since) | (Since, Since)
        )
        .then_some("NuSMV reads"),
    }
}

/// Where `left meaning right` has brackets for us and for others, and who those are.
pub(super) fn disputes(
    left: &Phrase,
    meaning: Meaning,
    right: &Phrase,
) -> impl Iterator<Item = Dispute> {
    let whole = left.span.start..right.span.end;
    let dispute = |ours: &Phrase, theirs, who| Dispute {
        whole: whole.clone(),
        ours: ours.span.clone(),
        theirs,
        who,
    };
    let on_left = left.chain.and_then(|inner| {
        Some(dispute(left, inner.right_start..whole.end, dissenter(inner.meaning, meaning)?))
    });
    let on_right = right.chain.and_then(|inner| {
        Some(dispute(right, whole.start..inner.left_end, dissenter(meaning, inner.meaning)?))
    });
    on_left.into_iter().chain(on_right)
}

/// Two ways to put brackets in `whole`.
pub(super) struct Dispute {
    pub whole: Span,
    pub ours: Span,
    pub theirs: Span,
    /// The others, with their verb.
    pub who: &'static str,
}

impl Dispute {
    pub fn warning(&self, text: &str) -> Diagnostic {
        let Self { whole, ours, theirs, who } = self;
        let bracketed = |part: &Span| {
            let (before, after) = (&text[whole.start..part.start], &text[part.end..whole.end]);
            shown(&format!("{before}({}){after}", &text[part.clone()]))
        };
        let message = format!("{} is read as {}.", shown(&text[whole.clone()]), bracketed(ours));
        let edits = vec![Edit::insert(ours.start, "("), Edit::insert(ours.end, ")")];
        Diagnostic::warning(whole.clone(), message)
            .with_hint(format!("{who} it as {}. Brackets say which you mean.", bracketed(theirs)))
            .with_fix("Add the brackets", edits)
    }
}

/// The warning that says which of its meanings `-->` has.
pub(super) fn long_arrow(span: Span, is_leads_to: bool) -> Diagnostic {
    let (message, hint, sign) = match is_leads_to {
        true => (
            "`-->` is read as UPPAAL's “leads to”: whenever its left side holds, its right side follows.",
            "Write `~>` to say so. Spot reads `-->` as “implies”, which is another operator.",
            None,
        ),
        false => (
            "`-->` is read as “implies”, as in Spot: UPPAAL's “leads to” takes no other temporal operator.",
            "For “leads to”, write `~>`.",
            Some("->"),
        ),
    };
    let warning = Diagnostic::warning(span, message).with_hint(hint);
    sign.into_iter().fold(warning, Diagnostic::with_replacement)
}

pub(super) fn letter_as_atom(span: Span, letter: &str) -> Diagnostic {
    let constant = if letter == "F" { " The constant is `false`." } else { "" };
    Diagnostic::warning(
        span,
        format!("`{letter}` is read as an atom, since no formula follows it."),
    )
    .with_hint(format!("If it is one, write `'{letter}'`.{constant}"))
    .with_replacement(&format!("'{letter}'"))
}

/// Copying from a PDF often fills in the diamond of eventually.
pub(super) fn black_diamond(span: Span) -> Diagnostic {
    Diagnostic::warning(span, "`♦` is read as eventually.")
        .with_hint("Some papers use it for once. Write `F` or `O` to say which.")
}
