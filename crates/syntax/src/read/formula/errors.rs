//! What to say about brackets, operators and limits in a formula.

use super::spellings::Meaning;
use crate::name::shown;
use crate::read::terms::Tokens;
use crate::read::token::{Token, TokenKind};
use crate::{Diagnostic, Edit, Span, limits};
use unfold_logic::Operator;
use unfold_logic::operator::Functor;

/// How many operands the term with this name has, if there is such a term.
pub(super) fn arity_of(name: &str) -> Option<usize> {
    Functor::named(name).map(|functor| functor.operator.arity())
}

/// Whether its term joins any number of arguments from two on.
pub(super) fn is_variadic(meaning: Meaning) -> bool {
    matches!(meaning, Meaning::Plain(Operator::And | Operator::Or))
}

/// Words that people try as operators before `(`, with the spelling that works.
pub(super) const SYNONYMS: &[(&str, &str)] = &[
    ("impl", "imp"),
    ("implication", "imp"),
    ("negation", "neg"),
    ("x", "X"),
    ("f", "F"),
    ("g", "G"),
    ("gf", "GF"),
    ("fg", "FG"),
    ("y", "Y"),
    ("z", "Z"),
    ("h", "H"),
    ("a", "A"),
    ("e", "E"),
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

/// The error for a word that is an operator elsewhere, and needs more than a new spelling.
pub(super) fn foreign_operator(text: &str, word: Token) -> Option<Diagnostic> {
    let error = Diagnostic::error(word.span(), format!("{} is not an operator.", word.shown(text)));
    Some(match word.text(text) {
        "o" => error.with_hint(
            "If it is the circle for next, write `X`. The past operator once is a capital letter.",
        ),
        "WX" | "wX" | "Xw" | "N" | "wnext" | "weaknext" => error
            .with_hint("Weak next differs from `X` only at the end of a finite trace. Paths here are infinite, so write `X`.")
            .with_replacement("X"),
        "WY" | "wY" => error.with_hint("Weak previously is `Z`.").with_replacement("Z"),
        "nand" | "NAND" => error.with_hint("Write `!(p & q)`."),
        "nor" | "NOR" => error.with_hint("Write `!(p | q)`."),
        "if" | "If" | "IF" => error.with_hint("For “if p then q”, write `p -> q`."),
        _ => return None,
    })
}

/// The term whose name `word` is but for its case, a doubled letter, or two that are swapped. One
/// that is merely near may mean something else, as `ex` does beside `WX`.
fn mistyped_functor(word: &str) -> Option<String> {
    let word = word.to_ascii_lowercase().into_bytes();
    let mut single = word.clone();
    single.dedup();
    let is_swap = |name: &[u8]| {
        (1..name.len()).any(|at| {
            let mut swapped = name.to_vec();
            swapped.swap(at - 1, at);
            swapped == word
        })
    };
    let mut names = Functor::all().flat_map(Functor::names);
    names.find(|name| [&word[..], &single].contains(&name.as_bytes()) || is_swap(name.as_bytes()))
}

pub(super) fn unknown_operator(text: &str, word: Token) -> Diagnostic {
    if let Some(error) = foreign_operator(text, word) {
        return error;
    }
    let message = format!("{} is not an operator.", word.shown(text));
    let spelling = word.text(text);
    match look_up(SYNONYMS, spelling).map(String::from).or_else(|| mistyped_functor(spelling)) {
        Some(right) => respelled(word.span(), message, &right),
        None => Diagnostic::error(word.span(), message).with_hint(match spelling {
            "u" => "Write `au(p, q)` or `eu(p, q)` in CTL, and `p U q` in LTL.",
            _ => "The lab's operators are neg, and, or, ax, ex, ag, eg, af and ef. A name with brackets goes in quotes.",
        }),
    }
}

pub(super) fn unknown_command(text: &str, span: Span) -> Diagnostic {
    let message = format!("The command {} is not known.", shown(&text[span.clone()]));
    Diagnostic::error(span, message).with_hint(
        "Write what it stands for: an operator such as `G`, `U` or `&`, or an atom's name.",
    )
}

pub(super) fn no_formula(span: Span) -> Diagnostic {
    Diagnostic::error(span, "There is no formula here.")
        .with_hint("Write one such as `ef(p)` or `AG (p -> AF q)`.")
}

pub(super) fn takes_no_bound(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This operator takes no bound.")
        .with_hint("`X`, `F`, `G`, `U` and `R` do, and so do their mirror images in the past.")
}

pub(super) fn range_of_steps(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This operator takes a number of steps, not a range.").with_hint(
        "`F[1:3] p` and `O[1:3] p` ask for `p` at some of those steps, `G` and `H` at all.",
    )
}

pub(super) fn empty_bound(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This bound has no step in it.")
        .with_hint("Put the smaller number first, as in `F[1:3] p`.")
}

pub(super) fn large_bound(span: Span) -> Diagnostic {
    Diagnostic::error(span, "This bound is too large.").with_hint(format!(
        "A bounded operator is written out step by step, and the limit is {} levels and {} atoms \
         and operators.",
        limits::NESTING,
        limits::FORMULA_SIZE
    ))
}

pub(super) fn arity(
    text: &str,
    word: Token,
    meaning: Meaning,
    count: usize,
    end: usize,
) -> Diagnostic {
    let name = word.text(text);
    let (wanted, hint) = match meaning.arity() {
        1 => (
            "one argument",
            format!("Join them first, as in `{name}(and(p, q))`, or close the bracket earlier."),
        ),
        _ if is_variadic(meaning) => ("two or more arguments", format!("Write `{name}(p, q)`.")),
        _ => ("two arguments", format!("Write `{name}(p, q)`.")),
    };
    Diagnostic::error(word.start..end, format!("`{name}` takes {wanted}, but here it has {count}."))
        .with_hint(hint)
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
