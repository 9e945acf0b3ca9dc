//! Comparisons such as `mode = idle`, which other tools' formulas have where ours have atoms.

use crate::Diagnostic;
use crate::name::shown;
use crate::read::token::{Token, TokenKind};
use unfold_logic::quote_name;

const RELATIONS: [&str; 11] = ["==", "!=", "/=", "<=", ">=", "=", "<", ">", "≠", "≤", "≥"];

/// The end of the comparison whose left side is `left`.
pub(super) fn end(text: &str, left: Token) -> Option<usize> {
    let rest = text[left.end..].trim_start_matches(' ');
    let rest = RELATIONS.iter().find_map(|relation| rest.strip_prefix(relation))?;
    let right = Token::at(text, text.len() - rest.len());
    let is_bare = |side: Token| side.is_name() && side.kind != TokenKind::Quoted;
    (is_bare(left) && is_bare(right) && !right.starts_line).then_some(right.end)
}

/// The error, if `left` starts a comparison.
pub(super) fn error(text: &str, left: Token) -> Option<Diagnostic> {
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
    let hint = format!("To use it as the name of an atom, write {}.", shown(&quoted));
    Some(Diagnostic::error(span, message).with_hint(hint).with_replacement(&quoted))
}
