//! Comparisons such as `mode = idle`, which other tools' formulas have where ours have atoms.

use crate::Diagnostic;
use crate::name::shown;
use crate::read::token::{Token, TokenKind};
use unfold_logic::letters::is_short_atom;
use unfold_logic::quote_name;

const RELATIONS: [&str; 11] = ["==", "!=", "/=", "<=", ">=", "=", "<", ">", "≠", "≤", "≥"];

const ARITHMETIC: [char; 4] = ['+', '-', '*', '/'];

/// The end of the comparison whose left side is `left`.
pub(super) fn end(text: &str, left: Token) -> Option<usize> {
    let rest = text[left.end..].trim_start_matches(' ');
    let rest = RELATIONS.iter().find_map(|relation| rest.strip_prefix(relation))?;
    let right = Token::at(text, text.len() - rest.len());
    let is_bare = |side: Token| side.is_name() && side.kind != TokenKind::Quoted;
    (is_bare(left) && is_bare(right) && !right.starts_line).then_some(right.end)
}

/// The error, if `left` starts a comparison. `is_label` if it is an atom of the model.
pub(super) fn error(text: &str, left: Token, is_label: bool) -> Option<Diagnostic> {
    let rest = text[left.end..].trim_start();
    let end =
        end(text, left).or_else(|| rest.starts_with("=?").then(|| text.len() - rest.len() + 2))?;
    let (span, typed) = (left.start..end, &text[left.start..end]);
    if left.text(text).starts_with('P') && Token::at(text, end).kind == TokenKind::OpenSquare {
        let message =
            format!("{} asks for a probability, and a model here has none.", shown(typed));
        return Some(Diagnostic::error(span, message).with_hint(
            "`A[…]` and `E[…]` ask other questions: whether a formula holds on every path, or on some.",
        ));
    }
    let quoted = quote_name(typed);
    let message =
        format!("{} is a comparison, but a formula has atoms, not variables.", shown(typed));
    let error = Diagnostic::error(span, message);
    let is_sum = text[..left.start].trim_end().ends_with(ARITHMETIC)
        || text[end..]
            .trim_start()
            .strip_prefix(ARITHMETIC)
            .is_some_and(|rest| !rest.starts_with(['>', '\\']));
    if is_sum {
        return Some(error.with_hint("To use all of it as the name of an atom, put it in quotes."));
    }
    let hint = format!("To use it as the name of an atom, write {}.", shown(&quoted));
    // NuSMV compares truth values too.
    let right =
        rest[..end - (text.len() - rest.len())].trim_start_matches(['=', '!', '/', '≠', ' ']);
    Some(match is_short_atom(right) && (is_label || is_short_atom(left.text(text))) {
        true => error.with_hint(format!("{hint} Truth values are compared with `iff` and `xor`.")),
        false => error.with_hint(hint).with_replacement(&quoted),
    })
}
