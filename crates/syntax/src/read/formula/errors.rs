//! What to say about brackets, operators and limits in a formula.

use crate::name::shown;
use crate::nearest::within;
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit, Span, limits};
use unfold_logic::operator::Functor;
use unfold_logic::{Operator, Quantifier};

/// The names of terms, in the order in which they are suggested: the lab's temporal operators, with
/// `E` first, then the connectives, then the rest.
fn functor_names() -> Vec<String> {
    let mut functors: Vec<Functor> = Functor::all().collect();
    functors.sort_by_key(|&Functor { quantifier, operator }| match quantifier {
        Some(q) if operator.arity() == 1 => (0, q == Quantifier::All, operator.row().symbol),
        None => (1, false, ""),
        Some(q) => (2, q == Quantifier::All, ""),
    });
    functors.into_iter().flat_map(Functor::names).collect()
}

/// How many operands the term with this name has, if there is such a term.
pub(super) fn arity_of(name: &str) -> Option<usize> {
    Functor::named(name).map(|functor| functor.operator.arity())
}

/// Whether its term joins any number of arguments from two on.
pub(super) fn is_variadic(operator: Operator) -> bool {
    matches!(operator, Operator::And | Operator::Or)
}

/// Words that people try as operators before `(`, with the spelling that works.
pub(super) const SYNONYMS: &[(&str, &str)] = &[
    ("implies", "imp"),
    ("impl", "imp"),
    ("if", "imp"),
    ("implication", "imp"),
    ("equiv", "iff"),
    ("eq", "iff"),
    ("negation", "neg"),
    ("x", "X"),
    ("f", "F"),
    ("g", "G"),
    ("y", "Y"),
    ("z", "Z"),
    ("o", "O"),
    ("h", "H"),
    ("a", "A"),
    ("e", "E"),
    ("next", "X"),
    ("eventually", "F"),
    ("finally", "F"),
    ("always", "G"),
    ("globally", "G"),
    ("previously", "Y"),
    ("once", "O"),
    ("historically", "H"),
    ("och", "and"),
    ("eller", "or"),
    ("inte", "neg"),
];

pub(super) fn look_up(pairs: &[(&str, &'static str)], spelling: &str) -> Option<&'static str> {
    pairs.iter().find(|(wrong, _)| wrong.eq_ignore_ascii_case(spelling)).map(|&(_, right)| right)
}

pub(super) fn closer(bracket: Token) -> &'static str {
    if bracket.kind == TokenKind::OpenSquare { "]" } else { ")" }
}

pub(super) fn respelled(span: Span, message: String, right: &str) -> Diagnostic {
    Diagnostic::error(span, message)
        .with_hint(format!("Did you mean `{}`?", right.trim()))
        .with_replacement(right)
}

/// The formula ends while `open` brackets are open.
pub(super) fn unclosed(text: &str, term: &Tokens, open: &[Token]) -> Diagnostic {
    let tokens = &term.tokens;
    if term.has_stop() && Tokens::at(text, term.end(), true).is_some_and(|rest| rest.balance() < 0)
    {
        return respelled(
            term.after.span(),
            "This full stop is inside the formula's brackets.".into(),
            ",",
        );
    }
    // In `and(ef(p, q)` the bracket belongs before the comma that `ef` has no use for.
    let mut unary = Vec::new();
    let mut early = None;
    for (at, token) in tokens.iter().enumerate() {
        let word =
            at.checked_sub(1).map(|at| tokens[at]).filter(|word| word.kind == TokenKind::Functor);
        match token.kind {
            _ if token.opens() => {
                unary.push(word.filter(|word| arity_of(word.text(text)) == Some(1)));
            }
            _ if token.closes() => drop(unary.pop()),
            TokenKind::Comma if unary.len() > 1 && early.is_none() => {
                early = unary[unary.len() - 1].map(|word| (word, tokens[at - 1].end));
            }
            _ => {}
        }
    }
    let (message, at, closers) = match early {
        Some((word, at)) => (
            format!("A `)` is missing after the argument of {}.", word.shown(text)),
            at,
            ")".into(),
        ),
        None => {
            let closers: String = open.iter().rev().map(|&bracket| closer(bracket)).collect();
            let message = format!("The formula ends before its closing {}.", shown(&closers));
            (message, tokens[tokens.len() - 1].end, closers)
        }
    };
    Diagnostic::error(at..at, message)
        .with_hint(format!("Add {}.", shown(&closers)))
        .with_fix("Close the bracket", vec![Edit::insert(at, closers)])
}

pub(super) fn closed_early(bracket: Token) -> Diagnostic {
    Diagnostic::error(bracket.span(), "This `)` ends the formula before its next argument.")
        .with_hint("There is one closing bracket too many. Remove it.")
        .with_replacement("")
}

pub(super) fn unknown_operator(text: &str, word: Token) -> Diagnostic {
    let message = format!("{} is not an operator.", word.shown(text));
    let spelling = word.text(text);
    let hint = match spelling.to_ascii_lowercase().as_str() {
        "until" | "u" => Some("Write `au(p, q)` or `eu(p, q)` in CTL, and `p U q` in LTL."),
        "xor" => Some("Write `neg(iff(p, q))`."),
        "nor" | "nand" => Some("Put `neg` around `or` or `and`."),
        _ => None,
    };
    if let Some(hint) = hint {
        return Diagnostic::error(word.span(), message).with_hint(hint);
    }
    let reversed: String = spelling.chars().rev().collect();
    let names = functor_names();
    let functor = |most_edits, word: &str| {
        within(most_edits, word, &mut names.iter().map(String::as_str)).map(|near| near.name)
    };
    let near = look_up(SYNONYMS, spelling).or_else(|| functor(0, &reversed));
    let near = near.or_else(|| functor(usize::from(spelling.len() > 1), spelling));
    match near {
        Some(right) => respelled(word.span(), message, right),
        None => Diagnostic::error(word.span(), message)
            .with_hint("The lab's operators are neg, and, or, ax, ex, ag, eg, af and ef."),
    }
}

pub(super) fn arity(
    text: &str,
    word: Token,
    operator: Operator,
    count: usize,
    end: usize,
) -> Diagnostic {
    let name = word.text(text);
    let (wanted, hint) = match operator.arity() {
        1 => (
            "one argument",
            format!("Join them first, as in `{name}(and(p, q))`, or close the bracket earlier."),
        ),
        _ if is_variadic(operator) => ("two or more arguments", format!("Write `{name}(p, q)`.")),
        _ => ("two arguments", format!("Write `{name}(p, q)`.")),
    };
    Diagnostic::error(word.start..end, format!("`{name}` takes {wanted}, but here it has {count}."))
        .with_hint(hint)
}

/// A bare temporal operator in a formula that has path quantifiers.
pub(super) fn mixed(text: &str, span: Span, is_past: bool) -> Diagnostic {
    let operator = &text[span.clone()];
    let (message, ctl) = match operator {
        _ if is_past => (
            format!(
                "The past operator `{operator}` belongs to LTL, but this formula has an `A` or `E`."
            ),
            "CTL has no past operators".into(),
        ),
        _ => (
            format!("This `{operator}` lacks its `A` or `E`: the formula mixes CTL and LTL."),
            match Operator::spelled(operator).map(Operator::arity) {
                Some(2) => {
                    format!("For CTL, write `A[p {operator} q]` or `E[p {operator} q]`")
                }
                _ => format!("For CTL, write `A{operator}` or `E{operator}`"),
            },
        ),
    };
    Diagnostic::error(span, message).with_hint(format!("{ctl}. For LTL, remove every `A` and `E`."))
}

pub(super) fn lone_quantifier(quantifier: Quantifier, span: Span) -> Diagnostic {
    let q = quantifier.letter();
    Diagnostic::error(span, format!("`{q}` needs a temporal operator right after it."))
        .with_hint(format!("Write `{q}X p`, `{q}F p`, `{q}G p` or `{q}[p U q]`."))
}

pub(super) fn too_deep(span: Span) -> Diagnostic {
    let message =
        format!("This formula is nested too deeply: the limit is {} levels.", limits::NESTING);
    Diagnostic::error(span, message).with_hint("Split it into several formulas.")
}

pub(super) fn too_large(span: Span) -> Diagnostic {
    let limit = limits::FORMULA_SIZE;
    Diagnostic::error(
        span,
        format!("This formula is too large: the limit is {limit} atoms and operators."),
    )
    .with_hint("Split it into several formulas.")
}
